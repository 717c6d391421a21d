//! What an axis says of its columns, and what its columns add to it: a unit, and a title.

use smol_str::{SmolStr, format_smolstr};

use crate::base::{Edition, Span};
use crate::chart::keys::{Aggregate, AxisScale, FORMAT, SCALE, TITLE, UNIT};
use crate::format::amounts::{Amount, Measuring};
use crate::format::{Datum, Key, Keys, Samples, Setting};

/// Names of columns that would tell a reader nothing.
const MUTE: [&str; 6] = ["value", "values", "key", "name", "label", "data"];

#[derive(Default)]
pub struct AxisReading {
    pub scale: Option<AxisScale>,
    /// Whether its categories have been sorted by what they mean.
    pub is_in_order: bool,
    /// As it is stated, or else that of the first cell that has one.
    unit: Option<SmolStr>,
    is_unit_stated: bool,
    /// Whether some numbers are no longer as they were typed, so that the unit must be shown.
    has_converted: bool,
    has_rival_units: bool,
    /// What each column would call it.
    titles: Vec<SmolStr>,
}

impl AxisReading {
    pub fn of(keys: &Keys) -> Self {
        let unit = keys.get(&UNIT);
        Self { scale: keys.get(&SCALE), is_unit_stated: unit.is_some(), unit, ..Self::default() }
    }

    pub fn has_stated_unit(&self) -> bool {
        self.is_unit_stated
    }

    /// Takes the unit of a column. Returns it and that of the axis, if its numbers must be converted.
    pub fn take_unit(&mut self, name: &str) -> Option<[Measuring; 2]> {
        let own = self.unit.get_or_insert_with(|| name.into());
        match (Measuring::named(name), Measuring::named(own)) {
            (Some(from), Some(to)) if from.dimension == to.dimension => {
                self.has_converted |= from != to;
                (from != to).then_some([from, to])
            }
            _ => {
                self.has_rival_units |= own != name;
                None
            }
        }
    }

    /// An amount in its unit, which is seconds or bytes unless it has one.
    pub fn count(&mut self, amount: Amount) -> f64 {
        self.has_converted = true;
        let own = self.unit.get_or_insert_with(|| amount.dimension.unit().into());
        match Measuring::named(own).filter(|unit| unit.dimension == amount.dimension) {
            Some(unit) => unit.count(amount.value),
            None => {
                self.has_rival_units = true;
                amount.value
            }
        }
    }

    pub fn name_by(&mut self, column: &str) {
        let is_mute = MUTE.iter().any(|mute| mute.eq_ignore_ascii_case(column.trim()))
            || column.chars().count() < 2
            || column.bytes().all(|byte| byte.is_ascii_digit());
        self.titles.push(if is_mute {
            SmolStr::default()
        } else {
            column.replace('_', " ").into()
        });
    }

    /// As `name_by`, for a column of values. Its name may say that they are percentages.
    pub fn name_values_by(&mut self, column: &str, aggregate: Option<Aggregate>, values: &Samples) {
        let name = column.to_lowercase();
        let is_of_percent =
            name.split(['_', ' ']).any(|word| word.starts_with("percent") || word == "pct");
        // Shares of 1 are often so named too.
        if is_of_percent && values.values.iter().any(|&value| value > 1.0) {
            self.unit.get_or_insert("%".into());
        }
        self.name_by(column);
        if let (Some(aggregate), Some(title)) =
            (aggregate, self.titles.last_mut().filter(|title| !title.is_empty()))
        {
            let word = if aggregate == Aggregate::Sum {
                "total".to_owned()
            } else {
                aggregate.to_string()
            };
            *title = format_smolstr!("{word} {title}");
        }
    }

    /// Gives an axis the keys that it lacks and that its columns imply. `span` is the chart's.
    pub fn complete(&self, keys: &mut Keys, edition: Edition, span: Span) {
        let shows_its_unit =
            self.has_converted || (edition.has_telling_charts && keys.get(&FORMAT).is_none());
        let unit = self.unit.clone().filter(|_| shows_its_unit && !self.has_rival_units);
        let title = self.titles.first().filter(|&first| {
            edition.has_telling_charts
                && !first.is_empty()
                && self.titles.iter().all(|title| title == first)
        });
        let implied: [(&'static Key<SmolStr>, _); 2] = [(&UNIT, unit), (&TITLE, title.cloned())];
        for (key, text) in implied {
            if let Some(text) = text.filter(|_| keys.get(key).is_none()) {
                keys.0.push(Setting {
                    field: &key.field,
                    datum: Datum::Text(text),
                    span: Some(span),
                    owner: None,
                });
            }
        }
    }
}
