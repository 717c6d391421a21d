//! The fills, lines and texts of a table's cells.

use std::sync::Arc;

use super::boxes::PlacedShape;
use super::table::{Lines, PlacedCell};
use super::{BoxForm, BoxPlan};
use crate::base::{Color, Rect, Transform, Vector};
use crate::raster::pen::Pen;
use crate::raster::text::TextAlign;
use crate::render::{AnyPrimitive, Corners, Drawn, Label, Mark, Polyline, Primitive};

/// Translucent, so that it suits a light and a dark ground.
const BETWEEN_ROWS: Color = Color::rgba(148, 163, 184, 130);

/// A border with no colour of its own has `Color::NONE`, and gets the box's later.
pub fn of(shape: &PlacedShape<'_>, plan: &BoxPlan, upright: Transform) -> Vec<Mark> {
    let (center, mut marks) = (shape.rect.center(), Vec::new());
    let placed = |rect: Rect| rect.transformed(Transform::translate(center));
    let Some(whole) = shape.table_cells.iter().map(|cell| placed(cell.rect)).reduce(Rect::union)
    else {
        return marks;
    };
    let drawn = |primitive: Arc<dyn Primitive>, fill, stroke, width| {
        let pen = Some(Arc::new(Pen { width, ..Pen::PLAIN }));
        Mark::Drawn(Drawn {
            primitive: AnyPrimitive::Shared(primitive),
            fill,
            stroke,
            pen,
            ..plan.look.drawn.clone()
        })
    };
    let fills_the_box = plan.form == BoxForm::Rect;
    for PlacedCell { cell, rect, .. } in
        shape.table_cells.iter().filter(|placed| placed.cell.fill.is_visible())
    {
        let rect = placed(*rect);
        let corners =
            if fills_the_box { shared_corners(rect, whole, plan) } else { Corners([0.0; 4]) };
        marks.push(drawn(
            corners.facing(upright.y_axis.y).about(rect.transformed(upright)),
            cell.fill,
            Color::NONE,
            0.0,
        ));
    }
    for PlacedCell { cell, rect, is_in_the_first_row, .. } in &shape.table_cells {
        let rect = placed(*rect);
        let (width, color, sides) = match cell.lines {
            Lines::BetweenRows => (1.0, BETWEEN_ROWS, usize::from(!is_in_the_first_row)),
            Lines::Border(width, color) => (width, color.unwrap_or(Color::NONE), 4),
        };
        if width == 0.0
            || matches!(cell.lines, Lines::Border(_, Some(color)) if !color.is_visible())
        {
            continue;
        }
        let corners = [
            rect.min,
            Vector::new(rect.max.x, rect.min.y),
            rect.max,
            Vector::new(rect.min.x, rect.max.y),
        ];
        for side in 0..sides {
            let (mut from, mut to) = (corners[side], corners[(side + 1) % 4]);
            let across = 1 - side % 2;
            let is_on_the_outline = [whole.min[across], whole.max[across]].contains(&from[across]);
            if fills_the_box && is_on_the_outline {
                continue;
            }
            // A line of an odd width lies just past the edge, so that neighbours draw the same one.
            let shift = Vector::new(0.5, 0.5) * (width.round() % 2.0);
            if sides == 4 {
                let overhang = (to - from).unit() * (width / 2.0);
                (from, to) = (from + shift - overhang, to + shift + overhang);
                if fills_the_box {
                    [from, to] = [from, to].map(|at| {
                        Vector::new(
                            at.x.clamp(whole.min.x, whole.max.x),
                            at.y.clamp(whole.min.y, whole.max.y),
                        )
                    });
                }
            } else {
                (from.y, to.y) = (from.y + shift.y, to.y + shift.y);
            }
            marks.push(drawn(
                Arc::new(Polyline([from, to].map(|at| upright.point(at)).into())),
                Color::NONE,
                color,
                width,
            ));
        }
    }
    for PlacedCell { cell, rect, .. } in &shape.table_cells {
        let Some(text) = cell.text().filter(|text| text.ink.is_some()) else { continue };
        let spare = rect.size() - cell.padding * 2.0 - text.frame.size();
        let indent = Vector::new(spare.x * cell.align.map_or(0.0, TextAlign::share), spare.y / 2.0);
        let shift = placed(*rect).min + cell.padding + indent - text.frame.min;
        let placement = Transform::translate(shift).then(upright);
        marks.push(Label::mark(text.clone(), placement, Color::NONE));
    }
    marks
}

/// A fill is rounded where it lies in a corner of the box.
fn shared_corners(rect: Rect, whole: Rect, plan: &BoxPlan) -> Corners {
    let [left, top] = [0, 1].map(|axis| rect.min[axis] == whole.min[axis]);
    let [right, bottom] = [0, 1].map(|axis| rect.max[axis] == whole.max[axis]);
    let is_shared = [top && left, top && right, bottom && right, bottom && left];
    let inner = |radius: f64| (radius - plan.look.stroke_width() / 2.0).max(0.0);
    Corners(
        [0, 1, 2, 3]
            .map(|corner| if is_shared[corner] { inner(plan.look.corners.0[corner]) } else { 0.0 }),
    )
}
