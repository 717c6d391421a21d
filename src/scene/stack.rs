//! Puts the shapes of a group end to end.
//!
//! While a stack is open, its shapes are laid out about its own (0, 0). When it closes, each item is
//! measured and moved to its place, and only then gets the transforms of the groups around it.

use std::ops::Range;

use super::items::Item;
use crate::base::{Edition, Fault, Rect, Transform, Vector};
use crate::diagram::{Diagram, Element, Part, Position, StackItem};
use crate::format::Keys;
use crate::layout::Context;
use crate::layout::group::{ALIGN, GAP, STACK, StackAlign, StackDirection, WRAP};
use crate::render::{self, Canvas, Figure, Mark};

pub struct Stack {
    /// The axis along which it grows.
    along: usize,
    gap: f64,
    align: StackAlign,
    wrap: f64,
    /// To the coordinates of the scene, or of the stack around it.
    outer: Transform,
    /// Where each of its items starts among the scene's. A group is one item of a stack.
    pub starts: Vec<usize>,
}

impl Stack {
    /// `None` for a group that is no stack.
    pub fn of(keys: &Keys, outer: Transform) -> Result<Option<Self>, Fault> {
        let Some(way) = keys.get(&STACK) else {
            let Some(stray) =
                keys.find(&GAP.field).or(keys.find(&ALIGN.field)).or(keys.find(&WRAP.field))
            else {
                return Ok(None);
            };
            let message = format!("`{}` is for a stack", stray.field.name());
            return Err(
                Fault::new(message, "add `stack = \"down\"` or `stack = \"right\"`").at(stray.span)
            );
        };
        let (gap, align) =
            (keys.get(&GAP).unwrap_or(0.0), keys.get(&ALIGN).unwrap_or(StackAlign::Start));
        let along = if way == StackDirection::Down { 1 } else { 0 };
        let wrap = keys.get(&WRAP).unwrap_or(f64::MAX);
        Ok(Some(Self { along, gap, align, wrap, outer, starts: Vec::new() }))
    }

    pub fn close(self, items: &mut [Item], context: &Context<'_>) -> Result<(), Fault> {
        let ends = self.starts.iter().skip(1).copied().chain([items.len()]);
        let ranges = Vec::from_iter(self.starts.iter().zip(ends).map(|(&start, end)| start..end));
        let (mut line, mut length, mut offset) = (Vec::new(), 0.0, 0.0);
        for range in ranges {
            let room = measure(&items[range.clone()], context);
            let own = room.map_or(0.0, |room| room.size()[self.along]);
            if length > 0.0 && length + own > self.wrap {
                offset += self.put_line(&mut std::mem::take(&mut line), offset, items, context)?
                    + self.gap;
                length = 0.0;
            }
            length += if room.is_some() { own + self.gap } else { 0.0 };
            line.push((range, room));
        }
        self.put_line(&mut line, offset, items, context).map(drop)
    }

    /// Puts some items end to end, `offset` across from the stack's start. Returns their breadth.
    fn put_line(
        &self,
        line: &mut [(Range<usize>, Option<Rect>)],
        offset: f64,
        items: &mut [Item],
        context: &Context<'_>,
    ) -> Result<f64, Fault> {
        let (along, across) = (self.along, 1 - self.along);
        let widest = line
            .iter()
            .flat_map(|(_, room)| *room)
            .fold(0.0, |most, room| room.size()[across].max(most));
        let share = match self.align {
            StackAlign::Start | StackAlign::Stretch => 0.0,
            StackAlign::Center => 0.5,
            StackAlign::End => 1.0,
        };
        let mut length = 0.0;
        for (range, room) in line {
            let own = &mut items[range.clone()];
            if let (StackAlign::Stretch, [Item::Plan(plan)]) = (self.align, &mut *own)
                && let Part::Box(plan) = &mut plan.part
            {
                plan.least[across] =
                    plan.least[across].max(widest - plan.look.stroke_width().ceil());
                *room = measure(own, context);
            }
            let mut shift = Vector::ZERO;
            if let Some(room) = room {
                shift[along] = length;
                shift[across] = offset + ((widest - room.size()[across]) * share).floor();
                // The first pixel's corner is half a pixel from its centre.
                shift = (shift - room.min - Vector::new(0.5, 0.5)).nearest_pixel().into();
                length += room.size()[along] + self.gap;
            }
            let transform = Transform::translate(context.upright.direction(shift)).then(self.outer);
            put(own, transform, context.canvas.edition)?;
        }
        Ok(widest)
    }
}

/// Moves one item of a stack to its place.
fn put(items: &mut [Item], transform: Transform, edition: Edition) -> Result<(), Fault> {
    let Some(number) = items.first().map(|first| first.id().number) else { return Ok(()) };
    let is_unmoved = transform == Transform::IDENTITY && items.iter().any(has_no_place);
    for item in items {
        let to_outer = item.transform_by(transform);
        let mut checked = render::check_scale(&to_outer);
        match item {
            Item::Figure(figure) => checked = checked.and_then(|()| figure.check()),
            Item::Plan(plan) => {
                plan.stack_item = match plan.stack_item {
                    StackItem::None if edition.keeps_stack_items_apart => {
                        StackItem::Numbered(number)
                    }
                    inner @ StackItem::Numbered(_) => inner,
                    _ if to_outer.offset.x != 0.0 => StackItem::None,
                    StackItem::None if is_unmoved => StackItem::Unmoved { stacks: 1 },
                    StackItem::Unmoved { stacks } if is_unmoved => {
                        StackItem::Unmoved { stacks: stacks + 1 }
                    }
                    unchanged => unchanged,
                };
            }
            Item::Chart(_) => {}
        }
        checked.map_err(|fault| item.id().blame(fault))?;
    }
    Ok(())
}

fn has_no_place(item: &Item) -> bool {
    let Item::Plan(plan) = item else { return false };
    let Part::Box(plan) = &plan.part else { return false };
    matches!(plan.position, Position::Cell(_) | Position::Free { .. })
}

/// The box of one item of a stack, with y down. Its boxes and connectors are laid out on trial for that.
fn measure(items: &[Item], context: &Context<'_>) -> Option<Rect> {
    let mut rooms = Vec::new();
    for item in items {
        match item {
            Item::Figure(figure) => rooms.extend(room_of(figure)),
            Item::Chart(chart) => rooms.push(chart.room.transformed(chart.transform)),
            Item::Plan(_) => {}
        }
    }
    if items.iter().any(Item::is_a_plan) {
        let canvas = Canvas { size: [None; 2], ..context.canvas.clone() };
        let mut elements = Vec::from_iter(items.iter().map(Item::element));
        let mut trial = Diagram::lay_out(&elements, &canvas, context.sources);
        if trial.is_err() {
            // A connector or a frame that names boxes of other items takes no room in the stack.
            elements.retain(|element| match element {
                Element::Plan(plan) => matches!(&plan.part, Part::Box(plan) if !plan.is_frame()),
                _ => true,
            });
            trial = Diagram::lay_out(&elements, &canvas, context.sources);
        }
        rooms.extend(trial.ok()?.figures.iter().filter_map(room_of));
    }
    rooms.into_iter().reduce(Rect::union).map(|room| room.transformed(context.upright))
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
                id: figure.id.clone(),
                transform: figure.transform.clone(),
                mark: mark.clone(),
            };
            // What is invisible still takes its room, and so can serve as a space.
            let hull = || drawn.primitive.outline().hull().transformed(to_stack).pixels();
            Some(render::extend(None, &[alone]).unwrap_or_else(hull).squares())
        }
        Mark::Group(_) => None,
    };
    figure.marks().iter().filter_map(of_mark).reduce(Rect::union)
}
