//! Settles what each axis shows, and which of them the series run along. A stated `scale` wins.

use std::sync::Arc;

use smol_str::SmolStr;

use super::merged_order;
use crate::base::Fault;
use crate::chart::keys::{FORM, PLOTTED, SeriesForm};
use crate::chart::plan::{Chart, blame};
use crate::format::amounts::Amount;
use crate::format::{Quantity, Samples};
use crate::layout::Cascade;

/// The xs and the ys of each series, as their axes take them.
pub fn settle(chart: &mut Chart, series: &[&Cascade<'_>]) -> Result<Vec<Arc<[Samples; 2]>>, Fault> {
    let mut all = Vec::new();
    for keys in series {
        all.push(samples_of(chart, keys).map_err(|fault| blame(keys, fault))?);
    }
    let has_categories = |axis: usize| all.iter().any(|samples| samples[axis].has_categories());
    let is_heat = series.iter().any(|keys| keys.get(&FORM) == Some(SeriesForm::Heat));
    if has_categories(1) && !has_categories(0) && !is_heat {
        chart.base = 1;
    }

    let (base, mut orders) = (chart.base, Vec::new());
    let known = &mut chart.axes[base].known;
    for samples in &all {
        orders.push(Vec::from_iter(
            samples[base].categories.iter().map(|name| known.add_category(name)),
        ));
    }
    known.reorder(&merged_order(known.categories.len(), &orders));
    Ok(all)
}

fn samples_of(chart: &mut Chart, keys: &Cascade<'_>) -> Result<Arc<[Samples; 2]>, Fault> {
    let mut both = keys.get(&PLOTTED).ok_or_else(|| {
        Fault::new("it has no data", "give `rows`, `x` and `y`, or else `points`")
    })?;
    for axis in 0..2 {
        if let std::borrow::Cow::Owned(stated) = chart.axes[axis].as_stated(&both[axis])? {
            Arc::make_mut(&mut both)[axis] = stated;
        }
    }
    // Durations and sizes are values, unless they name horizontal bars or rows of tiles.
    let form = keys.get(&FORM);
    let amount = |name: &SmolStr| Amount::of(name).map_or(f64::NAN, |amount| amount.value);
    let are_names = both[0].quantity == Some(Quantity::Numbers)
        && !counts_runs(&both[0].values)
        && is_in_order(&Vec::from_iter(both[1].categories.iter().map(amount)));
    if chart.axes[1].scale.is_none()
        && !are_names
        && form != Some(SeriesForm::Heat)
        && let Some(amounts) = chart.axes[1].amounts(&both[1])
    {
        Arc::make_mut(&mut both)[1] = amounts;
    }
    if form == Some(SeriesForm::Pie) && !both.iter().any(Samples::has_categories) {
        Arc::make_mut(&mut both)[0] = both[0].as_categories();
    }
    Ok(both)
}

/// Whether numbers only rise or only fall.
pub fn is_in_order(numbers: &[f64]) -> bool {
    numbers.is_sorted() || numbers.iter().rev().is_sorted()
}

/// Whether numbers are whole and go up or down by one, as those of runs do.
pub fn counts_runs(numbers: &[f64]) -> bool {
    let steps_by = |step: f64| numbers.windows(2).all(|pair| pair[1] - pair[0] == step);
    numbers.len() > 1 && numbers[0].fract() == 0.0 && (steps_by(1.0) || steps_by(-1.0))
}
