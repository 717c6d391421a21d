//! `[[curve]]`

use std::sync::Arc;

use super::Shape;
use crate::base::{Outline, Transform, Vector};
use crate::format::fields;
use crate::layout::style::{ARROWS, POINTS, STRAIGHT, Usual};
use crate::layout::{Definition, Role};
use crate::raster::classic::Geometry;
use crate::raster::curve::Curve;
use crate::render::Primitive;

pub static CURVE: Definition = Definition {
    name: "curve",
    required: fields![POINTS],
    optional: &[STRAIGHT, ARROWS],
    point_counts: Some(3..=4),
    hints: &[],
    role: Role::Mark(|keys| keys.mark(Bezier(keys.points()?), Usual::STRAIGHT)),
};

#[derive(Debug)]
struct Bezier(Arc<[Vector]>);

impl Primitive for Bezier {
    fn outline(&self) -> Outline {
        let [from, first, second, to] = Curve::cubic(&self.0);
        let mut outline = Outline::through([from]);
        outline.cubic_to(first, second, to);
        outline
    }

    fn on_grid(&self, transform: Transform, _: bool) -> Geometry {
        Geometry::Bezier(transform.to_pixels(&self.0))
    }
}

impl Shape {
    /// A Bézier curve of three or four points.
    pub fn curve(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::new(&CURVE).with("points", Vec::from_iter(points))
    }
}
