//! The `smooth` algorithm: a pixel's coverage is the share of its square that the true shape covers.
//!
//! Nothing is rounded to a pixel. Contours are made in the shape's own coordinates and mapped
//! afterwards, as in SVG, so a stroke is stretched with its shape.

mod dashes;
mod pieces;
mod snap;
mod stamps;
mod stroker;

use stroker::Stroker;

use crate::base::{Bounds, Outline, Region, Segment, Transform, Vector};
use crate::raster::arrow::Head;
use crate::raster::filler::{FillRule, Filler, PixelMapping, Sampling};
use crate::raster::path::Path;
use crate::raster::pen::Pen;
use crate::raster::{Sink, arrow};

/// Dashes and gaps that are shorter than this many pixels on average are only a shade.
const FINEST_DASH: f64 = 1.0 / 32.0;

pub struct SmoothShape {
    outline: Outline,
    pen: Pen,
    mapping: PixelMapping,
    is_snapped: bool,
    /// The width of the stroke's edges that the fill must follow to stay hidden under it.
    hiding_width: f64,
    stamping: Option<stamps::Stamping>,
}

/// How a drawing's edges are to be snapped.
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
        // At the size at which it shows, one tolerance suits every shape.
        let size = placement.largest_factor();
        let (outline, mut pen, placement) = match size == 1.0 {
            true => (outline, pen.clone(), placement),
            false => {
                let grow = Transform::scale(size, size);
                (outline.transformed(grow), pen.scaled(size), grow.inverse().then(placement))
            }
        };
        let least_factor = placement.determinant().abs() * magnification.x_axis.x;
        pen.dash = pen.dash.map(|dash| dash.at_least_on_average(FINEST_DASH / least_factor));

        let is_snapped =
            snapping.is_wanted && snap::applies(&outline, placement, snapping.is_filled);
        let hides_fill =
            snapping.has_opaque_stroke && pen.dash.is_none() && pen.width * least_factor >= 1.0;
        let hiding_width = if hides_fill { pen.width } else { 0.0 };
        Self {
            outline,
            pen,
            mapping: PixelMapping { placement, magnification, knots: None },
            is_snapped,
            hiding_width,
            stamping: None,
        }
        .for_stamping()
    }

    pub fn fill(&self, rule: FillRule, clip: Bounds, sink: &mut impl Sink) {
        self.paint(Some(rule), clip, sink);
    }

    pub fn stroke(&self, clip: Bounds, sink: &mut impl Sink) {
        self.paint(None, clip, sink);
    }

    /// Its fill by this `rule`, or else its stroke.
    fn paint(&self, rule: Option<FillRule>, clip: Bounds, sink: &mut impl Sink) {
        match self.stamping {
            Some(stamping) => self.stamp(stamping, rule, clip, sink),
            None => self.draw(rule, clip, sink),
        }
    }

    fn draw(&self, rule: Option<FillRule>, clip: Bounds, sink: &mut impl Sink) {
        match rule {
            Some(rule) => self.draw_fill(rule, clip, sink),
            None => self.draw_stroke(clip, sink),
        }
    }

    fn draw_fill(&self, rule: FillRule, clip: Bounds, sink: &mut impl Sink) {
        let trace = |filler: &mut Filler| {
            filler.set_mapping(self.mapping_for(self.hiding_width, true));
            let region = filler.region(0.0);
            for subpath in self.outline.subpaths() {
                pieces::corners(subpath, region, |at| filler.line_to(at));
                filler.close();
            }
        };
        Filler::fill_traced((clip, Sampling::Fine, rule), &trace, sink);
    }

    fn draw_stroke(&self, clip: Bounds, sink: &mut impl Sink) {
        let count = self.outline.subpaths().count();
        let trace = |filler: &mut Filler| {
            filler.set_mapping(self.mapping_for(self.pen.width, false));
            for (index, subpath) in self.outline.subpaths().enumerate() {
                let is_open = subpath.last() != Some(&Segment::Close);
                let [start, end] = self.pen.heads();
                let has_head =
                    [start && is_open && index == 0, end && is_open && index + 1 == count];
                self.add_stroke(subpath, has_head, filler);
            }
        };
        Filler::fill_traced((clip, Sampling::Fine, FillRule::NonZero), &trace, sink);
    }

    fn mapping_for(&self, width: f64, is_closed: bool) -> PixelMapping {
        let knots =
            self.is_snapped.then(|| snap::knots(&self.outline, width, is_closed, &self.mapping));
        PixelMapping { knots, ..self.mapping.clone() }
    }

    fn add_stroke(&self, subpath: &[Segment], has_head: [bool; 2], filler: &mut Filler) {
        let (mut kept, mut width) = ([0.0, f64::INFINITY], self.pen.width);
        for end in [0, 1].into_iter().filter(|&end| has_head[end]) {
            let count = has_head.iter().filter(|&&has| has).count();
            let (head, length) = self.head(subpath, end, count, filler.region(0.0).tolerance);
            filler.add(head.contour);
            kept[end] = [head.trim, length - head.trim][end];
            width = self.pen.width * head.size / self.pen.arrow_size;
        }
        let has_crisp_ends =
            self.is_snapped && self.pen.dash.as_ref().is_none_or(|dash| dash.shortest() >= 1.0);
        let mut stroker = Stroker::new(&self.pen, width, has_crisp_ends, filler);
        dashes::stroke(subpath, self.pen.dash.as_ref(), kept, &mut stroker);
    }

    /// A head, and the length of the subpath.
    fn head(&self, subpath: &[Segment], end: usize, count: usize, tolerance: f64) -> (Head, f64) {
        let tip = [&subpath[0], &subpath[subpath.len() - 1]][end].end().unwrap_or(Vector::ZERO);
        let region = Region::around(tip, self.pen.arrow_size + 2.0).with_tolerance(tolerance);
        let path = Path::new(region, 0.0).along(subpath, Vector::ZERO);
        (arrow::head(&path, end, &self.pen, count, 0.0), path.length())
    }
}
