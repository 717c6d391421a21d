//! Fills laid-out text.
//!
//! Where it is turned by quarters or mirrored, it is filled upright and its pixels are moved.
//! That gives a label the same shades in every such orientation.

use super::glyph::Stretch;
use super::layout::{Placed, Text};
use super::masks;
use crate::base::{Bounds, Point, Rect, Region, Transform, Vector};
use crate::raster::Sink;
use crate::raster::curve::Curve;
use crate::raster::filler::{FillRule, Filler, Sampling};

/// Above this size in pixels, the inside of a glyph is quicker to fill than to copy.
const LARGEST_COPIED: f64 = 64.0;

impl Text {
    /// `transform` takes the layout to the pixels of `clip`.
    pub fn draw(&self, transform: Transform, clip: Bounds, sink: &mut impl Sink) {
        let Some(factor) = transform.upright_factor() else {
            return self.fill(transform, clip, sink);
        };
        let anchor = transform.offset.nearest_pixel();
        let [right, down] =
            [transform.x_axis, transform.y_axis].map(|axis| axis.unit().nearest_pixel());
        let rest = transform.offset - anchor.into();
        let rest = Vector::new(rest.dot(right.into()), rest.dot(down.into()));
        let upright = Transform { offset: rest, ..Transform::scale(factor, factor) };

        let to_layout = |at: Point| Point::new((at - anchor).dot(right), (at - anchor).dot(down));
        let clip = Bounds::spanning(to_layout(clip.min), to_layout(clip.max));
        let sink = &mut |at: Point, coverage: u8| {
            sink.pixel(anchor + right * at.x + down * at.y, coverage)
        };
        if self.is_separable && self.size * factor <= LARGEST_COPIED {
            masks::draw(self, upright, self.visible_part(upright, clip), sink);
        } else {
            self.fill(upright, clip, sink);
        }
    }

    fn visible_part(&self, transform: Transform, clip: Bounds) -> Bounds {
        self.ink
            .unwrap_or(Rect::at(Vector::ZERO))
            .transformed(transform)
            .pixels()
            .intersection(clip)
    }

    fn fill(&self, transform: Transform, clip: Bounds, sink: &mut impl Sink) {
        let trace = |filler: &mut Filler| {
            for placed in &self.glyphs {
                let pixels = placed.ink(self.size).transformed(transform).pixels();
                if !pixels.intersection(filler.clip()).is_empty() {
                    placed.trace(self.size, transform, filler);
                }
            }
        };
        let how = (self.visible_part(transform, clip), Sampling::Coarse, FillRule::NonZero);
        Filler::fill_traced(how, &trace, sink);
    }
}

impl Placed {
    pub(super) fn trace(&self, size: f64, transform: Transform, filler: &mut Filler) {
        let region = Region::near(filler.clip(), 0.0);
        let place = |units: Vector| transform.point(self.point(units, size));
        for contour in &self.glyph.contours {
            for &stretch in contour {
                match stretch {
                    Stretch::Corner(at) => filler.line_to(place(at)),
                    Stretch::Cubic(points) => {
                        Curve::Bezier(points.map(place))
                            .flatten(region, 1.0, |_, at| filler.line_to(at));
                    }
                }
            }
            filler.close();
        }
    }
}
