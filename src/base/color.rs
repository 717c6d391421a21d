//! Colours and how they blend.

use std::fmt;

use crate::base::{Error, Fault, nearest, quoted};

type Rgb = [u8; 3];

/// An sRGB colour with alpha.
///
/// ```
/// use rastrum::Color;
///
/// assert_eq!("Crimson".parse(), Ok(Color::rgb(220, 20, 60)));
/// assert_eq!("#dc143c40".parse(), Ok(Color::rgba(220, 20, 60, 64)));
/// assert_eq!(Color::rgb(220, 20, 60).to_string(), "#dc143c");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

/// Red, green and blue in 16-bit lanes of one word, so that all three are blended at once.
#[derive(Clone, Copy)]
pub(crate) struct Ink(u64);

impl Ink {
    const ONES: u64 = 0x1_0001_0001;

    #[inline(always)]
    pub fn new([red, green, blue]: Rgb) -> Self {
        Self(u64::from(red) | u64::from(green) << 16 | u64::from(blue) << 32)
    }

    /// Each channel becomes (ink * alpha + channel * (255 - alpha) + 127) / 255, with shifts in place
    /// of the division.
    #[inline(always)]
    pub fn paint(self, pixel: &mut Rgb, alpha: u8) {
        let sums =
            self.0 * u64::from(alpha) + Self::new(*pixel).0 * u64::from(!alpha) + 128 * Self::ONES;
        let mixed = sums + ((sums >> 8) & (0xff * Self::ONES));
        for (channel, shift) in pixel.iter_mut().zip([8, 24, 40]) {
            *channel = (mixed >> shift) as u8;
        }
    }
}

impl Color {
    /// The default colour of a shape.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// The default background.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// Paints nothing: `"none"` in a scene file.
    pub const NONE: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self::rgba(red, green, blue, 255)
    }

    /// A colour whose alpha runs from 0 (invisible) to 255 (opaque).
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    /// Red, green, blue and alpha.
    pub const fn to_rgba(self) -> [u8; 4] {
        self.0
    }

    /// The background of the dark theme, which is that of GitHub's.
    pub(crate) const DARK_PAGE: Self = Self::rgb(0x0d, 0x11, 0x17);

    /// Whether white reads better on it than black, by the contrast that WCAG measures.
    pub(crate) fn is_dark(self) -> bool {
        self.luminance() < 0.179
    }

    /// From 1, for two that are equally light, to 21.
    pub(crate) fn contrast(self, other: Self) -> f64 {
        let [own, other] = [self, other].map(|color| color.luminance() + 0.05);
        own.max(other) / own.min(other)
    }

    fn luminance(self) -> f64 {
        let linear = self
            .to_rgb()
            .map(|channel| libm::pow((f64::from(channel) / 255.0 + 0.055) / 1.055, 2.4));
        0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]
    }

    pub(crate) const fn to_rgb(self) -> Rgb {
        [self.0[0], self.0[1], self.0[2]]
    }

    pub(crate) const fn is_opaque(self) -> bool {
        self.0[3] == 255
    }

    pub(crate) const fn is_visible(self) -> bool {
        self.0[3] > 0
    }

    /// This colour painted over `below`, with `coverage` out of 255.
    #[inline(always)]
    pub(crate) fn over(self, mut below: Rgb, coverage: u8) -> Rgb {
        let alpha = (u32::from(self.0[3]) * u32::from(coverage) + 127) / 255;
        Ink::new(self.to_rgb()).paint(&mut below, alpha as u8);
        below
    }

    /// Like `over`, where `below` has a straight alpha. Returns the new colour and alpha.
    pub(crate) fn over_translucent(self, below: Rgb, below_alpha: u8, coverage: u8) -> (Rgb, u8) {
        let alpha = (u32::from(self.0[3]) * u32::from(coverage) + 127) / 255;
        let (upper, lower) = (alpha * 255, u32::from(below_alpha) * (255 - alpha));
        let Some(sum) = std::num::NonZeroU32::new(upper + lower) else { return (below, 0) };
        let mix = |index: usize| {
            let mixed = u32::from(self.0[index]) * upper + u32::from(below[index]) * lower;
            ((mixed + sum.get() / 2) / sum) as u8
        };
        ([mix(0), mix(1), mix(2)], ((sum.get() + 127) / 255) as u8)
    }

    pub(crate) fn named(text: &str) -> Result<Self, Fault> {
        let text = text.trim();
        if text.eq_ignore_ascii_case("none") {
            return Ok(Self::NONE);
        }
        // The commonest form, without the detour through floats.
        if let Some(digits) = text.strip_prefix('#')
            && digits.len() == 6
            && !digits.starts_with('+')
            && let Ok(rgb) = u32::from_str_radix(digits, 16)
        {
            return Ok(Self((rgb << 8 | 0xff).to_be_bytes()));
        }
        if !is_portable(text) {
            return Err(not_a_color(text));
        }
        let color = csscolorparser::parse(text).map_err(|_| not_a_color(text))?;
        Ok(Self(color.to_rgba8()))
    }
}

/// Roughly how light a colour looks, from 0 to 255.
pub(crate) fn brightness(color: Rgb) -> u32 {
    let [red, green, blue] = color.map(u32::from);
    (2 * red + 5 * green + blue) / 8
}

/// Whether `text` has a form that scenes accept.
///
/// The CSS parser knows more: colour spaces that go through the platform's `powf`, and hex digits
/// without `#`, which would turn a slip such as `fade` into a colour.
fn is_portable(text: &str) -> bool {
    if text.starts_with('#') {
        return true;
    }
    match text.split_once('(') {
        Some((function, arguments)) => {
            ["rgb", "rgba"].iter().any(|name| name.eq_ignore_ascii_case(function))
                && is_in_range(arguments.trim_end_matches(')'))
        }
        None => !text.bytes().all(|byte| byte.is_ascii_hexdigit()),
    }
}

/// Values out of range are refused: CSS would silently clamp `rgba(0, 0, 0, 128)` to opaque black.
fn is_in_range(arguments: &str) -> bool {
    let numbers = arguments.split([',', '/', ' ', '\t']).filter(|number| !number.is_empty());
    numbers.enumerate().all(|(index, number)| {
        let plain_max = if index < 3 { 255.0 } else { 1.0 };
        let (digits, max) = number.strip_suffix('%').map_or((number, plain_max), |n| (n, 100.0));
        digits.parse().is_ok_and(|value: f32| (0.0..=max).contains(&value))
    })
}

fn not_a_color(text: &str) -> Fault {
    let names = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str());
    let lacks_hash = matches!(text.len(), 3 | 6 | 8) && text.bytes().all(|b| b.is_ascii_hexdigit());
    let help = match nearest(text, names) {
        _ if lacks_hash => format!("did you mean `#{text}`?"),
        Some(name) => format!("did you mean `{name}`?"),
        None => "use a CSS name, \"#rgb\", \"#rrggbb\", \"#rrggbbaa\", \"none\", or \
                 \"rgb(r, g, b)\" with each from 0 to 255 and an optional alpha from 0 to 1"
            .to_owned(),
    };
    Fault::new(format!("{} is not a colour", quoted(text)), help)
}

impl std::str::FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::named(text)?)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue, alpha] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")?;
        if self.is_opaque() { Ok(()) } else { write!(formatter, "{alpha:02x}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_read() {
        for (text, rgba) in [
            ("NAVY", [0, 0, 128, 255]),
            ("#F80", [255, 136, 0, 255]),
            ("#f808", [255, 136, 0, 136]),
            ("#01020304", [1, 2, 3, 4]),
            ("RGB(1, 2, 3)", [1, 2, 3, 255]),
            ("rgba(1, 2, 3, 0.5)", [1, 2, 3, 128]),
            ("rgb(100% 0% 50% / 25%)", [255, 0, 128, 64]),
            ("None", [0; 4]),
            ("transparent", [0; 4]),
        ] {
            assert_eq!(Color::named(text), Ok(Color(rgba)), "{text}");
        }
    }

    #[test]
    fn every_channel_value_survives_parsing() {
        for value in 0..=255 {
            let color = Color::rgb(value, 0, 255 - value);
            assert_eq!(Color::named(&color.to_string()), Ok(color));
            assert_eq!(Color::named(&format!("rgb({value}, 0, {})", 255 - value)), Ok(color));
        }
    }

    #[test]
    fn doubtful_colours_are_refused() {
        for text in ["", "fade", "#12", "rgb(300, 0, 0)", "rgb(nan, 0, 0)", "oklch(0.5 0.1 20)"] {
            assert!(Color::named(text).is_err(), "{text}");
        }
        assert_eq!(Color::named("crimsen").unwrap_err().help, "did you mean `crimson`?");
        assert_eq!(Color::named("ff8800").unwrap_err().help, "did you mean `#ff8800`?");
    }

    #[test]
    fn channels_blend_apart_from_each_other() {
        let pairs = (0..=255).flat_map(|source| (0..=255).map(move |below| (source, below)));
        for (source, below) in pairs {
            let (upper, lower) = ([source, !source, below], [below, !below, source]);
            for alpha in 0..=255 {
                let mix = |index: usize| {
                    let [upper, lower, alpha] = [upper[index], lower[index], alpha].map(u32::from);
                    ((upper * alpha + lower * (255 - alpha) + 127) / 255) as u8
                };
                let mixed = Color::rgb(source, !source, below).over(lower, alpha);
                assert!(mixed == [mix(0), mix(1), mix(2)], "{source}, {below}, {alpha}");
            }
        }
    }

    #[test]
    fn blending_rounds_the_true_mix() {
        for (alpha, below) in (0..=255).flat_map(|alpha| [0, 77, 255].map(|below| (alpha, below))) {
            let share = f64::from(alpha) / 255.0;
            let expected = (200.0 * share + f64::from(below) * (1.0 - share)).round() as u8;
            assert_eq!(Color::rgba(200, 200, 200, alpha).over([below; 3], 255), [expected; 3]);
            assert_eq!(Color::rgb(200, 200, 200).over([below; 3], alpha), [expected; 3]);
        }
        assert_eq!(Color::rgba(0, 0, 0, 128).over([255; 3], 128), [191; 3]);
    }
}
