//! The rows of a CSV file, kept as they were typed.

use std::collections::HashMap;
use std::sync::Arc;

use smol_str::SmolStr;

use super::numerals::{self, Evidence, Mark};
use super::{Origin, column_key};
use crate::base::limits::out_of_memory;
use crate::base::{Fault, quoted};
use crate::template::expression::Term;

#[derive(Debug)]
pub struct Sheet {
    file: Arc<str>,
    columns: Vec<(SmolStr, Evidence)>,
    /// `None` for a name that two columns have.
    by_key: HashMap<String, Option<usize>>,
    usual_mark: Mark,
    evidence: Evidence,
    /// All the cells, one after the other, and where each starts. One more start ends the last.
    text: String,
    starts: Vec<u32>,
    rows: Vec<RowPlace>,
}

#[derive(Debug)]
struct RowPlace {
    number: u32,
    first_cell: u32,
    cells: u32,
}

#[derive(Clone, Debug)]
pub struct Row(Arc<Sheet>, u32);

#[derive(Clone, Debug)]
pub struct Cell {
    sheet: Arc<Sheet>,
    row: u32,
    column: u32,
}

impl Sheet {
    pub fn new<'a>(
        file: Arc<str>,
        header: impl Iterator<Item = &'a str>,
        usual_mark: Mark,
    ) -> Self {
        let columns: Vec<_> =
            header.map(|name| (SmolStr::new(name.trim()), Evidence::default())).collect();
        let mut by_key = HashMap::new();
        for (index, (name, _)) in columns.iter().enumerate() {
            by_key.entry(column_key(name)).and_modify(|known| *known = None).or_insert(Some(index));
        }
        let (text, starts, rows) = (String::new(), vec![0], Vec::new());
        Self {
            file,
            columns,
            by_key,
            usual_mark,
            evidence: Evidence::default(),
            text,
            starts,
            rows,
        }
    }

    pub fn push<'a>(
        &mut self,
        number: usize,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<(), Fault> {
        let first_cell = self.starts.len() as u32 - 1;
        for (index, cell) in cells.enumerate() {
            if let Some((_, evidence)) = self.columns.get_mut(index) {
                evidence.note(cell);
                self.evidence = self.evidence.join(*evidence);
            }
            self.text.try_reserve(cell.len()).map_err(out_of_memory)?;
            self.starts.try_reserve(1).map_err(out_of_memory)?;
            match cell.contains('\r') {
                true => self.text.push_str(&cell.replace("\r\n", "\n").replace('\r', "\n")),
                false => self.text.push_str(cell),
            }
            self.starts.push(self.text.len() as u32);
        }
        let cells = self.starts.len() as u32 - 1 - first_cell;
        self.rows.try_reserve(1).map_err(out_of_memory)?;
        self.rows.push(RowPlace { number: number as u32, first_cell, cells });
        Ok(())
    }

    pub fn into_rows(self) -> Result<Term, Fault> {
        let sheet = Arc::new(self);
        Term::list((0..sheet.rows.len() as u32).map(|index| Term::Row(Row(sheet.clone(), index))))
    }

    fn origin(&self, row: u32) -> Origin {
        Origin { file: self.file.clone(), row: self.rows[row as usize].number as usize }
    }
}

impl Row {
    pub fn origin(&self) -> Origin {
        self.0.origin(self.1)
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) && self.1 == other.1
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.0.columns.iter().map(|column| column.0.as_str()).filter(|name| !name.is_empty())
    }

    pub fn get(&self, name: &str) -> Result<Option<Term>, Fault> {
        match self.0.by_key.get(name).or_else(|| self.0.by_key.get(&column_key(name))) {
            None => Ok(None),
            Some(Some(index)) => self.at(*index),
            Some(None) => Err(Fault::new(
                format!("{} has two columns called {}", quoted(&self.0.file), quoted(name)),
                "rename one of them",
            )),
        }
    }

    pub fn at(&self, column: usize) -> Result<Option<Term>, Fault> {
        let (cells, columns) = (self.0.rows[self.1 as usize].cells as usize, self.0.columns.len());
        if cells > columns {
            return Err(Fault::new(
                format!("{} has {cells} cells, but the header has {columns}", self.origin()),
                "put a cell that holds the separator in quotes, or name every column",
            ));
        }
        let cell =
            || Term::Cell(Cell { sheet: self.0.clone(), row: self.1, column: column as u32 });
        Ok((column < columns).then(cell))
    }

    pub fn entries(&self) -> Result<Vec<(SmolStr, Term)>, Fault> {
        let entry = |name: &str| Ok((name.into(), self.get(name)?.unwrap_or(Term::None)));
        self.columns().map(entry).collect()
    }
}

impl Cell {
    pub fn text(&self) -> &str {
        let (Sheet { text, starts, .. }, row) = (&*self.sheet, &self.sheet.rows[self.row as usize]);
        let index = (row.first_cell + self.column) as usize;
        if self.column < row.cells {
            &text[starts[index] as usize..starts[index + 1] as usize]
        } else {
            ""
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text().trim().is_empty()
    }

    pub fn as_number(&self) -> Option<f64> {
        match numerals::readings(self.text()) {
            [Some(a), Some(b)] if a != b => {
                let (sheet, column) = (&self.sheet, self.sheet.columns[self.column as usize].1);
                let mark = column.decide(sheet.evidence, sheet.usual_mark, self.text())?;
                Some(if mark == Mark::Point { a } else { b })
            }
            [a, b] => a.or(b),
        }
    }

    pub fn is_ambiguous(&self) -> bool {
        self.as_number().is_none() && numerals::readings(self.text()) != [None; 2]
    }

    /// Whether it would mislead to order it as text, as with `9%` and `10%`.
    pub fn looks_numeric(&self) -> bool {
        let digits = self.text().trim_matches(['%', '$', '€', '£', '¥', ' ', '\u{a0}']);
        self.is_empty() || numerals::readings(digits) != [None; 2]
    }

    pub fn as_flag(&self) -> Option<bool> {
        let is_any = |words: [&str; 2]| {
            words.iter().any(|word| word.eq_ignore_ascii_case(self.text().trim()))
        };
        match self.as_number() {
            Some(number) => Some(number != 0.0),
            None if is_any(["true", "yes"]) => Some(true),
            None => is_any(["false", "no"]).then_some(false),
        }
    }

    /// `No` is also a name and a country, so only `FALSE` counts as a spreadsheet's false.
    pub fn is_true(&self) -> bool {
        !self.is_empty()
            && self.as_number() != Some(0.0)
            && !self.text().trim().eq_ignore_ascii_case("false")
    }

    pub fn number(&self) -> Result<f64, Fault> {
        self.as_number().ok_or_else(|| match numerals::readings(self.text()) {
            _ if self.is_empty() => self.is_needed(),
            [Some(a), Some(b)] => self.fault(
                &format!("{} could be {} or {}", quoted(self.text()), a.min(b), a.max(b)),
                "save it without grouped thousands, or say which, as in `| replace(',', '') | float`",
            ),
            _ => {
                let unit = numerals::unit(self.text()).unwrap_or("%");
                let help = format!(
                    "correct it, or drop a unit as in `| replace('{unit}', '') | float`; \
                     join texts with `~`"
                );
                self.fault(&format!("{} is not a number", quoted(self.text())), &help)
            }
        })
    }

    /// The fault of an empty cell.
    pub fn is_needed(&self) -> Fault {
        self.fault(
            "the cell is empty",
            "fill it in, give a fallback with `| default(...)`, or skip the row with `if`",
        )
    }

    fn fault(&self, what: &str, help: &str) -> Fault {
        let column = quoted(&self.sheet.columns[self.column as usize].0);
        Fault::new(format!("{}, column {column}: {what}", self.sheet.origin(self.row)), help)
    }
}
