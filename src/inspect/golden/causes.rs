//! Which var, cell, row or file has changed since a golden was recorded.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::inputs::{RecordedData, RecordedInputs, RecordedRow, RecordedVar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CauseKind {
    Var,
    Cell,
    Row,
    File,
}

pub struct Cause {
    pub kind: CauseKind,
    /// The var's or the column's; else the file's.
    pub name: String,
    pub file: String,
    pub line: Option<u32>,
    /// For a row, the cells that the image reads; `Null` where it has no such row.
    pub before: Value,
    pub after: Value,
}

pub fn causes(old: &RecordedInputs, new: &RecordedInputs) -> Vec<Cause> {
    let mut causes = Vec::new();
    for (name, after) in &new.vars {
        causes.extend(old.vars.get(name).and_then(|before| of_var(name, before, after)));
    }
    for (name, after) in &new.files {
        if let Some(before) = old.files.get(name).filter(|before| before.hash != after.hash) {
            causes.push(of_file(name, &after.path, before.hash.as_str(), after.hash.as_str()));
        }
    }
    // Rows come and go for many reasons. They are named where their file has gained or lost some,
    // or where nothing else has changed.
    let mut last_resorts = Vec::new();
    for (name, after) in &new.data {
        let Some(before) = old.data.get(name) else { continue };
        let file = if after.path.is_empty() { name } else { &after.path };
        let (mut found, rows) = of_rows(before, after);
        if before.size == after.size {
            last_resorts.extend(rows);
        } else {
            let has_grown = after.size > before.size;
            found.extend(rows.into_iter().filter(|row| row.before.is_null() == has_grown));
        }
        if let (true, Some(old), Some(new)) = (found.is_empty(), &before.checksum, &after.checksum)
            && old != new
        {
            found.push(of_file(file, file, old.as_str(), new.as_str()));
        }
        if found.is_empty() && before.size != after.size {
            last_resorts.push(of_file(file, file, before.size, after.size));
        }
        causes.append(&mut found);
    }
    if causes.is_empty() && old.template == new.template { last_resorts } else { causes }
}

/// A var whose expression is the same only follows from another cause.
fn of_var(name: &str, before: &RecordedVar, after: &RecordedVar) -> Option<Cause> {
    let is_rewritten = after.expression.is_none() || before.expression != after.expression;
    let [old, new] = match (&before.expression, &after.expression) {
        (Some(old), Some(new)) if after.is_described => {
            [old, new].map(|text| text.trim_matches(['"', '\'']).into())
        }
        _ => [before.value.clone(), after.value.clone()],
    };
    let location = after.location.as_ref().filter(|_| is_rewritten && old != new)?;
    Some(Cause {
        kind: CauseKind::Var,
        name: name.to_owned(),
        file: location.file.clone(),
        line: Some(location.line),
        before: old,
        after: new,
    })
}

fn of_file<T: Into<Value>>(name: &str, path: &str, before: T, after: T) -> Cause {
    let (name, file) = (name.to_owned(), path.to_owned());
    Cause {
        kind: CauseKind::File,
        name,
        file,
        line: None,
        before: before.into(),
        after: after.into(),
    }
}

/// The cells that have changed, and the rows that the image reads on one side only.
fn of_rows(before: &RecordedData, after: &RecordedData) -> (Vec<Cause>, Vec<Cause>) {
    let cause = |kind, name: &str, line, before, after_value| Cause {
        kind,
        name: name.to_owned(),
        file: after.path.clone(),
        line,
        before,
        after: after_value,
    };
    let (mut gone, come) = without_unchanged(&before.rows, &after.rows);
    let (mut cells, mut rows) = (Vec::new(), Vec::new());
    for new in come {
        let in_place = gone.iter().position(|old| before.size == after.size && old.row == new.row);
        let Some(index) = in_place.or_else(|| likeliest(&gone, new, before.size != after.size))
        else {
            rows.push(cause(
                CauseKind::Row,
                &after.path,
                new.line,
                Value::Null,
                new.cells.clone().into(),
            ));
            continue;
        };
        for (column, old_value, new_value) in shared_cells(gone.remove(index), new) {
            if old_value != new_value {
                let line = new.lines.get(column).copied();
                cells.push(cause(
                    CauseKind::Cell,
                    column,
                    line,
                    old_value.clone(),
                    new_value.clone(),
                ));
            }
        }
    }
    for old in gone {
        rows.push(cause(
            CauseKind::Row,
            &after.path,
            old.line,
            old.cells.clone().into(),
            Value::Null,
        ));
    }
    (cells, rows)
}

/// The columns that are read on both sides, with their old and new values.
fn shared_cells<'a>(
    old: &'a RecordedRow,
    new: &'a RecordedRow,
) -> impl Iterator<Item = (&'a str, &'a Value, &'a Value)> {
    let paired = |(column, value): (&'a String, &'a Value)| {
        Some((column.as_str(), old.cells.get(column)?, value))
    };
    new.cells.iter().filter_map(paired)
}

/// The rows that are left on each side, once those that have stayed or only moved are paired.
fn without_unchanged<'a>(
    mut old: &'a [RecordedRow],
    mut new: &'a [RecordedRow],
) -> (Vec<&'a RecordedRow>, Vec<&'a RecordedRow>) {
    let agree = |old: &RecordedRow, new: &RecordedRow| {
        shared_cells(old, new).next().is_some() && shared_cells(old, new).all(|(_, a, b)| a == b)
    };
    while let ([a, old_rest @ ..], [b, new_rest @ ..]) = (old, new)
        && agree(a, b)
    {
        (old, new) = (old_rest, new_rest);
    }
    while let ([old_rest @ .., a], [new_rest @ .., b]) = (old, new)
        && agree(a, b)
    {
        (old, new) = (old_rest, new_rest);
    }

    let content = |row: &RecordedRow| format!("{:?}", BTreeMap::from_iter(&row.cells));
    let mut unpaired = HashMap::<String, Vec<&RecordedRow>>::new();
    for row in old {
        unpaired.entry(content(row)).or_default().push(row);
    }
    let mut take = |row: &RecordedRow, is_strict: bool| {
        let Some(alike) = unpaired.get_mut(&content(row)) else { return false };
        let index = alike.iter().position(|old| !is_strict || old.row == row.row);
        index.map(|index| alike.remove(index)).is_some()
    };
    let mut come = Vec::from_iter(new);
    come.retain(|row| !take(row, true));
    come.retain(|row| !take(row, false));
    let mut gone = Vec::from_iter(unpaired.into_values().flatten());
    gone.sort_by_key(|row| row.row);
    (gone, come)
}

/// Where rows may have shifted: the old row that shares the most cells with `new`, and at least half.
fn likeliest(gone: &[&RecordedRow], new: &RecordedRow, may_have_shifted: bool) -> Option<usize> {
    let likeness = |old: &RecordedRow| shared_cells(old, new).filter(|(_, a, b)| a == b).count();
    let (index, old) = gone.iter().enumerate().rev().max_by_key(|(_, old)| likeness(old))?;
    (may_have_shifted && 2 * likeness(old) >= new.cells.len()).then_some(index)
}
