//! Places glyphs: left to right, a glyph a character, with pair kerning.
//!
//! Text is laid out upright, with y down and its anchor pixel at the origin. Lines start and
//! baselines lie on pixel edges, so a label looks the same wherever and however it is anchored.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::font::{Font, Glyph};
use crate::error::{Fault, quoted};
use crate::geometry::{Bounds, Point, Vector, round_half_up};
use crate::keyword::keywords;
use crate::limits::{TEXT_CHARACTERS, grouped};

keywords! {
    /// The place on a text's box that is put at its position.
    #[derive(Default)]
    pub enum Anchor as "anchor" {
        /// The top left corner.
        #[default]
        TopLeft = "top-left",
        /// The middle of the top side.
        Top = "top" | "top-center" | "top-centre",
        /// The top right corner.
        TopRight = "top-right",
        /// The middle of the left side.
        Left = "left" | "center-left" | "centre-left" | "middle-left",
        /// The centre.
        Center = "center" | "centre" | "middle",
        /// The middle of the right side.
        Right = "right" | "center-right" | "centre-right" | "middle-right",
        /// The bottom left corner.
        BottomLeft = "bottom-left",
        /// The middle of the bottom side.
        Bottom = "bottom" | "bottom-center" | "bottom-centre",
        /// The bottom right corner.
        BottomRight = "bottom-right",
    }
}

impl Anchor {
    /// The top left pixel of a box of `size` whose anchor pixel is the origin.
    fn corner(self, size: Point) -> Point {
        let (column, row) = (self as usize % 3, self as usize / 3);
        Point::new([0, -size.x / 2, 1 - size.x][column], [0, -size.y / 2, 1 - size.y][row])
    }
}

/// A number of quarter turns from +x toward +y, from 0 to 3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Turn(pub(super) u8);

impl Turn {
    pub fn from_degrees(degrees: f64) -> Result<Self, Fault> {
        if degrees % 90.0 == 0.0 {
            return Ok(Self((degrees.rem_euclid(360.0) / 90.0) as u8));
        }
        let message = format!("text turns by quarters only, not by {degrees} degrees");
        Err(Fault::new(message, "use 0, 90, 180, 270 or -90"))
    }
}

pub struct Typesetting {
    pub font: Font,
    pub size: f64,
    pub anchor: Anchor,
    pub turn: Turn,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub(super) at: Point,
    pub(super) turn: Turn,
    /// Pixels for each font unit.
    pub(super) scale: f64,
    pub(super) glyphs: Vec<Placed>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Placed {
    pub glyph: Arc<Glyph>,
    pub origin: Vector,
}

impl Text {
    pub fn lay_out(text: &str, at: Point, setting: &Typesetting) -> Result<Self, Fault> {
        if text.chars().nth(TEXT_CHARACTERS).is_some() {
            let limit = grouped(TEXT_CHARACTERS as i64);
            let message = format!("the text is over the limit of {limit} characters");
            return Err(Fault::new(message, "split it into several texts"));
        }
        let Typesetting { font, size, anchor, turn } = setting;
        let scale = size / font.units_per_em();
        let pixels = |units: f64| round_half_up(units * scale);
        let metrics = font.line_metrics();
        let ascent = pixels(metrics.ascent);
        let line_height = ascent + pixels(metrics.descent);
        let pitch = line_height + pixels(metrics.gap);
        let height = line_height + pitch * (text.lines().count() as i64 - 1);

        let mut glyphs = Vec::new();
        for (row, line) in text.lines().enumerate() {
            let (line, width) = set_line(line, font)?;
            let corner = anchor.corner(Point::new(pixels(width), height));
            let start = Vector::from(corner + Point::new(0, row as i64 * pitch + ascent));
            glyphs.extend(line.into_iter().map(|(glyph, x)| Placed {
                glyph,
                origin: start + Vector::new(x * scale - 0.5, -0.5),
            }));
        }
        Ok(Self { at, turn: *turn, scale, glyphs })
    }

    /// A box around every pixel of `placed`, in the layout's own frame.
    pub(super) fn bounds_of(&self, placed: &Placed) -> Bounds {
        let reach = round_half_up(placed.glyph.reach * self.scale) + 2;
        Bounds::at(placed.origin.nearest_pixel()).grown(reach)
    }
}

/// Glyphs with their offsets along a line, and the line's width, in font units.
type SetLine = (Vec<(Arc<Glyph>, f64)>, f64);

fn set_line(line: &str, font: &Font) -> Result<SetLine, Fault> {
    let (mut glyphs, mut x): SetLine = (Vec::new(), 0.0);
    for character in line.nfc() {
        for glyph in glyphs_of(character, font)? {
            if let Some((previous, _)) = glyphs.last() {
                x += font.kerning(previous, &glyph);
            }
            let advance = glyph.advance;
            glyphs.push((glyph, x));
            x += advance;
        }
    }
    Ok((glyphs, x))
}

/// The character's glyph, or those of its letter and accents where the font has only these.
fn glyphs_of(character: char, font: &Font) -> Result<Vec<Arc<Glyph>>, Fault> {
    let name = || format!("{} (U+{:04X})", quoted(&character.to_string()), u32::from(character));
    if character.is_control() {
        let help = "remove it; use spaces to indent and \\n to break a line, and write a \
                    backslash as \\\\";
        return Err(Fault::new(format!("the control character {} has no glyph", name()), help));
    }
    let decomposed = || [character].into_iter().nfd().map(|part| font.glyph(part)).collect();
    font.glyph(character).map(|glyph| vec![glyph]).or_else(decomposed).ok_or_else(|| {
        let which = if font.is_built_in() { "the built-in font" } else { "this font" };
        Fault::new(
            format!("{which} has no glyph for {}", name()),
            "set `font = \"file.ttf\"` to a font that has it, or use another character",
        )
    })
}
