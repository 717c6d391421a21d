//! Which of `x` and `y` has the values of a series. It is `y`, unless that has names.

use std::collections::HashSet;

use super::Reader;
use super::cells::{Cells, is_blank};
use super::content::{Content, is_a_clock, unquoted};
use super::disguises::{self, Versions};
use crate::base::{Fault, quoted};
use crate::chart::keys::*;
use crate::chart::{counts_runs, is_in_order};
use crate::data::Term;
use crate::format::amounts::Amount;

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
        let has_lengths = matches!(
            self.keys.get(&FORM),
            None | Some(SeriesForm::Bar | SeriesForm::Area | SeriesForm::Pie)
        );
        let content = Content::of(y, false);
        // `linear` has always been allowed on an axis of names.
        let says_nothing = scales[1] == Some(AxisScale::Linear)
            && content == Content::Names
            && !self.scope.edition.has_telling_charts;
        let has_names_on_y = match (scales[1].filter(|_| !says_nothing), content) {
            (Some(scale), _) => scale == AxisScale::Category,
            (None, _) if self.keys.get(&AGGREGATE) == Some(Aggregate::Count) => false,
            (None, Content::Values) => false,
            (None, _)
                if self.axes[1].has_stated_unit()
                    && y.present().all(|cell| number_in(&cell).is_some()) =>
            {
                false
            }
            (None, Content::Names) => check_names(y).map(|()| true)?,
            (None, Content::Quoted) if are_years_or_versions(y) => !is_a_counter(x),
            (None, Content::Quoted | Content::Amounts(_)) => {
                if !has_lengths || !lead_the_rows(y, x) {
                    return Ok(false);
                }
                let are_names =
                    are_mostly_whole(y) && disguises::versions(x, false) == Versions::No;
                if are_names {
                    self.axes[1].settle_on_categories();
                    self.scope.doubt(taken_for_names(x, y), false);
                } else {
                    self.scope.remarks.notes.push(taken_for_values(y));
                }
                return Ok(are_names);
            }
        };
        if !has_names_on_y || !has_lengths {
            return Ok(has_names_on_y);
        }
        if x.name.is_empty() && x.len() > 0 {
            let message =
                format!("`y` has names, such as {}, so there are no values to plot", y.example());
            let help = "name the values as `x`; or count the names with `aggregate = \"count\"`";
            return Err(Fault::new(message, help).at(y.span));
        }
        if scales[1].is_none() && content == Content::Names && look_like_results(y, x) {
            self.scope.doubt(taken_for_names(x, y), true);
        }
        Ok(true)
    }
}

fn taken_for_names(x: &Cells, y: &Cells) -> Fault {
    let message =
        format!("{} is taken for a name, so the bars show {}", y.example(), quoted(&x.name));
    let help = "if so, set `axes.y.scale = \"category\"`; else set `axes.y.unit`, as to \"s\" for `4:10`, \
                or make `y` a number with an expression of `row`";
    Fault::new(message, help).at(y.span)
}

fn taken_for_values(y: &Cells) -> Fault {
    let message = format!("{} is taken for a value, and not for the name of a bar", y.example());
    Fault::new(message, "say which with `axes.y.scale`: \"category\" or \"linear\"").at(y.span)
}

/// Names such as `64 KB` seldom have decimals, and results seldom lack them.
fn are_mostly_whole(cells: &Cells) -> bool {
    let has_decimals = |cell: &Term| cell.as_text().is_none_or(|text| text.contains('.'));
    2 * cells.present().filter(has_decimals).count() < cells.present().count()
}

/// What a cell would be worth as a value.
fn number_in(cell: &Term) -> Option<f64> {
    let amount = || cell.amount_alone().or_else(|| Amount::of_clock(cell.as_text()?));
    cell.as_number().or_else(|| unquoted(cell)).or_else(|| Some(amount()?.value))
}

/// Those of its cells that differ, as they first appear; NaN for what is no number.
fn distinct_numbers(cells: &Cells, number: impl Fn(&Term) -> Option<f64>) -> Vec<f64> {
    let mut seen = HashSet::new();
    let firsts = cells.present().filter(|cell| seen.insert(cell.text().ok()));
    firsts.map(|cell| number(&cell).unwrap_or(f64::NAN)).collect()
}

/// Rows are listed in the order of their places. So `y` has those if it is in order, and `x` is not.
fn lead_the_rows(y: &Cells, x: &Cells) -> bool {
    x.present().all(|cell| cell.as_number().is_some())
        && !disguises::are_commits(x)
        && !is_a_counter(x)
        && is_in_order(&distinct_numbers(y, number_in))
        && !is_in_order(&distinct_numbers(x, number_in))
}

fn are_years_or_versions(cells: &Cells) -> bool {
    let is_a_year = |cell: Term| {
        unquoted(&cell).is_some_and(|year| year.fract() == 0.0 && (1900.0..2100.0).contains(&year))
    };
    cells.present().all(is_a_year) || disguises::versions(cells, false) != Versions::No
}

/// Whether it numbers the rows: by ones, or under a name that says so.
fn is_a_counter(cells: &Cells) -> bool {
    const NAMES: [&str; 8] =
        ["run", "build", "id", "number", "no", "index", "iteration", "attempt"];
    let numbers = distinct_numbers(cells, Term::as_number);
    let is_so_named = cells.words().iter().any(|word| NAMES.contains(&word.as_str()));
    cells.name.is_empty()
        || counts_runs(&numbers)
        || (is_so_named && numbers.iter().all(|number| number.fract() == 0.0))
}

/// Whether names that all start as numbers, as `4:10` and `12 of 30` do, may be results of runs.
fn look_like_results(y: &Cells, x: &Cells) -> bool {
    let leading_number = |cell: &Term| {
        let text = cell.as_text()?.trim_start_matches(['~', '<', '>', '$', '≈', ' ']);
        let end = text
            .find(|letter: char| !letter.is_ascii_digit() && letter != '.')
            .unwrap_or(text.len());
        number_in(cell).or(text[..end].parse().ok())
    };
    let (ys, xs) = (distinct_numbers(y, leading_number), distinct_numbers(x, Term::as_number));
    let rises = xs.len() > 2 && xs.is_sorted() && xs.iter().all(|number| number.fract() == 0.0);
    let is_in_no_order = !is_in_order(&ys) && (rises || y.present().all(|cell| is_a_clock(&cell)));
    ys.iter().all(|number| !number.is_nan()) && (is_a_counter(x) || is_in_no_order)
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
