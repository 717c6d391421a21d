//! Fits lines of glyphs to their limits, and places them around an anchor.
//!
//! Text is laid out upright, with y down and its anchor pixel at the origin. Lines start and
//! baselines lie on pixel edges, so a label looks the same wherever and however it is anchored.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Anchor;
use super::font::{Face, Font};
use super::glyph::Glyph;
use super::shape::{Fonts, Paragraph, ShapedLine, Style, style_at};
use super::spans::{Inked, TextAlign, TextPart, TextSpan};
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
    /// Without one, each line lies as `anchor` says.
    pub align: Option<TextAlign>,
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
    /// Those of its spans, whose glyphs are not among its own.
    pub parts: Box<[TextPart]>,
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
        Self::with_spans(words, &[], setting)
    }

    pub fn with_spans(
        words: &SmolStr,
        spans: &[TextSpan],
        setting: &Typesetting,
    ) -> Result<Self, Fault> {
        if words.len() > TEXT_CHARACTERS && words.chars().count() > TEXT_CHARACTERS {
            let limit = grouped(TEXT_CHARACTERS as i64);
            let message = format!("the text is over the limit of {limit} characters");
            return Err(Fault::new(message, "split it into several texts"));
        }
        let fonts = Fonts { own: &setting.fonts, face: setting.face };
        let mut styles = vec![Style { bytes: 0..words.len(), fonts, scale: 1.0 }];
        for TextSpan { bytes, fonts, face, scale, .. } in spans {
            styles.push(Style {
                bytes: bytes.clone(),
                fonts: Fonts { own: fonts, face: *face },
                scale: *scale,
            });
        }
        let (mut paragraphs, mut aligns, mut start) = (Vec::new(), Vec::new(), 0);
        for (line, with_its_break) in words.lines().zip(words.split_inclusive('\n')) {
            paragraphs.push(Paragraph::new(line, start, &styles)?);
            let span = style_at(&styles, start).checked_sub(1);
            aligns.push(span.and_then(|span| spans[span].align).or(setting.align));
            start += with_its_break.len();
        }
        let (size, lines) = fit(&paragraphs, setting, fonts.get(0).units_per_em())?;
        let used =
            Vec::from_iter(paragraphs.iter().flat_map(Paragraph::fonts_used).chain([fonts.get(0)]));
        let (baselines, height) = baselines(&lines, &styles, &used, size, setting.line_height);

        let scale = size / fonts.get(0).units_per_em();
        let width_of = |line: &ShapedLine| round_half_up(line.width * scale);
        let extent = Point::new(lines.iter().map(width_of).max().unwrap_or(0), height);
        let mut inked = vec![Inked::default(); styles.len()];
        inked[0].glyphs.reserve_exact(lines.iter().map(|line| line.glyphs.len()).sum());
        for (line, baseline) in lines.into_iter().zip(baselines) {
            let corner = match aligns[line.paragraph] {
                None => setting.anchor.corner(Point::new(width_of(&line), height)),
                Some(align) => {
                    let indent = (extent.x - width_of(&line)) as f64 * align.share();
                    setting.anchor.corner(extent) + Point::new(indent as i64, 0)
                }
            };
            let start = Vector::from(corner + Point::new(0, baseline));
            for shaped in line.glyphs {
                let Vector { x, y } = shaped.origin;
                let origin = start + Vector::new(x * scale - 0.5, -y * scale - 0.5);
                if shaped.style > 0 && spans[shaped.style - 1].is_underlined {
                    let on_the_baseline = Vector::new(origin.x, start.y - 0.5);
                    inked[shaped.style].underline(
                        on_the_baseline,
                        shaped.advance * scale,
                        size * styles[shaped.style].scale,
                    );
                }
                if shaped.glyph.bounds.is_some() {
                    inked[shaped.style]
                        .glyphs
                        .push(PositionedGlyph { glyph: shaped.glyph, origin });
                }
            }
        }

        let corner = Vector::from(setting.anchor.corner(extent)) - Vector::new(0.5, 0.5);
        let frame = Rect { min: corner, max: corner + extent.into() };
        let mut text = Self::of_glyphs(std::mem::take(&mut inked[0].glyphs), size, frame);
        let mut parts = Vec::new();
        for (Inked { glyphs, underlines }, span) in inked.into_iter().skip(1).zip(spans) {
            let part = Self::of_glyphs(glyphs, size * span.scale, frame);
            text.ink = text
                .ink
                .into_iter()
                .chain(part.ink)
                .chain(underlines.iter().copied())
                .reduce(Rect::union);
            parts.push(TextPart { text: part, color: span.color, underlines });
        }
        Ok(Self { words: words.clone(), parts: parts.into(), ..text })
    }

    fn of_glyphs(glyphs: Vec<PositionedGlyph>, size: f64, frame: Rect) -> Self {
        let inks = || glyphs.iter().map(|placed| placed.ink(size));
        let (ink, is_separable) = (inks().reduce(Rect::union), are_apart(inks()));
        Self {
            words: SmolStr::default(),
            frame,
            ink,
            size,
            glyphs: glyphs.into(),
            is_separable,
            parts: Box::default(),
        }
    }

    /// Its own glyphs, each with its origin. Those of its spans are in its `parts`.
    pub fn glyphs(&self) -> impl Iterator<Item = (&Glyph, Vector)> {
        self.glyphs.iter().map(|placed| (&*placed.glyph, placed.origin))
    }

    /// A part counts as the glyphs that would take as much memory.
    pub fn glyph_count(&self) -> usize {
        self.glyphs.len() + self.parts.iter().map(|part| 8 + part.text.glyphs.len()).sum::<usize>()
    }

    /// A box around each glyph.
    pub fn glyph_inks(&self) -> impl Iterator<Item = Rect> {
        let texts = [self].into_iter().chain(self.parts.iter().map(|part| &part.text));
        texts.flat_map(|text| text.glyphs.iter().map(|placed| placed.ink(text.size)))
    }
}

/// Each line's baseline from the top of the text, and the text's height. As in a browser, a line
/// makes room for every font that is `used`, at the largest size on it.
fn baselines(
    lines: &[ShapedLine],
    styles: &[Style<'_>],
    used: &[&Font],
    size: f64,
    line_height: Option<f64>,
) -> (Vec<i64>, i64) {
    let mut in_ems =
        Vec::from_iter(used.iter().map(|font| (font.line_metrics(), font.units_per_em())));
    in_ems.sort_by(|a, b| a.0.ascent.total_cmp(&b.0.ascent));
    in_ems.dedup();
    let metrics = |size: f64| {
        let mut most = [0; 3];
        for (metrics, em) in &in_ems {
            let own = [metrics.ascent, metrics.descent, metrics.gap]
                .map(|units| round_half_up(units * (size / em)));
            most = [0, 1, 2].map(|index| most[index].max(own[index]));
        }
        most
    };
    let [ascent, mut descent, _] = metrics(size);
    let mut baselines = Vec::<i64>::new();
    for line in lines {
        let scales = line.glyphs.iter().map(|shaped| styles[shaped.style].scale);
        let size = size * scales.reduce(f64::max).unwrap_or(1.0);
        let [ascent, own_descent, gap] = metrics(size);
        let pitch =
            line_height.map_or(descent + gap + ascent, |multiple| round_half_up(multiple * size));
        baselines.push(baselines.last().map_or(ascent, |last| last + pitch));
        descent = own_descent;
    }
    let height = baselines.last().unwrap_or(&ascent) + descent;
    (baselines, height)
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
        let mut lines = Vec::new();
        for (index, paragraph) in paragraphs.iter().enumerate() {
            lines.push(ShapedLine {
                paragraph: index,
                ..paragraph.shape(0..paragraph.text.len(), false)?
            });
        }
        return Ok((setting.size, lines));
    };

    let breaks: Vec<Breaks<'_>> = paragraphs.iter().map(Breaks::new).collect::<Result<_, _>>()?;
    let wrap_at = |size: f64| -> Result<(Vec<ShapedLine>, bool), Fault> {
        let limit = max_width * units_per_em / size;
        let mut lines: Vec<ShapedLine> = Vec::new();
        for (index, paragraph) in breaks.iter().enumerate() {
            lines.extend(
                paragraph
                    .lines(limit)?
                    .into_iter()
                    .map(|line| ShapedLine { paragraph: index, ..line }),
            );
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
