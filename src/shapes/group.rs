//! `[[group]]`

use super::Shape;
use crate::base::Color;
use crate::format::fields;
use crate::layout::group::{MOVES, StackAlign, StackDirection};
use crate::layout::{Definition, Role};

/// It also takes the keys of a style, and passes them down.
pub static GROUP: Definition = Definition {
    name: "group",
    required: fields![],
    optional: &[MOVES],
    point_counts: None,
    hints: &[("at", "use `translate = [x, y]`")],
    role: Role::Group,
};

impl Shape {
    /// Shapes that are scaled, then turned, then moved together. Its style passes down to them.
    ///
    /// ```
    /// use rastrum::{Canvas, Color, Scene, Shape};
    ///
    /// let hand = Shape::group([Shape::line([0, 0], [8, 0])]);
    /// let mut scene = Scene::new(Canvas::new(21, 21))?;
    /// scene.add(hand.rotate(90).translate([10, 10]).color(Color::rgb(255, 0, 0)))?;
    /// assert_eq!(scene.render().pixel(10, 18), Some(Color::rgb(255, 0, 0)));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn group(shapes: impl IntoIterator<Item = Self>) -> Self {
        let mut group = Self::new(&GROUP);
        group.children.extend(shapes);
        group
    }

    /// Puts a group's shapes end to end.
    ///
    /// ```
    /// use rastrum::{Canvas, Scene, Shape, StackAlign, StackDirection};
    ///
    /// let tiles = [9, 19, 29].map(|side| Shape::rect([0, 0], [side, side]));
    /// let row = Shape::group(tiles).stack(StackDirection::Right).gap(5).align(StackAlign::End);
    /// let mut scene = Scene::new(Canvas::fitted(0))?;
    /// scene.add(row.wrap(40))?;
    /// assert_eq!((scene.width(), scene.height()), (10 + 5 + 20, 20 + 5 + 30));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn stack(self, direction: StackDirection) -> Self {
        self.with("stack", direction.to_string())
    }

    /// The space between the items of a stack.
    pub fn gap(self, pixels: impl Into<f64>) -> Self {
        self.with("gap", pixels.into())
    }

    /// Where the narrower items of a stack lie.
    pub fn align(self, align: StackAlign) -> Self {
        self.with("align", align.to_string())
    }

    /// A stack's greatest length, past which a new row or column starts.
    pub fn wrap(self, pixels: impl Into<f64>) -> Self {
        self.with("wrap", pixels.into())
    }

    /// Paints each pixel of a group's shapes as a square of this size.
    ///
    /// ```
    /// use rastrum::{Canvas, Color, Scene, Shape};
    ///
    /// let line = Shape::group([Shape::line([0, 0], [4, 2])]);
    /// let mut scene = Scene::new(Canvas::fitted(0))?;
    /// scene.add(line.zoom(10).window([0, 0], [5, 2]).grid(true).grid_color(Color::WHITE))?;
    /// assert_eq!((scene.width(), scene.height()), (60, 30));
    /// assert_eq!(scene.render().pixel(45, 25), Some(Color::BLACK));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn zoom(self, factor: u32) -> Self {
        self.with("zoom", f64::from(factor))
    }

    /// The `from` and `to` of a magnified group: opposite corners of the pixels that it shows.
    pub fn window(self, from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        self.with("from", from).with("to", to)
    }

    /// Whether the pixels of a magnified group are ruled.
    pub fn grid(self, is_ruled: bool) -> Self {
        self.with("grid", is_ruled)
    }

    /// Rules the pixels of a magnified group in this colour.
    pub fn grid_color(self, color: Color) -> Self {
        self.with("grid", color)
    }

    /// Scales a group along x and y.
    pub fn scale(self, factors: [impl Into<f64>; 2]) -> Self {
        self.with("scale", factors)
    }

    /// Where a group's (0, 0) is put.
    pub fn translate(self, offset: [impl Into<f64>; 2]) -> Self {
        self.with("translate", offset)
    }
}
