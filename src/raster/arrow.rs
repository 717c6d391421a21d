//! Arrowheads. One keeps its size on any path that is long enough to hold it.

use super::path::Path;
use super::pen::{ArrowHead, Pen};
use crate::base::Vector;

/// Half the base over the length. With 3/8 no pixel centre lies on the edge of a horizontal head,
/// so both halves come out alike.
const SLOPE: f64 = 3.0 / 8.0;
/// The shaft ends this far into the head, as a share of its length.
const SHAFT_OVERLAP: f64 = 0.2;
/// Points that were rounded to pixels stay this close to the straight path that they were on.
const ROUNDING: f64 = 1.0;

pub struct Head {
    /// Wound as strokes are.
    pub contour: Vec<Vector>,
    pub size: f64,
    /// How much of the path the head takes over from the shaft.
    pub trim: f64,
}

pub fn default_size(width: f64) -> f64 {
    7.0 + 3.0 * width
}

/// How far from its tip a head can reach.
pub fn reach(size: f64) -> f64 {
    size * (1.0 + SLOPE)
}

/// The head at the start (`end` is 0) or the end (1) of a path that is exact near that end.
/// It shrinks so that `count` heads fit on the path, whose stroke passes its ends by `overhang`.
pub fn head(path: &Path, end: usize, pen: &Pen, count: usize, overhang: f64) -> Head {
    let size = pen.arrow_size.min((path.length() + 2.0 * overhang) / count as f64);
    let (profile, shaft_end) = profile(pen.arrow_head, size, pen.width * size / pen.arrow_size);
    let approach = Approach { path, end };
    let (run, trim) = approach.run_and_trim(size, shaft_end);
    let heading = (approach.at(0.0) - approach.at(run)).unit();
    let tip = approach.at(0.0) + heading * overhang;

    let place = |side: f64| {
        move |&(back, out): &(f64, f64)| tip - heading * back + heading.normal() * (side * out)
    };
    let contour =
        profile.iter().rev().map(place(1.0)).chain([tip]).chain(profile.iter().map(place(-1.0)));
    Head { contour: contour.collect(), size, trim }
}

/// The corners of one half, from the tip: how far back each is, and how far out. Then how far back
/// the shaft ends.
fn profile(kind: ArrowHead, size: f64, width: f64) -> (Vec<(f64, f64)>, f64) {
    match kind {
        ArrowHead::Triangle => (vec![(size, size * SLOPE)], size * (1.0 - SHAFT_OVERLAP)),
        ArrowHead::Diamond => (vec![(size / 2.0, size / 3.0), (size, 0.0)], size / 2.0),
        ArrowHead::Open => {
            let (arm, width) = (Vector::heading(30.0), width.min(size / 3.0));
            let (outer, notch) = (arm * size, width / arm.y);
            let inner = outer + arm.normal() * width;
            (vec![(outer.x, outer.y), (inner.x, inner.y), (notch, 0.0)], 0.7 * notch)
        }
        ArrowHead::Dot => {
            let radius = size * SLOPE;
            let pieces = (16.0 * radius.sqrt()).ceil().max(4.0);
            let rim =
                (1..=pieces as u32).map(|index| Vector::heading(180.0 * f64::from(index) / pieces));
            (rim.map(|way| (radius * (1.0 - way.x), radius * way.y)).collect(), radius)
        }
    }
}

/// A path, measured from one of its ends.
struct Approach<'a> {
    path: &'a Path,
    end: usize,
}

impl Approach<'_> {
    fn at(&self, distance: f64) -> Vector {
        self.path.vertex_at([distance, self.path.length() - distance][self.end]).at
    }

    /// Each vertex's distance and position, and whether it is a corner.
    fn vertices(&self) -> impl Iterator<Item = (f64, Vector, bool)> {
        let (vertices, length) = (&self.path.vertices, self.path.length());
        (0..vertices.len()).map(move |index| {
            let vertex = vertices[[index, vertices.len() - 1 - index][self.end]];
            ([vertex.distance, length - vertex.distance][self.end], vertex.at, vertex.is_corner)
        })
    }

    /// How far back a head looks for its direction, and how much of the path it takes over.
    ///
    /// It looks over its own length, so that it sits squarely on a curve or on many short edges.
    /// Only a last edge that carries half of it, after a real turn, aims it alone.
    fn run_and_trim(&self, size: f64, shaft_end: f64) -> (f64, f64) {
        let longest = size.min(self.path.length());
        let corner = self.vertices().find(|&(distance, _, is_corner)| is_corner && distance > 0.0);
        let edge = corner.map_or(longest, |corner| corner.0.min(longest));
        if edge < longest {
            let (run, tip) = (self.distance_to_leave(size), self.at(0.0));
            let chord = (self.at(run) - tip).unit();
            let mut passed = self.vertices().take_while(|vertex| vertex.0 < run);
            if 2.0 * edge < size
                || passed.all(|vertex| chord.cross(vertex.1 - tip).abs() <= ROUNDING)
            {
                return (run, self.distance_to_leave(shaft_end));
            }
        }
        (edge, edge.min(shaft_end))
    }

    /// Where the path first gets `radius` from its end, or else where it gets furthest.
    fn distance_to_leave(&self, radius: f64) -> f64 {
        let (tip, mut before, mut furthest) = (self.at(0.0), (0.0, Vector::ZERO), (0.0, 0.0));
        for (distance, at, _) in self.vertices() {
            let offset = at - tip;
            if offset.length() >= radius {
                let (along, length) = ((offset - before.1).unit(), (offset - before.1).length());
                let across = along.cross(before.1);
                let ahead =
                    (radius * radius - across * across).max(0.0).sqrt() - along.dot(before.1);
                return before.0 + (distance - before.0) * (ahead / length).min(1.0);
            }
            before = (distance, offset);
            if offset.length() > furthest.1 {
                furthest = (distance, offset.length());
            }
        }
        furthest.0
    }
}
