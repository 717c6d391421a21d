//! Remembers what filters have made of long lists, so that a loop or a batch does not make it again.
//!
//! A result is found by the function and its arguments, where a long list stands for itself: it is
//! known by its address. Since the remembered result is the same list again, a whole chain of
//! filters is found, link by link.
//!
//! Each image has a memo, and all share one more. An image pays the steps of what it takes from
//! the shared one, so that its limits never depend on which image came first.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use super::Scope;
use super::index::Index;
use crate::base::{Fault, lock};
use crate::data::reads::{self, Reads};
use crate::data::{List, Term};

/// Shorter lists are gone through again.
pub const LONG_LIST: usize = 16;
/// A memo is emptied when its results have taken this many steps, which bounds their memory.
const MOST_STEPS: usize = 4_000_000;
/// What an entry weighs besides.
const ENTRY_STEPS: usize = 16;

#[derive(Clone)]
pub enum Outcome {
    Term(Term),
    /// `None` if the list can have none.
    Index(Option<Arc<Index>>),
}

struct Entry {
    outcome: Outcome,
    steps: usize,
    reads: Option<Arc<Reads>>,
    /// While they are kept, no other list can get their addresses.
    _arguments: Vec<Term>,
}

#[derive(Default)]
pub struct Memo {
    entries: HashMap<String, Arc<Entry>>,
    steps: usize,
}

impl Memo {
    fn find(&self, key: &str) -> Option<Arc<Entry>> {
        self.entries.get(key).filter(|entry| entry.reads.is_some() || !reads::are_noted()).cloned()
    }

    fn add(&mut self, key: String, entry: Arc<Entry>) {
        if self.steps > MOST_STEPS {
            *self = Self::default();
        }
        self.steps += ENTRY_STEPS + entry.steps + key.len() / 16;
        self.entries.insert(key, entry);
    }
}

/// Whether it is a long list that can be met again: a var, some data or a remembered result.
pub fn is_worth_remembering(term: &Term) -> bool {
    let Term::List(list) = term else { return false };
    list.len() >= LONG_LIST
        && (Arc::strong_count(list) > 1 || !matches!(**list, List::Items { .. } | List::Rows(_)))
}

/// Writes what tells `term` from all others that a function could treat differently.
fn identify(term: &Term, key: &mut String) {
    let _ = match term {
        Term::List(list) => match &**list {
            List::Range { start, step, scale, length } => {
                write!(key, "range {start} {step} {scale} {length};")
            }
            List::Packed(branch) => write!(key, "packed {:?} {};", branch.id(), list.len()),
            List::Items { items, depth: 1 } if items.len() < LONG_LIST => {
                key.push('[');
                for item in items {
                    identify(item, key);
                }
                write!(key, "]")
            }
            List::Items { .. } | List::Rows(_) => write!(key, "list {:p};", Arc::as_ptr(list)),
        },
        Term::Table(dict) => write!(key, "table {:p};", Arc::as_ptr(dict)),
        Term::Loop(list, index) => write!(key, "loop {:p} {index};", Arc::as_ptr(list)),
        Term::Row(row) => write!(key, "row {:?};", row.id()),
        Term::Cell(cell) => write!(key, "cell {:?} {:?};", cell.column_id(), cell.text()),
        plain => write!(key, "{plain:?};"),
    };
}

impl Scope<'_> {
    /// The outcome of `work`, which must depend on nothing but `what` it is and its `arguments`.
    pub(super) fn remembered(
        &mut self,
        what: String,
        arguments: &[Term],
        work: impl FnOnce(&mut Self) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault> {
        let mut key = what;
        for argument in arguments {
            identify(argument, &mut key);
        }
        self.spend(key.len() / 64)?;
        let entry = match self.memo.find(&key) {
            Some(entry) => entry,
            None => {
                let entry = self.shared_entry(&key, arguments, work)?;
                self.memo.add(key, entry.clone());
                entry
            }
        };
        if let Some(part) = &entry.reads {
            reads::note_part(part);
        }
        Ok(entry.outcome.clone())
    }

    fn shared_entry(
        &mut self,
        key: &str,
        arguments: &[Term],
        work: impl FnOnce(&mut Self) -> Result<Outcome, Fault>,
    ) -> Result<Arc<Entry>, Fault> {
        let known = lock(&self.shared.memo).find(key);
        if let Some(entry) = known {
            self.spend(entry.steps)?;
            return Ok(entry);
        }
        let before = self.work.taken();
        let (outcome, reads) = reads::during(reads::are_noted(), || work(self));
        let steps = self.work.taken() - before;
        let entry =
            Arc::new(Entry { outcome: outcome?, steps, reads, _arguments: arguments.to_vec() });
        lock(&self.shared.memo).add(key.to_owned(), entry.clone());
        Ok(entry)
    }

    pub(super) fn remembered_term(
        &mut self,
        what: String,
        arguments: &[Term],
        work: impl FnOnce(&mut Self) -> Result<Term, Fault>,
    ) -> Result<Term, Fault> {
        match self.remembered(what, arguments, |scope| work(scope).map(Outcome::Term))? {
            Outcome::Term(term) => Ok(term),
            Outcome::Index(_) => unreachable!("no function is called as an index is"),
        }
    }
}
