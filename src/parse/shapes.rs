//! The shapes of one piece of a scene, in file order.

use toml::de::{DeTable, DeValue};

use super::fields::{self, ShapeTable};
use super::pieces::Piece;
use super::settings::Settings;
use super::value::{Value, expected};
use super::{Faults, Problem, table};
use crate::error::Fault;
use crate::keyword::Keyword;
use crate::scene::{Item, Kind, resolve};

pub fn read(
    root: &DeTable<'_>,
    piece: &Piece<'_>,
    settings: &Settings<'_>,
    faults: &mut Faults,
) -> Vec<Item> {
    // TOML groups tables by name, so only their offsets still tell the paint order.
    let mut shapes = Vec::new();
    for (key, value) in root {
        let Some(kind) = Kind::find(key.get_ref()) else { continue };
        match value.get_ref() {
            DeValue::Array(list) => shapes.extend(list.iter().map(|shape| (kind, shape))),
            DeValue::Table(_) => {
                let message = format!("`{kind}` is a single table, but shapes come in lists");
                let help = format!("write [[{kind}]], with two brackets, above each {kind}");
                faults.add(Fault::new(message, help).at(value.span()));
            }
            _ => faults.add(expected(&format!("a list of tables, as in [[{kind}]]"), value)),
        }
    }
    shapes.sort_by_key(|(_, shape)| shape.span().start);

    let mut items = Vec::with_capacity(shapes.len());
    let (mut offset, mut place) = (piece.in_source(0), piece.start);
    for (kind, shape) in shapes {
        match read_shape(kind, shape, settings) {
            Ok(item) => {
                let start = piece.in_source(shape.span().start);
                (offset, place) = (start, place.after(&piece.source[offset..start]));
                items.push(Item { place: Some(place), ..item });
            }
            Err(problems) => problems.into_iter().for_each(|problem| faults.add(problem)),
        }
    }
    items
}

fn read_shape(
    kind: Kind,
    shape: &Value<'_>,
    settings: &Settings<'_>,
) -> Result<Item, Vec<Problem>> {
    let Some(source) = shape.get_ref().as_table() else {
        return Err(vec![expected(&format!("a table, as in [[{kind}]]"), shape)]);
    };
    let mut read = ShapeTable::default();
    let refuse = |key: &str| fields::known_elsewhere(key).map(|key| kind.refuse(key));
    let mut problems = table::read(source, fields::of_shape(kind), &mut read, refuse);

    // A misspelt key is also a missing one, and should be reported once.
    if problems.is_empty() {
        let item = (settings.inherited(read.style_name.as_deref()))
            .map_err(|fault| ("style", fault))
            .and_then(|inherited| resolve(kind, &mut read.keys, inherited, settings.fonts));
        match item {
            Ok(item) => return Ok(item),
            Err((key, fault)) => {
                problems.push(fault.at(table::span_of(source, key).unwrap_or(shape.span())));
            }
        }
    }
    let label = kind.label(read.keys.name.as_deref());
    Err(problems.into_iter().map(|problem| problem.about(&label)).collect())
}
