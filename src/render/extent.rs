//! The pixels that a drawing takes, for a canvas that is fitted to it.

use crate::base::limits::{IMAGE_SIDE, SIZE};
use crate::base::{Bounds, Point};
use crate::raster::{PixelSpan, Sink};
use crate::render::Figure;

/// A figure that reaches further fits on no canvas, whatever its stroke, and is not drawn to see.
const LARGEST_MEASURED: i64 = IMAGE_SIDE as i64 + 6 * SIZE as i64;

struct Extent(Option<Bounds>);

impl Sink for Extent {
    fn pixel(&mut self, at: Point, _: u8) {
        self.0 = Some(self.0.map_or(Bounds::at(at), |known| known.including(at)));
    }

    fn span(&mut self, PixelSpan { y, left, right, coverage }: PixelSpan) {
        [left, right].into_iter().for_each(|x| self.pixel(Point::new(x, y), coverage));
    }
}

/// `extent` with the pixels of `figures`. They are drawn, so it is exact for any shape.
pub fn extend(extent: Option<Bounds>, figures: &[Figure]) -> Option<Bounds> {
    let mut extent = Extent(extent);
    for figure in figures {
        match figure.reach(None) {
            Some(reach) if extent.0.is_some_and(|known| known.encloses(reach)) => {}
            Some(reach) if reach.width().max(reach.height()) > LARGEST_MEASURED => {
                [reach.min, reach.max].into_iter().for_each(|corner| extent.pixel(corner, 1));
            }
            Some(reach) => {
                let strips = 1 + ((reach.width() * reach.height()) >> 24);
                reach.strips(strips).for_each(|strip| figure.footprint(None, strip, &mut extent));
            }
            None => {}
        }
    }
    extent.0
}

impl Figure {
    /// The box around the pixels that it paints inside `clip`.
    pub fn extent_within(
        &self,
        magnification: Option<&crate::base::Transform>,
        clip: Bounds,
    ) -> Option<Bounds> {
        let (mut extent, reach) = (Extent(None), self.reach(magnification)?.intersection(clip));
        if !reach.is_empty() {
            let strips = reach.strips(1 + ((reach.width() * reach.height()) >> 24));
            strips.for_each(|strip| self.footprint(magnification, strip, &mut extent));
        }
        extent.0
    }
}
