//! `[[polygon]]`

use super::Shape;
use crate::format::fields;
use crate::layout::style::{FILL, FILL_RULE, JOIN, POINTS, STRAIGHT, Usual};
use crate::layout::{Definition, Role};
use crate::render::Polygon;

pub static POLYGON: Definition = Definition {
    name: "polygon",
    required: fields![POINTS],
    optional: &[STRAIGHT, fields![FILL, FILL_RULE, JOIN]],
    point_counts: Some(3..=usize::MAX),
    hints: &[],
    role: Role::Mark(|keys| {
        let polygon = Polygon(keys.points()?, keys.get(&FILL_RULE).unwrap_or_default());
        keys.mark(polygon, Usual::STRAIGHT)
    }),
};

impl Shape {
    /// A closed outline through three or more points.
    pub fn polygon(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::new(&POLYGON).with("points", Vec::from_iter(points))
    }
}
