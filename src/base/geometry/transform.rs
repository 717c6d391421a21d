//! Affine maps of the plane.

use super::{Point, Vector};

/// Takes (x, y) to `offset + x * x_axis + y * y_axis`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub x_axis: Vector,
    pub y_axis: Vector,
    pub offset: Vector,
}

impl Transform {
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    pub const fn scale(x: f64, y: f64) -> Self {
        Self { x_axis: Vector::new(x, 0.0), y_axis: Vector::new(0.0, y), offset: Vector::ZERO }
    }

    pub const fn translate(offset: Vector) -> Self {
        Self { offset, ..Self::IDENTITY }
    }

    /// From +x toward +y. Quarter turns are exact.
    pub fn rotate(degrees: f64) -> Self {
        let x_axis = Vector::heading(degrees);
        Self { x_axis, y_axis: -x_axis.normal(), offset: Vector::ZERO }
    }

    /// This map, and then `outer`.
    pub fn then(self, outer: Self) -> Self {
        Self {
            x_axis: outer.direction(self.x_axis),
            y_axis: outer.direction(self.y_axis),
            offset: outer.point(self.offset),
        }
    }

    pub fn point(self, at: Vector) -> Vector {
        self.direction(at) + self.offset
    }

    /// Maps a difference of two points, which the offset does not move.
    pub fn direction(self, along: Vector) -> Vector {
        self.x_axis * along.x + self.y_axis * along.y
    }

    /// The factor by which areas grow; negative for a mirror image.
    pub fn determinant(self) -> f64 {
        self.x_axis.cross(self.y_axis)
    }

    /// For a map whose determinant is not 0.
    pub fn inverse(self) -> Self {
        let factor = 1.0 / self.determinant();
        let x_axis = Vector::new(self.y_axis.y, -self.x_axis.y) * factor;
        let y_axis = Vector::new(-self.y_axis.x, self.x_axis.x) * factor;
        let linear = Self { x_axis, y_axis, offset: Vector::ZERO };
        Self { offset: -linear.direction(self.offset), ..linear }
    }

    /// The most by which it stretches any length (its larger singular value); 1 for a rotation.
    pub fn largest_factor(self) -> f64 {
        let (a, b) = (self.x_axis.dot(self.x_axis), self.y_axis.dot(self.y_axis));
        let skew = self.x_axis.dot(self.y_axis);
        without_noise((a.midpoint(b) + Vector::new((a - b) / 2.0, skew).length()).sqrt())
    }

    /// The factor by which it stretches lengths on average, as it does areas.
    pub fn mean_factor(self) -> f64 {
        without_noise(self.determinant().abs().sqrt())
    }

    /// The factor of a map that keeps the axes and scales both alike.
    pub fn upright_factor(self) -> Option<f64> {
        let [x, y] = [self.x_axis, self.y_axis].map(|axis| axis.x.abs() + axis.y.abs());
        (self.keeps_axes() && x == y).then_some(x)
    }

    /// Whether circles stay circles.
    pub fn keeps_shapes(self) -> bool {
        self.largest_factor() <= self.mean_factor() * (1.0 + 1e-9)
    }

    pub fn to_pixels(self, points: &[Vector]) -> Box<[Point]> {
        points.iter().map(|&at| self.point(at).nearest_pixel()).collect()
    }

    /// Whether horizontal and vertical lines stay horizontal or vertical.
    pub fn keeps_axes(self) -> bool {
        let Self { x_axis, y_axis, .. } = self;
        (x_axis.y == 0.0 && y_axis.x == 0.0) || (x_axis.x == 0.0 && y_axis.y == 0.0)
    }
}

/// Rounds off a factor's lowest bits, which hold a rotation's rounding error.
fn without_noise(factor: f64) -> f64 {
    const DROPPED_BITS: u32 = 12;
    f64::from_bits((factor.to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS << DROPPED_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maps_apply_in_order_and_can_be_undone() {
        let moved = Transform::translate(Vector::new(10.0, 20.0));
        let map = Transform::scale(2.0, 4.0).then(Transform::rotate(90.0)).then(moved);
        assert_eq!(map.point(Vector::new(1.0, 1.0)), Vector::new(6.0, 22.0));
        assert_eq!(map.inverse().point(Vector::new(6.0, 22.0)), Vector::new(1.0, 1.0));
        assert!(map.keeps_axes() && !Transform::rotate(30.0).keeps_axes());
    }
}
