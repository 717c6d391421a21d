//! Puts series on top of each other.

use std::collections::HashMap;

use super::Point;
use crate::base::{Fault, limits};
use crate::chart::keys::SeriesForm;
use crate::chart::plan::Series;

/// Bars make one pile and areas another. Lines are stacked only if there are neither, since beside
/// those they show a total or a target. It may give a warning.
pub fn stack(all: &mut [Series]) -> Result<Option<Fault>, Fault> {
    let mut warning = None;
    use SeriesForm::{Area, Bar, Line, Step};
    let has_fills = all.iter().any(|series| matches!(series.form, Bar | Area));
    let piles: &[&[SeriesForm]] = if has_fills { &[&[Bar], &[Area]] } else { &[&[Line, Step]] };
    for forms in piles {
        let is_in_it = |series: &&mut Series| forms.contains(&series.form) && !series.floats;
        let mut pile = Vec::from_iter(all.iter_mut().filter(is_in_it));
        if forms.contains(&Bar) {
            for series in pile.iter_mut().filter(|series| {
                series.prints_values && series.points.iter().all(|point| point.range().is_none())
            }) {
                join_twins(series);
            }
        } else {
            warning = give_the_same_places(&mut pile)?;
        }
        // Negative values pile downward from zero, apart from the others.
        let mut sums = HashMap::<(u64, bool), f64>::new();
        for series in pile {
            series.is_stacked = true;
            // A band stays on one pile, even where its values change their sign.
            let is_negative_band = series.points.iter().all(|point| point.value <= 0.0)
                && series.points.iter().any(|point| point.value < 0.0);
            for point in &mut series.points {
                let is_below =
                    if series.form == Bar { point.value < 0.0 } else { is_negative_band };
                let sum = sums.entry(((point.at + 0.0).to_bits(), is_below)).or_default();
                point.start = *sum;
                *sum += point.value;
            }
        }
    }
    Ok(warning)
}

/// Bars of one series at one place look like one, so they must have one value.
fn join_twins(series: &mut Series) {
    let mut joined = Vec::new();
    for twins in series.points.chunk_by(|a, b| a.at == b.at) {
        for is_negative in [false, true] {
            let of_one_sign =
                twins.iter().copied().filter(|point| (point.value < 0.0) == is_negative);
            joined.extend(
                of_one_sign.reduce(|sum, point| Point::new(sum.at, sum.value + point.value)),
            );
        }
    }
    series.points = joined;
}

/// A band must lie on the one below it at every place, so a value that it lacks counts as 0, unless
/// it bridges its gaps. If bands keep missing each other's places, there is a warning.
fn give_the_same_places(pile: &mut [&mut Series]) -> Result<Option<Fault>, Fault> {
    let points = pile.iter().flat_map(|series| &series.points).filter(|point| point.is_present());
    let mut places = Vec::from_iter(points.map(|point| point.at));
    places.sort_by(f64::total_cmp);
    places.dedup();
    let mut allowed = limits::POINTS;
    allowed.take(places.len().saturating_mul(pile.len()))?;
    let (mut saws, mut own_places) = (0, 0);
    for series in pile {
        let mut points = Vec::from_iter(places.iter().map(|&at| Point::new(at, 0.0)));
        let mut filled = Vec::new();
        for own in series.points.iter().filter(|point| point.is_present()) {
            let index = places.partition_point(|&at| at < own.at);
            points[index].value += own.value;
            points[index].reach = own.reach;
            filled.push(index);
        }
        filled.dedup();
        own_places += filled.len();
        if series.bridges_gaps == Some(true) {
            bridge(&mut points, &filled);
        } else if series.bridges_gaps.is_none() && filled.len() > 2 {
            let teeth = filled.windows(2).filter(|pair| pair[1] - pair[0] > 1).count();
            saws += usize::from(2 * teeth >= filled.len());
        }
        series.points = points;
    }
    let share_few_places = 2 * own_places < 3 * places.len();
    let message = "its series have values at different places, and count as 0 between, so the stack is a sawtooth";
    let help = "set `bridge = true` on them; or if 0 is meant, set `bridge = false`";
    Ok((saws > 1 && share_few_places).then(|| Fault::new(message, help)))
}

/// Fills in the points between those at the indices `filled`. The first and the last value hold for
/// up to one more of their own intervals.
fn bridge(points: &mut [Point], filled: &[usize]) {
    for pair in filled.windows(2) {
        let (from, to) = (points[pair[0]], points[pair[1]]);
        for point in &mut points[pair[0] + 1..pair[1]] {
            point.value =
                from.value + (to.value - from.value) * (point.at - from.at) / (to.at - from.at);
        }
    }
    let ([first, second, ..], [.., before, last]) = (filled, filled) else { return };
    for (end, next, outside) in
        [(*first, *second, 0..*first), (*last, *before, last + 1..points.len())]
    {
        let (end, interval) = (points[end], (points[end].at - points[next].at).abs());
        for point in points[outside].iter_mut().filter(|point| (point.at - end.at).abs() < interval)
        {
            point.value = end.value;
        }
    }
}
