//! Gives bars even places where their true ones would make them hairlines, or mislabel them.

use super::{Tables, places};
use crate::base::Fault;
use crate::chart::axis::Periods;
use crate::chart::calendar::{DAY, MONTH, YEAR};
use crate::chart::keys::*;
use crate::chart::plan::{Chart, Series};
use crate::chart::ticks::Notation;
use crate::format::Quantity;
use crate::format::dates::Moment;

/// More bars than this show a distribution, in which each place matters.
const MOST_NAMED: usize = 24;
/// Bars are hairlines if the nearest two are fewer pixels apart than this.
const HAIRLINE: f64 = 3.0;
const MOST_PERIODS: i64 = 2_000;

pub fn even_out(chart: &mut Chart, tables: &Tables<'_>) {
    let (base, bars) = (chart.base, chart.bar_places());
    let axis = &chart.axes[base];
    if bars.len() < 2 || !axis.edges.is_empty() {
        return;
    }
    let is_telling = chart.edition.has_telling_charts;
    if axis.quantity() == Quantity::Dates {
        let reach = reach(chart, tables);
        chart.axes[base].periods =
            months(&bars, reach, is_telling).or_else(|| weeks(&bars, reach).filter(|_| is_telling));
        return;
    }
    // Any of these says that the numbers are meant as a scale.
    let of_a_scale = [&MIN.field, &MAX.field, &TICKS.field, &SCALE.field];
    let is_stated = of_a_scale.iter().any(|field| tables.axes[base].find(field).is_some())
        || tables.rules.iter().any(|rule| rule.get([&RULE_X, &RULE_Y][base]).is_some());
    if axis.quantity() != Quantity::Numbers || is_stated || bars.len() > MOST_NAMED {
        return;
    }
    let least_gap = bars.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
    let are_hairlines = tables.size[base] * least_gap / (bars[bars.len() - 1] - bars[0]) < HAIRLINE;
    let keep_doubling =
        bars.len() > 2 && bars.windows(2).all(|pair| pair[0] > 0.0 && pair[1] >= 2.0 * pair[0]);
    let all = places(chart.series.iter());
    if !(are_hairlines || (is_telling && keep_doubling)) || all.len() > MOST_NAMED {
        return;
    }
    chart.axes[base].space_evenly(&all);
    for series in &mut chart.series {
        for point in &mut series.points {
            point.at = all.partition_point(|&place| place < point.at) as f64;
        }
    }
    if !keep_doubling {
        let help = format!(
            "say which with `axes.{}.scale`: \"category\", \"linear\" or \"log\"",
            AXES[base]
        );
        chart.remarks.notes.push(Fault::new(
            "its bars are spaced evenly, since at their true places they would be hairlines",
            help,
        ));
    }
}

/// A line of a few measurements gets room for the dots at its ends. On a log axis, its places are
/// the ticks, if they are far enough apart.
pub fn suit_the_base(chart: &mut Chart) {
    let is_sparse =
        |series: &Series| series.form == SeriesForm::Line && series.points.len() <= MOST_NAMED;
    let axis = &chart.axes[chart.base];
    if !chart.series.iter().all(is_sparse) || axis.quantity() != Quantity::Numbers || !axis.is_shown
    {
        return;
    }
    let (all, axis) = (places(chart.series.iter()), &mut chart.axes[chart.base]);
    let [first, .., last] = all[..] else { return };
    if !axis.is_log {
        let margin = (last - first) / 40.0;
        return [first - margin, last + margin].into_iter().for_each(|end| axis.include(end));
    }
    let (margin, least_ratio) =
        (libm::pow(last / first, 1.0 / 40.0), libm::pow(last / first, 0.14));
    axis.include(first / margin);
    axis.include(last * margin);
    let are_apart = all.windows(2).all(|pair| pair[1] / pair[0] >= least_ratio);
    if are_apart
        && axis.limits == [None; 2]
        && axis.format.is_none()
        && chart.rules.iter().all(|rule| rule.axis != chart.base)
    {
        axis.ticks.get_or_insert(all);
        axis.has_grid.get_or_insert(true);
    }
}

/// The first and the last place on the base. Lines, rules and limits can take it past the bars.
fn reach(chart: &mut Chart, tables: &Tables<'_>) -> [f64; 2] {
    let base = chart.base;
    let limits = [&MIN, &MAX].map(|key| tables.axes[base].get(key));
    let rules = tables.rules.iter().map(|rule| rule.get([&RULE_X, &RULE_Y][base]));
    let mut all = places(chart.series.iter());
    for given in limits.into_iter().chain(rules).flatten() {
        // A wrong value is reported later, when its key is read.
        all.extend(chart.axes[base].values_of_key(&given).unwrap_or_default());
    }
    [all.iter().copied().fold(f64::MAX, f64::min), all.iter().copied().fold(f64::MIN, f64::max)]
}

/// The months, quarters or years of bars that each stand at about the same day of their own. Before
/// version 3, only where the tick nearest to a bar would name the next one.
fn months(bars: &[f64], reach: [f64; 2], is_telling: bool) -> Option<Periods> {
    let dates: Vec<_> =
        bars.iter().map(|&time| Moment::of_unix(time).ok()).collect::<Option<_>>()?;
    let days = dates.iter().map(|date| date.day());
    let (earliest, latest) = (days.clone().min()?, days.max()?);
    let gaps = Vec::from_iter(dates.windows(2).map(|pair| pair[1].months() - pair[0].months()));
    let stride =
        [12, 6, 3, 1].into_iter().find(|stride| gaps.iter().all(|gap| gap % stride == 0))?;
    let (first, last) = (dates[0].months(), dates[dates.len() - 1].months());
    let is_late =
        earliest > 16 || (stride == 12 && first % 12 >= if last - first < 36 { 10 } else { 6 });
    let [start, end] = reach.map(|time| Moment::of_unix(time).ok().map(Moment::months));
    let first = first - (first - start?) / stride * stride;
    let last = last + (end? - last) / stride * stride;
    if gaps.contains(&0)
        || latest - earliest > 6
        || last - first > MOST_PERIODS * stride
        || !(is_telling || is_late)
    {
        return None;
    }
    let mut times = Vec::new();
    for month in (first..=last).step_by(stride as usize) {
        times.push(match dates.binary_search_by_key(&month, |date| date.months()) {
            Ok(index) => bars[index],
            Err(_) => Moment::start_of_month(month)?.unix() + f64::from(earliest.min(28) - 1) * DAY,
        });
    }
    let notation = match stride {
        12 => Notation::Dates(YEAR),
        _ if times.len() <= 6 => Notation::Dates(MONTH),
        _ => Notation::Months,
    };
    Some(Periods { times, notation })
}

fn weeks(bars: &[f64], [start, end]: [f64; 2]) -> Option<Periods> {
    const WEEK: f64 = 7.0 * DAY;
    let first = bars[0] - ((bars[0] - start) / WEEK).floor() * WEEK;
    let count = ((end - first) / WEEK) as i64;
    if count > MOST_PERIODS || bars.iter().any(|time| (time - bars[0]) % WEEK != 0.0) {
        return None;
    }
    let times = (0..=count).map(|week| first + week as f64 * WEEK).collect();
    Some(Periods { times, notation: Notation::Dates(WEEK) })
}
