//! `[[group]]`

use super::{Definition, Role, Shape};
use crate::geometry::{Transform, Vector};
use crate::keys::{Field, Form, Key, Keys, fields};
use crate::limits::GROUP_SCALE;

static SCALE: Key<Vector> = Key::own(
    &["scale"],
    Form::NumberOrPair(-GROUP_SCALE, GROUP_SCALE),
    "First: a factor, or one for x and one for y, about the group's (0, 0).",
);
static ROTATE: Key<f64> = Key::own(
    &["rotate"],
    Form::ANGLE,
    "Second: a turn about the group's (0, 0), in degrees from +x toward +y.",
);
static TRANSLATE: Key<Vector> =
    Key::own(&["translate"], Form::POINT, "Last: where the group's (0, 0) is put: [x, y].");

/// It also takes the keys of a style, and passes them down.
pub static GROUP: Definition = Definition {
    name: "group",
    required: fields![],
    optional: &[fields![SCALE, ROTATE, TRANSLATE]],
    point_counts: None,
    hints: &[("at", "use `translate = [x, y]`")],
    role: Role::Group,
};

pub fn is_a_move(field: &Field) -> bool {
    GROUP.optional[0].contains(&field)
}

pub fn transform(keys: &Keys) -> Transform {
    let scale = keys.get(&SCALE).map_or(Transform::IDENTITY, |by| Transform::scale(by.x, by.y));
    let turned = keys.get(&ROTATE).map_or(scale, |degrees| scale.then(Transform::rotate(degrees)));
    turned.then(Transform::translate(keys.get(&TRANSLATE).unwrap_or_default()))
}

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
