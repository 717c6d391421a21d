//! The map from a contour's own coordinates to pixels.

use super::UNIT;
use crate::base::{Transform, Vector, round_half_up};

#[derive(Clone)]
pub struct PixelMapping {
    /// From the contour's coordinates to the scene's pixels.
    pub placement: Transform,
    /// From the scene's pixels to the image's.
    pub magnification: Transform,
    /// For x and for y, if edges are snapped.
    pub knots: Option<[Vec<Knot>; 2]>,
}

/// An edge that is moved. What lies between two knots moves in proportion, so curves stay smooth.
#[derive(Clone, Copy)]
pub struct Knot {
    /// Where the edge lies, in the scene's pixels.
    pub at: f64,
    /// How far it moves, in the image's pixels.
    pub shift: f64,
}

impl PixelMapping {
    #[inline]
    pub fn point(&self, at: Vector) -> Vector {
        let at = self.placement.point(at);
        let magnified = self.magnification.point(at);
        let Some([x, y]) = &self.knots else { return magnified };
        magnified + Vector::new(shift(x, at.x), shift(y, at.y))
    }

    /// Like `point`, for a corner of an edge that faces `outward` and is snapped by itself.
    pub fn crisp_point(&self, at: Vector, outward: Vector) -> Vector {
        let plain = self.point(at);
        let in_scene = self.placement.point(at);
        let outward = self.placement.direction(outward);
        match (outward.x.abs() < 1e-6, outward.y.abs() < 1e-6) {
            (false, true) => Vector::new(self.crisp_band(0, in_scene.x, 0.0)[0], plain.y),
            (true, false) => Vector::new(plain.x, self.crisp_band(1, in_scene.y, 0.0)[0]),
            _ => plain,
        }
    }

    /// The knots of both edges of a band around `middle`, along x (`axis` is 0) or y (1).
    pub fn knots_of(&self, axis: usize, middle: f64, width: f64) -> [Knot; 2] {
        let [low, high] = self.crisp_band(axis, middle, width);
        let knot = |at, to: f64| Knot { at: in_units(at), shift: to - self.magnified(axis, at) };
        [knot(middle + width * -0.5, low), knot(middle + width * 0.5, high)]
    }

    /// Snaps to the scene's pixels first, so that a larger image is the same picture.
    fn crisp_band(&self, axis: usize, middle: f64, width: f64) -> [f64; 2] {
        let edges = [middle - width / 2.0, middle + width / 2.0];
        let edges = if self.magnification.x_axis.x > 1.0 { crisp(edges) } else { edges };
        crisp(edges.map(|at| self.magnified(axis, at)))
    }

    fn magnified(&self, axis: usize, at: f64) -> f64 {
        let Transform { x_axis, offset, .. } = self.magnification;
        at * x_axis.x + [offset.x, offset.y][axis]
    }
}

/// Moves each edge to the nearest border between pixels, a tie toward the smaller coordinate. A
/// band thinner than a pixel would vanish or thicken, so it moves whole into one row.
fn crisp([low, high]: [f64; 2]) -> [f64; 2] {
    let border = |at: f64| -round_half_up(-in_units(at) - 0.5) as f64 - 0.5;
    let width = high - low;
    if width == 0.0 || in_units(width) >= 1.0 {
        return [border(low), border(high)];
    }
    let row = border(low.midpoint(high) - 0.5) + 0.5;
    [row - width / 2.0, row + width / 2.0]
}

/// Rounds to whole units, so that floating-point error cannot break a tie.
fn in_units(at: f64) -> f64 {
    round_half_up(at * UNIT as f64) as f64 / UNIT as f64
}

/// How far a point moves, interpolated between the sorted `knots` on either side of it.
fn shift(knots: &[Knot], at: f64) -> f64 {
    // A short cut for shapes such as rects, whose few edges often all move alike.
    if let [first, rest @ ..] = knots
        && rest.len() < 8
        && rest.iter().all(|knot| knot.shift == first.shift)
    {
        return first.shift;
    }
    let at = in_units(at);
    let next = knots.partition_point(|knot| knot.at <= at);
    match (knots[..next].last(), knots.get(next)) {
        (Some(a), Some(b)) => a.shift + (b.shift - a.shift) * ((at - a.at) / (b.at - a.at)),
        (Some(only), None) | (None, Some(only)) => only.shift,
        (None, None) => 0.0,
    }
}
