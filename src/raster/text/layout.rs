//! Fits lines of glyphs to their limits, and places them around an anchor.
//!
//! Text is laid out upright, with y down and its anchor pixel at the origin. Lines start and
//! baselines lie on pixel edges, so a label looks the same wherever and however it is anchored.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Anchor;
use super::font::{Face, Font};
use super::glyph::Glyph;
use super::shape::{Fonts, Paragraph, ShapedLine};
use super::wrap::Breaks;
use crate::base::limits::TEXT_CHARACTERS;
use crate::base::{Fault, Point, Rect, Vector, grouped, round_half_up};

/// Text shrinks in steps of this many pixels.
const SIZE_STEP: f64 = 0.25;
/// With `max_lines` and no `min_size`: about the least that can still be read.
const DEFAULT_MIN_SIZE: f64 = 6.0;

#[derive(Clone, Debug)]
pub struct Typesetting {
    /// Tried in order, before the built-in `face`.
    pub fonts: Vec<Font>,
    pub face: Face,
    pub size: f64,
    pub anchor: Anchor,
    pub max_width: Option<f64>,
    pub max_lines: Option<usize>,
    pub min_size: Option<f64>,
    /// From one baseline to the next, as a multiple of the size.
    pub line_height: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub words: SmolStr,
    /// The box of its lines. The sides lie on the edges of pixels.
    pub frame: Rect,
    /// A box around its glyphs, if it has any.
    pub ink: Option<Rect>,
    pub size: f64,
    pub(super) glyphs: Box<[PositionedGlyph]>,
    /// Whether no two glyphs overlap, so that each can be filled alone.
    pub(super) is_separable: bool,
}

#[derive(Clone, Debug)]
pub(super) struct PositionedGlyph {
    pub glyph: Arc<Glyph>,
    pub origin: Vector,
}

impl PositionedGlyph {
    /// Where a point of the glyph lies in text of this size.
    #[inline]
    pub fn point(&self, units: Vector, size: f64) -> Vector {
        self.origin + Vector::new(units.x, -units.y) * (size / self.glyph.units_per_em)
    }

    pub fn ink(&self, size: f64) -> Rect {
        let bounds = self.glyph.bounds.unwrap_or(Rect::at(Vector::ZERO));
        Rect::spanning(self.point(bounds.min, size), self.point(bounds.max, size))
    }
}

impl Text {
    pub fn lay_out(words: &SmolStr, setting: &Typesetting) -> Result<Self, Fault> {
        if words.len() > TEXT_CHARACTERS && words.chars().count() > TEXT_CHARACTERS {
            let limit = grouped(TEXT_CHARACTERS as i64);
            let message = format!("the text is over the limit of {limit} characters");
            return Err(Fault::new(message, "split it into several texts"));
        }
        let fonts = Fonts { own: &setting.fonts, face: setting.face };
        let paragraphs = words.lines().map(|line| Paragraph::new(line, fonts));
        let paragraphs: Vec<_> = paragraphs.collect::<Result<_, _>>()?;
        let (size, lines) = fit(&paragraphs, setting, fonts.get(0).units_per_em())?;

        // Like a browser, a line makes room for every font that it uses.
        let [mut ascent, mut descent, mut gap] = [0; 3];
        for index in paragraphs.iter().flat_map(Paragraph::fonts_used).chain([0]) {
            let font = fonts.get(index);
            let (metrics, scale) = (font.line_metrics(), size / font.units_per_em());
            ascent = ascent.max(round_half_up(metrics.ascent * scale));
            descent = descent.max(round_half_up(metrics.descent * scale));
            gap = gap.max(round_half_up(metrics.gap * scale));
        }
        let pitch = setting
            .line_height
            .map_or(ascent + descent + gap, |multiple| round_half_up(multiple * size));
        let height = ascent + descent + pitch * (lines.len().max(1) as i64 - 1);

        let scale = size / fonts.get(0).units_per_em();
        let mut glyphs = Vec::with_capacity(lines.iter().map(|line| line.glyphs.len()).sum());
        let mut widest = 0;
        for (row, line) in (0..).zip(lines) {
            let width = round_half_up(line.width * scale);
            let corner = setting.anchor.corner(Point::new(width, height));
            let start = Vector::from(corner + Point::new(0, row * pitch + ascent));
            for shaped in line.glyphs.into_iter().filter(|shaped| shaped.glyph.bounds.is_some()) {
                let Vector { x, y } = shaped.origin;
                let origin = start + Vector::new(x * scale - 0.5, -y * scale - 0.5);
                glyphs.push(PositionedGlyph { glyph: shaped.glyph, origin });
            }
            widest = widest.max(width);
        }

        let extent = Point::new(widest, height);
        let corner = Vector::from(setting.anchor.corner(extent)) - Vector::new(0.5, 0.5);
        let inks = || glyphs.iter().map(|placed| placed.ink(size));
        Ok(Self {
            words: words.clone(),
            frame: Rect { min: corner, max: corner + extent.into() },
            ink: inks().reduce(Rect::union),
            is_separable: are_apart(inks()),
            size,
            glyphs: glyphs.into(),
        })
    }

    pub fn glyph_count(&self) -> usize {
        self.glyphs.len()
    }

    /// A box around each glyph.
    pub fn glyph_inks(&self) -> impl Iterator<Item = Rect> {
        self.glyphs.iter().map(|placed| placed.ink(self.size))
    }
}

/// Whether boxes that come in rows, each from left to right, are all clear of each other.
fn are_apart(boxes: impl Iterator<Item = Rect>) -> bool {
    const CLEARANCE: f64 = 1.0 / 128.0;
    let (mut right, mut row_bottom, mut rows_above_bottom) = (f64::MIN, f64::MIN, f64::MIN);
    boxes.map(|ink| ink.grown(CLEARANCE)).all(|ink| {
        let starts_a_row = ink.min.x < right;
        if starts_a_row {
            rows_above_bottom = row_bottom;
        }
        (right, row_bottom) = (ink.max.x, row_bottom.max(ink.max.y));
        ink.min.y >= rows_above_bottom
    })
}

/// The largest size at which the text keeps within its limits, and its lines at that size.
fn fit(
    paragraphs: &[Paragraph<'_>],
    setting: &Typesetting,
    units_per_em: f64,
) -> Result<(f64, Vec<ShapedLine>), Fault> {
    let max_lines = setting.max_lines.unwrap_or(usize::MAX);
    if paragraphs.len() > max_lines {
        let message =
            format!("the text has {} lines, and `max_lines` is {max_lines}", paragraphs.len());
        return Err(Fault::new(message, "raise `max_lines`, or remove a line break"));
    }
    let Some(max_width) = setting.max_width else {
        let lines =
            paragraphs.iter().map(|paragraph| paragraph.shape(0..paragraph.text.len(), false));
        return Ok((setting.size, lines.collect::<Result<_, _>>()?));
    };

    let breaks: Vec<Breaks<'_>> = paragraphs.iter().map(Breaks::new).collect::<Result<_, _>>()?;
    let wrap_at = |size: f64| -> Result<(Vec<ShapedLine>, bool), Fault> {
        let limit = max_width * units_per_em / size;
        let mut lines: Vec<ShapedLine> = Vec::new();
        for paragraph in &breaks {
            lines.extend(paragraph.lines(limit)?);
        }
        let fits = lines.len() <= max_lines && lines.iter().all(|line| line.width <= limit);
        Ok((lines, fits))
    };
    if let (lines, true) = wrap_at(setting.size)? {
        return Ok((setting.size, lines));
    }
    let default_min = if setting.max_lines.is_some() { DEFAULT_MIN_SIZE } else { setting.size };
    let mut size = setting.min_size.unwrap_or(default_min).min(setting.size);
    let (mut lines, fits) = wrap_at(size)?;
    if !fits {
        let widest = lines.iter().map(|line| line.width).fold(0.0, f64::max) * size / units_per_em;
        return Err(does_not_fit(size, lines.len(), widest, max_width));
    }
    // Bisect between a size that fits and one that does not.
    let mut too_large = setting.size;
    while too_large - size > SIZE_STEP {
        let middle = size + SIZE_STEP * ((too_large - size) / SIZE_STEP / 2.0).ceil();
        match wrap_at(middle)? {
            (larger, true) => (size, lines) = (middle, larger),
            (_, false) => too_large = middle,
        }
    }
    Ok((size, lines))
}

fn does_not_fit(size: f64, lines: usize, widest: f64, max_width: f64) -> Fault {
    let (reason, help) = if widest > max_width {
        let reason =
            format!("a word is {} pixels wide, and `max_width` is {max_width}", widest.ceil());
        (reason, "raise `max_width`, let the text shrink further with `min_size`, or shorten it")
    } else {
        let reason = format!("it takes {lines} lines, more than `max_lines`");
        (reason, "raise `max_width` or `max_lines`, lower `min_size`, or shorten the text")
    };
    Fault::new(format!("the text does not fit: at size {size}, {reason}"), help)
}
