//! Gathers the faults of one scene.

use std::collections::BTreeMap;

use super::{Diagnostic, Error, Fault};
use crate::base::{Span, grouped};

/// The first few faults in file order, and a count of the rest.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    listed: Vec<Fault>,
    /// For the place and the help of a fault in a loop: how many more turns have one like it.
    repeats: BTreeMap<(Option<Span>, String), usize>,
    unlisted: usize,
}

impl Faults {
    const MOST_LISTED: usize = 20;
    /// Help takes time to work out, and nobody needs the exact count of so many.
    pub(super) const MOST_COUNTED: usize = 200;
    const MOST_REPEATS: usize = 20_000;
    /// This many turns of a loop with one kind of fault are listed, and the rest only counted.
    pub(super) const MOST_ALIKE: usize = 3;

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// Whether to stop looking for more.
    pub fn is_full(&self) -> bool {
        self.unlisted >= Self::MOST_COUNTED
            || self.repeats.values().any(|&count| count >= Self::MOST_REPEATS)
    }

    pub fn add(&mut self, fault: Fault) {
        // A fault in a style is reported by every shape that uses the style.
        if self.listed.contains(&fault) {
            return;
        }
        let is_alike = |other: &&Fault| (other.span, &other.help) == (fault.span, &fault.help);
        let alike: Vec<_> = self.listed.iter().filter(is_alike).collect();
        let is_known =
            alike.len() >= Self::MOST_ALIKE || alike.iter().any(|one| one.message == fault.message);
        if is_known && !fault.notes.is_empty() {
            *self.repeats.entry((fault.span, fault.help)).or_default() += 1;
            return;
        }
        let place = self.listed.partition_point(|other| other.span <= fault.span);
        self.listed.insert(place, fault);
        if self.listed.len() > Self::MOST_LISTED {
            self.listed.pop();
            self.unlisted += 1;
        }
    }

    /// The value, or `None` with its fault noted.
    pub fn keep<T>(&mut self, result: Result<T, impl Into<Self>>) -> Option<T> {
        result.map_err(|faults| self.absorb(faults.into())).ok()
    }

    pub fn absorb(&mut self, other: Self) {
        self.unlisted += other.unlisted;
        for (alike, count) in other.repeats {
            *self.repeats.entry(alike).or_default() += count;
        }
        for fault in other.listed {
            self.add(fault);
        }
    }

    pub fn map(self, change: impl FnMut(Fault) -> Fault) -> Self {
        Self { listed: self.listed.into_iter().map(change).collect(), ..self }
    }

    pub fn about(self, subject: &str) -> Self {
        self.map(|fault| fault.about(subject))
    }

    /// `value`, unless there are faults.
    pub fn or<T>(self, value: T) -> Result<T, Self> {
        if self.is_empty() { Ok(value) } else { Err(self) }
    }

    pub fn into_error(mut self, diagnose: impl FnMut(Fault) -> Diagnostic) -> Error {
        for ((span, help), count) in self.repeats {
            let last = self.listed.iter_mut().rfind(|one| one.span == span && one.help == help);
            let Some(last) = last else { continue };
            let least = if count >= Self::MOST_REPEATS { "at least " } else { "" };
            let turns = if count == 1 { "turn has" } else { "turns have" };
            last.notes.push(format!("{least}{} more {turns} this fault", grouped(count as i64)));
        }
        let diagnostics = self.listed.into_iter().map(diagnose).collect();
        Error { diagnostics, unlisted: self.unlisted }
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self { listed: vec![fault], ..Self::default() }
    }
}

/// What is said of a scene that can be drawn. `--strict` makes errors of the warnings alone.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// What has been guessed or left out.
    pub notes: Vec<Fault>,
    /// What is probably a mistake.
    pub warnings: Vec<Fault>,
}

impl Remarks {
    pub fn append(&mut self, later: &mut Self) {
        self.notes.append(&mut later.notes);
        self.warnings.append(&mut later.warnings);
    }
}
