//! Takes plain shapes in order, and makes their figures.

use std::sync::Arc;

use super::diagram::Plan;
use super::style::NAME;
use super::{Cascade, Context, Description, Kind, Receiver, Role, Trail, group};
use crate::base::{Fault, Span, Transform, limits};
use crate::format::{Keys, Setting};
use crate::render;
use crate::render::{Figure, KindName, Mark};

pub struct Builder<'a> {
    pub context: &'a Context<'a>,
    groups: Vec<Group>,
    pub figures: Vec<Figure>,
    /// The boxes and connectors, whose figures have no marks yet.
    pub plans: Vec<Plan>,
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
    /// To the scene's coordinates; `None` if that changes nothing.
    transform: Option<Arc<Transform>>,
    /// The keys of its own transform, for descriptions.
    moves: Vec<Setting>,
}

impl<'a> Builder<'a> {
    pub fn new(context: &'a Context<'a>, describes: bool) -> Self {
        Self {
            context,
            groups: Vec::new(),
            figures: Vec::new(),
            plans: Vec::new(),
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
}

impl Receiver for Builder<'_> {
    fn open(&mut self, keys: &Keys, span: Option<Span>) -> Result<(), Fault> {
        let owner = KindName(&"group").label(keys.get(&NAME).as_deref());
        let mut inherited = self.context.passed_down(keys, &owner)?;
        inherited.0.extend_from_slice(&self.inherited().0);
        let own = group::transform(keys);
        let transform = match self.transform() {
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
        self.groups.push(Group { inherited, transform, moves });
        Ok(())
    }

    fn close(&mut self) {
        self.groups.pop();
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
        let Context { sources, ref assets, upright, .. } = *self.context;
        let style = self.context.style_of(keys)?;
        let inherited = [style, self.inherited().0.as_slice()];
        let cascade = Cascade { kind, own: keys, inherited, span, sources, assets, upright };
        let (mark, part) = match kind.definition().role {
            Role::Mark(lay_out) => (lay_out(&cascade)?, None),
            Role::Diagram(plan) => (Mark::Parts(Box::default()), Some(plan(&cascade)?)),
            Role::Group => return Ok(()),
        };
        let name = keys.get(&NAME).map(Box::new);
        let transform = self.transform().cloned();
        let figure = Figure { kind: kind.of_figures(), name, span, transform, mark };
        figure.check_range().map_err(|fault| fault.at(span))?;
        let own_algorithm =
            || keys.0.iter().find(|setting| setting.field.name() == "algorithm")?.span;
        figure.check_limits(None).map_err(|fault| fault.at(own_algorithm().or(span)))?;
        let index = self.figures.len();
        let groups = self.groups.iter().map(|group| &group.moves[..]);
        let is_described = self.descriptions.is_some() && index < Description::MOST;
        let description = is_described.then(|| Description::of(&cascade, groups, index));
        self.make_room(1, part.is_some().into(), figure.bytes()).map_err(|fault| fault.at(span))?;
        match self.descriptions.as_mut().zip(description) {
            Some((all, one)) => all.push(one),
            None => self.descriptions = None,
        }
        if let Some(part) = part {
            let groups = figure.transform.clone();
            self.plans.push(Plan { figure: index, groups, trail: trail(), part });
        }
        self.figures.push(figure);
        Ok(())
    }
}
