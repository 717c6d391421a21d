//! Turns a chart into plain marks: a figure for its axes and text, and one for each series and rule.
//!
//! `plan` reads the `keys`, and has `points` made for each `axis`. Drawing waits until the colour
//! behind the chart is known, for the `palette`. Then `frame` takes room for the title, the `legend`
//! and each axis's `ruler`, whose steps come from `ticks` and `calendar`, and their labels from
//! `numerals`, `units` and `names`. In what is left, `plot` has `bars`, `lines`, `rules` and `values` drawn,
//! or else a `pie` or a `heat` map. All text passes `lettering`, which lets nothing cross it.
//! Everything here has y down.

mod axis;
mod bars;
mod calendar;
mod clipping;
mod frame;
mod heat;
pub mod keys;
mod legend;
mod lettering;
mod lines;
mod names;
mod numerals;
mod palette;
mod pie;
mod plan;
mod plot;
mod points;
mod ruler;
mod rules;
mod ticks;
mod units;
mod values;

use std::sync::Arc;

pub use plan::Chart;
pub use points::{counts_runs, is_in_order, merged_order};

use crate::base::{Budget, Fault, Rect, Remarks};
use crate::format::Setting;
use crate::layout::style::{COLOR, FILL, OWN_LINE_ALGORITHM};
use crate::layout::{Cascade, ChartRole, Role};
use crate::render::{Figure, Group};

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

impl Chart {
    fn located(&self, fault: Fault) -> Fault {
        self.identities[0].blame(fault).noting(|| self.trail.clone())
    }

    /// Its figure, which holds one for each series and rule.
    pub fn draw(
        &self,
        is_on_dark: bool,
        budget: &mut Budget,
        remarks: &mut Remarks,
    ) -> Result<Figure, Fault> {
        let located = |fault: Fault| self.located(fault);
        let drawing = frame::draw(self, is_on_dark).map_err(located)?;
        let transform = Some(Arc::new(self.transform));
        let in_the_scene =
            |gaps: &[Rect]| Vec::from_iter(gaps.iter().map(|gap| gap.transformed(self.transform)));
        let mut all_marks = drawing.marks.into_iter();
        let mut group = Group {
            marks: all_marks.next().unwrap_or_default(),
            gaps: in_the_scene(&drawing.gaps_in_the_grid),
            room: Some(self.room),
            ..Group::default()
        };
        for id in &self.identities[1..] {
            let (marks, gaps) =
                (all_marks.next().unwrap_or_default(), in_the_scene(&drawing.gaps_in_the_data));
            let part = Group { marks, gaps, ..Group::default() };
            group.figures.push(Figure::of_group(id.clone(), transform.clone(), part));
        }
        let figure = Figure::of_group(self.identities[0].clone(), transform, group);
        figure.check().and_then(|()| budget.take_memory(figure.bytes())).map_err(located)?;
        remarks.notes.extend(self.remarks.notes.iter().cloned().map(located));
        remarks
            .warnings
            .extend(self.remarks.warnings.iter().cloned().chain(drawing.warning).map(located));
        Ok(figure)
    }
}
