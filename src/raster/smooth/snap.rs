//! Finds the edges of a shape that has only horizontal and vertical ones, to make them crisp.

use crate::base::{Outline, Segment, Transform, Vector};
use crate::raster::curve::Curve;
use crate::raster::filler::{Knot, PixelMapping};

/// A length too small to survive the filler's rounding.
const UNSEEN: f64 = 1.0 / 1024.0;

/// Whether the outline has straight edges, all along the axes, and at most rounded corners besides.
pub fn applies(outline: &Outline, placement: Transform, is_filled: bool) -> bool {
    let is_along_axis = |way: Vector| way.x.abs().min(way.y.abs()) < UNSEEN;
    let mut has_edge = false;
    for subpath in outline.subpaths() {
        // The direction in which the previous segment ended, and whether that was a curve.
        let mut previous: Option<(Vector, bool)> = None;
        for (from, to, curve) in courses(subpath, is_filled) {
            let along = placement.direction(to - from);
            let [start, end] = match &curve {
                Some(curve) => [0.0, 1.0].map(|t| placement.direction(curve.heading(t)).unit()),
                None if along.length() < UNSEEN => continue,
                None if !is_along_axis(along) => return false,
                None => [along.unit(); 2],
            };
            // A curve must be a quarter turn between the axes, and meet its neighbours smoothly.
            let is_square = is_along_axis(start) && start.dot(end).abs() < UNSEEN;
            let is_quarter = curve.is_none_or(|curve| is_square && !curve.is_over_a_half_turn());
            let is_smooth = previous.is_none_or(|(heading, was_curve)| {
                (curve.is_none() && !was_curve) || heading.dot(start) > 0.999
            });
            if !is_quarter || !is_smooth {
                return false;
            }
            has_edge |= curve.is_none();
            previous = Some((end, curve.is_some()));
        }
    }
    has_edge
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
        let at = mapping.placement.point(from);
        let along = mapping.placement.direction(to - from);
        let across = mapping.placement.direction((to - from).unit().normal() * width);
        if along.x.abs() < along.y.abs() {
            knots[0].extend(mapping.knots_of(0, at.x, across.x.abs()));
        } else {
            knots[1].extend(mapping.knots_of(1, at.y, across.y.abs()));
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
    let end = subpath[subpath.len() - 1].end();
    let closing = if is_closed { end.map(|end| (end, start, None)) } else { None };
    let course = move |(from, segment): (Vector, &Segment)| {
        (from, segment.end().unwrap_or(start), Curve::of(from, segment))
    };
    Segment::with_starts(subpath).skip(1).map(course).chain(closing)
}
