//! Plain shapes to figures: styles resolved, text measured, groups undone. Still in fractions.

pub mod canvas;
mod cascade;
mod description;
mod figure;

use std::collections::BTreeMap;
use std::sync::Arc;

use smol_str::SmolStr;

pub use canvas::{Canvas, YAxis};
pub use cascade::Cascade;
pub use description::Description;
pub use figure::{Drawn, Figure, Label, Mark, Parts, Picture};

use crate::diagram::Plan;
use crate::error::{Fault, Faults, quoted};
use crate::expand::{Receiver, Settings, Trail};
use crate::geometry::Transform;
use crate::keys::{Keys, Setting};
use crate::keyword::unknown;
use crate::limits;
use crate::read::{Assets, Loader, SourceMap, Span};
use crate::shapes::common::{ALGORITHM, NAME, STYLE};
use crate::shapes::text::FONT;
use crate::shapes::{Kind, Role, group};

/// What all the shapes of a scene share.
pub struct Context<'a> {
    sources: &'a SourceMap,
    assets: Assets<'a>,
    upright: Transform,
    styles: BTreeMap<SmolStr, Keys>,
    defaults: Keys,
}

impl<'a> Context<'a> {
    pub fn bare(loader: &'a Loader, canvas: &Canvas) -> Self {
        Self {
            sources: &loader.sources,
            assets: Assets::new(loader),
            upright: canvas.upright(),
            styles: BTreeMap::new(),
            defaults: Keys::default(),
        }
    }

    pub fn new(
        loader: &'a Loader,
        canvas: &Canvas,
        settings: &Settings,
        faults: &mut Faults,
    ) -> Self {
        let mut context = Self::bare(loader, canvas);
        let styles = settings.styles.iter().map(|(name, keys)| (Some(name), keys));
        for (name, keys) in styles.chain([(None, &settings.defaults)]) {
            let owner =
                name.map_or("defaults".to_owned(), |name| format!("style {}", quoted(name)));
            let fonts = keys.get(&FONT).unwrap_or_default();
            let passed = fonts
                .iter()
                .try_for_each(|font| context.assets.font(font, keys.span_of(&FONT)).map(drop));
            let passed = passed.and_then(|()| context.passed_down(keys, &owner));
            let passed =
                faults.keep(passed.map_err(|fault| fault.about(&owner))).unwrap_or_default();
            match name {
                Some(name) => drop(context.styles.insert(name.clone(), passed)),
                None => context.defaults = passed,
            }
        }
        context
    }

    /// What shapes inherit from a table: its style keys, and then those of the style that it names.
    fn passed_down(&self, keys: &Keys, owner: &str) -> Result<Keys, Fault> {
        let own = keys.0.iter().filter(|setting| setting.field.is_style);
        let mut passed: Vec<_> =
            own.map(|setting| Setting { owner: Some(owner.into()), ..setting.clone() }).collect();
        // Within one table, the key for a family wins over `algorithm`.
        passed.sort_by_key(|setting| *setting.field == ALGORITHM.field);
        passed.extend(self.style_of(keys)?.iter().cloned());
        Ok(Keys(passed))
    }

    fn style_of(&self, keys: &Keys) -> Result<&[Setting], Fault> {
        let Some(name) = keys.get(&STYLE) else { return Ok(&[]) };
        let style = self.styles.get(&name).ok_or_else(|| {
            const MOST_LISTED: usize = 100;
            let known: Vec<_> = self.styles.keys().take(MOST_LISTED).map(SmolStr::as_str).collect();
            let mut fault = unknown("style", &name, &known).at(keys.span_of(&STYLE));
            if matches!(name.as_str(), "dashed" | "dotted") {
                fault.help = "use `dash = [6, 3]`, or define this style in [styles]".to_owned();
            } else if known.is_empty() {
                fault.help = "define it in a [styles.NAME] table".to_owned();
            }
            fault
        })?;
        Ok(&style.0)
    }
}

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
        let owner = Kind::of(&group::GROUP).label(keys.get(&NAME).as_deref());
        let mut inherited = self.context.passed_down(keys, &owner)?;
        inherited.0.extend_from_slice(&self.inherited().0);
        let transform = match (group::transform(keys), self.transform()) {
            (own, outer) if own == Transform::IDENTITY => outer.cloned(),
            (own, outer) => Some(Arc::new(outer.map_or(own, |outer| own.then(**outer)))),
        };
        transform.as_deref().map_or(Ok(()), figure::check_scale).map_err(|fault| fault.at(span))?;
        let moves = keys
            .0
            .iter()
            .filter(|setting| self.descriptions.is_some() && group::is_a_move(setting.field));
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
        let figure = Figure { kind, name, span, transform: self.transform().cloned(), mark };
        figure.check_range().map_err(|fault| fault.at(span))?;
        let own_algorithm =
            || keys.0.iter().find(|setting| setting.field.name() == "algorithm")?.span;
        figure.admit(None).map_err(|fault| fault.at(own_algorithm().or(span)))?;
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
            trail: trail(),
            part,
        }));
        self.figures.push(figure);
        Ok(())
    }
}
