//! The midpoint line (Pitteway 1967, Van Aken 1984).
//!
//! Starts at the end with the smaller x, so a reversed line has the same pixels. It asks which
//! side of the line the midpoint between the two candidates lies on; a tie does not step.
//! Integers only: the line's function is doubled to clear the half, and stays below 8.1e18.

use super::{Axes, Line};
use crate::base::Bounds;
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "From the end with the smaller x. d is the line's function at the midpoint between \
           the two candidates, doubled. The minor axis steps when d > 0, so a tie does not.",
    decision: Some("d"),
    is_anti_aliased: false,
};

fn left_to_right(line: Line) -> Line {
    if line.to.x < line.from.x { line.reversed() } else { line }
}

pub fn setup(line: Line) -> crate::raster::Setup {
    let line = left_to_right(line);
    let Axes { dx, dy, .. } = line.axes();
    let mut setup = vec![("start (smaller x)", line.from.to_string())];
    setup.extend(line.axes_setup());
    setup.push(("straight: 2dy", (2 * dy).to_string()));
    setup.push(("diagonal: 2(dy - dx)", (2 * (dy - dx)).to_string()));
    setup.push(("d0 = 2dy - dx", (2 * dy - dx).to_string()));
    setup
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let line = left_to_right(line);
    let Axes { dx, dy, major, minor } = line.axes();
    let visible = line.visible_steps(window);

    // The line is F(u, v) = dy u - dx v = 0. From the pixel (u, v), d is 2 F(u + 1, v + 1/2).
    let u = visible.start;
    let v = if u == 0 { 0 } else { (2 * dy * u + dx - 1) / (2 * dx) };
    let mut d = dy * (2 * u + 2) - dx * (2 * v + 1);
    let mut pixel = line.from + major * u + minor * v;

    visible.map(move |_| {
        let line_is_past_midpoint = d > 0;
        let movement = if line_is_past_midpoint { major + minor } else { major };
        let step = Step::at(pixel).choosing(d, movement);
        pixel += movement;
        d += if line_is_past_midpoint { 2 * (dy - dx) } else { 2 * dy };
        step
    })
}
