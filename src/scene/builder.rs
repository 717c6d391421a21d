//! Takes plain shapes in order, and makes an item of each.

use std::sync::Arc;

use smol_str::SmolStr;

use super::items::Item;
use super::magnified::Magnified;
use super::stack::Stack;
use crate::base::{Budget, Fault, Faults, Remarks, Span, Transform, limits};
use crate::chart::keys::TITLE;
use crate::chart::{self, Chart};
use crate::diagram::{Plan, StackItem};
use crate::format::{Datum, Keys, Setting};
use crate::layout::style::NAME;
use crate::layout::typeface::WORDS;
use crate::layout::{
    Cascade, Context, Description, Kind, PlainShape, Receiver, Role, Stacking, Trail, group,
};
use crate::render::{self, Figure, Identity, KindName};
use crate::shapes;

const GROUP: KindName = KindName(&"group");

pub struct Builder<'a> {
    pub context: &'a Context<'a>,
    groups: Vec<OpenGroup>,
    pub items: Vec<Item>,
    /// How many shapes have been given a number.
    pub count: u32,
    /// One for each shape, if they are wanted and not too many.
    pub descriptions: Option<Vec<Description>>,
    pub budget: Budget,
    /// Those of the diagrams and charts within magnified groups.
    pub remarks: Remarks,
}

struct OpenGroup {
    /// From the nearest group out to the defaults.
    inherited: Keys,
    /// To the coordinates of the scene, or of the nearest stack or lens; `None` if that changes nothing.
    transform: Option<Arc<Transform>>,
    /// The keys of its own transform, for descriptions.
    moves: Vec<Setting>,
    stack: Option<Stack>,
    magnified: Option<Magnified>,
}

impl<'a> Builder<'a> {
    pub fn new(context: &'a Context<'a>, describes: bool) -> Self {
        Self {
            context,
            groups: Vec::new(),
            items: Vec::new(),
            count: 0,
            descriptions: describes.then(Vec::new),
            budget: Budget::for_source(context.sources.bytes()),
            remarks: Remarks::default(),
        }
    }

    /// Takes over the shapes that `later` has been given.
    pub fn append(&mut self, mut later: Self) -> Result<(), Fault> {
        if self.is_full() {
            return Ok(());
        }
        let last_span = later.items.last().and_then(|last| last.id().span);
        self.budget.absorb(&later.budget).map_err(|fault| fault.at(last_span))?;
        self.items.try_reserve(later.items.len()).map_err(limits::out_of_memory)?;
        for item in &mut later.items {
            item.raise_numbers(self.count);
        }
        self.items.append(&mut later.items);
        self.remarks.append(&mut later.remarks);
        match (&mut self.descriptions, later.descriptions) {
            (Some(all), Some(added)) if all.len() + added.len() <= Description::MOST => {
                all.extend(
                    added
                        .into_iter()
                        .map(|one| Description { number: self.count + one.number, ..one }),
                );
            }
            _ => self.descriptions = None,
        }
        self.count += later.count;
        Ok(())
    }

    fn inherited(&self) -> &Keys {
        self.groups.last().map_or(&self.context.defaults, |group| &group.inherited)
    }

    fn transform(&self) -> Option<&Arc<Transform>> {
        self.groups.last()?.transform.as_ref()
    }

    /// Tells a stack that what comes next is one of its items.
    fn start_item(&mut self) {
        if let Some(stack) = self.groups.last_mut().and_then(|group| group.stack.as_mut()) {
            stack.starts.push(self.items.len());
        }
    }

    fn stacking(&self) -> Stacking {
        match self.groups.iter().rev().position(|group| group.stack.is_some()) {
            None => Stacking::None,
            Some(0) => Stacking::Item,
            Some(_) => Stacking::WithinAnItem,
        }
    }

    /// Charges a shape to the budget, before anything is made of its points and letters.
    fn charge(&mut self, kind: Kind, keys: &Keys, span: Option<Span>) -> Result<(), Fault> {
        let (mut letters, mut points, mut parts) = (0, 0, 0);
        for setting in &keys.0 {
            match &setting.datum {
                Datum::Text(text) if setting.field.name() != "style" => letters += text.len(),
                Datum::Written(written) => {
                    letters += written.letters;
                    parts += written.parts;
                }
                datum => points += datum.point_count(),
            }
        }
        let mut take = || {
            self.budget.take_shapes(1, kind.is_of_a_diagram())?;
            self.budget.take_shapes(parts, false)?;
            self.budget.take_letters(letters)?;
            self.budget.take_points(points)
        };
        take().map_err(|fault| fault.at(span))
    }

    fn identify(&mut self, kind: KindName, name: Option<SmolStr>, span: Option<Span>) -> Identity {
        self.count += 1;
        Identity { kind, name: name.map(Box::new), span, number: self.count - 1 }
    }

    /// The description of the next shape, if that is wanted.
    fn describe(&self, cascade: &Cascade<'_>) -> Option<Description> {
        let has_room = self.descriptions.as_ref()?.len() < Description::MOST;
        let groups = self.groups.iter().map(|group| &group.moves[..]);
        has_room.then(|| Description::of(cascade, groups, self.count))
    }

    fn keep_description(&mut self, description: Option<Description>) {
        match self.descriptions.as_mut().zip(description) {
            Some((all, one)) => all.push(one),
            None => self.descriptions = None,
        }
    }

    fn push(&mut self, item: Item) -> Result<(), Fault> {
        let span = item.id().span;
        self.budget.take_memory(item.bytes()).map_err(|fault| fault.at(span))?;
        self.items.try_reserve(1).map_err(|error| limits::out_of_memory(error).at(span))?;
        self.items.push(item);
        Ok(())
    }
}

impl Receiver for Builder<'_> {
    fn is_full(&self) -> bool {
        self.budget.is_spent()
    }

    fn open(&mut self, keys: &Keys, span: Option<Span>) -> Result<(), Fault> {
        let owner = GROUP.label(keys.get(&NAME).as_deref());
        let mut inherited = self.context.passed_down(keys, &owner)?;
        inherited.0.extend_from_slice(&self.inherited().0);
        let own = group::transform(keys);
        let mut transform = match self.transform() {
            outer if own == Transform::IDENTITY => outer.cloned(),
            Some(outer) => Some(Arc::new(own.then(**outer))),
            None => Some(Arc::new(own)),
        };
        if let Some(transform) = &transform {
            render::check_scale(transform).map_err(|fault| fault.at(span))?;
        }
        let mut moves = Vec::new();
        for setting in &keys.0 {
            if self.descriptions.is_some() && group::MOVES.contains(&setting.field) {
                moves.push(Setting { owner: Some(owner.as_str().into()), ..setting.clone() });
            }
        }
        // The shapes of a lens or a stack get the transforms around it only when it closes.
        let mut magnified = None;
        if Magnified::is_asked_for(keys)? {
            let id = self.identify(GROUP, keys.get(&NAME), span);
            magnified = Some(Magnified::new(keys, id, transform.take(), self.items.len()));
        }
        let stack = Stack::of(keys, transform.as_deref().copied().unwrap_or(Transform::IDENTITY))?;
        if stack.is_some() {
            transform = None;
        }
        self.start_item();
        self.groups.push(OpenGroup { inherited, transform, moves, stack, magnified });
        Ok(())
    }

    fn close(&mut self) -> Result<(), Faults> {
        let Some(OpenGroup { stack, magnified, .. }) = self.groups.pop() else { return Ok(()) };
        if let Some(stack) = stack {
            stack.close(&mut self.items, self.context)?;
        }
        if let Some(magnified) = magnified {
            let figure = magnified.close(
                &mut self.items,
                self.context,
                &mut self.budget,
                &mut self.remarks,
            )?;
            if let Some(figure) = figure {
                self.budget.take_shapes(1, false).map_err(|fault| fault.at(figure.id.span))?;
                self.budget
                    .take_memory(Magnified::BYTES)
                    .map_err(|fault| fault.at(figure.id.span))?;
                self.items
                    .try_reserve(1)
                    .map_err(|error| limits::out_of_memory(error).at(figure.id.span))?;
                self.items.push(Item::Figure(figure));
            }
        }
        Ok(())
    }

    fn chart(
        &mut self,
        whole: &PlainShape,
        parts: &[PlainShape],
        trail: &Trail<'_>,
    ) -> Result<(), Fault> {
        if self.is_full() {
            return Ok(());
        }
        for table in [whole].into_iter().chain(parts) {
            self.charge(table.kind, &table.keys, table.span)?;
        }
        let (context, inherited, stacking) =
            (self.context, self.inherited().0.clone(), self.stacking());
        let keys = context.cascade(whole.kind, &whole.keys, whole.span, &inherited, stacking)?;
        let passed_down = chart::passed_down(&keys);
        let mut cascades = Vec::new();
        for part in parts {
            cascades.push(context.cascade(
                part.kind,
                &part.keys,
                part.span,
                &passed_down,
                stacking,
            )?);
        }
        let mut chart = Chart::plan(&keys, &cascades, &context.canvas)?;
        chart.trail = trail();
        chart.is_the_whole_image &= self.transform().is_none() && stacking == Stacking::None;
        let groups = self.transform().map_or(Transform::IDENTITY, |groups| **groups);
        chart.transform = keys.upright.then(groups);

        self.start_item();
        for table in [&keys].into_iter().chain(chart::drawn_parts(&cascades)) {
            let mut description = self.describe(table);
            if let Some(description) = description.as_mut().filter(|_| table.kind.is_a_chart()) {
                description.add_axes(&cascades);
            }
            self.keep_description(description);
            let name = table.get(&NAME).or(table.get(&WORDS)).or(table.get(&TITLE));
            chart.identities.push(self.identify(table.kind.of_figures(), name, table.span));
        }
        self.push(Item::Chart(Box::new(chart)))
    }

    fn shape(
        &mut self,
        kind: Kind,
        keys: &Keys,
        span: Option<Span>,
        trail: &Trail<'_>,
    ) -> Result<(), Fault> {
        if self.is_full() {
            return Ok(());
        }
        self.charge(kind, keys, span)?;
        self.start_item();
        let cascade =
            self.context.cascade(kind, keys, span, &self.inherited().0, self.stacking())?;
        let id = Identity {
            kind: kind.of_figures(),
            name: keys.get(&NAME).map(Box::new),
            span,
            number: self.count,
        };
        let transform = self.transform().cloned();
        let item = match kind.definition().role {
            Role::Mark(lay_out) => {
                let figure = Figure { id, transform, mark: lay_out(&cascade)? };
                figure.check_range().map_err(|fault| fault.at(span))?;
                let own_algorithm =
                    || keys.0.iter().find(|setting| setting.field.name() == "algorithm")?.span;
                figure.check_limits(None).map_err(|fault| fault.at(own_algorithm().or(span)))?;
                Item::Figure(figure)
            }
            Role::Box | Role::Connector => {
                let part = shapes::diagram_part(&cascade)?;
                Item::Plan(Box::new(Plan {
                    id,
                    groups: transform,
                    stack_item: StackItem::None,
                    trail: trail(),
                    part,
                }))
            }
            Role::Group | Role::Chart(_) => return Ok(()),
        };
        self.keep_description(self.describe(&cascade));
        self.count += 1;
        self.push(item)
    }
}
