//! A shape's outline as a path, for the filler and the stroker.
//!
//! A stroke of even width cannot be centred on a row of pixels. It is moved by half a pixel, to
//! the larger coordinate where it is horizontal or vertical, and outward where it is round and has hard
//! edges. It then has exactly its width in pixels, and circles stay symmetric.

use super::{ClassicShape, Edge, Geometry};
use crate::base::{Point, Rect, Region, Vector};
use crate::raster::circle::Circle;
use crate::raster::curve::Curve;
use crate::raster::path::{NEGLIGIBLE, Path};
use crate::raster::pen::Pen;
use crate::raster::sector::Sector;

/// A side of no length is given this one. The filler cannot see it, but it has a direction, so
/// the shape keeps the corners and caps that it has when it is nearly flat.
const LEAST_SIDE: f64 = 1.25 * NEGLIGIBLE;
/// Likewise for an arc's radius, which must leave room for its pieces.
const LEAST_RADIUS: f64 = 0.25;

/// The centre line, with round edges `swell` further out. Only a path can have several.
pub fn true_paths(geometry: &Geometry, region: Region, swell: f64) -> Vec<Path> {
    trace(geometry, Path::new(region, 0.0), 0.0, swell)
}

/// The centre line of a stroke with `pen`.
pub fn stroke_paths(drawing: &ClassicShape<'_>, pen: &Pen, region: Region) -> Vec<Path> {
    let nudge = if drawing.pen().has_even_width() && pen.width > 1.0 { 0.5 } else { 0.0 };
    let width = drawing.pen().width * drawing.magnification.map_or(1.0, |by| by.x_axis.x);
    trace(&drawing.geometry, Path::new(region, width), nudge, ring_swell(drawing, pen))
}

pub fn ring_swell(drawing: &ClassicShape<'_>, pen: &Pen) -> f64 {
    if drawing.pen().has_even_width() && pen.width > 1.0 && !drawing.is_anti_aliased() {
        0.5
    } else {
        0.0
    }
}

/// `path` is empty, and says how finely to follow curves and how to measure them.
pub fn trace(geometry: &Geometry, mut path: Path, nudge: f64, swell: f64) -> Vec<Path> {
    let mut lines = |points: &[Point], is_closed: bool| {
        nudged(points, is_closed, nudge).into_iter().for_each(|at| path.line_to(at));
    };
    match geometry {
        Geometry::Line(line) => lines(&[line.from, line.to], false),
        Geometry::Polyline(points) => lines(points, false),
        Geometry::Polygon(points, _) => lines(points, true),
        Geometry::Rect { bounds, .. } if bounds.width().min(bounds.height()) == 1 => {
            let shift = Vector::new(nudge, nudge);
            let flat =
                Rect::spanning(Vector::from(bounds.min) + shift, Vector::from(bounds.max) + shift);
            flat.grown(LEAST_SIDE / 2.0).corners().into_iter().for_each(|at| path.line_to(at));
        }
        Geometry::Rect { .. } => {
            let shift = Vector::new(nudge, nudge);
            for edge in geometry.edges() {
                match edge {
                    Edge::Straight(line) => path.line_to(Vector::from(line.from) + shift),
                    Edge::Round(circle, sector) => path.follow(sector.curve(circle, shift), 0.0),
                }
            }
        }
        Geometry::Circle(circle) => {
            let curve = Curve::circular(circle.center.into(), circle.radius as f64, 0.0, 360.0);
            path.follow(curve, swell);
        }
        Geometry::Ellipse(ellipse) => path.follow(ellipse.curve(), swell),
        Geometry::Arc(circle, sector) => path.follow(rim(*circle, **sector), swell),
        Geometry::Pie(circle, sector) => {
            path.line_to(circle.center.into());
            path.follow(rim(*circle, **sector), swell);
        }
        Geometry::Bezier(points) => {
            path.follow(Curve::Bezier(Curve::cubic(&nudged(points, false, nudge))), 0.0);
        }
        Geometry::Path(outline, _) => {
            let follow = |subpath| path.clone().along(subpath, Vector::new(nudge, nudge));
            return outline.subpaths().map(follow).collect();
        }
    }
    if geometry.ends().is_none() {
        path.close();
    }
    if matches!(geometry, Geometry::Ellipse(_)) {
        // Where it starts is a bend like any other, however tight.
        path.vertices.iter_mut().for_each(|vertex| vertex.is_corner = false);
    }
    vec![path]
}

fn rim(circle: Circle, sector: Sector) -> Curve {
    let radius = (circle.radius as f64).max(LEAST_RADIUS);
    let sweep = sector.sweep.max((LEAST_SIDE / radius).to_degrees());
    Curve::circular(circle.center.into(), radius, sector.start, sweep)
}

/// The points, with those on a horizontal or vertical edge moved square to it by `nudge`.
fn nudged(points: &[Point], is_closed: bool, nudge: f64) -> Vec<Vector> {
    let mut places: Vec<&[Point]> = points.chunk_by(|a, b| a == b).collect();
    if is_closed && places.len() > 1 && points.first() == points.last() {
        places.pop();
    }
    let count = places.len();
    let moved = |index: usize| {
        let at = places[index][0];
        let before = (is_closed || index > 0).then(|| places[(index + count - 1) % count][0]);
        let after = (is_closed || index + 1 < count).then(|| places[(index + 1) % count][0]);
        let shift = |axis: fn(Point) -> i64| {
            let is_aligned = [before, after].into_iter().flatten().any(|p| axis(p) == axis(at));
            if is_aligned || count == 1 { nudge } else { 0.0 }
        };
        Vector::from(at) + Vector::new(shift(|p| p.x), shift(|p| p.y))
    };
    (0..count).flat_map(|index| std::iter::repeat_n(moved(index), places[index].len())).collect()
}
