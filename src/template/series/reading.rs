//! Makes samples of a column. The `scale` of its axis decides how, or else what it holds.

use super::Reader;
use super::cells::{Cells, is_blank};
use super::content::{Content, is_a_clock, unquoted};
use super::disguises::{self, Versions};
use crate::base::{Fault, quoted};
use crate::chart::is_in_order;
use crate::chart::keys::*;
use crate::data::{Doubt, Meaning, Term};
use crate::format::amounts::Amount;
use crate::format::dates::place_in_the_calendar;
use crate::format::{Quantity, Sample, Samples};
use crate::template::plotting::sample;

impl Reader<'_, '_> {
    /// The places of a series along its base, or those of tiles.
    pub(super) fn places(&mut self, cells: &Cells, axis: usize) -> Result<Samples, Fault> {
        let (scale, content) = (self.axes[axis].scale, Content::of(cells, true));
        let form = self.keys.get(&FORM);
        let is_measured = has_bins(self.keys)
            || (matches!(content, Content::Amounts(_))
                && form == Some(SeriesForm::Dots)
                && !cells.present().any(|cell| is_a_clock(&cell)));
        let mut samples = match (scale, content) {
            (Some(AxisScale::Category), _) => categories(cells)?,
            // `linear` has always been allowed on an axis of names.
            (Some(AxisScale::Linear), Content::Names) if !self.scope.edition.has_telling_charts => {
                categories(cells)?
            }
            (Some(_), _) => self.numbers_or_dates(cells, axis)?,
            (None, _) if is_measured => self.numbers_or_dates(cells, axis)?,
            (None, _) if form == Some(SeriesForm::Pie) => categories(cells)?,
            (None, Content::Names | Content::Quoted) => categories(cells)?,
            (None, Content::Amounts(_)) => self.in_order_of_amount(cells, axis)?,
            (None, Content::Values) => self.guessed_places(cells, axis)?,
        };
        let is_gathered = self.keys.get(&AGGREGATE).is_some() || form == Some(SeriesForm::Heat);
        if is_gathered && samples.has_categories() {
            self.axes[axis].is_in_order |= put_in_natural_order(&mut samples);
        }
        let says_what_it_is = match samples.quantity {
            Some(Quantity::Categories) => !samples.categories.iter().all(|name| {
                disguises::version(name).is_some() || name.trim().parse::<f64>().is_ok()
            }),
            quantity => quantity == Some(Quantity::Dates) || scale == Some(AxisScale::Time),
        };
        let name = cells.own_name().filter(|_| !says_what_it_is);
        self.axes[axis].name_by(name.as_deref().unwrap_or(""));
        Ok(samples)
    }

    /// The values of a series, or the shades of tiles.
    pub(super) fn values(&mut self, cells: &Cells, axis: usize) -> Result<Samples, Fault> {
        let scale = self.axes[axis].scale;
        let has_clocks =
            || self.axes[axis].has_stated_unit() && cells.present().all(|cell| is_a_clock(&cell));
        let samples = match (scale, Content::of(cells, axis == 0)) {
            (Some(AxisScale::Category), _) => categories(cells)?,
            (None, Content::Names) if !has_clocks() => categories(cells)?,
            _ => self.numbers_or_dates(cells, axis)?,
        };
        let name = cells.own_name().filter(|_| {
            samples.quantity == Some(Quantity::Numbers) && scale != Some(AxisScale::Time)
        });
        let is_bare = |cell: Term| {
            cell.as_number().is_some_and(|number| number != 0.0) && unit_of(&cell).is_none()
        };
        let are_bare = cells.plain_numbers.is_some() || cells.present().take(100).all(is_bare);
        self.axes[axis].has_bare_numbers |= are_bare && samples.quantity == Some(Quantity::Numbers);
        self.axes[axis].name_values_by(
            name.as_deref().unwrap_or(""),
            self.keys.get(&AGGREGATE),
            &samples,
        );
        Ok(samples)
    }

    /// The ends of whiskers, bands or floating bars. The unit of their values is the one that counts.
    pub(super) fn ends(
        &mut self,
        cells: &Cells,
        axis: usize,
        has_values: bool,
    ) -> Result<Samples, Fault> {
        let had_a_unit = self.axes[axis].has_a_unit();
        let samples = self.numbers_or_dates(cells, axis)?;
        self.axes[axis].has_bare_numbers |= has_values && !had_a_unit;
        Ok(samples)
    }

    /// Every cell must be a number, an amount, a date or missing. Amounts get the unit of the axis.
    fn numbers_or_dates(&mut self, cells: &Cells, axis: usize) -> Result<Samples, Fault> {
        if let Some(numbers) = &cells.plain_numbers {
            let mut samples = Samples::of(Quantity::Numbers, numbers.clone());
            let row = numbers.iter().position(|&number| number <= 0.0);
            samples.not_positive = row.map(|row| (numbers[row], cells.place(row)));
            return Ok(samples);
        }
        let or_names =
            format!("; if all are names, set `axes.{}.scale = \"category\"`", AXES[axis]);
        let explained =
            |fault: Fault| Fault { help: fault.help.clone() + &or_names, ..fault }.at(cells.span);
        let (content, mut samples) = (Content::of(cells, false), Samples::default());
        let unit = cells
            .present()
            .take(100)
            .find_map(|cell| unit_of(&cell))
            .filter(|_| content == Content::Values);
        let axis = &mut self.axes[axis];
        let conversion = unit.and_then(|unit| axis.take_unit(&unit));
        for (row, cell) in cells.iter().enumerate() {
            let cell = cell.map_err(|fault| fault.at(cells.span))?;
            let amount = || match content {
                Content::Values => None,
                _ => cell.amount_alone().or_else(|| Amount::of_clock(cell.as_text()?)),
            };
            let sample = match (cell.as_number(), conversion) {
                _ if let Some(amount) = amount() => Sample::Number(axis.count(amount)),
                (Some(number), Some([from, to])) => {
                    Sample::Number(to.count(from.amount(number).value))
                }
                (Some(number), None) => Sample::Number(number),
                _ if is_blank(&cell) => Sample::Missing,
                _ if let Some(number) = unquoted(&cell) => Sample::Number(number),
                _ => sample(&cell).map_err(explained)?,
            };
            if let Sample::Category(text) = &sample {
                let message =
                    format!("{}: {} is not a number or a date", cells.place(row), quoted(text));
                return Err(explained(Fault::new(
                    message,
                    "correct it, or leave it empty for a gap",
                )));
            }
            samples.push(sample, || cells.place(row)).map_err(|fault| fault.at(cells.span))?;
            if let Some(mixture) = samples.mixture.take() {
                return Err(explained(mixture));
            }
        }
        Ok(samples)
    }

    /// Mostly numbers or dates, which may yet be versions, commits, or sizes in several units.
    fn guessed_places(&mut self, cells: &Cells, axis: usize) -> Result<Samples, Fault> {
        let is_scattered = self.keys.get(&FORM) == Some(SeriesForm::Dots);
        let found = disguises::versions(cells, is_scattered);
        if let Versions::Likely(pair) = &found {
            self.scope.remarks.notes.push(disguises::taken_for_versions(cells, pair, axis));
        }
        if found != Versions::No {
            let mut versions = categories(cells)?;
            sort_by_key(&mut versions, disguises::version);
            self.axes[axis].is_in_order = true;
            return Ok(versions);
        }
        let has_mixed_units =
            |cell: Term| matches!(cell.meaning(), Meaning::Doubt(Doubt::Units(_)));
        let before = self.axes[axis].clone();
        match self.numbers_or_dates(cells, axis) {
            Err(_) if disguises::are_hashes(cells) || cells.present().any(has_mixed_units) => {
                self.axes[axis] = before;
                categories(cells)
            }
            Ok(samples) if samples.quantity == Some(Quantity::Numbers) => {
                disguises::remark(cells, &samples.values, axis, self.scope);
                Ok(samples)
            }
            other => other,
        }
    }

    /// Times of day keep their order, since a night runs past midnight.
    fn in_order_of_amount(&mut self, cells: &Cells, axis: usize) -> Result<Samples, Fault> {
        let mut samples = categories(cells)?;
        if !cells.present().any(|cell| is_a_clock(&cell)) {
            let mut amounts = vec![f64::INFINITY; samples.categories.len()];
            for (cell, &index) in
                cells.iter().flatten().zip(&samples.values).filter(|(_, index)| !index.is_nan())
            {
                let amount = cell.amount_alone().map(|amount| amount.value).or(cell.as_number());
                amounts[index as usize] = amount.unwrap_or(f64::INFINITY);
            }
            let mut order = Vec::from_iter(0..amounts.len());
            order.sort_by(|&a, &b| amounts[a].total_cmp(&amounts[b]));
            if !is_in_order(&amounts) {
                samples.reorder(&order);
            }
            self.axes[axis].is_in_order = true;
        }
        Ok(samples)
    }
}

fn unit_of(cell: &Term) -> Option<String> {
    let Term::Cell(cell) = cell else { return None };
    cell.as_number().and(cell.unit()).map(str::to_owned)
}

/// A 1 for each row that is counted: all of them, or those that have a cell.
pub fn ones(cells: Option<&Cells>, count: usize) -> Result<Samples, Fault> {
    let mut ones = vec![1.0; count];
    for (one, cell) in ones.iter_mut().zip(cells.into_iter().flat_map(Cells::iter)) {
        if cell?.is_missing() {
            *one = f64::NAN;
        }
    }
    Ok(Samples::of(Quantity::Numbers, ones))
}

/// Among texts, a cell such as the commit `1234567` is a text too.
fn categories(cells: &Cells) -> Result<Samples, Fault> {
    let mut samples = Samples::default();
    for cell in cells.iter() {
        let cell = cell.map_err(|fault| fault.at(cells.span))?;
        if let Term::List(_) = cell {
            let help = format!(
                "take one value of it, as with `row.{0} | mean`; or give it as `rows`, with `x = \"row\"`",
                cells.name
            );
            return Err(Fault::new(
                format!("{} has a list in each row", quoted(&cells.name)),
                help,
            )
            .at(cells.span));
        }
        match cell.text().map_err(|fault| fault.at(cells.span))? {
            text if text.trim().is_empty() => samples.values.push(f64::NAN),
            text => samples.push_category(&text),
        }
    }
    Ok(samples)
}

/// Returns whether each category has a key. If not, their order is kept.
fn sort_by_key<K: PartialOrd>(samples: &mut Samples, key: impl Fn(&str) -> Option<K>) -> bool {
    let Some(keys) = samples.categories.iter().map(|name| key(name)).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let mut order = Vec::from_iter(0..keys.len());
    order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).unwrap_or(std::cmp::Ordering::Equal));
    samples.reorder(&order);
    true
}

/// Rows that are counted come in no order, but weekdays, months and hours have one of their own.
/// A run of months over New Year, or a week from Sunday, is in order already.
/// Returns whether they have been sorted.
fn put_in_natural_order(samples: &mut Samples) -> bool {
    if sort_by_key(samples, |name| name.trim().parse::<u32>().ok()) {
        return true;
    }
    let places = samples.categories.iter().map(|name| place_in_the_calendar(name.trim()));
    let Some(places) = places.collect::<Option<Vec<_>>>() else { return false };
    let steps_back =
        places.iter().zip(places.iter().cycle().skip(1)).filter(|(a, b)| a > b).count();
    let may_start_there = places.first().is_some_and(|&(cycle, place)| cycle == 12 || place == 7);
    (steps_back > 1 || !may_start_there)
        && sort_by_key(samples, |name| place_in_the_calendar(name.trim()))
}
