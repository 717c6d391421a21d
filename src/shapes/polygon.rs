//! `[[polygon]]`

use std::sync::Arc;

use super::common::{FILL, FILL_RULE, JOIN, POINTS, STRAIGHT, Usual};
use super::{Definition, Primitive, Role, Shape};
use crate::classic::Geometry;
use crate::geometry::{Outline, Transform, Vector};
use crate::keys::fields;
use crate::raster::filler::FillRule;

pub static POLYGON: Definition = Definition {
    name: "polygon",
    required: fields![POINTS],
    optional: &[STRAIGHT, fields![FILL, FILL_RULE, JOIN]],
    point_counts: Some(3..=usize::MAX),
    hints: &[],
    role: Role::Mark(|keys| {
        keys.mark(
            Polygon(keys.points()?, keys.get(&FILL_RULE).unwrap_or_default()),
            Usual::STRAIGHT,
        )
    }),
};

#[derive(Debug)]
pub struct Polygon(pub Arc<[Vector]>, pub FillRule);

impl Primitive for Polygon {
    fn outline(&self) -> Outline {
        Outline::through(self.0.iter().copied()).closed()
    }

    fn on_grid(&self, transform: Transform, _: bool) -> Geometry {
        Geometry::Polygon(transform.to_pixels(&self.0), self.1)
    }

    fn fill_rule(&self) -> FillRule {
        self.1
    }

    fn point_count(&self) -> usize {
        self.0.len()
    }
}

impl Shape {
    /// A closed outline through three or more points.
    pub fn polygon(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::new(&POLYGON).with("points", Vec::from_iter(points))
    }
}
