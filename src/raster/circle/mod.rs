//! One-pixel circles and discs.
//!
//! An algorithm walks clockwise from (0, r) with the centre at the origin, over an octant or a
//! quadrant; this module mirrors its steps. Its window is the clip box folded into that quadrant.

mod andres;
mod bresenham;
mod direct;
mod midpoint;
pub mod midpoint_ellipse;
mod octant;
#[cfg(test)]
mod tests;
mod wu;

use std::ops::Range;

use super::step::algorithms;
use super::{Clipped, PixelSpan, Sink, Step, only, stepless};
use crate::base::{Bounds, Fault, Point};

algorithms! {
    /// A way to choose the pixels of a one-pixel circle.
    #[derive(Default)]
    pub enum CircleAlgorithm as "circle algorithm" for i64 {
        /// Bresenham's quadrant, with its choice of three moves.
        #[default]
        Bresenham = "bresenham" in bresenham,
        /// The midpoint test over one octant. It has the pixels of `Bresenham`.
        Midpoint = "midpoint" in midpoint,
        /// The circle's equation, by integer square root. It has the pixels of `Bresenham`.
        Direct = "direct" in direct,
        /// Every pixel within half a pixel of the circle, so that concentric circles tile.
        Andres = "andres" in andres,
        /// Xiaolin Wu's anti-aliased circle.
        Wu = "wu" in wu,
        /// The two-region midpoint method, which draws ellipses too.
        MidpointEllipse = "midpoint-ellipse" in midpoint_ellipse,
        /// The share of each pixel that the true shape covers, with nothing rounded.
        Smooth = "smooth" in stepless,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Circle {
    pub center: Point,
    pub radius: i64,
}

impl CircleAlgorithm {
    /// Whether the steps cover an octant. The others cover a quadrant.
    pub(crate) fn walks_an_octant(self) -> bool {
        !matches!(self, Self::Bresenham | Self::MidpointEllipse)
    }

    /// Checks that this algorithm can draw an ellipse of these radii in bounded time.
    pub(crate) fn check_limits(self, radii: Point) -> Result<(), Fault> {
        if self == Self::MidpointEllipse { midpoint_ellipse::check_limits(radii) } else { Ok(()) }
    }

    pub(crate) fn draw(self, circle: Circle, clip: Bounds, sink: &mut impl Sink) {
        if clip.encloses(circle.bounds()) {
            self.plot(circle, clip, sink);
        } else {
            self.plot(circle, clip, &mut Clipped { clip, sink });
        }
    }

    /// `draw` for callers that are in no hurry. `draw` is compiled anew for each type of sink,
    /// with every algorithm in it, which would be half of this crate's code.
    pub(crate) fn draw_dyn(self, circle: Circle, clip: Bounds, sink: &mut dyn Sink) {
        self.plot(circle, clip, &mut Clipped { clip, sink });
    }

    /// Not inlined, so that the loop can keep the sink in registers.
    #[inline(never)]
    fn plot(self, Circle { center, radius }: Circle, clip: Bounds, sink: &mut impl Sink) {
        for window in self.windows(radius, folded(clip, center)) {
            self.walk(
                radius,
                window,
                #[inline(always)]
                |step| self.spread(step, center, sink),
            );
        }
    }

    /// The windows to walk for what is `visible`. Of an octant's windows only the columns count.
    #[inline(always)]
    fn windows(self, radius: i64, visible: Bounds) -> impl Iterator<Item = Bounds> {
        let columns = |run: Range<i64>| Bounds {
            min: Point::new(run.start, 0),
            max: Point::new(run.end - 1, radius),
        };
        let windows = if self.walks_an_octant() && !octant::shows_all(radius, visible) {
            octant::visible_runs(radius, visible).map(columns)
        } else {
            [visible, columns(0..0)]
        };
        windows.into_iter().filter(|window| !window.is_empty())
    }

    /// Plots a step's pixels and all their mirror images around `center`.
    #[inline(always)]
    pub(crate) fn spread(self, step: Step, center: Point, sink: &mut impl Sink) {
        step.plot(
            #[inline(always)]
            |offset, coverage| {
                sink.mirrored(center, offset, coverage);
                if self.walks_an_octant() && offset.x != offset.y {
                    sink.mirrored(center, offset.transposed(), coverage);
                }
            },
        );
    }

    /// The outline and everything inside it.
    pub(crate) fn fill(self, circle: Circle, clip: Bounds, sink: &mut impl Sink) {
        circle.interior(clip, sink);
        self.draw_dyn(circle, clip, &mut only(|at| !circle.contains(at), sink));
    }
}

impl Circle {
    pub const fn bounds(self) -> Bounds {
        Bounds::at(self.center).grown(self.radius)
    }

    fn contains(self, at: Point) -> bool {
        let offset = at - self.center;
        offset.dot(offset) <= self.radius * self.radius
    }

    /// The pixels whose centres are on or inside the true circle.
    pub fn interior(self, clip: Bounds, sink: &mut impl Sink) {
        let Self { center, radius } = self;
        let rows = clip.intersection(self.bounds());
        for y in rows.min.y..=rows.max.y {
            let half = octant::floor_height(radius, y - center.y);
            PixelSpan::full(y, center.x - half, center.x + half).send(clip, sink);
        }
    }
}

/// The offsets from `center`, both positive, that have a mirror image inside `clip`.
pub fn folded(clip: Bounds, center: Point) -> Bounds {
    let Bounds { min, max } = clip.moved(Point::ZERO - center);
    Bounds {
        min: Point::new(min.x.max(-max.x).max(0), min.y.max(-max.y).max(0)),
        max: Point::new(max.x.max(-min.x), max.y.max(-min.y)),
    }
}
