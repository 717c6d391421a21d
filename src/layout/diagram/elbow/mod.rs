//! Connectors of horizontal and vertical stretches that go round boxes.
//!
//! Each is first found along the lines between boxes. Those that share a line are then moved apart.

mod maze;
mod search;
mod spread;

use maze::Maze;
use search::Search;
pub use spread::Crowd;

use super::buckets::Buckets;
use super::routes::{self, Course, Link, Terminal};
use super::target::{Target, WAYS};
use crate::base::{Rect, Vector};

/// Fills in the elbows' routes.
pub fn add(links: &[Link<'_>], routes: &mut [Course], targets: &[Target], solids: &Buckets<usize>) {
    if !links.iter().any(Link::is_elbow) {
        return;
    }
    let mut maze = Maze::new(links, targets);
    // The plain ones go first, so that the others can keep out of their way.
    for (link, route) in links.iter().zip(&mut *routes) {
        if link.is_elbow() {
            route.points = routes::nested(link, targets)
                .or_else(|| facing(link, targets, solids))
                .unwrap_or_default();
        }
        maze.occupy(link, &route.points, targets);
    }
    let mut search = Search::new(&maze);
    for (link, route) in links
        .iter()
        .zip(&mut *routes)
        .filter(|(link, route)| link.is_elbow() && route.points.is_empty())
    {
        route.points = search.route(&maze, link, targets);
        maze.occupy(link, &route.points, targets);
    }
}

/// Moves elbows apart, and tells where too many run side by side.
pub fn finish(
    links: &[Link<'_>],
    routes: &mut [Course],
    targets: &[Target],
    solids: &Buckets<usize>,
) -> Vec<Crowd> {
    let crowds = spread::apart(links, routes, targets, solids);
    for (link, route) in links.iter().zip(routes).filter(|(link, _)| link.can_move()) {
        if routes::nested(link, targets).is_none() {
            end_on_outlines(link, &mut route.points, targets);
        }
    }
    crowds
}

/// One stretch, between ends that face each other with nothing between.
fn facing(link: &Link<'_>, targets: &[Target], solids: &Buckets<usize>) -> Option<Vec<Vector>> {
    let bounds = link
        .ends
        .map(|end| end.node().map_or(Rect::at(end.aim(targets)), |node| targets[node].bounds));
    let centers =
        link.ends.map(|end| end.node().map_or(end.aim(targets), |node| targets[node].center));
    (0..4).filter(|_| link.via.is_empty()).find_map(|side| {
        let (axis, cross) = (side % 2, 1 - side % 2);
        let suits =
            |end: usize| link.ends[end].side().is_none_or(|named| named == (side + 2 * end) % 4);
        let [start, stop] =
            [[bounds[0].max, bounds[1].min], [bounds[0].min, bounds[1].max]][side / 2];
        let smaller = usize::from(bounds[1].size()[cross] < bounds[0].size()[cross]);
        let slack = match link.ends[1 - smaller] {
            Terminal::Node(node, None) if targets[node].is_square => targets[node].slack(axis),
            _ => 0.51,
        };
        let mut points = [start, stop];
        points.iter_mut().for_each(|point| point[cross] = centers[smaller][cross]);
        let is_own = |node: usize| link.ends.iter().any(|end| end.node() == Some(node));
        let is_clear = || {
            solids
                .near(Rect::spanning(points[0], points[1]).grown(3.0))
                .all(|found| is_own(found.1))
        };
        let is_ahead = (stop - start).dot(WAYS[side]) > 0.0;
        let is_level = (centers[0][cross] - centers[1][cross]).abs() <= slack;
        (suits(0) && suits(1) && is_ahead && is_level && is_clear()).then(|| points.into())
    })
}

fn end_on_outlines(link: &Link<'_>, points: &mut [Vector], targets: &[Target]) {
    let last = points.len() - 1;
    let ways = [points[1] - points[0], points[last - 1] - points[last]].map(Vector::unit);
    for ((end, index), way) in link.ends.iter().zip([0, last]).zip(ways) {
        if let Some(target) = end.node().map(|node| &targets[node]) {
            points[index] =
                target.exit(points[index] - way * (points[index] - target.center).dot(way), way);
        }
    }
}
