//! The table of a shape or a group, read by the fields of its kind.

use std::borrow::Cow;
use std::sync::Arc;

use super::control::{self, Control};
use super::pattern::{Braces, Pattern};
use super::slots::{ReadMode, Slots, needs_version};
use super::{chart, guesses, series};
use crate::base::limits::NESTING;
use crate::base::{Fault, Faults, Span, TextFile, limits, unknown};
use crate::format::{Data, Entry, Keys, Table, Value, toml};
use crate::layout::style::NAME;
use crate::layout::{Kind, PlainShape, Receiver};
use crate::shapes;
use crate::template::expression::NameSet;

/// A shape's table, not yet read. `kind` is `None` in `[[shape]]`, where a key gives the kind.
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
    Known(ParsedShape),
    /// Its `kind` is an expression, so it is read as each kind, in the order of `shapes::kinds`.
    Chosen(Box<Pattern>, Vec<Result<ParsedShape, Faults>>),
}

/// A shape's table, read as one particular kind.
pub(super) struct ParsedShape {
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
            Data::List(list) => {
                shapes
                    .extend(list.iter().map(|value| Listed { kind, table: Written::Value(value) }));
            }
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

    pub(super) fn of(kind: Kind, value: &'a Value) -> Self {
        Self { kind: Some(kind), table: Written::Value(value) }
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
                let header = self.kind.map_or("shape", Kind::name);
                value.is_not(&format!("a table, as in [[{header}]]"))
            }),
            Written::Folded(file, span) => Ok(Cow::Owned(toml::unfold(file, span))),
        }
    }
}

impl ShapeNode {
    /// `depth` is the number of groups around it.
    pub fn read(listed: Listed<'_>, depth: usize, mode: ReadMode<'_>) -> Result<Self, Faults> {
        let (table, span) = (listed.table()?, listed.span());
        let is_kind_a_key = listed.kind.is_none();
        let read_as = |kind| ParsedShape::read(&table, span, kind, is_kind_a_key, depth, mode);
        let content = match listed.kind {
            Some(kind) => Content::Known(read_as(kind)?),
            None => match table.get("kind").ok_or_else(|| lacks_a_kind().at(span))? {
                kind if mode.is_template && !Braces::Required.is_plain(kind) => {
                    let kind = Pattern::read(kind, Braces::Required, mode.sources)?;
                    Content::Chosen(Box::new(kind), shapes::kinds().map(read_as).collect())
                }
                kind => {
                    let name = kind.require_text().map_err(|fault| fault.about("`kind`"))?;
                    let kind = kind_named(name).map_err(|fault| fault.at(kind.span))?;
                    Content::Known(read_as(kind)?)
                }
            },
        };
        let is_controlled =
            mode.is_template && table.0.iter().any(|entry| control::is_key(&entry.key));
        let control = is_controlled.then(|| Control::read(&table, mode.sources).map(Box::new));
        Ok(Self { span, control: control.transpose()?, content })
    }

    /// Sends a node of a plain scene, which has nothing to expand.
    pub fn send(&self, receiver: &mut impl Receiver, faults: &mut Faults) {
        let Content::Known(shape) = &self.content else { return };
        let (keys, span) = (&shape.slots.fixed, Some(self.span));
        let labelled = |fault| shape.label(fault, keys);
        if shape.kind.is_a_chart() {
            let chart = PlainShape { kind: shape.kind, keys: keys.clone(), span };
            faults.keep(receiver.chart(&chart, &shape.plain_parts(), &Vec::new).map_err(labelled));
        } else if !shape.kind.is_group() {
            faults.keep(receiver.shape(shape.kind, keys, span, &Vec::new).map_err(labelled));
        } else if faults.keep(receiver.open(keys, span).map_err(labelled)).is_some() {
            for child in &shape.children {
                child.send(receiver, faults);
            }
            faults.keep(receiver.close());
        }
    }

    /// Whether it has nothing to expand.
    pub(super) fn is_plain(&self) -> bool {
        let Content::Known(shape) = &self.content else { return false };
        self.control.is_none()
            && shape.component.is_none()
            && shape.slots.is_plain()
            && shape.children.iter().all(Self::is_plain)
    }

    /// Whether an expression may name a file in it, in its shapes or in a component that it uses.
    pub(super) fn may_compute_a_file(&self) -> bool {
        self.candidates().any(|shape| {
            shape.slots.computes_a_file()
                || shape.component.is_some()
                || shape.children.iter().any(Self::may_compute_a_file)
        })
    }

    /// The node as each kind that it can turn out to be.
    fn candidates(&self) -> impl Iterator<Item = &ParsedShape> {
        let (known, chosen) = match &self.content {
            Content::Known(shape) => (Some(shape), &[][..]),
            Content::Chosen(_, candidates) => (None, &candidates[..]),
        };
        known.into_iter().chain(chosen.iter().flatten())
    }

    pub(super) fn collect_names(&self, names: &mut NameSet) {
        if let Some(control) = &self.control {
            control.collect_names(names);
        }
        if let Content::Chosen(kind, _) = &self.content {
            kind.collect_names(names);
        }
        for shape in self.candidates() {
            shape.slots.collect_names(names);
            if shape.kind.is_part_of_a_chart() {
                series::collect_names(&shape.slots.fixed, names);
            }
            if let Some(component) = &shape.component {
                component.collect_names(names);
            }
            for child in &shape.children {
                child.collect_names(names);
            }
        }
    }
}

impl ParsedShape {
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
                || (kind.is_a_chart() && chart::is_part(key))
                || (mode.is_template && is_of_templates(key))
        };
        let refuse = |key: &str| {
            if is_of_templates(key) {
                Some(needs_version(key))
            } else if is_use(key) {
                Some(Fault::new("only a group can `use` a component", "make this a group"))
            } else {
                shapes::known_elsewhere(key).map(|key| kind.refuse(key))
            }
        };
        let own = table.0.iter().filter(|entry| !is_structure(&entry.key));
        let (slots, mut faults) = Slots::read(own, kind.fields(), refuse, mode);
        if !faults.is_empty() {
            faults = faults.about(&kind.label(slots.fixed.get(&NAME).as_deref()));
        }

        let mut shape = Self { kind, slots, component: None, children: Vec::new() };
        if kind.is_a_chart() {
            shape.children =
                chart::read_parts(table, &mut faults, |part| ShapeNode::read(part, depth, mode));
        } else if kind.is_group() && depth == NESTING {
            faults.add(limits::too_deep().at(span));
        } else if kind.is_group() {
            let used = control::sole(table, "use")?
                .map(|name| Pattern::read(name, Braces::Required, mode.sources));
            shape.component = used.transpose()?.map(Box::new);
            for child in listed(table, &mut faults) {
                if !faults.is_full() {
                    shape.children.extend(faults.keep(ShapeNode::read(child, depth + 1, mode)));
                }
            }
        }
        faults.or(shape)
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
