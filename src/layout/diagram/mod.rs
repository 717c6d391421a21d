//! Lays out boxes and connectors, once every shape of the scene is known.
//!
//! `resolve` turns the names in each `plan` into indices, and `boxes` places shapes on a `grid`, with
//! `frames` about them. Boxes with no place are `graphs`, which `layered` lays out.
//! `arrangement` then finds `paths` and `labels` for the connectors, widening gaps until all fits,
//! and `marks` makes the result drawable. All work in the view: the scene's coordinates with y
//! down, so that `top` and the first row are at the top of the image on any canvas.

mod arrangement;
mod boxes;
mod buckets;
mod elbow;
mod form;
mod frames;
mod graph_paths;
mod graphs;
mod grid;
mod labels;
mod layered;
mod loops;
mod marks;
mod paths;
mod plan;
mod resolve;
mod side;
mod target;
mod titles;
mod warnings;

use std::collections::HashMap;

use arrangement::Arrangement;
use boxes::Boxes;
pub use form::BoxForm;
pub use layered::ranks::Ranking;
pub use marks::Ground;
use paths::Link;
pub use plan::{BoxPlan, ConnectorPlan, Look, Part, Plan, Position, Route};
pub use target::flattened;

use crate::base::{Fault, Faults, Rect, SourceMap};
use crate::render::{Canvas, Figure, Mark};

/// The boxes and connectors of a scene, once they are laid out.
#[derive(Debug, Default)]
pub struct Diagram {
    pub plans: Vec<Plan>,
    /// For each figure present at layout, its index before frames were moved beneath their boxes.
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
        let plan_of: HashMap<_, _> = plans.iter().map(|plan| (plan.figure, plan)).collect();
        let located = |figures: &[Figure], index: usize, fault: Fault| {
            let fault = fault.about(&figures[index].label()).at(figures[index].span);
            fault.noting(|| plan_of.get(&index).map(|plan| plan.trail.clone()).unwrap_or_default())
        };
        let gathered = |found: Vec<(usize, Fault)>| {
            let mut faults = Faults::default();
            for (figure, fault) in found {
                faults.add(located(figures, figure, fault));
            }
            faults
        };
        let (mut boxes, mut links) =
            resolve::shapes_and_links(figures, &plans, canvas, sources).map_err(gathered)?;
        graphs::lay_out(&mut boxes, &mut links).map_err(|fault| gathered(vec![fault]))?;
        let arrangement = Arrangement::settled(&mut boxes, &mut links);
        let warnings = arrangement.warnings(&boxes, &links).into_iter();
        let warnings = warnings.map(|(figure, fault)| located(figures, figure, fault)).collect();
        let parts = marks::of(&boxes, &links, &arrangement, canvas.upright());
        let order = paint_order(&boxes, &links, &arrangement, figures.len());

        let mut faults = Faults::default();
        for (index, parts) in parts {
            let figure = &mut figures[index];
            // A connector runs between groups, so it is laid out in the scene's own coordinates.
            if let Part::Connector(_) = plan_of[&index].part {
                figure.transform = None;
            }
            figure.mark = Mark::Parts(Box::new(parts));
            let checked = figure.check();
            faults.keep(checked.map_err(|fault| located(figures, index, fault)));
        }
        faults.or(())?;
        let mut unordered: Vec<_> = figures.drain(..).map(Some).collect();
        figures.extend(order.iter().flat_map(|&index| unordered[index].take()));
        let ground = Ground::of(figures, canvas.background);
        for (index, figure) in figures.iter_mut().enumerate() {
            match plan_of.get(&order[index]).map(|plan| &plan.part) {
                Some(Part::Box(plan)) => ground.color(figure, index, &plan.look, Some(plan)),
                Some(Part::Connector(plan)) => ground.color(figure, index, &plan.look, None),
                None => {}
            }
        }
        Ok(Self { plans, written: order, warnings })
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

/// The figures as written, but with each frame before its boxes and the connectors that enter it.
fn paint_order(
    boxes: &Boxes<'_>,
    links: &[Link<'_>],
    arrangement: &Arrangement,
    count: usize,
) -> Vec<usize> {
    // Sort keys: a written position, and a depth that is negative for frames moved beneath it.
    let mut keys: Vec<(usize, isize)> = (0..count).map(|index| (index, 0)).collect();
    let paths = arrangement.paths.iter();
    let extents = Vec::from_iter(paths.flat_map(|path| Rect::around(path.points.iter().copied())));
    for &frame in &boxes.frames {
        let (shape, bounds) = (&boxes.shapes[frame], arrangement.targets[frame].bounds);
        let entering = links.iter().zip(&extents).find(|(_, extent)| extent.touches(bounds));
        let entering = entering.map(|(link, _)| link.figure);
        let above = shape.members.iter().map(|&member| boxes.shapes[member].figure).chain(entering);
        let lowest = above.map(|figure| (keys[figure].0, keys[figure].1 - 1)).min();
        keys[shape.figure] = keys[shape.figure].min(lowest.unwrap_or(keys[shape.figure]));
    }
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_key(|&index| keys[index]);
    order
}
