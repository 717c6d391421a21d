//! `[[polyline]]`

use super::Shape;
use crate::format::fields;
use crate::layout::style::{ARROWS, JOIN, POINTS, STRAIGHT, Usual};
use crate::layout::{Definition, Role};
use crate::render::Polyline;

pub static POLYLINE: Definition = Definition {
    name: "polyline",
    required: fields![POINTS],
    optional: &[STRAIGHT, fields![JOIN], ARROWS],
    point_counts: Some(2..=usize::MAX),
    hints: &[("fill", "use a [[polygon]] for a closed, filled shape")],
    role: Role::Mark(|keys| keys.mark(Polyline(keys.points()?), Usual::STRAIGHT)),
};

impl Shape {
    /// Lines through two or more points.
    pub fn polyline(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::new(&POLYLINE).with("points", Vec::from_iter(points))
    }
}
