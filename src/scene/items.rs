//! A scene's shapes in written order, and the layout that makes figures of them all.
//!
//! Most shapes are figures at once. Boxes and connectors wait until all of them are known, and
//! charts until the colours behind them are.

use std::sync::Arc;

use crate::base::{Budget, Fault, Faults, Remarks, SourceMap, Transform};
use crate::chart::Chart;
use crate::diagram::{Diagram, Element, Plan, StackItem};
use crate::render::{Canvas, Figure, Ground, Identity, Mark};

pub enum Item {
    Figure(Figure),
    Plan(Box<Plan>),
    Chart(Box<Chart>),
}

impl Item {
    pub fn id(&self) -> &Identity {
        self.element().id()
    }

    pub fn element(&self) -> Element<'_> {
        match self {
            Self::Figure(figure) => Element::Figure(figure),
            Self::Plan(plan) => Element::Plan(plan),
            Self::Chart(chart) => Element::Other(&chart.identities[0]),
        }
    }

    pub fn is_a_plan(&self) -> bool {
        matches!(self, Self::Plan(_))
    }

    /// An estimate of its memory, with that of a plan's figure.
    pub fn bytes(&self) -> u64 {
        match self {
            Self::Figure(figure) => figure.bytes(),
            Self::Plan(plan) => plan.bytes(),
            Self::Chart(chart) => chart.bytes(),
        }
    }

    /// For an item that was numbered as though no shapes came before it.
    pub fn raise_numbers(&mut self, earlier: u32) {
        match self {
            Self::Figure(figure) => figure.visit_mut(&mut |figure| figure.id.number += earlier),
            Self::Plan(plan) => {
                plan.id.number += earlier;
                if let StackItem::Numbered(number) = &mut plan.stack_item {
                    *number += earlier;
                }
            }
            Self::Chart(chart) => chart.identities.iter_mut().for_each(|id| id.number += earlier),
        }
    }

    /// Applies `outer` after its own transform, and returns the two together.
    pub fn transform_by(&mut self, outer: Transform) -> Transform {
        let own = match self {
            Self::Figure(figure) => &mut figure.transform,
            Self::Plan(plan) => &mut plan.groups,
            Self::Chart(chart) => {
                chart.transform = chart.transform.then(outer);
                return chart.transform;
            }
        };
        let both = own.as_deref().unwrap_or(&Transform::IDENTITY).then(outer);
        *own = Some(Arc::new(both));
        both
    }
}

#[derive(Default)]
pub struct LaidOut {
    /// In paint order.
    pub figures: Vec<Figure>,
    pub plans: Vec<Plan>,
    /// Those of its charts.
    pub remarks: Remarks,
    pub diagram_warnings: Vec<Fault>,
    pub diagram_note: Option<Fault>,
}

pub fn lay_out(
    mut items: Vec<Item>,
    canvas: &Canvas,
    sources: &SourceMap,
    budget: &mut Budget,
) -> Result<LaidOut, Faults> {
    let mut laid_out = LaidOut::default();
    if items.iter().any(Item::is_a_plan) {
        let diagram =
            Diagram::lay_out(&Vec::from_iter(items.iter().map(Item::element)), canvas, sources)?;
        let plans = items.iter_mut().filter(|item| item.is_a_plan());
        for (item, figure) in plans.zip(diagram.figures) {
            if let Item::Plan(plan) = std::mem::replace(item, Item::Figure(figure)) {
                laid_out.plans.push(*plan);
            }
        }
        let mut unordered = Vec::from_iter(items.into_iter().map(Some));
        items = diagram.order.iter().filter_map(|&index| unordered[index].take()).collect();
        (laid_out.diagram_warnings, laid_out.diagram_note) = (diagram.warnings, diagram.note);
    }

    let mut ground = Ground::new(canvas);
    let last_chart = items.iter().rposition(|item| matches!(item, Item::Chart(_)));
    let mut faults = Faults::default();
    for (place, item) in items.iter_mut().enumerate().take(last_chart.map_or(0, |last| last + 1)) {
        match item {
            Item::Figure(figure) => ground.add(place, figure),
            Item::Chart(chart) if !budget.is_spent() => {
                let is_dark = ground.is_dark(chart.transform.point(chart.room.center()), place);
                if let Some(figure) =
                    faults.keep(chart.draw(is_dark, budget, &mut laid_out.remarks))
                {
                    *item = Item::Figure(figure);
                }
            }
            _ => {}
        }
    }
    faults.or(())?;
    // `collect` reuses the list's memory, since an item is as large as a figure.
    let figure_of = |item| if let Item::Figure(figure) = item { Some(figure) } else { None };
    laid_out.figures = items.into_iter().filter_map(figure_of).collect();
    Ok(laid_out)
}

/// The items that figures were made from, so that more can join their diagram.
pub fn from_figures(figures: &[Figure], plans: &[Plan]) -> Vec<Item> {
    let mut figures = Vec::from_iter(figures);
    figures.sort_by_key(|figure| figure.id.number);
    let (mut items, mut plans) = (Vec::new(), plans.iter().peekable());
    for figure in figures {
        let Some(plan) = plans.next_if(|plan| plan.id.number == figure.id.number) else {
            items.push(Item::Figure(figure.clone()));
            continue;
        };
        let mut plan = Box::new(plan.clone());
        // An algorithm may have been overridden since.
        if let Some(Mark::Drawn(drawn)) = figure.marks().first() {
            plan.part.look_mut().drawn.algorithm = drawn.algorithm;
        }
        items.push(Item::Plan(plan));
    }
    items
}
