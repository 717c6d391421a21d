//! `[[polyline]]`

use std::sync::Arc;

use super::common::{ARROWS, JOIN, POINTS, STRAIGHT, Usual};
use super::{Definition, Primitive, Role, Shape};
use crate::classic::Geometry;
use crate::geometry::{Outline, Transform, Vector};
use crate::keys::fields;

pub static POLYLINE: Definition = Definition {
    name: "polyline",
    required: fields![POINTS],
    optional: &[STRAIGHT, fields![JOIN], ARROWS],
    point_counts: Some(2..=usize::MAX),
    hints: &[("fill", "use a [[polygon]] for a closed, filled shape")],
    role: Role::Mark(|keys| keys.mark(Polyline(keys.points()?), Usual::STRAIGHT)),
};

#[derive(Debug)]
pub struct Polyline(pub Arc<[Vector]>);

impl Primitive for Polyline {
    fn outline(&self) -> Outline {
        Outline::through(self.0.iter().copied())
    }

    fn on_grid(&self, transform: Transform, _: bool) -> Geometry {
        Geometry::Polyline(transform.to_pixels(&self.0))
    }

    fn point_count(&self) -> usize {
        self.0.len()
    }
}

impl Shape {
    /// Lines through two or more points.
    pub fn polyline(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::new(&POLYLINE).with("points", Vec::from_iter(points))
    }
}
