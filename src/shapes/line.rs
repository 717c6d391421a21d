//! `[[line]]`

use super::Shape;
use crate::format::fields;
use crate::layout::style::{ARROWS, FROM, STRAIGHT, TO, Usual};
use crate::layout::{Definition, Role};
use crate::render::Ends;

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

impl Shape {
    /// A line, with both ends drawn.
    pub fn line(from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        Self::new(&LINE).with("from", from).with("to", to)
    }
}
