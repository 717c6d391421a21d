//! Puts the shapes of a group end to end.
//!
//! While a stack is open, its shapes are laid out about its own (0, 0). When it closes, each item is
//! measured and moved to its place, and only then gets the transforms of the groups around it.

use std::sync::Arc;

use super::Context;
use super::diagram::{Diagram, Part, Plan, Position};
use super::group::{ALIGN, Align, GAP, STACK, Way};
use crate::base::{Fault, Rect, Transform, Vector};
use crate::format::Keys;
use crate::render::{self, Canvas, Figure, Mark};

pub struct Stack {
    /// The axis along which it grows.
    along: usize,
    gap: f64,
    align: Align,
    /// To the coordinates of the scene, or of the stack around it.
    outer: Transform,
    /// The index of the first figure of each item.
    pub starts: Vec<usize>,
}

impl Stack {
    /// `None` for a group that is no stack.
    pub fn of(keys: &Keys, outer: Transform) -> Result<Option<Self>, Fault> {
        let Some(way) = keys.get(&STACK) else {
            let Some(stray) = keys.find(&GAP.field).or(keys.find(&ALIGN.field)) else {
                return Ok(None);
            };
            let message = format!("`{}` is for a stack", stray.field.name());
            return Err(
                Fault::new(message, "add `stack = \"down\"` or `stack = \"right\"`").at(stray.span)
            );
        };
        let (gap, align) =
            (keys.get(&GAP).unwrap_or(0.0), keys.get(&ALIGN).unwrap_or(Align::Start));
        Ok(Some(Self {
            along: usize::from(way == Way::Down),
            gap,
            align,
            outer,
            starts: Vec::new(),
        }))
    }

    /// `plans` are in the order of their figures.
    pub fn close(
        self,
        figures: &mut [Figure],
        plans: &mut [Plan],
        context: &Context<'_>,
    ) -> Result<(), Fault> {
        let ends = self.starts.iter().skip(1).copied().chain([figures.len()]);
        let mut items = Vec::new();
        for (start, end) in self.starts.iter().copied().zip(ends) {
            let [first, last] =
                [start, end].map(|index| plans.partition_point(|plan| plan.figure < index));
            let room = measure(&figures[start..end], &plans[first..last], start, context);
            items.push((
                start..end,
                first..last,
                room.map(|room| room.transformed(context.upright)),
            ));
        }
        let (along, across) = (self.along, 1 - self.along);
        let widest = items
            .iter()
            .flat_map(|item| item.2)
            .map(|room| room.size()[across])
            .fold(0.0, f64::max);
        let mut length = 0.0;
        for (own_figures, own_plans, room) in items {
            let mut shift = Vector::ZERO;
            if let Some(room) = room {
                let share = [0.0, 0.5, 1.0][self.align as usize];
                shift[along] = length;
                shift[across] = ((widest - room.size()[across]) * share).floor();
                // The first pixel's corner is half a pixel from its centre.
                shift = (shift - room.min - Vector::new(0.5, 0.5)).nearest_pixel().into();
                length += room.size()[along] + self.gap;
            }
            let mut transform =
                Transform::translate(context.upright.direction(shift)).then(self.outer);
            if transform == Transform::IDENTITY && plans[own_plans.clone()].iter().any(has_no_place)
            {
                // A diagram tells groups apart by their transforms. Without this unseen offset, the
                // item's boxes would join those of the scene, and be centred with them.
                transform.offset.x = f64::MIN_POSITIVE;
            }
            for figure in &mut figures[own_figures] {
                figure.transform = Some(Arc::new(figure.transform().then(transform)));
                render::check_scale(&figure.transform())
                    .and_then(|()| figure.check())
                    .map_err(|fault| fault.about(&figure.label()).at(figure.span))?;
            }
            for plan in &mut plans[own_plans] {
                plan.groups.clone_from(&figures[plan.figure].transform);
            }
        }
        Ok(())
    }
}

fn has_no_place(plan: &Plan) -> bool {
    matches!(&plan.part, Part::Box(plan) if matches!(plan.position, Position::Cell(_) | Position::Free { .. }))
}

/// The box of an item whose first figure is at `start`. Its boxes are laid out on trial for that.
fn measure(
    figures: &[Figure],
    plans: &[Plan],
    start: usize,
    context: &Context<'_>,
) -> Option<Rect> {
    let union = |figures: &[Figure]| figures.iter().filter_map(room_of).reduce(Rect::union);
    if plans.is_empty() {
        return union(figures);
    }
    let canvas = Canvas { size: [None; 2], ..context.canvas.clone() };
    let trial = |is_taken: fn(&Part) -> bool| {
        let taken = plans.iter().filter(|plan| is_taken(&plan.part));
        let plans = taken.map(|plan| Plan { figure: plan.figure - start, ..plan.clone() });
        let mut figures = figures.to_vec();
        Diagram::lay_out(&mut figures, plans.collect(), &canvas, context.sources).ok()?;
        union(&figures)
    };
    // A connector or a frame that names boxes of other items takes no room in the stack.
    trial(|_| true).or_else(|| trial(|part| matches!(part, Part::Box(plan) if !plan.is_frame())))
}

/// Text takes the box of its lines, so that rows of it align whatever their letters are.
fn room_of(figure: &Figure) -> Option<Rect> {
    if let Some(room) = figure.room() {
        return Some(room);
    }
    let to_stack = figure.transform();
    let on_pixels = |room: Rect| Some(room.grown(-0.25).pixels().squares());
    let of_mark = |mark: &Mark| match mark {
        Mark::Text(label) => {
            on_pixels(label.text.frame.transformed(label.placement.then(to_stack)))
        }
        Mark::Picture(picture) => on_pixels(picture.room().transformed(to_stack)),
        Mark::Drawn(drawn) => {
            let alone = Figure {
                mark: mark.clone(),
                name: None,
                transform: figure.transform.clone(),
                ..*figure
            };
            // What is invisible still takes its room, and so can serve as a space.
            let hull = || drawn.primitive.outline().hull().transformed(to_stack).pixels();
            Some(render::extend(None, &[alone]).unwrap_or_else(hull).squares())
        }
        Mark::Parts(_) => None,
    };
    figure.marks().iter().filter_map(of_mark).reduce(Rect::union)
}
