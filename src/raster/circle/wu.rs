//! Xiaolin Wu's anti-aliased circle (1991).
//!
//! One octant. In each column the two pixels around sqrt(r² - x²) share full coverage: with f the
//! root's fraction, the outer one takes floor(255 f + 1/2). A pixel below the diagonal is left to
//! the mirrored octant, so none is touched twice. Integers only: the root is taken of (510 y)².

pub use super::direct::setup;
use super::octant::integer_sqrt;
use crate::base::{Bounds, Point, Vector};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "Anti-aliased. One octant; the two pixels of a column share a coverage of 255, \
           each by its nearness to sqrt(r^2 - x^2).",
    decision: None,
    is_anti_aliased: true,
};

#[inline(always)]
pub fn steps(r: i64, window: Bounds) -> impl Iterator<Item = Step> {
    (window.min.x..window.max.x + 1).map_while(move |x| {
        let y_squared = r * r - x * x;
        let scaled = root_in_255ths(y_squared);
        let (y, share) = (scaled / 255, (scaled % 255) as u8);
        let (inner, outer) = (Point::new(x, y), Point::new(x, y + 1));
        let step = if x <= y {
            Step::shared(inner, outer, share)
        } else if x == y + 1 && share > 0 {
            Step { coverage: share, ..Step::at(outer) }
        } else {
            return None;
        };
        Some(step.rounded_from(Vector::new(x as f64, (y_squared as f64).sqrt())))
    })
}

/// floor(255 sqrt(n) + 1/2)
#[inline(always)]
fn root_in_255ths(n: i64) -> i64 {
    const SCALE: i64 = 510 * 510;
    let in_510ths = if n < (1 << 62) / SCALE {
        integer_sqrt(n * SCALE)
    } else {
        (i128::from(n) * i128::from(SCALE)).isqrt() as i64
    };
    (in_510ths + 1) / 2
}
