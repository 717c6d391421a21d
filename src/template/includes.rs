//! What a template's files declare, gathered along `include`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use smol_str::SmolStr;

use super::document::{Declared, Document};
use super::node::{self, Listed, ShapeNode};
use super::pattern::{Braces, Pattern};
use super::program::Overrides;
use super::slots::ReadMode;
use super::vars::{Var, VarSource, Vars};
use crate::base::limits::NESTING;
use crate::base::{Error, Fault, Faults, Span, limits, printable, quoted};
use crate::data::{Term, reads};
use crate::files::Loader;
use crate::template::expression::{Scope, Shared};

pub struct Component {
    /// Those of its vars that its `for` can use.
    pub before_loop: Vars,
    pub group: ShapeNode,
}

impl Component {
    pub fn vars(&self) -> impl Iterator<Item = &SmolStr> {
        let in_loop = self.group.control.iter().flat_map(|control| &control.vars.0);
        self.before_loop.0.iter().chain(in_loop).map(|var| &var.name)
    }
}

/// The first declaration of a name wins, so the scene is read first, then its includes in reverse.
pub struct Gathered<'a> {
    loader: &'a Loader,
    overrides: &'a Overrides,
    pub settings: Declared,
    pub vars: Vec<Var>,
    pub components: BTreeMap<SmolStr, Component>,
    pub faults: Faults,
    /// The real paths of the files that are being read, and of all that have been.
    chain: Vec<PathBuf>,
    seen: BTreeSet<PathBuf>,
}

impl<'a> Gathered<'a> {
    pub fn of(
        document: &Document,
        loader: &'a Loader,
        overrides: &'a Overrides,
    ) -> Result<Self, Error> {
        let path = loader.sources.file_of(document.start()).path.clone();
        let mut gathered = Self {
            loader,
            overrides,
            settings: Declared::default(),
            vars: Vec::new(),
            components: BTreeMap::new(),
            faults: Faults::default(),
            chain: path.as_deref().map(|path| loader.access.identity(path)).into_iter().collect(),
            seen: BTreeSet::new(),
        };
        gathered.take(document)?;
        Ok(gathered)
    }

    fn take(&mut self, document: &Document) -> Result<(), Error> {
        let mode = ReadMode { sources: &self.loader.sources, is_template: document.is_template };
        let mut settings = document.settings(mode, &mut self.faults);
        // The scene itself is taken first, and its version counts.
        self.settings.edition = self.settings.edition.or(settings.edition);
        self.settings.canvas = self.settings.canvas.take().or(settings.canvas.take());
        self.settings.fill_from(settings);
        if !document.is_template {
            return Ok(());
        }
        let taken = self.take_vars(document).and_then(|()| self.take_components(document, mode));
        self.faults.keep(taken);
        let names = self.included_by(document).map_err(|fault| fault.about("`include`"));
        let names = self.faults.keep(names).unwrap_or_default();
        names.into_iter().rev().try_for_each(|(name, span)| self.include(&name, span))
    }

    fn take_vars(&mut self, document: &Document) -> Result<(), Fault> {
        let stronger: BTreeSet<_> = self.vars.iter().map(|var| var.name.clone()).collect();
        let mut own = BTreeSet::new();
        for (key, source) in [("vars", VarSource::Itself), ("data", VarSource::NamedFile)] {
            let Some(table) = document.root.get(key) else { continue };
            for var in Var::all_of(table, &format!("[{key}]"), &source, &self.loader.sources)? {
                if !own.insert(var.name.clone()) {
                    let message = format!("{} is in both [vars] and [data]", quoted(&var.name));
                    return Err(Fault::new(message, "rename one of them").at(var.span));
                }
                if !stronger.contains(&var.name) {
                    self.vars.push(self.overrides.replace(var));
                }
            }
        }
        Ok(())
    }

    fn take_components(&mut self, document: &Document, mode: ReadMode<'_>) -> Result<(), Fault> {
        let Some(table) = document.root.get("components") else { return Ok(()) };
        for entry in &table.require_table("[components.NAME]")?.0 {
            entry.value.require_table("[components.NAME]")?;
            let group = ShapeNode::read(Listed::group(&entry.value), 0, mode);
            let Some(mut group) = self.faults.keep(group) else { continue };
            let before_loop = group.control.as_mut().map(|control| control.take_constant_vars());
            let component = Component { before_loop: before_loop.unwrap_or_default(), group };
            self.components.entry(entry.key.clone()).or_insert(component);
        }
        Ok(())
    }

    /// The files in `include`. Their names can use the vars known so far, as in `"{{ theme }}.toml"`.
    fn included_by(&mut self, document: &Document) -> Result<Vec<(SmolStr, Span)>, Fault> {
        let Some(value) = document.root.get("include") else { return Ok(Vec::new()) };
        let nothing = Shared::default();
        let mut scope = Scope::new(self.loader, &nothing);
        if !Braces::Required.is_plain(value) {
            let vars = Vars::ordered(std::mem::take(&mut self.vars), false)?;
            // Only what the names themselves use is read for them.
            reads::during(false, || vars.bind(&mut scope, None));
            self.vars = vars.0;
        }
        let mut names = Vec::new();
        for item in value.items().iter() {
            item.require_text()?;
            let pattern = Pattern::read(item, Braces::Required, &self.loader.sources)?;
            match pattern.evaluate(&mut scope)? {
                Term::Absent => {}
                name => names.push((name.text().map_err(|fault| fault.at(item.span))?, item.span)),
            }
        }
        Ok(names)
    }

    fn include(&mut self, name: &str, span: Span) -> Result<(), Error> {
        let sources = &self.loader.sources;
        let path = sources.path_of(name, Some(span));
        let refused = |fault: Fault| sources.error(fault.about_file("include", &path).at(span));
        let bytes = self.loader.access.text(&path).map_err(refused)?;
        let real = self.loader.access.identity(&path);
        if let Some(start) = self.chain.iter().position(|open| *open == real) {
            let files = self.chain[start..].iter().chain([&real]).flat_map(|path| path.file_name());
            let files: Vec<_> = files.map(|name| name.to_string_lossy()).collect();
            let files = printable(&files.join(" -> "));
            let help = "move what they share to a file that includes neither";
            return Err(refused(Fault::new(format!("includes form a cycle: {files}"), help)));
        }
        if self.chain.len() > NESTING {
            return Err(refused(limits::too_deep()));
        }
        if !self.seen.insert(real.clone()) {
            return Ok(());
        }
        let with_origin = |error: Error| {
            error.with_note(&format!("included from {}", printable(&sources.place_of(span))))
        };
        let document = Document::read(bytes, Some(&path), sources, &Overrides::default())
            .map_err(with_origin)?;
        sources.note_include(document.start().file, span);

        let is_drawn = |key: &str| {
            node::lists_shapes(key) || ["canvas", "output"].contains(&&*key.to_lowercase())
        };
        if let Some(entry) = document.root.0.iter().find(|entry| is_drawn(&entry.key)) {
            let message = format!("an included file cannot have {}", quoted(&entry.key));
            let help = "keep only vars, data, styles, defaults and components here; shapes go in a component";
            self.faults.add(Fault::new(message, help).at(entry.key_span));
        }
        self.chain.push(real);
        self.take(&document)?;
        self.chain.pop();
        Ok(())
    }
}
