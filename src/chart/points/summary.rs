//! Makes one point of those that share a place or a bin.

use super::{Point, Tables};
use crate::base::{Fault, counted};
use crate::chart::axis::Axis;
use crate::chart::keys::*;
use crate::chart::plan::{Chart, Series, blame};
use crate::chart::{calendar, ticks};
use crate::format::Quantity;
use crate::format::dates::Moment;
use crate::layout::Cascade;

impl Aggregate {
    /// Missing values do not count, and the mean of none is missing.
    pub(super) fn of(self, values: impl Iterator<Item = f64>) -> f64 {
        let values = values.filter(|value| !value.is_nan());
        match self {
            Self::Count => values.count() as f64,
            Self::Sum => values.fold(0.0, |sum, value| sum + value),
            Self::Min => values.fold(f64::NAN, f64::min),
            Self::Max => values.fold(f64::NAN, f64::max),
            Self::Mean => {
                let (sum, count) =
                    values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
                sum / count
            }
            Self::Median => {
                let mut sorted = Vec::from_iter(values);
                sorted.sort_by(f64::total_cmp);
                let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
                sorted[last / 2].midpoint(sorted[last.div_ceil(2)])
            }
        }
    }

    /// Their whiskers become one, from the least to the greatest.
    fn point(self, at: f64, points: &[Point]) -> Point {
        let end = |way: Self, end: usize| way.of(points.iter().map(|point| point.reach[end]));
        let value = self.of(points.iter().map(|point| point.value));
        Point { reach: [end(Self::Min, 0), end(Self::Max, 1)], ..Point::new(at, value) }
    }
}

pub fn summarize(chart: &mut Chart, tables: &Tables<'_>) -> Result<(), Fault> {
    let base = chart.base;
    if let Some(first) = tables.series.iter().find(|keys| has_bins(keys.own)) {
        chart.axes[base].edges = edges(chart, tables).map_err(|fault| blame(first, fault))?;
    }
    for (keys, series) in tables.series.iter().zip(&mut chart.series) {
        let aggregate = keys.get(&AGGREGATE);
        if has_bins(keys.own) {
            let count = series.points.len();
            let [low, high] = chart.axes[base].limits;
            series.points.retain(|point| {
                low.is_none_or(|low| point.at >= low) && high.is_none_or(|high| point.at <= high)
            });
            if series.points.len() < count {
                let message = format!(
                    "its bins leave out {}, past `min` or `max`",
                    counted(count - series.points.len(), "row")
                );
                chart
                    .remarks
                    .notes
                    .push(Fault::new(message, "widen those to count every row").at(keys.span));
            }
            bin(series, aggregate, &chart.axes[base]).map_err(|fault| blame(keys, fault))?;
        } else if let Some(aggregate) = aggregate {
            // A place with no values stays a gap.
            let groups = series.points.chunk_by(|a, b| a.at == b.at);
            let summed_up = |group: &[Point]| match group.iter().any(Point::is_present) {
                true => aggregate.point(group[0].at, group),
                false => Point { value: f64::NAN, ..aggregate.point(group[0].at, group) },
            };
            series.points = groups.map(summed_up).collect();
        }
        if matches!(aggregate, Some(Aggregate::Mean | Aggregate::Median)) {
            chart.axes[1 - base].least_step = 0.0;
        }
        if series.floats {
            for point in &mut series.points {
                let [low, high] = point.reach;
                *point = Point { start: low, ..Point::new(point.at, high - low) };
            }
        }
        if matches!(series.form, SeriesForm::Bar | SeriesForm::Pie) {
            series.points.retain(Point::is_present);
        }
    }
    Ok(())
}

/// The round edges that all the histograms of a chart share. `min` and `max` bound them.
fn edges(chart: &mut Chart, tables: &Tables<'_>) -> Result<Vec<f64>, Fault> {
    let (axis, keys) = (&mut chart.axes[chart.base], tables.axes[chart.base]);
    let binned = || tables.series.iter().zip(&chart.series).filter(|(keys, _)| has_bins(keys.own));
    if axis.quantity() == Quantity::Categories {
        let help = "count the rows of each category with `aggregate = \"count\"`; \
                    or if all are numbers, set the axis's `scale` to \"linear\"";
        return Err(Fault::new("categories have no bins", help));
    }
    let places = || binned().flat_map(|(_, series)| &series.points).map(|point| point.at);
    let mut span = [Aggregate::Min.of(places()), Aggregate::Max.of(places())];
    if span[0].is_nan() {
        return Ok(Vec::new());
    }
    for (end, key) in [&MIN, &MAX].into_iter().enumerate() {
        if let Some(limit) = keys.get(key) {
            let value = axis.values_of_key(&limit).map_err(|fault| fault.at(keys.span_of(key)))?[0];
            axis.limits[end] = Some(value).filter(|value| !value.is_nan());
            span[end] = axis.limits[end].unwrap_or(span[end]);
        }
    }
    if span[1] - span[0] <= span[0].abs() * 1e-9 {
        let is_of_dates = axis.quantity() == Quantity::Dates;
        span[1] = span[0]
            + if is_of_dates {
                calendar::DAY
            } else {
                (span[0].abs() / 10.0).max(axis.least_step.min(1.0)).max(1e-9)
            };
    }
    // Rice's rule.
    let usual = (2.0 * libm::cbrt(places().count() as f64)).clamp(5.0, 50.0);
    let given = binned().find_map(|(keys, _): (&&Cascade<'_>, _)| keys.get(&BINS));
    let wanted = given.unwrap_or(usual);
    let misfit = |edges: &Vec<f64>| {
        let count = (edges.len() - 1) as f64;
        (count / wanted).max(wanted / count)
    };
    let ways = ticks::ways(axis, span, 3.0 * wanted).into_iter().map(|way| way.ticks);
    let mut ways = Vec::from_iter(ways.filter(|edges| edges.len() > 1));
    if axis.is_log {
        ways.extend(ticks::finer_logarithmic(span));
    }
    let mut edges =
        ways.into_iter().min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(span.to_vec());
    // The last bin holds its upper edge too, unless each bin is for one whole number, day or month.
    if let [.., before, last] = edges[..]
        && last == span[1]
        && last - before < 1.1 * axis.least_step
    {
        let is_of_months =
            axis.quantity() == Quantity::Dates && last - before > 27.0 * calendar::DAY;
        let month =
            Moment::of_unix(last).ok().and_then(|last| Moment::start_of_month(last.months() + 1));
        edges.push(month.filter(|_| is_of_months).map_or(last + (last - before), Moment::unix));
    }
    Ok(edges)
}

fn bin(series: &mut Series, aggregate: Option<Aggregate>, axis: &Axis) -> Result<(), Fault> {
    let has_values = series.points.iter().any(|point| point.is_present() && point.value != 1.0);
    if aggregate.is_none() && has_values {
        let help = "remove `y` to count the rows, or add an `aggregate` such as \"mean\"";
        return Err(Fault::new("with `bins`, it needs to know what to make of `y`", help));
    }
    let edges = &axis.edges;
    let [first, .., last] = edges[..] else { return Ok(()) };
    let aggregate = aggregate.unwrap_or(Aggregate::Count);
    // Counting needs no copy of what may be millions of points.
    let only_counts = aggregate == Aggregate::Count;
    let mut bins = vec![(0.0, Vec::new()); edges.len() - 1];
    for point in std::mem::take(&mut series.points) {
        if (first..=last).contains(&point.at) && point.is_present() {
            let index = edges.partition_point(|&edge| edge <= point.at).min(bins.len()) - 1;
            let (count, members) = &mut bins[index];
            *count += 1.0;
            members.extend((!only_counts).then_some(point));
        }
    }
    for ((count, members), edges) in bins.iter().zip(edges.windows(2)) {
        let middle = if axis.is_log {
            edges[0].sqrt() * edges[1].sqrt()
        } else {
            edges[0].midpoint(edges[1])
        };
        series.points.push(if only_counts {
            Point::new(middle, *count)
        } else {
            aggregate.point(middle, members)
        });
    }
    series.is_binned = true;
    Ok(())
}
