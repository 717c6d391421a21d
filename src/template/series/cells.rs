//! What a key of a series names in each row: a column, a path, or an expression of `row`.

use std::sync::Arc;

use smol_str::SmolStr;

use super::FURTHER;
use crate::base::{Fault, Span, quoted};
use crate::chart::keys::{BY, X_COLUMNS, Y_COLUMNS};
use crate::data::{List, Term, is_missing_marker};
use crate::format::{Datum, Keys};
use crate::template::expression::{BindingKind, Expression, NameSet, Scope};

const ROW: SmolStr = SmolStr::new_static("row");

pub struct Cells {
    /// As the key has it; empty for the rows' numbers.
    pub name: SmolStr,
    pub span: Option<Span>,
    rows: Arc<List>,
    source: Source,
    /// All of them, where they are plain numbers in a file's column.
    pub plain_numbers: Option<Vec<f64>>,
}

enum Source {
    /// The keys that lead from a row to its cell.
    Path(Vec<Term>),
    Computed(Vec<Term>),
}

/// A list is its items. A table gives a row for each entry, with its `key`, and its own keys or `value`.
pub fn rows_of(term: &Term, scope: &mut Scope<'_>) -> Result<Arc<List>, Fault> {
    if let Term::List(rows) = term {
        return Ok(rows.clone());
    }
    let entries = term.entries().unwrap_or_default();
    let is_list = |(_, value): &&(SmolStr, Term)| matches!(value, Term::List(_));
    if !matches!(term, Term::Table(_)) || entries.iter().any(|entry| is_list(&entry)) {
        let help = match entries.iter().find(is_list) {
            Some((key, _)) => format!("name a list in it, such as {}", quoted(&format!(".{key}"))),
            None => {
                "name a file of [data], as in `rows = \"runs\"`, or a list of rows in it".to_owned()
            }
        };
        return Err(Fault { help, ..term.is_not("a list of rows") });
    }
    let mut rows = Vec::new();
    for (key, value) in entries {
        let mut cells = value.entries().unwrap_or_else(|_| vec![("value".into(), value.clone())]);
        if cells.iter().all(|(name, _)| name != "key") {
            cells.push(("key".into(), Term::Text(key)));
        }
        scope.work.take(cells.len())?;
        rows.push(Term::table(cells)?);
    }
    List::of(rows)
}

/// The expression that a column's name is, if it is one of `row`.
fn expression(name: &str, span: Span) -> Result<Option<Expression>, Fault> {
    let mut words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    if !words.any(|word| word == ROW) {
        return Ok(None);
    }
    Expression::parse(name, &|_| span).map(Some)
}

/// Adds the vars that the columns of a series use.
pub fn collect_names(keys: &Keys, names: &mut NameSet) {
    for field in [&X_COLUMNS.field, &Y_COLUMNS.field, &BY.field].into_iter().chain(FURTHER) {
        let columns = match keys.find(field).map(|setting| &setting.datum) {
            Some(Datum::Text(name)) => std::slice::from_ref(name),
            Some(Datum::Texts(names)) => names,
            _ => continue,
        };
        for used in columns.iter().filter_map(|name| expression(name, Span::NOWHERE).ok()?) {
            used.collect_names(names);
        }
    }
}

/// How far a path leads: to its cell, or to what lacks its next key.
fn follow(row: Term, path: &[Term]) -> Result<Result<Term, (Term, usize)>, Fault> {
    let mut owner = row;
    for (depth, key) in path.iter().enumerate() {
        match owner.get(key)? {
            Some(inner) => owner = inner,
            None => return Ok(Err((owner, depth))),
        }
    }
    Ok(Ok(owner))
}

impl Cells {
    pub fn find(
        rows: &Arc<List>,
        name: &SmolStr,
        span: Option<Span>,
        scope: &mut Scope<'_>,
    ) -> Result<Self, Fault> {
        let cells = |source, plain_numbers| Self {
            name: name.clone(),
            span,
            rows: rows.clone(),
            source,
            plain_numbers,
        };
        let key = |part: &str| {
            part.parse::<u32>().map_or(Term::Text(part.into()), |index| Term::Number(index.into()))
        };
        let (column, path) =
            (vec![Term::Text(name.clone())], Vec::from_iter(name.split('.').map(key)));
        // A row of JSON may lack a key that others have.
        let leads_somewhere =
            |path: &[Term]| rows.iter().any(|row| !matches!(follow(row, path), Ok(Err(_))));
        if rows.len() == 0 || leads_somewhere(&column) {
            return Ok(cells(Source::Path(column), rows.plain_numbers(name)));
        }
        if leads_somewhere(&path) {
            return Ok(cells(Source::Path(path), None));
        }
        let Some(expression) = expression(name, span.unwrap_or(Span::NOWHERE))? else {
            return Err(match follow(rows.get(0).unwrap_or(Term::None), &path)? {
                Err((owner, depth @ 1..)) => owner.lacks(&path[depth]),
                Err((row @ (Term::Row(_) | Term::Table(_)), _)) => row.lacks(&column[0]),
                Err((row, _)) | Ok(row) => {
                    let help = "for an item of a list of values write `row`, and for a part of one `row[0]`";
                    Fault { help: help.to_owned(), ..row.lacks(&column[0]) }
                }
            });
        };
        let (mut values, mark) = (Vec::new(), scope.mark());
        for row in rows.iter() {
            scope.bind(&ROW, Ok(row), BindingKind::Turn);
            let value = expression.evaluate(scope).map_err(|fault| fault.noting(|| scope.trail()));
            scope.leave(mark);
            values.push(value?);
        }
        Ok(cells(Source::Computed(values), None))
    }

    /// From 1.
    pub fn row_numbers(count: usize) -> Self {
        let rows = Arc::new(List::Range { start: 1.0, step: 1.0, scale: 1.0, length: count });
        let plain_numbers = Some((1..=count).map(|number| number as f64).collect());
        Self {
            name: SmolStr::default(),
            span: None,
            rows,
            source: Source::Path(Vec::new()),
            plain_numbers,
        }
    }

    pub fn is_a_column(&self) -> bool {
        matches!(self.source, Source::Path(_))
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Result<Term, Fault>> {
        self.rows.iter().enumerate().map(|(index, row)| match &self.source {
            Source::Path(path) => Ok(follow(row, path)?.unwrap_or(Term::None)),
            Source::Computed(values) => Ok(values[index].clone()),
        })
    }

    /// Those that are there. A fault in a row is found when the column is read.
    pub fn present(&self) -> impl Iterator<Item = Term> {
        self.iter().flatten().filter(|cell| !is_blank(cell))
    }

    /// What it calls the last key that leads to its cells; `None` for an expression.
    pub fn own_name(&self) -> Option<SmolStr> {
        if let Source::Path(path) = &self.source { path.last()?.text().ok() } else { None }
    }

    /// Those of its own name, in lower case.
    pub fn words(&self) -> Vec<String> {
        let name = self.own_name().unwrap_or_default().to_lowercase();
        name.split(|letter: char| !letter.is_alphabetic())
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    }

    /// Its first cell, for a message.
    pub fn example(&self) -> String {
        quoted(&self.present().next().and_then(|cell| cell.text().ok()).unwrap_or_default())
    }

    pub fn place(&self, row: usize) -> String {
        let origin = self.rows.get(row).and_then(|row| row.origin());
        let row = origin.map_or_else(|| format!("row {}", row + 1), |origin| origin.to_string());
        format!("{row}, column {}", quoted(&self.name))
    }
}

/// Whether it is missing, or would be among numbers.
pub fn is_blank(cell: &Term) -> bool {
    cell.is_missing() || cell.as_text().is_some_and(is_missing_marker)
}
