//! Goes through a template's loops and components, and sends on the plain shapes.

use super::control::Control;
use super::node::{Content, ParsedShape, ShapeNode, kind_named};
use super::program::Program;
use super::vars::Vars;
use crate::base::limits::NESTING;
use crate::base::{Budget, Fault, Faults, Span, limits, printable, quoted, unknown};
use crate::data::Term;
use crate::layout::group::STACK;
use crate::layout::{Kind, PlainShape, Receiver};
use crate::shapes;
use crate::template::expression::{BindingKind, Scope};

pub enum Purpose<'a> {
    /// Finds a passed limit before any memory is taken.
    Count,
    /// Notes the files that expressions name, and skips the shapes that name none.
    NoteFiles,
    Send(&'a mut dyn Receiver),
}

pub struct Expander<'a, 'b> {
    program: &'a Program,
    scope: &'b mut Scope<'a>,
    purpose: Purpose<'b>,
    faults: &'b mut Faults,
    /// For the runs that send nothing. A receiver has a budget of its own.
    budget: Budget,
    is_too_deep: bool,
}

/// How deeply a node is nested: in groups as written, in groups that are sent on, and in components.
#[derive(Clone, Copy, Default)]
struct Depth {
    written: usize,
    sent: usize,
    components: usize,
    is_in_a_stack: bool,
}

impl<'a, 'b> Expander<'a, 'b> {
    /// Expands every node of `program`. Returns whether the image is within the limits.
    pub fn run(
        program: &'a Program,
        scope: &'b mut Scope<'a>,
        purpose: Purpose<'b>,
        faults: &'b mut Faults,
    ) -> bool {
        let budget = Budget::for_source(scope.loader.sources.bytes());
        let mut expander = Self { program, scope, purpose, faults, budget, is_too_deep: false };
        for node in &program.nodes {
            expander.node(node, Depth::default(), None);
        }
        !expander.is_past_a_limit()
    }

    fn is_past_a_limit(&self) -> bool {
        let is_full = matches!(&self.purpose, Purpose::Send(receiver) if receiver.is_full());
        is_full || self.is_too_deep || self.scope.is_spent() || self.budget.is_spent()
    }

    fn count(&mut self, kind: Kind, count: usize) -> Result<(), Fault> {
        self.budget.take_shapes(count, kind.is_of_a_diagram())?;
        self.budget.wait_if_large();
        Ok(())
    }

    fn has_stopped(&self) -> bool {
        self.is_past_a_limit() || self.faults.is_full()
    }

    fn report(&mut self, result: Result<(), impl Into<Faults>>, span: Span) {
        if let Err(faults) = result {
            let located = |fault: Fault| fault.at(span).noting(|| self.scope.trail());
            self.faults.absorb(faults.into().map(located));
        }
    }

    /// `given` are the vars that replace those of a component.
    fn node(&mut self, node: &ShapeNode, depth: Depth, given: Option<&Vars>) {
        let is_skipped = matches!(self.purpose, Purpose::NoteFiles) && !node.may_compute_a_file();
        if is_skipped || self.has_stopped() {
            return;
        }
        let made = match &node.control {
            Some(control) => self.repeat(node, control, depth, given).map_err(Faults::from),
            None => self.content(node, depth),
        };
        self.report(made, node.span);
    }

    fn repeat(
        &mut self,
        node: &ShapeNode,
        control: &Control,
        depth: Depth,
        given: Option<&Vars>,
    ) -> Result<(), Fault> {
        let turns = control.turns(self.scope)?;
        let mark = self.scope.mark();
        if let (Purpose::Count, Content::Known(shape)) = (&self.purpose, &node.content)
            && !shape.kind.is_group()
            && control.is_unconditional()
        {
            return self.count(shape.kind, turns.count());
        }
        for index in control.candidates(self.scope, &turns)? {
            let made = match control.enter(self.scope, &turns, index, given) {
                Ok(true) => self.content(node, depth),
                Ok(false) => Ok(()),
                Err(fault) => Err(Faults::from(fault)),
            };
            self.report(made, node.span);
            self.scope.leave(mark);
            if self.has_stopped() {
                break;
            }
        }
        Ok(())
    }

    fn content(&mut self, node: &ShapeNode, depth: Depth) -> Result<(), Faults> {
        self.scope.work.take(1)?;
        let shape = match &node.content {
            Content::Known(shape) => shape,
            Content::Chosen(name, candidates) => {
                let kind = name.evaluate(self.scope)?.text().and_then(|name| kind_named(&name));
                let kind = kind.map_err(|fault| fault.at(name.span))?;
                let index =
                    shapes::kinds().take_while(|&other| other.name() != kind.name()).count();
                candidates[index].as_ref().map_err(Faults::clone)?
            }
        };
        if matches!(self.purpose, Purpose::NoteFiles) {
            shape.slots.note_files(self.scope);
        }
        if shape.kind.is_group() {
            self.group(node, shape, depth)
        } else {
            Ok(self.shape(node, shape)?)
        }
    }

    fn shape(&mut self, node: &ShapeNode, shape: &ParsedShape) -> Result<(), Fault> {
        if !matches!(self.purpose, Purpose::Send(_)) {
            return self.count(shape.kind, 1);
        }
        let keys = shape.slots.evaluate(self.scope);
        let keys = keys.map_err(|fault| shape.label(fault, &shape.slots.fixed))?;
        let mut parts = Vec::new();
        if shape.kind.is_a_chart() {
            parts = shape
                .expanded_parts(node.span, self.scope)
                .map_err(|fault| shape.label(fault, &keys))?;
        }
        let scope = &*self.scope;
        let Purpose::Send(receiver) = &mut self.purpose else { return Ok(()) };
        let (kind, span, trail) = (shape.kind, Some(node.span), &|| scope.trail());
        let sent = if kind.is_a_chart() {
            receiver.chart(
                &PlainShape { kind, keys: keys.clone().into_owned(), span },
                &parts,
                trail,
            )
        } else {
            receiver.shape(kind, &keys, span, trail)
        };
        sent.map_err(|fault| shape.label(fault, &keys))
    }

    fn group(&mut self, node: &ShapeNode, shape: &ParsedShape, depth: Depth) -> Result<(), Faults> {
        // A group with no keys of its own changes nothing, unless it makes one item of a stack.
        let is_sent = !shape.slots.is_empty() || depth.is_in_a_stack;
        let depth = Depth {
            written: depth.written + 1,
            sent: depth.sent + usize::from(is_sent),
            is_in_a_stack: shape.slots.has(&STACK.field),
            ..depth
        };
        if depth.written.max(depth.sent).max(depth.components) > NESTING {
            self.is_too_deep = true;
            return Err(too_deep(&self.scope.components()).into());
        }
        if is_sent && let Purpose::Send(receiver) = &mut self.purpose {
            let keys = shape.slots.evaluate(self.scope);
            let opened = keys.and_then(|keys| receiver.open(&keys, Some(node.span)));
            opened.map_err(|fault| shape.label(fault, &shape.slots.fixed))?;
        }
        let used = self.use_component(node, shape, depth);
        for child in &shape.children {
            self.node(child, depth, None);
        }
        if is_sent && let Purpose::Send(receiver) = &mut self.purpose {
            receiver.close()?;
        }
        Ok(used?)
    }

    fn use_component(
        &mut self,
        node: &ShapeNode,
        shape: &ParsedShape,
        depth: Depth,
    ) -> Result<(), Fault> {
        let Some(pattern) = &shape.component else { return Ok(()) };
        let name = match pattern.evaluate(self.scope)? {
            Term::Absent => return Ok(()),
            term => term.text().map_err(|fault| fault.at(pattern.span))?,
        };
        let given = node.control.as_ref().map(|control| &control.vars);
        let components = &self.program.components;
        let component = components.get(&name).ok_or_else(|| {
            let known: Vec<_> = components.keys().take(100).map(|name| name.as_str()).collect();
            let mut fault = unknown("component", &name, &known).at(pattern.span);
            if known.is_empty() {
                fault.help = "define it in [components.NAME]".into();
            }
            fault
        })?;
        let is_unused = |name| {
            !self.program.used_names.contains(name) && !component.vars().any(|own| own == name)
        };
        if let Some(var) = given.and_then(|given| given.0.iter().find(|var| is_unused(&var.name))) {
            let known: Vec<_> = component.vars().map(|name| name.as_str()).collect();
            let mut fault = unknown("var", &var.name, &known).at(var.span);
            if known.is_empty() {
                fault.help = "remove it, since nothing uses it".into();
            }
            return Err(fault.about(&format!("component {}", quoted(&name))));
        }

        self.scope.turns.take(1)?;
        let mark = self.scope.mark();
        self.scope.bind(&name, Ok(Term::None), BindingKind::Use(pattern.span));
        component.before_loop.bind(self.scope, given);
        // The component and the group that uses it count as one.
        let inner = Depth { written: depth.written - 1, components: depth.components + 1, ..depth };
        self.node(&component.group, inner, given);
        self.scope.leave(mark);
        Ok(())
    }
}

/// The fault of nesting too deeply. If the innermost of `components` recurs, it names the cycle.
fn too_deep(components: &[&str]) -> Fault {
    let earlier =
        components.split_last().and_then(|(last, rest)| rest.iter().rposition(|one| one == last));
    let Some(start) = earlier else { return limits::too_deep() };
    let cycle = printable(&components[start..].join(" -> "));
    let message = format!("components form a cycle more than {NESTING} deep: {cycle}");
    Fault::new(message, "end it with an `if`, or take out one `use`")
}
