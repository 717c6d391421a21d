//! The canvas, and where the scene's coordinates lie on it.

use super::keys::check;
use crate::color::Color;
use crate::error::Fault;
use crate::geometry::{Bounds, Point};
use crate::keyword::keywords;
use crate::limits;

keywords! {
    /// Which way y grows on the canvas.
    #[derive(Default)]
    pub enum YAxis as "y axis" {
        /// As on a screen.
        #[default]
        Down = "down",
        /// As in mathematics.
        Up = "up",
    }
}

/// The `[canvas]` of a scene that is built in code. [`Scene::new`](crate::Scene::new) checks it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Canvas {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) background: Color,
    pub(crate) origin: Option<[f64; 2]>,
    pub(crate) y_axis: YAxis,
}

impl Canvas {
    /// A white canvas with (0, 0) at its top left pixel.
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, background: Color::WHITE, origin: None, y_axis: YAxis::Down }
    }

    /// The colour below all shapes, which must be opaque.
    pub fn background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// The pixel, counted from the top left, where the scene's (0, 0) lies.
    pub fn origin(self, origin: [impl Into<f64>; 2]) -> Self {
        Self { origin: Some(origin.map(Into::into)), ..self }
    }

    /// With [`YAxis::Up`] the origin defaults to the bottom left pixel.
    pub fn y_axis(self, y_axis: YAxis) -> Self {
        Self { y_axis, ..self }
    }

    pub(crate) fn viewport(&self) -> Result<Viewport, Fault> {
        limits::image_size(self.width.into(), self.height.into())?;
        let y_is_up = self.y_axis == YAxis::Up;
        let corner = Point::new(0, if y_is_up { i64::from(self.height) - 1 } else { 0 });
        Ok(Viewport {
            width: self.width,
            height: self.height,
            background: check::background(self.background)?,
            origin: self.origin.map_or(Ok(corner), check::point)?,
            y_is_up,
        })
    }
}

/// A checked canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Viewport {
    pub width: u32,
    pub height: u32,
    pub background: Color,
    pub origin: Point,
    pub y_is_up: bool,
}

impl Viewport {
    /// Rows down the canvas for each step in the scene's y.
    pub fn y_direction(self) -> i64 {
        if self.y_is_up { -1 } else { 1 }
    }

    pub fn to_canvas(self, at: Point) -> Point {
        self.origin + Point::new(at.x, at.y * self.y_direction())
    }

    /// The scene's pixels that land in a box of the canvas.
    pub fn to_scene(self, canvas: Bounds) -> Bounds {
        let Bounds { min, max } = canvas.moved(Point::ZERO - self.origin);
        let flipped = |at: Point| Point::new(at.x, at.y * self.y_direction());
        Bounds::spanning(flipped(min), flipped(max))
    }

    /// The scene's pixels that land on the canvas.
    pub fn clip(self) -> Bounds {
        let last = Point::new(i64::from(self.width) - 1, i64::from(self.height) - 1);
        self.to_scene(Bounds::spanning(Point::ZERO, last))
    }
}
