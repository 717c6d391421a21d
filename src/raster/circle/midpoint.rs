//! The midpoint circle.
//!
//! One octant, from (0, r) while x <= y. d is the circle's function at the midpoint between the two
//! candidates, less a quarter that cannot change its sign. Integers only, and there are no ties.

use std::hint::select_unpredictable;

use super::octant::{DIAGONAL, HORIZONTAL, nearest_height};
use crate::base::{Bounds, Point};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "One octant from (0, r), with d = 1 - r. d < 0: horizontal, d += 2x + 3. \
           Otherwise diagonal, d += 2(x - y) + 5.",
    decision: Some("d"),
    is_anti_aliased: false,
};

pub fn setup(r: i64) -> crate::raster::Setup {
    vec![("r", r.to_string()), ("d0 = 1 - r", (1 - r).to_string())]
}

#[inline(always)]
pub fn steps(r: i64, window: Bounds) -> impl Iterator<Item = Step> {
    let first = window.min.x;
    let mut y = nearest_height(r, first);
    let mut d = (first + 1) * (first + 1) + y * y - y - r * r;

    (first..window.max.x + 1).map_while(move |x| {
        let step = Step::at(Point::new(x, y));
        if x >= y {
            let on_diagonal = x == y;
            y -= 1;
            return on_diagonal.then_some(step);
        }
        let movement = select_unpredictable(d < 0, HORIZONTAL, DIAGONAL);
        let change = select_unpredictable(d < 0, 2 * x + 3, 2 * (x - y) + 5);
        let step = step.choosing(d, movement);
        y += movement.y;
        d += change;
        Some(step)
    })
}
