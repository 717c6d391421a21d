//! A shape's outline as a path, for the filler and the stroker.
//!
//! A stroke of even width cannot be centred on a row of pixels. It is moved by half a pixel, to
//! the larger coordinate where it is horizontal or vertical (the nudge), and outward where it is
//! round and has hard edges (the swell). Its width in pixels is then exact, and circles symmetric.

use super::{ClassicShape, Edge, Geometry};
use crate::base::{Point, Rect, Region, Vector};
use crate::raster::circle::Circle;
use crate::raster::curve::Curve;
use crate::raster::path::{NEGLIGIBLE, Path};
use crate::raster::pen::Pen;
use crate::raster::sector::Sector;

/// A side of no length is given this length. It is too short to show, but it has a direction, so
/// the shape keeps the corners and caps that it has when it is nearly flat.
const LEAST_SIDE: f64 = 1.25 * NEGLIGIBLE;
/// Likewise for an arc's radius, which must leave room for its pieces.
const LEAST_RADIUS: f64 = 0.25;

/// The centre line, with round edges `swell` further out. Only a path can have several.
pub fn true_paths(geometry: &Geometry, region: Region, swell: f64) -> Vec<Path> {
    trace(geometry, Path::new(region, 0.0), 0.0, swell)
}

/// The centre line of a stroke with `pen`.
pub fn stroke_paths(shape: &ClassicShape<'_>, pen: &Pen, region: Region) -> Vec<Path> {
    let path = Path::new(region, shape.pen().width * shape.scale());
    trace(&shape.geometry, path, stroke_nudge(shape, pen), ring_swell(shape, pen))
}

fn stroke_nudge(shape: &ClassicShape<'_>, pen: &Pen) -> f64 {
    if shape.pen().has_even_width() && pen.width > 1.0 { 0.5 } else { 0.0 }
}

pub fn ring_swell(shape: &ClassicShape<'_>, pen: &Pen) -> f64 {
    if shape.is_anti_aliased() { 0.0 } else { stroke_nudge(shape, pen) }
}

/// `path` is empty, and says how finely to follow curves and how to measure them.
pub fn trace(geometry: &Geometry, mut path: Path, nudge: f64, swell: f64) -> Vec<Path> {
    let shift = Vector::new(nudge, nudge);
    let mut lines = |points: &[Point], is_closed: bool| {
        for at in nudged(points, is_closed, nudge) {
            path.line_to(at);
        }
    };
    match geometry {
        Geometry::Line(line) => lines(&[line.from, line.to], false),
        Geometry::Polyline(points) => lines(points, false),
        Geometry::Polygon(points, _) => lines(points, true),
        Geometry::Rect { bounds, .. } if bounds.width().min(bounds.height()) == 1 => {
            let [min, max] = [bounds.min, bounds.max].map(|at| Vector::from(at) + shift);
            for at in Rect::spanning(min, max).grown(LEAST_SIDE / 2.0).corners() {
                path.line_to(at);
            }
        }
        Geometry::Rect { .. } => {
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
            let follow = |subpath| path.clone().along(subpath, shift);
            return outline.subpaths().map(follow).collect();
        }
    }
    if geometry.ends().is_none() {
        path.close();
    }
    if matches!(geometry, Geometry::Ellipse(_)) {
        // An ellipse has no corner, not even where its path starts.
        for vertex in &mut path.vertices {
            vertex.is_corner = false;
        }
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
