//! The entries that people are shown. A run can have millions, so past a size they are only counted.

use super::{Entry, Outcome, counted};

/// For the entries of each outcome, so that many that pass crowd out no failure.
const MOST_BYTES: usize = 64 << 20;
/// About what an entry takes besides its name and its details.
const ENTRY_BYTES: usize = 500;

pub struct Entries {
    pub kept: Vec<Entry>,
    /// For each outcome: the bytes that are left, and how many entries had no room.
    room: [usize; 3],
    left_out: [usize; 3],
}

impl Entries {
    /// If nobody reads them, they are all only counted.
    pub fn new(is_read: bool) -> Self {
        let room = if is_read { MOST_BYTES } else { 0 };
        Self { kept: Vec::new(), room: [room; 3], left_out: [0; 3] }
    }

    /// Gives the entry back if there is no room for it.
    pub fn add(&mut self, entry: Entry) -> Option<Entry> {
        let outcome = entry.outcome as usize;
        if self.room[outcome] == 0 {
            self.left_out[outcome] += 1;
            return Some(entry);
        }
        let faults = entry.warnings.len()
            + entry.error.as_ref().map_or(0, |error| error.diagnostics().len());
        let bytes = ENTRY_BYTES * (1 + faults) + entry.name().len() + entry.details().len();
        self.room[outcome] = self.room[outcome].saturating_sub(bytes);
        self.kept.push(entry);
        None
    }

    pub fn left_out(&self, outcome: Outcome) -> usize {
        self.left_out[outcome as usize]
    }

    pub fn worst(&self) -> Outcome {
        let counted = Outcome::ALL.into_iter().filter(|&outcome| self.left_out(outcome) > 0);
        let kept = self.kept.iter().map(|entry| entry.outcome);
        counted.chain(kept).max().unwrap_or(Outcome::Passed)
    }

    /// What to say of the entries with these outcomes that are left out, if there are any.
    pub fn omission(&self, outcomes: &[Outcome]) -> Option<String> {
        let count: usize = outcomes.iter().map(|&outcome| self.left_out(outcome)).sum();
        let more = counted(count, "more scene");
        (count > 0).then(|| format!("There is no room here for {more}. The JSON lists them all."))
    }
}
