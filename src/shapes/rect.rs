//! `[[rect]]`

use super::Shape;
use crate::base::Rect;
use crate::format::fields;
use crate::layout::style::{CORNER_RADIUS, FILL, FROM, JOIN, STRAIGHT, TO, Usual};
use crate::layout::{Definition, Role};
use crate::render::Rounded;

const CORNERS: &str = "give two opposite corners as `from` and `to`";

pub static RECT: Definition = Definition {
    name: "rect",
    required: fields![FROM, TO],
    optional: &[STRAIGHT, fields![FILL, CORNER_RADIUS, JOIN]],
    point_counts: None,
    hints: &[
        ("at", CORNERS),
        ("center", CORNERS),
        ("size", CORNERS),
        ("radius", "use `corner_radius`"),
    ],
    role: Role::Mark(|keys| {
        let rect = Rect::spanning(keys.require(&FROM)?, keys.require(&TO)?);
        let corners = keys.get(&CORNER_RADIUS).unwrap_or_default().facing(keys.upright.y_axis.y);
        match corners.uniform() {
            Some(radius) => keys.mark(Rounded { rect, radius }, Usual::STRAIGHT),
            None => keys.mark(corners.traced(rect), Usual::STRAIGHT),
        }
    }),
};

impl Shape {
    /// A rectangle between two opposite corners, both included.
    pub fn rect(from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        Self::new(&RECT).with("from", from).with("to", to)
    }

    /// Rounds a rectangle's corners.
    pub fn corner_radius(self, pixels: impl Into<f64>) -> Self {
        self.with("corner_radius", pixels.into())
    }
}
