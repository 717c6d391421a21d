//! Lays out boxes and connectors, once every shape of the scene is known.
//!
//! `resolve` turns the names in each `plan` into indices, and `boxes` places shapes on a `grid`, with
//! `frames` about them. Boxes with no place are `graphs`, which `layered` lays out.
//! `arrangement` then finds `paths` and `labels` for the connectors, widening gaps until all fits,
//! and `marks` makes the result drawable. All work in the view: the scene's coordinates with y
//! down, so that `top` and the first row are at the top of the image on any canvas.

mod arrangement;
mod boxes;
mod cell_ends;
mod elbow;
mod end_labels;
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
pub mod table;
mod table_marks;
mod target;
mod titles;
mod warnings;

use std::collections::BTreeMap;

use arrangement::Arrangement;
use boxes::Boxes;
pub use form::BoxForm;
pub use layered::ranks::Ranking;
use paths::Link;
pub use plan::{BoxPlan, ConnectorPlan, Element, Look, Part, Plan, Position, Route, StackItem};

use crate::base::{Fault, Faults, Rect, SourceMap};
use crate::render::{Canvas, Figure, Ground};

/// The boxes and connectors of a scene, once they are laid out.
pub struct Diagram {
    /// One for each plan, in written order.
    pub figures: Vec<Figure>,
    /// The indices of all the elements in paint order, in which frames lie beneath their boxes.
    pub order: Vec<usize>,
    pub warnings: Vec<Fault>,
    /// On a flaw that a later version of the format mends.
    pub note: Option<Fault>,
}

impl Diagram {
    pub fn lay_out(
        elements: &[Element<'_>],
        canvas: &Canvas,
        sources: &SourceMap,
    ) -> Result<Self, Faults> {
        let located = |(index, fault): (usize, Fault)| {
            let trail =
                || elements[index].plan().map(|plan| plan.trail.clone()).unwrap_or_default();
            elements[index].id().blame(fault).noting(trail)
        };
        let gathered = |found: Vec<(usize, Fault)>| {
            let mut faults = Faults::default();
            found.into_iter().for_each(|fault| faults.add(located(fault)));
            faults
        };
        let (mut boxes, mut links) =
            resolve::shapes_and_links(elements, canvas, sources).map_err(gathered)?;
        graphs::lay_out(&mut boxes, &mut links).map_err(|fault| gathered(vec![fault]))?;
        let arrangement = Arrangement::settled(&mut boxes, &mut links);
        let warnings = arrangement.warnings(&boxes, &links).into_iter().map(located).collect();
        let note = if canvas.edition.has_calm_graphs {
            None
        } else {
            arrangement.piled_heads(&links).map(located)
        };
        let order = paint_order(&boxes, &links, &arrangement, elements.len());

        let (mut figures, mut faults) = (BTreeMap::new(), Faults::default());
        for (index, group) in marks::of(&boxes, &links, &arrangement, canvas.upright()) {
            let Some(plan) = elements[index].plan() else { continue };
            // A connector runs between groups, so it is laid out in the scene's own coordinates.
            let transform = plan.groups.clone().filter(|_| matches!(plan.part, Part::Box(_)));
            let figure = Figure::of_group(plan.id.clone(), transform, group);
            faults.keep(figure.check().map_err(|fault| located((index, fault))));
            figures.insert(index, figure);
        }
        faults.or(())?;
        let mut ground = Ground::new(canvas);
        for (place, index) in order.iter().enumerate() {
            match (elements[*index], figures.get_mut(index)) {
                (Element::Figure(figure), _) => ground.add(place, figure),
                (Element::Plan(plan), Some(figure)) => {
                    ground.add(place, figure);
                    marks::color(figure, &plan.part, &ground, place, canvas.theme);
                }
                _ => {}
            }
        }
        Ok(Self { figures: figures.into_values().collect(), order, warnings, note })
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
