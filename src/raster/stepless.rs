//! The entry of `smooth` in both families. It has no loop: the `smooth` module draws it.

use super::{About, Step};
use crate::base::Bounds;

pub const ABOUT: About = About {
    rule: "Anti-aliased, and keeps fractions. A pixel's coverage is the share of its square that \
           the true shape covers. It has no steps.",
    decision: None,
    is_anti_aliased: true,
};

pub fn setup<S>(_: S) -> crate::raster::Setup {
    Vec::new()
}

pub fn steps<S>(_: S, _: Bounds) -> std::iter::Empty<Step> {
    std::iter::empty()
}
