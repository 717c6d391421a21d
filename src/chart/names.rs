//! The labels of categories.

use smol_str::SmolStr;

use super::axis::Axis;
use super::calendar;
use super::ticks::Notation;
use crate::base::Fault;
use crate::format::Sample;
use crate::format::dates::Moment;

/// Names of this many characters lose a start that they share, if that has `LONG_START`.
const LONG_NAME: usize = 32;
const LONG_START: usize = 12;

impl Axis {
    /// Whether each category's name is a number or a date.
    pub fn has_values_for_names(&self) -> bool {
        self.known.categories.iter().all(|name| !matches!(value_of(name), Sample::Category(_)))
    }

    /// Names that are numbers or dates follow `unit` and `format`, and the text of a tick wins.
    pub fn category_labels(&self) -> Result<Vec<SmolStr>, Fault> {
        let mut labels = self.known.categories.clone();
        if self.is_ordinal || self.unit.is_some() || self.format.is_some() {
            self.write_as_values(&mut labels)?;
        }
        if self.drops_shared_starts {
            drop_shared_start(&mut labels);
        }
        for (index, label) in labels.iter_mut().enumerate() {
            if let Some(text) = self.tick_text(index as f64) {
                label.clone_from(text);
            }
        }
        Ok(labels)
    }

    fn write_as_values(&self, names: &mut [SmolStr]) -> Result<(), Fault> {
        let (mut numbers, mut dates) = (Vec::new(), Vec::new());
        let values = Vec::from_iter(names.iter().map(|name| value_of(name)));
        for value in &values {
            match value {
                Sample::Number(number) => numbers.push(*number),
                Sample::Date(date) => dates.push(*date),
                _ => {}
            }
        }
        let pattern = self.format.as_deref().map_or_else(|| brief_pattern(&dates), str::to_owned);
        let mut usual = Notation::AsTheyAre.labels(&numbers, self.unit.as_ref())?.into_iter();
        for (name, value) in names.iter_mut().zip(values) {
            match value {
                Sample::Date(date) => *name = date.format(&pattern)?.into(),
                Sample::Number(number) => {
                    let mut label = usual.next().unwrap_or_default();
                    // Names such as `3.10` and `02134` are more than their numbers.
                    let is_respelt = name.trim() != number.to_string();
                    let is_a_name =
                        self.unit.as_ref().is_none_or(|unit| unit.is_blank() && is_respelt);
                    if is_a_name && !self.is_ordinal {
                        label = name.trim().to_owned();
                    }
                    if self.can_label(number) {
                        label = self.formatted(number, label)?;
                    }
                    *name = label.into();
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// What the name of a category would be as a value.
fn value_of(name: &str) -> Sample {
    match name.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Sample::Number(number),
        _ => Sample::of_text(name),
    }
}

/// The shortest pattern that tells some dates apart on one line.
fn brief_pattern(dates: &[Moment]) -> String {
    let times = Vec::from_iter(dates.iter().map(|date| date.unix()));
    let [own, context] = calendar::patterns(calendar::step_of(&times));
    let context_of = |date: &Moment| date.format(context).ok();
    if dates.windows(2).all(|pair| context_of(&pair[0]) == context_of(&pair[1])) {
        return own.to_owned();
    }
    format!("{own} {context}")
}

/// Drops the folders that long names all start with, or their packages.
pub fn drop_shared_start(names: &mut [SmolStr]) {
    let [first, _, ..] = &*names else { return };
    let joints = first.rmatch_indices(['/', '\\', '.', ':']).map(|(at, _)| at + 1);
    let is_shared =
        |&end: &usize| names.iter().all(|name| name.len() > end && name.starts_with(&first[..end]));
    let mut shared = joints
        .filter(|&end| !first[end..].starts_with(|next: char| next.is_ascii_digit()))
        .filter(is_shared);
    let Some(end) = shared.next().filter(|&end| end >= LONG_START) else { return };
    if names.iter().any(|name| name.chars().count() >= LONG_NAME) {
        for name in names {
            *name = name[end..].into();
        }
    }
}
