//! Gives every box its place: in a cell, at a point, or around others.

use std::collections::HashMap;

use super::grid::{Cells, Grid, Tracks};
use super::target::{CLEARANCE, Target};
use super::{BoxForm, BoxPlan, Position};
use crate::base::{Fault, Rect, Transform, Vector, printable};
use crate::render::{AnyPrimitive, Canvas, Figure};

/// Between a frame's title and its boxes, and its edge.
const TITLE_SPACE: f64 = 8.0;

/// A box, or a plain shape that is referred to.
pub struct Node<'a> {
    pub figure: usize,
    pub plan: Option<&'a BoxPlan>,
    /// From its group's coordinates, with y down.
    pub to_view: Transform,
    /// In those coordinates, along the middle of its stroke.
    pub rect: Rect,
    /// In a frame, the strip that holds the title.
    pub heading: Rect,
    pub members: Vec<usize>,
    pub cells: Option<Cells>,
}

pub struct Boxes<'a> {
    pub nodes: Vec<Node<'a>>,
    pub grids: Vec<Grid>,
    /// The nodes that are frames, each after those that it holds.
    pub frames: Vec<usize>,
    figures: &'a [Figure],
    canvas: &'a Canvas,
}

/// A fault, and the node or figure that has it.
pub type Blamed = (usize, Fault);

impl<'a> Node<'a> {
    pub fn new(
        figure: usize,
        plan: Option<&'a BoxPlan>,
        groups: Transform,
        upright: Transform,
    ) -> Self {
        let text = plan.and_then(BoxPlan::text_room).map_or(Vector::ZERO, |room| room.size() * 0.5);
        let half = plan.map_or(Vector::ZERO, |plan| plan.half_size(text));
        let center = match plan {
            Some(BoxPlan { position: Position::At(at), .. }) => at.nearest_pixel().into(),
            _ => Vector::ZERO,
        };
        let (rect, to_view) = (Rect::about(center, half), upright.then(groups).then(upright));
        Self { figure, plan, to_view, rect, heading: rect, members: Vec::new(), cells: None }
    }

    fn stroke_width(&self) -> f64 {
        self.plan
            .filter(|plan| plan.form != BoxForm::None)
            .map_or(0.0, |plan| plan.look.stroke_width())
    }

    fn outer(&self) -> Rect {
        self.rect.grown(self.stroke_width() / 2.0)
    }

    /// Half a pixel over where that makes its stroke crisp, so that every form lies alike.
    pub fn crisp_rect(&self) -> Rect {
        let is_even =
            self.stroke_width().round().max(self.stroke_width().min(1.0).ceil()) % 2.0 == 0.0;
        let shift = if is_even && self.plan.is_some_and(|plan| plan.look.drawn.is_snapped) {
            -0.5
        } else {
            0.0
        };
        Rect::about(self.rect.center() + Vector::new(shift, shift), self.rect.size() * 0.5)
    }
}

impl<'a> Boxes<'a> {
    pub fn new(
        nodes: Vec<Node<'a>>,
        figures: &'a [Figure],
        canvas: &'a Canvas,
    ) -> Result<Self, Vec<Blamed>> {
        let mut boxes = Self { nodes, grids: Vec::new(), frames: Vec::new(), figures, canvas };
        let mut faults = boxes.fill_cells();
        faults.extend(boxes.order_frames().err());
        if !faults.is_empty() {
            return Err(faults);
        }
        // Frames are measured on a first arrangement, and the next makes room for them.
        boxes.arrange();
        for &frame in &boxes.frames {
            let node = &boxes.nodes[frame];
            let Some(Cells { grid, first, last }) = node.cells else { continue };
            let grid = &mut boxes.grids[grid];
            let outer = between(node.outer(), node.to_view, grid.to_view);
            for (axis, tracks) in grid.axes.iter_mut().enumerate() {
                tracks.hold_frame([first[axis], last[axis]], [outer.min[axis], outer.max[axis]]);
            }
        }
        Ok(boxes)
    }

    fn fill_cells(&mut self) -> Vec<Blamed> {
        let (mut grid_of, mut members) = (HashMap::new(), Vec::<Vec<(usize, Vector)>>::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let Some(BoxPlan { position: Position::Cell(cell), .. }) = node.plan else { continue };
            let Transform { x_axis, y_axis, offset } = node.to_view;
            let key = [x_axis, y_axis, offset]
                .map(|part| [part.x, part.y].map(|number| (number + 0.0).to_bits()));
            let grid = *grid_of.entry(key).or_insert(members.len());
            members.resize_with(members.len().max(grid + 1), Vec::new);
            members[grid].push((index, *cell + Vector::ZERO));
        }
        let mut faults = Vec::new();
        for (grid, members) in members.iter().enumerate() {
            let mut axes = [0, 1]
                .map(|axis| Tracks::new(members.iter().map(|member| member.1[axis]).collect()));
            let mut taken = HashMap::new();
            for &(index, cell) in members {
                let half = self.nodes[index].outer().size() * 0.5;
                let tracks = [0, 1].map(|axis| axes[axis].hold(cell[axis], half[axis]));
                self.nodes[index].cells = Some(Cells { grid, first: tracks, last: tracks });
                let first = *taken.entry(tracks).or_insert(index);
                if first != index {
                    let message = format!(
                        "the cell [{}, {}] is taken by {}",
                        cell.x,
                        cell.y,
                        self.label(first)
                    );
                    faults.push((
                        index,
                        Fault::new(
                            message,
                            "move one; a number such as 1.5 inserts a column or a row",
                        ),
                    ));
                }
            }
            self.grids.push(Grid { to_view: self.nodes[members[0].0].to_view, axes });
        }
        faults
    }

    /// A box by its name, or else by its words.
    pub fn label(&self, node: usize) -> String {
        let (figure, plan) = (&self.figures[self.nodes[node].figure], self.nodes[node].plan);
        let words = plan.and_then(|plan| plan.look.text.as_ref()).map(|text| text.words.as_str());
        figure.kind.label(figure.name().or(words))
    }

    fn order_frames(&mut self) -> Result<(), Blamed> {
        let mut is_done: Vec<_> = self.nodes.iter().map(|node| node.members.is_empty()).collect();
        let mut is_open = vec![false; self.nodes.len()];
        for start in 0..self.nodes.len() {
            // Each frame on the way, with how many of its members have been seen.
            let mut path = Vec::from_iter((!is_done[start]).then_some((start, 0)));
            while let Some((frame, seen)) = path.last_mut() {
                let (frame, member) = (*frame, self.nodes[*frame].members.get(*seen).copied());
                (*seen, is_open[frame]) = (*seen + 1, true);
                match member {
                    Some(member) if is_done[member] => {}
                    Some(member) if is_open[member] => {
                        let cycle = path
                            .iter()
                            .map(|step| step.0)
                            .skip_while(|&node| node != member)
                            .take(20);
                        let names = cycle
                            .chain([member])
                            .flat_map(|node| self.figures[self.nodes[node].figure].name());
                        let message = format!(
                            "frames hold each other: {}",
                            printable(&Vec::from_iter(names).join(" -> "))
                        );
                        return Err((
                            frame,
                            Fault::new(message, "take one of them out of an `around`"),
                        ));
                    }
                    Some(member) => path.push((member, 0)),
                    None => {
                        let cells = self.nodes[frame]
                            .members
                            .iter()
                            .flat_map(|&member| self.nodes[member].cells);
                        self.nodes[frame].cells =
                            cells.map(Some).reduce(|a, b| a?.union(b?)).flatten();
                        is_done[frame] = true;
                        self.frames.push(frame);
                        path.pop();
                    }
                }
            }
        }
        Ok(())
    }

    /// Places the boxes in cells, and then the frames.
    pub fn arrange(&mut self) {
        for grid in &mut self.grids {
            for (axis, tracks) in grid.axes.iter_mut().enumerate() {
                let room =
                    self.canvas.fixed_extent(axis).filter(|_| grid.to_view == Transform::IDENTITY);
                tracks.arrange(self.canvas.gap[axis], room);
            }
        }
        for node in self.nodes.iter_mut().filter(|node| node.members.is_empty()) {
            if let Some(Cells { grid, first, .. }) = node.cells {
                let [x, y] = [0, 1].map(|axis| self.grids[grid].axes[axis].center(first[axis]));
                node.rect = Rect::about(Vector::new(x, y), node.rect.size() * 0.5);
            }
        }
        for index in self.frames.clone() {
            let frame = &self.nodes[index];
            let held = frame.members.iter().map(|&member| match &self.nodes[member] {
                node if node.plan.is_some() => between(node.outer(), node.to_view, frame.to_view),
                _ => between(self.target(member).bounds, Transform::IDENTITY, frame.to_view),
            });
            if let Some((held, plan)) = held.reduce(Rect::union).zip(frame.plan) {
                (self.nodes[index].rect, self.nodes[index].heading) = frame_about(held, plan);
            }
        }
    }

    pub fn target(&self, index: usize) -> Target {
        let node = &self.nodes[index];
        let Some(plan) = node.plan else {
            let (figure, upright) = (&self.figures[node.figure], self.canvas.upright());
            let drawn = figure.drawn().next().expect("rects, circles and ellipses are drawn");
            let width = if drawn.stroke.is_visible() { drawn.pen().width } else { 0.0 };
            return Target::new(drawn.primitive.clone(), width, figure.transform().then(upright));
        };
        let mut target = Target::new(
            AnyPrimitive::Shared(plan.primitives(node.crisp_rect(), 1.0).0),
            node.stroke_width(),
            node.to_view,
        );
        target.center = node.to_view.point(node.rect.center());
        target.is_solid = !plan.is_frame();
        if let Some(cells) = node.cells {
            (target.lanes, target.is_in_a_cell) =
                (self.grids[cells.grid].lanes(cells, CLEARANCE), true);
        }
        target
    }
}

/// A box of one group, in the coordinates of another.
fn between(rect: Rect, from: Transform, to: Transform) -> Rect {
    match to.determinant().abs() > 1e-12 && from != to {
        true => rect.transformed(from.then(to.inverse())),
        false => rect,
    }
}

/// A frame's box, and the strip for its title.
fn frame_about(held: Rect, plan: &BoxPlan) -> (Rect, Rect) {
    let (mut content, title) = (held, plan.text_room().map_or(Vector::ZERO, Rect::size));
    let height = if title.y > 0.0 { title.y + TITLE_SPACE } else { 0.0 };
    // The title may stand in the padding, so that a frame does not look top-heavy.
    let saved = if plan.form == BoxForm::Rect {
        (plan.padding.y - TITLE_SPACE).clamp(0.0, height)
    } else {
        0.0
    };
    content.min.y -= height - saved;
    let center = Vector::from(content.center().nearest_pixel());
    let reach =
        |axis: usize| (content.max[axis] - center[axis]).max(center[axis] - content.min[axis]);
    let inner = Vector::new(reach(0).max(title.x / 2.0), reach(1));
    let half = plan.half_size(inner);
    let top = Vector::new(center.x, content.min.y - saved + title.y / 2.0);
    (
        Rect::about(center - plan.content_offset(half), half),
        Rect::about(top, Vector::new(inner.x, title.y / 2.0)),
    )
}
