//! One-pixel ellipses with two different radii, neither of them 0.
//!
//! Wherever the true ellipse crosses a column or a row of pixel centres, the nearest pixel is
//! drawn; with `wu`, the two around the crossing share it as in Wu's circle. Integers only.
//! `midpoint-ellipse` has a walk of its own. Some pixels are sent twice, so the sink must merge them.

use super::circle::{CircleAlgorithm, folded, midpoint_ellipse};
use super::curve::Curve;
use super::{Algorithm, Clipped, FULL, Sink, Step};
use crate::base::{Bounds, Point, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ellipse {
    pub center: Point,
    pub radii: Point,
}

impl Ellipse {
    pub fn bounds(self) -> Bounds {
        Bounds { min: self.center - self.radii, max: self.center + self.radii }
    }

    pub fn curve(self) -> Curve {
        Curve::Arc { center: self.center.into(), radii: self.radii.into(), start: 0.0, end: 360.0 }
    }

    /// The parameter of `curve` in the direction of a pixel.
    pub fn parameter_toward(self, at: Point) -> f64 {
        let (offset, radii) = (Vector::from(at - self.center), Vector::from(self.radii));
        Vector::new(offset.x / radii.x, offset.y / radii.y).degrees().rem_euclid(360.0)
    }

    pub fn draw(self, algorithm: Algorithm, clip: Bounds, sink: &mut impl Sink) {
        let window = folded(clip, self.center);
        let sink = &mut Clipped { clip, sink };
        if algorithm == CircleAlgorithm::MidpointEllipse.into() {
            for step in midpoint_ellipse::steps_for(self.radii, window) {
                sink.mirrored(self.center, step.pixel, FULL);
            }
            return;
        }
        let is_shaded = algorithm.is_anti_aliased();
        for step in columns(self.radii, is_shaded, window) {
            step.plot(|at, coverage| sink.mirrored(self.center, at, coverage));
        }
        for step in columns(self.radii.transposed(), is_shaded, window.transposed()) {
            step.plot(|at, coverage| sink.mirrored(self.center, at.transposed(), coverage));
        }
    }
}

fn columns(radii: Point, is_shaded: bool, window: Bounds) -> impl Iterator<Item = Step> {
    // Sharing within a column suits only the part that is flatter than 45 degrees.
    let flat_until = (radii.x as f64 * Vector::from(radii).unit().x).ceil() as i64;
    let last = if is_shaded { flat_until.min(radii.x) } else { radii.x };

    (window.min.x..=window.max.x.min(last)).map(move |x| {
        let height = height_in_510ths(radii, x);
        if !is_shaded {
            return Step::at(Point::new(x, (height + 255) / 510));
        }
        let (scaled, full) = ((height + 1) / 2, i64::from(FULL));
        let y = scaled / full;
        Step::shared(Point::new(x, y), Point::new(x, y + 1), (scaled % full) as u8)
    })
}

/// floor(510 b sqrt(1 - x² / a²)), dividing before scaling so that it fits a `u128`.
fn height_in_510ths(Point { x: a, y: b }: Point, x: i64) -> i64 {
    const SCALE: u128 = 510 * 510;
    let (numerator, denominator) = ((b * b) as u128 * (a * a - x * x) as u128, (a * a) as u128);
    let scaled = numerator / denominator * SCALE + numerator % denominator * SCALE / denominator;
    scaled.isqrt() as i64
}
