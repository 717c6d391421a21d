//! The keys of `[canvas]`.

use crate::base::limits::{IMAGE_SIDE, SCALES};
use crate::base::{Color, Edition, Span, Vector};
use crate::format::{Fields, Form, Key, Keys, fields};
use crate::render::{Canvas, Flow, Theme, YAxis};

const SIDE: f64 = IMAGE_SIDE as f64;

static WIDTH: Key<f64> = Key::own(
    &["width"],
    Form::Whole(1.0, SIDE),
    "The width in pixels. Default: as the drawing needs.",
);
static HEIGHT: Key<f64> = Key::own(
    &["height"],
    Form::Whole(1.0, SIDE),
    "The height in pixels. Default: as the drawing needs.",
);
pub static PADDING: Key<f64> = Key::own(
    &["padding"],
    Form::Number(0.0, SIDE),
    "The space around a drawing that the canvas is fitted to. Default: 16.",
);
pub static THEME: Key<Theme> = Key::own(
    &["theme"],
    Form::word::<Theme>(),
    "dark gives a dark background and light ink, where the scene names no colour. Default: light.",
);
pub static BACKGROUND: Key<Option<Color>> = Key::own(
    &["background"],
    Form::Color,
    "Any colour; none or a translucent one gives an RGBA file. Default: white, or the theme's.",
);
static ORIGIN: Key<Vector> =
    Key::own(&["origin"], Form::POINT, "The pixel, from the top left, where (0, 0) lies.");
static Y_AXIS: Key<YAxis> =
    Key::own(&["y_axis"], Form::word::<YAxis>(), "Which way y grows. Default: down.");
static SCALE: Key<f64> = Key::own(
    &["scale"],
    Form::Number(SCALES[0], SCALES[1]),
    "Draws the same picture at this many times the resolution. Default: 1.",
);

static GAP: Key<Vector> = Key::own(
    &["gap"],
    Form::NumberOrPair(0.0, SIDE),
    "The least space between the columns and the rows of boxes: [x, y]. Default: [56, 48].",
);
static FLOW: Key<Flow> = Key::own(
    &["flow"],
    Form::word::<Flow>(),
    "The way that a graph's connectors point. Default: down.",
);

pub static FIELDS: &Fields =
    fields![WIDTH, HEIGHT, PADDING, GAP, FLOW, THEME, BACKGROUND, ORIGIN, Y_AXIS, SCALE];

impl Canvas {
    pub(crate) fn of(keys: &Keys, span: Span, edition: Edition) -> Self {
        let usual = Self::fitted(16);
        let background = keys.get(&BACKGROUND).map(|color| color.unwrap_or(Color::NONE));
        Self {
            size: [&WIDTH, &HEIGHT].map(|side| keys.get(side).map(|pixels| pixels as u32)),
            padding: keys.get(&PADDING).unwrap_or(usual.padding),
            gap: keys.get(&GAP).unwrap_or(usual.gap),
            flow: keys.get(&FLOW).unwrap_or(usual.flow),
            background,
            theme: keys.get(&THEME).unwrap_or_default(),
            origin: keys.get(&ORIGIN),
            y_axis: keys.get(&Y_AXIS).unwrap_or(usual.y_axis),
            scale: keys.get(&SCALE).unwrap_or(usual.scale),
            edition,
            span: keys.span_of(&SCALE).or(Some(span)),
        }
    }
}
