//! The geometry of shapes that have a stroke and a fill. The primitives that diagrams also use are
//! here; each of the others is in `shapes`, with its kind of shape.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use crate::base::{EllipticArc, Outline, Rect, Transform, Vector, round_half_up};
use crate::raster::circle::Circle;
use crate::raster::classic::Geometry;
use crate::raster::ellipse::Ellipse;
use crate::raster::filler::FillRule;
use crate::raster::line::Line;

/// A smaller radius is drawn as this one, which cannot be seen but still gives a stroke directions.
pub const LEAST_RADIUS: f64 = 1e-6;
/// A side of no length is given this one, so that a flat rectangle keeps its corners.
const LEAST_SIDE: f64 = 1e-4;

/// A shape's geometry, before any rounding to pixels.
pub trait Primitive: fmt::Debug + Send + Sync {
    fn outline(&self) -> Outline;

    /// The shape after `transform`, rounded to pixels for the classic algorithms.
    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry;

    fn fill_rule(&self) -> FillRule {
        FillRule::NonZero
    }

    /// Roughly how much work it is to place it.
    fn point_count(&self) -> usize {
        1
    }

    fn into_any(self) -> AnyPrimitive
    where
        Self: Sized + 'static,
    {
        AnyPrimitive::Shared(Arc::new(self))
    }
}

/// Any primitive. Lines and circles come by the hundred thousand, so they need no allocation.
#[derive(Clone, Debug)]
pub enum AnyPrimitive {
    Line(Ends),
    Oval(Oval),
    Shared(Arc<dyn Primitive>),
}

impl Deref for AnyPrimitive {
    type Target = dyn Primitive;

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Line(line) => line,
            Self::Oval(oval) => oval,
            Self::Shared(shared) => &**shared,
        }
    }
}

/// Falls back on the outline, where no classic algorithm draws the transformed shape directly.
pub fn traced_on_grid(shape: &impl Primitive, transform: Transform, is_filled: bool) -> Geometry {
    Geometry::of_outline(&shape.outline().transformed(transform), shape.fill_rule(), is_filled)
}

#[derive(Clone, Debug)]
pub struct Ends(pub [Vector; 2]);

impl Primitive for Ends {
    fn outline(&self) -> Outline {
        Outline::through(self.0)
    }

    fn on_grid(&self, transform: Transform, _: bool) -> Geometry {
        let [from, to] = self.0.map(|at| transform.point(at).nearest_pixel());
        Geometry::Line(Line::new(from, to))
    }

    fn into_any(self) -> AnyPrimitive {
        AnyPrimitive::Line(self)
    }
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
        outline.arc(EllipticArc::upright(self.center, radii, 0.0, 360.0));
        outline.closed()
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        let radii = if transform.keeps_axes() {
            let radii = transform.direction(self.radii);
            Vector::new(radii.x.abs(), radii.y.abs())
        } else if self.radii.x == self.radii.y && transform.keeps_shapes() {
            self.radii * transform.mean_factor()
        } else {
            return traced_on_grid(self, transform, is_filled);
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

    fn into_any(self) -> AnyPrimitive {
        AnyPrimitive::Oval(self)
    }
}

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
        // Each corner adds a side and an arc, and the outline is then closed.
        outline.segments.reserve(9);
        for (center, start) in [(second, 270.0), (third, 0.0), (fourth, 90.0), (first, 180.0)] {
            outline.arc(EllipticArc::upright(center, Vector::new(radius, radius), start, 90.0));
        }
        outline.closed()
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        let factor = match transform.upright_factor() {
            Some(factor) => factor,
            None if self.radius == 0.0 && transform.keeps_axes() => 0.0,
            None => return traced_on_grid(self, transform, is_filled),
        };
        let bounds = self.rect.transformed(transform).pixels();
        let largest = (bounds.width().min(bounds.height()) - 1) / 2;
        Geometry::Rect { bounds, radius: round_half_up((self.radius * factor).min(largest as f64)) }
    }
}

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

/// Any outline at all.
#[derive(Debug)]
pub struct Traced(pub Outline, pub FillRule);

impl Primitive for Traced {
    fn outline(&self) -> Outline {
        self.0.clone()
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        traced_on_grid(self, transform, is_filled)
    }

    fn fill_rule(&self) -> FillRule {
        self.1
    }

    fn point_count(&self) -> usize {
        self.0.segments.len()
    }
}
