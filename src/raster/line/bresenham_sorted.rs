//! Bresenham's line as display libraries such as Adafruit GFX and u8g2 have it.
//!
//! Starts at the end with the smaller coordinate on the longer axis, so a reversed line has the
//! same pixels. Integers only; halving an odd dx loses nothing, since such a line has no ties.

use super::{Axes, Line};
use crate::base::Bounds;
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "From the end with the smaller coordinate on the longer axis. The error starts at \
           dx / 2 and loses dy at each step. When it is negative, the minor axis steps and the \
           error gains dx.",
    decision: Some("error"),
    is_anti_aliased: false,
};

fn sorted(line: Line) -> Line {
    let major = line.axes().major;
    if major.x + major.y < 0 { line.reversed() } else { line }
}

pub fn setup(line: Line) -> crate::raster::Setup {
    let line = sorted(line);
    let mut setup = vec![("start (smaller along the longer axis)", line.from.to_string())];
    setup.extend(line.axes_setup());
    setup.push(("error0 = dx / 2, rounded down", (line.axes().dx / 2).to_string()));
    setup
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let line = sorted(line);
    let Axes { dx, dy, major, minor } = line.axes();
    let visible = line.visible_steps(window);

    // The state that walking the hidden steps would have left.
    let skipped = visible.start;
    let risen = if skipped == 0 { 0 } else { (dy * skipped - dx / 2 + dx - 1) / dx };
    let mut error = dx / 2 - dy * skipped + dx * risen;
    let mut pixel = line.from + major * skipped + minor * risen;

    visible.map(move |_| {
        error -= dy;
        let step = Step::at(pixel).choosing(error, if error < 0 { major + minor } else { major });
        if error < 0 {
            pixel += minor;
            error += dx;
        }
        pixel += major;
        step
    })
}
