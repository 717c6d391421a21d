//! The line's equation, solved afresh at each step of the longer axis.
//!
//! A tie takes the larger coordinate, so a reversed line has the same pixels. The slope stays a
//! fraction of integers, so nothing drifts; its numerator stays below 8.1e18 and fits an `i64`.

use super::{Axes, Line};
use crate::base::{Bounds, Point, Vector};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "y = mx + c (x = my + c for a steep line) at each step, in exact arithmetic. \
           A tie takes the larger coordinate.",
    decision: None,
    is_anti_aliased: false,
};

pub fn setup(line: Line) -> crate::raster::Setup {
    let (from, delta) = (Vector::from(line.from), Vector::from(line.delta()));
    let (from, along, slope_name, intercept_name) = if line.is_steep() {
        (from.transposed(), delta.transposed(), "m = dx / dy", "c = x0 - m y0")
    } else {
        (from, delta, "m = dy / dx", "c = y0 - m x0")
    };
    // Adding zero turns a negative zero into the plain one.
    let slope = if along.x == 0.0 { 0.0 } else { along.y / along.x + 0.0 };
    vec![
        ("dx", delta.x.to_string()),
        ("dy", delta.y.to_string()),
        (slope_name, slope.to_string()),
        (intercept_name, (from.y - slope * from.x).to_string()),
    ]
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let Axes { dx, major, minor, .. } = line.axes();
    let across = Point::new(minor.x.abs(), minor.y.abs());
    let (rise, run) = (line.delta().dot(across), dx.max(1));

    line.visible_steps(window).map(move |step| {
        // floor(step rise / run + 1/2)
        let offset = (2 * rise * step + run).div_euclid(2 * run);
        Step::at(line.from + major * step + across * offset).rounded_from(line.exact(step))
    })
}
