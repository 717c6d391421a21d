//! A shape's fill: the pixels inside it and those of its one-pixel outline, so both have one edge.

use super::{hairline, outline};
use crate::geometry::{Bounds, Region};
use crate::raster::filler::{FillRule, Filler};
use crate::raster::path::Path;
use crate::raster::union::Union;
use crate::raster::{Sink, Span};
use crate::scene::{Geometry, Item};

pub fn draw(item: &Item, clip: Bounds, sink: &mut impl Sink) {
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
        // Slices stop at their rays, without an outline, so that they tile.
        Geometry::Pie(..) if algorithm.is_smooth() => {
            let path =
                outline::swollen_path(geometry, region, if has_own_edge { 0.5 } else { 0.0 });
            fill_path(&path, FillRule::NonZero, true, clip, sink);
        }
        Geometry::Pie(circle, sector) => {
            algorithm.for_circles().fill(*circle, clip, &mut sector.slicing(circle.center, sink));
        }
        _ => {
            let rule = match geometry {
                Geometry::Polygon(_, rule) => *rule,
                _ => FillRule::NonZero,
            };
            let mut union = Union::default();
            fill_path(&outline::true_path(geometry, region), rule, false, clip, &mut union);
            if has_own_edge {
                hairline::draw(geometry, algorithm, None, clip, &mut union);
            }
            union.send(sink);
        }
    }
}

fn fill_path(path: &Path, rule: FillRule, smooth: bool, clip: Bounds, sink: &mut impl Sink) {
    let mut filler = Filler::new(clip, smooth);
    filler.add(path.vertices.iter().map(|vertex| vertex.at));
    filler.fill(rule, sink);
}
