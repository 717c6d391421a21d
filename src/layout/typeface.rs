//! The keys of any text, and the text that follows from them.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Cascade;
use crate::base::Fault;
use crate::base::limits::{COORDINATE, SIZE, TEXT_CHARACTERS};
use crate::format::{Fields, Form, Key, fields};
use crate::raster::text::{Anchor, Face, Text, Typesetting};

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

impl Cascade<'_> {
    pub fn text(&self, words: &SmolStr, usual_size: f64, anchor: Anchor) -> Result<Text, Fault> {
        let files = self.get(&FONT);
        let files = files.as_deref().unwrap_or_default();
        let faces = [&BOLD, &ITALIC, &MONO];
        let own_face = faces.into_iter().find(|key| self.own.get(key) == Some(true));
        if !files.is_empty()
            && let Some(key) = own_face
        {
            let name = key.field.name();
            let help =
                format!("remove `{name}`, and set `font` to the {name} file of that typeface");
            return Err(Fault::new(format!("`{name}` applies to the built-in font only"), help)
                .at(self.span_of(key)));
        }
        let [bold, italic, mono] = faces.map(|key| self.get(key).unwrap_or(false));
        let fonts = files.iter().map(|name| self.assets.font(name, self.span_of(&FONT)));
        let setting = Typesetting {
            fonts: fonts.collect::<Result<_, _>>()?,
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
