//! The values that a chart plots: numbers, dates or categories, with gaps.

use std::collections::HashMap;

use smol_str::SmolStr;

use super::dates::{Moment, WrittenDate};
use super::{Data, Value};
use crate::base::{Fault, limits, quoted};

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
    /// The first number that a log axis cannot show, and where it is from.
    pub not_positive: Option<(f64, String)>,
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

impl Samples {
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
            Sample::Category(name) => (Quantity::Categories, self.add_category(name) as f64),
        };
        let earlier = *self.quantity.get_or_insert(quantity);
        if earlier != quantity {
            let (place, text) = (place(), quoted(&sample.text()));
            let message = format!("{place}: {text} stands among {}", earlier.name());
            return Err(Fault::new(message, "correct it, or leave it empty for a gap"));
        }
        self.values.push(value);
        Ok(())
    }

    /// Returns its index.
    pub fn add_category(&mut self, name: &SmolStr) -> usize {
        *self.indices.entry(name.clone()).or_insert_with(|| {
            self.categories.push(name.clone());
            self.categories.len() - 1
        })
    }

    pub fn find_category(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub fn has_categories(&self) -> bool {
        self.quantity == Some(Quantity::Categories)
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

    pub fn read(items: &[Value]) -> Result<Self, Fault> {
        let mut samples = Self::default();
        for (index, item) in items.iter().enumerate() {
            let pushed = samples.push(Sample::read(item)?, || format!("item {}", index + 1));
            pushed.map_err(|fault| fault.at(item.span))?;
        }
        Ok(samples)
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
            for (axis, item) in pair.iter().enumerate() {
                let sample = match item.text() {
                    Some(text) if lead_of_categories[axis] >= 0 => Sample::Category(text.clone()),
                    _ => Sample::read(item)?,
                };
                let pushed = both[axis].push(sample, || format!("point {}", index + 1));
                pushed.map_err(|fault| fault.at(item.span))?;
            }
        }
        Ok(both)
    }
}
