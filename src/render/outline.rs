//! A shape's outline as a path, for the filler and the stroker.
//!
//! A stroke of even width cannot be centred on a row of pixels. It is moved by half a pixel, to
//! the larger coordinate where it is level or upright, and outward where it is round and has hard
//! edges. It then has exactly its width in pixels, and circles stay symmetric.

use crate::geometry::{Point, Region, Vector};
use crate::raster::curve::Curve;
use crate::raster::path::Path;
use crate::scene::{Edge, Geometry, Item};

pub fn true_path(geometry: &Geometry, region: Region) -> Path {
    trace(geometry, Path::new(region, 0.0), 0.0, 0.0)
}

/// The true path of a shape whose round edges lie `swell` further out.
pub fn swollen_path(geometry: &Geometry, region: Region, swell: f64) -> Path {
    trace(geometry, Path::new(region, 0.0), 0.0, swell)
}

/// The centre line of an item's stroke.
pub fn stroke_path(item: &Item, region: Region) -> Path {
    let nudge = if item.pen().has_even_width() { 0.5 } else { 0.0 };
    trace(&item.geometry, Path::new(region, item.pen().width), nudge, ring_swell(item))
}

pub fn ring_swell(item: &Item) -> f64 {
    if item.pen().has_even_width() && !item.algorithm.is_smooth() { 0.5 } else { 0.0 }
}

fn trace(geometry: &Geometry, mut path: Path, nudge: f64, swell: f64) -> Path {
    let mut lines = |points: &[Point], is_closed: bool| {
        nudged(points, is_closed, nudge).into_iter().for_each(|at| path.line_to(at));
    };
    match geometry {
        Geometry::Line(line) => lines(&[line.from, line.to], false),
        Geometry::Polyline(points) => lines(points, false),
        Geometry::Polygon(points, _) => lines(points, true),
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
        Geometry::Arc(circle, sector) => {
            path.follow(sector.curve(*circle, Vector::default()), swell);
        }
        Geometry::Pie(circle, sector) => {
            path.line_to(circle.center.into());
            path.follow(sector.curve(*circle, Vector::default()), swell);
        }
        Geometry::Bezier(points) => {
            let points = nudged(points, false, nudge);
            let cubic = <[Vector; 4]>::try_from(&points[..]);
            let cubic = cubic.unwrap_or_else(|_| Curve::raise(points[0], points[1], points[2]));
            path.follow(Curve::Bezier(cubic), 0.0);
        }
        Geometry::Text(_) => return path,
    }
    if geometry.ends().is_none() {
        path.close();
    }
    path
}

/// The points, with those on a level or upright edge moved square to it by `nudge`.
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
