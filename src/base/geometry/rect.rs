//! Upright boxes whose sides may lie between pixels.

use super::{Bounds, Transform, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Vector,
    pub max: Vector,
}

impl Rect {
    pub const fn at(point: Vector) -> Self {
        Self { min: point, max: point }
    }

    pub fn about(center: Vector, half: Vector) -> Self {
        Self { min: center - half, max: center + half }
    }

    /// The box with these opposite corners.
    pub fn spanning(a: Vector, b: Vector) -> Self {
        Self::at(a).including(b)
    }

    /// The smallest box that holds all of `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = Vector>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = Self::at(points.next()?);
        Some(points.fold(first, Self::including))
    }

    pub fn including(self, point: Vector) -> Self {
        Self {
            min: Vector::new(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: Vector::new(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    pub fn union(self, other: Self) -> Self {
        self.including(other.min).including(other.max)
    }

    pub fn grown(self, margin: f64) -> Self {
        let margin = Vector::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn size(self) -> Vector {
        self.max - self.min
    }

    pub fn center(self) -> Vector {
        self.min.toward(self.max, 0.5)
    }

    /// In order around the box, starting from `min` toward +x.
    pub fn corners(self) -> [Vector; 4] {
        let Self { min, max } = self;
        [min, Vector::new(max.x, min.y), max, Vector::new(min.x, max.y)]
    }

    pub fn contains(self, at: Vector) -> bool {
        self.including(at) == self
    }

    pub fn encloses(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn touches(self, other: Self) -> bool {
        (0..2).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The fractions of the way from `a` to `b` between which that segment lies inside.
    pub fn crossing(self, a: Vector, b: Vector) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let (from, to) = (a[axis], b[axis]);
            let (min, max) = (self.min[axis], self.max[axis]);
            if from.max(to) < min || from.min(to) > max {
                return None;
            }
            if from != to {
                let (at_min, at_max) = ((min - from) / (to - from), (max - from) / (to - from));
                enter = enter.max(at_min.min(at_max));
                leave = leave.min(at_min.max(at_max));
            }
        }
        (enter <= leave).then_some((enter, leave))
    }

    /// The pixels that it reaches into or touches.
    pub fn pixels(self) -> Bounds {
        Bounds { min: self.min.nearest_pixel(), max: self.max.nearest_pixel() }
    }

    /// The upright box around this one's transformed corners.
    pub fn transformed(self, transform: Transform) -> Self {
        let [first, rest @ ..] = self.corners().map(|corner| transform.point(corner));
        rest.into_iter().fold(Self::at(first), Self::including)
    }
}
