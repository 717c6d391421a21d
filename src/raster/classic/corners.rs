//! Keeps a fill within a wide outline whose corners are cut off.
//!
//! A fill covers whole pixels up to the outline's centre line, but a bevel can end inside the
//! pixel of its corner.

use super::{ClassicShape, Geometry, fill, outline, stroke};
use crate::base::{Bounds, Point, Region};
use crate::raster::filler::{FillRule, Filler};
use crate::raster::pen::Pen;
use crate::raster::{FULL, PixelSpan, Sink};

/// Whether the fill of `drawing` could show past its outline.
pub fn are_cut(drawing: &ClassicShape<'_>, clip: Bounds) -> bool {
    let is_outlined = drawing.stroke.is_visible() && !drawing.pen().is_hairline();
    let has_corners =
        matches!(drawing.geometry, Geometry::Polygon(..) | Geometry::Pie(..) | Geometry::Path(..));
    // Magnified, the fill ends on the centre line itself.
    is_outlined && has_corners && drawing.magnification.is_none() && {
        let paths = outline::stroke_paths(
            drawing,
            drawing.pen(),
            Region::near(clip, drawing.pen().reach()),
        );
        paths.iter().any(|path| super::wide_stroke::has_bevel(path, drawing.pen()))
    }
}

/// Sends as much of a fill's `spans` as the solid outline encloses.
pub fn confine(
    drawing: &ClassicShape<'_>,
    spans: &[PixelSpan],
    clip: Bounds,
    sink: &mut impl Sink,
) {
    let solid = Pen { dash: None, ..drawing.pen().clone() };
    let layer = |has_inside: bool, has_stroke: bool| {
        let trace = |filler: &mut Filler| {
            if has_inside {
                fill::add_insides(
                    &outline::stroke_paths(drawing, &solid, filler.region(0.0)),
                    filler,
                );
            }
            if has_stroke {
                filler.start_second_layer();
                stroke::add_shaft(drawing, &solid, [0.0; 2], filler);
            }
        };
        let mut spans = Vec::new();
        drawing.fill_traced(FillRule::NonZero, clip, &trace, &mut spans);
        spans.sort_unstable();
        spans
    };
    let is_hidden = drawing.stroke.is_opaque() && drawing.pen().dash.is_none();
    let (whole, part) = (layer(true, true), layer(!is_hidden, is_hidden));

    for span in spans {
        for enclosed in overlapping(&whole, *span) {
            if enclosed.coverage == FULL {
                sink.span(PixelSpan { coverage: span.coverage, ..enclosed });
                continue;
            }
            for at in (enclosed.left..=enclosed.right).map(|x| Point::new(x, span.y)) {
                let part =
                    overlapping(&part, PixelSpan::of_pixel(at, FULL)).map(|found| found.coverage);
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
fn overlapping(sorted: &[PixelSpan], span: PixelSpan) -> impl Iterator<Item = PixelSpan> {
    let first = sorted.partition_point(|other| (other.y, other.right) < (span.y, span.left));
    let found = sorted[first..]
        .iter()
        .take_while(move |other| (other.y, other.left) <= (span.y, span.right));
    found.map(move |other| PixelSpan {
        left: other.left.max(span.left),
        right: other.right.min(span.right),
        ..*other
    })
}
