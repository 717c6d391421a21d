//! The cheapest way through the maze, by A*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::maze::{BEND, Maze};
use crate::base::Vector;
use crate::layout::diagram::routes::{Link, Terminal};
use crate::layout::diagram::target::Target;

/// In a maze of more crossings than this, the search presses on and may miss the very cheapest way.
const THOROUGH_CROSSINGS: usize = 1500;

/// A crossing, a way of travel, and the cost of starting or ending so.
type Gate = ([usize; 2], usize, f32);

#[derive(Clone, Copy, Default)]
struct Visit {
    /// The search that has written this, so that the table need not be cleared.
    search: u32,
    cost: f32,
    before: u32,
    is_done: bool,
}

pub struct Search {
    /// For each crossing and way.
    visits: Vec<Visit>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    number: u32,
}

impl Search {
    pub fn new(maze: &Maze) -> Self {
        Self {
            visits: vec![Visit::default(); 4 * maze.crossings()],
            queue: BinaryHeap::new(),
            number: 0,
        }
    }

    /// The corners of an elbow. An end on a box lies at the box's bounds.
    pub fn route(&mut self, maze: &Maze, link: &Link<'_>, targets: &[Target]) -> Vec<Vector> {
        let anyhow = |at: Vector| Vec::from_iter((0..4).map(|way| (maze.nearest(at), way, 0.0)));
        let gates = |end: usize| match link.ends[end] {
            Terminal::Point(at) => anyhow(at),
            Terminal::Node(node, side) => {
                Vec::from_iter(side.map_or(0..4, |side| side..side + 1).map(|side| {
                    let (at, cost) = maze.gate(node, &targets[node], side);
                    // Of two equal ways, every elbow takes the one that sets off horizontally.
                    (
                        at,
                        (side + 2 * end) % 4,
                        cost + if end == 0 { 3.0 * (side % 2) as f32 } else { 0.0 },
                    )
                }))
            }
        };
        let (mut starts, mut steps) = (gates(0), Vec::new());
        for goals in link.via.iter().map(|&at| anyhow(at)).chain([gates(1)]) {
            let leg = self.leg(maze, &starts, &goals);
            starts = Vec::from_iter(leg.last().map(|&(at, way)| (at, way, 0.0)));
            steps.extend(leg);
        }

        let mut points: Vec<_> = steps.iter().map(|step| maze.point(step.0)).collect();
        for (end, (_, way)) in [steps[0], steps[steps.len() - 1]].into_iter().enumerate() {
            let next = points[end * (points.len() - 1)];
            let mut tip = link.ends[end].aim(targets);
            let mut joint = tip;
            if let Some(target) = link.ends[end].node().map(|node| &targets[node]) {
                tip[way % 2] =
                    if (way < 2) == (end == 0) { target.bounds.max } else { target.bounds.min }
                        [way % 2];
                // Where lines were merged, the nearest may pass the box's middle, or the box.
                let is_near = (next[1 - way % 2] - tip[1 - way % 2]).abs() <= target.slack(way % 2);
                tip[1 - way % 2] = if is_near { next } else { target.center }[1 - way % 2];
                joint = tip;
            }
            joint[way % 2] = next[way % 2];
            let at = end * points.len();
            points.splice(at..at, if end == 0 { [tip, joint] } else { [joint, tip] });
        }
        corners(points)
    }

    /// Each crossing with the way in which it is reached, and last the way in which it ends.
    fn leg(&mut self, maze: &Maze, starts: &[Gate], goals: &[Gate]) -> Vec<([usize; 2], usize)> {
        let columns = maze.lines[0].len();
        let place = |state: u32| {
            ([state as usize / 4 % columns, state as usize / 4 / columns], state as usize % 4)
        };
        let haste = if maze.crossings() > THOROUGH_CROSSINGS { 1.4 } else { 1.0 };
        let ends: Vec<_> = goals.iter().map(|goal| (maze.point(goal.0), goal.2)).collect();
        let estimate = |at: [usize; 2]| {
            let rest = |&(goal, cost): &(Vector, f32)| {
                let Vector { x, y } = goal - maze.point(at);
                (x.abs() + y.abs()) as f32 * haste
                    + cost
                    + if x != 0.0 && y != 0.0 { BEND } else { 0.0 }
            };
            ends.iter().map(rest).fold(f32::MAX, f32::min)
        };
        self.number += 1;
        self.queue.clear();
        let offer = |search: &mut Self, (at, way, cost): Gate, before: Option<u32>| {
            let state = (4 * maze.crossing(at) + way) as u32;
            let visit = &mut search.visits[state as usize];
            if visit.search != search.number || (cost < visit.cost && !visit.is_done) {
                *visit = Visit {
                    search: search.number,
                    cost,
                    before: before.unwrap_or(state),
                    is_done: false,
                };
                // Costs are not negative, so their bits sort as they do.
                search.queue.push(Reverse(((cost + estimate(at)).to_bits(), state)));
            }
        };
        starts.iter().for_each(|&start| offer(self, start, None));

        // Turning back is a last resort, for an end that leaves no other way.
        let turn = |from: usize, to: usize| [0.0, BEND, 50.0 * BEND, BEND][(4 + to - from) % 4];
        let mut best: Option<(f32, u32, usize)> = None;
        while let Some(Reverse((bound, state))) = self.queue.pop() {
            if best.is_some_and(|best| best.0 <= f32::from_bits(bound)) {
                break;
            }
            if std::mem::replace(&mut self.visits[state as usize].is_done, true) {
                continue;
            }
            let ((at, way), cost) = (place(state), self.visits[state as usize].cost);
            for goal in goals.iter().filter(|goal| goal.0 == at) {
                let total = cost + turn(way, goal.1) + goal.2;
                best = best.filter(|best| best.0 <= total).or(Some((total, state, goal.1)));
            }
            for onward in [way, (way + 1) % 4, (way + 3) % 4] {
                if let Some((next, length)) = maze.step(at, onward) {
                    offer(self, (next, onward, cost + length + turn(way, onward)), Some(state));
                }
            }
        }
        let Some((_, last, way)) = best else {
            return vec![(starts[0].0, starts[0].1), (goals[0].0, goals[0].1)];
        };
        let before = |&state: &u32| {
            Some(self.visits[state as usize].before).filter(|&before| before != state)
        };
        let mut steps: Vec<_> = std::iter::successors(Some(last), before).map(place).collect();
        steps.reverse();
        steps.push((place(last).0, way));
        steps
    }
}

/// Without the points that lie on a straight stretch. At least two are left.
fn corners(points: Vec<Vector>) -> Vec<Vector> {
    let mut kept: Vec<Vector> = Vec::new();
    for point in points {
        match kept[..] {
            [.., last] if last == point => continue,
            [.., a, b] if (b - a).cross(point - b) == 0.0 => drop(kept.pop()),
            _ => {}
        }
        kept.extend((kept.last() != Some(&point)).then_some(point));
    }
    kept.resize(kept.len().max(2), kept[0]);
    kept
}
