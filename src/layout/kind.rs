//! What a kind of shape tells the reader and the layout. The kinds themselves are in `shapes`.

use std::fmt;
use std::ops::RangeInclusive;

use super::{Cascade, style};
use crate::base::Fault;
use crate::format::{Field, Fields};
use crate::render::{KindName, Mark};

pub struct Definition {
    pub name: &'static str,
    pub required: &'static Fields,
    /// Besides `style` and `name`.
    pub optional: &'static [&'static Fields],
    /// How many `points` it can have, if it has that key.
    pub point_counts: Option<RangeInclusive<usize>>,
    /// Keys that people try on it, and what to write instead.
    pub hints: &'static [(&'static str, &'static str)],
    pub role: Role,
}

pub enum Role {
    /// It is laid out from its own keys.
    Mark(fn(&Cascade<'_>) -> Result<Mark, Fault>),
    /// Boxes and connectors are laid out together, once all are known.
    Box,
    Connector,
    Group,
    /// A chart, or a table within one.
    Chart(ChartRole),
}

/// What a table is to a chart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChartRole {
    Whole,
    /// 0 for x, 1 for y, and 2 for the shades of a heat map.
    Axis(usize),
    Series,
    Rule,
}

/// A definition, with every key that applies to it.
pub struct KindEntry {
    definition: &'static Definition,
    fields: Vec<&'static Field>,
}

impl Definition {
    pub fn listed_fields(&self) -> impl Iterator<Item = &'static Field> {
        self.required.iter().chain(self.optional.iter().copied().flatten()).copied()
    }
}

impl KindEntry {
    /// A group takes the `style_fields` too, and passes them down.
    pub fn new(definition: &'static Definition, style_fields: &Fields) -> Self {
        let mut fields: Vec<_> = definition.listed_fields().collect();
        if matches!(definition.role, Role::Group) {
            for &field in style_fields {
                if !definition.listed_fields().any(|own| own.name() == field.name()) {
                    fields.push(field);
                }
            }
        }
        if !matches!(definition.role, Role::Chart(ChartRole::Axis(_))) {
            fields.extend([&style::STYLE.field, &style::NAME.field]);
        }
        Self { definition, fields }
    }
}

#[derive(Clone, Copy)]
pub struct Kind(pub &'static KindEntry);

impl Kind {
    pub fn definition(self) -> &'static Definition {
        self.0.definition
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn is_group(self) -> bool {
        matches!(self.definition().role, Role::Group)
    }

    pub fn is_a_chart(self) -> bool {
        matches!(self.definition().role, Role::Chart(ChartRole::Whole))
    }

    pub fn is_part_of_a_chart(self) -> bool {
        matches!(self.definition().role, Role::Chart(_)) && !self.is_a_chart()
    }

    pub fn is_an_axis(self) -> bool {
        matches!(self.definition().role, Role::Chart(ChartRole::Axis(_)))
    }

    pub fn is_of_a_diagram(self) -> bool {
        matches!(self.definition().role, Role::Box | Role::Connector)
    }

    /// Every key that applies, the required ones first.
    pub fn fields(self) -> &'static Fields {
        &self.0.fields
    }

    pub fn of_figures(self) -> KindName {
        KindName(&self.definition().name)
    }

    /// As `KindName::label`.
    pub fn label(self, name: Option<&str>) -> String {
        self.of_figures().label(name)
    }

    /// The fault of a key that only other shapes or tables take.
    pub fn refuse(self, key: &str) -> Fault {
        let takes_algorithm = self.fields().iter().any(|field| field.name() == "algorithm");
        let help = match self.definition().hints.iter().find(|(tried, _)| *tried == key) {
            Some((_, help)) => (*help).to_owned(),
            None if takes_algorithm && key.ends_with("_algorithm") => {
                "on a shape the key is `algorithm`".to_owned()
            }
            None => {
                let names: Vec<_> = self.fields().iter().map(|field| field.name()).collect();
                format!("remove it, or use one of: {}", names.join(", "))
            }
        };
        Fault::new(format!("`{key}` does not apply to this shape"), help)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
