//! A rectangle whose corners each have a radius of their own.

use std::sync::Arc;

use super::{Primitive, Rounded, Traced};
use crate::base::{EllipticArc, Outline, Rect, Vector};
use crate::raster::filler::FillRule;

/// The radii, clockwise from the top left where y is down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Corners(pub [f64; 4]);

impl Corners {
    pub fn largest(self) -> f64 {
        self.0.into_iter().fold(0.0, f64::max)
    }

    /// For coordinates in which y grows upward if `down` is negative.
    pub fn facing(mut self, down: f64) -> Self {
        if down < 0.0 {
            self.0.reverse();
        }
        self
    }

    /// No radius is more than half the shorter side.
    pub fn within(self, size: Vector) -> Self {
        Self(self.0.map(|radius| radius.min(size.x.min(size.y) / 2.0)))
    }

    /// The radius, if all four have the same.
    pub fn uniform(self) -> Option<f64> {
        self.0.iter().all(|&radius| radius == self.0[0]).then_some(self.0[0])
    }

    pub fn about(self, rect: Rect) -> Arc<dyn Primitive> {
        match self.uniform() {
            Some(radius) => Arc::new(Rounded { rect, radius }),
            None => Arc::new(self.traced(rect)),
        }
    }

    pub fn traced(self, rect: Rect) -> Traced {
        let Self(radii) = self.within(rect.size());
        let mut outline = Outline::through([rect.min + Vector::new(radii[0], 0.0)]);
        for (corner, start) in [(1, 270.0), (2, 0.0), (3, 90.0), (0, 180.0)] {
            let radius = radii[corner];
            let center = rect.grown(-radius).corners()[corner];
            if radius > 0.0 {
                outline.arc(EllipticArc::upright(center, Vector::new(radius, radius), start, 90.0));
            } else {
                outline.line_to(center);
            }
        }
        Traced(outline.closed(), FillRule::NonZero)
    }
}
