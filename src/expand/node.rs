//! The table of a shape or a group, read by the fields of its kind.

use super::Receiver;
use crate::error::{Fault, Faults};
use crate::keys::{self, Field, Keys};
use crate::keyword::unknown;
use crate::limits::{self, NESTING};
use crate::read::{Data, Entry, Span, Table, Value};
use crate::shapes::common::NAME;
use crate::shapes::{self, Kind};

/// A table in a list of shapes. In `shape`, its kind is among its keys.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    kind: Option<Kind>,
    value: &'a Value,
}

pub struct Node {
    kind: Kind,
    span: Span,
    keys: Keys,
    children: Vec<Self>,
}

pub fn lists_shapes(key: &str) -> bool {
    key.eq_ignore_ascii_case("shape") || Kind::find(key).is_some()
}

/// The shapes of the top level or of a group, in paint order.
pub fn listed<'a>(table: &'a Table, faults: &mut Faults) -> Vec<Listed<'a>> {
    let mut shapes = Vec::new();
    for Entry { key, value, .. } in table.0.iter().filter(|entry| lists_shapes(&entry.key)) {
        let (kind, name) = (Kind::find(key), key.to_ascii_lowercase());
        match &value.data {
            Data::List(list) => shapes.extend(list.iter().map(|value| Listed { kind, value })),
            Data::Table(_) => {
                let message = format!("`{name}` is a single table, but shapes come in lists");
                let help = format!("write [[{name}]], with two brackets, above each {name}");
                faults.add(Fault::new(message, help).at(value.span));
            }
            _ => faults.add(value.is_not(&format!("a list of tables, as in [[{name}]]"))),
        }
    }
    // TOML groups tables by name, so only their offsets still tell the order between lists.
    shapes.sort_by_key(|shape| shape.value.span);
    shapes
}

impl Node {
    /// `depth` is the number of groups around it.
    pub fn read(Listed { kind, value }: Listed<'_>, depth: usize) -> Result<Self, Faults> {
        let table = value.table().ok_or_else(|| {
            value.is_not(&format!("a table, as in [[{}]]", kind.map_or("shape", Kind::name)))
        })?;
        let (is_kind_a_key, span) = (kind.is_none(), value.span);
        let kind = kind.map_or_else(|| kind_of(&table, span), Ok)?;

        let mut keys = Keys(Vec::with_capacity(table.0.len()));
        let is_structure = |key: &str| {
            (is_kind_a_key && key.eq_ignore_ascii_case("kind"))
                || (kind.is_group() && lists_shapes(key))
        };
        let own = table.0.iter().filter(|entry| !is_structure(&entry.key));
        let refuse = |key: &str| shapes::known_elsewhere(key).map(|key| kind.refuse(key));
        let take = |field: &'static Field, value: &Value| {
            field.read(value).map(|setting| keys.0.push(setting))
        };
        let mut faults = keys::match_fields(own, kind.fields(), refuse, take);
        if !faults.is_empty() {
            faults = faults.about(&kind.label(keys.get(&NAME).as_deref()));
        }

        let mut children = Vec::new();
        if kind.is_group() && depth == NESTING {
            faults.add(limits::too_deep().at(span));
        } else if kind.is_group() {
            for child in listed(&table, &mut faults) {
                children.extend(
                    (!faults.is_full())
                        .then(|| faults.keep(Self::read(child, depth + 1)))
                        .flatten(),
                );
            }
        }
        faults.or(Self { kind, span, keys, children })
    }

    pub fn send(&self, receiver: &mut impl Receiver, faults: &mut Faults) {
        let labelled =
            |fault: Fault| fault.about(&self.kind.label(self.keys.get(&NAME).as_deref()));
        if !self.kind.is_group() {
            faults.keep(
                receiver.shape(self.kind, &self.keys, Some(self.span), &Vec::new).map_err(labelled),
            );
        } else if faults
            .keep(receiver.open(&self.keys, Some(self.span)).map_err(labelled))
            .is_some()
        {
            self.children.iter().for_each(|child| child.send(receiver, faults));
            receiver.close();
        }
    }
}

fn kind_of(table: &Table, span: Span) -> Result<Kind, Fault> {
    let names = || Vec::from_iter(Kind::all().map(Kind::name));
    let missing = || {
        Fault::new(
            "shape: `kind` is missing",
            format!("add `kind = \"line\"`, or any of: {}", names().join(", ")),
        )
        .at(span)
    };
    let value = table.get("kind").ok_or_else(missing)?;
    let name = value.require_text().map_err(|fault| fault.about("`kind`"))?.trim();
    Kind::find(name).ok_or_else(|| {
        let fault = unknown("kind of shape", name, &names()).at(value.span);
        Fault { help: keys::guesses::for_table(name).map_or(fault.help, str::to_owned), ..fault }
    })
}
