//! Glyph outlines and metrics, in font units with y up. No hinting, and no system fonts.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use skrifa::{DrawMemory, GlyphId, PathSink, ScalerFont};

use super::kerning;
use crate::error::Fault;
use crate::geometry::Vector;
use crate::raster::curve::Curve;

/// A glyph, and a font's line, may reach this many ems from the origin. That bounds every
/// coordinate, whatever a font file claims.
const MAX_EMS: f64 = 64.0;

#[derive(Clone)]
pub struct Font(Arc<Loaded>);

struct Loaded {
    scaler: ScalerFont,
    is_built_in: bool,
    glyphs: Mutex<HashMap<char, Option<Arc<Glyph>>>>,
}

#[derive(Debug, PartialEq)]
pub struct Glyph {
    pub id: GlyphId,
    pub advance: f64,
    pub contours: Vec<Vec<Segment>>,
    /// The largest distance along an axis from the origin to a control point.
    pub reach: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Corner(Vector),
    Cubic([Vector; 4]),
}

/// Distances from the baseline, all positive.
pub struct LineMetrics {
    pub ascent: f64,
    pub descent: f64,
    pub gap: f64,
}

impl std::fmt::Debug for Font {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Font")
    }
}

impl Font {
    /// DejaVu Sans.
    pub fn built_in(bold: bool) -> Self {
        fn embedded(bytes: &'static [u8]) -> Font {
            Font::new(skrifa::Font::new(bytes, 0).expect("the embedded fonts are valid"), true)
        }
        static REGULAR: LazyLock<Font> = LazyLock::new(|| embedded(dejavu::sans::regular()));
        static BOLD: LazyLock<Font> = LazyLock::new(|| embedded(dejavu::sans::bold()));
        if bold { BOLD.clone() } else { REGULAR.clone() }
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Fault> {
        let font = skrifa::Font::new(bytes, 0).map(|font| Self::new(font, false));
        font.filter(|font| font.0.scaler.outline_source().is_some() && font.units_per_em() > 0.0)
            .ok_or_else(|| {
                Fault::new(
                    "the file is not a font with outlines",
                    "use a TrueType or OpenType file (.ttf, .otf or .ttc); convert WOFF first",
                )
            })
    }

    fn new(font: skrifa::Font, is_built_in: bool) -> Self {
        let scaler = ScalerFont::force_unhinted(font, None);
        Self(Arc::new(Loaded { scaler, is_built_in, glyphs: Mutex::default() }))
    }

    pub fn is_built_in(&self) -> bool {
        self.0.is_built_in
    }

    pub fn units_per_em(&self) -> f64 {
        self.0.scaler.font().units_per_em().into()
    }

    pub fn line_metrics(&self) -> LineMetrics {
        let em = self.units_per_em();
        let sane = |units: f64| units.clamp(0.0, MAX_EMS * em);
        match self.0.scaler.font().metrics().h_line() {
            Some(line) if line.ascender.to_f64() > 0.0 => LineMetrics {
                ascent: sane(line.ascender.to_f64()),
                descent: sane(line.descender.to_f64().abs()),
                gap: sane(line.line_gap.to_f64()),
            },
            _ => LineMetrics { ascent: 0.9 * em, descent: 0.3 * em, gap: 0.0 },
        }
    }

    pub fn kerning(&self, left: &Glyph, right: &Glyph) -> f64 {
        let limit = MAX_EMS * self.units_per_em();
        f64::from(kerning::between(self.0.scaler.font(), left.id, right.id)).clamp(-limit, limit)
    }

    /// The glyph of a character, unless the font lacks it or it is damaged.
    pub fn glyph(&self, character: char) -> Option<Arc<Glyph>> {
        let mut glyphs = self.0.glyphs.lock().unwrap_or_else(PoisonError::into_inner);
        glyphs.entry(character).or_insert_with(|| self.read_glyph(character).map(Arc::new)).clone()
    }

    fn read_glyph(&self, character: char) -> Option<Glyph> {
        let font = self.0.scaler.font();
        let id = font.charmap().map_unicode(character).filter(|&id| id != GlyphId::NOTDEF)?;
        let advance = f64::from(font.glyph_metrics().h_advance(id));
        let mut glyph = Glyph { id, advance, contours: Vec::new(), reach: 0.0 };
        self.0.scaler.outline(id)?.draw(DrawMemory::Scratch, &mut glyph).ok()?;
        (glyph.reach.max(advance.abs()) <= MAX_EMS * self.units_per_em()).then_some(glyph)
    }
}

impl Glyph {
    fn point(&mut self, x: f32, y: f32) -> Vector {
        self.reach = self.reach.max(x.abs().max(y.abs()).into());
        Vector::new(x.into(), y.into())
    }

    fn pen(&self) -> Vector {
        match self.contours.last().and_then(|contour| contour.last()) {
            Some(&Segment::Corner(at) | &Segment::Cubic([.., at])) => at,
            None => Vector::default(),
        }
    }

    fn push(&mut self, segment: Segment) {
        if let Some(contour) = self.contours.last_mut() {
            contour.push(segment);
        }
    }
}

impl PathSink for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(Vec::new());
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.push(Segment::Corner(to));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let points = Curve::raise(self.pen(), self.point(cx, cy), self.point(x, y));
        self.push(Segment::Cubic(points));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        let points = [self.pen(), self.point(cx0, cy0), self.point(cx1, cy1), self.point(x, y)];
        self.push(Segment::Cubic(points));
    }

    fn close(&mut self) {}
}
