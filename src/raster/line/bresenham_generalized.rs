//! Bresenham's line for all octants, in the sign-and-interchange form of graphics courses.
//!
//! Starts at `from`. A tie does not step, so this is `bresenham` drawn from the other end.
//! Integers only: the largest product, 2 dy step, stays below 8.1e18 and fits an `i64`.

use super::Line;
use crate::base::{Bounds, Point};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "From the first end, with signs and an interchange of the axes, and e = 2dy - dx. \
           The minor axis steps when e > 0, so a tie does not.",
    decision: Some("e"),
    is_anti_aliased: false,
};

pub fn setup(line: Line) -> crate::raster::Setup {
    let (super::Axes { dx, dy, .. }, delta) = (line.axes(), line.delta());
    vec![
        ("s1 = sign of x", delta.x.signum().to_string()),
        ("s2 = sign of y", delta.y.signum().to_string()),
        ("interchange", if line.is_steep() { "yes" } else { "no" }.to_owned()),
        ("dx (after interchange)", dx.to_string()),
        ("dy (after interchange)", dy.to_string()),
        ("e0 = 2dy - dx", (2 * dy - dx).to_string()),
    ]
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let delta = line.delta();
    let (mut dx, mut dy) = (delta.x.abs(), delta.y.abs());
    let (s1, s2) = (Point::new(delta.x.signum(), 0), Point::new(0, delta.y.signum()));
    let interchange = dy > dx;
    if interchange {
        (dx, dy) = (dy, dx);
    }
    let (always, sometimes) = if interchange { (s2, s1) } else { (s1, s2) };
    let visible = line.visible_steps(window);

    // The state that walking the hidden steps would have left.
    let skipped = visible.start;
    let risen = if skipped == 0 { 0 } else { (2 * dy * skipped + dx - 1) / (2 * dx) };
    let mut pixel = line.from + always * skipped + sometimes * risen;
    let mut e = 2 * dy - dx + 2 * (dy * skipped - dx * risen);

    visible.map(move |_| {
        let (here, tested) = (pixel, e);
        if e > 0 {
            pixel += sometimes;
            e -= 2 * dx;
        }
        pixel += always;
        e += 2 * dy;
        Step::at(here).choosing(tested, pixel - here)
    })
}
