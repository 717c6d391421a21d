//! `[[arc]]`, which a fill makes a pie slice.

use super::Shape;
use crate::base::{EllipticArc, Fault, Outline, Transform, Vector, round_half_up};
use crate::format::{Form, Key, fields};
use crate::layout::style::{ARROWS, CENTER, FILL, JOIN, RADIUS, ROUND, Usual};
use crate::layout::{Cascade, Definition, Role};
use crate::raster::circle::Circle;
use crate::raster::classic::Geometry;
use crate::raster::sector::Sector;
use crate::render::{LEAST_RADIUS, Mark, Oval, Primitive, traced_on_grid};

static START: Key<f64> =
    Key::own(&["start"], Form::ANGLE, "The first angle, in degrees from +x toward +y.");
static END: Key<f64> =
    Key::own(&["end"], Form::ANGLE, "The last angle, in degrees from +x toward +y.");

pub static ARC: Definition = Definition {
    name: "arc",
    required: fields![CENTER, RADIUS, START, END],
    optional: &[ROUND, fields![FILL, JOIN], ARROWS],
    point_counts: None,
    hints: &[],
    role: Role::Mark(lay_out),
};

fn lay_out(keys: &Cascade<'_>) -> Result<Mark, Fault> {
    let is_slice = keys.fill().is_some();
    if is_slice {
        keys.refuse_arrow("a pie slice", "set `fill = \"none\"` to draw an arc")?;
    }
    let (center, radius) = (keys.require(&CENTER)?, keys.require(&RADIUS)?);
    let (start, end) = (keys.require(&START)?, keys.require(&END)?);
    let usual = Usual { is_open: !is_slice, ..Usual::ROUND };
    if is_slice && Sector::new(start, end).is_full() {
        return keys.mark(Oval { center, radii: Vector::new(radius, radius) }, usual);
    }
    keys.mark(CircularArc { center, radius, start, end, is_slice }, usual)
}

#[derive(Debug)]
struct CircularArc {
    center: Vector,
    radius: f64,
    start: f64,
    end: f64,
    is_slice: bool,
}

impl Primitive for CircularArc {
    fn outline(&self) -> Outline {
        let sector = Sector::new(self.start, self.end);
        let radius = self.radius.max(LEAST_RADIUS);
        let radii = Vector::new(radius, radius);
        let mut outline = Outline::through(self.is_slice.then_some(self.center));
        outline.arc(EllipticArc::upright(self.center, radii, sector.start, sector.sweep));
        if self.is_slice { outline.closed() } else { outline }
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        // A sector always runs toward +y, so in a mirror its ends would change places.
        if !transform.keeps_shapes() || transform.determinant() < 0.0 {
            return traced_on_grid(self, transform, is_filled);
        }
        let turn = transform.x_axis.degrees();
        let sector = Box::new(Sector::new(turn + self.start, turn + self.end));
        let center = transform.point(self.center).nearest_pixel();
        let circle =
            Circle { center, radius: round_half_up(self.radius * transform.mean_factor()) };
        if self.is_slice { Geometry::Pie(circle, sector) } else { Geometry::Arc(circle, sector) }
    }
}

impl Shape {
    /// An arc between two angles, in degrees from +x toward +y. A fill makes it a pie slice.
    pub fn arc(
        center: [impl Into<f64>; 2],
        radius: impl Into<f64>,
        start: impl Into<f64>,
        end: impl Into<f64>,
    ) -> Self {
        let circle = Self::new(&ARC).with("center", center).with("radius", radius.into());
        circle.with("start", start.into()).with("end", end.into())
    }
}
