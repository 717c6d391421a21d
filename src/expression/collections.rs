//! Lists and tables of terms.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Term;
use crate::data::Origin;
use crate::error::{Fault, quoted};
use crate::limits::NESTING;

#[derive(Debug)]
pub enum List {
    Items {
        items: Vec<Term>,
        depth: usize,
    },
    /// It takes no memory, so that a loop over too many numbers is refused at once.
    Range {
        start: f64,
        step: f64,
        length: usize,
    },
}

/// Entries in their order.
#[derive(Debug)]
pub struct Record {
    pub entries: Vec<(SmolStr, Term)>,
    /// The entries' indices, sorted by key.
    by_key: Box<[u32]>,
    pub depth: usize,
    /// The row of a data file that it is.
    pub origin: Option<Origin>,
}

fn depth_around<'a>(terms: impl Iterator<Item = &'a Term>) -> Result<usize, Fault> {
    match terms.map(Term::depth).max().unwrap_or(0) {
        NESTING.. => Err(Fault::new(
            format!("lists and tables are nested more than {NESTING} deep"),
            "nest fewer of them",
        )),
        depth => Ok(depth + 1),
    }
}

impl List {
    pub fn of(items: Vec<Term>) -> Result<Arc<Self>, Fault> {
        Ok(Arc::new(Self::Items { depth: depth_around(items.iter())?, items }))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Items { items, .. } => items.len(),
            Self::Range { length, .. } => *length,
        }
    }

    pub fn get(&self, index: usize) -> Option<Term> {
        match *self {
            Self::Items { ref items, .. } => items.get(index).cloned(),
            Self::Range { start, step, length } => {
                (index < length).then_some(Term::Number(start + step * index as f64))
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Term> {
        (0..self.len()).flat_map(|index| self.get(index))
    }
}

impl Record {
    pub fn of(entries: Vec<(SmolStr, Term)>) -> Result<Self, Fault> {
        let key = |index: u32| &entries[index as usize].0;
        let mut by_key: Box<[u32]> = (0..entries.len() as u32).collect();
        by_key.sort_by(|&a, &b| key(a).cmp(key(b)));
        if let Some(pair) = by_key.windows(2).find(|pair| key(pair[0]) == key(pair[1])) {
            let message = format!("the key {} is given twice", quoted(key(pair[0])));
            return Err(Fault::new(message, "remove or rename one of them"));
        }
        let depth = depth_around(entries.iter().map(|entry| &entry.1))?;
        Ok(Self { entries, by_key, depth, origin: None })
    }

    /// The keys of a data file's row are column names, and ignore case and outer spaces.
    pub fn get(&self, key: &str) -> Option<&Term> {
        let entry = |index: u32| &self.entries[index as usize];
        if let Ok(found) = self.by_key.binary_search_by(|&index| entry(index).0.as_str().cmp(key)) {
            return Some(&entry(self.by_key[found]).1);
        }
        let key = self.origin.as_ref().map(|_| crate::data::column_key(key))?;
        let found = self.entries.iter().find(|entry| crate::data::column_key(&entry.0) == key);
        found.map(|entry| &entry.1)
    }
}
