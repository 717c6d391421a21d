//! A shape's fill: the pixels inside it and those of its one-pixel outline, so both have one edge.

use super::{ClassicShape, Geometry, corners, hairline, outline, stroke};
use crate::base::{Bounds, Region, Vector};
use crate::raster::circle::Circle;
use crate::raster::filler::{Filler, Sampling};
use crate::raster::path::Path;
use crate::raster::pen::Pen;
use crate::raster::sector::Sector;
use crate::raster::union::Union;
use crate::raster::{PixelSpan, Sink};

pub fn draw(shape: &ClassicShape<'_>, clip: Bounds, sink: &mut impl Sink) {
    if !corners::are_cut(shape, clip) {
        return draw_whole(shape, clip, sink);
    }
    let mut spans = Vec::new();
    draw_whole(shape, clip, &mut spans);
    corners::confine(shape, &spans, clip, sink);
}

fn draw_whole(shape: &ClassicShape<'_>, clip: Bounds, sink: &mut impl Sink) {
    // Under a solid, opaque stroke the edge is left to the stroke. An anti-aliased edge would
    // otherwise be blended twice, and show a fringe of the fill's colour.
    let has_own_edge = !shape.stroke.is_opaque() || shape.pen().dash.is_some();
    let (geometry, algorithm) = (&shape.geometry, shape.algorithm);
    let has_no_algorithm =
        algorithm.is_anti_aliased() && matches!(geometry, Geometry::Pie(..) | Geometry::Path(..));

    match geometry {
        Geometry::Pie(_, sector) if sector.sweep == 0.0 => {}
        _ if shape.magnification.is_some() || has_no_algorithm => {
            let trace = |filler: &mut Filler| add_contours(shape, has_own_edge, filler);
            shape.fill_traced(geometry.fill_rule(), clip, &trace, sink);
        }
        Geometry::Circle(circle) if has_own_edge => {
            algorithm.for_circles().fill(*circle, clip, sink)
        }
        Geometry::Circle(circle) => circle.interior(clip, sink),
        Geometry::Rect { bounds, radius: 0 } => {
            let Bounds { min, max } = bounds.intersection(clip);
            for y in min.y..=max.y {
                PixelSpan::full(y, min.x, max.x).send(clip, sink);
            }
        }
        Geometry::Pie(circle, sector) => {
            let is_outlined = !has_own_edge && shape.pen().is_hairline();
            let sector = if is_outlined { sector.as_outlined(circle.radius) } else { **sector };
            algorithm.for_circles().fill(*circle, clip, &mut sector.slicing(circle.center, sink));
        }
        Geometry::Rect { .. }
        | Geometry::Polygon(..)
        | Geometry::Ellipse(_)
        | Geometry::Path(..) => {
            let mut inside = Filler::new(clip, Sampling::Centers);
            add_insides(&outline::true_paths(geometry, Region::near(clip, 0.0), 0.0), &mut inside);
            if !has_own_edge {
                return inside.fill(geometry.fill_rule(), sink);
            }
            let mut union = Union::new(clip);
            inside.fill(geometry.fill_rule(), &mut union);
            hairline::draw(geometry, algorithm, None, clip, &mut union);
            union.send(sink);
        }
        Geometry::Line(_) | Geometry::Polyline(_) | Geometry::Arc(..) | Geometry::Bezier(_) => {}
    }
}

fn add_contours(shape: &ClassicShape<'_>, has_own_edge: bool, filler: &mut Filler) {
    let geometry = &shape.geometry;
    let is_round = matches!(geometry, Geometry::Circle(_) | Geometry::Pie(..));
    let swell = if has_own_edge && is_round { 0.5 } else { 0.0 };
    add_insides(&outline::true_paths(geometry, filler.region(0.0), swell), filler);
    if !has_own_edge {
        return;
    }
    if !is_round {
        filler.start_second_layer();
        stroke::add_shaft(shape, &stroke::as_squares(shape, &Pen::PLAIN), [0.0; 2], filler);
    } else if let Geometry::Pie(circle, sector) = geometry
        && shape.fill.is_opaque()
        && shape.is_anti_aliased()
    {
        // Slices have no outline along their rays, so that they tile.
        overlap_rays(*circle, **sector, 0.5 / shape.scale(), filler);
    }
}

pub(super) fn add_insides(paths: &[Path], filler: &mut Filler) {
    for path in paths {
        filler.add(path.vertices.iter().map(|vertex| vertex.at));
    }
}

/// Two anti-aliased edges that only meet let the background through between them. So an opaque
/// slice reaches half a pixel past its rays, where its neighbour hides it or is hidden by it.
fn overlap_rays(circle: Circle, sector: Sector, overlap: f64, filler: &mut Filler) {
    let center = Vector::from(circle.center);
    for degrees in [sector.start, sector.start + sector.sweep] {
        let heading = Vector::heading(degrees);
        let rim = center + heading * (circle.radius as f64 + 0.5);
        let side = heading.normal() * overlap;
        filler.add([center + side, rim + side, rim - side, center - side]);
    }
}
