//! The values that a chart plots: numbers, dates or categories, with gaps.

use std::collections::HashMap;

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::dates::{Moment, WrittenDate};
use super::{Data, Value};
use crate::base::{Fault, Span, limits, quoted, unknown};

#[derive(Clone, Debug)]
pub enum Sample {
    Missing,
    Number(f64),
    Date(Moment),
    Category(SmolStr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Numbers,
    Dates,
    Categories,
}

/// Samples of one quantity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Samples {
    /// `None` while all are missing.
    pub quantity: Option<Quantity>,
    /// Numbers, Unix seconds or indices of categories. NaN is missing.
    pub values: Vec<f64>,
    /// In the order in which they first appear.
    pub categories: Vec<SmolStr>,
    indices: HashMap<SmolStr, usize>,
    /// How the scene writes its dates, by the bits of their values, in case they are categories.
    spellings: HashMap<u64, SmolStr>,
    /// The `text` of some ticks, by their places in `values`.
    pub texts: HashMap<usize, SmolStr>,
    /// The first number that a log axis cannot show, and where it is from.
    pub not_positive: Option<(f64, String)>,
    /// Samples of several quantities are all kept as categories. Only `scale` makes that right.
    pub mixture: Option<Fault>,
}

impl Quantity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Numbers => "numbers",
            Self::Dates => "dates",
            Self::Categories => "categories",
        }
    }
}

impl Sample {
    /// A date if it can only be one, and otherwise a category.
    pub fn of_text(text: &str) -> Self {
        match WrittenDate::of(text) {
            Some(WrittenDate::Sure(date) | WrittenDate::Month(date)) => Self::Date(date),
            _ => Self::Category(text.into()),
        }
    }

    pub fn read(value: &Value) -> Result<Self, Fault> {
        match (&value.data, value.number()) {
            (Data::Text(text) | Data::Date(text), _) => Ok(Self::of_text(text)),
            (_, Some(number)) if number.is_nan() => Ok(Self::Missing),
            (_, Some(number)) => Ok(Self::Number(number)),
            _ => Err(value.is_not("a number, a date or a text")),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Missing => String::new(),
            Self::Number(number) => number.to_string(),
            Self::Date(date) => date.to_string().replace("T00:00:00Z", ""),
            Self::Category(name) => name.to_string(),
        }
    }
}

/// Two names that look the same are one category.
fn key_of(name: &str) -> SmolStr {
    if name.is_ascii() { name.trim().into() } else { name.trim().nfc().collect() }
}

impl Samples {
    /// Values that are known to be within the limits. NaN is missing.
    pub fn of(quantity: Quantity, values: Vec<f64>) -> Self {
        let has_any = values.iter().any(|value| !value.is_nan());
        Self { quantity: has_any.then_some(quantity), values, ..Self::default() }
    }

    /// `place` says where the sample is from, for a fault.
    pub fn push(&mut self, sample: Sample, place: impl Fn() -> String) -> Result<(), Fault> {
        let (quantity, value) = match &sample {
            Sample::Missing => {
                self.values.push(f64::NAN);
                return Ok(());
            }
            &Sample::Number(number) => {
                let most = limits::PLOTTED;
                limits::within(number, -most, most).map_err(|fault| {
                    Fault { help: format!("keep it within ±{most:e}"), ..fault }.about(&place())
                })?;
                if number <= 0.0 && self.not_positive.is_none() {
                    self.not_positive = Some((number, place()));
                }
                (Quantity::Numbers, number)
            }
            Sample::Date(date) => (Quantity::Dates, date.unix()),
            Sample::Category(_) => (Quantity::Categories, f64::NAN),
        };
        let earlier = *self.quantity.get_or_insert(quantity);
        if earlier != quantity && self.mixture.is_none() {
            let (place, text) = (place(), quoted(&sample.text()));
            let message = format!("{place}: {text} stands among {}", earlier.name());
            let mixture = Some(Fault::new(message, "correct it, or leave it empty for a gap"));
            *self = Self { mixture, ..self.as_categories() };
        }
        match sample {
            Sample::Category(name) => self.push_category(&name),
            other if self.has_categories() => self.push_category(&other.text().into()),
            _ => self.values.push(value),
        }
        Ok(())
    }

    /// As `push`, for a sample that a scene writes at `span`, perhaps as a text.
    pub fn push_written(
        &mut self,
        sample: Sample,
        spelling: Option<&str>,
        span: Span,
        place: impl Fn() -> String,
    ) -> Result<(), Fault> {
        let sample = match spelling {
            Some(text) if self.mixture.is_some() => Sample::Category(text.into()),
            _ => sample,
        };
        if let (Sample::Date(date), Some(text)) = (&sample, spelling) {
            self.spellings.entry(date.unix().to_bits()).or_insert_with(|| text.into());
        }
        self.push(sample, place).map_err(|fault| fault.at(span))?;
        if let Some(mixture) = self.mixture.as_mut().filter(|_| span != Span::NOWHERE) {
            mixture.span.get_or_insert(span);
        }
        Ok(())
    }

    pub fn push_category(&mut self, name: &SmolStr) {
        self.quantity = Some(Quantity::Categories);
        let index = self.add_category(name);
        self.values.push(index as f64);
    }

    /// Returns its index.
    pub fn add_category(&mut self, name: &SmolStr) -> usize {
        *self.indices.entry(key_of(name)).or_insert_with(|| {
            self.categories.push(name.clone());
            self.categories.len() - 1
        })
    }

    pub fn find_category(&self, name: &str) -> Option<usize> {
        self.indices.get(&key_of(name)).copied()
    }

    pub fn has_categories(&self) -> bool {
        self.quantity == Some(Quantity::Categories)
    }

    /// Each as it is written.
    pub fn as_categories(&self) -> Self {
        let mut named = Self { texts: self.texts.clone(), ..Self::default() };
        for sample in self.as_written() {
            match sample {
                Sample::Missing => named.values.push(f64::NAN),
                other => named.push_category(&other.text().into()),
            }
        }
        named
    }

    /// Puts the categories in an `order` of their indices. Returns the new index for each old one.
    pub fn reorder(&mut self, order: &[usize]) -> Vec<usize> {
        let (names, mut places) = (std::mem::take(&mut self.categories), vec![0; order.len()]);
        self.indices.clear();
        for &old in order {
            places[old] = self.add_category(&names[old]);
        }
        for value in self.values.iter_mut().filter(|value| !value.is_nan()) {
            *value = places[*value as usize] as f64;
        }
        places
    }

    /// The sample that one of `values` stands for.
    pub fn sample(&self, value: f64) -> Sample {
        match self.quantity {
            _ if value.is_nan() => Sample::Missing,
            Some(Quantity::Dates) => Moment::of_unix(value).map_or(Sample::Missing, Sample::Date),
            Some(Quantity::Categories) => Sample::Category(self.categories[value as usize].clone()),
            _ => Sample::Number(value),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Sample> {
        self.values.iter().map(|&value| self.sample(value))
    }

    /// As `iter`, but a date that the scene writes is its text.
    pub fn as_written(&self) -> impl Iterator<Item = Sample> {
        self.values.iter().map(|&value| match self.spellings.get(&value.to_bits()) {
            Some(spelling) => Sample::Category(spelling.clone()),
            None => self.sample(value),
        })
    }

    /// Those at some indices, with a missing one for `None`.
    pub fn picked(&self, indices: impl Iterator<Item = Option<usize>>) -> Self {
        let mut picked = Self { not_positive: self.not_positive.clone(), ..Self::default() };
        for index in indices {
            let mut value = index.map_or(f64::NAN, |index| self.values[index]);
            if !value.is_nan() {
                picked.quantity = self.quantity;
                if self.has_categories() {
                    value = picked.add_category(&self.categories[value as usize]) as f64;
                }
            }
            picked.values.push(value);
        }
        picked
    }

    fn push_value(&mut self, value: &Value, place: impl Fn() -> String) -> Result<(), Fault> {
        let spelling = if let Data::Text(text) | Data::Date(text) = &value.data {
            Some(&**text)
        } else {
            None
        };
        self.push_written(Sample::read(value)?, spelling, value.span, place)
    }

    pub fn read(items: &[Value]) -> Result<Self, Fault> {
        let mut samples = Self::default();
        for (index, item) in items.iter().enumerate() {
            samples.push_value(item, || format!("item {}", index + 1))?;
        }
        Ok(samples)
    }

    /// Each tick is a sample, or a table of one `at` and its `text`.
    pub fn read_ticks(items: &[Value]) -> Result<Self, Fault> {
        const KEYS: [&str; 2] = ["at", "text"];
        let mut ticks = Self::default();
        for (index, item) in items.iter().enumerate() {
            let place = || format!("item {}", index + 1);
            let Some(table) = item.table() else {
                ticks.push_value(item, place)?;
                continue;
            };
            let is_known = |key: &str| KEYS.iter().any(|known| known.eq_ignore_ascii_case(key));
            if let Some(entry) = table.0.iter().find(|entry| !is_known(&entry.key)) {
                return Err(unknown("key", &entry.key, &KEYS).at(entry.key_span));
            }
            let help = "write a tick as { at = 60, text = \"a minute\" }";
            let at =
                table.get("at").ok_or_else(|| Fault::new("`at` is missing", help).at(item.span))?;
            ticks.push_value(at, place)?;
            if let Some(text) = table.get("text") {
                ticks.texts.insert(index, text.require_text()?.clone());
            }
        }
        Ok(ticks)
    }

    /// The xs and the ys of a list of points.
    pub fn read_points(points: &[Value]) -> Result<[Self; 2], Fault> {
        let mut both = [Self::default(), Self::default()];
        // Where most texts are categories, one that looks like a date is a category too.
        let mut lead_of_categories = [0_i64; 2];
        for point in points {
            for (lead, item) in lead_of_categories.iter_mut().zip(point.items().iter()) {
                match item.text().map(|text| Sample::of_text(text)) {
                    Some(Sample::Category(_)) => *lead += 1,
                    Some(_) => *lead -= 1,
                    None => {}
                }
            }
        }
        for (index, point) in points.iter().enumerate() {
            let pair = point.list().filter(|pair| pair.len() == 2);
            let pair = pair.ok_or_else(|| point.is_not("a point, as in [10, 20]"))?;
            let place = || format!("point {}", index + 1);
            for (axis, item) in pair.iter().enumerate() {
                match item.text() {
                    Some(text) if lead_of_categories[axis] >= 0 => {
                        both[axis].push_written(
                            Sample::Category(text.clone()),
                            None,
                            item.span,
                            place,
                        )?;
                    }
                    _ => both[axis].push_value(item, place)?,
                }
            }
        }
        Ok(both)
    }
}
