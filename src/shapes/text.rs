//! `[[text]]`, and the keys of any text.

use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use super::common::{AT, COLOR};
use super::{Definition, Role, Shape};
use crate::color::Color;
use crate::error::Fault;
use crate::geometry::Transform;
use crate::keys::{Fields, Form, Key, fields};
use crate::layout::{Cascade, Label, Mark};
use crate::limits::{COORDINATE, SIZE, TEXT_CHARACTERS};
use crate::text::{Anchor, Face, Text, Typesetting};

pub static WORDS: Key<SmolStr> =
    Key::own(&["text"], Form::Text, "The text. It can have several lines.");
pub static ANCHOR: Key<Anchor> = Key::style(
    &["anchor"],
    Form::word::<Anchor>(),
    "The place on its box that is put at `at`. Default: top-left.",
);
pub static FONT: Key<Arc<[SmolStr]>> = Key::style(
    &["font"],
    Form::Texts,
    "A font file, or a list to try in order. The built-in DejaVu Sans comes last.",
);
pub static ROTATE: Key<f64> =
    Key::style(&["rotate"], Form::ANGLE, "Turns text about `at`, in degrees from +x toward +y.");
static TEXT_SIZE: Key<f64> =
    Key::style(&["size"], Form::Number(1.0, SIZE), "The text's em in pixels. Default: 16.");
static BOLD: Key<bool> =
    Key::style(&["bold"], Form::Flag, "Chooses a bold face of the built-in font.");
static ITALIC: Key<bool> =
    Key::style(&["italic"], Form::Flag, "Chooses a slanted face of the built-in font.");
static MONO: Key<bool> =
    Key::style(&["mono"], Form::Flag, "Chooses a monospaced face of the built-in font.");
static MAX_WIDTH: Key<f64> = Key::style(
    &["max_width"],
    Form::Number(1.0, COORDINATE),
    "Wraps the text to this many pixels.",
);
static MAX_LINES: Key<f64> = Key::style(
    &["max_lines"],
    Form::Whole(1.0, TEXT_CHARACTERS as f64),
    "Shrinks the text until it has no more lines than this.",
);
static MIN_SIZE: Key<f64> = Key::style(
    &["min_size"],
    Form::Number(1.0, SIZE),
    "The least size to which text shrinks to fit. Default: 6 with max_lines.",
);

pub static TYPEFACE: &Fields =
    fields![TEXT_SIZE, BOLD, ITALIC, MONO, FONT, MAX_WIDTH, MAX_LINES, MIN_SIZE];

pub static TEXT: Definition = Definition {
    name: "text",
    required: fields![AT, WORDS],
    optional: &[fields![COLOR, ANCHOR, ROTATE], TYPEFACE],
    point_counts: None,
    hints: &[("fill", "use `color`"), ("width", "use `max_width` to wrap it")],
    role: Role::Mark(lay_out),
};

pub const USUAL_SIZE: f64 = 16.0;

fn lay_out(keys: &Cascade<'_>) -> Result<Mark, Fault> {
    let (at, words) = (keys.require(&AT)?, keys.require(&WORDS)?);
    let text = keys.text(&words, USUAL_SIZE, keys.get(&ANCHOR).unwrap_or_default())?;
    let turn = Transform::rotate(keys.get(&ROTATE).unwrap_or(0.0));
    Ok(Mark::Text(Box::new(Label {
        text,
        placement: keys.upright.then(turn).then(Transform::translate(at)),
        color: keys.get(&COLOR).map_or(Color::BLACK, |color| color.unwrap_or(Color::NONE)),
    })))
}

impl Cascade<'_> {
    pub fn text(&self, words: &SmolStr, usual_size: f64, anchor: Anchor) -> Result<Text, Fault> {
        let files = self.get(&FONT);
        let files = files.as_deref().unwrap_or_default();
        if let Some(key) = [&BOLD, &ITALIC, &MONO]
            .into_iter()
            .find(|key| !files.is_empty() && self.own.get(key) == Some(true))
        {
            let name = key.field.name();
            let help =
                format!("remove `{name}`, and set `font` to the {name} file of that typeface");
            return Err(Fault::new(format!("`{name}` applies to the built-in font only"), help)
                .at(self.span_of(key)));
        }
        let [bold, italic, mono] =
            [&BOLD, &ITALIC, &MONO].map(|key| self.get(key).unwrap_or(false));
        let setting = Typesetting {
            fonts: files
                .iter()
                .map(|name| self.assets.font(name, self.span_of(&FONT)))
                .collect::<Result<_, _>>()?,
            face: Face { bold, italic, mono },
            size: self.get(&TEXT_SIZE).unwrap_or(usual_size),
            anchor,
            max_width: self.get(&MAX_WIDTH),
            max_lines: self.get(&MAX_LINES).map(|count| count as usize),
            min_size: self.get(&MIN_SIZE),
        };
        Text::lay_out(words, &setting).map_err(|fault| fault.at(self.span_of(&WORDS)))
    }
}

impl Shape {
    /// Text of one or more lines.
    pub fn text(at: [impl Into<f64>; 2], text: impl Into<String>) -> Self {
        Self::new(&TEXT).with("at", at).with("text", text.into())
    }

    /// The size of text: its em, in pixels.
    pub fn size(self, pixels: impl Into<f64>) -> Self {
        self.with("size", pixels.into())
    }

    /// The place on the box of a text or a picture that is put at its position.
    pub fn anchor(self, anchor: Anchor) -> Self {
        self.with("anchor", anchor.to_string())
    }

    /// Chooses a bold face of the built-in font.
    pub fn bold(self, bold: bool) -> Self {
        self.with("bold", bold)
    }

    /// Chooses a slanted face of the built-in font.
    pub fn italic(self, italic: bool) -> Self {
        self.with("italic", italic)
    }

    /// Chooses a monospaced face of the built-in font.
    pub fn mono(self, mono: bool) -> Self {
        self.with("mono", mono)
    }

    /// Turns a text or a group, in degrees from +x toward +y.
    pub fn rotate(self, degrees: impl Into<f64>) -> Self {
        self.with("rotate", degrees.into())
    }

    /// A font file, relative to the scene's file if it has one, else to the working directory.
    pub fn font(self, path: impl AsRef<Path>) -> Self {
        self.fonts([path])
    }

    /// Font files to try in order for each letter. The built-in font comes last.
    pub fn fonts(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.with(
            "font",
            Vec::from_iter(
                paths.into_iter().map(|path| path.as_ref().to_string_lossy().into_owned()),
            ),
        )
    }

    /// Wraps text to this many pixels.
    pub fn max_width(self, pixels: impl Into<f64>) -> Self {
        self.with("max_width", pixels.into())
    }

    /// Shrinks text until it has no more lines than this.
    pub fn max_lines(self, count: u32) -> Self {
        self.with("max_lines", f64::from(count))
    }

    /// The least size to which text shrinks to fit.
    pub fn min_size(self, pixels: impl Into<f64>) -> Self {
        self.with("min_size", pixels.into())
    }
}
