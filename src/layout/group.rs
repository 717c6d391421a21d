//! The keys that move, turn and scale a group.

use crate::base::limits::GROUP_SCALE;
use crate::base::{Transform, Vector};
use crate::format::{Fields, Form, Key, Keys, fields};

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

pub static MOVES: &Fields = fields![SCALE, ROTATE, TRANSLATE];

pub fn transform(keys: &Keys) -> Transform {
    let scale = keys.get(&SCALE).map_or(Transform::IDENTITY, |by| Transform::scale(by.x, by.y));
    let turned = keys.get(&ROTATE).map_or(scale, |degrees| scale.then(Transform::rotate(degrees)));
    turned.then(Transform::translate(keys.get(&TRANSLATE).unwrap_or_default()))
}
