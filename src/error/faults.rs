//! Gathers the faults of one scene.

use super::{Diagnostic, Error, Fault};

/// The first few in file order, and a count of the rest.
#[derive(Debug, Default)]
pub struct Faults {
    listed: Vec<Fault>,
    unlisted: usize,
}

impl Faults {
    const MOST_LISTED: usize = 20;
    /// Help takes time to work out, and nobody needs the exact count of so many.
    pub(super) const MOST_COUNTED: usize = 200;

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// Whether to stop looking for more.
    pub fn is_full(&self) -> bool {
        self.unlisted >= Self::MOST_COUNTED
    }

    pub fn add(&mut self, fault: Fault) {
        // Many shapes can meet one fault of their style.
        if self.listed.contains(&fault) {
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
        other.listed.into_iter().for_each(|fault| self.add(fault));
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

    pub fn into_error(self, diagnose: impl FnMut(Fault) -> Diagnostic) -> Error {
        let diagnostics = self.listed.into_iter().map(diagnose).collect();
        Error { diagnostics, unlisted: self.unlisted }
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self { listed: vec![fault], unlisted: 0 }
    }
}
