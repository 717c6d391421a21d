//! Turns a chart into plain marks: a figure for its axes and text, and one for each series and rule.
//!
//! `plan` reads the `keys` and checks the data against each `axis`, and `stacking` piles it up. Drawing
//! waits until the colour behind the chart is known, for the `palette`. Then `frame` takes room for the
//! title, the `legend` and each axis's `ruler`, whose steps come from `ticks` and `calendar`. `plot`
//! draws the data in what is left, with `clipping` and `values`. All text passes `lettering`, which lets
//! none overlap. Everything here has y down.

mod axis;
mod calendar;
mod clipping;
mod frame;
pub mod keys;
mod legend;
mod lettering;
mod numerals;
mod palette;
mod plan;
mod plot;
mod ruler;
mod stacking;
mod ticks;
mod values;

pub use plan::Chart;

use super::diagram::Ground;
use super::style::{COLOR, FILL, OWN_LINE_ALGORITHM};
use super::{Cascade, Role};
use crate::base::{Color, Fault, Faults};
use crate::format::Setting;
use crate::render::{Figure, Mark};

/// What a table is to a chart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChartRole {
    Whole,
    /// 0 for x, and 1 for y.
    Axis(usize),
    Series,
    Rule,
}

impl ChartRole {
    fn is_of(self, table: &Cascade<'_>) -> bool {
        matches!(table.kind.definition().role, Role::Chart(role) if role == self)
    }
}

/// The parts that have figures, in the order of those.
pub fn drawn_parts<'a, 'b>(parts: &'a [Cascade<'b>]) -> impl Iterator<Item = &'a Cascade<'b>> {
    [ChartRole::Series, ChartRole::Rule]
        .into_iter()
        .flat_map(move |role| parts.iter().filter(move |part| role.is_of(part)))
}

/// What the parts of a chart inherit. One colour for all would make its series alike, so that is left out.
pub fn passed_down(chart: &Cascade<'_>) -> Vec<Setting> {
    let is_passed = |setting: &&Setting| {
        (setting.field.is_style && ![&COLOR.field, &FILL.field].contains(&setting.field))
            || *setting.field == OWN_LINE_ALGORITHM.field
    };
    chart.settings().filter(is_passed).cloned().collect()
}

/// Gives the figures of `charts` their marks, and returns the warnings. `earlier_indices` has the index that
/// each figure had when the charts were planned, and is empty if no diagram has reordered them.
pub fn draw(
    charts: Vec<Chart>,
    figures: &mut [Figure],
    earlier_indices: &[usize],
    background: Color,
) -> Result<Vec<Fault>, Faults> {
    if charts.is_empty() {
        return Ok(Vec::new());
    }
    let mut places = Vec::from_iter(0..figures.len());
    for (place, &index) in earlier_indices.iter().enumerate() {
        places[index] = place;
    }
    let ground = Ground::of(figures, background);
    let (mut warnings, mut faults) = (Vec::new(), Faults::default());
    for chart in charts {
        let first = places[chart.figure];
        let (label, span) = (figures[first].label(), figures[first].span);
        let located = |fault: Fault| fault.about(&label).at(span).noting(|| chart.trail.clone());
        let is_dark = ground.is_dark(figures[first].transform().point(chart.room.center()), first);
        let Some(drawing) = faults.keep(frame::draw(&chart, is_dark).map_err(located)) else {
            continue;
        };
        warnings.extend(drawing.warning.map(located));
        for (&place, marks) in places[chart.figure..].iter().zip(drawing.marks) {
            let figure = &mut figures[place];
            if let Mark::Parts(parts) = &mut figure.mark {
                parts.marks = marks;
            }
            faults.keep(figure.check().map_err(located));
        }
    }
    faults.or(warnings)
}
