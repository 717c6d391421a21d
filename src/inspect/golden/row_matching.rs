//! Pairs the rows that an image read when it was recorded with those that it reads now.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::inputs::{RecordedData, RecordedRow};

#[derive(Default)]
pub struct RowMatching<'a> {
    /// Old and new rows that may differ in some cells.
    pub pairs: Vec<(&'a RecordedRow, &'a RecordedRow)>,
    pub gone: Vec<&'a RecordedRow>,
    pub come: Vec<&'a RecordedRow>,
    /// Whether a row that is unchanged has another place.
    pub has_moved: bool,
}

/// The columns that are read on both sides, with their old and new values.
pub fn shared_cells<'a>(
    old: &'a RecordedRow,
    new: &'a RecordedRow,
) -> impl Iterator<Item = (&'a str, &'a Value, &'a Value)> {
    let paired = |(column, value): (&'a String, &'a Value)| {
        Some((column.as_str(), old.cells.get(column)?, value))
    };
    new.cells.iter().filter_map(paired)
}

/// How many shared cells are equal, and how many differ.
fn likeness(old: &RecordedRow, new: &RecordedRow) -> (usize, usize) {
    let equal = shared_cells(old, new).filter(|(_, a, b)| a == b).count();
    (equal, shared_cells(old, new).count() - equal)
}

impl<'a> RowMatching<'a> {
    /// From the surest way to pair two rows to the least sure.
    pub fn of(before: &'a RecordedData, after: &'a RecordedData) -> Self {
        let is_resized = before.size != after.size;
        let (gone, come) = (before.rows.iter().collect(), after.rows.iter().collect());
        let mut matching = Self { gone, come, ..Self::default() };
        let agree = |old: &RecordedRow, new: &RecordedRow| matches!(likeness(old, new), (1.., 0));
        if !is_resized {
            matching.pair_by_key(|row| row.row.to_string(), agree);
        }
        let unmoved = matching.pairs.len();
        matching.pair_by_key(|row| format!("{:?}", BTreeMap::from_iter(&row.cells)), |_, _| true);
        matching.pair_alike(agree);
        matching.has_moved = matching.pairs[unmoved..].iter().any(|(old, new)| old.row != new.row);
        if !is_resized && !matching.has_moved {
            matching.pair_by_key(|row| row.row.to_string(), |_, _| true);
        } else {
            matching.pair_alike(|old, new| matches!(likeness(old, new), (equal @ 1.., differing) if equal >= differing));
        }
        if after.is_tree && (matching.gone.len(), matching.come.len()) == (1, 1) {
            matching.pair_alike(|old, new| is_resized && old.cells.keys().eq(new.cells.keys()));
        }
        matching
    }

    fn pair_by_key(
        &mut self,
        key: impl Fn(&RecordedRow) -> String,
        fits: impl Fn(&RecordedRow, &RecordedRow) -> bool,
    ) {
        let mut by_key = HashMap::<String, Vec<&RecordedRow>>::new();
        for row in self.gone.drain(..).rev() {
            by_key.entry(key(row)).or_default().push(row);
        }
        self.come.retain(|new| {
            let old =
                by_key.get_mut(&key(new)).and_then(|alike| alike.pop_if(|old| fits(old, new)));
            self.pairs.extend(old.map(|old| (old, *new)));
            old.is_none()
        });
        self.gone.extend(by_key.into_values().flatten());
        self.gone.sort_by_key(|row| row.row);
    }

    /// Gives each new row the old one that `fits` and has the most equal cells.
    fn pair_alike(&mut self, fits: impl Fn(&RecordedRow, &RecordedRow) -> bool) {
        /// With more rows on each side, the file has been replaced rather than edited.
        const MOST_COMPARED: usize = 200;
        if self.gone.len().min(self.come.len()) > MOST_COMPARED {
            return;
        }
        self.come.retain(|new| {
            let fitting = (0..self.gone.len()).rev().filter(|&index| fits(self.gone[index], new));
            let best = fitting.max_by_key(|&index| likeness(self.gone[index], new).0);
            self.pairs.extend(best.map(|index| (self.gone.remove(index), *new)));
            best.is_none()
        });
    }
}
