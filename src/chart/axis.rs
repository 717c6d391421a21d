//! An axis before it has a length: what it measures, and the values that it must show.

use std::borrow::Cow;
use std::collections::HashMap;

use smol_str::SmolStr;

use super::calendar;
use super::keys::{AXES, AxisScale, FORMAT, GRID, MAX, MIN, SCALE, SHOW, TICKS, TITLE, UNIT};
use super::ticks::Notation;
use super::units::Unit;
use crate::base::{Fault, quoted, unknown};
use crate::format::amounts::Amount;
use crate::format::dates::Moment;
use crate::format::{Keys, Quantity, Sample, Samples, printf};

/// The months, weeks or years for which a chart has bars. They are evenly spaced.
pub struct Periods {
    /// A time within each, also for those with no bar.
    pub times: Vec<f64>,
    pub notation: Notation,
}

#[derive(Default)]
pub struct Axis {
    name: &'static str,
    pub title: Option<SmolStr>,
    /// Its quantity and its categories, with no values.
    pub known: Samples,
    /// As it is stated.
    pub scale: Option<AxisScale>,
    pub is_log: bool,
    pub unit: Option<Unit>,
    /// For ticks that have no unit, but would be long without k, M and G.
    pub bare_multiples: Option<Unit>,
    /// Whether its categories are numbers or dates in order, so that a reader can miss some labels.
    pub is_ordinal: bool,
    /// Whether long names lose the folders or packages that they all start with.
    pub drops_shared_starts: bool,
    pub periods: Option<Periods>,
    /// The edges of a histogram's bins.
    pub edges: Vec<f64>,
    pub limits: [Option<f64>; 2],
    pub ticks: Option<Vec<f64>>,
    /// The `text` of some ticks, by the bits of their values.
    tick_texts: HashMap<u64, SmolStr>,
    pub format: Option<SmolStr>,
    pub has_grid: Option<bool>,
    pub is_shown: bool,
    /// The least and the most that it must show.
    pub extent: Option<[f64; 2]>,
    /// Whether it runs on to the next tick at each end.
    pub ends_on_ticks: bool,
    /// No step is finer than the data: whole numbers get whole ticks, and days get no hours.
    pub least_step: f64,
}

impl Axis {
    pub fn new(direction: usize, keys: &Keys) -> Self {
        Self {
            name: AXES[direction],
            title: keys.get(&TITLE).filter(|title| !title.trim().is_empty()),
            scale: keys.get(&SCALE),
            is_log: keys.get(&SCALE) == Some(AxisScale::Log),
            unit: keys.get(&UNIT).map(|name| Unit::named(&name)),
            format: keys.get(&FORMAT),
            has_grid: keys.get(&GRID),
            is_shown: keys.get(&SHOW).unwrap_or(true),
            least_step: f64::MAX,
            ..Self::default()
        }
    }

    pub fn quantity(&self) -> Quantity {
        self.known.quantity.unwrap_or(Quantity::Numbers)
    }

    pub fn unit_of_ticks(&self) -> Option<&Unit> {
        self.unit.as_ref().or(self.bare_multiples.as_ref())
    }

    /// The end of a help, for samples that are not what the axis was taken to show.
    pub fn or_state_the_scale(&self) -> String {
        format!("; if all are names, set `axes.{}.scale = \"category\"`", self.name)
    }

    /// Samples as the stated scale takes them.
    pub fn as_stated<'a>(&mut self, samples: &'a Samples) -> Result<Cow<'a, Samples>, Fault> {
        let name = self.name;
        if let Some(mixture) =
            samples.mixture.clone().filter(|_| self.scale != Some(AxisScale::Category))
        {
            return Err(Fault {
                help: mixture.help.clone() + &self.or_state_the_scale(),
                ..mixture
            });
        }
        let (Some(scale), Some(quantity)) = (self.scale, samples.quantity) else {
            return Ok(Cow::Borrowed(samples));
        };
        let stated = match (scale, quantity) {
            (AxisScale::Category, Quantity::Numbers | Quantity::Dates) => samples.as_categories(),
            (AxisScale::Time, Quantity::Numbers) => {
                Samples::of(Quantity::Dates, calendar::times_of(&samples.values)?)
            }
            (AxisScale::Time, Quantity::Categories) => {
                let message = format!("{} is not a date", quoted(&samples.categories[0]));
                let help = format!("write it as 2026-03-31, or remove `scale` from axes.{name}");
                return Err(Fault::new(message, help));
            }
            (AxisScale::Linear | AxisScale::Log, Quantity::Categories) => {
                return Ok(self.amounts(samples).map_or(Cow::Borrowed(samples), Cow::Owned));
            }
            _ => return Ok(Cow::Borrowed(samples)),
        };
        Ok(Cow::Owned(stated))
    }

    /// Categories that are all durations or all sizes, as numbers of its unit. Without a unit, and
    /// with no numbers yet, it takes theirs.
    pub fn amounts(&mut self, samples: &Samples) -> Option<Samples> {
        let amounts = samples.categories.iter().map(|name| Amount::of(name));
        let amounts: Vec<_> = amounts.collect::<Option<_>>()?;
        let dimension = amounts.first()?.dimension;
        if amounts.iter().any(|amount| amount.dimension != dimension) {
            return None;
        }
        if self.unit.is_none() && self.known.quantity.is_none() {
            self.unit = Some(Unit::named(dimension.unit()));
        }
        let unit = self.unit.as_ref()?.measuring.filter(|unit| unit.dimension == dimension)?;
        let mut numbers = Samples::default();
        for (place, &index) in samples.values.iter().enumerate() {
            let sample = match index.is_nan() {
                true => Sample::Missing,
                false => Sample::Number(unit.count(amounts[index as usize].value)),
            };
            numbers.push(sample, || format!("item {}", place + 1)).ok()?;
        }
        Some(numbers)
    }

    /// The values on this axis of what a key gives: a limit, ticks, a rule, or the ends of whiskers.
    pub fn values_of_key(&mut self, given: &Samples) -> Result<Vec<f64>, Fault> {
        let samples = self.as_stated(given)?;
        let converted = match (self.quantity(), samples.has_categories()) {
            (Quantity::Numbers, true) => self.amounts(&samples),
            (Quantity::Categories, false) => Some(samples.as_categories()),
            _ => None,
        };
        self.values_of(converted.as_ref().unwrap_or(&samples))
    }

    /// Takes in the samples of a series, and returns their values on this axis.
    pub fn add(&mut self, samples: &Samples) -> Result<Vec<f64>, Fault> {
        self.known.quantity = self.known.quantity.or(samples.quantity);
        for name in &samples.categories {
            self.known.add_category(name);
        }
        let values = self.values_of(samples)?;
        for &value in values.iter().filter(|value| !value.is_nan()) {
            let precision = match self.quantity() {
                Quantity::Dates => calendar::precision(value),
                _ if value.fract() == 0.0 => 1.0,
                _ => 0.0,
            };
            self.least_step = self.least_step.min(precision);
        }
        Ok(values)
    }

    /// The values on this axis of some samples, which must be of its own quantity.
    fn values_of(&self, samples: &Samples) -> Result<Vec<f64>, Fault> {
        let name = self.name;
        if let Some(quantity) = samples.quantity.filter(|&quantity| quantity != self.quantity()) {
            let first = samples.iter().map(|sample| sample.text()).find(|text| !text.is_empty());
            let (first, own) = (quoted(&first.unwrap_or_default()), self.quantity().name());
            let message =
                format!("{first} is for an axis of {}, but {name} has {own}", quantity.name());
            let help =
                format!("give {own} here too, or say what the axis shows with `axes.{name}.scale`");
            return Err(Fault::new(message, help));
        }
        if let Some((number, place)) = samples.not_positive.as_ref().filter(|_| self.is_log) {
            let help = format!(
                "leave the value empty for a gap, remove `scale = \"log\"` from axes.{name}, or keep \
                 only some rows, as with `rows | selectattr('COLUMN', 'gt', 0)`"
            );
            return Err(Fault::new(format!("{place}: a log axis cannot show {number}"), help));
        }
        if !samples.has_categories() {
            return Ok(samples.values.clone());
        }
        let mut indices = Vec::new();
        for category in &samples.categories {
            indices.push(self.known.find_category(category).ok_or_else(|| {
                let known = self.known.categories.iter().take(100).map(SmolStr::as_str);
                unknown("category", category, &Vec::from_iter(known))
            })?);
        }
        let on_axis = |&own: &f64| if own.is_nan() { own } else { indices[own as usize] as f64 };
        Ok(samples.values.iter().map(on_axis).collect())
    }

    /// Makes an axis of numbers or dates one of categories: these `places`, which rise.
    pub fn space_evenly(&mut self, places: &[f64]) {
        let mut named = Samples::default();
        named.quantity = Some(Quantity::Categories);
        for &place in places {
            named.add_category(&self.known.sample(place).text().into());
        }
        (self.known, self.is_ordinal, self.is_log) = (named, true, false);
    }

    pub fn include(&mut self, value: f64) {
        if !value.is_nan() && (value > 0.0 || !self.is_log) {
            let [low, high] = self.extent.unwrap_or([value; 2]);
            self.extent = Some([low.min(value), high.max(value)]);
        }
    }

    /// Reads the keys whose meaning depends on the data.
    pub fn finish(&mut self, keys: &Keys) -> Result<(), Fault> {
        let quantity = self.quantity();
        let misfit = |key: &str, span| {
            let message = format!("`{key}` does not apply to an axis of {}", quantity.name());
            Err(Fault::new(message, "remove it, or plot another column").at(span))
        };
        if self.is_log && quantity != Quantity::Numbers {
            return misfit("scale = \"log\"", keys.span_of(&SCALE));
        }
        for (end, key) in [&MIN, &MAX].into_iter().enumerate() {
            let Some(limit) = keys.get(key) else { continue };
            // The tiles of a heat map have been given their range already.
            if self.is_ordinal {
                continue;
            }
            if quantity == Quantity::Categories {
                return misfit(key.field.name(), keys.span_of(key));
            }
            let values = self.values_of_key(&limit).map_err(|fault| fault.at(keys.span_of(key)))?;
            self.limits[end] = values.into_iter().find(|value| !value.is_nan());
        }
        if let [Some(low), Some(high)] = self.limits
            && low >= high
        {
            let fault = Fault::new("`min` is not below `max`", "swap them, or move them apart");
            return Err(fault.at(keys.span_of(&MIN)));
        }
        if let Some(given) = keys.get(&TICKS) {
            let mut ticks =
                self.values_of_key(&given).map_err(|fault| fault.at(keys.span_of(&TICKS)))?;
            for (place, tick) in ticks.iter().enumerate() {
                let text = given.texts.get(&place);
                self.tick_texts.extend(text.map(|text| (tick.to_bits(), text.clone())));
            }
            ticks.retain(|tick| !tick.is_nan());
            ticks.sort_by(f64::total_cmp);
            for &tick in &ticks {
                self.include(tick);
            }
            self.ticks = Some(ticks);
        }
        if self.unit.is_some() && quantity == Quantity::Dates {
            return misfit("unit", keys.span_of(&UNIT));
        }
        let at_format = |fault: Fault| fault.at(keys.span_of(&FORMAT));
        if quantity != Quantity::Categories {
            return self.formatted(0.0, String::new()).map(drop).map_err(at_format);
        }
        if self.format.is_some() && !self.has_values_for_names() {
            return misfit("format", keys.span_of(&FORMAT));
        }
        if keys.get(&UNIT).is_some_and(|unit| !unit.is_empty()) && !self.has_values_for_names() {
            return misfit("unit", keys.span_of(&UNIT));
        }
        self.category_labels().map(drop).map_err(at_format)
    }

    /// Percentages end at 100, unless they stay so low that they would be lost. Millions get an M.
    pub fn suit_to_its_values(&mut self) {
        let Some([low, high]) = self.extent.filter(|_| self.quantity() == Quantity::Numbers) else {
            return;
        };
        let is_of_percent = self.unit.as_ref().is_some_and(Unit::is_percent)
            || self.format.as_ref().is_some_and(|format| format.contains("%%"));
        let has_room = self.limits[0].is_none_or(|low| low < 100.0);
        if is_of_percent && (50.0..=100.000_001).contains(&high) && has_room {
            self.limits[1].get_or_insert(100.0);
        }
        let largest = low.abs().max(high.abs());
        if (5e6..1e15).contains(&largest) && high - low > largest / 100.0 && self.format.is_none() {
            self.bare_multiples = Some(Unit::named(""));
        }
    }

    /// What `ticks` says at a value.
    pub fn tick_text(&self, value: f64) -> Option<&SmolStr> {
        self.tick_texts.get(&value.to_bits())
    }

    /// A value as `format` asks for it, or else as `plain`.
    pub fn formatted(&self, value: f64, plain: String) -> Result<String, Fault> {
        match (&self.format, self.quantity()) {
            (None, _) => Ok(plain),
            (Some(pattern), Quantity::Dates) => Moment::of_unix(value)?.format(pattern),
            (Some(pattern), _) => Ok(printf::fill(pattern, value, &plain)?.text),
        }
    }

    /// Whether `format` prints this value truly: a number unrounded, or the time at which a label starts.
    pub fn can_label(&self, value: f64) -> bool {
        let label = |value: f64| self.formatted(value, String::new()).ok();
        match (&self.format, self.quantity()) {
            (None, _) => true,
            (Some(_), Quantity::Dates) => label(value) != label(value - 0.001),
            (Some(pattern), _) => {
                printf::fill(pattern, value, "").is_ok_and(|filled| filled.is_exact)
            }
        }
    }

    /// The values at its ends, before any running on to ticks. They always differ.
    pub fn span(&self) -> [f64; 2] {
        /// Ends that differ by less than this share of their size leave no room for ticks.
        const LEAST_SHARE: f64 = 1e-14;
        if self.quantity() == Quantity::Categories {
            return [-0.5, self.known.categories.len() as f64 - 0.5];
        }
        let [low, high] = self.extent.unwrap_or([1.0; 2]);
        let [low, high] = [self.limits[0].unwrap_or(low), self.limits[1].unwrap_or(high)];
        let least = match self.quantity() {
            Quantity::Dates => 0.001,
            _ => low.abs().max(high.abs()) * if self.is_log { 1e-9 } else { LEAST_SHARE },
        };
        if high - low > least.max(1e-300) {
            return [low, high];
        }
        let middle = self.limits[0].or(self.limits[1]).unwrap_or(low);
        let reach = match self.quantity() {
            Quantity::Dates => self.least_step.max(60.0),
            _ if middle.abs() < 1e-290 && !self.is_log => 1.0,
            _ => middle.abs() / 10.0,
        };
        match self.limits {
            [None, None] if middle != 0.0 => [middle - reach, middle + reach],
            [None, Some(_)] => [middle - reach, middle],
            _ => [middle, middle + reach],
        }
    }
}
