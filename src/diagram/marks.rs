//! A diagram that is laid out, as plain marks in colours that suit what is behind them.

use std::sync::Arc;

use super::boxes::{Boxes, PlacedShape};
use super::labels::{along, length_of};
use super::paths::{Link, LinkPath};
use super::{Arrangement, BoxForm, BoxPlan, Look, Part, Route, end_labels, table_marks};
use crate::base::{Buckets, Color, Rect, Transform, Vector};
use crate::raster::filler::FillRule;
use crate::raster::text::Text;
use crate::render::{
    AnyPrimitive, Drawn, Figure, Ground, Group, Label, Mark, Polyline, Primitive, Theme, Traced,
};

/// The usual lines, on a light and on a dark ground.
const INKS: [Color; 2] = [Color::rgb(0x47, 0x55, 0x69), Color::rgb(0xcb, 0xd5, 0xe1)];
const FRAME_INKS: [Color; 2] = [Color::rgb(0x94, 0xa3, 0xb8), Color::rgb(0x7c, 0x8b, 0xa1)];

const ON_EITHER: Color = Color::rgb(0x71, 0x80, 0x96);
impl PlacedShape<'_> {
    /// Where its text lies, in its group's coordinates.
    pub fn text_room(&self) -> Option<Rect> {
        let plan = self.plan?;
        let (half, outer) = (plan.text_room()?.size() * 0.5, self.rect.size() * 0.5);
        let corner = plan.anchor.leaning();
        let (middle, slack) = if plan.is_frame() {
            (self.title_strip.center(), Vector::new(self.title_strip.size().x / 2.0 - half.x, 0.0))
        } else if matches!(plan.form, BoxForm::Rect | BoxForm::None) {
            (self.crisp_rect().center(), outer - plan.padding - half)
        } else {
            (self.crisp_rect().center() + plan.content_offset(outer), Vector::ZERO)
        };
        let shift = Vector::new(corner.x * slack.x.max(0.0), corner.y * slack.y.max(0.0));
        Some(Rect::about(middle + shift, half))
    }
}

fn with_primitive(drawn: &Drawn, primitive: Arc<dyn Primitive>) -> Drawn {
    Drawn { primitive: AnyPrimitive::Shared(primitive), ..drawn.clone() }
}

/// The text, transformed by `turn` and then centred in `room`.
fn label(look: &Look, room: Rect, turn: Transform, upright: Transform) -> Option<Mark> {
    let shift = room.center() - look.text_room()?.transformed(turn).center();
    let placement = turn.then(Transform::translate(shift)).then(upright);
    Some(Label::mark(look.text.clone()?, placement, Color::NONE))
}

/// The strokes that have no colour yet have `Color::NONE`.
fn of_box(
    shape: &PlacedShape<'_>,
    plan: &BoxPlan,
    text: Option<Rect>,
    upright: Transform,
) -> Vec<Mark> {
    let mut marks = Vec::new();
    for outline in 0..plan.outlines {
        let inset = outline as f64 * plan.outline_step();
        let (rect, size) = (shape.crisp_rect(), shape.rect.size());
        // A diamond's tips must move further in than its sides.
        let inset = match plan.form {
            BoxForm::Diamond => Vector::new(size.length() / size.y, size.length() / size.x) * inset,
            _ => Vector::new(inset, inset),
        };
        let rect = Rect::spanning(rect.min + inset, rect.max - inset);
        let (body, other) = plan.primitives(rect.transformed(upright), upright.y_axis.y);
        let mut body = Drawn { stroke: Color::NONE, ..with_primitive(&plan.look.drawn, body) };
        body.is_snapped &= plan.form != BoxForm::Cylinder;
        if outline > 0 {
            body.fill = Color::NONE;
        }
        marks.push(Mark::Drawn(body));
        if let Some(other) = other.filter(|_| outline == 0) {
            let fill =
                if plan.form == BoxForm::Folder { plan.look.drawn.fill } else { Color::NONE };
            marks.push(Mark::Drawn(Drawn {
                fill,
                stroke: Color::NONE,
                ..with_primitive(&plan.look.drawn, other)
            }));
        }
    }
    marks.extend(table_marks::of(shape, plan, upright));
    marks.extend(text.and_then(|room| label(&plan.look, room, plan.turn, upright)));
    marks
}

/// A text at a connector's end or beside a box, centred in `room`.
fn outer_label(
    text: &Text,
    room: Rect,
    to_own: Transform,
    factor: f64,
    upright: Transform,
) -> Mark {
    let scale = Transform::scale(factor, factor);
    let shift = to_own.point(room.center()) - text.frame.transformed(scale).center();
    let placement = scale.then(Transform::translate(shift)).then(upright);
    Label::mark(text.clone(), placement, Color::NONE)
}

fn of_link(link: &Link<'_>, path: &LinkPath, text: Option<Rect>, upright: Transform) -> Vec<Mark> {
    // Its groups have scaled it to nothing, and a pen or a label of no size cannot be drawn.
    if link.factor <= 1e-9 {
        return Vec::new();
    }
    let look = &link.plan.look;
    let is_loose =
        link.is_elbow() && look.corners.largest() == 0.0 && link.plan.routing != Route::Elbow;
    let radius = if is_loose { 16.0 } else { look.corners.largest() } * link.factor;
    let is_polyline = path.curve.is_none() && (radius == 0.0 || path.points.len() == 2);
    let primitive: Arc<dyn Primitive> = if is_polyline {
        Arc::new(Polyline(path.points.iter().map(|&at| upright.point(at)).collect()))
    } else {
        let outline = path.outline(radius, link.heads()).transformed(upright);
        Arc::new(Traced(outline, FillRule::NonZero))
    };
    let pen = Some(Arc::new(look.drawn.pen().scaled(link.factor)));
    let line =
        Mark::Drawn(Drawn { pen, stroke: Color::NONE, ..with_primitive(&look.drawn, primitive) });
    let scale = Transform::scale(link.factor, link.factor);
    [line].into_iter().chain(text.and_then(|room| label(look, room, scale, upright))).collect()
}

/// The texts that a line runs through. The line is not drawn there.
fn gaps(texts: &Buckets<()>, points: &[Vector], upright: Transform) -> Vec<Rect> {
    let mut gaps = Vec::new();
    for pair in points.windows(2) {
        for (room, ()) in texts.near(Rect::spanning(pair[0], pair[1]).grown(2.0)) {
            let gap = room.transformed(upright);
            if room.grown(2.0).crossing(pair[0], pair[1]).is_some() && !gaps.contains(&gap) {
                gaps.push(gap);
            }
        }
    }
    gaps
}

/// The marks of each box and connector by its figure, with no colours yet.
pub fn of(
    boxes: &Boxes<'_>,
    links: &[Link<'_>],
    arrangement: &Arrangement,
    upright: Transform,
) -> Vec<(usize, Group)> {
    let Arrangement { targets, texts, paths, spots, .. } = arrangement;
    let box_texts = boxes.shapes.iter().zip(texts);
    let box_texts = box_texts
        .flat_map(|(shape, text)| Some(text.as_ref()?.transformed(shape.to_view).grown(2.0)));
    let outer = end_labels::place(boxes, links, arrangement);
    let labels = spots.iter().flatten().map(|spot| spot.room).chain(outer.rooms());
    let all_texts: Buckets<()> = box_texts.chain(labels.clone()).map(|room| (room, ())).collect();
    let labels: Buckets<()> = labels.map(|room| (room, ())).collect();

    let mut parts = Vec::new();
    for (((shape, text), target), beside) in
        boxes.shapes.iter().zip(texts).zip(targets).zip(&outer.of_shapes)
    {
        let Some(plan) = shape.plan else { continue };
        let gaps = if plan.is_frame() { gaps(&labels, &target.rim(), upright) } else { Vec::new() };
        let mut marks = of_box(shape, plan, *text, upright);
        if let Some((text, room)) = plan.side_text.as_ref().zip(*beside) {
            marks.push(outer_label(text, room, shape.to_view.inverse(), 1.0, upright));
        }
        parts.push((shape.figure, Group { marks, gaps, ..Group::default() }));
    }
    for (((link, path), spot), rooms) in links.iter().zip(paths).zip(spots).zip(&outer.of_links) {
        let mut marks = of_link(link, path, spot.map(|spot| spot.room), upright);
        for (text, room) in link.plan.end_texts.iter().zip(rooms) {
            if let Some((text, room)) = text.as_ref().zip(*room) {
                marks.push(outer_label(text, room, Transform::IDENTITY, link.factor, upright));
            }
        }
        let gaps = gaps(&all_texts, &path.points, upright);
        parts.push((link.figure, Group { marks, gaps, ..Group::default() }));
    }
    parts
}

/// `None` unless at least two thirds of a line lie on one kind of ground. Its middle then decides.
fn lies_on_dark(line: &[Vector], ground: &Ground, place: usize) -> Option<bool> {
    const SAMPLES: usize = 9;
    if line.len() < 2 {
        return None;
    }
    let step = length_of(line) / SAMPLES as f64;
    let is_dark =
        |&index: &usize| ground.is_dark(along(line, step * (index as f64 + 0.5)).0, place);
    let dark = (0..SAMPLES).filter(is_dark).count();
    (3 * dark.max(SAMPLES - dark) >= 2 * SAMPLES).then_some(2 * dark > SAMPLES)
}

/// Whether a line lies partly on a light and partly on a dark ground, apart from its very ends.
fn lies_on_both(line: &[Vector], ground: &Ground, place: usize) -> bool {
    const SAMPLES: usize = 16;
    let step = length_of(line) / SAMPLES as f64;
    let is_dark = |index: usize| ground.is_dark(along(line, step * index as f64).0, place);
    line.len() > 1 && (2..SAMPLES).any(|index| is_dark(index) != is_dark(1))
}

/// Gives its colours to the figure of `part`, which has this `place` in the paint order.
pub fn color(figure: &mut Figure, part: &Part, ground: &Ground, place: usize, theme: Theme) {
    let (to_scene, look) = (figure.transform(), part.look());
    let is_frame = matches!(part, Part::Box(plan) if plan.is_frame());
    let has_no_outline = matches!(part, Part::Box(plan) if plan.form == BoxForm::None);
    let outlines = if let Part::Box(plan) = part { plan.outlines } else { 0 };
    for (index, mark) in figure.marks_mut().iter_mut().enumerate() {
        match mark {
            Mark::Drawn(_) if has_no_outline && index < outlines => {}
            // A cell's fill has no stroke, and its line may have a colour of its own.
            Mark::Drawn(drawn) if drawn.stroke.is_visible() || drawn.pen().width == 0.0 => {}
            Mark::Drawn(drawn) => {
                let usual = || {
                    let outline = drawn.primitive.outline();
                    // The lines within a box lie on its own fill, which a dark page does not darken.
                    let is_within = theme == Theme::Dark && index > 0;
                    let count = if is_within { place + 1 } else { place };
                    let mut is_dark =
                        ground.is_dark(to_scene.point(outline.hull().center()), count);
                    if matches!(part, Part::Connector(_)) && ground.has_fills() {
                        let line = outline.transformed(to_scene).flattened();
                        // A fill that was chosen for a white page is now a sharp contrast.
                        if theme == Theme::Dark && lies_on_both(&line, ground, place) {
                            return ON_EITHER;
                        }
                        is_dark = lies_on_dark(&line, ground, place).unwrap_or(is_dark);
                    }
                    let [on_light, on_dark] = if is_frame { FRAME_INKS } else { INKS };
                    if is_dark { on_dark } else { on_light }
                };
                drawn.stroke = look.color.unwrap_or_else(usual);
            }
            Mark::Text(label) => {
                let middle = label.placement.then(to_scene).point(label.text.frame.center());
                let usual =
                    || if ground.is_dark(middle, place + 1) { Color::WHITE } else { Color::BLACK };
                label.color = look.text_color.unwrap_or_else(usual);
            }
            _ => {}
        }
    }
}
