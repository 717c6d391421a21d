//! Reads one TOML table by a list of fields.

use std::ops::Range;

use toml::de::DeTable;

use super::fields::Fields;
use super::value::{Value, expected};
use super::{Problem, guesses};
use crate::error::{Fault, quoted};
use crate::keyword::unknown;

pub fn of<'a, 'b>(value: &'a Value<'b>, header: &str) -> Result<&'a DeTable<'b>, Problem> {
    value.get_ref().as_table().ok_or_else(|| expected(&format!("a table, as in {header}"), value))
}

/// Reads every key into `target`, and returns the faults.
///
/// `refuse` may explain a key that is not among `fields` better than by calling it unknown.
pub fn read<T>(
    table: &DeTable<'_>,
    fields: &Fields<T>,
    target: &mut T,
    refuse: impl Fn(&str) -> Option<Fault>,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut seen = 0_u64;
    for (key, value) in table {
        let name: &str = key.get_ref();
        let Some(index) = fields.iter().position(|field| field.is_spelled(name)) else {
            let fault = refuse(name).unwrap_or_else(|| unknown_key(name, fields));
            problems.push(fault.at(key.span()));
            continue;
        };
        if seen & 1 << index != 0 {
            problems.push(twice(fields[index].name()).at(key.span()));
        } else if let Err(problem) = (fields[index].read)(target, value) {
            problems.push(problem.about(&quoted(name)));
        }
        seen |= 1 << index;
    }
    problems
}

fn unknown_key<T>(name: &str, fields: &Fields<T>) -> Fault {
    let known: Vec<_> = fields.iter().map(|field| field.name()).collect();
    let fault = unknown("key", name, &known);
    Fault { help: guesses::for_key(name).unwrap_or(fault.help), ..fault }
}

pub fn twice(name: &str) -> Fault {
    Fault::new(format!("`{name}` is given twice, in two spellings"), "remove one of them")
}

/// Where the value of `key` is, if the table has it.
pub fn span_of(table: &DeTable<'_>, key: &str) -> Option<Range<usize>> {
    let found = table.iter().find(|(name, _)| name.get_ref().eq_ignore_ascii_case(key));
    found.map(|(_, value)| value.span())
}

impl Problem {
    pub(super) fn about(self, subject: &str) -> Self {
        self.fault.about(subject).at(self.span)
    }
}
