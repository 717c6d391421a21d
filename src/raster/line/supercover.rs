//! The supercover line: every pixel whose closed square the segment touches.
//!
//! It goes along the longer axis, and through the one to three pixels across it that the segment
//! touches there. Through a corner it has all four. Integers only, below 8.1e18.

use super::{Axes, Line};
use crate::geometry::Bounds;
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "Every pixel whose closed square the segment touches. d is the line's function at the \
           pixel's far corner, doubled. When d >= 0 the next pixel is across the longer axis, and \
           d = 0 is a corner, which has all four.",
    decision: Some("d"),
    is_anti_aliased: false,
};

#[cfg(feature = "cli")]
pub fn setup(line: Line) -> crate::raster::Setup {
    let Axes { dx, dy, .. } = line.axes();
    let mut setup = line.axes_setup();
    setup.push(("d0 = dy - dx", (dy - dx).to_string()));
    setup
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let Axes { dx, dy, major, minor } = line.axes();
    // The first and the last pixel across the longer axis, u pixels along it.
    let first = move |u: i64| if u == 0 { 0 } else { ((2 * u - 1) * dy + dx - 1) / (2 * dx) };
    let last = move |u: i64| if u == dx { dy } else { ((2 * u + 1) * dy + dx) / (2 * dx) };

    line.visible_steps(window).flat_map(move |u| {
        (first(u)..=last(u)).map(move |v| {
            let step = Step::at(line.from + major * u + minor * v);
            let d = (2 * u + 1) * dy - (2 * v + 1) * dx;
            match d >= 0 {
                _ if (u, v) == (dx, dy) => step,
                true => step.choosing(d, minor),
                false => step.choosing(d, major + minor * (first(u + 1) - v)),
            }
        })
    })
}
