//! Where a clipped circle enters an algorithm's loop.
//!
//! A radius is at most 1e9, so 4r² fits an `i64`.

use std::ops::Range;

use crate::base::{Bounds, Point, nearest_whole};

pub const HORIZONTAL: Point = Point::new(1, 0);
pub const DIAGONAL: Point = Point::new(1, -1);
pub const VERTICAL: Point = Point::new(0, -1);

/// The largest whole number whose square is at most `n`, or 0 for a negative `n`.
///
/// The float only guesses, for speed; the integer comparison decides.
#[inline(always)]
pub fn integer_sqrt(n: i64) -> i64 {
    let n = n.max(0);
    let (guess, _) = nearest_whole((n as f64).sqrt());
    guess - i64::from(guess * guess > n)
}

/// floor(sqrt(r² - x²))
pub fn floor_height(r: i64, x: i64) -> i64 {
    integer_sqrt(r * r - x * x)
}

/// The whole number nearest to sqrt(r² - x²), which is never a half.
#[inline(always)]
pub fn nearest_height(r: i64, x: i64) -> i64 {
    (integer_sqrt(4 * (r * r - x * x)) + 1) >> 1
}

/// Whether the whole quadrant is in `window`, so that there is nothing to skip.
pub fn shows_all(r: i64, window: Bounds) -> bool {
    window.encloses(Bounds { min: Point::ZERO, max: Point::new(r, r) })
}

/// The columns of the quadrant in which the circle can have a pixel inside `window`.
pub fn columns(r: i64, window: Bounds) -> Range<i64> {
    // No algorithm strays this far above or below the true circle.
    const MARGIN: i64 = 2;
    let (lowest, highest) = ((window.min.y - MARGIN).max(0), (window.max.y + MARGIN).min(r));
    if lowest > r {
        return 0..0;
    }
    let first = floor_height(r, highest).max(window.min.x);
    let last = (floor_height(r, lowest) + 1).min(window.max.x).min(r);
    if first <= last { first..last + 1 } else { 0..0 }
}

/// The runs of columns of the first octant that show in `window`, as they are or transposed.
pub fn visible_runs(r: i64, window: Bounds) -> [Range<i64>; 2] {
    let (a, b) = (columns(r, window), columns(r, window.transposed()));
    let (early, late) = if a.start <= b.start { (a, b) } else { (b, a) };
    if late.start <= early.end {
        [early.start..early.end.max(late.end), 0..0]
    } else {
        [early, late]
    }
}
