//! Reads one series onto the axes, and checks that its form can draw it.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Point;
use crate::base::{Fault, counted, quoted};
use crate::chart::axis::Axis;
use crate::chart::keys::*;
use crate::chart::plan::{Chart, Series, Style};
use crate::format::amounts::Amount;
use crate::format::{Datum, Field, Key, Quantity, Sample, Samples};
use crate::layout::Cascade;

/// Refuses the keys that would do nothing, or that contradict each other.
pub fn check_keys(keys: &Cascade<'_>, series_count: usize) -> Result<(), Fault> {
    use SeriesForm::{Heat, Pie};
    let (form, has) = (keys.get(&FORM), |field: &Field| keys.own.find(field).is_some());
    if has(&X_COLUMNS.field) || has(&Y_COLUMNS.field) || has(&BY.field) {
        let help = "add `rows = \"NAME\"`, for a file in [data]; or give only `points`";
        return Err(Fault::new("it names columns, but has no `rows`", help));
    }
    if let Some(form @ (Pie | Heat)) = form.filter(|_| series_count > 1) {
        let message = format!("a chart with `form = \"{form}\"` can have only one series");
        return Err(Fault::new(
            message,
            "remove `by` and the other series, or draw a chart for each",
        ));
    }
    let has_axes = !matches!(form, Some(Pie | Heat));
    let is_summed_up = has(&AGGREGATE.field) || has_bins(keys.own);
    let only_counts =
        has_bins(keys.own) && keys.get(&AGGREGATE).is_none_or(|way| way == Aggregate::Count);
    let of_axes = "remove it, or draw bars, dots or a line";
    let misfits = [
        (&HOLE.field, form != Some(Pie), "add `form = \"pie\"`"),
        (&SHADE.field, form != Some(Heat), "add `form = \"heat\"`"),
        (&BINS.field, !has_axes, of_axes),
        (&ERROR.field, !has_axes, of_axes),
        (&LOW.field, !has_axes, of_axes),
        (&HIGH.field, !has_axes, of_axes),
        (&LOW.field, only_counts, "a count has no range; remove it"),
        (&HIGH.field, only_counts, "a count has no range; remove it"),
        (
            &ERROR.field,
            has(&LOW.field) || has(&HIGH.field),
            "give either `error`, or `low` and `high`",
        ),
        (
            &ERROR.field,
            is_summed_up,
            "errors cannot be aggregated; `low` and `high` give the least and the greatest",
        ),
    ];
    for (field, is_a_misfit, help) in misfits {
        if let Some(setting) = keys.own.find(field).filter(|_| is_a_misfit) {
            let message = format!("`{}` does not apply to this series", field.name());
            return Err(Fault::new(message, help).at(setting.span));
        }
    }
    Ok(())
}

/// What a key such as `low` gives for each of `count` points.
pub fn listed(
    keys: &Cascade<'_>,
    key: &Key<Arc<Samples>>,
    count: usize,
) -> Result<Option<Arc<Samples>>, Fault> {
    let Some(setting) = keys.own.find(&key.field) else { return Ok(None) };
    let name = key.field.name();
    let samples = match &setting.datum {
        Datum::Samples(samples) => samples.clone(),
        _ => {
            let texts: Arc<[SmolStr]> = keys.own.get_as(&key.field).unwrap_or_default();
            let mut samples = Samples::default();
            for (index, text) in texts.iter().enumerate() {
                let sample = Sample::of_text(text);
                if matches!(sample, Sample::Category(_)) && Amount::of(text).is_none() {
                    let help =
                        format!("add `rows`, or list a value for each point: `{name} = [1, 2]`");
                    let message = format!(
                        "`{name}` names the column {}, but there are no `rows`",
                        quoted(text)
                    );
                    return Err(Fault::new(message, help).at(setting.span));
                }
                samples.push(sample, || format!("item {}", index + 1))?;
            }
            Arc::new(samples)
        }
    };
    match samples.values.len() {
        length if length == count => Ok(Some(samples)),
        1 => Ok(Some(Arc::new(samples.picked((0..count).map(|_| Some(0)))))),
        length => {
            let message = format!(
                "`{name}` has {} for {}",
                counted(length, "value"),
                counted(count, "point")
            );
            Err(Fault::new(message, "give one for each point, or one for all").at(setting.span))
        }
    }
}

pub fn add(
    chart: &mut Chart,
    keys: &Cascade<'_>,
    samples: &[Samples; 2],
    is_stacked: bool,
) -> Result<(), Fault> {
    use SeriesForm::{Area, Bar, Dots, Line, Pie};
    let (base, other) = (chart.base, 1 - chart.base);
    let places = chart.axes[base].add(&samples[base])?;
    let values = chart.axes[other].add(&samples[other])?;
    let mut points =
        Vec::from_iter(places.into_iter().zip(values).map(|(at, value)| Point::new(at, value)));
    let has_values = samples[other].quantity.is_some();
    let has_only_ranges =
        add_ranges(&mut points, keys, has_values, &mut chart.axes[other])? && !has_values;

    let has_numbers = chart.axes[other].quantity() == Quantity::Numbers;
    let has_names = chart.axes[base].known.has_categories();
    let is_summed_up = keys.get(&AGGREGATE).is_some() || has_bins(keys.own);
    let form = keys.get(&FORM).unwrap_or(match () {
        _ if has_only_ranges || has_bins(keys.own) || (base == 1 && has_numbers) => Bar,
        _ if chart.axes[1].known.has_categories() => Dots,
        _ if has_names && (is_summed_up || keys.get(&SORT).is_some()) => Bar,
        _ => Line,
    });
    let floats = has_only_ranges && form == Bar;
    if floats
        && matches!(
            keys.get(&AGGREGATE),
            Some(Aggregate::Sum | Aggregate::Mean | Aggregate::Median)
        )
    {
        let help = "plot their lengths, with an expression such as `row.end - row.start`";
        return Err(Fault::new("floating bars cannot be added up or averaged", help)
            .at(keys.span_of(&AGGREGATE)));
    }
    for point in &mut points {
        let name = || quoted(&chart.axes[base].known.sample(point.at).text());
        let is_lost = (floats && point.reach[0].is_nan() != point.reach[1].is_nan())
            || (form == Pie && !is_summed_up && !point.is_present());
        let runs_backward = point.reach[0] > point.reach[1];
        let remark = if is_lost {
            Some(Fault::new(
                format!("{} lacks a value, and is left out", name()),
                "give it one, as with `| default`",
            ))
        } else {
            (runs_backward && floats).then(|| {
                Fault::new(
                    format!("the bar {} ends before it starts", name()),
                    "check `low` and `high`; a time of day needs its date",
                )
            })
        };
        if chart.remarks.notes.is_empty() {
            chart.remarks.notes.extend(remark.map(|remark| remark.at(keys.span)));
        }
        if runs_backward {
            point.reach.reverse();
        }
    }
    let needs_numbers = is_stacked || is_summed_up || matches!(form, Bar | Area | Pie);
    if needs_numbers && !has_numbers && !has_only_ranges {
        let verb = if is_summed_up { "aggregated" } else { "drawn from zero" };
        let message = format!("{} cannot be {verb}", chart.axes[other].quantity().name());
        let help = format!(
            "plot a column of numbers, or use `form = \"dots\"`; `axes.{}.scale = \"linear\"` shows which cell is no number",
            AXES[other]
        );
        return Err(Fault::new(message, help));
    }

    if let Some(index) = points.iter().position(|point| point.at.is_nan()) {
        let message = format!("point {} has no {}", index + 1, AXES[base]);
        if !may_lack_places(keys.own) {
            return Err(Fault::new(message, "give it one, or leave the point out with `if`"));
        }
        points.retain(|point| !point.at.is_nan());
        chart
            .remarks
            .notes
            .push(Fault::new(message + ", and is left out", "give it one").at(keys.span));
    }
    // A plain line keeps its written order, so that it can turn back on itself.
    let needs_order = form != Line || is_stacked || has_names || is_summed_up;
    if needs_order && !has_bins(keys.own) {
        points.sort_by(|a, b| a.at.total_cmp(&b.at));
    }
    chart.series.push(Series { floats, points, ..Series::of(keys, form)? });
    Ok(())
}

impl Series {
    /// With no data yet.
    pub(super) fn of(keys: &Cascade<'_>, form: SeriesForm) -> Result<Self, Fault> {
        let is_solid = matches!(form, SeriesForm::Bar | SeriesForm::Pie | SeriesForm::Heat);
        Ok(Self {
            style: Style::of(keys, if is_solid { 1.0 } else { 2.0 })?,
            form,
            prints_values: keys.get(&VALUES) == Some(true),
            is_stacked: false,
            is_binned: false,
            floats: false,
            bridges_gaps: keys.get(&BRIDGE),
            hole: keys.get(&HOLE).unwrap_or(0.0),
            points: Vec::new(),
            tiles: Vec::new(),
        })
    }
}

/// Gives the points their `reach`, and returns whether the keys ask for one.
fn add_ranges(
    points: &mut [Point],
    keys: &Cascade<'_>,
    has_values: bool,
    axis: &mut Axis,
) -> Result<bool, Fault> {
    let count = points.len();
    let mut read = |key: &Key<Arc<Samples>>| {
        let Some(given) = listed(keys, key, count)? else { return Ok(None) };
        let mut samples = axis.as_stated(&given)?.into_owned();
        samples = axis.amounts(&samples).unwrap_or(samples);
        // A whisker that passes zero runs off a log axis, and that is no fault of the data.
        samples.not_positive.take_if(|_| has_values);
        axis.add(&samples).map(Some).map_err(|fault| fault.at(keys.span_of(key)))
    };
    let (error, low, high) = (read(&ERROR)?, read(&LOW)?, read(&HIGH)?);
    for (index, point) in points.iter_mut().enumerate() {
        let end = |ends: &Option<Vec<f64>>| ends.as_ref().map_or(point.value, |ends| ends[index]);
        point.reach = match &error {
            Some(error) => [point.value - error[index].abs(), point.value + error[index].abs()],
            None if low.is_none() && high.is_none() => return Ok(false),
            None => [end(&low), end(&high)],
        };
    }
    Ok(error.is_some() || low.is_some() || high.is_some())
}

/// Checks the points that are left once those that share a place have been aggregated.
pub fn check_points(chart: &Chart, series: &Series, is_stacked: bool) -> Result<(), Fault> {
    let name_of = |point: &Point| quoted(&chart.axes[chart.base].known.sample(point.at).text());
    let twins = series.points.windows(2).find(|pair| pair[0].at == pair[1].at);
    match (series.form, twins) {
        (SeriesForm::Bar, Some(twins)) if !is_stacked && !series.floats => Err(Fault::new(
            format!("two bars at {} would hide each other", name_of(&twins[0])),
            "part them with `by`, or make one of them with `aggregate = \"sum\"` or `\"mean\"`",
        )),
        (SeriesForm::Pie, Some(twins)) => Err(Fault::new(
            format!("two slices are called {}", name_of(&twins[0])),
            "add them up with `aggregate = \"sum\"`",
        )),
        (SeriesForm::Pie, None)
            if let Some(point) = series.points.iter().find(|point| point.value < 0.0) =>
        {
            let message = format!("the slice {} is negative", name_of(point));
            Err(Fault::new(message, "a pie shows the parts of a whole; use `form = \"bar\"`"))
        }
        _ => Ok(()),
    }
}
