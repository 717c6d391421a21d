//! Positions between pixel centres.
//!
//! Only operations that IEEE 754 defines exactly are used here, and trigonometry comes from
//! `libm`, so that results do not depend on the platform.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Point, round_half_up};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
}

/// Axis 0 is x, and axis 1 is y.
impl std::ops::Index<usize> for Vector {
    type Output = f64;

    fn index(&self, axis: usize) -> &f64 {
        [&self.x, &self.y][axis]
    }
}

impl std::ops::IndexMut<usize> for Vector {
    fn index_mut(&mut self, axis: usize) -> &mut f64 {
        if axis == 0 { &mut self.x } else { &mut self.y }
    }
}

impl Vector {
    pub const ZERO: Self = Self::new(0.0, 0.0);

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The unit vector at `degrees` from +x toward +y.
    ///
    /// Every angle is folded into the first octant, so that the axes and diagonals are exact and
    /// mirrored angles give mirrored vectors.
    pub fn heading(degrees: f64) -> Self {
        // The remainders are exact either way, and `%` on floats is a slow library call.
        let degrees =
            if (0.0..360.0).contains(&degrees) { degrees } else { degrees.rem_euclid(360.0) };
        let quarters = [90.0, 180.0, 270.0, 360.0].iter().filter(|&&turn| degrees >= turn).count();
        let in_quadrant = degrees - 90.0 * quarters as f64;
        // The ends of most arcs lie on the axes.
        let (sin, cos) = if in_quadrant == 0.0 {
            (in_quadrant, 1.0)
        } else {
            libm::sincos(in_quadrant.min(90.0 - in_quadrant).to_radians())
        };
        let Self { x, y } = match in_quadrant.total_cmp(&45.0) {
            std::cmp::Ordering::Less => Self::new(cos, sin),
            std::cmp::Ordering::Equal => Self::new(cos, cos),
            std::cmp::Ordering::Greater => Self::new(sin, cos),
        };
        match quarters {
            1 => Self::new(-y, x),
            2 => Self::new(-x, -y),
            3 => Self::new(y, -x),
            _ => Self::new(x, y),
        }
    }

    /// The angle from +x toward +y, between -180 and 180.
    pub fn degrees(self) -> f64 {
        libm::atan2(self.y, self.x).to_degrees()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// This direction at length 1; +x for a vector of no length.
    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { Self::new(self.x / length, self.y / length) } else { Self::new(1.0, 0.0) }
    }

    /// A quarter turn from +y toward +x.
    pub fn normal(self) -> Self {
        Self::new(self.y, -self.x)
    }

    pub fn transposed(self) -> Self {
        Self::new(self.y, self.x)
    }

    pub fn toward(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    /// The point nearest to it on the straight line between two others.
    pub fn nearest_between(self, from: Self, to: Self) -> Self {
        let share = (self - from).dot(to - from) / (to - from).dot(to - from).max(1e-12);
        from.toward(to, share.clamp(0.0, 1.0))
    }

    pub fn nearest_pixel(self) -> Point {
        Point::new(round_half_up(self.x), round_half_up(self.y))
    }
}

impl From<Point> for Vector {
    fn from(point: Point) -> Self {
        Self::new(point.x as f64, point.y as f64)
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Vector {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_are_exact_on_axes_and_diagonals() {
        assert_eq!(Vector::heading(90.0), Vector::new(0.0, 1.0));
        assert_eq!(Vector::heading(-180.0), Vector::new(-1.0, 0.0));
        assert_eq!(Vector::heading(720.0), Vector::new(1.0, 0.0));
        assert_eq!(Vector::heading(135.0).x, -Vector::heading(135.0).y);
    }

    #[test]
    fn headings_agree_with_sine_and_cosine() {
        for degrees in (-800..800).map(|tenth| f64::from(tenth) * 0.7) {
            let (sin, cos) = degrees.to_radians().sin_cos();
            assert!((Vector::heading(degrees) - Vector::new(cos, sin)).length() < 1e-12);
        }
    }
}
