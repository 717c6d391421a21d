//! The circle's equation, solved afresh in each column.
//!
//! One octant, from (0, r) while x <= y. y is the whole number nearest to sqrt(r² - x²), found by
//! integer square root. The root is never a half, so there are no ties.

use super::octant::nearest_height;
use crate::base::{Bounds, Point, Vector};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "One octant. y is the whole number nearest to sqrt(r^2 - x^2), by integer square root.",
    decision: None,
    is_anti_aliased: false,
};

pub fn setup(r: i64) -> crate::raster::Setup {
    vec![("r", r.to_string()), ("r^2", (r * r).to_string())]
}

#[inline(always)]
pub fn steps(r: i64, window: Bounds) -> impl Iterator<Item = Step> {
    (window.min.x..window.max.x + 1).map_while(move |x| {
        let y = nearest_height(r, x);
        let exact = Vector::new(x as f64, ((r * r - x * x) as f64).sqrt());
        (x <= y).then_some(Step::at(Point::new(x, y)).rounded_from(exact))
    })
}
