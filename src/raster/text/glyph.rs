//! A glyph's outline, in font units with y up.

use std::sync::atomic::{AtomicU64, Ordering};

use skrifa::PathSink;

use crate::base::{Rect, Vector};
use crate::raster::curve::Curve;

#[derive(Debug)]
pub struct Glyph {
    /// Unique among the glyphs of all fonts.
    pub serial: u64,
    pub units_per_em: f64,
    pub contours: Vec<Vec<ContourPart>>,
    /// Around the control points; `None` for a blank.
    pub bounds: Option<Rect>,
}

#[derive(Clone, Copy, Debug)]
pub enum ContourPart {
    Corner(Vector),
    Cubic([Vector; 4]),
}

impl Glyph {
    pub fn blank(units_per_em: f64) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let serial = COUNT.fetch_add(1, Ordering::Relaxed);
        Self { serial, units_per_em, contours: Vec::new(), bounds: None }
    }

    fn current_point(&self) -> Vector {
        match self.contours.last().and_then(|contour| contour.last()) {
            Some(&ContourPart::Corner(at) | &ContourPart::Cubic([.., at])) => at,
            None => Vector::ZERO,
        }
    }

    fn push(&mut self, part: ContourPart) {
        let Some(contour) = self.contours.last_mut() else { return };
        contour.push(part);
        let points = match part {
            ContourPart::Corner(at) => [at; 4],
            ContourPart::Cubic(points) => points,
        };
        let known = self.bounds.unwrap_or(Rect::at(points[0]));
        self.bounds = Some(points.into_iter().fold(known, Rect::including));
    }
}

fn point(x: f32, y: f32) -> Vector {
    Vector::new(x.into(), y.into())
}

impl PathSink for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(Vec::new());
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.push(ContourPart::Corner(point(x, y)));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let points = Curve::raise(self.current_point(), point(cx, cy), point(x, y));
        self.push(ContourPart::Cubic(points));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        let points = [self.current_point(), point(cx0, cy0), point(cx1, cy1), point(x, y)];
        self.push(ContourPart::Cubic(points));
    }

    fn close(&mut self) {}
}
