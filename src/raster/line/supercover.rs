//! The supercover line: every pixel whose closed square the segment touches.
//!
//! It goes along the longer axis, and through the one to three pixels across it that the segment
//! touches there. Through a corner it has all four. Integers only, below 8.1e18.

use super::{Axes, Line};
use crate::base::Bounds;
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "Every pixel whose closed square the segment touches. d is the line's function at the \
           pixel's far corner, doubled. When d >= 0 the next pixel is across the longer axis, and \
           d = 0 is a corner, which has all four.",
    decision: Some("d"),
    is_anti_aliased: false,
};

pub fn setup(line: Line) -> crate::raster::Setup {
    let Axes { dx, dy, .. } = line.axes();
    let mut setup = line.axes_setup();
    setup.push(("d0 = dy - dx", (dy - dx).to_string()));
    setup
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let Axes { dx, dy, major, minor } = line.axes();
    let visible = line.visible_steps(window);

    // The state that walking the hidden steps would have left. It is u pixels along the longer
    // axis, and v across it.
    let mut u = visible.start;
    let mut v = if u == 0 { 0 } else { ((2 * u - 1) * dy + dx - 1) / (2 * dx) };
    let mut pixel = line.from + major * u + minor * v;
    let mut d = (2 * u + 1) * dy - (2 * v + 1) * dx;

    std::iter::from_fn(move || {
        if u >= visible.end {
            return None;
        }
        let step = Step::at(pixel);
        if (u, v) == (dx, dy) {
            u += 1;
            return Some(step);
        }
        // After a corner, it goes back for the fourth pixel there.
        let (along, across) = if d >= 0 { (0, 1) } else { (1, -i64::from(d == -2 * dx)) };
        let movement = major * along + minor * across;
        let step = step.choosing(d, movement);
        (u, v, pixel) = (u + along, v + across, pixel + movement);
        d += 2 * (dy * along - dx * across);
        Some(step)
    })
}
