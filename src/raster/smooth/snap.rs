//! Finds the edges of a shape that has only horizontal and vertical ones, to make them crisp.

use crate::base::{Outline, Segment, Transform, Vector};
use crate::raster::curve::Curve;
use crate::raster::filler::{Knot, PixelMapping};

/// Less than the filler can see.
const UNSEEN: f64 = 1.0 / 1024.0;

/// Whether the outline has straight edges, all along the axes, and at most rounded corners besides.
pub fn applies(outline: &Outline, placement: Transform, is_filled: bool) -> bool {
    let is_along_axis = |way: Vector| way.x.abs().min(way.y.abs()) < UNSEEN;
    let mut has_edge = false;
    let is_boxy = |subpath: &[Segment]| {
        // The direction so far, and whether a curve has set it.
        let mut heading: Option<(Vector, bool)> = None;
        courses(subpath, is_filled).all(|(from, to, curve)| {
            let [start, end] = match &curve {
                Some(curve) => [0.0, 1.0].map(|t| placement.direction(curve.heading(t)).unit()),
                None => match placement.direction(to - from) {
                    along if along.length() < UNSEEN => return true,
                    along if !is_along_axis(along) => return false,
                    along => [along.unit(); 2],
                },
            };
            has_edge |= curve.is_none();
            let is_smooth = |(before, was_curve): (Vector, bool)| {
                (curve.is_none() && !was_curve) || before.dot(start) > 0.999
            };
            let is_quarter = |curve: Curve| {
                is_along_axis(start)
                    && start.dot(end).abs() < UNSEEN
                    && !curve.is_over_a_half_turn()
            };
            heading.replace((end, curve.is_some())).is_none_or(is_smooth)
                && curve.is_none_or(is_quarter)
        })
    };
    outline.subpaths().all(is_boxy) && has_edge
}

/// The knots along x and y for the edges of a stroke of `width`, or of the fill if that is 0.
pub fn knots(
    outline: &Outline,
    width: f64,
    is_closed: bool,
    mapping: &PixelMapping,
) -> [Vec<Knot>; 2] {
    let mut knots = [Vec::new(), Vec::new()];
    let lines = outline.subpaths().flat_map(|subpath| courses(subpath, is_closed));
    for (from, to, _) in lines.filter(|(from, to, curve)| curve.is_none() && from != to) {
        let (at, along) = (mapping.placement.point(from), mapping.placement.direction(to - from));
        let across = mapping.placement.direction((to - from).unit().normal() * width);
        match along.x.abs() < along.y.abs() {
            true => knots[0].extend(mapping.knots_of(0, at.x, across.x.abs())),
            false => knots[1].extend(mapping.knots_of(1, at.y, across.y.abs())),
        }
    }
    for knots in &mut knots {
        knots.sort_by(|a, b| a.at.total_cmp(&b.at));
        knots.dedup_by_key(|knot| knot.at);
    }
    knots
}

/// The start and the end of each segment, and its curve if it is one.
fn courses(
    subpath: &[Segment],
    is_closed: bool,
) -> impl Iterator<Item = (Vector, Vector, Option<Curve>)> {
    let start = subpath[0].end().unwrap_or(Vector::ZERO);
    let closing =
        subpath[subpath.len() - 1].end().filter(|_| is_closed).map(|end| (end, start, None));
    let course = move |(from, segment): (Vector, &Segment)| {
        (from, segment.end().unwrap_or(start), Curve::of(from, segment))
    };
    Segment::with_starts(subpath).skip(1).map(course).chain(closing)
}
