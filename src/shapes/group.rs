//! `[[group]]`

use super::Shape;
use crate::format::fields;
use crate::layout::group::MOVES;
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

    /// Scales a group along x and y.
    pub fn scale(self, factors: [impl Into<f64>; 2]) -> Self {
        self.with("scale", factors)
    }

    /// Where a group's (0, 0) is put.
    pub fn translate(self, offset: [impl Into<f64>; 2]) -> Self {
        self.with("translate", offset)
    }
}
