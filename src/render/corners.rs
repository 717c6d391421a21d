//! Keeps a fill within a wide outline whose corners are cut off.
//!
//! A fill covers whole pixels up to the outline's centre line, but a bevel can end inside the
//! pixel of its corner.

use super::{outline, stroke};
use crate::geometry::{Bounds, Point, Region};
use crate::raster::filler::{FillRule, Filler, Sampling};
use crate::raster::pen::Pen;
use crate::raster::{self, FULL, Sink, Span};
use crate::scene::{Geometry, Item};

/// Whether the fill of `item` could show past its outline.
pub fn are_cut(item: &Item, clip: Bounds) -> bool {
    let is_outlined = item.stroke.is_visible() && !item.pen().is_hairline();
    is_outlined && matches!(item.geometry, Geometry::Polygon(..) | Geometry::Pie(..)) && {
        let path = outline::stroke_path(item, Region::near(clip, item.pen().reach()));
        raster::stroke::has_bevel(&path, item.pen())
    }
}

/// Sends as much of the spans of `fill` as the solid outline encloses.
pub fn confine(item: &Item, fill: &[Span], clip: Bounds, sink: &mut impl Sink) {
    let solid = Pen { dash: None, ..item.pen().clone() };
    let layer = |has_inside: bool, has_stroke: bool| {
        let trace = |filler: &mut Filler| {
            if has_inside {
                let path = outline::stroke_path(item, Region::near(filler.clip(), 0.0));
                filler.add(path.vertices.iter().map(|vertex| vertex.at));
            }
            if has_stroke {
                filler.start_second_layer();
                stroke::add_shaft(item, &solid, [0.0; 2], filler);
            }
        };
        let (mut spans, sampling) = (Vec::new(), Sampling::classic(item.algorithm.is_smooth()));
        Filler::fill_traced((clip, sampling, FillRule::NonZero), &trace, &mut spans);
        spans.sort_unstable();
        spans
    };
    let is_hidden = item.stroke.is_opaque() && item.pen().dash.is_none();
    let (whole, part) = (layer(true, true), layer(!is_hidden, is_hidden));

    for span in fill {
        for enclosed in overlapping(&whole, *span) {
            if enclosed.coverage == FULL {
                sink.span(Span { coverage: span.coverage, ..enclosed });
                continue;
            }
            for at in (enclosed.left..=enclosed.right).map(|x| Point::new(x, span.y)) {
                let part = overlapping(&part, Span::of_pixel(at, FULL)).map(|found| found.coverage);
                let part = part.sum();
                let most = if is_hidden { uncovered_share(enclosed.coverage, part) } else { part };
                if most > 0 {
                    sink.pixel(at, span.coverage.min(most));
                }
            }
        }
    }
}

/// The share of a pixel's area beside the stroke that lies inside the shape.
fn uncovered_share(whole: u8, stroke: u8) -> u8 {
    let inside = u32::from(whole.saturating_sub(stroke));
    (inside * u32::from(FULL) / u32::from(FULL - stroke).max(1)) as u8
}

/// The parts of `sorted` that lie within `span`.
fn overlapping(sorted: &[Span], span: Span) -> impl Iterator<Item = Span> {
    let first = sorted.partition_point(|other| (other.y, other.right) < (span.y, span.left));
    let found = sorted[first..]
        .iter()
        .take_while(move |other| (other.y, other.left) <= (span.y, span.right));
    found.map(move |other| Span {
        left: other.left.max(span.left),
        right: other.right.min(span.right),
        ..*other
    })
}
