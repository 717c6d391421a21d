//! Xiaolin Wu's anti-aliased line (1991).
//!
//! At each step the two pixels around the true line share full coverage: with f the fraction of
//! the minor coordinate, the one with the larger coordinate takes floor(255 f + 1/2). The fraction
//! is an exact remainder, so a reversed or transposed line has the same coverage.

pub use super::direct::setup;
use super::{Axes, Line};
use crate::base::{Bounds, Point};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "Anti-aliased. The two pixels around the true line share a coverage of 255, \
           each by its nearness.",
    decision: None,
    is_anti_aliased: true,
};

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let Axes { dx, major, minor, .. } = line.axes();
    let across = Point::new(minor.x.abs(), minor.y.abs());
    let (rise, run) = (line.delta().dot(across), dx.max(1));
    let visible = line.visible_steps(window);

    // The true line is `remainder / run` of a pixel beyond `lower`.
    let skipped = visible.start;
    let mut lower = line.from + major * skipped + across * (rise * skipped).div_euclid(run);
    let mut remainder = (rise * skipped).rem_euclid(run);

    visible.map(move |index| {
        let share = (510 * remainder + run) / (2 * run);
        let step = Step::shared(lower, lower + across, share as u8);
        remainder += rise;
        let carry = i64::from(remainder >= run) - i64::from(remainder < 0);
        remainder -= carry * run;
        lower += major + across * carry;
        step.rounded_from(line.exact(index))
    })
}
