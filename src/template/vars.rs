//! Vars and data, put in the order in which they need each other.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use smol_str::SmolStr;

use super::pattern::{Braces, Pattern};
use crate::base::{Fault, SourceMap, Span, printable, quoted};
use crate::format::{Entry, Value};
use crate::template::data;
use crate::template::expression::{BindingKind, NameSet, Scope, Term};

pub struct Var {
    pub name: SmolStr,
    pub span: Span,
    pub pattern: Pattern,
    pub source: VarSource,
}

#[derive(Clone, Debug)]
pub enum VarSource {
    /// The pattern is its value.
    Itself,
    /// The pattern names a data file.
    NamedFile,
    /// The user has named another file, which may lie anywhere.
    File(PathBuf),
    /// What has come through a pipe, which can be read only once.
    Piped(Arc<[u8]>),
}

/// Vars in dependency order: each comes after those that it uses.
#[derive(Default)]
pub struct Vars(pub Vec<Var>);

pub fn check_name(name: &str) -> Result<(), Fault> {
    const RESERVED: [&str; 14] = [
        "loop", "true", "false", "none", "True", "False", "None", "and", "or", "not", "in", "is",
        "if", "else",
    ];
    let is_word = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    if is_word && !RESERVED.contains(&name) {
        return Ok(());
    }
    let help = "use letters, digits and `_`, and no word of the language such as `loop` or `in`";
    Err(Fault::new(format!("{} cannot be a name in an expression", quoted(name)), help))
}

impl Var {
    /// The entries of a table such as `[vars]`.
    pub fn all_of(
        table: &Value,
        header: &str,
        source: &VarSource,
        sources: &SourceMap,
    ) -> Result<Vec<Self>, Fault> {
        let read = |Entry { key, key_span, value }: &Entry| {
            check_name(key).map_err(|fault| fault.at(*key_span))?;
            if matches!(source, VarSource::NamedFile) && value.text().is_none() {
                return Err(value.is_not("a file's name, as in \"rows.csv\"; values go in [vars]"));
            }
            let pattern = Pattern::read(value, Braces::Required, sources);
            let pattern = pattern.map_err(|fault| fault.about(&format!("var {}", quoted(key))))?;
            Ok(Self { name: key.clone(), span: *key_span, pattern, source: source.clone() })
        };
        table.require_table(header)?.0.iter().map(read).collect()
    }

    fn uses(&self) -> NameSet {
        let mut names = NameSet::new();
        self.pattern.collect_names(&mut names);
        names
    }

    fn evaluate(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        let (loader, span) = (scope.loader, self.pattern.span);
        let mut name = || self.pattern.evaluate(scope)?.text();
        let (path, bytes) = match &self.source {
            VarSource::Itself => return self.pattern.evaluate(scope),
            VarSource::Piped(bytes) => {
                (data::name_of_pipe(bytes, &name().unwrap_or_default()), Ok(bytes.to_vec()))
            }
            VarSource::File(path) => (path.clone(), loader.access.users_data(path)),
            VarSource::NamedFile => {
                let path = loader.sources.path_of(&name()?, Some(span));
                let bytes = loader.access.text(&path);
                (path, bytes)
            }
        };
        let bytes = bytes.map_err(|fault| fault.about_file("data", &path));
        bytes.and_then(|bytes| data::read(bytes, &path)).map_err(|fault| fault.at(span))
    }

    pub fn bind(&self, scope: &mut Scope<'_>) {
        let before = scope.work.taken();
        let value = self.evaluate(scope);
        let weight = match value {
            Ok(Term::List(_) | Term::Table(_) | Term::Text(_)) => scope.work.taken() - before,
            _ => 0,
        };
        let held = scope.held.take(weight).map_err(|fault| fault.at(self.span));
        scope.bind(&self.name, held.and(value), BindingKind::Var(weight));
    }
}

impl Vars {
    /// Sorts topologically, by Kahn's algorithm. With `has_an_outside`, a var that uses its own name
    /// means the outer scope's, as in `depth = "{{ depth - 1 }}"`; without, that is a cycle.
    pub fn ordered(vars: Vec<Var>, has_an_outside: bool) -> Result<Self, Fault> {
        let index: HashMap<_, _> =
            vars.iter().enumerate().map(|(index, var)| (&var.name, index)).collect();
        let needs_of = |(own, var): (usize, &Var)| {
            let used = var.uses().into_iter().flat_map(|name| index.get(&name).copied());
            used.filter(|&other| other != own || !has_an_outside).collect()
        };
        let mut needs: Vec<BTreeSet<usize>> = vars.iter().enumerate().map(needs_of).collect();
        let mut users = vec![Vec::new(); vars.len()];
        for (user, needed) in needs.iter().enumerate() {
            for &used in needed {
                users[used].push(user);
            }
        }
        let mut order: Vec<_> = (0..vars.len()).filter(|&index| needs[index].is_empty()).collect();
        for next in 0.. {
            let Some(&done) = order.get(next) else { break };
            for &user in &users[done] {
                needs[user].remove(&done);
                if needs[user].is_empty() {
                    order.push(user);
                }
            }
        }
        if let Some(stuck) = needs.iter().position(|needed| !needed.is_empty()) {
            return Err(cycle(&vars, &needs, stuck));
        }
        let mut vars: Vec<_> = vars.into_iter().map(Some).collect();
        Ok(Self(order.into_iter().flat_map(|index| vars[index].take()).collect()))
    }

    /// Takes out those that need none of the `varying` names, not even through others.
    pub fn take_constant(&mut self, is_varying: impl Fn(&str) -> bool) -> Self {
        let mut varying = NameSet::new();
        let is_constant = |var: &mut Var| {
            let varies = var.uses().iter().any(|name| is_varying(name) || varying.contains(name));
            if varies {
                varying.insert(var.name.clone());
            }
            !varies
        };
        Self(self.0.extract_if(.., is_constant).collect())
    }

    pub fn find(&self, name: &str) -> Option<&Var> {
        self.0.iter().find(|var| var.name == name)
    }

    /// Binds every var except those that are `given`.
    pub fn bind(&self, scope: &mut Scope<'_>, given: Option<&Self>) {
        let is_free = |var: &&Var| given.is_none_or(|given| given.find(&var.name).is_none());
        for var in self.0.iter().filter(is_free) {
            var.bind(scope);
        }
    }

    pub fn collect_names(&self, names: &mut NameSet) {
        for var in &self.0 {
            var.pattern.collect_names(names);
        }
    }
}

fn cycle(vars: &[Var], needs: &[BTreeSet<usize>], stuck: usize) -> Fault {
    let next = |&index: &usize| needs[index].first().copied();
    // After so many steps the walk is surely within the cycle.
    let start = std::iter::successors(Some(stuck), next).nth(vars.len()).unwrap_or(stuck);
    let rest = std::iter::successors(next(&start), next).take_while(|&index| index != start);
    let members = [start].into_iter().chain(rest.take(20)).chain([start]);
    let names: Vec<_> = members.map(|index| vars[index].name.as_str()).collect();
    let message = format!("vars form a cycle: {}", printable(&names.join(" -> ")));
    Fault::new(message, "give one of them a value that does not need the others")
        .at(vars[start].span)
}
