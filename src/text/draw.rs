//! Fills laid-out text upright, then moves its pixels into the scene.
//!
//! Turning and flipping pixels rather than outlines gives a label the same shades in every
//! orientation.

use super::font::Segment;
use super::layout::{Placed, Text};
use crate::geometry::{Bounds, Point, Region, Vector};
use crate::raster::Sink;
use crate::raster::curve::Curve;
use crate::raster::filler::{FillRule, Filler, Sampling};

impl Text {
    /// `y_is_up` says how the scene is shown, so that the text can stand upright in it.
    pub fn draw(&self, y_is_up: bool, clip: Bounds, sink: &mut impl Sink) {
        let right = [(1, 0), (0, 1), (-1, 0), (0, -1)][usize::from(self.turn.0)];
        let right = Point::new(right.0, right.1);
        let down = Point::new(-right.y, right.x) * if y_is_up { -1 } else { 1 };
        let to_layout = |at: Point| Point::new((at - self.at).dot(right), (at - self.at).dot(down));
        let clip = Bounds::spanning(to_layout(clip.min), to_layout(clip.max));

        let shown = |placed: &Placed| self.bounds_of(placed).intersection(clip);
        let visible = || self.glyphs.iter().filter(|placed| !shown(placed).is_empty());
        let corners = visible().map(shown).flat_map(|bounds| [bounds.min, bounds.max]);
        let Some(clip) = Bounds::around(corners) else { return };

        let mut filler = Filler::new(clip, Sampling::Coarse);
        visible().for_each(|placed| self.add_glyph(placed, Region::near(clip, 0.0), &mut filler));
        filler.fill(FillRule::NonZero, &mut |at: Point, coverage: u8| {
            sink.pixel(self.at + right * at.x + down * at.y, coverage);
        });
    }

    fn add_glyph(&self, placed: &Placed, region: Region, filler: &mut Filler) {
        let place = |units: Vector| placed.origin + Vector::new(units.x, -units.y) * self.scale;
        let mut corners = Vec::new();
        for contour in &placed.glyph.contours {
            for &segment in contour {
                match segment {
                    Segment::Corner(at) => corners.push(place(at)),
                    Segment::Cubic(points) => {
                        let curve = Curve::Bezier(points.map(place));
                        curve.flatten(region, 1.0, |_, at| corners.push(at));
                    }
                }
            }
            filler.add(corners.drain(..));
        }
    }
}
