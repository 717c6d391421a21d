//! The tiles of a heat map.

use super::order::by_totals;
use super::series::listed;
use crate::base::{Fault, quoted};
use crate::chart::axis::Axis;
use crate::chart::keys::*;
use crate::chart::plan::{Chart, Series};
use crate::format::{Quantity, Samples};
use crate::layout::Cascade;

#[derive(Clone, Copy)]
pub struct Tile {
    /// The indices of its categories on x and on y.
    pub at: [usize; 2],
    pub shade: f64,
}

pub fn add(chart: &mut Chart, keys: &Cascade<'_>, samples: &[Samples; 2]) -> Result<(), Fault> {
    let (count, aggregate) = (samples[0].values.len(), keys.get(&AGGREGATE));
    let shades = match listed(keys, &SHADE, count)? {
        Some(given) => {
            let axis = &mut chart.axes[SHADES];
            let amounts = axis.amounts(&given);
            axis.add(amounts.as_ref().unwrap_or(&given))?
        }
        None if aggregate == Some(Aggregate::Count) => vec![1.0; count],
        None => {
            let help =
                "name the column for the colours, or count the rows with `aggregate = \"count\"`";
            return Err(Fault::new("`shade` is missing", help));
        }
    };
    if chart.axes[SHADES].quantity() != Quantity::Numbers {
        let message = format!("{} have no shades", chart.axes[SHADES].quantity().name());
        return Err(
            Fault::new(message, "give `shade` a column of numbers").at(keys.span_of(&SHADE))
        );
    }
    let columns = categories(&mut chart.axes[0], &samples[0])?;
    let rows = categories(&mut chart.axes[1], &samples[1])?;
    let mut all = Vec::new();
    for ((column, row), shade) in columns.into_iter().zip(rows).zip(shades) {
        if let (Some(column), Some(row), false) = (column, row, shade.is_nan()) {
            all.push(Tile { at: [column, row], shade });
        }
    }
    all.sort_by_key(|tile| tile.at);

    let mut tiles = Vec::new();
    for group in all.chunk_by(|a, b| a.at == b.at) {
        let (at, shades) = (group[0].at, group.iter().map(|tile| tile.shade));
        if aggregate.is_none() && group.len() > 1 {
            let [x, y] = [0, 1].map(|axis| quoted(&chart.axes[axis].known.categories[at[axis]]));
            let help = "make one of them with an `aggregate`, such as \"mean\"";
            return Err(Fault::new(
                format!("two tiles at {x} and {y} would hide each other"),
                help,
            ));
        }
        tiles.push(Tile { at, shade: aggregate.map_or(group[0].shade, |way| way.of(shades)) });
    }
    let of_shades = &mut chart.axes[SHADES];
    let are_whole = tiles.iter().all(|tile| tile.shade.fract() == 0.0);
    of_shades.least_step = if are_whole { 1.0 } else { 0.0 };
    for tile in &tiles {
        of_shades.include(tile.shade);
    }
    if let Some(sort) = keys.get(&SORT) {
        for direction in 0..2 {
            sort_along(&mut chart.axes[direction], direction, &mut tiles, sort);
        }
    }
    chart.series.push(Series { tiles, ..Series::of(keys, SeriesForm::Heat)? });
    Ok(())
}

/// The index of each sample's category. Numbers and dates become categories, in their order.
fn categories(axis: &mut Axis, samples: &Samples) -> Result<Vec<Option<usize>>, Fault> {
    let values = axis.add(samples)?;
    let present = values.iter().map(|&value| Some(value).filter(|value| !value.is_nan()));
    if axis.quantity() == Quantity::Categories {
        return Ok(present.map(|value| Some(value? as usize)).collect());
    }
    let mut places = Vec::from_iter(present.clone().flatten());
    places.sort_by(f64::total_cmp);
    places.dedup();
    axis.space_evenly(&places);
    Ok(present
        .map(|value| value.map(|value| places.partition_point(|&place| place < value)))
        .collect())
}

/// By the sums of their shades. Numbers and dates keep their order.
fn sort_along(axis: &mut Axis, direction: usize, tiles: &mut [Tile], sort: Sort) {
    if axis.is_ordinal {
        return;
    }
    let mut totals = vec![0.0; axis.known.categories.len()];
    for tile in tiles.iter() {
        totals[tile.at[direction]] += tile.shade;
    }
    let places = axis.known.reorder(&by_totals(&totals, sort));
    for tile in tiles {
        tile.at[direction] = places[tile.at[direction]];
    }
}
