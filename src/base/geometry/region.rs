//! The part of the plane where geometry can still affect a clip box.

use super::{Bounds, Rect, Transform, Vector};

#[derive(Clone, Copy, Debug)]
pub struct Region {
    rect: Rect,
    /// How far a straight piece may stray from its curve here.
    pub tolerance: f64,
}

impl Region {
    /// In pixels.
    const TOLERANCE: f64 = 1.0 / 64.0;

    /// Every place within `reach` of a pixel of `clip`.
    pub fn near(clip: Bounds, reach: f64) -> Self {
        let rect = Rect { min: clip.min.into(), max: clip.max.into() };
        Self { rect: rect.grown(reach + 1.0), tolerance: Self::TOLERANCE }
    }

    pub fn around(center: Vector, reach: f64) -> Self {
        Self { rect: Rect::at(center).grown(reach), tolerance: Self::TOLERANCE }
    }

    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The region that `transform` takes to this one.
    pub fn before(self, transform: Transform) -> Self {
        let rect = self.rect.transformed(transform.inverse());
        Self { rect, tolerance: self.tolerance / transform.largest_factor() }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { rect: self.rect.grown(margin), ..self }
    }

    pub fn encloses(self, other: Rect) -> bool {
        self.rect.encloses(other)
    }

    /// The fractions of the way from `a` to `b` between which that segment lies inside.
    pub fn crossing(self, a: Vector, b: Vector) -> Option<(f64, f64)> {
        self.rect.crossing(a, b)
    }
}
