//! The digital differential analyzer.
//!
//! Starts at `from` and adds an `f64` increment to each axis at each step. The rounding errors of
//! those sums decide ties: that drift is the algorithm, and is kept. The sums are offsets from
//! `from`, so moving a line never changes its shape. They have no closed form, so a clipped line
//! is walked from its start, and `LineAlgorithm::check_limits` limits its length.

use super::Line;
use crate::base::{Bounds, Vector};
use crate::raster::{About, Step};

pub const ABOUT: About = About {
    rule: "Two f64 offsets gain delta / steps at each step and are rounded to a pixel. \
           Floating-point drift decides ties.",
    decision: None,
    is_anti_aliased: false,
};

fn increment(line: Line) -> Vector {
    let (delta, steps) = (Vector::from(line.delta()), line.axes().dx.max(1) as f64);
    Vector::new(delta.x / steps, delta.y / steps)
}

pub fn setup(line: Line) -> crate::raster::Setup {
    vec![
        ("dx", line.delta().x.to_string()),
        ("dy", line.delta().y.to_string()),
        ("steps", line.axes().dx.to_string()),
        ("x increment", increment(line).x.to_string()),
        ("y increment", increment(line).y.to_string()),
    ]
}

#[inline(always)]
pub fn steps(line: Line, window: Bounds) -> impl Iterator<Item = Step> {
    let increment = increment(line);
    let visible = line.visible_steps(window);
    let mut offset = (0..visible.start).fold(Vector::default(), |sum, _| sum + increment);

    visible.map(move |_| {
        let pixel = line.from + offset.nearest_pixel();
        let step = Step::at(pixel).rounded_from(Vector::from(line.from) + offset);
        offset = offset + increment;
        step
    })
}
