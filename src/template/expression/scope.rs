//! The names that an expression can use, and the work that is left to it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use smol_str::SmolStr;

use super::memo::Memo;
use crate::base::limits::Allowance;
use crate::base::{Edition, Fault, Remarks, Span, limits, printable, quoted};
use crate::data::reads::{self, Reads};
use crate::data::{List, Term};
use crate::files::Loader;

/// A var that cannot be worked out is an error only where it is needed: an `if` may yet drop it.
type Bound = Result<Term, Arc<Fault>>;

/// What is the same for every image.
#[derive(Default)]
pub struct Shared {
    /// The vars and the data.
    pub values: BTreeMap<SmolStr, Bound>,
    pub(super) memo: Mutex<Memo>,
}

pub enum BindingKind {
    /// With the work that it took, which bounds the memory that it holds.
    Var(usize),
    Turn,
    /// No value: a component has been entered from this place.
    Use(Span),
}

struct Binding {
    name: SmolStr,
    value: Bound,
    role: BindingKind,
}

pub struct Scope<'a> {
    pub loader: &'a Loader,
    pub(super) shared: &'a Shared,
    pub memo: Memo,
    /// On the data that it has read and plotted.
    pub remarks: Remarks,
    /// That of the image, once its settings are known.
    pub edition: Edition,
    /// What was read for each of the image's own vars. It counts only if the var is used.
    pub var_reads: BTreeMap<SmolStr, Arc<Reads>>,
    bindings: Vec<Binding>,
    /// The bindings before this place are the scene's own vars, and not those of a shape.
    pub top_level: usize,
    pub turns: Allowance,
    pub work: Allowance,
    pub held: Allowance,
    pub(super) expression_work: Allowance,
    /// How many functions are running, one within the other.
    pub(super) calls: usize,
}

impl<'a> Scope<'a> {
    pub fn new(loader: &'a Loader, shared: &'a Shared) -> Self {
        Self {
            loader,
            shared,
            memo: Memo::default(),
            remarks: Remarks::default(),
            edition: Edition::FIRST,
            var_reads: BTreeMap::new(),
            bindings: Vec::new(),
            top_level: usize::MAX,
            turns: limits::TURNS,
            work: limits::IMAGE_WORK,
            held: limits::HELD_IN_VARS,
            expression_work: limits::EXPRESSION_WORK,
            calls: 0,
        }
    }

    /// Whether a limit has been passed, so that going on would only find that again.
    pub fn is_spent(&self) -> bool {
        [&self.turns, &self.work, &self.held, &self.expression_work]
            .iter()
            .any(|one| one.is_spent())
    }

    /// Remarks on a guess. Before version 3 it is a warning only if the picture surely `misleads`, since
    /// a right picture gets no new warning.
    pub fn doubt(&mut self, remark: Fault, misleads: bool) {
        if misleads || self.edition.has_telling_charts {
            self.remarks.warnings.push(remark);
        } else {
            self.remarks.notes.push(remark);
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.expression_work.take(steps)?;
        self.work.take(steps)
    }

    pub fn spend_on_text(&mut self, bytes: usize) -> Result<(), Fault> {
        self.spend(bytes / 4)
    }

    /// The items of a term, paid for.
    pub fn items(&mut self, term: &Term) -> Result<Arc<List>, Fault> {
        let list = term.items()?;
        self.spend(list.len()).map(|()| list)
    }

    pub fn bind(&mut self, name: &SmolStr, value: Result<Term, Fault>, role: BindingKind) {
        self.bindings.push(Binding { name: name.clone(), value: value.map_err(Arc::new), role });
    }

    /// What `leave` goes back to.
    pub fn mark(&self) -> usize {
        self.bindings.len()
    }

    pub fn leave(&mut self, mark: usize) {
        for binding in self.bindings.drain(mark..) {
            if let BindingKind::Var(weight) = binding.role {
                self.held.give_back(weight);
            }
        }
    }

    /// The first var since `mark` that could not be worked out.
    pub fn check_since(&self, mark: usize) -> Result<(), Fault> {
        let broken = self.bindings[mark..].iter().find_map(|binding| binding.value.as_ref().err());
        broken.map_or(Ok(()), |fault| Err(Fault::clone(fault)))
    }

    /// Moves the latest binding out, to be shared.
    pub fn pop(&mut self) -> Option<(SmolStr, Bound)> {
        self.bindings.pop().map(|binding| (binding.name, binding.value))
    }

    pub(super) fn find(&mut self, name: &str) -> Result<Option<Term>, Fault> {
        self.spend(self.bindings.len() / 16)?;
        let bound = match self.local(name) {
            Some(place) => {
                if place < self.top_level {
                    reads::note_var(name);
                }
                &self.bindings[place].value
            }
            None => match self.shared.values.get(name) {
                Some(bound) => {
                    reads::note_var(name);
                    bound
                }
                None => return Ok((name == "pi").then_some(Term::Number(std::f64::consts::PI))),
            },
        };
        bound.clone().map(Some).map_err(Arc::unwrap_or_clone)
    }

    /// The place of the innermost binding that gives `name` a value.
    fn local(&self, name: &str) -> Option<usize> {
        let is_it = |binding: &Binding| {
            binding.name == name && !matches!(binding.role, BindingKind::Use(_))
        };
        self.bindings.iter().rposition(is_it)
    }

    /// The value that `name` has been bound to in this scope.
    pub fn local_value(&self, name: &str) -> Option<&Term> {
        self.bindings[self.local(name)?].value.as_ref().ok()
    }

    pub(super) fn undefined(&self, name: &str) -> Fault {
        let local =
            self.bindings.iter().filter(|binding| !matches!(binding.role, BindingKind::Use(_)));
        let mut known: Vec<_> = local.rev().map(|binding| binding.name.as_str()).take(50).collect();
        known.extend(self.shared.values.keys().map(SmolStr::as_str).take(50).chain(["pi"]));
        known.sort_unstable();
        known.dedup();
        let fault = crate::base::unknown("name", name, &known);
        let has_key = |binding: &&Binding| {
            let key = Term::Text(name.into());
            binding.value.as_ref().is_ok_and(|term| matches!(term.get(&key), Ok(Some(_))))
        };
        match self.bindings.iter().rev().take(50).find(has_key) {
            Some(owner) => {
                Fault { help: format!("did you mean `{}.{name}`?", owner.name), ..fault }
            }
            None if crate::base::nearest(name, known.iter().copied()).is_some() => fault,
            None => {
                let help = format!(
                    "define it in [vars], or in a `for` of a shape or of [output]; or {}",
                    fault.help
                );
                Fault { help, ..fault }
            }
        }
    }

    /// The components that have been entered, from the outermost.
    pub fn components(&self) -> Vec<&str> {
        let uses =
            self.bindings.iter().filter(|binding| matches!(binding.role, BindingKind::Use(_)));
        uses.map(|binding| binding.name.as_str()).collect()
    }

    /// The loops' values and the components, from the innermost.
    pub fn trail(&self) -> Vec<String> {
        const MOST_NOTES: usize = 12;
        let note = |Binding { name, value, role }: &Binding| match (role, value) {
            (BindingKind::Turn, Ok(term)) => Some(match term.origin() {
                Some(origin) => format!("`{name}` is {origin}"),
                None => match term.text() {
                    Ok(text) => format!("`{name}` is {}", quoted(&text)),
                    Err(_) => format!("`{name}` is {}", term.description()),
                },
            }),
            (BindingKind::Use(span), _) => {
                let place = self.loader.sources.place_of(*span);
                Some(format!("in component {}, used at {}", quoted(name), printable(&place)))
            }
            _ => None,
        };
        let mut notes: Vec<_> = self.bindings.iter().rev().flat_map(note).collect();
        if notes.len() > MOST_NOTES {
            notes.splice(MOST_NOTES - 4..notes.len() - 3, ["...".to_owned()]);
        }
        notes
    }
}
