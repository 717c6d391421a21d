//! The size, the background and the axes of an image.

use crate::base::limits::{COORDINATE, SCALES};
use crate::base::{Color, Edition, Fault, Span, Transform, Vector, keywords, limits};
use crate::raster::FULL;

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

keywords! {
    /// The way that the connectors of a graph point, from one layer to the next.
    #[derive(Default)]
    pub enum Flow as "flow" {
        /// The first layer is at the top.
        #[default]
        Down = "down",
        /// The first layer is at the left.
        Right = "right",
        /// The first layer is at the bottom.
        Up = "up",
        /// The first layer is at the right.
        Left = "left",
    }
}

keywords! {
    /// The colours of what a scene gives no colour.
    #[derive(Default)]
    pub enum Theme as "theme" {
        /// Dark ink on white.
        #[default]
        Light = "light",
        /// Light ink on `#0d1117`, or on whatever dark page shows through.
        Dark = "dark",
    }
}

/// The `[canvas]` of a scene that is built in code. [`Scene::new`](crate::Scene::new) checks it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Canvas {
    /// A side that is `None` is fitted to the drawing.
    pub(crate) size: [Option<u32>; 2],
    pub(crate) padding: f64,
    pub(crate) gap: Vector,
    pub(crate) flow: Flow,
    /// `None` for that of the theme.
    pub(crate) background: Option<Color>,
    pub(crate) theme: Theme,
    pub(crate) origin: Option<Vector>,
    pub(crate) y_axis: YAxis,
    pub(crate) scale: f64,
    pub(crate) edition: Edition,
    /// Where a fault in its size is shown.
    pub(crate) span: Option<Span>,
}

impl Canvas {
    /// A white canvas with (0, 0) at its top left pixel.
    pub fn new(width: u32, height: u32) -> Self {
        Self { size: [Some(width), Some(height)], ..Self::fitted(16) }
    }

    /// A white canvas that holds whatever is added to the scene, with `padding` pixels around it.
    ///
    /// ```
    /// use rastrum::{Canvas, Scene, Shape};
    ///
    /// let mut scene = Scene::new(Canvas::fitted(5))?;
    /// scene.add(Shape::circle([-300, 40], 10))?;
    /// assert_eq!(scene.render().width(), 5 + 21 + 5);
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn fitted(padding: u32) -> Self {
        Self {
            size: [None; 2],
            padding: padding.into(),
            gap: Vector::new(56.0, 48.0),
            flow: Flow::Down,
            background: None,
            theme: Theme::Light,
            origin: None,
            y_axis: YAxis::Down,
            scale: 1.0,
            edition: Edition::FIRST,
            span: None,
        }
    }

    /// Lays the scene out as a file with this `version` would be. Without one it has the defaults of
    /// version 1, in every release.
    ///
    /// ```
    /// use rastrum::{Canvas, Scene};
    ///
    /// assert!(Scene::new(Canvas::fitted(8).version(3)).is_ok());
    /// assert!(Scene::new(Canvas::fitted(8).version(99)).is_err());
    /// ```
    pub fn version(self, version: u32) -> Self {
        Self { edition: Edition::numbered(version), ..self }
    }

    /// The colour below all shapes. With one that is not opaque, the image has alpha.
    pub fn background(self, background: Color) -> Self {
        Self { background: Some(background), ..self }
    }

    /// The colours of the background and of the shapes that are given none.
    ///
    /// ```
    /// use rastrum::{Canvas, Color, Scene, Shape, Theme};
    ///
    /// let mut scene = Scene::new(Canvas::new(2, 1).theme(Theme::Dark))?;
    /// scene.add(Shape::line([0, 0], [0, 0]))?;
    /// let [ink, page] = [0, 1].map(|x| scene.render().pixel(x, 0));
    /// assert_eq!((ink, page), (Some(Color::WHITE), Some(Color::rgb(0x0d, 0x11, 0x17))));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn theme(self, theme: Theme) -> Self {
        Self { theme, ..self }
    }

    /// The pixel, counted from the top left, where the scene's (0, 0) lies.
    pub fn origin(self, origin: [impl Into<f64>; 2]) -> Self {
        let [x, y] = origin.map(Into::into);
        Self { origin: Some(Vector::new(x, y)), ..self }
    }

    /// With [`YAxis::Up`] the origin defaults to the bottom left pixel.
    pub fn y_axis(self, y_axis: YAxis) -> Self {
        Self { y_axis, ..self }
    }

    /// Draws the same picture at this many times the resolution, from 0.1 to 16.
    pub fn scale(self, scale: impl Into<f64>) -> Self {
        Self { scale: scale.into(), ..self }
    }

    /// The least space between the columns and between the rows of boxes.
    ///
    /// ```
    /// use rastrum::{Canvas, Scene, Shape};
    ///
    /// let width = |gap| {
    ///     let mut scene = Scene::new(Canvas::fitted(0).gap([gap, 0])).unwrap();
    ///     scene.add(Shape::group([0, 1].map(|column| Shape::boxed("a").cell([column, 0])))).unwrap();
    ///     scene.width()
    /// };
    /// assert_eq!(width(100) - width(40), 60);
    /// ```
    pub fn gap(self, gap: [impl Into<f64>; 2]) -> Self {
        let [x, y] = gap.map(Into::into);
        Self { gap: Vector::new(x, y), ..self }
    }

    /// The way that boxes with no place of their own are laid out.
    ///
    /// ```
    /// use rastrum::{Canvas, Flow, Scene, Shape};
    ///
    /// let mut scene = Scene::new(Canvas::fitted(0).flow(Flow::Right))?;
    /// let [a, b] = ["a", "b"].map(|name| Shape::boxed(name).name(name));
    /// scene.add(Shape::group([a.layer(0).order(0), b, Shape::connector("a", "b").weight(2)]))?;
    /// assert!(scene.width() > 3 * scene.height());
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn flow(self, flow: Flow) -> Self {
        Self { flow, ..self }
    }

    /// Applies the limits that reading a scene file applies to `[canvas]`.
    pub(crate) fn check(&self) -> Result<(), Fault> {
        Edition::of(self.edition.number.into())?;
        let origin = self.origin.unwrap_or_default();
        for at in [origin.x, origin.y] {
            limits::within(at, -COORDINATE, COORDINATE)?;
        }
        for gap in [self.gap.x, self.gap.y] {
            limits::within(gap, 0.0, limits::IMAGE_SIDE as f64)
                .map_err(|fault| fault.about("`gap`"))?;
        }
        limits::within(self.scale, SCALES[0], SCALES[1]).map_err(|fault| fault.about("`scale`"))?;
        Ok(())
    }

    /// What its theme takes to lie behind it.
    pub(crate) fn page(&self) -> Color {
        if self.theme == Theme::Dark { Color::DARK_PAGE } else { Color::WHITE }
    }

    /// Its background on that page.
    pub(crate) fn as_shown(&self) -> Color {
        let page = self.page().to_rgb();
        let [red, green, blue] = self.background.map_or(page, |own| own.over(page, FULL));
        Color::rgb(red, green, blue)
    }

    /// The colour of a plain shape that is given none.
    pub(crate) fn ink(&self) -> Color {
        if self.theme == Theme::Dark && self.as_shown().is_dark() {
            Color::WHITE
        } else {
            Color::BLACK
        }
    }

    pub(crate) fn is_fitted(&self) -> bool {
        self.size.contains(&None)
    }

    /// The first and the last pixel along a side that is not fitted, with y down.
    pub(crate) fn fixed_extent(&self, axis: usize) -> Option<[f64; 2]> {
        let last = f64::from(self.size[axis]?) - 1.0;
        let default_origin = if axis == 1 && self.y_axis == YAxis::Up { last } else { 0.0 };
        let origin = self.origin.map_or(default_origin, |origin| origin[axis]);
        Some([-origin, last - origin])
    }

    /// Maps the image's axes (y down) to the scene's, so that text and pictures stay upright.
    pub(crate) fn upright(&self) -> Transform {
        Transform::scale(1.0, if self.y_axis == YAxis::Up { -1.0 } else { 1.0 })
    }
}
