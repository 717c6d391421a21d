//! `[[ellipse]]`

use super::Shape;
use crate::base::limits::COORDINATE;
use crate::base::{Fault, Vector};
use crate::format::{Form, Key, fields};
use crate::layout::style::{CENTER, FILL, ROUND, Usual};
use crate::layout::{Cascade, Definition, Role};
use crate::raster::pen::Join;
use crate::render::{Mark, Oval};

static RADII: Key<Vector> =
    Key::own(&["radii"], Form::Pair(0.0, COORDINATE), "The radii along x and y: [rx, ry].");

pub static ELLIPSE: Definition = Definition {
    name: "ellipse",
    required: fields![CENTER, RADII],
    optional: &[ROUND, fields![FILL]],
    point_counts: None,
    hints: &[("radius", "use `radii = [rx, ry]`")],
    role: Role::Mark(lay_out),
};

fn lay_out(keys: &Cascade<'_>) -> Result<Mark, Fault> {
    let oval = Oval { center: keys.require(&CENTER)?, radii: keys.require(&RADII)? };
    let mut drawn = keys.drawn(oval, Usual::ROUND)?;
    if let Some(pen) = &mut drawn.pen {
        // On the grid a flat ellipse is a rectangle, but its tips are still round.
        std::sync::Arc::make_mut(pen).join = Join::Round;
    }
    Ok(Mark::Drawn(drawn))
}

impl Shape {
    /// An ellipse with horizontal and vertical axes.
    pub fn ellipse(center: [impl Into<f64>; 2], radii: [impl Into<f64>; 2]) -> Self {
        Self::new(&ELLIPSE).with("center", center).with("radii", radii)
    }
}
