//! Prints the value of each point beside it.

use std::collections::HashSet;

use super::axis::Axis;
use super::bars::{BAR_SHARE, Slot};
use super::frame::Page;
use super::keys::SeriesForm;
use super::lettering::{Spot, plain};
use super::numerals;
use super::plan::Series;
use super::plot::Plot;
use super::points::Point;
use super::units::Unit;
use crate::base::{Color, Fault, Rect, Side, Vector};
use crate::format::Quantity;
use crate::raster::text::{Anchor, Text};
use crate::render::Mark;

/// No chart has room for more values than this in one series.
const MOST_VALUES: usize = 1_000;
/// Past this many in all, none is tried unless they could all fit.
const MOST_TRIED: usize = 10_000;

/// Values in a unit that differ by more than this factor share three digits, and not their decimals.
const WIDE: f64 = 40.0;

/// Numbers that are read together, in the `unit` if there is one. Each multiple of it has one precision.
pub fn together(numbers: &[f64], unit: Option<&Unit>, largest: f64) -> Vec<String> {
    let Some(unit) = unit else {
        let decimals = numerals::shared_decimals(numbers);
        return numbers
            .iter()
            .map(|&number| numerals::with_decimals(number, decimals, largest))
            .collect();
    };
    let multiples = Vec::from_iter(
        numbers.iter().map(|&number| unit.multiple_for(numerals::to_digits(number, 4))),
    );
    let mut labels = vec![String::new(); numbers.len()];
    while let Some(first) = labels.iter().position(String::is_empty) {
        let members = Vec::from_iter(
            (0..numbers.len()).filter(|&index| multiples[index] == multiples[first]),
        );
        let counts =
            Vec::from_iter(members.iter().map(|&index| multiples[first].count(numbers[index])));
        let decimals =
            numerals::shared_decimals(&counts).min(multiples[first].most_decimals(&counts));
        let sizes = counts.iter().map(|count| count.abs()).filter(|&size| size > 0.0);
        let is_wide = sizes.clone().fold(0.0, f64::max) > WIDE * sizes.fold(f64::MAX, f64::min);
        for (index, count) in members.into_iter().zip(counts) {
            let decimals = if is_wide {
                decimals.max(2).min(numerals::decimals_for_three_digits(count))
            } else {
                decimals
            };
            labels[index] = unit
                .label(&numerals::with_decimals(count, decimals, count.abs()), multiples[first]);
        }
    }
    labels
}

/// As `together`, and then as the axis's `format` asks.
pub fn of_an_axis(axis: &Axis, numbers: &[f64]) -> Result<Vec<String>, Fault> {
    let largest = numbers.iter().fold(0.0, |most, number| number.abs().max(most));
    let usual = together(numbers, axis.unit.as_ref(), largest);
    numbers.iter().zip(usual).map(|(&number, usual)| axis.formatted(number, usual)).collect()
}

/// The length of a bar between two times, as a clock would tell it.
fn duration(seconds: f64) -> String {
    let (whole, minutes) = (seconds.round() as i64, (seconds / 60.0).round() as i64);
    let (larger, smaller) = match whole {
        60..3_600 => ((whole / 60, "min"), (whole % 60, "s")),
        3_600..172_800 => ((minutes / 60, "h"), (minutes % 60, "min")),
        _ => return together(&[seconds], Some(&Unit::named("s")), 0.0).concat(),
    };
    match smaller {
        (0, _) => format!("{} {}", larger.0, larger.1),
        _ => format!("{} {} {} {}", larger.0, larger.1, smaller.0, smaller.1),
    }
}

/// Whether most of the values that differ have the same label as another.
fn hide_differences(labels: &[String], values: &[f64]) -> bool {
    let labels: HashSet<&String> = labels.iter().collect();
    let values: HashSet<u64> = values.iter().map(|value| value.to_bits()).collect();
    2 * labels.len() <= values.len()
}

fn present(series: &Series) -> impl Iterator<Item = &Point> {
    series.points.iter().filter(|point| point.is_present())
}

impl Page<'_> {
    /// Those of the first points of a series. They have commas if the `largest` number in sight has.
    fn value_words(
        &self,
        series: &Series,
        count: usize,
        largest: f64,
    ) -> Result<Vec<String>, Fault> {
        let axis = &self.chart.axes[1 - self.chart.base];
        let values = Vec::from_iter(present(series).take(count).map(|point| point.value));
        // Many upright bars leave no room for all the digits of millions.
        let is_crowded = self.chart.base == 0
            && self.chart.bars().map(|bars| bars.points.len()).sum::<usize>() > 5;
        let unit = if is_crowded { axis.unit_of_ticks() } else { axis.unit.as_ref() };
        let usual = match axis.quantity() {
            Quantity::Dates if series.floats => {
                return Ok(values.into_iter().map(duration).collect());
            }
            Quantity::Numbers if axis.unit.is_some() || self.chart.edition.has_telling_charts => {
                let short = together(&values, unit, largest);
                if is_crowded && hide_differences(&short, &values) {
                    together(&values, axis.unit.as_ref(), largest)
                } else {
                    short
                }
            }
            Quantity::Numbers => {
                values.iter().map(|&value| numerals::of_a_point(value, largest)).collect()
            }
            _ => values.iter().map(|&value| axis.known.sample(value).text()).collect(),
        };
        values.into_iter().zip(usual).map(|(value, usual)| axis.formatted(value, usual)).collect()
    }

    /// Sets the values at their widest, to measure them, and decides whether they read upward.
    pub fn set_values(&mut self) -> Result<(), Fault> {
        let chart = self.chart;
        let printing = chart.series.iter().filter(|series| series.prints_values);
        let count: usize = printing.map(|series| present(series).count()).sum();
        let (room, least_area) = (chart.room.size(), chart.letters.size * chart.letters.size / 2.0);
        let is_hopeless = count > MOST_TRIED && count as f64 * least_area > room.x * room.y;
        for series in &chart.series {
            let wanted = if series.prints_values && !is_hopeless { MOST_VALUES } else { 0 };
            let words = self.value_words(series, wanted, f64::MAX)?;
            self.values.push(
                words.iter().map(|words| plain(words, &chart.letters)).collect::<Result<_, _>>()?,
            );
        }
        // The plot will be a little narrower than the free room.
        let bars: usize = chart.bars().map(|bars| bars.points.len()).sum();
        let share = if chart.bars().count() > 1 { BAR_SHARE } else { 0.85 };
        self.turns_values =
            chart.base == 0 && self.largest_value().x * bars as f64 > share * self.free.size().x;
        Ok(())
    }

    /// The size of the largest value that stands past the end of a bar or a point.
    fn largest_value(&self) -> Vector {
        let mut largest = Vector::ZERO;
        for (series, texts) in self.chart.series.iter().zip(&self.values) {
            if series.is_stacked && series.form == SeriesForm::Bar {
                continue;
            }
            for size in texts.iter().map(|text| text.frame.size()) {
                largest = Vector::new(largest.x.max(size.x), largest.y.max(size.y));
            }
        }
        largest
    }

    /// The room that values need past the ends of their bars or points.
    pub fn room_for_values(&self) -> f64 {
        let size = self.largest_value();
        let length = if self.chart.base == 1 || self.turns_values { size.x } else { size.y };
        if length > 0.0 { length + 4.0 } else { 0.0 }
    }

    /// Where the axis cannot grow for the values, since it has a limit, so that the plot must shrink.
    pub fn sides_with_values_outside(&self) -> Vec<Side> {
        let (chart, mut sides) = (self.chart, Vec::new());
        let [low, high] = chart.axes[1 - chart.base].limits;
        let ends = || {
            chart
                .bars()
                .filter(|bars| bars.prints_values)
                .flat_map(|bars| &bars.points)
                .map(Point::end)
        };
        if low.is_some_and(|low| ends().any(|end| end < low.min(0.0))) {
            sides.push([Side::Bottom, Side::Left][chart.base]);
        }
        if high.is_some_and(|high| chart.edition.has_telling_charts || ends().any(|end| end > high))
        {
            sides.push([Side::Top, Side::Right][chart.base]);
        }
        sides
    }

    /// A colour that reads on the bar at this place, if there is one.
    fn ink_at(&self, at: Vector) -> Color {
        match self.bar_fills.near(Rect::at(at)).last() {
            Some(&(_, fill)) if fill.is_opaque() => self.palette.ink_on(fill),
            _ => self.palette.text,
        }
    }

    /// The values of the series at `index`, whose bars have this `slot`.
    pub fn put_values(
        &mut self,
        index: usize,
        slot: Slot,
        plot: &Plot,
    ) -> Result<Vec<Mark>, Fault> {
        let (series, mut marks) = (&self.chart.series[index], Vec::new());
        let (widest, count) = (std::mem::take(&mut self.values[index]), present(series).count());
        if !series.prints_values || count == 0 {
            return Ok(marks);
        }
        if widest.len() < count {
            let first = self.value_words(series, 1, 0.0)?.concat();
            self.left_out.add_many(&first, count);
            return Ok(marks);
        }
        let ticks = plot.rulers[1 - self.chart.base].ticks.iter().map(|(tick, _)| tick.abs());
        let largest =
            ticks.chain(present(series).map(|point| point.value.abs())).fold(0.0, f64::max);
        let all_words = self.value_words(series, count, largest)?;
        for ((point, words), widest) in present(series).zip(all_words).zip(widest) {
            let text =
                if widest.words == words { widest } else { plain(&words, &self.chart.letters)? };
            let spots = match series.form {
                _ if (series.is_stacked || series.is_binned) && point.value == 0.0 => None,
                SeriesForm::Bar => self.spots_of_a_bar(
                    series,
                    point,
                    &text,
                    self.slot_at(series, point, slot, plot),
                    plot,
                ),
                _ => self.spots_of_a_point(point, plot),
            };
            let Some(spots) = spots else { continue };
            // The values of bars stay in line with each other, and a rule parts for them.
            let found = match series.form {
                SeriesForm::Bar => {
                    spots.iter().copied().find(|&spot| self.lettering.is_free(&text, spot))
                }
                _ => self.lettering.best(&text, &spots),
            };
            let Some(spot) = found else {
                self.left_out.add(&words);
                continue;
            };
            let is_beyond_a_bar = series.form == SeriesForm::Bar && spot.anchor != Anchor::Center;
            let ink = if is_beyond_a_bar {
                self.palette.text
            } else {
                self.ink_at(spot.frame(&text).center())
            };
            marks.extend(self.lettering.put(&text, spot, ink));
        }
        Ok(marks)
    }

    /// `space` past a point's end or its whisker, on the side of greater values and on the other.
    fn spots_past(&self, point: &Point, offset: f64, space: f64, plot: &Plot) -> [Spot; 2] {
        let (rising, anchors) = match self.chart.base {
            0 => (Vector::new(0.0, -space), [Anchor::Bottom, Anchor::Top]),
            _ => (Vector::new(space, 0.0), [Anchor::Left, Anchor::Right]),
        };
        let [low, high] = point.range().unwrap_or([point.end(); 2]);
        let at = |value: f64| {
            plot.clamped(
                self.on_page(self.pixels(plot, point.at, value) + Vector::new(offset, 0.0)),
            )
        };
        [
            Spot::level(at(high.max(point.end())) + rising, anchors[0]),
            Spot::level(at(low.min(point.end())) - rising, anchors[1]),
        ]
    }

    /// `None` if the point is clipped.
    fn spots_of_a_point(&self, point: &Point, plot: &Plot) -> Option<Vec<Spot>> {
        let end = self.end_of(point, plot);
        if !plot.clip().contains(end) {
            return None;
        }
        let mut spots = self.spots_past(point, 0.0, 5.0, plot).to_vec();
        for anchor in [Anchor::BottomRight, Anchor::BottomLeft, Anchor::TopLeft, Anchor::TopRight] {
            // A value that leans toward its neighbour's must not read as one number with it.
            spots.push(Spot { margin: 4.0, ..Spot::level(end - anchor.leaning() * 3.0, anchor) });
        }
        Some(spots)
    }

    /// Past its end, or else inside. `None` if its place is clipped, or all of a piece of a stack.
    fn spots_of_a_bar(
        &self,
        series: &Series,
        point: &Point,
        text: &Text,
        slot: Slot,
        plot: &Plot,
    ) -> Option<Vec<Spot>> {
        let (base, bar) = (self.chart.base, self.bar(point, slot, plot));
        let place = plot.place(base, point.at) + slot.offset;
        let is_in_sight = (plot.clip().min[base]..=plot.clip().max[base]).contains(&place);
        if !is_in_sight || (bar.is_none() && (series.is_stacked || series.floats)) {
            return None;
        }
        let space = if point.range().is_some() { 4.0 } else { 3.0 };
        let [above, below] = self.spots_past(point, slot.offset, space, plot);
        let beyond = Spot {
            is_turned: self.turns_values,
            ..if point.value < 0.0 && bar.is_some() { below } else { above }
        };
        let size = text.frame.size();
        let inside = bar.filter(|bar| size.x <= bar.size().x && size.y <= bar.size().y);
        let inside = inside.map(|bar| Spot::level(bar.center(), Anchor::Center));
        // In a timeline, the next bar of the row may follow at once.
        let is_covered = series.floats && self.bar_fills.near(beyond.ink(text)).next().is_some();
        Some(
            (!series.is_stacked && !is_covered)
                .then_some(beyond)
                .into_iter()
                .chain(inside)
                .collect(),
        )
    }
}
