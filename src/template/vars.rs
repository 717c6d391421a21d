//! Vars and data, put in the order in which they need each other.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use smol_str::SmolStr;

use super::control::sole;
use super::pattern::{Braces, Pattern};
use crate::base::{Fault, SourceMap, Span, printable, quoted, unknown};
use crate::data::{self, Options, Term};
use crate::format::{Entry, Value};
use crate::template::expression::{BindingKind, NameSet, Scope};

type DataKey = (&'static str, Pattern);

pub struct Var {
    pub name: SmolStr,
    pub span: Span,
    pub pattern: Pattern,
    pub source: VarSource,
    /// For data: the keys of its table besides `file`.
    pub options: Vec<DataKey>,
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
            let about_var = |fault: Fault| fault.about(&format!("var {}", quoted(key)));
            let (pattern, options) = match source {
                VarSource::NamedFile => read_data(value, sources)?,
                _ => (
                    Pattern::read(value, Braces::Required, sources).map_err(about_var)?,
                    Vec::new(),
                ),
            };
            Ok(Self {
                name: key.clone(),
                span: *key_span,
                pattern,
                source: source.clone(),
                options,
            })
        };
        table.require_table(header)?.0.iter().map(read).collect()
    }

    fn uses(&self) -> NameSet {
        let mut names = NameSet::new();
        self.collect_names(&mut names);
        names
    }

    fn collect_names(&self, names: &mut NameSet) {
        self.pattern.collect_names(names);
        for (_, option) in &self.options {
            option.collect_names(names);
        }
    }

    fn data_options(&self, scope: &mut Scope<'_>) -> Result<Options, Fault> {
        let mut options = Options::default();
        for (key, pattern) in &self.options {
            match pattern.evaluate(scope)? {
                Term::Absent => {}
                value => options
                    .set(key, &value)
                    .map_err(|fault| fault.about(&quoted(key)).at(pattern.span))?,
            }
        }
        Ok(options)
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
        let options = self.data_options(scope)?;
        let read = |bytes| data::read(bytes, &self.name, &path, &options, &mut scope.remarks.notes);
        bytes.and_then(read).map_err(|fault| fault.at(span))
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

/// An entry of `[data]`: its file, and its other keys if it is a table.
fn read_data(value: &Value, sources: &SourceMap) -> Result<(Pattern, Vec<DataKey>), Fault> {
    let read = |value: &Value| Pattern::read(value, Braces::Required, sources);
    let read_file = |value: &Value| match value.text() {
        Some(_) => read(value),
        None => Err(value.is_not("a file's name, as in \"rows.csv\"; values go in [vars]")),
    };
    let Some(table) = value.table() else { return Ok((read_file(value)?, Vec::new())) };
    let keys = Options::KEYS.map(|(key, _)| key);
    if let Some(entry) =
        table.0.iter().find(|entry| !keys.contains(&entry.key.to_lowercase().as_str()))
    {
        return Err(unknown("key", &entry.key, &keys).about("data").at(entry.key_span));
    }
    let help = "add `file = \"rows.csv\"`; values go in [vars]";
    let file = sole(&table, "file")?
        .ok_or_else(|| Fault::new("data: `file` is missing", help).at(value.span))?;
    let mut options = Vec::new();
    for key in keys.into_iter().filter(|&key| key != "file") {
        if let Some(option) = sole(&table, key)? {
            options.push((key, read(option)?));
        }
    }
    Ok((read_file(file)?, options))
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

    /// Binds every var except those that are `given`. One that is given nothing keeps its own value.
    pub fn bind(&self, scope: &mut Scope<'_>, given: Option<&Self>) {
        for var in &self.0 {
            let is_given = given.is_some_and(|given| given.find(&var.name).is_some());
            if !is_given || matches!(scope.local_value(&var.name), Some(Term::Absent)) {
                var.bind(scope);
            }
        }
    }

    pub fn collect_names(&self, names: &mut NameSet) {
        for var in &self.0 {
            var.collect_names(names);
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
