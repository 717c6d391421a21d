//! Lays out boxes and connectors, once every shape of the scene is known.
//!
//! It works in the view: the scene's coordinates with y down, so that `top` and the first row are
//! at the top of the image on any canvas.

mod arrangement;
mod boxes;
mod buckets;
mod elbow;
mod form;
mod grid;
mod labels;
mod marks;
mod names;
mod plan;
mod routes;
mod target;

use std::collections::HashMap;

use arrangement::Arrangement;
use boxes::{Blamed, Boxes, Node};
pub use form::BoxForm;
use marks::Ground;
use names::Names;
pub use plan::{BoxPlan, ConnectorPlan, Look, Part, Plan, Position, Route};
use routes::{Link, Terminal};
#[cfg(test)]
pub use target::flattened;

use crate::base::{Fault, Faults, Rect, SourceMap};
use crate::format::End;
use crate::render::{Canvas, Figure, Mark};

/// The boxes and connectors of a scene, once they are laid out.
#[derive(Debug, Default)]
pub struct Diagram {
    plans: Vec<Plan>,
    /// For each figure that there was then, its index as it was written.
    pub written: Vec<usize>,
    pub warnings: Vec<Fault>,
}

impl Diagram {
    /// Gives the figures of `plans` their marks, and moves frames beneath their boxes.
    pub fn lay_out(
        figures: &mut Vec<Figure>,
        plans: Vec<Plan>,
        canvas: &Canvas,
        sources: &SourceMap,
    ) -> Result<Self, Faults> {
        if plans.is_empty() {
            return Ok(Self::default());
        }
        let (warnings, written) = lay_out(figures, &plans, canvas, sources)?;
        Ok(Self { plans, written, warnings })
    }

    /// The figures and the plans as they were before the layout, so that more can join them.
    pub fn undone(&self, figures: &[Figure]) -> (Vec<Figure>, Vec<Plan>) {
        let mut order = Vec::from_iter(0..figures.len());
        order.sort_by_key(|&index| self.written.get(index).copied().unwrap_or(index));
        let mut figures = Vec::from_iter(order.into_iter().map(|index| figures[index].clone()));
        let mut plans = self.plans.clone();
        for plan in &mut plans {
            let figure = &mut figures[plan.figure];
            let (Part::Box(BoxPlan { look, .. }) | Part::Connector(ConnectorPlan { look, .. })) =
                &mut plan.part;
            // An algorithm may have been overridden since.
            look.drawn.algorithm =
                figure.drawn().next().map_or(look.drawn.algorithm, |drawn| drawn.algorithm);
            figure.transform.clone_from(&plan.groups);
            figure.mark = Mark::Parts(Box::default());
        }
        (figures, plans)
    }
}

/// The warnings, and for each figure its index before the frames were moved.
fn lay_out(
    figures: &mut Vec<Figure>,
    plans: &[Plan],
    canvas: &Canvas,
    sources: &SourceMap,
) -> Result<(Vec<Fault>, Vec<usize>), Faults> {
    let plan_of: HashMap<_, _> = plans.iter().map(|plan| (plan.figure, plan)).collect();
    let located = |figures: &[Figure], index: usize, fault: Fault| {
        let fault = fault.about(&figures[index].label()).at(figures[index].span);
        fault.noting(|| plan_of.get(&index).map(|plan| plan.trail.clone()).unwrap_or_default())
    };
    let gathered = |found: Vec<(usize, Fault)>| {
        let mut faults = Faults::default();
        found.into_iter().for_each(|(figure, fault)| faults.add(located(figures, figure, fault)));
        faults
    };
    let (mut boxes, links) = resolve(figures, plans, canvas, sources).map_err(gathered)?;
    let arrangement = Arrangement::settled(&mut boxes, &links);
    let warnings = arrangement.warnings(&boxes, &links).into_iter();
    let warnings = warnings.map(|(figure, fault)| located(figures, figure, fault)).collect();
    let parts = marks::of(&boxes, &links, &arrangement, canvas.upright());
    let order = paint_order(&boxes, &links, &arrangement, figures.len());
    // A connector runs between groups, so it is laid out in the scene's own coordinates.
    let connectors: Vec<_> = links.iter().map(|link| link.figure).collect();
    connectors.into_iter().for_each(|index| figures[index].transform = None);

    let mut faults = Faults::default();
    for (index, parts) in parts {
        figures[index].mark = Mark::Parts(Box::new(parts));
        let checked = figures[index].check_range().and_then(|()| figures[index].check_limits(None));
        faults.keep(checked.map_err(|fault| located(figures, index, fault)));
    }
    faults.or(())?;
    let mut unordered: Vec<_> = figures.drain(..).map(Some).collect();
    figures.extend(order.iter().flat_map(|&index| unordered[index].take()));
    let ground = Ground::of(figures, canvas.background);
    for (index, (figure, written)) in figures.iter_mut().zip(order.iter().copied()).enumerate() {
        match plan_of.get(&written).map(|plan| &plan.part) {
            Some(Part::Box(plan)) => ground.color(figure, index, &plan.look, Some(plan)),
            Some(Part::Connector(plan)) => ground.color(figure, index, &plan.look, None),
            None => {}
        }
    }
    Ok((warnings, order))
}

/// Follows the names. A fault comes with its figure.
fn resolve<'a>(
    figures: &'a [Figure],
    plans: &'a [Plan],
    canvas: &'a Canvas,
    sources: &SourceMap,
) -> Result<(Boxes<'a>, Vec<Link<'a>>), Vec<Blamed>> {
    const MOST_FAULTS: usize = 200;
    let (names, upright) = (Names::of(figures, sources), canvas.upright());
    let node = |figure: usize, plan| Node::new(figure, plan, figures[figure].transform(), upright);
    let planned = plans.iter().filter_map(|plan| match &plan.part {
        Part::Box(own) => Some(node(plan.figure, Some(own))),
        Part::Connector(_) => None,
    });
    let mut nodes: Vec<_> = planned.collect();
    let mut indices: HashMap<_, _> = nodes.iter().map(|node| node.figure).zip(0..).collect();
    let mut node_of = |figure: usize| {
        *indices.entry(figure).or_insert_with(|| {
            nodes.push(node(figure, None));
            nodes.len() - 1
        })
    };

    let (mut links, mut frames, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for &Plan { figure, ref part, .. } in plans {
        let to_view = figures[figure].transform().then(upright);
        let found = match part {
            _ if faults.len() >= MOST_FAULTS => break,
            Part::Box(BoxPlan { position: Position::Around(held), span, .. }) => {
                let member = |name: &smol_str::SmolStr| {
                    let span = span.map(|span| sources.narrow(span, name, 0..name.len()));
                    names.figure(name).map(&mut node_of).map_err(|fault| fault.at(span))
                };
                let members: Result<Vec<_>, _> = held.iter().map(member).collect();
                members.map(|members| frames.push((node_of(figure), members)))
            }
            Part::Box(_) => Ok(()),
            Part::Connector(plan) => {
                let [from, to] = plan.ends.each_ref().map(|(end, span)| match end {
                    End::Point(at) => Ok(Terminal::Point(to_view.point(*at))),
                    End::Name(name) => match names.end(name) {
                        Ok((figure, side)) => Ok(Terminal::Node(node_of(figure), side)),
                        Err(fault) => Err(fault.at(*span)),
                    },
                });
                let (via, factor) =
                    (plan.via.iter().map(|&at| to_view.point(at)).collect(), to_view.mean_factor());
                from.and_then(|from| Ok([from, to?]))
                    .map(|ends| links.push(Link { figure, plan, ends, via, factor }))
            }
        };
        faults.extend(found.err().map(|fault| (figure, fault)));
    }
    frames.into_iter().for_each(|(frame, members)| nodes[frame].members = members);
    let places: Vec<_> =
        nodes.iter().map(|node| (node.figure, node.plan.and_then(|plan| plan.span))).collect();
    match Boxes::new(nodes, figures, canvas) {
        Ok(boxes) if faults.is_empty() => return Ok((boxes, links)),
        Ok(_) => {}
        Err(more) => faults.extend(
            more.into_iter().map(|(node, fault)| (places[node].0, fault.at(places[node].1))),
        ),
    }
    Err(faults)
}

/// The figures as written, but with each frame before its boxes and the connectors that enter it.
fn paint_order(
    boxes: &Boxes<'_>,
    links: &[Link<'_>],
    arrangement: &Arrangement,
    count: usize,
) -> Vec<usize> {
    // A figure's place, and how many frames deep it goes beneath the one that is written there.
    let mut keys: Vec<(usize, isize)> = (0..count).map(|index| (index, 0)).collect();
    let extents =
        arrangement.routes.iter().flat_map(|route| Rect::around(route.points.iter().copied()));
    let extents: Vec<_> = extents.collect();
    for &frame in &boxes.frames {
        let (node, bounds) = (&boxes.nodes[frame], arrangement.targets[frame].bounds);
        let entering = links
            .iter()
            .zip(&extents)
            .find(|(_, extent)| extent.touches(bounds))
            .map(|found| found.0.figure);
        let above = node.members.iter().map(|&member| boxes.nodes[member].figure).chain(entering);
        let lowest = above.map(|figure| (keys[figure].0, keys[figure].1 - 1)).min();
        keys[node.figure] = keys[node.figure].min(lowest.unwrap_or(keys[node.figure]));
    }
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_key(|&index| keys[index]);
    order
}
