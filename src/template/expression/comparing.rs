//! Equality and order. What a cell is worth is decided by its column, in `data`.

use std::cmp::Ordering;

use super::{Scope, Term};
use crate::base::Fault;
use crate::template::data::{Cell, Doubt, Meaning};

pub fn equal(left: &Term, right: &Term, scope: &mut Scope<'_>) -> Result<bool, Fault> {
    scope.spend(1 + left.as_text().map_or(0, str::len) / 64)?;
    Ok(match (left, right) {
        (Term::Number(a), Term::Number(b)) => a == b,
        (Term::Cell(cell), Term::Flag(flag)) | (Term::Flag(flag), Term::Cell(cell)) => {
            cell.as_flag() == Some(*flag)
        }
        (Term::None | Term::Absent, Term::None | Term::Absent) => true,
        (Term::List(a), Term::List(b)) => {
            a.len() == b.len() && all_equal(a.iter().zip(b.iter()), scope)?
        }
        (Term::Row(a), Term::Row(b)) => a.id() == b.id(),
        (Term::Table(a), Term::Table(b)) => {
            let other = |key: &str| b.get(key).unwrap_or(Term::Absent);
            let pairs = a.entries().map(|(key, term)| (term, other(key)));
            a.len() == b.len() && all_equal(pairs, scope)?
        }
        _ if left.as_text().is_some() && left.as_text() == right.as_text() => true,
        _ => have_one_value(left, right)?,
    })
}

/// For two terms that are not spelt alike.
fn have_one_value(left: &Term, right: &Term) -> Result<bool, Fault> {
    for (one, other) in [(left, right), (right, left)] {
        if let Term::Cell(cell) = one
            && let Meaning::Doubt(doubt) = cell.meaning()
            && needs_a_value(other)
            && (matches!(other, Term::Number(_)) || !matches!(doubt, Doubt::Decimal(_)))
        {
            return Err(cell.explain(doubt));
        }
    }
    Ok(match (left.meaning(), right.meaning()) {
        (Meaning::Number(a), Meaning::Number(b)) => match (left, right) {
            (Term::Cell(one), Term::Cell(other))
                if a == b && one.is_told_by_spelling_from(other) =>
            {
                one.text().trim() == other.text().trim()
            }
            _ => a == b,
        },
        (Meaning::Date(a), Meaning::Date(b)) => a.instant() == b.instant(),
        _ => false,
    })
}

/// Whether a cell that is in doubt cannot be told from it by spelling.
pub fn needs_a_value(term: &Term) -> bool {
    matches!(term, Term::Number(_)) || matches!(term.meaning(), Meaning::Date(_))
}

fn all_equal(
    pairs: impl Iterator<Item = (Term, Term)>,
    scope: &mut Scope<'_>,
) -> Result<bool, Fault> {
    for (a, b) in pairs {
        if !equal(&a, &b, scope)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Numbers by value, dates in time, texts by their characters, and lists by their items.
pub fn order(
    left: &Term,
    right: &Term,
    minds_case: bool,
    scope: &mut Scope<'_>,
) -> Result<Ordering, Fault> {
    scope.spend(1 + left.as_text().map_or(0, str::len) / 64)?;
    if let (Term::List(a), Term::List(b)) = (left, right) {
        for (a, b) in a.iter().zip(b.iter()) {
            match order(&a, &b, true, scope)? {
                Ordering::Equal => {}
                decided => return Ok(decided),
            }
        }
        return Ok(a.len().cmp(&b.len()));
    }
    let meanings = [meaning_beside(left, right), meaning_beside(right, left)];
    match meanings {
        [Meaning::Number(a), Meaning::Number(b)] if a != b => return Ok(a.total_cmp(&b)),
        [Meaning::Number(_), Meaning::Number(_)] => {
            return Ok(long_digits(left).cmp(&long_digits(right)));
        }
        [Meaning::Date(a), Meaning::Date(b)] => return Ok(a.instant().cmp(&b.instant())),
        _ => {}
    }
    let has_text = [left, right].iter().any(|term| matches!(term, Term::Text(_)));
    for (term, [own, other]) in [(left, meanings), (right, [meanings[1], meanings[0]])] {
        let Term::Cell(cell) = term else { continue };
        let is_beside_a_word = has_text && matches!(other, Meaning::Text | Meaning::Stray);
        match own {
            Meaning::Doubt(doubt) if !is_beside_a_word => return Err(cell.explain(doubt)),
            Meaning::Missing if !(is_beside_a_word || has_text && cell.is_empty()) => {
                return Err(cell.is_needed());
            }
            _ => {}
        }
    }
    let looks_numeric = |term: &Term| matches!(term, Term::Cell(cell) if cell.looks_numeric());
    match left.as_text().zip(right.as_text()) {
        Some((a, b)) if has_text || !(looks_numeric(left) || looks_numeric(right)) => {
            Ok(if minds_case { a.cmp(b) } else { a.to_lowercase().cmp(&b.to_lowercase()) })
        }
        _ if matches!(left, Term::Date(_)) || matches!(right, Term::Date(_)) => {
            Ok(left.date()?.instant().cmp(&right.date()?.instant()))
        }
        _ => Ok(left.number()?.total_cmp(&right.number()?)),
    }
}

/// A text that is compared with a cell is read as that cell's column is.
fn meaning_beside(term: &Term, other: &Term) -> Meaning {
    match (term, other) {
        (Term::Text(text), Term::Cell(cell)) => {
            cell.meaning_beside(text).unwrap_or_else(|| term.meaning())
        }
        _ => term.meaning(),
    }
}

/// The digits of a whole number that is too long to be exact, which decide where its value cannot.
pub fn long_digits(term: &Term) -> Option<&str> {
    let is_whole = |cell: &&Cell| cell.text().trim().bytes().all(|byte| byte.is_ascii_digit());
    let Term::Cell(cell) = term else { return None };
    Some(cell)
        .filter(|cell| cell.is_too_long_for_a_number())
        .filter(is_whole)
        .map(|cell| cell.text().trim())
}
