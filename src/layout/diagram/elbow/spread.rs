//! Moves apart the stretches that share a line, in the order that makes few of them cross.

use crate::base::{Rect, Vector};
use crate::layout::diagram::buckets::Buckets;
use crate::layout::diagram::routes::{Course, Link};
use crate::layout::diagram::target::Target;

/// Between stretches where there is room, and the least that a gap grows to give them.
const SPACING: [f64; 2] = [14.0, 10.0];
/// From a box, so that a head fits between it and a corner.
const STUB: f64 = 16.0;
/// Stretches closer than this, side by side or end to end, would look joined.
const TOUCH: f64 = 5.0;

/// Stretches that run side by side, and the width that they need.
pub struct Crowd {
    pub at: Vector,
    /// The axis across them.
    pub axis: usize,
    pub width: f64,
}

struct Stretch {
    link: usize,
    /// Its first point in the route.
    index: usize,
    line: f64,
    /// Where it would look best, if it were alone.
    middle: f64,
    /// Its lower and upper end, and toward which side the route goes on from each.
    ends: [(f64, f64); 2],
    /// The lines to which it can be moved.
    room: [f64; 2],
    /// Among stretches of one line, those with a higher score go to higher lines.
    score: f64,
}

pub fn apart(
    links: &[Link<'_>],
    routes: &mut [Course],
    targets: &[Target],
    solids: &Buckets<usize>,
) -> Vec<Crowd> {
    let mut crowds = Vec::new();
    // Ends go first, since stretches that only met at a shared end then need not move. Any move can
    // bring a stretch near one of another line, or make one of the other axis longer.
    for (pass, axis) in [Pass::Ends, Pass::All, Pass::Settle, Pass::Settle]
        .into_iter()
        .flat_map(|pass| [(pass, 0), (pass, 1)])
    {
        let mut stretches = Vec::new();
        for (index, (link, route)) in
            links.iter().zip(&*routes).enumerate().filter(|(_, one)| one.1.curve.is_none())
        {
            let found = (0..route.points.len().saturating_sub(1))
                .flat_map(|at| stretch(link, route, [index, at], axis, targets, solids));
            stretches.extend(found);
        }
        stretches.iter_mut().filter(|_| pass == Pass::All).for_each(|one| one.line = one.middle);
        stretches.sort_by(|a, b| a.line.total_cmp(&b.line));
        // To settle, the neighbours that may be pushed must be of the group too.
        let near = if pass == Pass::Settle { SPACING[0] + TOUCH } else { TOUCH };
        for line in stretches.chunk_by_mut(|a, b| b.line - a.line < near) {
            for group in overlapping(line).filter(|group| group.len() > 1) {
                match pass {
                    Pass::Ends
                        if group.iter().all(|one| one.ends.iter().all(|end| end.1 != 0.0)) => {}
                    Pass::Ends | Pass::All => crowds.extend(fan_out(group, axis)),
                    Pass::Settle => settle(group),
                }
            }
        }
        for Stretch { link, index, line, .. } in stretches {
            routes[link].points[index..index + 2].iter_mut().for_each(|point| point[axis] = line);
        }
    }
    crowds
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Ends,
    All,
    Settle,
}

/// Splits stretches of about one line where none reaches the next.
fn overlapping(mut rest: &mut [Stretch]) -> impl Iterator<Item = &mut [Stretch]> {
    rest.sort_by(|a, b| a.ends[0].0.total_cmp(&b.ends[0].0));
    std::iter::from_fn(move || {
        let mut reach = rest.first()?.ends[1].0;
        let joins = |next: &&Stretch| {
            let is_joined = next.ends[0].0 < reach + TOUCH;
            reach = reach.max(next.ends[1].0);
            is_joined
        };
        let count = rest.iter().take_while(joins).count();
        rest.split_off_mut(..count.max(1))
    })
}

/// The stretch from a point of a route, if it lies across `axis`.
fn stretch(
    link: &Link<'_>,
    route: &Course,
    [number, index]: [usize; 2],
    axis: usize,
    targets: &[Target],
    solids: &Buckets<usize>,
) -> Option<Stretch> {
    let (points, along) = (&route.points, 1 - axis);
    let (pair, line) = ([points[index], points[index + 1]], points[index][axis]);
    if pair[1][axis] != line || pair[0] == pair[1] {
        return None;
    }
    let extent = Rect::spanning(pair[0], pair[1]);
    let beyond = [index.checked_sub(1), Some(index + 2)].map(|other| points.get(other?));
    let turns = beyond.map(|point| point.map_or(0.0, |point| (point[axis] - line).signum()));
    let mut room = [line - 500.0, line + 500.0];
    let mut keep_within =
        |low: f64, high: f64| room = [room[0].max(low.min(line)), room[1].min(high.max(line))];
    for end in 0..2 {
        let is_before_an_end = [index == 1, index + 3 == points.len()][end];
        let least = if is_before_an_end { STUB } else { 1.0 };
        match (beyond[end], link.ends[end].node().map(|node| &targets[node])) {
            (Some(next), _) if turns[end] < 0.0 => keep_within(next[axis] + least, f64::MAX),
            (Some(next), _) => keep_within(f64::MIN, next[axis] - least),
            (None, Some(target)) => keep_within(
                target.center[axis] - target.slack(along),
                target.center[axis] + target.slack(along),
            ),
            (None, None) => keep_within(line, line),
        }
    }
    if !link.can_move() || link.via.iter().any(|&point| extent.grown(1.0).contains(point)) {
        keep_within(line, line);
    }
    let mut beside = extent;
    (beside.min[axis], beside.max[axis]) = (line - 250.0, line + 250.0);
    for (bounds, node) in solids.near(beside.grown(2.0)) {
        let is_its_end =
            (0..2).any(|end| beyond[end].is_none() && link.ends[end].node() == Some(*node));
        match bounds.center()[axis] < line {
            _ if is_its_end => {}
            true => keep_within(bounds.max[axis] + STUB / 2.0, f64::MAX),
            false => keep_within(f64::MIN, bounds.min[axis] - STUB / 2.0),
        }
    }
    // Between cells it already runs in the middle of a gap.
    let is_between_cells =
        link.ends.iter().all(|end| end.node().is_some_and(|node| targets[node].is_in_a_cell));
    let middle = match turns[0] * turns[1] < 0.0 && !is_between_cells {
        true => beyond
            .iter()
            .flatten()
            .map(|point| point[axis] / 2.0)
            .sum::<f64>()
            .round()
            .clamp(room[0], room[1]),
        false => line,
    };
    let mut ends = [0, 1].map(|end| (pair[end][along], turns[end]));
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    Some(Stretch { link: number, index, line, middle, ends, room, score: 0.0 })
}

impl Stretch {
    fn overlaps(&self, other: &Self) -> bool {
        self.ends[0].0 < other.ends[1].0 + TOUCH && other.ends[0].0 < self.ends[1].0 + TOUCH
    }

    /// Positive if it would cross `other` less by lying on its upper side.
    fn pull(&self, other: &Self) -> f64 {
        let is_beside = |end: &&(f64, f64)| (other.ends[0].0..=other.ends[1].0).contains(&end.0);
        self.ends.iter().filter(is_beside).map(|end| end.1).sum()
    }
}

/// Puts stretches in the order of their lines, and those of one line so that few will cross.
fn put_in_order(group: &mut [Stretch], line_of: fn(&Stretch) -> f64) {
    let score = |one: &Stretch| {
        let alike = group.iter().filter(|other| line_of(other) == line_of(one));
        let pull = |other: &Stretch| (one.pull(other) - other.pull(one)).clamp(-1.0, 1.0);
        // One that has no room on a side must leave that side to the others.
        let is_held = |side: usize| f64::from((one.room[side] - one.line).abs() < 1.0);
        alike.map(pull).sum::<f64>() + 1e6 * (is_held(0) - is_held(1))
    };
    let scores: Vec<f64> = group.iter().map(score).collect();
    group.iter_mut().zip(scores).for_each(|(one, score)| one.score = score);
    group.sort_by(|a, b| {
        line_of(a)
            .total_cmp(&line_of(b))
            .then(a.score.total_cmp(&b.score))
            .then(a.link.cmp(&b.link))
    });
}

/// The stretches before one that it must keep clear of. All such lists together would not fit in
/// memory for a large group, so they are not kept.
fn rivals(group: &[Stretch], index: usize) -> impl Iterator<Item = usize> {
    (0..index).filter(move |&other| group[other].overlaps(&group[index]))
}

/// The highest line for each, if all can be `step` apart within their rooms.
fn ceilings(group: &[Stretch], step: f64) -> Option<Vec<f64>> {
    let mut highest: Vec<_> = group.iter().map(|one| one.room[1]).collect();
    for index in (0..group.len()).rev() {
        let below = Some(highest[index]).filter(|&line| line >= group[index].room[0])? - step;
        for other in rivals(group, index) {
            highest[other] = highest[other].min(below);
        }
    }
    Some(highest)
}

/// Puts each as near to its `line` as the widest spacing up to `most` allows, and gives that.
fn space(group: &mut [Stretch], most: f64) -> f64 {
    let mut steps = [14.0, 12.0, 10.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0]
        .into_iter()
        .filter(|&step| step <= most);
    let found = steps.find_map(|step| Some((step, ceilings(group, step)?)));
    let (step, highest) =
        found.unwrap_or_else(|| (0.0, group.iter().map(|one| one.room[1]).collect()));
    for index in 0..group.len() {
        let lowest = rivals(group, index)
            .map(|other| group[other].line + step.max(1.0))
            .fold(group[index].room[0], f64::max);
        group[index].line = group[index].line.max(lowest).min(highest[index]);
    }
    step
}

/// Spreads stretches of one line evenly about it.
fn fan_out(group: &mut [Stretch], axis: usize) -> Option<Crowd> {
    put_in_order(group, |_| 0.0);
    let middle = group[0].line;
    let mut levels = Vec::<f64>::with_capacity(group.len());
    for index in 0..group.len() {
        levels.push(rivals(group, index).map(|other| levels[other] + 1.0).fold(0.0, f64::max));
    }
    let top = levels.iter().copied().fold(0.0, f64::max);
    // A connector with no corner keeps to the middle of its boxes, if the others can make way.
    let cornerless: Vec<_> = (0..group.len())
        .filter(|&index| group[index].ends.iter().all(|end| end.1 == 0.0))
        .collect();
    let pivot = if let [only] = cornerless[..] { levels[only] } else { top / 2.0 };
    let step = space(group, SPACING[0]);
    group
        .iter_mut()
        .zip(&levels)
        .for_each(|(one, level)| one.line = middle + ((level - pivot) * step).round());
    space(group, step);

    let mut at = Vector::new(group[0].ends[0].0, group[0].ends[0].0);
    at[axis] = middle;
    (step < SPACING[1]).then_some(Crowd { at, axis, width: 2.0 * STUB + 2.0 + top * SPACING[1] })
}

/// Pushes apart those that are still too close, and leaves the rest.
fn settle(group: &mut [Stretch]) {
    if group.iter().all(|one| one.room == [one.line; 2]) {
        return;
    }
    put_in_order(group, |one| one.line);
    space(group, TOUCH + 1.0);
}
