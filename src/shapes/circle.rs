//! `[[circle]]`

use super::Shape;
use crate::base::Vector;
use crate::format::fields;
use crate::layout::style::{CENTER, FILL, RADIUS, ROUND, Usual};
use crate::layout::{Definition, Role};
use crate::render::Oval;

pub static CIRCLE: Definition = Definition {
    name: "circle",
    required: fields![CENTER, RADIUS],
    optional: &[ROUND, fields![FILL]],
    point_counts: None,
    hints: &[],
    role: Role::Mark(|keys| {
        let (center, radius) = (keys.require(&CENTER)?, keys.require(&RADIUS)?);
        keys.mark(Oval { center, radii: Vector::new(radius, radius) }, Usual::ROUND)
    }),
};

impl Shape {
    /// A circle.
    pub fn circle(center: [impl Into<f64>; 2], radius: impl Into<f64>) -> Self {
        Self::new(&CIRCLE).with("center", center).with("radius", radius.into())
    }
}
