//! The checked model of a scene. Whatever is in it can be drawn, so painting has no error paths.

mod canvas;
mod fonts;
mod geometry;
mod item;
mod keys;
mod kind;
mod resolve;
mod shape;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use canvas::{Canvas, Viewport, YAxis};
pub use fonts::Fonts;
pub use geometry::{Edge, Geometry};
pub use item::{Algorithm, Item};
pub use keys::{Keys, Style, check};
pub use kind::Kind;
pub use resolve::resolve;
pub use shape::Shape;

use crate::error::{Diagnostic, Error};

/// A canvas and the shapes to paint on it, in order.
///
/// Every scene is valid: faults are found when it is read or built, so rendering cannot fail.
#[derive(Clone, Debug)]
pub struct Scene {
    pub(crate) viewport: Viewport,
    pub(crate) items: Vec<Item>,
    pub(crate) file: Option<PathBuf>,
    pub(crate) fonts: Arc<Fonts>,
}

impl Scene {
    /// A scene with no shapes yet.
    ///
    /// # Errors
    ///
    /// If the canvas is outside the limits, or its background is not opaque.
    pub fn new(canvas: Canvas) -> Result<Self, Error> {
        let viewport = canvas.viewport()?;
        let fonts = Arc::new(Fonts::beside(Path::new("")));
        Ok(Self { viewport, items: Vec::new(), file: None, fonts })
    }

    /// Adds a shape on top of the others. A scene file's defaults and styles do not apply to it.
    ///
    /// # Errors
    ///
    /// For whatever would be an error in a scene file. The scene is then unchanged.
    pub fn add(&mut self, shape: Shape) -> Result<(), Error> {
        self.items.push(shape.into_item(&self.fonts)?);
        Ok(())
    }

    /// The files besides its own that the scene was read from.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        self.fonts.paths()
    }

    /// Makes every shape of the algorithm's family use it, as `--line` and `--circle` do.
    ///
    /// ```
    /// use rastrum::{Canvas, Color, LineAlgorithm, Scene, Shape};
    ///
    /// let mut scene = Scene::new(Canvas::new(5, 3))?;
    /// scene.add(Shape::line([0, 0], [4, 2]))?;
    /// assert_eq!(scene.render().pixel(1, 1), Some(Color::BLACK));
    ///
    /// scene.override_algorithm(LineAlgorithm::Midpoint)?;
    /// assert_eq!(scene.render().pixel(1, 1), Some(Color::WHITE));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a line is too long for [`Dda`](crate::LineAlgorithm::Dda). The scene is then unchanged.
    pub fn override_algorithm(&mut self, algorithm: impl Into<Algorithm>) -> Result<(), Error> {
        let algorithm = algorithm.into();
        for item in self.items.iter().filter(|item| item.kind.is_drawn_by(algorithm)) {
            item.geometry.admit(algorithm).map_err(|fault| {
                let diagnostic = Diagnostic::new(fault.about(&item.label()), item.place);
                Error::from(diagnostic).in_file(self.file.as_deref())
            })?;
        }
        for item in self.items.iter_mut().filter(|item| item.kind.is_drawn_by(algorithm)) {
            item.algorithm = algorithm;
        }
        Ok(())
    }
}
