//! What a column holds, and which of `x` and `y` has the values of a series.

use std::collections::HashSet;

use super::Reader;
use super::cells::{Cells, is_blank};
use super::disguises::version;
use crate::base::{Fault, quoted};
use crate::chart::counts_runs;
use crate::chart::keys::*;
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
    let (mut dimension, mut lead) = (None, 0_i64);
    for cell in cells.present() {
        if let Some(number) = cell.as_number() {
            // Zero needs no unit, even among mixed ones.
            if number == 0.0 && cell.amount_alone().is_none() {
                continue;
            }
            return None;
        }
        let is_of_a_file = matches!(cell, Term::Cell(_));
        match if is_of_a_file { cell.amount() } else { cell.amount_alone() } {
            Some(amount) if *dimension.get_or_insert(amount.dimension) == amount.dimension => {
                lead += 1
            }
            _ if lead < -100 => return None,
            _ => lead -= 1,
        }
    }
    dimension.filter(|_| lead > 0)
}

impl Reader<'_, '_> {
    /// Whether `y` names horizontal bars or rows of dots, so that `x` has the values.
    pub(super) fn runs_along_y(&mut self, x: &Cells, y: &Cells) -> Result<bool, Fault> {
        let scales = [0, 1].map(|axis| self.axes[axis].scale);
        let has_names_on_x = match scales[0] {
            Some(AxisScale::Linear) | None => Content::of(x, true) == Content::Names,
            Some(scale) => scale == AxisScale::Category,
        };
        if has_names_on_x || has_bins(self.keys) {
            return Ok(false);
        }
        let has_names_on_y = match (scales[1], Content::of(y, false)) {
            (Some(scale), _) => scale == AxisScale::Category,
            (None, Content::Names)
                if self.axes[1].has_stated_unit() && y.present().all(|cell| is_a_clock(&cell)) =>
            {
                false
            }
            (None, Content::Names) if self.keys.get(&AGGREGATE) == Some(Aggregate::Count) => {
                !are_distinct(y)
            }
            (None, Content::Names) => check_names(y).map(|()| true)?,
            (None, Content::Quoted) => {
                are_in_order(y) && Content::of(x, true) == Content::Values && !is_a_counter(x)
            }
            (None, Content::Values | Content::Amounts(_)) => false,
        };
        let has_lengths = matches!(
            self.keys.get(&FORM),
            None | Some(SeriesForm::Bar | SeriesForm::Area | SeriesForm::Pie)
        );
        if !has_names_on_y || !has_lengths {
            return Ok(has_names_on_y);
        }
        let first = y.present().next().and_then(|cell| cell.text().ok()).unwrap_or_default();
        if x.name.is_empty() && x.len() > 0 {
            let message = format!(
                "`y` has names, such as {}, so there are no values to plot",
                quoted(&first)
            );
            let help = "name the values as `x`; or count the names with `aggregate = \"count\"`";
            return Err(Fault::new(message, help).at(y.span));
        }
        let starts_as_a_number = |cell: Term| {
            let text =
                cell.as_text().unwrap_or("0").trim_start_matches(['~', '<', '>', '$', '≈', ' ']);
            text.starts_with(|first: char| first.is_ascii_digit())
        };
        if scales[1].is_none() && y.present().all(starts_as_a_number) && is_a_counter(x) {
            let message = format!(
                "{} is taken for a name, so the bars show {}",
                quoted(&first),
                quoted(&x.name)
            );
            let help = "if so, set `axes.y.scale = \"category\"`; else make `y` a number, as with \
                        `axes.y.unit = \"s\"` for `4:10`, or with an expression of `row`";
            self.scope.remarks.warnings.push(Fault::new(message, help).at(y.span));
        }
        Ok(true)
    }
}

/// Whether it is written as `4:10` or `00:04:10`.
pub fn is_a_clock(cell: &Term) -> bool {
    cell.as_text().and_then(Amount::of_clock).is_some()
}

fn are_distinct(cells: &Cells) -> bool {
    let mut seen = HashSet::new();
    cells.present().all(|cell| seen.insert(cell.text().ok()))
}

/// Whether it numbers the rows: by ones, or rising under a name that says so.
fn is_a_counter(cells: &Cells) -> bool {
    const NAMES: [&str; 8] =
        ["run", "build", "id", "number", "no", "index", "iteration", "attempt"];
    let numbers = Vec::from_iter(cells.present().map(|cell| cell.as_number().unwrap_or(f64::NAN)));
    let name = cells.own_name().unwrap_or_default().to_lowercase();
    let is_so_named = name.split(['_', ' ', '-']).any(|word| NAMES.contains(&word));
    cells.name.is_empty()
        || counts_runs(&numbers)
        || (is_so_named && numbers.iter().all(|number| number.fract() == 0.0))
}

/// Numbers that name things, as years and versions do, come in order. Results seldom do.
fn are_in_order(cells: &Cells) -> bool {
    fn is_monotonic<T: PartialOrd>(mut keys: Vec<T>) -> bool {
        keys.dedup();
        keys.is_sorted() || keys.iter().rev().is_sorted()
    }
    let texts = Vec::from_iter(cells.present().filter_map(|cell| cell.text().ok()));
    let mut distinct = HashSet::new();
    let firsts = Vec::from_iter(texts.iter().filter(|&text| distinct.insert(text)));
    is_monotonic(firsts.iter().map(|text| text.trim().parse::<f64>().ok()).collect())
        || firsts.iter().map(|text| version(text)).collect::<Option<_>>().is_some_and(is_monotonic)
}

/// A column of results in which failures have become the most would pass for the names of horizontal bars.
fn check_names(cells: &Cells) -> Result<(), Fault> {
    let (mut numbers, mut first_text) = (0, None);
    for (row, cell) in cells.iter().enumerate() {
        let cell = cell?;
        if cell.as_number().is_some() || unquoted(&cell).is_some_and(|number| number.fract() != 0.0)
        {
            numbers += 1;
        } else if first_text.is_none() && !is_blank(&cell) {
            first_text = Some((row, cell.text()?));
        }
    }
    let Some((row, text)) = first_text.filter(|_| 4 * numbers >= cells.len()) else {
        return Ok(());
    };
    let message = format!("{}: {} stands among numbers", cells.place(row), quoted(&text));
    let help = "leave it empty for a gap; or if all are names, set `axes.y.scale = \"category\"`";
    Err(Fault::new(message, help).at(cells.span))
}
