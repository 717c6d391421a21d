//! The way that each connector takes. Elbows have a module of their own.

use std::collections::HashMap;

use super::target::{Target, WAYS, flattened};
use super::{ConnectorPlan, Route};
use crate::base::{Outline, Transform, Vector};

const USUAL_BEND: f64 = 30.0;
/// Between curves that join the same two boxes, in degrees.
const BEND_STEP: f64 = 26.0;
/// Between straight connectors that join the same two boxes.
const SPACING: f64 = 18.0;
/// How far the first loop stands out from its box, and each further one from that.
const LOOP_REACH: [f64; 2] = [30.0, 14.0];

#[derive(Clone, Copy)]
pub enum Terminal {
    Point(Vector),
    /// With the side, if one is named.
    Node(usize, Option<usize>),
}

/// A connector whose ends are known. All is in the view's coordinates.
pub struct Link<'a> {
    pub figure: usize,
    pub plan: &'a ConnectorPlan,
    pub ends: [Terminal; 2],
    pub via: Vec<Vector>,
    /// How much its groups enlarge it.
    pub factor: f64,
}

#[derive(Default)]
pub struct Course {
    /// Its corners, or many points along its curve.
    pub points: Vec<Vector>,
    pub curve: Option<Outline>,
    pub is_loop: bool,
}

impl Terminal {
    pub fn node(self) -> Option<usize> {
        if let Self::Node(node, _) = self { Some(node) } else { None }
    }

    pub fn side(self) -> Option<usize> {
        if let Self::Node(_, side) = self { side } else { None }
    }

    /// What the other end aims at.
    pub fn aim(self, targets: &[Target]) -> Vector {
        match self {
            Self::Point(at) => at,
            Self::Node(node, None) => targets[node].center,
            Self::Node(node, Some(side)) => targets[node].exit(targets[node].center, WAYS[side]),
        }
    }

    /// Where a line along `way` leaves it, `shift` to the side of its aim.
    fn leaving(self, way: Vector, shift: Vector, targets: &[Target]) -> Vector {
        match self {
            Self::Point(at) => at,
            Self::Node(node, None) => targets[node].exit(targets[node].center + shift, way),
            Self::Node(node, Some(side)) => {
                let along = WAYS[side].normal();
                let slide = along * (shift.length() * shift.dot(along).signum());
                targets[node].exit(targets[node].center + slide, WAYS[side])
            }
        }
    }
}

impl Link<'_> {
    pub fn nodes(&self) -> Option<[usize; 2]> {
        self.ends[0].node().zip(self.ends[1].node()).map(Into::into)
    }

    pub fn returns(&self) -> bool {
        self.via.is_empty() && self.nodes().is_some_and(|[from, to]| from == to)
    }

    /// Whether it leaves and enters one side of one box.
    pub fn is_loop(&self) -> bool {
        self.returns()
            && self.ends[0].side().zip(self.ends[1].side()).is_none_or(|(from, to)| from == to)
    }

    /// Whether its stretches can make way for others.
    pub fn can_move(&self) -> bool {
        self.is_elbow() || self.plan.routing == Route::Elbow
    }

    pub fn is_elbow(&self) -> bool {
        !self.is_loop() && (self.plan.routing == Route::Elbow || self.returns())
    }
}

/// The routes of all but elbows and loops, which stay empty.
pub fn direct(links: &[Link<'_>], targets: &[Target]) -> Vec<Course> {
    let pair = |link: &Link<'_>| {
        let mut ends = link.ends.map(|end| (end.node(), end.side()));
        ends.sort_unstable();
        let is_direct = link.via.is_empty() && !link.is_elbow() && !link.is_loop();
        let is_reversed = link.ends[0].node() > link.ends[1].node();
        let bend = link.plan.bend.unwrap_or(USUAL_BEND) * if is_reversed { -1.0 } else { 1.0 };
        let bend = (link.plan.routing == Route::Curve).then_some(bend.to_bits());
        link.nodes().filter(|_| is_direct).map(|_| (ends, bend))
    };
    let mut counts = HashMap::<_, [usize; 2]>::new();
    links.iter().flat_map(pair).for_each(|pair| counts.entry(pair).or_default()[1] += 1);
    let route = |link: &Link<'_>| {
        let [rank, count] =
            pair(link).and_then(|pair| counts.get_mut(&pair)).map_or([0, 1], |seen| {
                seen[0] += 1;
                [seen[0] - 1, seen[1]]
            });
        match link.plan.routing {
            _ if link.is_elbow() || link.is_loop() => Course::default(),
            Route::Curve => curve(link, rank, targets),
            _ => Course { points: straight(link, [rank, count], targets), ..Course::default() },
        }
    };
    links.iter().map(route).collect()
}

/// From a shape to the edge of one that it lies in, by the shortest way.
pub fn nested(link: &Link<'_>, targets: &[Target]) -> Option<Vec<Vector>> {
    let holds = |outer: usize| {
        let (bounds, inner) = (targets[link.ends[outer].node()?].bounds, link.ends[1 - outer]);
        let is_inside = inner.node().map_or(bounds.contains(inner.aim(targets)), |node| {
            bounds.encloses(targets[node].bounds)
        });
        (is_inside && link.via.is_empty() && !link.returns()).then_some(outer)
    };
    let outer = holds(0).or_else(|| holds(1))?;
    let (frame, inner) = (&targets[link.ends[outer].node()?], link.ends[1 - outer]);
    let stretch = |way: Vector| {
        let start = inner.leaving(way, Vector::ZERO, targets);
        [start, frame.exit(start, way)]
    };
    let sides = inner.side().or(link.ends[outer].side()).map_or(0..4, |side| side..side + 1);
    let length = |ends: &[Vector; 2]| (ends[1] - ends[0]).length();
    let ends =
        sides.map(|side| stretch(WAYS[side])).min_by(|a, b| length(a).total_cmp(&length(b)))?;
    Some(if outer == 1 { ends.into() } else { vec![ends[1], ends[0]] })
}

fn straight(link: &Link<'_>, [rank, count]: [usize; 2], targets: &[Target]) -> Vec<Vector> {
    if let Some(points) = nested(link, targets) {
        return points;
    }
    let mut aims = link.ends.map(|end| end.aim(targets));
    // A frame is met squarely where it can be, and not on the way to its middle.
    for end in [0, 1] {
        let Terminal::Node(node, None) = link.ends[end] else { continue };
        let other = *[link.via.first(), link.via.last()][end].unwrap_or(&aims[1 - end]);
        let inner = targets[node].bounds.grown(-12.0);
        if let Some(axis) =
            (0..2).find(|&axis| (inner.min[axis]..inner.max[axis]).contains(&other[axis]))
        {
            aims[end][axis] = if targets[node].is_solid { aims[end][axis] } else { other[axis] };
        }
    }
    let across = (aims[1] - aims[0]).unit().normal();
    let room = |end: Terminal| {
        end.node().map_or(f64::MAX, |node| {
            let [x, y] = [1, 0].map(|axis| targets[node].slack(axis));
            (x / across.x.abs()).min(y / across.y.abs())
        })
    };
    let step =
        SPACING.min(2.0 * room(link.ends[0]).min(room(link.ends[1])) / (count.max(2) - 1) as f64);
    let sense = if link.ends[0].node() > link.ends[1].node() { -1.0 } else { 1.0 };
    let shift = across * (sense * step * (rank as f64 - (count - 1) as f64 / 2.0));
    let [from, to] = [0, 1].map(|end| {
        let next = *[link.via.first(), link.via.last()][end].unwrap_or(&aims[1 - end]);
        let moved = aims[end] - link.ends[end].aim(targets);
        link.ends[end].leaving((next - aims[end]).unit(), moved + shift, targets)
    });
    [from].into_iter().chain(link.via.iter().copied()).chain([to]).collect()
}

fn curve(link: &Link<'_>, rank: usize, targets: &[Target]) -> Course {
    if let Some(points) = nested(link, targets) {
        return Course { points, ..Course::default() };
    }
    let aims = link.ends.map(|end| end.aim(targets));
    let usual = if link.via.is_empty() { link.plan.bend.unwrap_or(USUAL_BEND) } else { 0.0 };
    let bend = usual + BEND_STEP.copysign(usual) * rank as f64;
    let [first, last] = [0, 1].map(|end| {
        let next = *[link.via.first(), link.via.last()][end].unwrap_or(&aims[1 - end]);
        let turned = Transform::rotate([-bend, bend][end]).direction((next - aims[end]).unit());
        let way = link.ends[end].side().map_or(turned, |side| WAYS[side]);
        let shift = link.ends[end]
            .side()
            .map_or(Vector::ZERO, |_| way.normal() * ([-8.0, 8.0][end] * rank as f64));
        (link.ends[end].leaving(way, shift, targets), way)
    });
    // Each stop, and the direction in which the curve passes it.
    let points: Vec<_> =
        [first.0].into_iter().chain(link.via.iter().copied()).chain([last.0]).collect();
    let passing = points.windows(3).map(|three| {
        (three[1], ((three[2] - three[1]).unit() + (three[1] - three[0]).unit()).unit())
    });
    let stops: Vec<_> =
        [first].into_iter().chain(passing).chain([(last.0, last.1 * -1.0)]).collect();
    let mut outline = Outline::through([first.0]);
    for pair in stops.windows(2) {
        let chord = pair[1].0 - pair[0].0;
        // The arm that makes a circular arc of a curve that leaves its chord at this angle.
        let arm = |way: Vector| {
            way * (chord.length() * 2.0 / 3.0 / (1.0 + way.dot(chord.unit())).max(0.5))
        };
        outline.cubic_to(pair[0].0 + arm(pair[0].1), pair[1].0 - arm(pair[1].1), pair[1].0);
    }
    Course { points: flattened(&outline), curve: Some(outline), is_loop: false }
}

/// Gives each loop a side that other connectors leave free. It would rather lie round a loop.
pub fn add_loops(links: &[Link<'_>], routes: &mut [Course], targets: &[Target]) {
    let mut ends = HashMap::<(usize, usize), usize>::new();
    for (link, route) in links.iter().zip(&*routes) {
        for (end, at) in link.ends.iter().zip([route.points.first(), route.points.last()]) {
            let Some((node, &at)) = end.node().zip(at) else { continue };
            *ends.entry((node, targets[node].side_of(at))).or_default() += 2;
        }
    }
    let mut loops = HashMap::<(usize, usize), usize>::new();
    for (link, route) in links.iter().zip(routes).filter(|(link, _)| link.is_loop()) {
        let Some([node, _]) = link.nodes() else { continue };
        let load = |&side: &usize| {
            [&ends, &loops].iter().flat_map(|used| used.get(&(node, side))).sum::<usize>()
        };
        let side = link
            .ends
            .iter()
            .find_map(|end| end.side())
            .or([3, 0, 1, 2].into_iter().min_by_key(load))
            .unwrap_or(3);
        let earlier = loops.entry((node, side)).or_default();
        *route = one_loop(&targets[node], side, *earlier as f64, link);
        *earlier += 1;
    }
}

fn one_loop(target: &Target, side: usize, rank: f64, link: &Link<'_>) -> Course {
    let (way, reach) = (WAYS[side], (LOOP_REACH[0] + LOOP_REACH[1] * rank) * link.factor);
    let slack = target.slack(side % 2) * if target.is_square { 1.0 } else { 0.55 };
    let half = (slack.min(14.0 * link.factor) + 8.0 * rank).min(target.slack(side % 2)).floor();
    let [from, to] =
        [-half, half].map(|shift| target.exit(target.center + way.normal() * shift, way));
    // From the tip, which in a round or pointed form is further out than the ends are.
    let out = |at: Vector, share: f64| {
        at + way * ((target.exit(target.center, way) - at).dot(way) + reach * share)
    };
    if link.plan.routing == Route::Elbow {
        return Course {
            points: vec![from, out(from, 0.8), out(to, 0.8), to],
            curve: None,
            is_loop: true,
        };
    }
    let (mut outline, flare) = (Outline::through([from]), way.normal() * (reach * 0.8));
    outline.cubic_to(out(from, 1.45) - flare, out(to, 1.45) + flare, to);
    Course { points: flattened(&outline), curve: Some(outline), is_loop: true }
}

impl Course {
    /// With rounded corners, which leave `heads` of the first and the last stretch straight.
    pub fn outline(&self, radius: f64, heads: [f64; 2]) -> Outline {
        /// The arm of a cubic curve that makes a quarter circle.
        const ARM: f64 = 0.5523;
        if let Some(curve) = &self.curve {
            return curve.clone();
        }
        let (mut outline, last) =
            (Outline::through(self.points.first().copied()), self.points.len() - 1);
        for (index, three) in self.points.windows(3).enumerate() {
            let [back, ahead] = [three[0] - three[1], three[2] - three[1]];
            let room = |along: Vector, head: Option<f64>| {
                head.map_or(along.length() / 2.0, |head| along.length() - head)
            };
            let radius = radius.min(room(back, (index == 0).then_some(heads[0])));
            let radius = radius.min(room(ahead, (index + 2 == last).then_some(heads[1])));
            if radius < 0.5 || back.unit().dot(ahead.unit()).abs() > 0.999 {
                outline.line_to(three[1]);
                continue;
            }
            let [start, end] = [back, ahead].map(|along| three[1] + along.unit() * radius);
            outline.line_to(start);
            outline.cubic_to(start.toward(three[1], ARM), end.toward(three[1], ARM), end);
        }
        outline.line_to(self.points[last]);
        outline
    }
}
