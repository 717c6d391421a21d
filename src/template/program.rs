//! A template that has been read: all that its images share.

use std::collections::BTreeMap;
use std::sync::Arc;

use smol_str::SmolStr;

use super::control::Turns;
use super::document::{Declared, Document};
use super::expander::{Expander, Purpose};
use super::includes::{Component, Gathered};
use super::inputs::{Declaration, Declarations, Inputs};
use super::node::ShapeNode;
use super::output::{Named, Output};
use super::pattern::Pattern;
use super::slots::ReadMode;
use super::vars::{Var, VarSource, Vars};
use crate::base::{Edition, Error, Fault, Faults, Span, limits, quoted};
use crate::data::Term;
use crate::data::reads::{self, Reads};
use crate::files::Loader;
use crate::format::Keys;
use crate::layout::{Receiver, Settings};
use crate::template::expression::{NameSet, Scope, Shared};

/// What replaces a template's own vars and data.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub values: BTreeMap<SmolStr, Term>,
    pub files: BTreeMap<SmolStr, VarSource>,
    /// Replaces the version that the file gives.
    pub edition: Option<Edition>,
    /// Replace those of its `[canvas]`.
    pub canvas: Keys,
}

impl Overrides {
    pub(super) fn replace(&self, var: Var) -> Var {
        match (self.values.get(&var.name), self.files.get(&var.name)) {
            (Some(term), _) => Var {
                pattern: Pattern::fixed(term.clone(), var.pattern.span),
                source: VarSource::Itself,
                ..var
            },
            (_, Some(source)) => Var { source: source.clone(), ..var },
            _ => var,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &SmolStr> {
        self.values.keys().chain(self.files.keys())
    }
}

pub struct Program {
    loader: Arc<Loader>,
    settings: Declared,
    /// The values of the vars that are the same in every image.
    shared: Shared,
    per_image: Vars,
    declarations: Arc<Declarations>,
    /// What has been guessed or left out in the shared data.
    data_notes: Vec<Fault>,
    output: Option<(Output, Turns)>,
    /// Whether `[output]` uses any of `per_image`.
    names_need_vars: bool,
    pub(super) components: BTreeMap<SmolStr, Component>,
    pub(super) nodes: Vec<ShapeNode>,
    pub(super) used_names: NameSet,
}

impl Program {
    pub fn read(
        document: &Document,
        loader: &Arc<Loader>,
        overrides: &Overrides,
    ) -> Result<Self, Error> {
        let (gathered, for_includes) =
            reads::during(true, || Gathered::of(document, loader, overrides));
        let Gathered { settings, vars, components, mut faults, .. } = gathered?;
        let mode = ReadMode { sources: &loader.sources, is_template: document.is_template };
        let mut nodes = Vec::new();
        let (_, shapes) = document.shapes(&mut faults);
        for shape in shapes {
            if !faults.is_full() {
                nodes.extend(faults.keep(ShapeNode::read(shape, 0, mode)));
            }
        }
        let output = match document.root.get("output") {
            Some(table) if document.is_template => faults
                .keep(Output::read(table, mode.sources).map_err(|fault| fault.about("output"))),
            _ => None,
        };
        let per_image = faults.keep(Vars::ordered(vars, false)).unwrap_or_default();

        let mut used_names = NameSet::new();
        settings.collect_names(&mut used_names);
        for component in components.values() {
            component.before_loop.collect_names(&mut used_names);
            component.group.collect_names(&mut used_names);
        }
        for node in &nodes {
            node.collect_names(&mut used_names);
        }
        let mut program = Self {
            loader: loader.clone(),
            settings,
            shared: Shared::default(),
            per_image,
            declarations: Arc::default(),
            data_notes: Vec::new(),
            output: None,
            names_need_vars: false,
            components,
            nodes,
            used_names,
        };
        let prepared = faults.or(()).and_then(|()| program.prepare(output, for_includes));
        prepared.map_err(|faults| loader.sources.error(faults))?;
        Ok(program)
    }

    /// Works out once what does not depend on the image.
    fn prepare(
        &mut self,
        output: Option<Output>,
        for_includes: Option<Arc<Reads>>,
    ) -> Result<(), Faults> {
        let varies =
            |name: &str| output.as_ref().is_some_and(|output| output.control.repeats_with(name));
        if let Some(var) = self.per_image.0.iter().find(|var| varies(&var.name)) {
            let message =
                format!("{} is also the name in the `for` of [output]", quoted(&var.name));
            return Err(Fault::new(message, "rename one of them").at(var.span).into());
        }
        let mut faults = Faults::default();
        let mut allowances = (limits::IMAGE_WORK, limits::HELD_IN_VARS);
        let for_output = output.as_ref().map(Output::used_names).unwrap_or_default();
        let declared = self.per_image.0.iter().map(|var| (var.name.clone(), Declaration::of(var)));
        let mut declarations = Declarations { vars: declared.collect(), for_includes, for_output };
        for var in self.per_image.take_constant(varies).0 {
            let mut scope = Scope::new(&self.loader, &self.shared);
            (scope.work, scope.held) = allowances;
            let ((), reads) = reads::during(true, || var.bind(&mut scope));
            faults.keep(scope.check_since(0));
            let shared = scope.local_value(&var.name).cloned().zip(reads);
            declarations.vars.entry(var.name).and_modify(|declaration| declaration.shared = shared);
            self.data_notes.append(&mut scope.remarks.notes);
            let bound = scope.pop();
            let has_stopped = scope.is_spent() || faults.is_full();
            allowances = (scope.work, scope.held);
            self.shared.values.extend(bound);
            if has_stopped {
                break;
            }
        }
        faults.or(())?;
        self.declarations = Arc::new(declarations);
        if let Some(output) = output {
            self.names_need_vars =
                output.used_names().iter().any(|name| self.per_image.find(name).is_some());
            let turns = output.turns(&mut Scope::new(&self.loader, &self.shared));
            self.output = Some((output, turns.map_err(|fault| fault.about("output"))?));
        }
        Ok(())
    }

    /// The names of its vars and data.
    pub fn declared(&self) -> impl Iterator<Item = &SmolStr> {
        self.shared.values.keys().chain(self.per_image.0.iter().map(|var| &var.name))
    }

    pub fn output_span(&self) -> Option<Span> {
        self.output.as_ref().map(|(output, _)| output.span)
    }

    /// Where the images' names are written.
    pub fn name_span(&self) -> Option<Span> {
        self.output.as_ref().map(|(output, _)| output.name_span())
    }

    /// The images of `[output]`, in order.
    pub fn images(&self) -> Result<Vec<Named>, Fault> {
        let Some((output, turns)) = &self.output else { return Ok(Vec::new()) };
        let (mut images, mut work) = (Vec::new(), limits::IMAGE_WORK);
        let mut memo = Default::default();
        for turn in 0..turns.count() {
            let mut scope = Scope::new(&self.loader, &self.shared);
            scope.work = work;
            if !self.names_need_vars {
                scope.memo = std::mem::take(&mut memo);
            }
            match self.name_in(&mut scope, turn) {
                Ok(None) => {}
                Ok(name) => images.push((turn, name)),
                Err(fault) if scope.is_spent() => return Err(fault),
                Err(_) => images.push((turn, None)),
            }
            if !self.names_need_vars {
                (work, memo) = (scope.work, scope.memo);
            }
        }
        output.check(&images, |turn| self.trail(turn)).map_err(|fault| fault.about("output"))?;
        Ok(images)
    }

    /// The name of a turn's image; `None` if it has none, or `if` drops it.
    pub fn name(&self, turn: usize) -> Result<Option<SmolStr>, Fault> {
        self.name_in(&mut Scope::new(&self.loader, &self.shared), turn)
    }

    fn name_in(&self, scope: &mut Scope<'_>, turn: usize) -> Result<Option<SmolStr>, Fault> {
        let Some((output, turns)) = &self.output else { return Ok(None) };
        let name = output.control.bind_turn(scope, turns, turn).and_then(|()| {
            if self.names_need_vars {
                self.per_image.bind(scope, None);
            }
            output.name(scope, turn)
        });
        name.map_err(|fault| fault.about("output").noting(|| scope.trail()))
    }

    /// Binds the names of the `[output]` loop, if there is one.
    fn bind_turn(&self, scope: &mut Scope<'_>, turn: usize) -> Result<(), Fault> {
        let Some((output, turns)) = &self.output else { return Ok(()) };
        output.control.bind_turn(scope, turns, turn)
    }

    /// Notes for a fault, which say what row an image is made from.
    pub fn trail(&self, turn: usize) -> Vec<String> {
        let mut scope = Scope::new(&self.loader, &self.shared);
        let has_a_row = self.output.is_some() && self.bind_turn(&mut scope, turn).is_ok();
        if has_a_row { scope.trail() } else { Vec::new() }
    }

    /// Works out the vars and settings of one image.
    pub fn enter(&self, turn: usize) -> Result<(Scope<'_>, Settings), Faults> {
        let mut scope = Scope::new(&self.loader, &self.shared);
        let mut faults = Faults::default();
        self.bind_turn(&mut scope, turn)?;
        for var in &self.per_image.0 {
            let ((), reads) = reads::during(reads::are_noted(), || var.bind(&mut scope));
            scope.var_reads.extend(reads.map(|reads| (var.name.clone(), reads)));
        }
        scope.check_since(0)?;
        scope.top_level = scope.mark();
        scope.remarks.notes.extend_from_slice(&self.data_notes);
        let settings = self.settings.evaluate(&mut scope, &mut faults);
        scope.edition = settings.edition;
        faults.or((scope, settings))
    }

    /// What the image that has been entered in `scope` is made from, given what it has read.
    pub fn inputs(&self, scope: &Scope<'_>, reads: Arc<Reads>) -> Inputs {
        let mut own_values = BTreeMap::new();
        for (name, reads) in &scope.var_reads {
            own_values.extend(
                scope.local_value(name).map(|value| (name.clone(), (value.clone(), reads.clone()))),
            );
        }
        Inputs { declarations: self.declarations.clone(), own_values, reads }
    }

    /// Sends the shapes of the image that has been entered, after a dry run to check the limits.
    pub fn send<'a>(
        &'a self,
        scope: &mut Scope<'a>,
        receiver: &mut dyn Receiver,
        faults: &mut Faults,
    ) {
        let before = (scope.turns, scope.work);
        let mut found = Faults::default();
        if Expander::run(self, scope, Purpose::Count, &mut found) {
            (scope.turns, scope.work) = before;
            Expander::run(self, scope, Purpose::Send(receiver), faults);
        } else {
            faults.absorb(found);
        }
    }

    /// Notes as inputs the files that one image names by expressions, as far as it can be worked out.
    pub fn note_files(&self, turn: usize) {
        let mut scope = Scope::new(&self.loader, &self.shared);
        let _ = self.bind_turn(&mut scope, turn);
        self.per_image.bind(&mut scope, None);
        for slots in self.settings.tables() {
            slots.note_files(&mut scope);
        }
        let mut faults = Faults::default();
        Expander::run(self, &mut scope, Purpose::NoteFiles, &mut faults);
        if !faults.is_empty() {
            self.loader.access.note_unknown();
        }
    }

    pub fn has_shapes(&self) -> bool {
        !self.nodes.is_empty()
    }
}
