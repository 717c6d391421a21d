//! The keys that move, turn and scale a group, and those that stack or magnify its shapes.

use crate::base::limits::{GROUP_SCALE, SIZE};
use crate::base::{Color, Transform, Vector, keywords};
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

keywords! {
    /// The way that a stack grows on the image.
    pub enum StackDirection as "direction" {
        /// A column.
        Down = "down",
        /// A row.
        Right = "right",
    }
}

keywords! {
    /// Where the narrower items of a stack lie beside its widest.
    pub enum StackAlign as "alignment" {
        /// At the left or the top.
        Start = "start",
        /// In the middle.
        Center = "center" | "centre",
        /// At the right or the bottom.
        End = "end",
        /// As wide as the widest, if they are boxes; else at the start.
        Stretch = "stretch",
    }
}

pub static STACK: Key<StackDirection> = Key::own(
    &["stack"],
    Form::word::<StackDirection>(),
    "Puts its shapes end to end, from its (0, 0).",
);
pub static GAP: Key<f64> =
    Key::own(&["gap"], Form::ANY_NUMBER, "The space between the items of a stack. Default: 0.");
pub static ALIGN: Key<StackAlign> = Key::own(
    &["align"],
    Form::word::<StackAlign>(),
    "Where the narrower items of a stack lie. Default: start.",
);

pub static WRAP: Key<f64> = Key::own(
    &["wrap"],
    Form::LENGTH,
    "A stack's greatest length, past which a new row or column starts.",
);

pub static ZOOM: Key<f64> = Key::own(
    &["zoom"],
    Form::Whole(1.0, SIZE),
    "Paints each pixel of its shapes as a square of this size, centred on zoom times its place.",
);
pub static GRID: Key<Option<Color>> =
    Key::own(&["grid"], Form::FlagOrColor, "Rules the magnified pixels: true, or a colour.");
pub static FIRST_PIXEL: Key<Vector> = Key::own(
    &["from"],
    Form::POINT,
    "A corner of the magnified pixels. Default: as its shapes need.",
);
pub static LAST_PIXEL: Key<Vector> =
    Key::own(&["to"], Form::POINT, "The opposite corner of the magnified pixels.");

pub static MOVES: &Fields =
    fields![SCALE, ROTATE, TRANSLATE, STACK, GAP, ALIGN, WRAP, ZOOM, GRID, FIRST_PIXEL, LAST_PIXEL];

pub fn transform(keys: &Keys) -> Transform {
    let scale = keys.get(&SCALE).map_or(Transform::IDENTITY, |by| Transform::scale(by.x, by.y));
    let turned = keys.get(&ROTATE).map_or(scale, |degrees| scale.then(Transform::rotate(degrees)));
    turned.then(Transform::translate(keys.get(&TRANSLATE).unwrap_or_default()))
}
