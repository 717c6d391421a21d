//! Bresenham's circle (1977).
//!
//! One quadrant, clockwise from (0, r) to (r, 0). D is the error of the diagonal neighbour,
//! (x + 1)² + (y - 1)² - r². Its sign leaves two of the three moves, and a second test picks the
//! one nearer the circle. Integers only, and there are no ties.

use super::octant::{self, DIAGONAL, HORIZONTAL, VERTICAL, integer_sqrt, nearest_height};
use crate::base::{Bounds, Point};
use crate::raster::{About, Choice, Step};

pub const ABOUT: About = About {
    rule: "One quadrant from (0, r), with D = (x+1)^2 + (y-1)^2 - r^2. D < 0: horizontal if \
           2(D + y) - 1 <= 0. D > 0: vertical if 2(D - x) - 1 > 0. Otherwise diagonal.",
    decision: Some("D"),
    is_anti_aliased: false,
};

pub fn setup(r: i64) -> crate::raster::Setup {
    vec![("r", r.to_string()), ("D0 = 2(1 - r)", (2 * (1 - r)).to_string())]
}

#[inline(always)]
pub fn steps(r: i64, window: Bounds) -> impl Iterator<Item = Step> {
    let Point { mut x, mut y } = entry(r, window);
    let mut d = (x + 1) * (x + 1) + (y - 1) * (y - 1) - r * r;

    std::iter::from_fn(move || {
        if x > window.max.x || y < window.min.y {
            return None;
        }
        let (inside, outside) = (2 * (d + y) - 1, 2 * (d - x) - 1);
        let (second_test, movement) = match d {
            ..0 => (Some(inside), if inside <= 0 { HORIZONTAL } else { DIAGONAL }),
            0 => (None, DIAGONAL),
            1.. => (Some(outside), if outside <= 0 { DIAGONAL } else { VERTICAL }),
        };
        let choice = (y > 0).then_some(Choice { decision: d, region: None, second_test, movement });
        let step = Step { choice, ..Step::at(Point::new(x, y)) };
        if movement != VERTICAL {
            x += 1;
            d += 2 * x + 1;
        }
        if movement != HORIZONTAL {
            y -= 1;
            d -= 2 * y - 1;
        }
        Some(step)
    })
}

/// A pixel of the quadrant at most a few steps before `window`, or one past the quadrant's end
/// if the circle misses it.
fn entry(r: i64, window: Bounds) -> Point {
    if octant::shows_all(r, window) {
        return Point::new(0, r);
    }
    let (columns, rows) = (octant::columns(r, window), octant::columns(r, window.transposed()));
    if columns.is_empty() || rows.is_empty() {
        return Point::new(r, -1);
    }
    let in_first_octant = |x: i64| x <= nearest_height(r, x);
    if in_first_octant(columns.start) {
        return Point::new(columns.start, nearest_height(r, columns.start));
    }
    // Past the diagonal it is the rows that have one pixel each.
    let diagonal = integer_sqrt(r * r / 2);
    let y = (rows.end - 1).min(diagonal + i64::from(in_first_octant(diagonal + 1)));
    Point::new(nearest_height(r, y), y)
}
