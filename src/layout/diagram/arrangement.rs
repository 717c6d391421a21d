//! Routes and labels for boxes that have their places, with gaps widened until all fits.

use super::boxes::Boxes;
use super::buckets::Buckets;
use super::elbow::{self, Crowd};
use super::labels::{self, Piece, STUB, Spot, is_struck};
use super::routes::{self, Course, Link};
use super::target::Target;
use super::{BoxPlan, Route};
use crate::base::{Fault, Rect, Vector};
use crate::raster::text::Anchor;

/// More elbows than fit in this move closer together, so that the image stays within bounds.
const WIDEST_FOR_ELBOWS: f64 = 144.0;

/// How often the gaps may grow. Each time, everything is routed again, so large diagrams get fewer.
fn most_rounds(links: usize) -> usize {
    (3000 / links.max(1)).clamp(1, 6)
}

pub struct Arrangement {
    /// For each node.
    pub targets: Vec<Target>,
    pub texts: Vec<Option<Rect>>,
    /// For each link.
    pub routes: Vec<Course>,
    pub spots: Vec<Option<Spot>>,
    solids: Buckets<usize>,
    crowds: Vec<Crowd>,
}

impl Arrangement {
    pub fn settled(boxes: &mut Boxes<'_>, links: &[Link<'_>]) -> Self {
        links.iter().for_each(|link| make_room_for_label(boxes, link));
        let mut arrangement = Self::attempt(boxes, links);
        for _ in 0..most_rounds(links.len()) {
            if !arrangement.widen_gaps(boxes) {
                break;
            }
            arrangement = Self::attempt(boxes, links);
        }
        arrangement
    }

    fn attempt(boxes: &mut Boxes<'_>, links: &[Link<'_>]) -> Self {
        boxes.arrange();
        let mut targets: Vec<_> = (0..boxes.nodes.len()).map(|node| boxes.target(node)).collect();
        // A shape with others on it is a ground, and is entered as a frame is.
        let all: Buckets<usize> = targets.iter().map(|target| target.bounds).zip(0..).collect();
        for target in targets.iter_mut().filter(|target| target.is_solid && !target.is_in_a_cell) {
            let bounds = target.bounds;
            target.is_solid =
                !all.near(bounds).any(|other| other.0 != bounds && bounds.encloses(other.0));
        }
        let solids = targets.iter().zip(0..).filter(|(target, _)| target.is_solid);
        let solids: Buckets<usize> = solids.map(|(target, node)| (target.bounds, node)).collect();

        let mut routes = routes::direct(links, &targets);
        elbow::add(links, &mut routes, &targets, &solids);
        routes::add_loops(links, &mut routes, &targets);
        let crowds = elbow::finish(links, &mut routes, &targets, &solids);

        let pieces_of = |owner, points: &[Vector]| {
            Vec::from_iter(
                points
                    .windows(2)
                    .map(|pair| (Rect::spanning(pair[0], pair[1]), (owner, [pair[0], pair[1]]))),
            )
        };
        let mut pieces: Buckets<Piece> = (0..)
            .zip(&routes)
            .flat_map(|(link, route)| pieces_of(Some(link), &route.points))
            .collect();
        let text = |node: &super::boxes::Node<'_>| {
            let is_clear = |room: &Rect| {
                let room = room.transformed(node.to_view).grown(3.0);
                !pieces.near(room).any(|found| is_struck(room, &found.1))
            };
            let may_move =
                node.plan.is_some_and(|plan| plan.is_frame() && plan.anchor == Anchor::TopLeft);
            let other = || node.text_room(true).filter(|room| may_move && is_clear(room));
            node.text_room(false).map(|usual| {
                if may_move && !is_clear(&usual) { other().unwrap_or(usual) } else { usual }
            })
        };
        let texts: Vec<_> = boxes.nodes.iter().map(text).collect();

        let mut taken = Buckets::default();
        for ((node, target), text) in boxes.nodes.iter().zip(&targets).zip(&texts) {
            if target.is_solid {
                taken.add(target.bounds, ());
            } else {
                text.iter().for_each(|room| taken.add(room.transformed(node.to_view), ()));
                pieces_of(None, &target.rim())
                    .into_iter()
                    .for_each(|(bounds, piece)| pieces.add(bounds, piece));
            }
        }
        let spots = labels::place(links, &routes, &pieces, &mut taken);
        Self { targets, texts, routes, spots, solids, crowds }
    }

    /// Tells whether any gap has grown.
    fn widen_gaps(&self, boxes: &mut Boxes<'_>) -> bool {
        let mut has_grown = false;
        let crowds = self
            .crowds
            .iter()
            .map(|crowd| (crowd.at, crowd.axis, crowd.width.min(WIDEST_FOR_ELBOWS), true));
        let cramped =
            self.spots.iter().flatten().filter(|spot| spot.is_cramped).map(|spot| spot.room);
        let labels = cramped.flat_map(|room| {
            [0, 1].map(|axis| (room.center(), axis, room.size()[axis] + 2.0 * STUB, false))
        });
        for (at, axis, width, is_crowd) in crowds.chain(labels) {
            let is_plain = |grid: &&mut super::grid::Grid| {
                grid.to_view.upright_factor().is_some_and(|factor| factor > 1e-6)
            };
            for grid in boxes.grids.iter_mut().filter(is_plain).filter(|grid| grid.surrounds(at)) {
                let (at, width) =
                    (grid.to_view.inverse().point(at), width / grid.to_view.mean_factor());
                let tracks = &mut grid.axes[axis];
                has_grown |= match tracks.gap_near(at[axis]) {
                    Some((gap, true)) if is_crowd => tracks.demand(gap, width),
                    Some((gap, _)) if !is_crowd => {
                        tracks.demand(gap, width.max(tracks.clear(gap) + 2.0 * STUB))
                    }
                    _ => false,
                };
            }
        }
        has_grown
    }

    /// What is drawn as well as it can be, but not well. Each comes with its figure.
    pub fn warnings(&self, boxes: &Boxes<'_>, links: &[Link<'_>]) -> Vec<(usize, Fault)> {
        let mut warnings = Vec::new();
        for ((link, route), spot) in links.iter().zip(&self.routes).zip(&self.spots) {
            if let Some(node) = self.in_the_way_of_elbow(link, route) {
                let message =
                    format!("there is no clear route, so it crosses {}", boxes.label(node));
                warnings.push((
                    link.figure,
                    Fault::new(message, "move the boxes apart, or end it on another side"),
                ));
            } else if let Some(node) = self.in_the_direct_way(link, route) {
                let message = format!("it runs through {}", boxes.label(node));
                let help =
                    "go round with `route = \"elbow\"`, here or in [defaults], or move a box";
                warnings.push((link.figure, Fault::new(message, help)));
            }
            if spot.is_some_and(|spot| spot.clashes) {
                let help = "move the boxes apart, or wrap the label with `max_width`";
                warnings
                    .push((link.figure, Fault::new("there is no clear place for its label", help)));
            }
        }
        for &frame in &boxes.frames {
            if let Some(stray) = self.stray_in(frame, boxes) {
                let message = format!(
                    "{} lies in this frame, but is not in its `around`",
                    boxes.label(stray)
                );
                let help =
                    "add it to `around`, or give it a cell outside the frame's columns or rows";
                warnings.push((boxes.nodes[frame].figure, Fault::new(message, help)));
            }
        }
        warnings
    }

    fn in_the_way_of_elbow(&self, link: &Link<'_>, route: &Course) -> Option<usize> {
        let last = route.points.len() - 2;
        let pieces = route.points.windows(2).enumerate();
        pieces.filter(|_| link.plan.routing == Route::Elbow).find_map(|(index, pair)| {
            let own = [
                link.ends[0].node().filter(|_| index == 0),
                link.ends[1].node().filter(|_| index == last),
            ];
            let crossed = self.solids.near(Rect::spanning(pair[0], pair[1])).find(|found| {
                !own.contains(&Some(found.1))
                    && found.0.grown(-1.0).crossing(pair[0], pair[1]).is_some()
            });
            Some(crossed?.1)
        })
    }

    /// Where the user has given the points or the places, a crossing may be meant.
    fn in_the_direct_way(&self, link: &Link<'_>, route: &Course) -> Option<usize> {
        let own = link.nodes().filter(|_| link.via.is_empty() && !link.can_move())?;
        route.points.windows(2).find_map(|pair| {
            let mut near = self.solids.near(Rect::spanning(pair[0], pair[1])).map(|found| found.1);
            near.find(|node| {
                let target = &self.targets[*node];
                !own.contains(node) && target.is_in_a_cell && target.is_crossed(pair[0], pair[1])
            })
        })
    }

    fn stray_in(&self, frame: usize, boxes: &Boxes<'_>) -> Option<usize> {
        let (mut held, mut open) = (std::collections::BTreeSet::new(), vec![frame]);
        while let Some(node) = open.pop() {
            open.extend(boxes.nodes[node].members.iter().filter(|&&member| held.insert(member)));
        }
        let is_square =
            boxes.nodes[frame].plan.is_some_and(|plan: &BoxPlan| plan.form == super::BoxForm::Rect);
        let near = self.solids.near(self.targets[frame].bounds.grown(-1.0)).map(|found| found.1);
        near.filter(|node| is_square && boxes.nodes[*node].cells.is_some())
            .find(|node| !held.contains(node))
    }
}

/// Widens the gap between two cells that a labelled connector crosses.
fn make_room_for_label(boxes: &mut Boxes<'_>, link: &Link<'_>) {
    let cells = link.ends.map(|end| boxes.nodes[end.node()?].cells);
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
