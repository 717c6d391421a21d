//! `[[line]]`

use super::common::{ARROWS, FROM, STRAIGHT, TO, Usual};
use super::{Definition, Held, Primitive, Role, Shape};
use crate::classic::Geometry;
use crate::geometry::{Outline, Transform, Vector};
use crate::keys::fields;
use crate::raster::line::Line;

pub static LINE: Definition = Definition {
    name: "line",
    required: fields![FROM, TO],
    optional: &[STRAIGHT, ARROWS],
    point_counts: None,
    hints: &[],
    role: Role::Mark(|keys| {
        keys.mark(Ends([keys.require(&FROM)?, keys.require(&TO)?]), Usual::STRAIGHT)
    }),
};

#[derive(Clone, Debug)]
pub struct Ends([Vector; 2]);

impl Primitive for Ends {
    fn outline(&self) -> Outline {
        Outline::through(self.0)
    }

    fn on_grid(&self, transform: Transform, _: bool) -> Geometry {
        let [from, to] = self.0.map(|at| transform.point(at).nearest_pixel());
        Geometry::Line(Line::new(from, to))
    }

    fn held(self) -> Held {
        Held::Line(self)
    }
}

impl Shape {
    /// A line, with both ends drawn.
    pub fn line(from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        Self::new(&LINE).with("from", from).with("to", to)
    }
}
