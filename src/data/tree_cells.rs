//! The strings of a list, or under one key in a list of tables, are a column. They get its type as
//! the cells of CSV do.

use std::collections::hash_map::{Entry, HashMap};
use std::sync::{Arc, Mutex};

use smol_str::SmolStr;

use super::numerals::{Mark, readings};
use super::sheet::Sheet;
use super::{DataFile, Meaning, Options, is_missing_marker};
use crate::base::lock;
use crate::data::Term;

/// No date and no number with its unit is longer.
const MOST_BYTES: usize = 48;

#[derive(Debug, Default)]
pub struct Columns {
    path: Arc<str>,
    options: Options,
    /// A sheet of one column, for the number of a list and a key.
    known: Mutex<HashMap<(u32, SmolStr), Arc<Sheet>>>,
}

impl Columns {
    pub fn new(source: &DataFile, options: &Options) -> Self {
        Self { path: source.path.clone(), options: options.clone(), known: Mutex::default() }
    }

    /// The `text` in a `row` of these `values` as a cell, if it is a date, has a unit or marks a
    /// missing value. A number in quotes stays text, and so does all that is written in a scene.
    pub fn cell(
        &self,
        text: &str,
        row: u32,
        (list, key): (u32, &str),
        values: impl Iterator<Item = Option<Term>>,
    ) -> Option<Term> {
        let has_digits =
            text.len() <= MOST_BYTES && text.contains(|one: char| one.is_ascii_digit());
        let may_be_typed = is_missing_marker(text) || (has_digits && readings(text) == [None; 2]);
        if self.path.is_empty() || !may_be_typed {
            return None;
        }
        let sheet = match lock(&self.known).entry((list, key.into())) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => new.insert(Arc::new(self.sheet(key, values)?)).clone(),
        };
        let column = sheet.column(0);
        let is_stray =
            matches!(column.meaning(text), Meaning::Stray) && column.amount(text).is_none();
        let is_typed = column.has_values() && !is_stray;
        is_typed.then(|| sheet.cell(row, 0))
    }

    fn sheet(&self, key: &str, values: impl Iterator<Item = Option<Term>>) -> Option<Sheet> {
        let source = DataFile { path: self.path.clone(), ..DataFile::default() };
        let mut sheet = Sheet::new(source, Mark::Point, &self.options);
        sheet.name_columns([key].into_iter());
        for (number, value) in (1..).zip(values) {
            let text = match value.unwrap_or(Term::None) {
                Term::Text(text) if text.len() > MOST_BYTES => "...".into(),
                Term::List(_) | Term::Table(_) => "...".into(),
                other => other.text().ok()?,
            };
            sheet.push(number, 0, [text.as_str()].into_iter()).ok()?;
        }
        Some(sheet)
    }
}
