//! Shapes on the pixel grid, as the classic algorithms and `wu` draw them.
//!
//! An algorithm chooses the pixels of one-pixel edges. Wider strokes go through the filler, and so
//! does everything on a scaled canvas, where each of those pixels becomes a square.
//!
//! `fill` and `stroke` are the ways in. One-pixel edges come from `hairline` and `dots`; wide ones
//! from `wide_stroke`, along the centre line that `outline` makes of a `geometry`.

mod corners;
mod dots;
pub mod fill;
mod geometry;
mod hairline;
mod outline;
pub mod stroke;
mod wide_stroke;

use std::borrow::Cow;

pub use geometry::{Edge, Geometry};
pub use hairline::draw_edge;

use crate::base::{Bounds, Color, Transform};
use crate::raster::filler::{FillRule, Filler, PixelMapping, Sampling};
use crate::raster::pen::Pen;
use crate::raster::{Algorithm, Sink};

pub struct ClassicShape<'a> {
    pub geometry: Geometry,
    pub algorithm: Algorithm,
    pub stroke: Color,
    pub fill: Color,
    /// `None` for a solid hairline without heads.
    pub pen: Option<Cow<'a, Pen>>,
    /// From the scene's pixels to the image's, if they are not the same.
    pub magnification: Option<&'a Transform>,
}

impl ClassicShape<'_> {
    pub fn pen(&self) -> &Pen {
        self.pen.as_deref().unwrap_or(&Pen::PLAIN)
    }

    /// A box around every pixel that the shape can touch.
    #[inline]
    pub fn reach(&self) -> Bounds {
        let reach = self.pen.as_deref().map_or(1, |pen| pen.full_reach() as i64 + 3);
        let bounds = self.geometry.bounds().grown(reach);
        let Some(&magnification) = self.magnification else { return bounds };
        bounds.squares().grown(2.0).transformed(magnification).pixels().grown(3)
    }

    fn scale(&self) -> f64 {
        self.magnification.map_or(1.0, |by| by.x_axis.x)
    }

    fn is_anti_aliased(&self) -> bool {
        self.algorithm.is_anti_aliased()
    }

    /// Fills what `trace` adds in the scene's coordinates.
    fn fill_traced(
        &self,
        rule: FillRule,
        clip: Bounds,
        trace: &dyn Fn(&mut Filler),
        sink: &mut impl Sink,
    ) {
        let magnified = |filler: &mut Filler| {
            if let Some(&magnification) = self.magnification {
                let placement = Transform::IDENTITY;
                filler.set_mapping(PixelMapping { placement, magnification, knots: None });
            }
            trace(filler);
        };
        let sampling = Sampling::classic(self.is_anti_aliased());
        Filler::fill_traced((clip, sampling, rule), &magnified, sink);
    }
}
