//! `[[ellipse]]`

use super::common::{CENTER, FILL, ROUND, Usual};
use super::{Definition, Held, Primitive, Role, Shape, traced_on_grid};
use crate::classic::Geometry;
use crate::error::Fault;
use crate::geometry::{Arc, Outline, Transform, Vector};
use crate::keys::{Form, Key, fields};
use crate::layout::{Cascade, Mark};
use crate::limits::COORDINATE;
use crate::raster::circle::Circle;
use crate::raster::ellipse::Ellipse;
use crate::raster::pen::Join;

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

/// A smaller radius is drawn as this one, which cannot be seen but still gives a stroke directions.
pub const LEAST_RADIUS: f64 = 1e-6;

fn lay_out(keys: &Cascade<'_>) -> Result<Mark, Fault> {
    let oval = Oval { center: keys.require(&CENTER)?, radii: keys.require(&RADII)? };
    let mut drawn = keys.drawn(oval, Usual::ROUND)?;
    if let Some(pen) = &mut drawn.pen {
        // On the grid a flat ellipse is a rectangle, but its tips are still round.
        std::sync::Arc::make_mut(pen).join = Join::Round;
    }
    Ok(Mark::Drawn(drawn))
}

/// A circle or an ellipse.
#[derive(Clone, Debug)]
pub struct Oval {
    pub center: Vector,
    pub radii: Vector,
}

impl Primitive for Oval {
    fn outline(&self) -> Outline {
        let mut outline = Outline::default();
        let radii = Vector::new(self.radii.x.max(LEAST_RADIUS), self.radii.y.max(LEAST_RADIUS));
        outline.arc(Arc::upright(self.center, radii, 0.0, 360.0));
        outline.closed()
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        let radii = match transform.direction(self.radii) {
            radii if transform.keeps_axes() => Vector::new(radii.x.abs(), radii.y.abs()),
            _ if self.radii.x == self.radii.y && transform.keeps_shapes() => {
                self.radii * transform.mean_factor()
            }
            _ => return traced_on_grid(self, transform, is_filled),
        };
        let (center, radii) = (transform.point(self.center).nearest_pixel(), radii.nearest_pixel());
        if radii.x == radii.y {
            Geometry::Circle(Circle { center, radius: radii.x })
        } else if radii.x == 0 || radii.y == 0 {
            Geometry::Rect { bounds: Ellipse { center, radii }.bounds(), radius: 0 }
        } else {
            Geometry::Ellipse(Ellipse { center, radii })
        }
    }

    fn held(self) -> Held {
        Held::Oval(self)
    }
}

impl Shape {
    /// An ellipse with horizontal and vertical axes.
    pub fn ellipse(center: [impl Into<f64>; 2], radii: [impl Into<f64>; 2]) -> Self {
        Self::new(&ELLIPSE).with("center", center).with("radii", radii)
    }
}
