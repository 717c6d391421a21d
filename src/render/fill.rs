//! A shape's fill: the pixels inside it and those of its one-pixel outline, so both have one edge.

use super::{corners, hairline, outline};
use crate::geometry::{Bounds, Region, Vector};
use crate::raster::circle::Circle;
use crate::raster::filler::{FillRule, Filler, Sampling};
use crate::raster::path::Path;
use crate::raster::sector::Sector;
use crate::raster::union::Union;
use crate::raster::{Sink, Span};
use crate::scene::{Geometry, Item};

pub fn draw(item: &Item, clip: Bounds, sink: &mut impl Sink) {
    if !corners::are_cut(item, clip) {
        return draw_whole(item, clip, sink);
    }
    let mut spans = Vec::new();
    draw_whole(item, clip, &mut spans);
    corners::confine(item, &spans, clip, sink);
}

fn draw_whole(item: &Item, clip: Bounds, sink: &mut impl Sink) {
    // Under a solid, opaque stroke the edge is left to the stroke. A smooth edge would otherwise
    // be blended twice, and show a fringe of the fill's colour.
    let has_own_edge = !item.stroke.is_opaque() || item.pen().dash.is_some();
    let (geometry, algorithm) = (&item.geometry, item.algorithm);
    let region = Region::near(clip, 0.0);

    match geometry {
        Geometry::Circle(circle) if has_own_edge => {
            algorithm.for_circles().fill(*circle, clip, sink);
        }
        Geometry::Circle(circle) => circle.interior(clip, sink),
        Geometry::Rect { bounds, radius: 0 } => {
            let Bounds { min, max } = bounds.intersection(clip);
            (min.y..=max.y).for_each(|y| Span::full(y, min.x, max.x).send(clip, sink));
        }
        Geometry::Pie(_, sector) if sector.sweep == 0.0 => {}
        // Slices stop at their rays, without an outline, so that they tile.
        Geometry::Pie(circle, sector) if algorithm.is_smooth() => {
            let swell = if has_own_edge { 0.5 } else { 0.0 };
            let mut filler = filler_of(&outline::swollen_path(geometry, region, swell), true, clip);
            if has_own_edge && item.fill.is_opaque() {
                lap_rays(*circle, **sector, &mut filler);
            }
            filler.fill(FillRule::NonZero, sink);
        }
        Geometry::Pie(circle, sector) => {
            let is_outlined = !has_own_edge && item.pen().is_hairline();
            let sector = if is_outlined { sector.as_outlined(circle.radius) } else { **sector };
            algorithm.for_circles().fill(*circle, clip, &mut sector.slicing(circle.center, sink));
        }
        _ => {
            let rule = match geometry {
                Geometry::Polygon(_, rule) => *rule,
                _ => FillRule::NonZero,
            };
            let inside = filler_of(&outline::true_path(geometry, region), false, clip);
            if !has_own_edge {
                return inside.fill(rule, sink);
            }
            let mut union = Union::new(clip);
            inside.fill(rule, &mut union);
            hairline::draw(geometry, algorithm, None, clip, &mut union);
            union.send(sink);
        }
    }
}

fn filler_of(path: &Path, smooth: bool, clip: Bounds) -> Filler {
    let mut filler = Filler::new(clip, Sampling::classic(smooth));
    filler.add(path.vertices.iter().map(|vertex| vertex.at));
    filler
}

/// Two smooth edges that only meet let the background through between them. So an opaque slice
/// reaches half a pixel past its rays, where its neighbour hides it or is hidden by it.
fn lap_rays(circle: Circle, sector: Sector, filler: &mut Filler) {
    for degrees in [sector.start, sector.start + sector.sweep] {
        let (center, heading) = (Vector::from(circle.center), Vector::heading(degrees));
        let rim = center + heading * (circle.radius as f64 + 0.5);
        let side = heading.normal() * 0.5;
        filler.add([center + side, rim + side, rim - side, center - side]);
    }
}
