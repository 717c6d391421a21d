//! Bresenham's line (1965).
//!
//! Starts at `from`. A tie steps toward `to`, so a reversed line can have other pixels.
//! Integers only: the largest product, 2 dy step, stays below 8.1e18 and fits an `i64`.

use super::{Axes, Line};
use crate::base::Bounds;
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "From the first end, with p = 2dy - dx. The minor axis steps when p >= 0, \
           so a tie steps.",
    decision: Some("p"),
    is_anti_aliased: false,
};

pub fn setup(line: Line) -> crate::raster::Setup {
    let Axes { dx, dy, .. } = line.axes();
    let mut setup = line.axes_setup();
    setup.push(("2dy", (2 * dy).to_string()));
    setup.push(("2dy - 2dx", (2 * dy - 2 * dx).to_string()));
    setup.push(("p0 = 2dy - dx", (2 * dy - dx).to_string()));
    setup
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let Axes { dx, dy, major, minor } = line.axes();
    let visible = line.visible_steps(window);

    // The state that walking the hidden steps would have left.
    let skipped = visible.start;
    let risen = if skipped == 0 { 0 } else { (2 * dy * skipped + dx) / (2 * dx) };
    let mut pixel = line.from + major * skipped + minor * risen;
    let mut p = 2 * dy - dx + 2 * (dy * skipped - dx * risen);

    visible.map(move |_| {
        let (movement, change) =
            if p >= 0 { (major + minor, 2 * dy - 2 * dx) } else { (major, 2 * dy) };
        let step = Step::at(pixel).choosing(p, movement);
        pixel += movement;
        p += change;
        step
    })
}
