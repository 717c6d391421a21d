//! Takes plain shapes in order, and makes their figures.

use std::sync::Arc;

use super::diagram::Plan;
use super::style::NAME;
use super::{Cascade, Context, Description, Kind, Receiver, Role, Trail, group};
use crate::base::{Fault, Span, Transform, limits};
use crate::format::{Keys, Setting};
use crate::render;
use crate::render::{Figure, KindName, Mark};

/// Takes a scene's shapes in order.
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
        self.plans.extend(
            later.plans.into_iter().map(|plan| Plan { figure: before + plan.figure, ..plan }),
        );
        self.figures.append(&mut later.figures);
        let both = self
            .descriptions
            .take()
            .zip(later.descriptions)
            .filter(|_| self.figures.len() <= Description::MOST);
        self.descriptions = both.map(|(mut all, later)| {
            all.extend(
                later.into_iter().map(|one| Description { figure: before + one.figure, ..one }),
            );
            all
        });
        Ok(())
    }

    /// Checks that so many more figures, plans and bytes are within the limits and the memory.
    fn make_room(&mut self, figures: usize, plans: usize, bytes: u64) -> Result<(), Fault> {
        let mut reserve = || {
            { limits::DIAGRAM_PARTS }.take(self.plans.len() + plans)?;
            { limits::FIGURE_MEGABYTES }.take(((self.bytes + bytes) / 1_000_000) as usize)?;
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
        let transform = match (group::transform(keys), self.transform()) {
            (own, outer) if own == Transform::IDENTITY => outer.cloned(),
            (own, outer) => Some(Arc::new(outer.map_or(own, |outer| own.then(**outer)))),
        };
        transform.as_deref().map_or(Ok(()), render::check_scale).map_err(|fault| fault.at(span))?;
        let moves = keys
            .0
            .iter()
            .filter(|setting| self.descriptions.is_some() && group::MOVES.contains(&setting.field));
        let moves = moves
            .map(|setting| Setting { owner: Some(owner.as_str().into()), ..setting.clone() })
            .collect();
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
        let cascade = Cascade {
            kind,
            own: keys,
            inherited: [style, &self.inherited().0],
            span,
            sources,
            assets,
            upright,
        };
        let (mark, part) = match kind.definition().role {
            Role::Mark(lay_out) => (lay_out(&cascade)?, None),
            Role::Diagram(plan) => (Mark::Parts(Box::default()), Some(plan(&cascade)?)),
            Role::Group => return Ok(()),
        };
        let name = keys.get(&NAME).map(Box::new);
        let figure = Figure {
            kind: kind.of_figures(),
            name,
            span,
            transform: self.transform().cloned(),
            mark,
        };
        figure.check_range().map_err(|fault| fault.at(span))?;
        let own_algorithm =
            || keys.0.iter().find(|setting| setting.field.name() == "algorithm")?.span;
        figure.check_limits(None).map_err(|fault| fault.at(own_algorithm().or(span)))?;
        let (index, groups) =
            (self.figures.len(), self.groups.iter().map(|group| &group.moves[..]));
        let description = self
            .descriptions
            .as_ref()
            .filter(|_| index < Description::MOST)
            .map(|_| Description::of(&cascade, groups, index));
        self.make_room(1, part.is_some().into(), figure.bytes()).map_err(|fault| fault.at(span))?;
        match self.descriptions.as_mut().zip(description) {
            Some((all, one)) => all.push(one),
            None => self.descriptions = None,
        }
        self.plans.extend(part.map(|part| Plan {
            figure: self.figures.len(),
            groups: figure.transform.clone(),
            trail: trail(),
            part,
        }));
        self.figures.push(figure);
        Ok(())
    }
}
