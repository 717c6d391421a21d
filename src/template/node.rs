//! The table of a shape or a group, read by the fields of its kind.

use std::borrow::Cow;
use std::sync::Arc;

use super::control::{self, Control};
use super::guesses;
use super::pattern::{Braces, Pattern};
use super::slots::{ReadMode, Slots, needs_version};
use crate::base::limits::NESTING;
use crate::base::{Fault, Faults, Span, TextFile, limits, unknown};
use crate::format::{Data, Entry, Keys, Table, Value, toml};
use crate::layout::style::NAME;
use crate::layout::{Kind, Receiver};
use crate::shapes;
use crate::template::expression::NameSet;

/// A table in a list of shapes. In `shape`, its kind is among its keys.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    kind: Option<Kind>,
    table: Written<'a>,
}

#[derive(Clone, Copy)]
enum Written<'a> {
    Value(&'a Value),
    Folded(&'a Arc<TextFile>, Span),
}

pub struct ShapeNode {
    pub(super) span: Span,
    pub(super) control: Option<Box<Control>>,
    pub(super) content: Content,
}

pub(super) enum Content {
    Known(Body),
    /// Its `kind` is an expression, so it is read as each kind, in the order of `Kind::all`.
    Chosen(Box<Pattern>, Vec<Result<Body, Faults>>),
}

pub(super) struct Body {
    pub kind: Kind,
    pub slots: Slots,
    /// A group's `use`.
    pub component: Option<Box<Pattern>>,
    pub children: Vec<ShapeNode>,
}

pub fn lists_shapes(key: &str) -> bool {
    key.eq_ignore_ascii_case("shape") || shapes::find_kind(key).is_some()
}

/// The shapes of the top level or of a group, in paint order.
pub fn listed<'a>(table: &'a Table, faults: &mut Faults) -> Vec<Listed<'a>> {
    let mut shapes = Vec::new();
    for Entry { key, value, .. } in table.0.iter().filter(|entry| lists_shapes(&entry.key)) {
        let (kind, name) = (shapes::find_kind(key), key.to_ascii_lowercase());
        match &value.data {
            Data::List(list) => shapes
                .extend(list.iter().map(|value| Listed { kind, table: Written::Value(value) })),
            Data::Table(_) => {
                let message = format!("`{name}` is a single table, but shapes come in lists");
                let help = format!("write [[{name}]], with two brackets, above each {name}");
                faults.add(Fault::new(message, help).at(value.span));
            }
            _ => faults.add(value.is_not(&format!("a list of tables, as in [[{name}]]"))),
        }
    }
    // TOML groups tables by name, so only their offsets still tell the order between lists.
    shapes.sort_by_key(|shape| shape.span());
    shapes
}

impl<'a> Listed<'a> {
    pub(super) fn group(value: &'a Value) -> Self {
        Self { kind: Some(shapes::kind_of(&shapes::GROUP)), table: Written::Value(value) }
    }

    pub(super) fn folded(kind: Option<Kind>, file: &'a Arc<TextFile>, span: Span) -> Self {
        Self { kind, table: Written::Folded(file, span) }
    }

    pub(super) fn span(self) -> Span {
        match self.table {
            Written::Value(value) => value.span,
            Written::Folded(_, span) => span,
        }
    }

    fn table(self) -> Result<Cow<'a, Table>, Fault> {
        match self.table {
            Written::Value(value) => value.table().ok_or_else(|| {
                value.is_not(&format!(
                    "a table, as in [[{}]]",
                    self.kind.map_or("shape", Kind::name)
                ))
            }),
            Written::Folded(file, span) => Ok(Cow::Owned(toml::unfold(file, span))),
        }
    }
}

impl ShapeNode {
    /// `depth` is the number of groups around it.
    pub fn read(listed: Listed<'_>, depth: usize, mode: ReadMode<'_>) -> Result<Self, Faults> {
        let (table, span, kind) = (listed.table()?, listed.span(), listed.kind);
        let is_kind_a_key = kind.is_none();
        let body = |kind| Body::read(&table, span, kind, is_kind_a_key, depth, mode);
        let content = match kind {
            Some(kind) => Content::Known(body(kind)?),
            None => match table.get("kind").ok_or_else(|| lacks_a_kind().at(span))? {
                kind if mode.is_template && !Braces::Required.is_plain(kind) => {
                    let kind = Pattern::read(kind, Braces::Required, mode.sources)?;
                    Content::Chosen(Box::new(kind), shapes::kinds().map(body).collect())
                }
                kind => {
                    let name = kind.require_text().map_err(|fault| fault.about("`kind`"))?;
                    Content::Known(body(kind_named(name).map_err(|fault| fault.at(kind.span))?)?)
                }
            },
        };
        let is_controlled =
            mode.is_template && table.0.iter().any(|entry| control::is_key(&entry.key));
        let control = is_controlled.then(|| Control::read(&table, mode.sources).map(Box::new));
        Ok(Self { span, control: control.transpose()?, content })
    }

    /// For a node that is no part of a template.
    pub fn send(&self, receiver: &mut impl Receiver, faults: &mut Faults) {
        let Content::Known(body) = &self.content else { return };
        let (keys, span) = (&body.slots.fixed, Some(self.span));
        let labelled = |fault| body.label(fault, keys);
        if !body.kind.is_group() {
            faults.keep(receiver.shape(body.kind, keys, span, &Vec::new).map_err(labelled));
        } else if faults.keep(receiver.open(keys, span).map_err(labelled)).is_some() {
            body.children.iter().for_each(|child| child.send(receiver, faults));
            receiver.close();
        }
    }

    /// Whether an expression may name a file in it, in its shapes or in a component that it uses.
    pub(super) fn may_compute_a_file(&self) -> bool {
        self.bodies().any(|body| {
            body.slots.computes_a_file()
                || body.component.is_some()
                || body.children.iter().any(Self::may_compute_a_file)
        })
    }

    /// One for each kind that it can be.
    fn bodies(&self) -> impl Iterator<Item = &Body> {
        let (known, chosen) = match &self.content {
            Content::Known(body) => (Some(body), &[][..]),
            Content::Chosen(_, bodies) => (None, &bodies[..]),
        };
        known.into_iter().chain(chosen.iter().flatten())
    }

    pub(super) fn collect_names(&self, names: &mut NameSet) {
        self.control.iter().for_each(|control| control.collect_names(names));
        if let Content::Chosen(kind, _) = &self.content {
            kind.collect_names(names);
        }
        for body in self.bodies() {
            body.slots.collect_names(names);
            body.component.iter().for_each(|name| name.collect_names(names));
            body.children.iter().for_each(|child| child.collect_names(names));
        }
    }
}

impl Body {
    fn read(
        table: &Table,
        span: Span,
        kind: Kind,
        is_kind_a_key: bool,
        depth: usize,
        mode: ReadMode<'_>,
    ) -> Result<Self, Faults> {
        let is_use = |key: &str| key.eq_ignore_ascii_case("use");
        let is_of_templates = |key: &str| control::is_key(key) || (kind.is_group() && is_use(key));
        let is_structure = |key: &str| {
            (is_kind_a_key && key.eq_ignore_ascii_case("kind"))
                || (kind.is_group() && lists_shapes(key))
                || (mode.is_template && is_of_templates(key))
        };
        let refuse = |key: &str| match shapes::known_elsewhere(key) {
            _ if is_of_templates(key) => Some(needs_version(key)),
            _ if is_use(key) => {
                Some(Fault::new("only a group can `use` a component", "make this a group"))
            }
            known => known.map(|key| kind.refuse(key)),
        };
        let own = table.0.iter().filter(|entry| !is_structure(&entry.key));
        let (slots, mut faults) = Slots::read(own, kind.fields(), refuse, mode);
        if !faults.is_empty() {
            faults = faults.about(&kind.label(slots.fixed.get(&NAME).as_deref()));
        }

        let mut body = Self { kind, slots, component: None, children: Vec::new() };
        if kind.is_group() && depth == NESTING {
            faults.add(limits::too_deep().at(span));
        } else if kind.is_group() {
            let used = control::sole(table, "use")?
                .map(|name| Pattern::read(name, Braces::Required, mode.sources));
            body.component = used.transpose()?.map(Box::new);
            for child in listed(table, &mut faults) {
                let child = (!faults.is_full())
                    .then(|| faults.keep(ShapeNode::read(child, depth + 1, mode)));
                body.children.extend(child.flatten());
            }
        }
        faults.or(body)
    }

    /// Says which shape a fault belongs to.
    pub fn label(&self, fault: Fault, keys: &Keys) -> Fault {
        fault.about(&self.kind.label(keys.get(&NAME).as_deref()))
    }
}

fn kind_names() -> Vec<&'static str> {
    shapes::kinds().map(Kind::name).collect()
}

fn lacks_a_kind() -> Fault {
    let help = format!("add `kind = \"line\"`, or any of: {}", kind_names().join(", "));
    Fault::new("shape: `kind` is missing", help)
}

pub(super) fn kind_named(name: &str) -> Result<Kind, Fault> {
    let name = name.trim();
    shapes::find_kind(name).ok_or_else(|| {
        let fault = unknown("kind of shape", name, &kind_names());
        Fault { help: guesses::for_table(name).map_or(fault.help, str::to_owned), ..fault }
    })
}
