//! A subpath as straight pieces that know the true direction at their ends.
//!
//! A stroke's edges are set off square to that direction, so a cap on a curve is not askew.

use crate::base::{Region, Segment, Vector};
use crate::raster::curve::{Curve, Metric, Ruler};

/// A curve's piece is halved at most so often, which only a cusp needs.
const MOST_HALVINGS: u32 = 12;

#[derive(Clone, Copy)]
pub struct Piece {
    pub ends: [Node; 2],
    pub is_straight: bool,
    /// Whether it starts a segment, where the pen's join applies.
    pub is_after_corner: bool,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub at: Vector,
    /// Of length 1.
    pub heading: Vector,
    pub distance: f64,
}

impl Piece {
    pub fn length(&self) -> f64 {
        self.ends[1].distance - self.ends[0].distance
    }

    /// The part between two distances along the subpath.
    pub fn cut(&self, distances: [f64; 2]) -> Self {
        let [from, to] = self.ends;
        let node = |distance: f64| match (distance - from.distance) / self.length() {
            _ if distance <= from.distance => from,
            _ if distance >= to.distance => to,
            share => {
                let heading = if self.is_straight {
                    from.heading
                } else {
                    from.heading.toward(to.heading, share).unit()
                };
                Node { at: from.at.toward(to.at, share), heading, distance }
            }
        };
        Self { ends: distances.map(node), ..*self }
    }
}

/// The corners of a polygon that stands in for the subpath.
pub fn corners(subpath: &[Segment], region: Region, mut visit: impl FnMut(Vector)) {
    for (from, segment) in Segment::with_starts(subpath) {
        match Curve::of(from, segment) {
            Some(curve) => curve.flatten(region, 1.0, |_, at| visit(at)),
            None => segment.end().into_iter().for_each(&mut visit),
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
    /// Visits every piece. A subpath that goes nowhere has one of no length, toward +x.
    pub fn pieces(&self, subpath: &[Segment], visit: &mut dyn FnMut(Piece)) {
        let (Some(start), mut distance, mut is_empty) = (subpath[0].end(), 0.0, true) else {
            return;
        };
        let straight =
            |from: Vector, to: Vector, distance: &mut f64, visit: &mut dyn FnMut(Piece)| {
                let (heading, before) = ((to - from).unit(), *distance);
                *distance += (to - from).length();
                let ends = [
                    Node { at: from, heading, distance: before },
                    Node { at: to, heading, distance: *distance },
                ];
                visit(Piece { ends, is_straight: true, is_after_corner: true });
            };
        for (from, segment) in Segment::with_starts(subpath).skip(1) {
            let to = segment.end().unwrap_or(start);
            match Curve::of(from, segment) {
                Some(curve) if !curve.is_a_point() => {
                    distance = self.follow(&curve, distance, visit)
                }
                _ if (to - from).length() > 1e-9 => straight(from, to, &mut distance, visit),
                _ => continue,
            }
            is_empty = false;
        }
        if is_empty && subpath.len() > 1 {
            straight(start, start, &mut distance, visit);
        }
    }

    /// Returns the distance at the curve's end.
    fn follow(&self, curve: &Curve, start: f64, visit: &mut dyn FnMut(Piece)) -> f64 {
        let ruler = self.is_measured.then(|| Ruler::new(curve, Metric::Length));
        let node = |t: f64, at: Vector| {
            let distance = start + ruler.as_ref().map_or(0.0, |ruler| ruler.distance(t));
            (t, Node { at, heading: curve.heading(t), distance })
        };
        let (mut from, mut ahead, mut is_after_corner) = (None, Vec::new(), true);
        curve.flatten(self.region, 1.0, |t, at| {
            let Some(from) = &mut from else { return from = Some(node(t, at)) };
            ahead.push((node(t, at), 0));
            while let Some(&(to, halvings)) = ahead.last() {
                if halvings < MOST_HALVINGS && self.turns_too_far([from.1, to.1]) {
                    let t = from.0.midpoint(to.0);
                    ahead.pop();
                    ahead.extend([(to, halvings + 1), (node(t, curve.at(t)), halvings + 1)]);
                    continue;
                }
                visit(Piece {
                    ends: past_cusp([from.1, to.1]),
                    is_straight: false,
                    is_after_corner,
                });
                (*from, is_after_corner) = (to, false);
                ahead.pop();
            }
        });
        from.map_or(start, |(_, last)| last.distance)
    }

    /// Whether the stroke's outer edge would stray from its curve where that can show.
    fn turns_too_far(&self, [from, to]: [Node; 2]) -> bool {
        let cos = from.heading.dot(to.heading);
        (cos < 0.7 || self.half_width * (1.0 - cos) > 2.0 * self.region.tolerance)
            && self.region.crossing(from.at, to.at).is_some()
    }
}

/// Where a curve turns on the spot its direction means nothing, and that of the chord is taken.
fn past_cusp([from, to]: [Node; 2]) -> [Node; 2] {
    if from.heading.dot(to.heading) >= 0.7 {
        return [from, to];
    }
    [from, to].map(|node| Node { heading: (to.at - from.at).unit(), ..node })
}
