//! The `smooth` algorithm: coverage is the share of a pixel's square that the true shape covers.
//!
//! Nothing is rounded to a pixel. Contours are made in the shape's own coordinates and mapped
//! afterwards, as in SVG, so a stroke is stretched with its shape.
//!
//! A stroke is flattened by `chords`, cut by `dashes` and outlined by `stroker`. `snap` moves the
//! edges of boxy shapes onto pixel borders, and `stamps` reuses the pixels of small shapes.
//! `vectors` gives the same shape as outlines, for SVG.

mod chords;
mod dashes;
mod snap;
mod stamps;
mod stroker;
mod vectors;

use stroker::ChordStroker;
pub use vectors::Stroke;

use crate::base::{Bounds, Outline, Region, Segment, Transform, Vector};
use crate::raster::filler::{FillRule, Filler, PixelMapping, Sampling};
use crate::raster::path::Path;
use crate::raster::pen::Pen;
use crate::raster::{Sink, arrow};

/// Dashes and gaps that are shorter than this many pixels on average are only a shade.
const FINEST_DASH: f64 = 1.0 / 32.0;
/// The ends of a subpath, as `arrow::head` numbers them.
const START: usize = 0;
const END: usize = 1;

pub struct SmoothShape {
    outline: Outline,
    pen: Pen,
    mapping: PixelMapping,
    is_snapped: bool,
    /// The width of a stroke that hides the fill's edge, or 0. The fill is snapped to match it.
    hiding_width: f64,
    stamping: Option<stamps::Stamping>,
}

/// What is left of a subpath's stroke beside its heads.
struct Shaft {
    /// The distances between which it lies.
    kept: [f64; 2],
    width: f64,
}

/// How a shape's edges are to be snapped.
#[derive(Clone, Copy, Default)]
pub struct Snapping {
    pub is_wanted: bool,
    pub is_filled: bool,
    pub has_opaque_stroke: bool,
}

impl SmoothShape {
    /// `placement` takes the outline to the scene's pixels, and has an inverse.
    pub fn new(
        outline: Outline,
        pen: &Pen,
        placement: Transform,
        magnification: Transform,
        snapping: Snapping,
    ) -> Self {
        // Scale the shape to its size in the scene, so that one tolerance suits every shape.
        let size = placement.largest_factor();
        let (outline, mut pen, placement) = if size == 1.0 {
            (outline, pen.clone(), placement)
        } else {
            let grow = Transform::scale(size, size);
            (outline.transformed(grow), pen.scaled(size), grow.inverse().then(placement))
        };
        let least_factor = placement.determinant().abs() * magnification.x_axis.x;
        pen.dash = pen.dash.map(|dash| dash.at_least_on_average(FINEST_DASH / least_factor));

        let is_snapped =
            snapping.is_wanted && snap::applies(&outline, placement, snapping.is_filled);
        let hides_fill =
            snapping.has_opaque_stroke && pen.dash.is_none() && pen.width * least_factor >= 1.0;
        let hiding_width = if hides_fill { pen.width } else { 0.0 };
        let mapping = PixelMapping { placement, magnification, knots: None };
        Self { outline, pen, mapping, is_snapped, hiding_width, stamping: None }.for_stamping()
    }

    pub fn fill(&self, rule: FillRule, clip: Bounds, sink: &mut impl Sink) {
        self.paint(Some(rule), clip, sink);
    }

    pub fn stroke(&self, clip: Bounds, sink: &mut impl Sink) {
        self.paint(None, clip, sink);
    }

    /// Paints the fill by `rule`, or the stroke if there is no rule.
    fn paint(&self, rule: Option<FillRule>, clip: Bounds, sink: &mut impl Sink) {
        match self.stamping {
            Some(stamping) => self.stamp(stamping, rule, clip, sink),
            None => self.draw(rule, clip, sink),
        }
    }

    fn draw(&self, rule: Option<FillRule>, clip: Bounds, sink: &mut impl Sink) {
        let Some(rule) = rule else { return self.draw_stroke(clip, sink) };
        let trace = |filler: &mut Filler| {
            filler.set_mapping(self.mapping_for(self.hiding_width, true));
            let region = filler.region(0.0);
            for subpath in self.outline.subpaths() {
                chords::corners(subpath, region, |at| filler.line_to(at));
                filler.close();
            }
        };
        Filler::fill_traced((clip, Sampling::Fine, rule), &trace, sink);
    }

    fn draw_stroke(&self, clip: Bounds, sink: &mut impl Sink) {
        let trace = |filler: &mut Filler| {
            filler.set_mapping(self.mapping_for(self.pen.width, false));
            for (subpath, has_head) in self.subpaths_with_heads() {
                match *subpath {
                    // As in SVG, a closed subpath of one point has its two caps.
                    [Segment::Move(at), Segment::Close] => {
                        self.add_stroke(&[Segment::Move(at), Segment::Line(at)], has_head, filler);
                    }
                    _ => self.add_stroke(subpath, has_head, filler),
                }
            }
        };
        Filler::fill_traced((clip, Sampling::Fine, FillRule::NonZero), &trace, sink);
    }

    fn mapping_for(&self, width: f64, is_closed: bool) -> PixelMapping {
        let knots =
            self.is_snapped.then(|| snap::knots(&self.outline, width, is_closed, &self.mapping));
        PixelMapping { knots, ..self.mapping.clone() }
    }

    /// Each subpath, and whether its start and its end have a head.
    fn subpaths_with_heads(&self) -> impl Iterator<Item = (&[Segment], [bool; 2])> {
        let (count, [start, end]) = (self.outline.subpaths().count(), self.pen.heads());
        self.outline.subpaths().enumerate().map(move |(index, subpath)| {
            let is_open = subpath.last() != Some(&Segment::Close);
            (subpath, [start && is_open && index == 0, end && is_open && index + 1 == count])
        })
    }

    /// Gives the contour of each head to `add_head`.
    fn shaft(
        &self,
        subpath: &[Segment],
        has_head: [bool; 2],
        tolerance: f64,
        mut add_head: impl FnMut(Vec<Vector>),
    ) -> Shaft {
        let mut kept = dashes::WHOLE;
        let mut width = self.pen.width;
        let count = has_head.iter().filter(|&&has| has).count();
        for end in [START, END].into_iter().filter(|&end| has_head[end]) {
            let segment = if end == START { &subpath[0] } else { &subpath[subpath.len() - 1] };
            let tip = segment.end().unwrap_or(Vector::ZERO);
            let region =
                Region::around(tip, self.pen.head_size(end) + 2.0).with_tolerance(tolerance);
            let path = Path::new(region, 0.0).along(subpath, Vector::ZERO);
            let head = arrow::head(&path, end, &self.pen, count, 0.0);
            add_head(head.contour);
            kept[end] = if end == START { head.trim } else { path.length() - head.trim };
            // Where a head has shrunk to fit, the shaft shrinks with it.
            width = self.pen.width * head.size / self.pen.head_size(end);
        }
        Shaft { kept, width }
    }

    fn add_stroke(&self, subpath: &[Segment], has_head: [bool; 2], filler: &mut Filler) {
        let tolerance = filler.region(0.0).tolerance;
        let Shaft { kept, width } =
            self.shaft(subpath, has_head, tolerance, |head| filler.add(head));
        let has_crisp_ends =
            self.is_snapped && self.pen.dash.as_ref().is_none_or(|dash| dash.shortest() >= 1.0);
        let mut stroker = ChordStroker::new(&self.pen, width, has_crisp_ends, filler);
        dashes::stroke(subpath, self.pen.dash.as_ref(), kept, &mut stroker);
    }
}
