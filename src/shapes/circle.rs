//! `[[circle]]`

use super::common::{CENTER, FILL, RADIUS, ROUND, Usual};
use super::ellipse::Oval;
use super::{Definition, Role, Shape};
use crate::geometry::Vector;
use crate::keys::fields;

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
