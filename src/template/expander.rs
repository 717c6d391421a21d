//! Goes through a template's loops and components, and sends on the plain shapes.

use super::control::Control;
use super::node::{Body, Content, ShapeNode, kind_named};
use super::program::Program;
use super::vars::Vars;
use crate::base::limits::{Allowance, LARGE_DIAGRAM_PARTS, LARGE_SHAPES, NESTING};
use crate::base::{Fault, Faults, Span, become_large, limits, printable, quoted, unknown};
use crate::format::{Datum, Keys};
use crate::layout::{Kind, Receiver};
use crate::shapes;
use crate::template::expression::{BindingKind, Scope, Term};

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
    shapes: Allowance,
    diagram_parts: Allowance,
    points: Allowance,
    letters: Allowance,
    is_too_deep: bool,
}

/// How many groups are around a node: as it is written, and as it is sent on.
#[derive(Clone, Copy, Default)]
struct Depth {
    written: usize,
    sent: usize,
    components: usize,
}

impl<'a, 'b> Expander<'a, 'b> {
    /// Tells whether the image is within the limits.
    pub fn run(
        program: &'a Program,
        scope: &'b mut Scope<'a>,
        purpose: Purpose<'b>,
        faults: &'b mut Faults,
    ) -> bool {
        let mut expander = Self {
            program,
            scope,
            purpose,
            faults,
            shapes: limits::SHAPES,
            diagram_parts: limits::DIAGRAM_PARTS,
            points: limits::POINTS,
            letters: limits::LETTERS,
            is_too_deep: false,
        };
        for node in &program.nodes {
            expander.node(node, Depth::default(), None);
        }
        !expander.is_past_a_limit()
    }

    fn is_past_a_limit(&self) -> bool {
        let allowances = [&self.shapes, &self.diagram_parts, &self.points, &self.letters];
        self.is_too_deep || self.scope.is_spent() || allowances.iter().any(|one| one.is_spent())
    }

    fn count(&mut self, kind: Kind, count: usize) -> Result<(), Fault> {
        self.shapes.take(count)?;
        if kind.is_of_a_diagram() {
            self.diagram_parts.take(count)?;
        }
        if self.shapes.taken() > LARGE_SHAPES || self.diagram_parts.taken() > LARGE_DIAGRAM_PARTS {
            become_large();
        }
        Ok(())
    }

    fn has_stopped(&self) -> bool {
        self.is_past_a_limit() || self.faults.is_full()
    }

    fn report(&mut self, result: Result<(), impl Into<Faults>>, span: Span) {
        if let Err(faults) = result {
            self.faults
                .absorb(faults.into().map(|fault| fault.at(span).noting(|| self.scope.trail())));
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
        let (turns, mark) = (control.turns(self.scope)?, self.scope.mark());
        if let (Purpose::Count, Content::Known(body)) = (&self.purpose, &node.content)
            && !body.kind.is_group()
            && control.is_unconditional()
        {
            return self.count(body.kind, turns.count());
        }
        for index in 0..turns.count() {
            let is_kept = control.enter(self.scope, &turns, index, given).map_err(Faults::from);
            let made = is_kept
                .and_then(|is_kept| if is_kept { self.content(node, depth) } else { Ok(()) });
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
        let body = match &node.content {
            Content::Known(body) => body,
            Content::Chosen(name, bodies) => {
                let kind = name.evaluate(self.scope)?.text().and_then(|name| kind_named(&name));
                let kind = kind.map_err(|fault| fault.at(name.span))?;
                let index =
                    shapes::kinds().take_while(|&other| other.name() != kind.name()).count();
                bodies[index].as_ref().map_err(Faults::clone)?
            }
        };
        if matches!(self.purpose, Purpose::NoteFiles) {
            body.slots.note_files(self.scope);
        }
        Ok(if body.kind.is_group() {
            self.group(node, body, depth)
        } else {
            self.shape(node, body)
        }?)
    }

    fn shape(&mut self, node: &ShapeNode, body: &Body) -> Result<(), Fault> {
        self.count(body.kind, 1)?;
        if !matches!(self.purpose, Purpose::Send(_)) {
            return Ok(());
        }
        let keys = body
            .slots
            .evaluate(self.scope)
            .map_err(|fault| body.label(fault, &body.slots.fixed))?;
        self.weigh(&keys)?;
        let (scope, Purpose::Send(receiver)) = (&*self.scope, &mut self.purpose) else {
            return Ok(());
        };
        let sent = receiver.shape(body.kind, &keys, Some(node.span), &|| scope.trail());
        sent.map_err(|fault| body.label(fault, &keys))
    }

    fn weigh(&mut self, keys: &Keys) -> Result<(), Fault> {
        keys.0.iter().try_for_each(|setting| match &setting.datum {
            Datum::Points(points) => self.points.take(points.len()),
            Datum::Numbers(numbers) if numbers.len() > 8 => self.points.take(numbers.len()),
            Datum::Text(text) if setting.field.name() != "style" => self.letters.take(text.len()),
            _ => Ok(()),
        })
    }

    fn group(&mut self, node: &ShapeNode, body: &Body, depth: Depth) -> Result<(), Fault> {
        // A group with no keys of its own changes nothing.
        let is_sent = !body.slots.is_empty();
        let depth =
            Depth { written: depth.written + 1, sent: depth.sent + usize::from(is_sent), ..depth };
        if depth.written.max(depth.sent).max(depth.components) > NESTING {
            self.is_too_deep = true;
            return Err(too_deep(&self.scope.components()));
        }
        if is_sent && let Purpose::Send(receiver) = &mut self.purpose {
            let keys = body.slots.evaluate(self.scope);
            let opened = keys.and_then(|keys| receiver.open(&keys, Some(node.span)));
            opened.map_err(|fault| body.label(fault, &body.slots.fixed))?;
        }
        let used = self.use_component(node, body, depth);
        body.children.iter().for_each(|child| self.node(child, depth, None));
        if is_sent && let Purpose::Send(receiver) = &mut self.purpose {
            receiver.close();
        }
        used
    }

    fn use_component(&mut self, node: &ShapeNode, body: &Body, depth: Depth) -> Result<(), Fault> {
        let Some(pattern) = &body.component else { return Ok(()) };
        let name = match pattern.evaluate(self.scope)? {
            Term::Absent => return Ok(()),
            term => term.text().map_err(|fault| fault.at(pattern.span))?,
        };
        let given = node.control.as_ref().map(|control| &control.vars);
        let components = &self.program.components;
        let component = components.get(&name).ok_or_else(|| {
            let known: Vec<_> = components.keys().take(100).map(|name| name.as_str()).collect();
            let fault = unknown("component", &name, &known).at(pattern.span);
            let help =
                if known.is_empty() { "define it in [components.NAME]".into() } else { fault.help };
            Fault { help, ..fault }
        })?;
        let is_unused = |name| {
            !self.program.used_names.contains(name) && !component.vars().any(|own| own == name)
        };
        if let Some(var) = given.and_then(|given| given.0.iter().find(|var| is_unused(&var.name))) {
            let known: Vec<_> = component.vars().map(|name| name.as_str()).collect();
            let fault =
                unknown("var", &var.name, &known).about(&format!("component {}", quoted(&name)));
            let help = if known.is_empty() {
                "remove it, since nothing uses it".into()
            } else {
                fault.help
            };
            return Err(Fault { help, ..fault }.at(var.span));
        }

        self.scope.turns.take(1)?;
        let mark = self.scope.mark();
        self.scope.bind(&name, Ok(Term::None), BindingKind::Use(pattern.span));
        component.before_loop.bind(self.scope, given);
        // The component and the group that uses it count as one.
        self.node(
            &component.group,
            Depth { written: depth.written - 1, components: depth.components + 1, ..depth },
            given,
        );
        self.scope.leave(mark);
        Ok(())
    }
}

/// Names the cycle, if that is the cause.
fn too_deep(components: &[&str]) -> Fault {
    let earlier =
        components.split_last().and_then(|(last, rest)| rest.iter().rposition(|one| one == last));
    match earlier {
        Some(start) => Fault::new(
            format!(
                "components form a cycle more than {NESTING} deep: {}",
                printable(&components[start..].join(" -> "))
            ),
            "end it with an `if`, or take out one `use`",
        ),
        None => limits::too_deep(),
    }
}
