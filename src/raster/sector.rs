//! The range of angles of an arc or a pie slice.
//!
//! Every test asks whether a pixel comes before a ray, in integers. Two slices that share a ray
//! get the same answer, so they tile.

use super::{PixelSpan, Sink};
use crate::base::{Point, Vector};

/// Forgives the rounding in sums such as 12.3 + 360.
const SLACK_DEGREES: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sector {
    /// From 0 up to 360.
    pub start: f64,
    /// From 0 to 360.
    pub sweep: f64,
    rays: [Point; 2],
}

impl Sector {
    /// From `start` toward +y until `end`. A difference of 360 degrees or more is the whole turn.
    pub fn new(start: f64, end: f64) -> Self {
        let is_full = (end - start).abs() >= 360.0 - SLACK_DEGREES;
        let sweep = if is_full { 360.0 } else { (end - start).rem_euclid(360.0) };
        let ray = |degrees| (Vector::heading(degrees) * (1_u64 << 40) as f64).nearest_pixel();
        Self { start: start.rem_euclid(360.0), sweep, rays: [ray(start), ray(end)] }
    }

    pub fn is_full(self) -> bool {
        self.sweep >= 360.0 - SLACK_DEGREES
    }

    /// The pixels, as offsets from the centre, where its rays meet a circle.
    pub fn ends(self, radius: i64) -> [Point; 2] {
        [self.start, self.start + self.sweep]
            .map(|degrees| (Vector::heading(degrees) * radius as f64).nearest_pixel())
    }

    /// The slice between the lines that are drawn to its `ends`.
    pub fn as_outlined(self, radius: i64) -> Self {
        let rays = self.ends(radius);
        let closes_up = rays[0] == rays[1] && self.sweep > 180.0;
        Self { rays, sweep: if closes_up { 360.0 } else { self.sweep }, ..self }
    }

    /// Whether a slice holds this offset from its centre: the start ray is in, the end ray is not.
    fn holds(self, offset: Point) -> bool {
        let [start, end] = self.rays;
        let (started, ended) = (!comes_before(offset, start), !comes_before(offset, end));
        let wraps_past_zero = comes_before(end, start);
        let is_between = if wraps_past_zero { started || !ended } else { started && !ended };
        self.is_full() || is_between
    }

    /// Whether an arc holds this offset. Like a line, it has both of its ends.
    pub fn touches(self, offset: Point) -> bool {
        let end = self.rays[1];
        let is_on_end = !comes_before(offset, end) && !comes_before(end, offset);
        offset == Point::ZERO || is_on_end || self.holds(offset)
    }

    /// The angle from the start ray to an offset that the arc touches.
    pub fn degrees_to(self, offset: Point) -> f64 {
        (Vector::from(offset).degrees() - self.start + SLACK_DEGREES).rem_euclid(360.0)
    }

    /// A sink that passes on what lies in the slice around `center`.
    pub fn slicing(self, center: Point, sink: &mut impl Sink) -> impl Sink {
        Slice { sector: self, center, sink }
    }
}

/// Whether `a` has a smaller angle than `b`, from 0 up to 360. The centre counts as 0.
fn comes_before(a: Point, b: Point) -> bool {
    let directed = |p: Point| if p == Point::ZERO { Point::new(1, 0) } else { p };
    let is_in_second_half = |p: Point| p.y < 0 || (p.y == 0 && p.x < 0);
    let (a, b) = (directed(a), directed(b));
    if is_in_second_half(a) != is_in_second_half(b) {
        return is_in_second_half(b);
    }
    i128::from(a.x) * i128::from(b.y) > i128::from(a.y) * i128::from(b.x)
}

struct Slice<'a, S> {
    sector: Sector,
    center: Point,
    sink: &'a mut S,
}

impl<S: Sink> Sink for Slice<'_, S> {
    fn pixel(&mut self, at: Point, coverage: u8) {
        if self.sector.holds(at - self.center) {
            self.sink.pixel(at, coverage);
        }
    }

    /// A row crosses each ray at most once, so halving a span soon finds its uniform parts.
    fn span(&mut self, span: PixelSpan) {
        let [left, right] = [span.left, span.right].map(|x| Point::new(x, span.y) - self.center);
        let crosses = |&ray: &Point| comes_before(left, ray) != comes_before(right, ray);
        if self.sector.rays.iter().any(crosses) {
            let middle = span.left + (span.right - span.left) / 2;
            self.span(PixelSpan { right: middle, ..span });
            self.span(PixelSpan { left: middle + 1, ..span });
        } else if self.sector.holds(left) {
            self.sink.span(span);
        }
    }
}
