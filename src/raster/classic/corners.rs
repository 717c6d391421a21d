//! Keeps a fill within a wide outline whose corners are cut off.
//!
//! A fill covers whole pixels up to the outline's centre line, but a bevel can end inside the
//! pixel of its corner.

use super::{ClassicShape, Geometry, fill, outline, stroke, wide_stroke};
use crate::base::{Bounds, Point, Region};
use crate::raster::filler::{FillRule, Filler};
use crate::raster::pen::Pen;
use crate::raster::{FULL, PixelSpan, Sink};

/// Whether the fill of `shape` could show past its outline.
pub fn are_cut(shape: &ClassicShape<'_>, clip: Bounds) -> bool {
    let pen = shape.pen();
    let is_outlined = shape.stroke.is_visible() && !pen.is_hairline();
    let has_corners =
        matches!(shape.geometry, Geometry::Polygon(..) | Geometry::Pie(..) | Geometry::Path(..));
    // Magnified, the fill ends on the centre line itself.
    if !is_outlined || !has_corners || shape.magnification.is_some() {
        return false;
    }
    let paths = outline::stroke_paths(shape, pen, Region::near(clip, pen.reach()));
    paths.iter().any(|path| wide_stroke::has_bevel(path, pen))
}

/// Sends as much of a fill's `spans` as the solid outline encloses.
pub fn confine(shape: &ClassicShape<'_>, spans: &[PixelSpan], clip: Bounds, sink: &mut impl Sink) {
    let solid = Pen { dash: None, ..shape.pen().clone() };
    let layer = |has_inside: bool, has_stroke: bool| {
        let trace = |filler: &mut Filler| {
            if has_inside {
                let paths = outline::stroke_paths(shape, &solid, filler.region(0.0));
                fill::add_insides(&paths, filler);
            }
            if has_stroke {
                filler.start_second_layer();
                stroke::add_shaft(shape, &solid, [0.0; 2], filler);
            }
        };
        let mut spans = Vec::new();
        shape.fill_traced(FillRule::NonZero, clip, &trace, &mut spans);
        spans.sort_unstable();
        spans
    };
    let is_hidden = shape.stroke.is_opaque() && shape.pen().dash.is_none();
    let whole = layer(true, true);
    // The stroke alone if it hides the fill's edge, and else the inside alone.
    let partial = layer(!is_hidden, is_hidden);

    for span in spans {
        for enclosed in overlapping(&whole, *span) {
            if enclosed.coverage == FULL {
                sink.span(PixelSpan { coverage: span.coverage, ..enclosed });
                continue;
            }
            for at in (enclosed.left..=enclosed.right).map(|x| Point::new(x, span.y)) {
                let pixel = PixelSpan::of_pixel(at, FULL);
                let part: u8 = overlapping(&partial, pixel).map(|found| found.coverage).sum();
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
fn overlapping(sorted: &[PixelSpan], span: PixelSpan) -> impl Iterator<Item = PixelSpan> {
    let first = sorted.partition_point(|other| (other.y, other.right) < (span.y, span.left));
    let is_in_reach = move |other: &&PixelSpan| (other.y, other.left) <= (span.y, span.right);
    sorted[first..].iter().take_while(is_in_reach).map(move |other| PixelSpan {
        left: other.left.max(span.left),
        right: other.right.min(span.right),
        ..*other
    })
}
