//! One-pixel lines. Every algorithm draws both ends. All but `supercover` take one step for each
//! pixel along the longer axis.

mod bresenham;
mod bresenham_generalized;
mod bresenham_sorted;
mod dda;
mod direct;
mod midpoint;
mod supercover;
#[cfg(test)]
mod tests;
mod wu;

use std::ops::Range;

use super::step::algorithms;
use super::{Clipped, Sink, Step, stepless};
use crate::base::limits::DDA_STEPS;
use crate::base::{Bounds, Fault, Point, Vector, grouped};

algorithms! {
    /// A way to choose the pixels of a one-pixel line.
    #[derive(Default)]
    pub enum LineAlgorithm as "line algorithm" for Line {
        /// `y = mx + c` in exact arithmetic. A tie takes the larger coordinate.
        Direct = "direct" in direct,
        /// The digital differential analyzer, with its floating-point drift.
        Dda = "dda" in dda,
        /// Bresenham's integer algorithm. A tie steps toward the line's end.
        #[default]
        Bresenham = "bresenham" in bresenham,
        /// Bresenham's algorithm in sign-and-interchange form. A tie does not step.
        BresenhamGeneralized = "bresenham-generalized" in bresenham_generalized,
        /// The midpoint test, from the end with the smaller x. A tie does not step.
        Midpoint = "midpoint" in midpoint,
        /// Xiaolin Wu's anti-aliased line.
        Wu = "wu" in wu,
        /// Bresenham's algorithm as display libraries have it: from the end with the smaller
        /// coordinate on the longer axis. A tie does not step.
        BresenhamSorted = "bresenham-sorted" in bresenham_sorted,
        /// Every pixel whose closed square the segment touches.
        Supercover = "supercover" in supercover,
        /// The share of each pixel that the true shape covers, with nothing rounded.
        Smooth = "smooth" in stepless,
    }
}

impl LineAlgorithm {
    pub(crate) fn draw(self, line: Line, clip: Bounds, sink: &mut impl Sink) {
        if clip.contains(line.from) && clip.contains(line.to) {
            self.plot(line, clip, sink);
        } else {
            self.plot(line, clip, &mut Clipped { clip, sink });
        }
    }

    /// Not inlined, so that the loop can keep the sink in registers.
    #[inline(never)]
    fn plot(self, line: Line, clip: Bounds, sink: &mut impl Sink) {
        self.walk(
            line,
            clip,
            #[inline(always)]
            |step| {
                step.plot(
                    #[inline(always)]
                    |at, coverage| sink.pixel(at, coverage),
                )
            },
        );
    }

    /// Checks that this algorithm can draw `line` in bounded time.
    pub(crate) fn check_limits(self, line: Line) -> Result<(), Fault> {
        let steps = line.axes().dx;
        if self != Self::Dda || steps <= DDA_STEPS {
            return Ok(());
        }
        let (steps, limit) = (grouped(steps), grouped(DDA_STEPS));
        Err(Fault::new(
            format!("a `dda` line of {steps} steps is over the limit of {limit}"),
            "use `direct`, which follows the same line without walking all of it",
        ))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub from: Point,
    pub to: Point,
}

/// A line seen along its longer axis, which folds the eight octants into one.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// The length along the longer axis: the number of steps.
    pub dx: i64,
    /// The length along the other axis.
    pub dy: i64,
    /// One pixel along the longer axis, toward the end.
    pub major: Point,
    /// One pixel along the other axis, toward the end.
    pub minor: Point,
}

impl Line {
    pub const fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    pub const fn reversed(self) -> Self {
        Self::new(self.to, self.from)
    }

    pub fn delta(self) -> Point {
        self.to - self.from
    }

    pub fn is_steep(self) -> bool {
        self.delta().y.abs() > self.delta().x.abs()
    }

    pub fn axes(self) -> Axes {
        let Point { x, y } = self.delta();
        let along_x = Point::new(if x < 0 { -1 } else { 1 }, 0);
        let along_y = Point::new(0, if y < 0 { -1 } else { 1 });
        if self.is_steep() {
            Axes { dx: y.abs(), dy: x.abs(), major: along_y, minor: along_x }
        } else {
            Axes { dx: x.abs(), dy: y.abs(), major: along_x, minor: along_y }
        }
    }

    /// Whether the true line passes exactly between two pixels at this step.
    pub fn has_tie_at(self, step: i64) -> bool {
        let Axes { dx, dy, .. } = self.axes();
        dx > 0 && 2 * (dy * step % dx) == dx
    }

    /// The true position at a step.
    fn exact(self, step: i64) -> Vector {
        let steps = self.axes().dx.max(1) as f64;
        let travelled = Vector::from(self.delta() * step);
        Vector::from(self.from) + Vector::new(travelled.x / steps, travelled.y / steps)
    }

    /// The steps at which the true line is within a pixel of `window`.
    #[inline(always)]
    fn visible_steps(self, window: Bounds) -> Range<i64> {
        let Axes { dx, dy, major, minor } = self.axes();
        if window.contains(self.from) && window.contains(self.to) {
            return 0..dx + 1;
        }
        let window = window.moved(Point::ZERO - self.from);
        let extent = |axis: Point, length: i64| {
            let (a, b) = (window.min.dot(axis), window.max.dot(axis));
            (a.min(b).max(0), a.max(b).min(length))
        };
        let (first, last) = extent(major, dx);
        let (low, high) = extent(minor, dy);
        if low > high || first > last {
            0..0
        } else if dy == 0 {
            first..last + 1
        } else {
            first.max((low - 1) * dx / dy)..last.min((high + 1) * dx / dy) + 1
        }
    }

    /// The set-up values of the algorithms that work along the longer axis.
    fn axes_setup(self) -> super::Setup {
        let (Axes { dx, dy, .. }, delta) = (self.axes(), self.delta());
        vec![
            ("longer axis", if self.is_steep() { "y" } else { "x" }.to_owned()),
            ("dx (along it)", dx.to_string()),
            ("dy (across it)", dy.to_string()),
            ("sign of x", delta.x.signum().to_string()),
            ("sign of y", delta.y.signum().to_string()),
        ]
    }
}
