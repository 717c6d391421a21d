//! `[[rect]]`

use super::common::{CORNER_RADIUS, FILL, FROM, JOIN, STRAIGHT, TO, Usual};
use super::{Definition, Primitive, Role, Shape, traced_on_grid};
use crate::classic::Geometry;
use crate::geometry::{Arc, Outline, Rect, Transform, Vector, round_half_up};
use crate::keys::fields;

const CORNERS: &str = "give two opposite corners as `from` and `to`";
/// A side of no length is given this one, so that a flat rectangle keeps its corners.
const LEAST_SIDE: f64 = 1e-4;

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
        keys.mark(
            Rounded { rect, radius: keys.get(&CORNER_RADIUS).unwrap_or(0.0) },
            Usual::STRAIGHT,
        )
    }),
};

#[derive(Debug)]
pub struct Rounded {
    pub rect: Rect,
    pub radius: f64,
}

impl Primitive for Rounded {
    fn outline(&self) -> Outline {
        let shorter = self.rect.size().x.min(self.rect.size().y);
        let radius = self.radius.min(shorter / 2.0);
        if radius == 0.0 {
            let rect =
                if shorter < LEAST_SIDE { self.rect.grown(LEAST_SIDE / 2.0) } else { self.rect };
            return Outline::through(rect.corners()).closed();
        }
        let [first, second, third, fourth] = self.rect.grown(-radius).corners();
        let mut outline = Outline::through([first - Vector::new(0.0, radius)]);
        for (center, start) in [(second, 270.0), (third, 0.0), (fourth, 90.0), (first, 180.0)] {
            outline.arc(Arc::upright(center, Vector::new(radius, radius), start, 90.0));
        }
        outline.closed()
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        let Some(factor) = transform
            .upright_factor()
            .or((self.radius == 0.0 && transform.keeps_axes()).then_some(0.0))
        else {
            return traced_on_grid(self, transform, is_filled);
        };
        let bounds = self.rect.transformed(transform).pixels();
        let largest = (bounds.width().min(bounds.height()) - 1) / 2;
        Geometry::Rect { bounds, radius: round_half_up((self.radius * factor).min(largest as f64)) }
    }
}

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
