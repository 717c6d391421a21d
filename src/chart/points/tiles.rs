//! The tiles of a heat map.

use smol_str::{SmolStr, format_smolstr};

use super::order::by_totals;
use super::series::listed;
use crate::base::{Fault, quoted};
use crate::chart::axis::Axis;
use crate::chart::calendar::DAY;
use crate::chart::keys::*;
use crate::chart::plan::{Chart, Series};
use crate::format::{Keys, Quantity, Samples};
use crate::layout::Cascade;

#[derive(Clone, Copy)]
pub struct Tile {
    /// The indices of its categories on x and on y.
    pub at: [usize; 2],
    pub shade: f64,
}

pub fn add(
    chart: &mut Chart,
    keys: &Cascade<'_>,
    samples: &[Samples; 2],
    axes: [&Keys; 3],
) -> Result<(), Fault> {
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
    let columns = categories(&mut chart.axes[0], &samples[0], axes[0])?;
    let rows = categories(&mut chart.axes[1], &samples[1], axes[1])?;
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

/// The index of each sample's category; `None` past `min` or `max`. Numbers and dates become
/// categories, in their order. Hours, days and weekdays that have no tile keep their room.
fn categories(
    axis: &mut Axis,
    samples: &Samples,
    keys: &Keys,
) -> Result<Vec<Option<usize>>, Fault> {
    axis.known = Samples::default();
    if axis.scale.is_none() {
        for name in whole_cycle(&samples.categories).unwrap_or_default() {
            axis.known.add_category(&name);
        }
    }
    let values = axis.add(samples)?;
    let present = values.iter().map(|&value| Some(value).filter(|value| !value.is_nan()));
    if axis.quantity() == Quantity::Categories {
        return Ok(present.map(|value| Some(value? as usize)).collect());
    }
    let (mut places, mut range) = (Vec::from_iter(present.clone().flatten()), [f64::MIN, f64::MAX]);
    for (end, key) in [&MIN, &MAX].into_iter().enumerate() {
        if let Some(limit) =
            keys.get(key).filter(|limit| limit.quantity.is_some() && !places.is_empty())
        {
            range[end] =
                axis.values_of_key(&limit).map_err(|fault| fault.at(keys.span_of(key)))?[0];
            places.push(range[end]);
        }
    }
    places.retain(|place| (range[0]..=range[1]).contains(place));
    places.sort_by(f64::total_cmp);
    places.dedup();
    let step = if axis.quantity() == Quantity::Dates { DAY } else { 1.0 };
    let places = every_step(&places, step).unwrap_or(places);
    axis.space_evenly(&places);
    Ok(present
        .map(|value| {
            value.and_then(|value| places.binary_search_by(|place| place.total_cmp(&value)).ok())
        })
        .collect())
}

/// With those that are missing between them, if most of some rising places follow at one `step`.
fn every_step(places: &[f64], step: f64) -> Option<Vec<f64>> {
    const MOST: f64 = 400.0;
    let (first, count) = (*places.first()?, (places.last()? - places.first()?) / step);
    let neighbours = places.windows(2).filter(|pair| pair[1] - pair[0] == step).count();
    let are_even =
        places.iter().all(|place| (place - first) % step == 0.0) && 2 * neighbours >= places.len();
    (are_even && count <= MOST)
        .then(|| (0..=count as u32).map(|index| first + step * f64::from(index)).collect())
}

/// All the weekdays, or all the numerals from the first to the last, if some names are among those.
fn whole_cycle(names: &[SmolStr]) -> Option<Vec<SmolStr>> {
    let week = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    for week in [week, week.map(|day| &day[..3])] {
        let places: Option<Vec<_>> =
            names.iter().map(|name| week.iter().position(|day| day == name)).collect();
        if let Some(places) = places.filter(|places| places.len() > 1 && places.is_sorted()) {
            return Some(
                week[places[0]..=places[places.len() - 1]].iter().map(|&day| day.into()).collect(),
            );
        }
    }
    let two_digits =
        |name: &SmolStr| name.parse::<u8>().ok().filter(|_| name.len() == 2).map(f64::from);
    let numbers: Vec<_> = names.iter().map(two_digits).collect::<Option<_>>()?;
    let all = every_step(&numbers, 1.0).filter(|_| numbers.is_sorted())?;
    Some(all.iter().map(|number| format_smolstr!("{number:02}")).collect())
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
