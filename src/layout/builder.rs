//! Takes plain shapes in order, and makes their figures.

use std::sync::Arc;

use super::chart::keys::TITLE;
use super::chart::{self, Chart};
use super::diagram::Plan;
use super::stack::Stack;
use super::style::NAME;
use super::typeface::WORDS;
use super::{
    Cascade, Context, Description, Kind, PlainShape, Receiver, Role, Stacking, Trail, group,
};
use crate::base::{Fault, Span, Transform, limits};
use crate::format::{Keys, Setting};
use crate::render;
use crate::render::{Figure, KindName, Mark, Parts};

pub struct Builder<'a> {
    pub context: &'a Context<'a>,
    groups: Vec<Group>,
    pub figures: Vec<Figure>,
    /// The boxes and connectors, whose figures have no marks yet.
    pub plans: Vec<Plan>,
    /// The charts, likewise.
    pub charts: Vec<Chart>,
    /// One for each figure, if they are wanted and not too many.
    pub descriptions: Option<Vec<Description>>,
    /// About how much memory the figures take.
    bytes: u64,
    /// Whether it has given the fault of a limit, and takes no more shapes.
    pub is_past_a_limit: bool,
}

struct Group {
    /// From the nearest group out to the defaults.
    inherited: Keys,
    /// To the coordinates of the scene, or of the nearest stack; `None` if that changes nothing.
    transform: Option<Arc<Transform>>,
    /// The keys of its own transform, for descriptions.
    moves: Vec<Setting>,
    stack: Option<Stack>,
}

impl<'a> Builder<'a> {
    pub fn new(context: &'a Context<'a>, describes: bool) -> Self {
        Self {
            context,
            groups: Vec::new(),
            figures: Vec::new(),
            plans: Vec::new(),
            charts: Vec::new(),
            descriptions: describes.then(Vec::new),
            bytes: 0,
            is_past_a_limit: false,
        }
    }

    /// Takes over the shapes that `later` has been given.
    pub fn append(&mut self, mut later: Self) -> Result<(), Fault> {
        if self.is_past_a_limit {
            return Ok(());
        }
        let room = self.make_room(later.figures.len(), later.plans.len(), later.bytes);
        room.map_err(|fault| fault.at(later.figures.last().and_then(|last| last.span)))?;
        let before = self.figures.len();
        for plan in later.plans {
            self.plans.push(Plan { figure: before + plan.figure, ..plan });
        }
        for mut chart in later.charts {
            chart.figure += before;
            self.charts.push(chart);
        }
        self.figures.append(&mut later.figures);
        match (&mut self.descriptions, later.descriptions) {
            (Some(all), Some(added)) if self.figures.len() <= Description::MOST => {
                for one in added {
                    all.push(Description { figure: before + one.figure, ..one });
                }
            }
            _ => self.descriptions = None,
        }
        Ok(())
    }

    /// Checks that so many more figures, plans and bytes are within the limits and the memory.
    fn make_room(&mut self, figures: usize, plans: usize, bytes: u64) -> Result<(), Fault> {
        let mut reserve = || {
            let (mut parts, mut megabytes) = (limits::DIAGRAM_PARTS, limits::FIGURE_MEGABYTES);
            parts.take(self.plans.len() + plans)?;
            megabytes.take(((self.bytes + bytes) / 1_000_000) as usize)?;
            self.figures.try_reserve(figures).map_err(limits::out_of_memory)?;
            limits::check_headroom(self.bytes, self.bytes + bytes)
        };
        let room = reserve();
        self.bytes += bytes;
        self.is_past_a_limit = room.is_err();
        room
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
            stack.starts.push(self.figures.len());
        }
    }

    fn stacking(&self) -> Stacking {
        match self.groups.iter().rev().position(|group| group.stack.is_some()) {
            None => Stacking::None,
            Some(0) => Stacking::Item,
            Some(_) => Stacking::WithinAnItem,
        }
    }

    fn cascade<'b>(
        &self,
        kind: Kind,
        own: &'b Keys,
        span: Option<Span>,
        inherited: &'b [Setting],
    ) -> Result<Cascade<'b>, Fault>
    where
        'a: 'b,
    {
        let Context { sources, ref assets, upright, .. } = *self.context;
        let inherited = [self.context.style_of(own)?, inherited];
        Ok(Cascade {
            kind,
            own,
            inherited,
            span,
            sources,
            assets,
            upright,
            stacking: self.stacking(),
        })
    }

    /// The description of the next figure, if that is wanted.
    fn describe(&self, cascade: &Cascade<'_>) -> Option<Description> {
        let (index, groups) =
            (self.figures.len(), self.groups.iter().map(|group| &group.moves[..]));
        (self.descriptions.is_some() && index < Description::MOST)
            .then(|| Description::of(cascade, groups, index))
    }

    fn push(
        &mut self,
        figure: Figure,
        description: Option<Description>,
        plans: usize,
    ) -> Result<(), Fault> {
        self.make_room(1, plans, figure.bytes()).map_err(|fault| fault.at(figure.span))?;
        match self.descriptions.as_mut().zip(description) {
            Some((all, one)) => all.push(one),
            None => self.descriptions = None,
        }
        self.figures.push(figure);
        Ok(())
    }
}

impl Receiver for Builder<'_> {
    fn open(&mut self, keys: &Keys, span: Option<Span>) -> Result<(), Fault> {
        let owner = KindName(&"group").label(keys.get(&NAME).as_deref());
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
        let stack = Stack::of(keys, transform.as_deref().copied().unwrap_or(Transform::IDENTITY))?;
        if stack.is_some() {
            transform = None;
        }
        self.start_item();
        self.groups.push(Group { inherited, transform, moves, stack });
        Ok(())
    }

    fn close(&mut self) -> Result<(), Fault> {
        match self.groups.pop().and_then(|group| group.stack) {
            Some(stack) => stack.close(&mut self.figures, &mut self.plans, self.context),
            None => Ok(()),
        }
    }

    fn chart(
        &mut self,
        whole: &PlainShape,
        parts: &[PlainShape],
        trail: &Trail<'_>,
    ) -> Result<(), Fault> {
        if self.is_past_a_limit {
            return Ok(());
        }
        let inherited = self.inherited().0.clone();
        let keys = self.cascade(whole.kind, &whole.keys, whole.span, &inherited)?;
        let passed_down = chart::passed_down(&keys);
        let parts =
            parts.iter().map(|part| self.cascade(part.kind, &part.keys, part.span, &passed_down));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let mut chart = Chart::plan(&keys, &parts, &self.context.canvas)?;
        (chart.figure, chart.trail) = (self.figures.len(), trail());
        chart.is_the_whole_image &= self.transform().is_none() && keys.stacking == Stacking::None;

        self.start_item();
        let groups = self.transform().map_or(Transform::IDENTITY, |groups| **groups);
        let transform = Some(Arc::new(keys.upright.then(groups)));
        for (index, table) in [&keys].into_iter().chain(chart::drawn_parts(&parts)).enumerate() {
            let name = table.get(&NAME).or(table.get(&WORDS)).or(table.get(&TITLE)).map(Box::new);
            let mark = Mark::Parts(Box::new(Parts {
                room: (index == 0).then_some(chart.room),
                ..Parts::default()
            }));
            let figure = Figure {
                kind: table.kind.of_figures(),
                name,
                span: table.span,
                transform: transform.clone(),
                mark,
            };
            let mut description = self.describe(table);
            if let Some(description) = description.as_mut().filter(|_| index == 0) {
                description.add_axes(&parts);
            }
            self.push(figure, description, 0)?;
        }
        self.charts.push(chart);
        Ok(())
    }

    fn shape(
        &mut self,
        kind: Kind,
        keys: &Keys,
        span: Option<Span>,
        trail: &Trail<'_>,
    ) -> Result<(), Fault> {
        if self.is_past_a_limit {
            return Ok(());
        }
        self.start_item();
        let cascade = self.cascade(kind, keys, span, &self.inherited().0)?;
        let (mark, part) = match kind.definition().role {
            Role::Mark(lay_out) => (lay_out(&cascade)?, None),
            Role::Diagram(plan) => (Mark::Parts(Box::default()), Some(plan(&cascade)?)),
            Role::Group | Role::Chart(_) => return Ok(()),
        };
        let name = keys.get(&NAME).map(Box::new);
        let transform = self.transform().cloned();
        let figure = Figure { kind: kind.of_figures(), name, span, transform, mark };
        figure.check_range().map_err(|fault| fault.at(span))?;
        let own_algorithm =
            || keys.0.iter().find(|setting| setting.field.name() == "algorithm")?.span;
        figure.check_limits(None).map_err(|fault| fault.at(own_algorithm().or(span)))?;
        let (index, groups, description) =
            (self.figures.len(), figure.transform.clone(), self.describe(&cascade));
        self.push(figure, description, part.is_some().into())?;
        if let Some(part) = part {
            self.plans.push(Plan { figure: index, groups, trail: trail(), part });
        }
        Ok(())
    }
}
