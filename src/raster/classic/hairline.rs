//! One-pixel outlines. The sink must merge pixels: edges share their ends, and may cross.

use super::{Edge, Geometry, dots, outline};
use crate::base::{Bounds, Point, Region, Segment, Vector};
use crate::raster::curve::{Curve, Metric, Ruler};
use crate::raster::dash::Dash;
use crate::raster::path::Path;
use crate::raster::{Algorithm, Sink, only, thin_path};

pub fn draw(
    geometry: &Geometry,
    algorithm: Algorithm,
    dash: Option<&Dash>,
    clip: Bounds,
    sink: &mut impl Sink,
) {
    match (geometry, dash) {
        (_, Some(dash)) if dash.is_fine() => dots::draw(geometry, algorithm, dash, clip, sink),
        (Geometry::Ellipse(ellipse), None) => ellipse.draw(algorithm, clip, sink),
        (Geometry::Ellipse(ellipse), Some(dash)) => {
            let ruler = Ruler::new(&ellipse.curve(), Metric::Length);
            let is_drawn = |at| dash.covers(ruler.distance(ellipse.parameter_toward(at)));
            ellipse.draw(algorithm, clip, &mut only(is_drawn, sink));
        }
        (Geometry::Bezier(_), _) | (Geometry::Path(..), Some(_)) => {
            let is_drawn = |distance: f64| dash.is_none_or(|dash| dash.covers(distance));
            for path in outline::true_paths(geometry, Region::near(clip, 0.0), 0.0) {
                thin_path::draw(&path, is_drawn, clip, sink);
            }
        }
        (Geometry::Path(outline, _), None) => {
            for edge in geometry.edges() {
                draw_edge(edge, algorithm, clip, sink);
            }
            for (from, segment) in Segment::with_starts(&outline.segments) {
                let Some(curve) = Curve::of(from, segment) else { continue };
                let mut path = Path::new(Region::near(clip, 0.0), 0.0);
                path.follow(curve, 0.0);
                thin_path::draw(&path, |_| true, clip, sink);
            }
        }
        _ => {
            let mut start = 0.0;
            for edge in geometry.edges() {
                let is_drawn = |at| dash.is_none_or(|dash| dash.covers(start + along(edge, at)));
                draw_edge(edge, algorithm, clip, &mut only(is_drawn, sink));
                start += edge.length();
            }
        }
    }
}

pub fn draw_edge(edge: Edge, algorithm: Algorithm, clip: Bounds, sink: &mut impl Sink) {
    match edge {
        Edge::Straight(line) => algorithm.for_lines().draw(line, clip, sink),
        Edge::Round(circle, sector) => {
            let sink = &mut only(|at| sector.touches(at - circle.center), sink);
            algorithm.for_circles().draw_dyn(circle, clip, sink);
        }
    }
}

/// How far along its edge a pixel lies: the measure by which a wide stroke's dashes are cut too.
fn along(edge: Edge, at: Point) -> f64 {
    match edge {
        Edge::Straight(line) => Vector::from(at - line.from).dot(Vector::from(line.delta()).unit()),
        Edge::Round(circle, sector) => {
            circle.radius as f64 * sector.degrees_to(at - circle.center).to_radians()
        }
    }
}
