//! The order of categories.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::Fault;
use crate::chart::keys::{AXES, SORT, Sort};
use crate::chart::plan::{Chart, blame};
use crate::format::Quantity;
use crate::layout::Cascade;

/// An order of `count` categories that agrees with each of `orders`, and otherwise with their
/// indices. If `orders` contradict each other, it is that of the indices.
pub fn merged_order(count: usize, orders: &[Vec<usize>]) -> Vec<usize> {
    let (mut followers, mut awaited) = (vec![Vec::new(); count], vec![0; count]);
    for pair in orders.iter().flat_map(|order| order.windows(2)) {
        followers[pair[0]].push(pair[1]);
        awaited[pair[1]] += 1;
    }
    let mut ready =
        BinaryHeap::from_iter((0..count).filter(|&index| awaited[index] == 0).map(Reverse));
    let mut merged = Vec::new();
    while let Some(Reverse(index)) = ready.pop() {
        merged.push(index);
        for &follower in &followers[index] {
            awaited[follower] -= 1;
            if awaited[follower] == 0 {
                ready.push(Reverse(follower));
            }
        }
    }
    if merged.len() == count { merged } else { (0..count).collect() }
}

/// The indices of some totals, in order. Those that are missing come last.
pub fn by_totals(totals: &[f64], sort: Sort) -> Vec<usize> {
    let key = |index: usize| match (totals[index], sort) {
        (total, _) if total.is_nan() => f64::INFINITY,
        (total, Sort::Ascending) => total,
        (total, Sort::Descending) => -total,
    };
    let mut order = Vec::from_iter(0..totals.len());
    order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    order
}

/// By the sum of the series that ask for it, or by where their floating bars first start.
pub fn sort(chart: &mut Chart, tables: &[&Cascade<'_>]) -> Result<(), Fault> {
    let Some((keys, sort)) = tables.iter().find_map(|keys| Some((keys, keys.get(&SORT)?))) else {
        return Ok(());
    };
    if !chart.has_data() {
        return Ok(());
    }
    let axis = &mut chart.axes[chart.base];
    if axis.quantity() != Quantity::Categories {
        let message =
            format!("`sort` is for categories, but the axis has {}", axis.quantity().name());
        let help =
            format!("set `axes.{}.scale = \"category\"`, or remove `sort`", AXES[chart.base]);
        return Err(blame(keys, Fault::new(message, help).at(keys.span_of(&SORT))));
    }
    let mut totals = vec![f64::NAN; axis.known.categories.len()];
    for (_, series) in
        tables.iter().zip(&chart.series).filter(|(keys, _)| keys.get(&SORT).is_some())
    {
        for point in series.points.iter().filter(|point| point.is_present()) {
            let total = &mut totals[point.at as usize];
            *total = match total.is_nan() {
                _ if series.floats => total.min(point.start),
                true => point.value,
                false => *total + point.value,
            };
        }
    }
    let places = axis.known.reorder(&by_totals(&totals, sort));
    for series in &mut chart.series {
        for point in &mut series.points {
            point.at = places[point.at as usize] as f64;
        }
        series.points.sort_by(|a, b| a.at.total_cmp(&b.at));
    }
    Ok(())
}
