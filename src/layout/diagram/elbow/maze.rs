//! The lines along which elbows can run, and what it costs to take each piece of them.

use std::collections::HashMap;

use crate::base::{Rect, Vector};
use crate::layout::diagram::routes::Link;
use crate::layout::diagram::target::{CLEARANCE, Target};

/// With more lines on an axis, those that are close together are merged.
const MOST_LINES: usize = 400;
/// An elbow keeps this far from a box, and twice as far from the length of a frame's edge.
const MARGIN: f64 = 4.0;

// Costs are in pixels of detour.
pub const BEND: f32 = 40.0;
const THROUGH_A_BOX: f32 = 5000.0;
const ALONG_A_FRAME: f32 = 60.0;
const INTO_A_FRAME: f32 = 12.0;
const BESIDE_ANOTHER: f32 = 2.0;
const ACROSS_ANOTHER: f32 = 14.0;
/// Beyond this, a crowd costs no more, so that the search stays quick and detours short.
const MOST_FOR_OTHERS: f32 = 14.0;

pub struct Maze {
    pub lines: [Vec<f64>; 2],
    /// For each axis, the piece from each crossing to the next: what is in its way, and who is there.
    fixed: [Vec<f32>; 2],
    others: [Vec<f32>; 2],
    /// How many connectors end on each side of a node.
    sides: HashMap<(usize, usize), u32>,
}

fn thinned(mut lines: Vec<f64>) -> Vec<f64> {
    lines.sort_by(f64::total_cmp);
    let (last, mut step) = (lines[lines.len() - 1], 0.75);
    loop {
        lines.dedup_by(|line, kept| *line - *kept < step && (*line != last || *kept == last));
        if lines.len() <= MOST_LINES {
            return lines;
        }
        step *= 1.3;
    }
}

impl Maze {
    pub fn new(links: &[Link<'_>], targets: &[Target]) -> Self {
        let mut points: Vec<_> = targets
            .iter()
            .flat_map(|target| [target.lanes.min, target.center, target.lanes.max])
            .collect();
        for link in links.iter().filter(|link| link.is_elbow()) {
            let loose =
                link.ends.iter().filter(|end| end.node().is_none()).map(|end| end.aim(targets));
            points.extend(loose.chain(link.via.iter().copied()));
            let own = link.ends[0]
                .node()
                .filter(|_| link.returns())
                .map(|node| targets[node].bounds.grown(CLEARANCE));
            points.extend(own.into_iter().flat_map(|own| [own.min, own.max]));
        }
        let all =
            Rect::around(points.iter().copied()).unwrap_or(Rect::at(Vector::ZERO)).grown(CLEARANCE);
        points.extend([all.min, all.max]);
        let lines = [0, 1].map(|axis| thinned(points.iter().map(|point| point[axis]).collect()));
        let nothing = [(); 2].map(|()| vec![0.0; lines[0].len() * lines[1].len()]);
        let mut maze =
            Self { lines, fixed: nothing.clone(), others: nothing, sides: HashMap::new() };
        for Target { bounds, is_solid, .. } in targets {
            for axis in 0..2 {
                if *is_solid {
                    maze.each_piece(axis, bounds.grown(MARGIN), |maze, piece| {
                        maze.fixed[axis][piece] = THROUGH_A_BOX
                    });
                    continue;
                }
                for edge in [bounds.min[1 - axis], bounds.max[1 - axis]] {
                    let mut strip = *bounds;
                    (strip.min[1 - axis], strip.max[1 - axis]) =
                        (edge - 2.0 * MARGIN, edge + 2.0 * MARGIN);
                    maze.each_piece(axis, strip, |maze, piece| {
                        maze.fixed[axis][piece] += ALONG_A_FRAME
                    });
                    (strip.min[1 - axis], strip.max[1 - axis]) = (edge, edge + 0.01);
                    maze.each_piece(1 - axis, strip, |maze, piece| {
                        maze.fixed[1 - axis][piece] += INTO_A_FRAME
                    });
                }
            }
        }
        maze
    }

    pub fn crossings(&self) -> usize {
        self.fixed[0].len()
    }

    pub fn crossing(&self, [column, row]: [usize; 2]) -> usize {
        row * self.lines[0].len() + column
    }

    pub fn point(&self, [column, row]: [usize; 2]) -> Vector {
        Vector::new(self.lines[0][column], self.lines[1][row])
    }

    pub fn nearest(&self, at: Vector) -> [usize; 2] {
        [0, 1].map(|axis| {
            let lines = &self.lines[axis];
            let after = lines.partition_point(|&line| line < at[axis]).clamp(1, lines.len() - 1);
            after - usize::from(at[axis] - lines[after - 1] <= lines[after] - at[axis])
        })
    }

    /// The next crossing on a way, and the cost of going there.
    #[inline]
    pub fn step(&self, from: [usize; 2], way: usize) -> Option<([usize; 2], f32)> {
        let (axis, mut to) = (way % 2, from);
        to[axis] = if way < 2 { from[axis] + 1 } else { from[axis].checked_sub(1)? };
        let length = (self.lines[axis].get(to[axis])? - self.lines[axis][from[axis]]).abs() as f32;
        let piece = self.crossing(if way < 2 { from } else { to });
        Some((to, length + self.fixed[axis][piece] + self.others[axis][piece]))
    }

    /// The first crossing clear of a target on one side, and the cost of ending there.
    pub fn gate(&self, node: usize, target: &Target, side: usize) -> ([usize; 2], f32) {
        let (mut at, own, axis) =
            (self.nearest(target.center), target.bounds.grown(MARGIN), side % 2);
        let edge = if side < 2 { own.max[axis] } else { own.min[axis] };
        // Far enough for a head before the first corner, unless the gap is narrower than that.
        let lane =
            if side < 2 { target.lanes.max[axis] - edge } else { edge - target.lanes.min[axis] };
        let least = (lane - 1.0).clamp(MARGIN, 3.0 * MARGIN);
        let is_inside = |at| (self.point(at)[axis] - edge) * [1.0, -1.0][side / 2] <= least;
        while let Some((next, _)) = self.step(at, side).filter(|_| is_inside(at)) {
            at = next;
        }
        let crowd = self.sides.get(&(node, side)).map_or(0.0, |&count| count.min(12) as f32);
        // Measured from the middle, a wide box has no favourite side.
        let length = (self.point(at)[axis] - target.center[axis]).abs() as f32;
        (at, length + crowd * if target.is_square { 14.0 } else { 100.0 })
    }

    /// The pieces along `axis` that pass through `area`.
    fn each_piece(&mut self, axis: usize, area: Rect, mut visit: impl FnMut(&mut Self, usize)) {
        let before = |axis: usize, at: f64| self.lines[axis].partition_point(|&line| line < at);
        let along =
            before(axis, area.min[axis] + 1e-3).saturating_sub(1)..before(axis, area.max[axis]);
        for across in before(1 - axis, area.min[1 - axis])..before(1 - axis, area.max[1 - axis]) {
            for along in along.clone() {
                let piece =
                    self.crossing(if axis == 0 { [along, across] } else { [across, along] });
                visit(self, piece);
            }
        }
    }

    /// Makes later elbows keep clear of this route where they can.
    pub fn occupy(&mut self, link: &Link<'_>, points: &[Vector], targets: &[Target]) {
        let raise = |cost: &mut f32, by: f32| *cost = (*cost + by).min(MOST_FOR_OTHERS);
        for pair in points.windows(2) {
            let Some(axis) = (0..2).find(|&axis| pair[0][1 - axis] == pair[1][1 - axis]) else {
                continue;
            };
            let mut stretch = Rect::spanning(pair[0], pair[1]);
            (stretch.min[1 - axis], stretch.max[1 - axis]) =
                (stretch.min[1 - axis] - 0.4, stretch.max[1 - axis] + 0.4);
            self.each_piece(axis, stretch, |maze, piece| {
                raise(&mut maze.others[axis][piece], BESIDE_ANOTHER)
            });
            stretch.min[axis] += 1.0;
            self.each_piece(1 - axis, stretch, |maze, piece| {
                raise(&mut maze.others[1 - axis][piece], ACROSS_ANOTHER / 2.0)
            });
        }
        // Only an elbow can move over for another.
        let weight = if link.is_elbow() { 1 } else { 6 };
        for (end, at) in link.ends.iter().zip([points.first(), points.last()]) {
            if let Some((node, &at)) = end.node().zip(at) {
                *self.sides.entry((node, targets[node].side_of(at))).or_default() += weight;
            }
        }
    }
}
