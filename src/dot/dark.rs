//! DOT on a dark page. Tools write `color=black` only to spell out the default, so there it counts as none.

use crate::base::Color;
use crate::format::{Data, Keys, Value};
use crate::layout::canvas::{BACKGROUND, THEME};
use crate::render::Canvas;

const INKS: [&str; 3] = ["color", "text_color", "border_color"];

/// `background` is the file's own, and `overrides` are keys for the canvas.
pub fn lighten_black(shapes: &mut [Value], background: Option<Color>, overrides: &Keys) {
    let background = overrides.get(&BACKGROUND).flatten().or(background);
    let theme = overrides.get(&THEME).unwrap_or_default();
    if (Canvas { background, theme, ..Canvas::fitted(0) }).ink() == Color::WHITE {
        shapes.iter_mut().for_each(lighten);
    }
}

fn lighten(value: &mut Value) {
    let is_black = |value: &Value| {
        value.text().is_some_and(|name| Color::named(name).is_ok_and(|color| color == Color::BLACK))
    };
    match &mut value.data {
        Data::List(items) => items.iter_mut().for_each(lighten),
        Data::Table(table) => {
            table.0.retain(|entry| !(INKS.contains(&entry.key.as_str()) && is_black(&entry.value)));
            // A black circle with nothing in it is a point, such as the start of a state machine.
            let has_words = |key| {
                table
                    .get(key)
                    .is_some_and(|words| words.text().is_none_or(|text| !text.trim().is_empty()))
            };
            let is_a_circle =
                table.get("form").and_then(Value::text).is_some_and(|form| form == "circle");
            let is_a_point = is_a_circle && !["text", "rows"].into_iter().any(has_words);
            for entry in &mut table.0 {
                if entry.key == "fill" && is_a_point && is_black(&entry.value) {
                    entry.value.data = Data::Text("white".into());
                }
                lighten(&mut entry.value);
            }
        }
        _ => {}
    }
}
