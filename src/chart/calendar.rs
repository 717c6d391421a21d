//! The ways to step along an axis of dates, and their labels. Times are Unix seconds, shown in UTC.

use std::collections::HashSet;

use super::ticks::{Notation, Steps, covering};
use crate::base::Fault;
use crate::format::dates::Moment;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 3_600.0;
pub const DAY: f64 = 86_400.0;
/// The mean lengths, which only choose among the steps.
pub const MONTH: f64 = 2_629_746.0;
pub const YEAR: f64 = 12.0 * MONTH;

const STEPS: [(f64, &[i64]); 7] = [
    (0.001, &[1, 2, 5, 10, 20, 50, 100, 200, 500]),
    (1.0, &[1, 2, 5, 10, 15, 30]),
    (MINUTE, &[1, 2, 5, 10, 15, 30]),
    (HOUR, &[1, 2, 3, 6, 12]),
    (DAY, &[1, 2, 3, 7, 14]),
    (MONTH, &[1, 2, 3, 6]),
    (YEAR, &[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000]),
];

/// `MONTH` if a month starts at this time, `DAY` at any other midnight, and otherwise 0.
pub fn precision(time: f64) -> f64 {
    if time % DAY != 0.0 {
        return 0.0;
    }
    if Moment::of_unix(time).is_ok_and(|date| date.day() == 1) { MONTH } else { DAY }
}

pub fn steps([low, high]: [f64; 2], least_step: f64, most: f64) -> Vec<Steps> {
    let mut ways = Vec::new();
    for (unit, counts) in STEPS {
        for &count in counts {
            let step = unit * count as f64;
            let is_too_fine = step < least_step && least_step <= 1.1 * (high - low);
            if (high - low) / step > most || is_too_fine {
                continue;
            }
            // Weeks start on Monday, and 1970 began on a Thursday.
            let start = if unit == DAY { 4.0 * DAY } else { 0.0 };
            let (months, before_1970) = ((step / MONTH).round() as i64, 1970.0 * YEAR);
            let shift = if unit >= MONTH { before_1970 } else { -start };
            let [first, last] = [low, high].map(|time| ((time + shift) / step).floor() as i64);
            let tick = |index: i64| match unit {
                MONTH.. => Moment::start_of_month(index * months),
                _ => Moment::of_unix(start + index as f64 * step).ok(),
            };
            let ticks = (first - 1..=last + 2).filter_map(tick).map(Moment::unix).collect();
            ways.push(Steps {
                ticks: covering(ticks, [low, high]),
                notation: Notation::Dates(step),
            });
        }
    }
    ways
}

/// The patterns for the two lines of a label, where ticks are so many seconds apart.
pub fn patterns(step: f64) -> [&'static str; 2] {
    const THE_DAY: &str = "%-d %b %Y";
    match step {
        YEAR.. => ["%Y", ""],
        MONTH.. => ["%b %Y", ""],
        DAY.. => ["%-d %b", "%Y"],
        MINUTE.. => ["%H:%M", THE_DAY],
        1.0.. => ["%H:%M:%S", THE_DAY],
        _ => ["%H:%M:%S%.3f", THE_DAY],
    }
}

/// A second line gives the day or the year where that changes; everywhere, if labels would repeat.
pub fn labels(ticks: &[f64], [own, context]: [&str; 2]) -> Result<Vec<String>, Fault> {
    let (mut brief, mut full, mut last_context) = (Vec::new(), Vec::new(), String::new());
    for &tick in ticks {
        let date = Moment::of_unix(tick)?;
        let (own, context) = (date.format(own)?, date.format(context)?);
        let both = format!("{own}\n{context}").trim_end().to_owned();
        brief.push(if context == last_context { own } else { both.clone() });
        full.push(both);
        last_context = context;
    }
    Ok(if HashSet::<_>::from_iter(&brief).len() == brief.len() { brief } else { full })
}

/// The step whose labels tell all of these times exactly.
pub fn step_of(times: &[f64]) -> f64 {
    let of_one = |&time: &f64| match precision(time) {
        0.0 => [MINUTE, 1.0].into_iter().find(|unit| time % unit == 0.0).unwrap_or(0.0),
        longer => longer,
    };
    times.iter().map(of_one).fold(MONTH, f64::min)
}

/// The times that numbers stand for. All are read in one way: as years, as 202512, 20251230 or
/// 20251230143000, or else as Unix time in seconds or in a thousandth, millionth or billionth of one.
pub fn times_of(numbers: &[f64]) -> Result<Vec<f64>, Fault> {
    let present = || numbers.iter().filter(|number| !number.is_nan());
    let are_years_times = |scale: &f64| {
        present()
            .all(|number| number.fract() == 0.0 && (1500.0..2200.0).contains(&(number / scale)))
    };
    let in_digits = [1.0, 1e2, 1e4, 1e10].into_iter().find(are_years_times);
    let per_second = match present().fold(0.0, |most, number| number.abs().max(most)) {
        ..1e11 => 1.0,
        ..1e14 => 1e3,
        ..1e17 => 1e6,
        _ => 1e9,
    };
    let time_of = |number: f64| {
        let (day, clock) = match in_digits {
            _ if number.is_nan() => return Ok(number),
            None => return Ok(Moment::of_unix(number / per_second)?.unix()),
            Some(1.0) => (number * 1e4 + 101.0, 0.0),
            Some(1e2) => (number * 1e2 + 1.0, 0.0),
            Some(1e4) => (number, 0.0),
            Some(_) => ((number / 1e6).floor(), number % 1e6),
        };
        let no_date = || {
            Fault::new(format!("{number} is not a date"), "correct it, or write it as 2026-03-31")
        };
        let seconds =
            HOUR * (clock / 1e4).floor() + MINUTE * (clock / 1e2 % 1e2).floor() + clock % 1e2;
        Ok(Moment::of_digits(day).ok_or_else(no_date)?.unix() + seconds)
    };
    numbers.iter().copied().map(time_of).collect()
}
