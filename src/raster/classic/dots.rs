//! One-pixel outlines whose dashes or gaps are shorter than a diagonal step.
//!
//! Testing each pixel's distance would miss some of them. Here each pixel stands for one step of
//! the outline, and shows the dash or gap whose middle lies in that step. Where the steps would be
//! too long even for that, and on curves, the pattern is stretched with them.

use super::hairline::draw_edge;
use super::{Edge, Geometry, outline};
use crate::base::{Bounds, Point, Region, Vector, round_half_up};
use crate::raster::curve::Metric;
use crate::raster::dash::Dash;
use crate::raster::path::Path;
use crate::raster::{Algorithm, Sink, only, thin_path};

pub fn draw(
    geometry: &Geometry,
    algorithm: Algorithm,
    dash: &Dash,
    clip: Bounds,
    sink: &mut impl Sink,
) {
    match geometry {
        Geometry::Ellipse(ellipse) => {
            let is_drawn = |at| dash.shows(steps_around(at - ellipse.center, ellipse.radii), 1.0);
            ellipse.draw(algorithm, clip, &mut only(is_drawn, sink));
        }
        Geometry::Bezier(_) | Geometry::Path(..) => {
            let path = Path::new(Region::near(clip, 0.0), 0.0).measured_in(Metric::Steps);
            for path in outline::trace(geometry, path, 0.0, 0.0) {
                thin_path::draw(&path, |steps| dash.shows(steps, 1.0), clip, sink);
            }
        }
        _ => {
            let mut start = 0.0;
            for edge in geometry.edges() {
                let (steps, step) = steps_of(edge, dash);
                let is_drawn = |at| dash.shows(start + steps_to(edge, at) * step, step);
                draw_edge(edge, algorithm, clip, &mut only(is_drawn, sink));
                start += steps * step;
            }
        }
    }
}

/// How many steps an edge takes, and the length of the pattern that each stands for.
fn steps_of(edge: Edge, dash: &Dash) -> (f64, f64) {
    match edge {
        Edge::Straight(line) => {
            let steps = line.axes().dx as f64;
            (steps, (edge.length() / steps.max(1.0)).min(dash.longest_step()))
        }
        Edge::Round(circle, sector) if sector.is_full() => {
            (4.0 * quarter_steps(Point::new(circle.radius, circle.radius)) as f64, 1.0)
        }
        Edge::Round(circle, sector) => {
            (steps_to(edge, circle.center + sector.ends(circle.radius)[1]), 1.0)
        }
    }
}

/// How many pixels of its edge come before the pixel `at`.
fn steps_to(edge: Edge, at: Point) -> f64 {
    match edge {
        Edge::Straight(line) => (at - line.from).dot(line.axes().major) as f64,
        Edge::Round(circle, sector) => {
            let radii = Point::new(circle.radius, circle.radius);
            let first = steps_around(sector.ends(circle.radius)[0], radii);
            let turn = 4.0 * quarter_steps(radii).max(1) as f64;
            (steps_around(at - circle.center, radii) - first).rem_euclid(turn)
        }
    }
}

/// A quarter of an ellipse has a pixel in each row where it is steep, and in each column after.
fn quarter_steps(radii: Point) -> i64 {
    round_half_up(Vector::from(radii).length())
}

/// How many pixels of an ellipse lie between the +x axis and this offset, going toward +y.
fn steps_around(offset: Point, radii: Point) -> f64 {
    let (x, y) = (offset.x.abs(), offset.y.abs());
    let quarter = quarter_steps(radii);
    let is_steep =
        i128::from(x) * i128::from(radii.y).pow(2) >= i128::from(y) * i128::from(radii.x).pow(2);
    let within = if is_steep { y } else { quarter - x };
    let steps = match (offset.x >= 0, offset.y >= 0) {
        (true, true) => within,
        (false, true) => 2 * quarter - within,
        (false, false) => 2 * quarter + within,
        (true, false) => 4 * quarter - within,
    };
    steps as f64
}
