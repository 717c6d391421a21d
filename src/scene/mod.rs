//! A scene that is laid out. Whatever is in it can be drawn, so painting has no error paths.

mod load;
mod series;
mod template;
#[cfg(test)]
mod tests;
mod warnings;

use std::sync::Arc;

pub use series::Series;
pub use template::{Scenes, Template};

use crate::base::{Bounds, Error, Fault};
use crate::files::Loader;
use crate::format::Keys;
use crate::layout::{Builder, Context, Description};
use crate::raster::Algorithm;
use crate::raster::framebuffer::{Image, PixelFormat, RowVisitor, Rows};
use crate::render;
use crate::render::{Canvas, Figure, Painting, Viewport};
use crate::shapes::Shape;

/// A canvas and the shapes to paint on it, in order.
///
/// Every scene is valid: faults are found when it is read or built, so rendering cannot fail.
#[derive(Clone, Debug)]
pub struct Scene {
    canvas: Canvas,
    /// The pixels of the drawing, if the canvas is fitted to them.
    extent: Option<Bounds>,
    pub(crate) viewport: Viewport,
    pub(crate) figures: Vec<Figure>,
    pub(crate) loader: Arc<Loader>,
    /// The row that it is made from, if it is one of a template's images.
    pub(crate) notes: Vec<String>,
    /// The warnings of its diagram.
    layout_warnings: Vec<Fault>,
    /// The keys of its canvas and of its shapes as they are written, if they have been kept.
    pub(crate) descriptions: Option<(Keys, Vec<Description>)>,
}

impl Scene {
    /// A scene with no shapes yet.
    ///
    /// # Errors
    ///
    /// If the canvas is outside the limits.
    pub fn new(canvas: Canvas) -> Result<Self, Error> {
        canvas.check()?;
        Self::of(canvas, Vec::new(), Arc::default())
    }

    fn of(canvas: Canvas, figures: Vec<Figure>, loader: Arc<Loader>) -> Result<Self, Error> {
        let extent = canvas.is_fitted().then(|| render::extend(None, &figures)).flatten();
        let viewport =
            Viewport::new(&canvas, extent).map_err(|fault| loader.sources.error(fault))?;
        Ok(Self {
            canvas,
            extent,
            viewport,
            figures,
            loader,
            notes: Vec::new(),
            layout_warnings: Vec::new(),
            descriptions: None,
        })
    }

    /// Draws the scene. A large canvas is shared among the threads of the current `rayon` pool;
    /// the pixels never depend on how many there are.
    pub fn render(&self) -> Image {
        self.painting().whole()
    }

    pub(crate) fn painting(&self) -> Painting<'_> {
        Painting { viewport: &self.viewport, figures: &self.figures }
    }

    /// Adds a shape on top of the others. A scene file's defaults and styles do not apply to it.
    ///
    /// # Errors
    ///
    /// For whatever would be an error in a scene file. The scene is then unchanged.
    pub fn add(&mut self, shape: Shape) -> Result<(), Error> {
        let context = Context::bare(&self.loader, &self.canvas);
        let mut builder = Builder::new(&context, false);
        shape.send(&mut builder, 0)?;
        if self.canvas.is_fitted() {
            let extent = render::extend(self.extent, &builder.figures);
            self.viewport = Viewport::new(&self.canvas, extent)
                .map_err(|fault| self.loader.sources.error(fault))?;
            self.extent = extent;
        }
        self.figures.append(&mut builder.figures);
        Ok(())
    }

    /// Replaces the canvas's `scale`, as `--scale` does.
    ///
    /// # Errors
    ///
    /// If the scale or the image would be outside the limits. The scene is then unchanged.
    pub fn override_scale(&mut self, scale: impl Into<f64>) -> Result<(), Error> {
        let canvas = self.canvas.clone().scale(scale);
        let viewport = canvas.check().and_then(|()| Viewport::new(&canvas, self.extent));
        self.viewport = viewport.map_err(|fault| self.loader.sources.error(fault))?;
        self.canvas = canvas;
        Ok(())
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
    /// If a shape is too large for `Dda` or `MidpointEllipse`. The scene is then unchanged.
    pub fn override_algorithm(&mut self, algorithm: impl Into<Algorithm>) -> Result<(), Error> {
        let algorithm = algorithm.into();
        self.check_limits(algorithm)?;
        self.figures.iter_mut().for_each(|figure| figure.set_algorithm(algorithm));
        Ok(())
    }

    /// Checks that `algorithm` can draw every shape of its family.
    pub(crate) fn check_limits(&self, algorithm: Algorithm) -> Result<(), Error> {
        self.figures.iter().try_for_each(|figure| {
            figure.check_limits(Some(algorithm)).map_err(|fault| {
                self.loader.sources.error(fault.about(&figure.label()).at(figure.span))
            })
        })
    }
}

impl Rows for Scene {
    fn format(&self) -> PixelFormat {
        self.painting().format()
    }

    fn each_row(&self, visit: &mut RowVisitor<'_>) {
        self.painting().each_row(visit);
    }
}
