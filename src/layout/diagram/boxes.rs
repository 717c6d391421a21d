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
pub struct PlacedShape<'a> {
    pub figure: usize,
    pub plan: Option<&'a BoxPlan>,
    /// From its group's coordinates, with y down.
    pub to_view: Transform,
    /// In those coordinates, along the middle of its stroke.
    pub rect: Rect,
    /// In a frame, the strip that holds the title.
    pub title_strip: Rect,
    pub members: Vec<usize>,
    pub cells: Option<Cells>,
}

pub struct Boxes<'a> {
    pub shapes: Vec<PlacedShape<'a>>,
    pub grids: Vec<Grid>,
    /// The shapes that are frames, each after those that it holds.
    pub frames: Vec<usize>,
    figures: &'a [Figure],
    canvas: &'a Canvas,
}

/// The index of a figure, and a fault of that figure.
pub type FigureFault = (usize, Fault);

impl<'a> PlacedShape<'a> {
    pub fn new(figure: usize, plan: Option<&'a BoxPlan>, to_view: Transform) -> Self {
        let text = plan.and_then(BoxPlan::text_room).map_or(Vector::ZERO, |room| room.size() * 0.5);
        let half = plan.map_or(Vector::ZERO, |plan| plan.half_size(text));
        let center = match plan {
            Some(BoxPlan { position: Position::At(at), .. }) => at.nearest_pixel().into(),
            _ => Vector::ZERO,
        };
        let rect = Rect::about(center, half);
        Self { figure, plan, to_view, rect, title_strip: rect, members: Vec::new(), cells: None }
    }

    fn stroke_width(&self) -> f64 {
        let outlined = self.plan.filter(|plan| plan.form != BoxForm::None);
        outlined.map_or(0.0, |plan| plan.look.stroke_width())
    }

    fn outer(&self) -> Rect {
        self.rect.grown(self.stroke_width() / 2.0)
    }

    /// `rect`, moved half a pixel if that makes the stroke crisp, so that every form lies alike.
    pub fn crisp_rect(&self) -> Rect {
        let width = self.stroke_width();
        let width_in_pixels = if width > 0.0 { width.round().max(1.0) } else { 0.0 };
        let is_even = width_in_pixels % 2.0 == 0.0;
        let is_snapped = self.plan.is_some_and(|plan| plan.look.drawn.is_snapped);
        let shift = if is_even && is_snapped { -0.5 } else { 0.0 };
        Rect::about(self.rect.center() + Vector::new(shift, shift), self.rect.size() * 0.5)
    }
}

impl<'a> Boxes<'a> {
    pub fn new(
        shapes: Vec<PlacedShape<'a>>,
        figures: &'a [Figure],
        canvas: &'a Canvas,
    ) -> Result<Self, Vec<FigureFault>> {
        let mut boxes = Self { shapes, grids: Vec::new(), frames: Vec::new(), figures, canvas };
        let mut faults = boxes.fill_cells();
        faults.extend(boxes.order_frames().err());
        if !faults.is_empty() {
            return Err(faults);
        }
        // Frames are measured on a first arrangement, and the next makes room for them.
        boxes.arrange();
        for &frame in &boxes.frames {
            let shape = &boxes.shapes[frame];
            let Some(Cells { grid, first, last }) = shape.cells else { continue };
            let grid = &mut boxes.grids[grid];
            let outer = between(shape.outer(), shape.to_view, grid.to_view);
            for (axis, tracks) in grid.axes.iter_mut().enumerate() {
                tracks.hold_frame([first[axis], last[axis]], [outer.min[axis], outer.max[axis]]);
            }
        }
        Ok(boxes)
    }

    fn fill_cells(&mut self) -> Vec<FigureFault> {
        let (mut grid_of, mut members) = (HashMap::new(), Vec::<Vec<(usize, Vector)>>::new());
        for (index, shape) in self.shapes.iter().enumerate() {
            let Some(BoxPlan { position: Position::Cell(cell), .. }) = shape.plan else { continue };
            let Transform { x_axis, y_axis, offset } = shape.to_view;
            // Adding zero turns -0 into 0, here and in the cell below.
            let key = [x_axis, y_axis, offset]
                .map(|part| [part.x, part.y].map(|number| (number + 0.0).to_bits()));
            let grid = *grid_of.entry(key).or_insert(members.len());
            members.resize_with(members.len().max(grid + 1), Vec::new);
            members[grid].push((index, *cell + Vector::ZERO));
        }
        let mut faults = Vec::new();
        for (grid, members) in members.iter().enumerate() {
            let numbers = |axis: usize| members.iter().map(|(_, cell)| cell[axis]).collect();
            let mut axes = [Tracks::new(numbers(0)), Tracks::new(numbers(1))];
            let mut taken = HashMap::new();
            for &(index, cell) in members {
                let half = self.shapes[index].outer().size() * 0.5;
                let tracks = [0, 1].map(|axis| axes[axis].hold(cell[axis], half[axis]));
                self.shapes[index].cells = Some(Cells { grid, first: tracks, last: tracks });
                let first = *taken.entry(tracks).or_insert(index);
                if first != index {
                    let owner = self.label(first);
                    let message = format!("the cell [{}, {}] is taken by {owner}", cell.x, cell.y);
                    let help = "move one; a number such as 1.5 inserts a column or a row";
                    faults.push(self.blame(index, Fault::new(message, help)));
                }
            }
            self.grids.push(Grid { to_view: self.shapes[members[0].0].to_view, axes });
        }
        faults
    }

    fn blame(&self, shape: usize, fault: Fault) -> FigureFault {
        (self.shapes[shape].figure, fault.at(self.shapes[shape].plan.and_then(|plan| plan.span)))
    }

    /// What messages call a box: its name, or else its text.
    pub fn label(&self, shape: usize) -> String {
        let (figure, plan) = (&self.figures[self.shapes[shape].figure], self.shapes[shape].plan);
        let words = plan.and_then(|plan| plan.look.text.as_ref()).map(|text| text.words.as_str());
        figure.kind.label(figure.name().or(words))
    }

    /// Sorts the frames topologically, by a depth-first search, and gives each its cells.
    fn order_frames(&mut self) -> Result<(), FigureFault> {
        let mut is_done = Vec::from_iter(self.shapes.iter().map(|shape| shape.members.is_empty()));
        let mut is_open = vec![false; self.shapes.len()];
        for start in 0..self.shapes.len() {
            // Each open frame, with how many of its members have been seen.
            let mut stack = if is_done[start] { Vec::new() } else { vec![(start, 0_usize)] };
            while let Some((frame, seen)) = stack.pop() {
                is_open[frame] = true;
                let members = &self.shapes[frame].members;
                let Some(&member) = members.get(seen) else {
                    let cells = members.iter().flat_map(|&member| self.shapes[member].cells);
                    self.shapes[frame].cells =
                        cells.map(Some).reduce(|a, b| a?.union(b?)).flatten();
                    is_done[frame] = true;
                    self.frames.push(frame);
                    continue;
                };
                stack.push((frame, seen + 1));
                if !is_done[member] {
                    if is_open[member] {
                        return Err(self.blame(frame, self.cycle_fault(&stack, member)));
                    }
                    stack.push((member, 0));
                }
            }
        }
        Ok(())
    }

    fn cycle_fault(&self, stack: &[(usize, usize)], repeated: usize) -> Fault {
        let open = stack.iter().map(|&(frame, _)| frame);
        let cycle = open.skip_while(|&frame| frame != repeated).take(20).chain([repeated]);
        let names = cycle.flat_map(|frame| self.figures[self.shapes[frame].figure].name());
        let names = printable(&Vec::from_iter(names).join(" -> "));
        let message = format!("frames hold each other: {names}");
        Fault::new(message, "take one of them out of an `around`")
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
        for shape in self.shapes.iter_mut().filter(|shape| shape.members.is_empty()) {
            if let Some(Cells { grid, first, .. }) = shape.cells {
                let [x, y] = [0, 1].map(|axis| self.grids[grid].axes[axis].center(first[axis]));
                shape.rect = Rect::about(Vector::new(x, y), shape.rect.size() * 0.5);
            }
        }
        for index in self.frames.clone() {
            let frame = &self.shapes[index];
            let held = frame.members.iter().map(|&member| match &self.shapes[member] {
                shape if shape.plan.is_some() => {
                    between(shape.outer(), shape.to_view, frame.to_view)
                }
                _ => between(self.target(member).bounds, Transform::IDENTITY, frame.to_view),
            });
            if let Some((held, plan)) = held.reduce(Rect::union).zip(frame.plan) {
                (self.shapes[index].rect, self.shapes[index].title_strip) = frame_about(held, plan);
            }
        }
    }

    pub fn target(&self, index: usize) -> Target {
        let shape = &self.shapes[index];
        let Some(plan) = shape.plan else {
            let (figure, upright) = (&self.figures[shape.figure], self.canvas.upright());
            let drawn = figure.drawn().next().expect("rects, circles and ellipses are drawn");
            let width = if drawn.stroke.is_visible() { drawn.pen().width } else { 0.0 };
            return Target::new(drawn.primitive.clone(), width, figure.transform().then(upright));
        };
        let body = AnyPrimitive::Shared(plan.primitives(shape.crisp_rect(), 1.0).0);
        let mut target = Target::new(body, shape.stroke_width(), shape.to_view);
        target.center = shape.to_view.point(shape.rect.center());
        target.is_solid = !plan.is_frame();
        if let Some(cells) = shape.cells {
            target.lanes = self.grids[cells.grid].lanes(cells, CLEARANCE);
            target.is_in_a_cell = true;
        }
        target
    }
}

/// A box of one group, in the coordinates of another.
fn between(rect: Rect, from: Transform, to: Transform) -> Rect {
    let is_invertible = to.determinant().abs() > 1e-12;
    if is_invertible && from != to { rect.transformed(from.then(to.inverse())) } else { rect }
}

/// A frame's box, and the strip for its title.
fn frame_about(held: Rect, plan: &BoxPlan) -> (Rect, Rect) {
    let (mut content, title) = (held, plan.text_room().map_or(Vector::ZERO, Rect::size));
    let height = if title.y > 0.0 { title.y + TITLE_SPACE } else { 0.0 };
    // The title may stand in the padding, so that a frame does not look top-heavy.
    let spare = plan.padding.y - TITLE_SPACE;
    let saved = if plan.form == BoxForm::Rect { spare.clamp(0.0, height) } else { 0.0 };
    content.min.y -= height - saved;
    let center = Vector::from(content.center().nearest_pixel());
    let reach =
        |axis: usize| (content.max[axis] - center[axis]).max(center[axis] - content.min[axis]);
    let inner = Vector::new(reach(0).max(title.x / 2.0), reach(1));
    let half = plan.half_size(inner);
    let top = Vector::new(center.x, content.min.y - saved + title.y / 2.0);
    let title_strip = Rect::about(top, Vector::new(inner.x, title.y / 2.0));
    (Rect::about(center - plan.content_offset(half), half), title_strip)
}
