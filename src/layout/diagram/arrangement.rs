//! Paths and labels for boxes that have their places, with gaps widened until all fits.

use super::boxes::{Boxes, FigureFault, PlacedShape};
use super::buckets::Buckets;
use super::elbow::{self, Crowd};
use super::labels::{self, LineSegment, STUB, Spot};
use super::paths::{self, Link, LinkPath};
use super::target::{Solids, Target};
use super::{BoxForm, Route};
use crate::base::{Fault, Rect, Vector};
use crate::raster::text::Anchor;

/// More elbows than fit in this move closer together, so that the image stays within bounds.
const WIDEST_FOR_ELBOWS: f64 = 144.0;

pub struct Arrangement {
    /// For each shape.
    pub targets: Vec<Target>,
    pub texts: Vec<Option<Rect>>,
    /// For each link.
    pub paths: Vec<LinkPath>,
    pub spots: Vec<Option<Spot>>,
    solids: Solids,
    crowds: Vec<Crowd>,
}

impl Arrangement {
    pub fn settled(boxes: &mut Boxes<'_>, links: &[Link<'_>]) -> Self {
        for link in links {
            make_room_for_label(boxes, link);
        }
        let mut arrangement = Self::attempt(boxes, links);
        // Each round routes everything again, so large diagrams get fewer.
        let most_rounds = (3000 / links.len().max(1)).clamp(1, 6);
        for _ in 0..most_rounds {
            if !arrangement.widen_gaps(boxes) {
                break;
            }
            arrangement = Self::attempt(boxes, links);
        }
        arrangement
    }

    fn attempt(boxes: &mut Boxes<'_>, links: &[Link<'_>]) -> Self {
        boxes.arrange();
        let mut targets = Vec::from_iter((0..boxes.shapes.len()).map(|shape| boxes.target(shape)));
        // A shape that encloses others is a backdrop, which elbows may enter like a frame.
        let all: Buckets<usize> = targets.iter().map(|target| target.bounds).zip(0..).collect();
        for target in targets.iter_mut().filter(|target| target.is_solid && !target.is_in_a_cell) {
            let bounds = target.bounds;
            target.is_solid =
                !all.near(bounds).any(|&(other, _)| other != bounds && bounds.encloses(other));
        }
        let solids = targets.iter().zip(0..).filter(|(target, _)| target.is_solid);
        let solids: Solids = solids.map(|(target, shape)| (target.bounds, shape)).collect();

        let mut paths = paths::direct(links, &targets);
        elbow::add(links, &mut paths, &targets, &solids);
        paths::add_loops(links, &mut paths, &targets);
        let crowds = elbow::spread_apart(links, &mut paths, &targets, &solids);

        let mut segments = Buckets::<LineSegment>::default();
        for (link, path) in paths.iter().enumerate() {
            segments.add_polyline(Some(link), &path.points);
        }
        let texts: Vec<_> = boxes.shapes.iter().map(|shape| place_text(shape, &segments)).collect();

        let mut taken = Buckets::default();
        for ((shape, target), text) in boxes.shapes.iter().zip(&targets).zip(&texts) {
            if target.is_solid {
                taken.add(target.bounds, ());
            } else {
                if let Some(room) = text {
                    taken.add(room.transformed(shape.to_view), ());
                }
                segments.add_polyline(None, &target.rim());
            }
        }
        let spots = labels::place(links, &paths, &segments, &mut taken);
        Self { targets, texts, paths, spots, solids, crowds }
    }

    /// Tells whether any gap has grown.
    fn widen_gaps(&self, boxes: &mut Boxes<'_>) -> bool {
        let mut has_grown = false;
        for &Crowd { at, axis, width } in &self.crowds {
            has_grown |= widen_gap(boxes, at, axis, width.min(WIDEST_FOR_ELBOWS), true);
        }
        for Spot { room, .. } in self.spots.iter().flatten().filter(|spot| spot.is_cramped) {
            for axis in 0..2 {
                let width = room.size()[axis] + 2.0 * STUB;
                has_grown |= widen_gap(boxes, room.center(), axis, width, false);
            }
        }
        has_grown
    }

    /// Crossed boxes, labels with no clear place, and boxes that stray into a frame.
    pub fn warnings(&self, boxes: &Boxes<'_>, links: &[Link<'_>]) -> Vec<FigureFault> {
        let mut warnings = Vec::new();
        for ((link, path), spot) in links.iter().zip(&self.paths).zip(&self.spots) {
            if let Some(shape) = self.in_the_way_of_elbow(link, path) {
                let message =
                    format!("there is no clear route, so it crosses {}", boxes.label(shape));
                let help = "move the boxes apart, or end it on another side";
                warnings.push((link.figure, Fault::new(message, help)));
            } else if let Some(shape) = self.in_the_direct_way(link, path) {
                let message = format!("it runs through {}", boxes.label(shape));
                let help =
                    "go round with `route = \"elbow\"`, here or in [defaults], or move a box";
                warnings.push((link.figure, Fault::new(message, help)));
            }
            if spot.is_some_and(|spot| spot.clashes) {
                let help = "move the boxes apart, or wrap the label with `max_width`";
                let fault = Fault::new("there is no clear place for its label", help);
                warnings.push((link.figure, fault));
            }
        }
        for &frame in &boxes.frames {
            let Some(stray) = self.stray_in(frame, boxes) else { continue };
            let stray = boxes.label(stray);
            let message = format!("{stray} lies in this frame, but is not in its `around`");
            let help = "add it to `around`, or give it a cell outside the frame's columns or rows";
            warnings.push((boxes.shapes[frame].figure, Fault::new(message, help)));
        }
        warnings
    }

    fn in_the_way_of_elbow(&self, link: &Link<'_>, path: &LinkPath) -> Option<usize> {
        if link.plan.routing != Route::Elbow {
            return None;
        }
        let ([from, to], last) = (link.ends.map(|end| end.shape()), path.points.len() - 2);
        for (index, pair) in path.points.windows(2).enumerate() {
            for &(bounds, shape) in self.solids.near(Rect::spanning(pair[0], pair[1])) {
                let is_own =
                    (index == 0 && from == Some(shape)) || (index == last && to == Some(shape));
                if !is_own && bounds.grown(-1.0).crossing(pair[0], pair[1]).is_some() {
                    return Some(shape);
                }
            }
        }
        None
    }

    /// Only boxes in cells count: where the user gives points or places, a crossing may be meant.
    fn in_the_direct_way(&self, link: &Link<'_>, path: &LinkPath) -> Option<usize> {
        let own = link.shapes().filter(|_| link.via.is_empty() && !link.can_move())?;
        path.points.windows(2).find_map(|pair| {
            let mut near = self.solids.near(Rect::spanning(pair[0], pair[1])).map(|found| found.1);
            near.find(|shape| {
                let target = &self.targets[*shape];
                !own.contains(shape) && target.is_in_a_cell && target.is_crossed(pair[0], pair[1])
            })
        })
    }

    fn stray_in(&self, frame: usize, boxes: &Boxes<'_>) -> Option<usize> {
        let (mut held, mut open) = (std::collections::BTreeSet::new(), vec![frame]);
        while let Some(shape) = open.pop() {
            open.extend(boxes.shapes[shape].members.iter().filter(|&&member| held.insert(member)));
        }
        let is_rect = boxes.shapes[frame].plan.is_some_and(|plan| plan.form == BoxForm::Rect);
        let inside = self.targets[frame].bounds.grown(-1.0);
        let mut near = self.solids.near(inside).map(|&(_, shape)| shape);
        near.find(|shape| is_rect && boxes.shapes[*shape].cells.is_some() && !held.contains(shape))
    }
}

/// Where a shape's text goes. A frame's title moves to the right if only the left is crossed.
fn place_text(shape: &PlacedShape<'_>, segments: &Buckets<LineSegment>) -> Option<Rect> {
    let is_clear = |room: &Rect| {
        segments.links_through(room.transformed(shape.to_view).grown(3.0)).next().is_none()
    };
    let usual = shape.text_room(false)?;
    let may_move = shape.plan.is_some_and(|plan| plan.is_frame() && plan.anchor == Anchor::TopLeft);
    let moved = || shape.text_room(true).filter(is_clear).unwrap_or(usual);
    Some(if may_move && !is_clear(&usual) { moved() } else { usual })
}

/// Asks for `width` in the gap at `at`, for elbows or else a label. Tells whether a gap must grow.
fn widen_gap(boxes: &mut Boxes<'_>, at: Vector, axis: usize, width: f64, is_crowd: bool) -> bool {
    let mut has_grown = false;
    for grid in &mut boxes.grids {
        let is_upright = grid.to_view.upright_factor().is_some_and(|factor| factor > 1e-6);
        if !is_upright || !grid.surrounds(at) {
            continue;
        }
        let (at, width) = (grid.to_view.inverse().point(at), width / grid.to_view.mean_factor());
        let tracks = &mut grid.axes[axis];
        has_grown |= match tracks.gap_near(at[axis]) {
            Some((gap, true)) if is_crowd => tracks.demand(gap, width),
            Some((gap, _)) if !is_crowd => {
                tracks.demand(gap, width.max(tracks.clear(gap) + 2.0 * STUB))
            }
            _ => false,
        };
    }
    has_grown
}

/// Widens the gap between two cells that a labelled connector crosses.
fn make_room_for_label(boxes: &mut Boxes<'_>, link: &Link<'_>) {
    let cells = link.ends.map(|end| boxes.shapes[end.shape()?].cells);
    let ([Some(from), Some(to)], Some(size)) = (cells, link.label_size()) else { return };
    let gaps = [0, 1].map(|axis| from.gap_to(to, axis).filter(|_| from.grid == to.grid));
    let grid = &mut boxes.grids[from.grid];
    for axis in 0..2 {
        let line = match gaps[1 - axis] {
            None => 2.0 * STUB + link.heads().iter().sum::<f64>().max(STUB) + 4.0,
            // An elbow finds room on one of its stretches, or asks for it later.
            Some(_) if link.plan.routing == Route::Elbow => continue,
            Some(_) => STUB,
        };
        if let Some(gap) = gaps[axis] {
            grid.axes[axis].demand(gap, (size[axis] + line) / grid.to_view.mean_factor().max(1e-3));
        }
    }
}
