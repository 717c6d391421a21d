//! Lists and tables of terms.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Term;
use super::sheet::Sheet;
use crate::base::limits::NESTING;
use crate::base::{Fault, quoted};
use crate::data::{Branch, Origin, column_key};

#[derive(Debug)]
pub enum List {
    Items {
        items: Vec<Term>,
        depth: usize,
    },
    /// It takes no memory, so that a loop over too many numbers is refused at once.
    /// Its items are divided by `scale`, a power of ten, so that decimal steps add up exactly.
    Range {
        start: f64,
        step: f64,
        scale: f64,
        length: usize,
    },
    Packed(Branch),
    /// All the rows of a file.
    Rows(Arc<Sheet>),
}

/// A table, with its entries in their order.
#[derive(Debug)]
pub enum Dict {
    Entries {
        entries: Box<[(SmolStr, Term)]>,
        /// The entries' indices, sorted by key.
        by_key: Box<[u32]>,
        depth: usize,
        /// A group of `groupby` is also the pair of its values, as in Jinja.
        is_group: bool,
    },
    Packed(Branch),
}

pub fn too_deeply_nested() -> Fault {
    Fault::new(
        format!("lists and tables are nested more than {NESTING} deep"),
        "nest fewer of them",
    )
}

pub fn given_twice(key: &str) -> Fault {
    Fault::new(format!("the key {} is given twice", quoted(key)), "remove or rename one of them")
}

fn depth_around<'a>(terms: impl Iterator<Item = &'a Term>) -> Result<usize, Fault> {
    match terms.map(Term::depth).max().unwrap_or(0) {
        NESTING.. => Err(too_deeply_nested()),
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
            Self::Packed(list) => list.len(),
            Self::Rows(sheet) => sheet.len(),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::Items { depth, .. } => *depth,
            Self::Range { .. } | Self::Rows(_) => 1,
            Self::Packed(list) => list.depth(),
        }
    }

    pub fn get(&self, index: usize) -> Option<Term> {
        (index < self.len()).then(|| self.item(index))
    }

    fn item(&self, index: usize) -> Term {
        match self {
            Self::Items { items, .. } => items[index].clone(),
            Self::Range { start, step, scale, .. } => {
                Term::Number((start + step * index as f64) / scale)
            }
            Self::Packed(list) => list.item(index),
            Self::Rows(sheet) => sheet.row(index as u32),
        }
    }

    /// The numbers in a column of its rows, where those can be had without a term for each cell.
    pub fn plain_numbers(&self, column: &str) -> Option<Vec<f64>> {
        if let Self::Rows(sheet) = self { sheet.plain_numbers(column) } else { None }
    }

    pub fn iter(&self) -> impl Iterator<Item = Term> {
        (0..self.len()).map(|index| self.item(index))
    }
}

impl Dict {
    pub fn of(entries: Vec<(SmolStr, Term)>) -> Result<Self, Fault> {
        let key = |index: u32| &entries[index as usize].0;
        let mut by_key: Box<[u32]> = (0..entries.len() as u32).collect();
        by_key.sort_by(|&a, &b| key(a).cmp(key(b)));
        if let Some(pair) = by_key.windows(2).find(|pair| key(pair[0]) == key(pair[1])) {
            return Err(given_twice(key(pair[0])));
        }
        let depth = depth_around(entries.iter().map(|entry| &entry.1))?;
        Ok(Self::Entries { entries: entries.into(), by_key, depth, is_group: false })
    }

    pub fn group(grouper: Term, list: Term) -> Result<Self, Fault> {
        let depth = depth_around([&grouper, &list].into_iter())?;
        let entries = [("grouper".into(), grouper), ("list".into(), list)].into();
        Ok(Self::Entries { entries, by_key: [0, 1].into(), depth, is_group: true })
    }

    pub fn is_group(&self) -> bool {
        matches!(self, Self::Entries { is_group: true, .. })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Entries { entries, .. } => entries.len(),
            Self::Packed(table) => table.len(),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::Entries { depth, .. } => *depth,
            Self::Packed(table) => table.depth(),
        }
    }

    /// The row of a data file that it is.
    pub fn origin(&self) -> Option<Origin> {
        match self {
            Self::Entries { .. } => None,
            Self::Packed(table) => table.origin(),
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(move |entry| match self {
            Self::Entries { entries, .. } => entries[entry].0.as_str(),
            Self::Packed(table) => table.key(entry),
        })
    }

    fn value(&self, entry: usize) -> Term {
        match self {
            Self::Entries { entries, .. } => entries[entry].1.clone(),
            Self::Packed(table) => table.value(entry),
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = (&str, Term)> {
        self.keys().enumerate().map(|(entry, key)| (key, self.value(entry)))
    }

    /// The keys of a data file's row are column names, and ignore case and outer spaces.
    pub fn get(&self, key: &str) -> Option<Term> {
        let mut found = match self {
            Self::Entries { entries, by_key, .. } => {
                let at = by_key.binary_search_by_key(&key, |&entry| &entries[entry as usize].0);
                at.ok().map(|at| by_key[at] as usize)
            }
            Self::Packed(table) => table.find(key),
        };
        if found.is_none() && self.origin().is_some() {
            let key = column_key(key);
            found = self.keys().position(|known| column_key(known) == key);
        }
        found.map(|entry| self.value(entry))
    }
}
