//! Andres's circle (1994).
//!
//! Every pixel with r - 1/2 <= distance < r + 1/2, so circles of consecutive radii tile the plane.
//! One octant, from (0, r) while x <= y; a column can have two pixels. d is r² + r - 1 - x² - y²,
//! the room left before the ring's outer edge. Integers only, and there are no ties.

use super::octant::{DIAGONAL, HORIZONTAL, VERTICAL, integer_sqrt};
use crate::base::{Bounds, Point};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "Every pixel with r - 1/2 <= distance < r + 1/2, so concentric circles leave no holes. \
           d = r - 1. d >= 2x: horizontal. d < 2(r - y): vertical. Otherwise diagonal.",
    decision: Some("d"),
    is_anti_aliased: false,
};

pub fn setup(r: i64) -> crate::raster::Setup {
    vec![("r", r.to_string()), ("d0 = r - 1", (r - 1).to_string())]
}

#[inline(always)]
pub fn steps(r: i64, window: Bounds) -> impl Iterator<Item = Step> {
    let mut x = window.min.x;
    let mut y = integer_sqrt(r * r + r - x * x);
    let mut d = r * r + r - 1 - x * x - y * y;

    std::iter::from_fn(move || {
        if x > y || x > window.max.x {
            return None;
        }
        let (movement, change) = if d >= 2 * x {
            (HORIZONTAL, -2 * x - 1)
        } else if d < 2 * (r - y) {
            (VERTICAL, 2 * y - 1)
        } else {
            (DIAGONAL, 2 * (y - x - 1))
        };
        let here = Step::at(Point::new(x, y));
        let step = if x < y { here.choosing(d, movement) } else { here };
        (x, y, d) = (x + movement.x, y + movement.y, d + change);
        Some(step)
    })
}
