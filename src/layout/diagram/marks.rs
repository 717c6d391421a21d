//! A diagram that is laid out, as plain marks in colours that suit what is behind them.

use std::sync::Arc;

use super::boxes::{Boxes, Node};
use super::buckets::Buckets;
use super::labels::is_struck;
use super::routes::{Course, Link};
use super::target::flattened;
use super::{Arrangement, BoxForm, BoxPlan, Look};
use crate::base::{Color, Point, Rect, Transform, Vector};
use crate::raster::FULL;
use crate::raster::filler::FillRule;
use crate::render::{AnyPrimitive, Drawn, Figure, Label, Mark, Parts, Polyline, Primitive, Traced};

/// The usual lines, on a light and on a dark ground.
const INKS: [Color; 2] = [Color::rgb(0x47, 0x55, 0x69), Color::rgb(0xcb, 0xd5, 0xe1)];
const FRAME_INKS: [Color; 2] = [Color::rgb(0x94, 0xa3, 0xb8), Color::rgb(0x7c, 0x8b, 0xa1)];

impl Node<'_> {
    /// Where its text lies, in its group's coordinates.
    pub fn text_room(&self, is_on_the_right: bool) -> Option<Rect> {
        let plan = self.plan?;
        let (half, outer) = (plan.text_room()?.size() * 0.5, self.rect.size() * 0.5);
        let corner =
            Vector::from(plan.anchor.corner(Point::new(2, 2))) * -1.0 - Vector::new(1.0, 1.0);
        let (middle, slack) = match plan.form {
            _ if plan.is_frame() => {
                (self.heading.center(), Vector::new(self.heading.size().x / 2.0 - half.x, 0.0))
            }
            BoxForm::Rect | BoxForm::None => {
                (self.crisp_rect().center(), outer - plan.padding - half)
            }
            _ => (self.crisp_rect().center() + plan.content_offset(outer), Vector::ZERO),
        };
        let across = if is_on_the_right { 1.0 } else { corner.x };
        Some(Rect::about(
            middle + Vector::new(across * slack.x.max(0.0), corner.y * slack.y.max(0.0)),
            half,
        ))
    }
}

fn with(drawn: &Drawn, primitive: Arc<dyn Primitive>) -> Drawn {
    Drawn { primitive: AnyPrimitive::Shared(primitive), ..drawn.clone() }
}

/// `turn` takes the text to where `room` is, but for a shift.
fn label(look: &Look, room: Rect, turn: Transform, upright: Transform) -> Option<Mark> {
    let shift = room.center() - look.text_room()?.transformed(turn).center();
    let placement = turn.then(Transform::translate(shift)).then(upright);
    Some(Mark::Text(Box::new(Label { text: look.text.clone()?, placement, color: Color::NONE })))
}

fn of_box(node: &Node<'_>, plan: &BoxPlan, text: Option<Rect>, upright: Transform) -> Vec<Mark> {
    let (body, lip) = plan.primitives(node.crisp_rect().transformed(upright), upright.y_axis.y);
    let lip = lip.map(|lip| Drawn { fill: Color::NONE, ..with(&plan.look.drawn, lip) });
    let mut body = with(&plan.look.drawn, body);
    body.is_snapped &= plan.form != BoxForm::Cylinder;
    let drawn = [body].into_iter().chain(lip).map(Mark::Drawn);
    drawn.chain(text.and_then(|room| label(&plan.look, room, plan.turn, upright))).collect()
}

fn of_link(link: &Link<'_>, route: &Course, text: Option<Rect>, upright: Transform) -> Vec<Mark> {
    // Its groups have scaled it to nothing, and a pen or a label of no size cannot be drawn.
    if link.factor <= 1e-9 {
        return Vec::new();
    }
    let look = &link.plan.look;
    let is_loose =
        link.is_elbow() && look.radius == 0.0 && link.plan.routing != super::Route::Elbow;
    let radius = if is_loose { 16.0 } else { look.radius } * link.factor;
    let primitive: Arc<dyn Primitive> =
        match route.curve.is_none() && (radius == 0.0 || route.points.len() == 2) {
            true => Arc::new(Polyline(route.points.iter().map(|&at| upright.point(at)).collect())),
            false => Arc::new(Traced(
                route.outline(radius, link.heads()).transformed(upright),
                FillRule::NonZero,
            )),
        };
    let pen = Some(Arc::new(look.drawn.pen().scaled(link.factor)));
    let line = Mark::Drawn(Drawn { pen, ..with(&look.drawn, primitive) });
    let scale = Transform::scale(link.factor, link.factor);
    [line].into_iter().chain(text.and_then(|room| label(look, room, scale, upright))).collect()
}

/// The marks of each box and connector by its figure, with no colours yet.
pub fn of(
    boxes: &Boxes<'_>,
    links: &[Link<'_>],
    arrangement: &Arrangement,
    upright: Transform,
) -> Vec<(usize, Parts)> {
    let of_boxes = boxes
        .nodes
        .iter()
        .zip(&arrangement.texts)
        .flat_map(|(node, text)| Some(text.as_ref()?.transformed(node.to_view).grown(2.0)));
    let texts: Buckets<()> = of_boxes
        .chain(arrangement.spots.iter().flatten().map(|spot| spot.room))
        .map(|room| (room, ()))
        .collect();
    let labels: Buckets<()> =
        arrangement.spots.iter().flatten().map(|spot| (spot.room, ())).collect();
    let gaps = |texts: &Buckets<()>, points: &[Vector]| {
        let struck = points.windows(2).flat_map(|pair| {
            let piece = (None, [pair[0], pair[1]]);
            let near = texts.near(Rect::spanning(pair[0], pair[1]).grown(2.0));
            near.map(|found| found.0).filter(move |room| is_struck(room.grown(2.0), &piece))
        });
        let mut gaps = Vec::new();
        struck
            .map(|room| room.transformed(upright))
            .for_each(|room| gaps.extend((!gaps.contains(&room)).then_some(room)));
        gaps
    };

    let mut parts = Vec::new();
    for ((node, text), target) in
        boxes.nodes.iter().zip(&arrangement.texts).zip(&arrangement.targets)
    {
        let Some(plan) = node.plan else { continue };
        let gaps = if plan.is_frame() { gaps(&labels, &target.rim()) } else { Vec::new() };
        parts.push((node.figure, Parts { marks: of_box(node, plan, *text, upright), gaps }));
    }
    for ((link, route), spot) in links.iter().zip(&arrangement.routes).zip(&arrangement.spots) {
        let marks = of_link(link, route, spot.map(|spot| spot.room), upright);
        parts.push((link.figure, Parts { marks, gaps: gaps(&texts, &route.points) }));
    }
    parts
}

/// The fills of a scene, to tell the colour behind a point.
pub struct Ground {
    background: [u8; 3],
    /// Each with its figure and its outline in the scene.
    fills: Buckets<(usize, Color, Vec<Vector>)>,
}

impl Ground {
    pub fn of(figures: &[Figure], background: Color) -> Self {
        let fills = figures.iter().enumerate().flat_map(|(index, figure)| {
            figure.drawn().filter(|drawn| drawn.fill.is_visible()).flat_map(move |drawn| {
                let points = flattened(&drawn.primitive.outline().transformed(figure.transform()));
                Some((Rect::around(points.iter().copied())?, (index, drawn.fill, points)))
            })
        });
        // A transparent image is most often shown on white.
        Self { background: background.over([255; 3], FULL), fills: fills.collect() }
    }

    /// After the first `count` figures.
    fn is_dark(&self, at: Vector, count: usize) -> bool {
        let holds = |points: &[Vector]| {
            let edges = points.iter().zip(points.iter().cycle().skip(1));
            let spanning = edges.filter(|(a, b)| (a.y <= at.y) != (b.y <= at.y));
            spanning.filter(|(a, b)| at.x < a.x + (at.y - a.y) * (b.x - a.x) / (b.y - a.y)).count()
                % 2
                == 1
        };
        let fills = self
            .fills
            .near(Rect::at(at))
            .map(|found| &found.1)
            .filter(|fill| fill.0 < count && holds(&fill.2));
        let color = fills.fold(self.background, |below, fill| fill.1.over(below, FULL));
        // The luminance at which black and white have equal contrast, as WCAG measures it.
        let linear =
            color.map(|channel| libm::pow((f64::from(channel) / 255.0 + 0.055) / 1.055, 2.4));
        0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] < 0.179
    }

    /// Gives the figure at `index` its colours. `plan` is `None` for a connector.
    pub fn color(&self, figure: &mut Figure, index: usize, look: &Look, plan: Option<&BoxPlan>) {
        let to_scene = figure.transform();
        for mark in figure.marks_mut() {
            match mark {
                Mark::Drawn(drawn) if plan.is_some_and(|plan| plan.form == BoxForm::None) => {
                    drawn.stroke = Color::NONE
                }
                Mark::Drawn(drawn) => {
                    let usual = || {
                        let middle = to_scene.point(drawn.primitive.outline().hull().center());
                        let inks =
                            if plan.is_some_and(BoxPlan::is_frame) { FRAME_INKS } else { INKS };
                        inks[usize::from(self.is_dark(middle, index))]
                    };
                    drawn.stroke = look.color.unwrap_or_else(usual);
                }
                Mark::Text(label) => {
                    let middle = label.placement.then(to_scene).point(label.text.frame.center());
                    let usual = || {
                        if self.is_dark(middle, index + 1) { Color::WHITE } else { Color::BLACK }
                    };
                    label.color = look.text_color.unwrap_or_else(usual);
                }
                _ => {}
            }
        }
    }
}
