//! Flattens a subpath into chords: straight pieces that know the true direction at their ends.
//!
//! A stroke's edges are set off square to that direction, so a cap on a curve is not askew.

use crate::base::{Region, Segment, Vector};
use crate::raster::curve::{Curve, Metric, Ruler};

/// A curve's chord is halved at most this often, which only a cusp needs.
const MOST_HALVINGS: u32 = 12;
/// The cosine of the widest turn that one chord may stand for: about 45 degrees.
const WIDEST_TURN: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct Chord {
    pub from: PathPoint,
    pub to: PathPoint,
    pub is_straight: bool,
    /// Whether the chord starts a segment, where the pen's join applies.
    pub is_after_corner: bool,
}

#[derive(Clone, Copy)]
pub struct PathPoint {
    pub at: Vector,
    /// The subpath's direction here, of length 1.
    pub heading: Vector,
    pub distance: f64,
}

impl Chord {
    /// A whole straight segment, which begins at `distance` along its subpath.
    fn straight(start: Vector, end: Vector, distance: f64) -> Self {
        let heading = (end - start).unit();
        let from = PathPoint { at: start, heading, distance };
        let to = PathPoint { at: end, heading, distance: distance + (end - start).length() };
        Self { from, to, is_straight: true, is_after_corner: true }
    }

    /// Across a cusp the curve's direction means nothing, so the chord's own is taken.
    fn of_curve(mut from: PathPoint, mut to: PathPoint, is_after_corner: bool) -> Self {
        let is_smooth = from.heading.dot(to.heading) >= WIDEST_TURN;
        if !is_smooth {
            from.heading = (to.at - from.at).unit();
            to.heading = from.heading;
        }
        Self { from, to, is_straight: false, is_after_corner }
    }

    pub fn length(&self) -> f64 {
        self.to.distance - self.from.distance
    }

    /// The part between two distances along the subpath.
    pub fn cut(&self, start: f64, end: f64) -> Self {
        Self { from: self.point_at(start), to: self.point_at(end), ..*self }
    }

    fn point_at(&self, distance: f64) -> PathPoint {
        let Self { from, to, is_straight, .. } = *self;
        if distance <= from.distance {
            return from;
        }
        if distance >= to.distance {
            return to;
        }
        let share = (distance - from.distance) / self.length();
        let heading =
            if is_straight { from.heading } else { from.heading.toward(to.heading, share).unit() };
        PathPoint { at: from.at.toward(to.at, share), heading, distance }
    }
}

/// The corners of a polygon that stands in for the subpath.
pub fn corners(subpath: &[Segment], region: Region, mut visit: impl FnMut(Vector)) {
    for (from, segment) in Segment::with_starts(subpath) {
        if let Some(curve) = Curve::of(from, segment) {
            curve.flatten(region, 1.0, |_, at| visit(at));
        } else if let Some(end) = segment.end() {
            visit(end);
        }
    }
}

/// What decides how finely curves are followed.
pub struct Flattening {
    /// Everything within the stroke's reach of the clip box.
    pub region: Region,
    pub half_width: f64,
    /// Whether distances along curves are needed.
    pub is_measured: bool,
}

impl Flattening {
    /// Visits every chord. A subpath that goes nowhere has one of no length, toward +x.
    pub fn chords(&self, subpath: &[Segment], visit: &mut dyn FnMut(Chord)) {
        let Some(start) = subpath[0].end() else { return };
        let mut distance = 0.0;
        let mut is_empty = true;
        for (from, segment) in Segment::with_starts(subpath).skip(1) {
            let to = segment.end().unwrap_or(start);
            if let Some(curve) = Curve::of(from, segment)
                && !curve.is_a_point()
            {
                distance = self.follow(&curve, distance, visit);
                is_empty = false;
            } else if (to - from).length() > 1e-9 {
                let chord = Chord::straight(from, to, distance);
                visit(chord);
                distance = chord.to.distance;
                is_empty = false;
            }
        }
        if is_empty && subpath.len() > 1 {
            visit(Chord::straight(start, start, distance));
        }
    }

    /// Visits a curve's chords, halving any that turns too far. Returns the distance at its end.
    fn follow(&self, curve: &Curve, start: f64, visit: &mut dyn FnMut(Chord)) -> f64 {
        let ruler = self.is_measured.then(|| Ruler::new(curve, Metric::Length));
        let point = |t: f64, at: Vector| {
            let distance = start + ruler.as_ref().map_or(0.0, |ruler| ruler.distance(t));
            PathPoint { at, heading: curve.heading(t), distance }
        };
        let mut latest: Option<(f64, PathPoint)> = None;
        let mut ahead: Vec<(f64, PathPoint, u32)> = Vec::new();
        let mut is_after_corner = true;
        curve.flatten(self.region, 1.0, |t, at| {
            let Some((from_t, from)) = &mut latest else {
                latest = Some((t, point(t, at)));
                return;
            };
            ahead.push((t, point(t, at), 0));
            while let Some((to_t, to, halvings)) = ahead.pop() {
                if halvings < MOST_HALVINGS && self.turns_too_far(*from, to) {
                    let middle = f64::midpoint(*from_t, to_t);
                    ahead.push((to_t, to, halvings + 1));
                    ahead.push((middle, point(middle, curve.at(middle)), halvings + 1));
                } else {
                    visit(Chord::of_curve(*from, to, is_after_corner));
                    (*from_t, *from) = (to_t, to);
                    is_after_corner = false;
                }
            }
        });
        latest.map_or(start, |(_, last)| last.distance)
    }

    /// Whether the stroke's outer edge would stray from its curve where that can show.
    fn turns_too_far(&self, from: PathPoint, to: PathPoint) -> bool {
        let cos = from.heading.dot(to.heading);
        (cos < WIDEST_TURN || self.half_width * (1.0 - cos) > 2.0 * self.region.tolerance)
            && self.region.crossing(from.at, to.at).is_some()
    }
}
