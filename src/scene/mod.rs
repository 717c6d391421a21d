//! A scene that is laid out. Whatever is in it can be drawn, so painting has no error paths.
//!
//! A `Series` holds one file's scenes, and `load` runs the stages that make each: the `builder` turns
//! shapes into `items`, with a `stack` or a `magnified` group made when it closes. `template` is the
//! public face of a series, and `warnings` finds likely mistakes in a finished scene, and `dark` suits it to that theme.

mod builder;
mod dark;
mod items;
mod load;
mod magnified;
mod series;
mod stack;
mod template;
#[cfg(test)]
mod tests;
mod warnings;

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::Arc;

use builder::Builder;
use items::{Item, LaidOut};
pub use series::Series;
pub use template::{Scenes, Template};

use crate::base::{Bounds, Error, Fault, Remarks, SourceMap};
use crate::diagram::Plan;
use crate::files::{Access, Files, Loader};
use crate::format::Keys;
use crate::layout::{Context, Description};
use crate::raster::Algorithm;
use crate::raster::framebuffer::{Image, PixelFormat, RowVisitor, Rows};
use crate::render;
use crate::render::encode::{self, Compression};
use crate::render::{Canvas, Figure, Mark, Painting, Viewport};
use crate::shapes::Shape;
use crate::template::Inputs;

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
    /// Its boxes and connectors, in written order.
    pub(crate) plans: Arc<Vec<Plan>>,
    diagram_warnings: Vec<Fault>,
    diagram_note: Option<Fault>,
    /// How many shapes have been given a number.
    count: u32,
    /// The keys of its canvas and of its shapes as they are written, if they have been kept.
    pub(crate) descriptions: Option<(Keys, Vec<Description>)>,
    /// Kept with the descriptions, if it is made from a template.
    pub(crate) inputs: Option<Inputs>,
    /// On its file, its data and its charts.
    remarks: Remarks,
}

impl Scene {
    /// A scene with no shapes yet.
    ///
    /// # Errors
    ///
    /// If the canvas is outside the limits.
    pub fn new(canvas: Canvas) -> Result<Self, Error> {
        Self::new_with(canvas, Files::on_disk())
    }

    /// As [`new`](Self::new), with the [`Files`] that its shapes may name.
    ///
    /// ```
    /// use rastrum::{Canvas, Files, Scene, Shape};
    ///
    /// let files = Files::none().with("serif.ttf", dejavu::serif::regular());
    /// let mut scene = Scene::new_with(Canvas::fitted(0), files)?;
    /// assert!(scene.add(Shape::text([0, 0], "Hello").font("serif.ttf")).is_ok());
    /// assert!(scene.add(Shape::text([0, 0], "Hello").font("other.ttf")).is_err());
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the canvas is outside the limits.
    pub fn new_with(canvas: Canvas, files: Files) -> Result<Self, Error> {
        canvas.check()?;
        let loader = Loader::new(SourceMap::default(), Access::new(None, &[], files).into());
        Self::of(canvas, LaidOut::default(), loader.into())
    }

    fn of(mut canvas: Canvas, laid_out: LaidOut, loader: Arc<Loader>) -> Result<Self, Error> {
        let LaidOut { figures, plans, remarks, diagram_warnings, diagram_note } = laid_out;
        let sources = &loader.sources;
        let extent = if canvas.is_fitted() { render::extend(None, &figures) } else { None };
        if let Some(scale) =
            loader.fallback_scale.filter(|_| Viewport::new(&canvas, extent).is_err())
        {
            canvas.scale = scale;
        }
        let viewport = Viewport::new(&canvas, extent).map_err(|fault| sources.error(fault))?;
        Ok(Self {
            canvas,
            extent,
            viewport,
            figures,
            loader,
            notes: Vec::new(),
            plans: Arc::new(plans),
            diagram_note,
            diagram_warnings,
            count: 0,
            descriptions: None,
            inputs: None,
            remarks,
        })
    }

    /// The width of its image in pixels, known without drawing it.
    ///
    /// ```
    /// let scene = rastrum::Scene::parse("canvas = { width = 40, height = 30, scale = 2 }")?;
    /// assert_eq!((scene.width(), scene.height()), (80, 60));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn width(&self) -> u32 {
        self.viewport.width
    }

    /// The height of its image in pixels.
    pub fn height(&self) -> u32 {
        self.viewport.height
    }

    /// Draws and compresses it a band of rows at a time, so a large image is never in memory whole.
    ///
    /// ```
    /// use rastrum::{Compression, Scene};
    ///
    /// let (scene, mut png) = (Scene::parse("circle = [{ center = [0, 0], radius = 9 }]")?, Vec::new());
    /// scene.write_png(&mut png, Compression::Fast)?;
    /// assert_eq!(png, scene.render().to_png());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only those of `writer`.
    pub fn write_png(&self, mut writer: impl Write, compression: Compression) -> io::Result<()> {
        writer.write_all(&encode::png(self, compression))?;
        writer.flush()
    }

    /// Writes the same picture as SVG, whose letters are outlines. It needs no font and no other file.
    ///
    /// ```
    /// let (scene, mut svg) = (rastrum::Scene::parse("box = [{ text = 'Hello' }]")?, Vec::new());
    /// scene.write_svg(&mut svg)?;
    /// assert!(String::from_utf8(svg)?.contains(">Hello</text>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only those of `writer`.
    pub fn write_svg(&self, mut writer: impl Write) -> io::Result<()> {
        writer.write_all(&render::svg::write(&self.painting()))?;
        writer.flush()
    }

    /// Draws the scene. A large canvas is shared among the threads of the current `rayon` pool;
    /// the pixels never depend on how many there are.
    pub fn render(&self) -> Image {
        self.painting().whole()
    }

    /// A figure for each of its shapes, also for those within others, in paint order.
    pub(crate) fn shapes(&self) -> Cow<'_, [Figure]> {
        if self.figures.iter().all(|figure| figure.children().is_empty()) {
            return Cow::Borrowed(&self.figures);
        }
        let mut shapes = Vec::new();
        self.figures.iter().for_each(|figure| figure.split(&mut shapes));
        Cow::Owned(shapes)
    }

    /// Each shape that has a description, in written order.
    pub(crate) fn described_shapes(&self) -> Vec<(Figure, &Description)> {
        let Some((_, descriptions)) = &self.descriptions else { return Vec::new() };
        let mut described = Vec::new();
        for figure in self.shapes().into_owned() {
            if let Ok(index) =
                descriptions.binary_search_by_key(&figure.id.number, |one| one.number)
            {
                described.push((figure, &descriptions[index]));
            }
        }
        described.sort_by_key(|(figure, _)| figure.id.number);
        described
    }

    pub(crate) fn painting(&self) -> Painting<'_> {
        Painting { viewport: &self.viewport, figures: &self.figures }
    }

    /// Adds a shape on top of the others. A scene file's defaults and styles do not apply to it.
    ///
    /// A box or a connector lays the whole diagram out again, and can only name what is there
    /// already. Add many at once as one [`Shape::group`], where their order is free.
    ///
    /// # Errors
    ///
    /// For whatever would be an error in a scene file. The scene is then unchanged.
    pub fn add(&mut self, shape: Shape) -> Result<(), Error> {
        let context = Context::bare(&self.loader, &self.canvas);
        let mut builder = Builder::new(&context, false);
        builder.count = self.count;
        let sources = &self.loader.sources;
        shape.send(&mut builder, 0).map_err(|faults| sources.error(faults))?;
        let Builder { items: mut added, count, mut budget, mut remarks, .. } = builder;
        let is_of_the_diagram = added.iter().any(Item::is_a_plan);
        if is_of_the_diagram {
            added.splice(0..0, items::from_figures(&self.figures, &self.plans));
        }
        let mut laid_out = items::lay_out(added, &self.canvas, sources, &mut budget)
            .map_err(|faults| sources.error(faults))?;
        let earlier = if is_of_the_diagram { &[][..] } else { &self.figures };
        // The ground is found anew for each shape, so only texts pay for it.
        if laid_out.figures.iter().any(|figure| matches!(figure.mark, Mark::Text(_))) {
            laid_out.remarks.notes.extend(dark::suit_to_the_ground(
                earlier,
                &mut laid_out.figures,
                &self.canvas,
            ));
        }
        if self.canvas.is_fitted() {
            let kept = self.extent.filter(|_| !is_of_the_diagram);
            let extent = render::extend(kept, &laid_out.figures);
            self.viewport =
                Viewport::new(&self.canvas, extent).map_err(|fault| sources.error(fault))?;
            self.extent = extent;
        }
        if is_of_the_diagram {
            self.figures.clear();
            self.diagram_note = laid_out.diagram_note;
            (self.plans, self.diagram_warnings) =
                (Arc::new(laid_out.plans), laid_out.diagram_warnings);
        }
        self.figures.append(&mut laid_out.figures);
        self.remarks.append(&mut remarks);
        self.remarks.append(&mut laid_out.remarks);
        self.count = count;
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
        for figure in &mut self.figures {
            figure.set_algorithm(algorithm);
        }
        Ok(())
    }

    /// Checks that `algorithm` can draw every shape of its family.
    pub(crate) fn check_limits(&self, algorithm: Algorithm) -> Result<(), Error> {
        self.figures.iter().try_for_each(|figure| {
            figure
                .check_limits(Some(algorithm))
                .map_err(|fault| self.loader.sources.error(figure.id.blame(fault)))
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
