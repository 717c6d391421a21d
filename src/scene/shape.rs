//! Shapes that are built in code.

use std::path::Path;

use super::keys::check;
use super::{Algorithm, Fonts, Item, Keys, Kind, Style, resolve};
use crate::color::Color;
use crate::error::Fault;
use crate::geometry::Point;
use crate::limits;
use crate::raster::filler::FillRule;
use crate::raster::pen::{Arrow, Cap, Join};
use crate::text::Anchor;

/// A shape for [`Scene::add`](crate::Scene::add), which checks it.
///
/// Constructors and methods have the names and meanings of a scene file's tables and keys.
///
/// ```
/// use rastrum::{Arrow, Canvas, Color, Scene, Shape};
///
/// let mut scene = Scene::new(Canvas::new(80, 20))?;
/// scene.add(Shape::line([5, 10], [70, 10]).width(3).arrow(Arrow::End))?;
/// assert_eq!(scene.render().pixel(70, 10), Some(Color::BLACK));
///
/// let error = scene.add(Shape::circle([9, 9], 5).arrow(Arrow::End)).unwrap_err();
/// assert!(error.to_string().contains("`arrow` does not apply"));
/// # Ok::<(), rastrum::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Shape {
    kind: Kind,
    keys: Keys,
    fault: Option<Fault>,
}

fn point(at: [impl Into<f64>; 2]) -> Result<Point, Fault> {
    check::point(at.map(Into::into))
}

impl Shape {
    /// A line, with both ends drawn.
    pub fn line(from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        Self::between(Kind::Line, point(from), point(to))
    }

    /// A rectangle between two opposite corners, both included.
    pub fn rect(from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        Self::between(Kind::Rect, point(from), point(to))
    }

    /// A circle.
    pub fn circle(center: [impl Into<f64>; 2], radius: impl Into<f64>) -> Self {
        Self::new(Kind::Circle).around(point(center), radius.into())
    }

    /// An ellipse with level and upright axes.
    pub fn ellipse(center: [impl Into<f64>; 2], radii: [impl Into<f64>; 2]) -> Self {
        Self::new(Kind::Ellipse).with("center", point(center), |keys| &mut keys.center).with(
            "radii",
            check::radii(radii.map(Into::into)),
            |keys| &mut keys.radii,
        )
    }

    /// An arc between two angles, in degrees from +x toward +y. A fill makes it a pie slice.
    pub fn arc(
        center: [impl Into<f64>; 2],
        radius: impl Into<f64>,
        start: impl Into<f64>,
        end: impl Into<f64>,
    ) -> Self {
        Self::new(Kind::Arc)
            .around(point(center), radius.into())
            .with("start", check::angle(start.into()), |keys| &mut keys.start)
            .with("end", check::angle(end.into()), |keys| &mut keys.end)
    }

    /// Lines through two or more points.
    pub fn polyline(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::through(Kind::Polyline, points)
    }

    /// A closed outline through three or more points.
    pub fn polygon(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::through(Kind::Polygon, points)
    }

    /// A Bézier curve of three or four points.
    pub fn curve(points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        Self::through(Kind::Curve, points)
    }

    /// Text of one or more lines.
    pub fn text(at: [impl Into<f64>; 2], text: impl Into<String>) -> Self {
        let shape = Self::new(Kind::Text).with("at", point(at), |keys| &mut keys.at);
        shape.with("text", Ok(text.into()), |keys| &mut keys.text)
    }

    /// What errors call the shape.
    pub fn name(self, name: impl Into<String>) -> Self {
        self.with("name", Ok(name.into()), |keys| &mut keys.name)
    }

    /// The colour of the outline or the text. Without it a filled shape has no outline.
    pub fn color(self, color: Color) -> Self {
        self.with("color", Ok(color), |keys| &mut keys.style.color)
    }

    /// The colour of a closed shape's inside.
    pub fn fill(self, color: Color) -> Self {
        self.with("fill", Ok(color), |keys| &mut keys.style.fill)
    }

    /// A circle algorithm for a circle, an ellipse or an arc; a line algorithm for the others.
    pub fn algorithm(self, algorithm: impl Into<Algorithm>) -> Self {
        let algorithm = algorithm.into();
        let suits = if self.kind.is_drawn_by(algorithm) {
            Ok(algorithm)
        } else {
            let message = format!("a {} algorithm cannot draw this shape", algorithm.primitive());
            Err(Fault::new(message, "use a `CircleAlgorithm` for circles, ellipses and arcs only"))
        };
        let (line, circle) = (suits.map(Algorithm::for_lines), Ok(algorithm.for_circles()));
        let shape = self.with("algorithm", line, |keys| &mut keys.style.line_algorithm);
        shape.with("algorithm", circle, |keys| &mut keys.style.circle_algorithm)
    }

    /// The outline's width in pixels, at least 1.
    pub fn width(self, pixels: impl Into<f64>) -> Self {
        self.with("width", check::size(pixels.into()), |keys| &mut keys.style.width)
    }

    /// The lengths of dashes and gaps in turn, each at least 1.
    pub fn dash(self, lengths: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        let lengths: Vec<f64> = lengths.into_iter().map(Into::into).collect();
        self.with("dash", check::dash(&lengths), |keys| &mut keys.style.dash)
    }

    /// How a wide stroke and its dashes end.
    pub fn cap(self, cap: Cap) -> Self {
        self.with("cap", Ok(cap), |keys| &mut keys.style.cap)
    }

    /// How a wide stroke turns corners.
    pub fn join(self, join: Join) -> Self {
        self.with("join", Ok(join), |keys| &mut keys.style.join)
    }

    /// Which ends of an open shape have arrowheads.
    pub fn arrow(self, arrow: Arrow) -> Self {
        self.with("arrow", Ok(arrow), |keys| &mut keys.style.arrow)
    }

    /// The length of an arrowhead in pixels.
    pub fn arrow_size(self, pixels: impl Into<f64>) -> Self {
        self.with("arrow_size", check::size(pixels.into()), |keys| &mut keys.style.arrow_size)
    }

    /// Rounds a rectangle's corners.
    pub fn corner_radius(self, pixels: impl Into<f64>) -> Self {
        let radius = limits::radius(pixels.into());
        self.with("corner_radius", radius, |keys| &mut keys.style.corner_radius)
    }

    /// Which parts of a polygon that crosses itself are filled.
    pub fn fill_rule(self, rule: FillRule) -> Self {
        self.with("fill_rule", Ok(rule), |keys| &mut keys.style.fill_rule)
    }

    /// The size of text: its em, in pixels.
    pub fn size(self, pixels: impl Into<f64>) -> Self {
        self.with("size", check::size(pixels.into()), |keys| &mut keys.style.size)
    }

    /// The place on the text's box that is put at its position.
    pub fn anchor(self, anchor: Anchor) -> Self {
        self.with("anchor", Ok(anchor), |keys| &mut keys.style.anchor)
    }

    /// Chooses the bold face of the built-in font.
    pub fn bold(self, bold: bool) -> Self {
        self.with("bold", Ok(bold), |keys| &mut keys.style.bold)
    }

    /// Turns text by a multiple of 90 degrees, from +x toward +y.
    pub fn rotate(self, degrees: impl Into<f64>) -> Self {
        self.with("rotate", check::angle(degrees.into()), |keys| &mut keys.style.rotate)
    }

    /// A font file, relative to the scene's file if it has one, else to the working directory.
    pub fn font(self, path: impl AsRef<Path>) -> Self {
        self.with("font", Ok(path.as_ref().into()), |keys| &mut keys.style.font)
    }

    fn new(kind: Kind) -> Self {
        Self { kind, keys: Keys::default(), fault: None }
    }

    fn between(kind: Kind, from: Result<Point, Fault>, to: Result<Point, Fault>) -> Self {
        Self::new(kind)
            .with("from", from, |keys| &mut keys.from)
            .with("to", to, |keys| &mut keys.to)
    }

    fn around(self, center: Result<Point, Fault>, radius: f64) -> Self {
        let shape = self.with("center", center, |keys| &mut keys.center);
        shape.with("radius", limits::radius(radius), |keys| &mut keys.radius)
    }

    fn through(kind: Kind, points: impl IntoIterator<Item = [impl Into<f64>; 2]>) -> Self {
        let points = points.into_iter().map(point).collect();
        Self::new(kind).with("points", points, |keys| &mut keys.points)
    }

    /// Sets a key, or keeps the first fault for `into_item`.
    fn with<T>(
        mut self,
        key: &str,
        value: Result<T, Fault>,
        slot: fn(&mut Keys) -> &mut Option<T>,
    ) -> Self {
        let value = value.map_err(|fault| fault.about(&format!("`{key}`")));
        match if self.kind.takes(key) { value } else { Err(self.kind.refuse(key)) } {
            Ok(value) => *slot(&mut self.keys) = Some(value),
            Err(fault) => self.fault = self.fault.or(Some(fault)),
        }
        self
    }

    pub(super) fn into_item(mut self, fonts: &Fonts) -> Result<Item, Fault> {
        let item = match self.fault {
            Some(fault) => Err(fault),
            None => resolve(self.kind, &mut self.keys, &Style::default(), fonts)
                .map_err(|(_, fault)| fault),
        };
        item.map_err(|fault| fault.about(&self.kind.label(self.keys.name.as_deref())))
    }
}
