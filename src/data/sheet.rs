//! The rows of a table, kept as they were typed.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use super::column::{Column, Conventions};
use super::numerals::{Evidence, Mark, Plain};
use super::{Cell, DataFile, List, Options, Origin, column_key, reads};
use crate::base::limits::out_of_memory;
use crate::base::{Fault, quoted};
use crate::data::Term;
use crate::format::dates::FIRST_YEAR;

#[derive(Debug)]
pub struct Sheet {
    pub source: DataFile,
    /// Empty if there is no header.
    names: Vec<SmolStr>,
    /// `None` for a name that two columns have.
    by_key: HashMap<String, Option<usize>>,
    /// Each is typed when a cell of it is first needed as more than text.
    columns: Vec<OnceLock<Box<Column>>>,
    pub conventions: Conventions,
    /// Set if the header may be a row. Names show that it is none, but positions would lose it.
    pub header_doubt: Option<Fault>,
    /// All the cells, one after the other, and where each starts. One more start ends the last.
    text: String,
    starts: Vec<u32>,
    rows: Vec<RowPlace>,
}

#[derive(Debug)]
struct RowPlace {
    number: u32,
    line: u32,
    first_cell: u32,
    cells: u32,
}

#[derive(Clone, Debug)]
pub struct Row(Arc<Sheet>, u32);

impl Sheet {
    pub fn new(source: DataFile, usual_mark: Mark, options: &Options) -> Self {
        let Options { decimal, dates, has_no_dates, .. } = *options;
        let (first_year, evidence) =
            (options.first_year.unwrap_or(FIRST_YEAR), Evidence::default());
        Self {
            source,
            names: Vec::new(),
            by_key: HashMap::new(),
            columns: Vec::new(),
            conventions: Conventions {
                decimal,
                dates,
                has_no_dates,
                first_year,
                usual_mark,
                evidence,
            },
            header_doubt: None,
            text: String::new(),
            starts: vec![0],
            rows: Vec::new(),
        }
    }

    pub fn name_columns<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        for (index, name) in names.enumerate() {
            self.names.push(name.trim().into());
            let known = self.by_key.entry(column_key(name));
            known.and_modify(|known| *known = None).or_insert(Some(index));
        }
        self.columns.resize_with(self.names.len(), OnceLock::new);
    }

    /// `number` is the one that a spreadsheet gives the row.
    pub fn push<'a>(
        &mut self,
        number: u32,
        line: u32,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<(), Fault> {
        let first_cell = self.starts.len() as u32 - 1;
        for cell in cells {
            self.conventions.evidence.note(cell);
            self.text.try_reserve(cell.len()).map_err(out_of_memory)?;
            self.starts.try_reserve(1).map_err(out_of_memory)?;
            self.text.push_str(cell);
            self.starts.push(self.text.len() as u32);
        }
        let cells = self.starts.len() as u32 - 1 - first_cell;
        if self.names.is_empty() && self.columns.len() < cells as usize {
            self.columns.resize_with(cells as usize, OnceLock::new);
        }
        self.rows.try_reserve(1).map_err(out_of_memory)?;
        self.rows.push(RowPlace { number, line, first_cell, cells });
        Ok(())
    }

    /// Without a header, each row is a list.
    pub fn into_rows(self) -> Result<Term, Fault> {
        let sheet = Arc::new(self);
        if !sheet.names.is_empty() {
            return Ok(Term::List(Arc::new(List::Rows(sheet))));
        }
        let mut rows = Vec::new();
        for row in 0..sheet.rows.len() as u32 {
            let RowPlace { first_cell, cells, .. } = sheet.rows[row as usize];
            let [before, after] = [first_cell + 4 * row, first_cell + 4 * (row + 1) + cells];
            let bytes = |terms: u32| u64::from(terms) * size_of::<Term>() as u64;
            crate::base::limits::check_headroom(bytes(before), bytes(after))?;
            rows.push(Term::list((0..cells).map(|column| sheet.cell(row, column)))?);
        }
        Term::list(rows)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(self: &Arc<Self>, index: u32) -> Term {
        Term::Row(Row(self.clone(), index))
    }

    /// The numbers of a column, with NaN for an empty cell, if all are `Plain` and none is in doubt.
    pub fn plain_numbers(&self, name: &str) -> Option<Vec<f64>> {
        let column = (*self.by_key.get(&column_key(name))?)? as u32;
        let is_ragged = self.rows.iter().any(|row| row.cells as usize > self.names.len());
        // A record must be told each cell that is read.
        if is_ragged || reads::are_noted() || self.conventions.decimal == Some(Mark::Comma) {
            return None;
        }
        let (mut numbers, mut shows_its_mark, mut needs_a_mark) = (Vec::new(), false, false);
        numbers.reserve_exact(self.len());
        for row in 0..self.len() as u32 {
            let text = self.text_at(row, column);
            if text.is_empty() {
                numbers.push(f64::NAN);
                continue;
            }
            let [with_a_point, with_a_comma] = Plain::of(text)?.readings();
            shows_its_mark |= with_a_comma.is_none();
            needs_a_mark |= with_a_comma != with_a_point;
            numbers.extend(with_a_point);
        }
        let Conventions { decimal, usual_mark, evidence, .. } = self.conventions;
        let of_the_file = decimal.or(Evidence::default().decide(None, evidence, usual_mark, "."));
        (shows_its_mark || !needs_a_mark || of_the_file == Some(Mark::Point)).then_some(numbers)
    }

    pub fn cell(self: &Arc<Self>, row: u32, column: u32) -> Term {
        Term::Cell(Cell { sheet: self.clone(), row, column })
    }

    pub fn text_at(&self, row: u32, column: u32) -> &str {
        let row = &self.rows[row as usize];
        if column >= row.cells {
            return "";
        }
        let index = (row.first_cell + column) as usize;
        &self.text[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub fn column(&self, column: u32) -> &Column {
        self.columns[column as usize].get_or_init(|| {
            let cells = (0..self.rows.len() as u32).map(|row| self.text_at(row, column));
            Box::new(Column::of(cells, self.conventions))
        })
    }

    /// A column with no name of its own is called by its position, from 0.
    pub fn name_of(&self, column: u32) -> SmolStr {
        let is_own = |name: &&SmolStr| !name.is_empty() && self.by_key[&column_key(name)].is_some();
        let name = self.names.get(column as usize).filter(is_own);
        name.map_or_else(|| column.to_string().into(), SmolStr::clone)
    }

    pub fn line_of(&self, row: u32) -> u32 {
        self.rows[row as usize].line
    }

    pub fn origin(&self, row: u32) -> Origin {
        Origin { file: self.source.path.clone(), row: self.rows[row as usize].number as usize }
    }
}

impl Row {
    pub fn origin(&self) -> Origin {
        self.0.origin(self.1)
    }

    /// Equal only for one row of one sheet.
    pub fn id(&self) -> (usize, u32) {
        (Arc::as_ptr(&self.0).addr(), self.1)
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.0.names.iter().map(SmolStr::as_str).filter(|name| !name.is_empty())
    }

    pub fn get(&self, name: &str) -> Result<Option<Term>, Fault> {
        match self.0.by_key.get(name).or_else(|| self.0.by_key.get(&column_key(name))) {
            None => Ok(None),
            Some(Some(index)) => self.cell(*index).map(Some),
            Some(None) => Err(Fault::new(
                format!("{} has two columns called {}", quoted(&self.0.source.path), quoted(name)),
                "rename one of them, or take it by its position, as in `row[1]`",
            )),
        }
    }

    /// Refuses what goes by positions, if that may lose a row.
    pub fn check_header(&self) -> Result<(), Fault> {
        self.0.header_doubt.clone().map_or(Ok(()), Err)
    }

    pub fn at(&self, column: usize) -> Result<Option<Term>, Fault> {
        self.check_header()?;
        (column < self.0.names.len()).then(|| self.cell(column)).transpose()
    }

    fn cell(&self, column: usize) -> Result<Term, Fault> {
        let (cells, columns) = (self.0.rows[self.1 as usize].cells as usize, self.0.names.len());
        if cells > columns {
            return Err(Fault::new(
                format!("{} has {cells} cells, but the header has {columns}", self.origin()),
                "put a cell that holds the separator in quotes, or name every column; \
                 if the header is on another line, give that as `header` in [data]",
            ));
        }
        Ok(self.0.cell(self.1, column as u32))
    }

    pub fn entries(&self) -> Result<Vec<(SmolStr, Term)>, Fault> {
        let named = self.0.names.iter().enumerate().filter(|(_, name)| !name.is_empty());
        named.map(|(column, name)| Ok((name.clone(), self.cell(column)?))).collect()
    }
}
