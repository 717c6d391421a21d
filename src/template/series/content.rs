//! What a column holds.

use super::cells::Cells;
use crate::data::{Meaning, Term};
use crate::format::Sample;
use crate::format::amounts::{Amount, Dimension};

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Numbers or dates, if most are.
    Values,
    /// Durations or sizes that have no one unit.
    Amounts(Dimension),
    /// Numbers in strings of JSON or TOML.
    Quoted,
    Names,
}

pub fn unquoted(cell: &Term) -> Option<f64> {
    let Term::Text(text) = cell else { return None };
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

impl Content {
    pub fn of(cells: &Cells, is_x: bool) -> Self {
        if cells.plain_numbers.is_some() {
            return Self::Values;
        }
        if let Some(dimension) = dimension(cells) {
            return Self::Amounts(dimension);
        }
        // Some rows of a file's column of text can all be numbers, as commits can. On y those are
        // results, whose failures have been left out.
        let mut lead_of_texts = 0_i64;
        for (row, cell) in cells.iter().flatten().enumerate() {
            match (&cell, cell.meaning()) {
                (Term::Cell(cell), _) if is_x && row == 0 && cell.is_in_a_column_of_text() => {
                    return Self::Names;
                }
                (Term::Cell(cell), Meaning::Text) if !cell.is_quoted() => return Self::Names,
                // A file's column has its type already.
                (Term::Cell(cell), _)
                    if row == 0
                        && cells.is_a_column()
                        && !cell.is_quoted()
                        && !cell.is_in_a_column_of_text() =>
                {
                    break;
                }
                (Term::Text(text), Meaning::Text)
                    if matches!(Sample::of_text(text), Sample::Date(_)) => {}
                (_, Meaning::Text) => lead_of_texts += 1,
                (_, Meaning::Missing) => {}
                _ => lead_of_texts -= 1,
            }
        }
        if lead_of_texts <= 0 {
            Self::Values
        } else if cells.present().all(|cell| unquoted(&cell).is_some()) {
            Self::Quoted
        } else {
            Self::Names
        }
    }
}

/// That of a column whose cells are mostly durations or sizes, and not numbers of one unit.
fn dimension(cells: &Cells) -> Option<Dimension> {
    let (mut dimension, mut lead, mut are_all_numbers) = (None, 0_i64, true);
    for cell in cells.present() {
        let amount =
            if matches!(cell, Term::Cell(_)) { cell.amount() } else { cell.amount_alone() };
        match (amount, cell.as_number()) {
            (Some(amount), number)
                if *dimension.get_or_insert(amount.dimension) == amount.dimension =>
            {
                are_all_numbers &= number.is_some();
                lead += 1;
            }
            // Zero needs no unit, even among mixed ones.
            (_, Some(0.0)) => {}
            (_, Some(_)) => return None,
            _ if lead < -100 => return None,
            _ => lead -= 1,
        }
    }
    dimension.filter(|_| lead > 0 && !are_all_numbers)
}

/// Whether it is written as `4:10` or `00:04:10`.
pub fn is_a_clock(cell: &Term) -> bool {
    cell.as_text().and_then(Amount::of_clock).is_some()
}
