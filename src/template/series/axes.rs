//! What an axis says of its columns, and what its columns add to it: a unit, and a title.

use smol_str::{SmolStr, format_smolstr};

use crate::base::{Fault, Span};
use crate::chart::keys::{Aggregate, AxisScale, FORMAT, SCALE, TITLE, UNIT};
use crate::format::amounts::{Amount, Measuring};
use crate::format::{Datum, Key, Keys, Samples, Setting};
use crate::template::expression::Scope;

/// Names of columns that would tell a reader nothing.
const MUTE: [&str; 6] = ["value", "values", "key", "name", "label", "data"];

#[derive(Clone, Default)]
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
    /// Whether some of its columns have no unit.
    pub has_bare_numbers: bool,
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

    pub fn has_a_unit(&self) -> bool {
        self.unit.is_some()
    }

    /// Makes a guess binding for all its series.
    pub fn settle_on_categories(&mut self) {
        self.scale = Some(AxisScale::Category);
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
                // A stated unit may well spell that of the cells in another way.
                let is_a_measure = Measuring::named(name).or(Measuring::named(own)).is_some();
                self.has_rival_units |= own != name && (is_a_measure || !self.is_unit_stated);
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
            name.split(['_', ' ']).any(|word| ["percent", "percentage", "pct"].contains(&word));
        // Shares of 1 are often so named too.
        if is_of_percent && values.values.iter().any(|&value| value > 1.0) {
            self.unit.get_or_insert("%".into());
            self.has_bare_numbers = false;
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
    pub fn complete(&self, keys: &mut Keys, name: &str, span: Span, scope: &mut Scope<'_>) {
        let edition = scope.edition;
        let has_rivals = self.has_rival_units
            || (self.has_bare_numbers && self.unit.is_some() && !self.is_unit_stated);
        if has_rivals {
            let help = format!(
                "say what its numbers count with `{name}.unit`, or convert a column with an expression of `row`"
            );
            scope.doubt(
                Fault::new(format!("the columns on {name} do not have one unit"), help).at(span),
                self.has_converted,
            );
        } else if self.has_converted
            && !self.is_unit_stated
            && keys.get(&FORMAT).is_some_and(|format| !format.contains("%s"))
        {
            let unit = self.unit.as_deref().unwrap_or_default();
            let message = format!(
                "the units on {name} are mixed, so its `format` is given numbers of `{unit}`"
            );
            scope.doubt(
                Fault::new(message, format!("say which it expects with `{name}.unit`"))
                    .at(keys.span_of(&FORMAT)),
                true,
            );
        }
        if self.scale == Some(AxisScale::Category) && keys.get(&SCALE).is_none() {
            keys.0.push(Setting {
                field: &SCALE.field,
                datum: Datum::Word("category"),
                span: Some(span),
                owner: None,
            });
        }
        let shows_its_unit =
            self.has_converted || (edition.has_telling_charts && keys.get(&FORMAT).is_none());
        let unit = self.unit.clone().filter(|_| shows_its_unit && !has_rivals);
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
