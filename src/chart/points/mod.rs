//! The one step that makes a chart's points of its samples, whether those come from rows, from the
//! scene or from code. What draws the points knows nothing of data.
//!
//! `axes` settles what each axis shows, and `series` reads the points onto them. Then `summary` bins
//! and aggregates, `order` sorts, `spacing` evens out the places of bars, and `stacking` piles them
//! up. A heat map has `tiles` instead.

mod axes;
mod order;
mod series;
mod spacing;
mod stacking;
mod summary;
mod tiles;

pub use axes::{counts_runs, is_in_order};
pub use order::merged_order;
pub use spacing::suit_the_base;
pub use tiles::Tile;

use super::calendar;
use super::keys::{FORM, SeriesForm};
use super::plan::{Chart, Series, blame};
use crate::base::{Fault, Vector};
use crate::format::{Keys, Quantity};
use crate::layout::Cascade;

#[derive(Clone, Copy)]
pub struct Point {
    /// Its place along the base axis.
    pub at: f64,
    /// The sum of the values that it stands on, or the low end of a floating bar.
    pub start: f64,
    /// NaN in a gap.
    pub value: f64,
    /// The ends of its whisker or its band. As `value` does, they stand on `start`. NaN if it has none.
    pub reach: [f64; 2],
}

impl Point {
    pub fn new(at: f64, value: f64) -> Self {
        Self { at, start: 0.0, value, reach: [f64::NAN; 2] }
    }

    pub fn end(&self) -> f64 {
        self.start + self.value
    }

    pub fn is_present(&self) -> bool {
        !self.value.is_nan()
    }

    /// The values between which its whisker or its band lies.
    pub fn range(&self) -> Option<[f64; 2]> {
        let range = self.reach.map(|end| self.start + end);
        range.iter().all(|end| !end.is_nan()).then_some(range)
    }
}

/// The tables of a chart that bear on its points.
pub struct Tables<'a> {
    pub series: &'a [&'a Cascade<'a>],
    pub rules: &'a [&'a Cascade<'a>],
    pub axes: [&'a Keys; 3],
    pub is_stacked: bool,
    /// The chart's size, unless that is to suit its data.
    pub size: Vector,
}

pub fn make(chart: &mut Chart, tables: &Tables<'_>) -> Result<(), Fault> {
    for keys in tables.series {
        series::check_keys(keys, tables.series.len()).map_err(|fault| blame(keys, fault))?;
    }
    let samples = axes::settle(chart, tables.series)?;
    if let ([keys], [samples]) = (tables.series, &samples[..])
        && keys.get(&FORM) == Some(SeriesForm::Heat)
    {
        return tiles::add(chart, keys, samples, tables.axes).map_err(|fault| blame(keys, fault));
    }
    for (keys, samples) in tables.series.iter().zip(&samples) {
        series::add(chart, keys, samples, tables.is_stacked).map_err(|fault| blame(keys, fault))?;
    }
    summary::summarize(chart, tables)?;
    for (keys, series) in tables.series.iter().zip(&chart.series) {
        series::check_points(chart, series, tables.is_stacked)
            .map_err(|fault| blame(keys, fault))?;
    }
    order::sort(chart, tables.series)?;
    spacing::even_out(chart, tables);
    if tables.is_stacked {
        chart.remarks.warnings.extend(stacking::stack(&mut chart.series)?);
    }
    Ok(())
}

/// The distinct places of the points of some series, rising.
pub fn places<'a>(series: impl Iterator<Item = &'a Series>) -> Vec<f64> {
    let mut places = Vec::from_iter(series.flat_map(|series| &series.points).map(|point| point.at));
    places.sort_by(f64::total_cmp);
    places.dedup();
    places
}

/// Tells the axes what they must show.
pub fn note_extents(chart: &mut Chart) {
    let (base, other) = (chart.base, 1 - chart.base);
    for series in &chart.series {
        for point in &series.points {
            chart.axes[base].include(point.at);
            chart.axes[other].include(point.end());
            for end in
                point.range().into_iter().flatten().chain(series.floats.then_some(point.start))
            {
                chart.axes[other].include(end);
            }
        }
        let is_filled = matches!(series.form, SeriesForm::Bar | SeriesForm::Area);
        let is_only_a_band = !series.points.iter().any(Point::is_present)
            && series.points.iter().any(|point| point.range().is_some());
        let is_from_zero = is_filled && !series.floats && !is_only_a_band;
        let values = &mut chart.axes[other];
        if let Some([low, _]) = values.extent.filter(|_| is_from_zero) {
            // A log axis has no zero, but its shortest bar must still show.
            values.include(if values.is_log { low * 0.8 } else { 0.0 });
        }
    }
    for end in room_for_bars(chart).into_iter().flatten() {
        chart.axes[base].include(end);
    }
    // A timeline starts and ends with its work.
    chart.axes[other].ends_on_ticks = chart.axes[other].quantity() != Quantity::Dates
        || !chart.series.iter().any(|series| series.floats);
    chart.axes[base].ends_on_ticks = chart.is_a_scatter() || !chart.axes[base].edges.is_empty();
}

/// The ends of the base that leave the outermost bars their width.
fn room_for_bars(chart: &Chart) -> Option<[f64; 2]> {
    let axis = &chart.axes[chart.base];
    if let [first, .., last] = axis.edges[..] {
        return Some([first, last]);
    }
    if let Some(periods) = &axis.periods
        && let ([first, second, ..], [.., before, last]) = (&periods.times[..], &periods.times[..])
    {
        return Some([first - (second - first) / 2.0, last + (last - before) / 2.0]);
    }
    let places = chart.bar_places();
    let (first, last) = (*places.first()?, *places.last()?);
    if axis.is_log {
        let ratios = places.windows(2).map(|pair| pair[1] / pair[0]);
        let factor = ratios.reduce(f64::min).unwrap_or(2.0).sqrt();
        return Some([first / factor, last * factor]);
    }
    let alone = if axis.quantity() == Quantity::Dates { calendar::DAY } else { 1.0 };
    let gaps = places.windows(2).map(|pair| pair[1] - pair[0]);
    let half = gaps.reduce(f64::min).unwrap_or(alone) / 2.0;
    Some([first - half, last + half])
}
