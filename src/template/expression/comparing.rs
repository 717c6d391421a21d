//! Equality and order. What a cell is worth is decided by its column, in `data`.

use std::cmp::Ordering;

use super::Scope;
use crate::base::Fault;
use crate::data::{Cell, Doubt, Meaning, Term};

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
            _ if a == b
                && let Some(digits) = long_digits(left).or(long_digits(right)) =>
            {
                digits.trim_start_matches('0') == format!("{a:.0}")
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
    if let Some([a, b]) = amounts(left, right) {
        return Ok(a.total_cmp(&b));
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
    let [left_meaning, right_meaning] = meanings;
    check_can_be_ordered(left, left_meaning, right, right_meaning)?;
    check_can_be_ordered(right, right_meaning, left, left_meaning)?;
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

/// Their true amounts, if one is in a column of durations or sizes and the other is of its kind.
fn amounts(left: &Term, right: &Term) -> Option<[f64; 2]> {
    let dimension = left.amount().or_else(|| right.amount())?.dimension;
    let value = |term: &Term| match term.amount_alone() {
        Some(amount) => Some(amount.value).filter(|_| amount.dimension == dimension),
        // Zero needs no unit.
        None => term.as_number().filter(|&number| number == 0.0),
    };
    Some([value(left)?, value(right)?])
}

/// Refuses a cell that is missing or in doubt, unless it is compared with a mere word.
fn check_can_be_ordered(
    term: &Term,
    meaning: Meaning,
    other: &Term,
    other_meaning: Meaning,
) -> Result<(), Fault> {
    let Term::Cell(cell) = term else { return Ok(()) };
    let is_beside_text = matches!(other, Term::Text(_));
    match meaning {
        _ if is_beside_text && matches!(other_meaning, Meaning::Text | Meaning::Stray) => Ok(()),
        Meaning::Doubt(doubt) => Err(cell.explain(doubt)),
        // An empty cell comes before any text, that of a date too.
        Meaning::Missing if is_beside_text && cell.is_empty() => Ok(()),
        Meaning::Missing => Err(cell.is_needed()),
        _ => Ok(()),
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
