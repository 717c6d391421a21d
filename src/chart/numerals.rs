//! Numbers as a chart prints them.

use std::ops::Range;

use crate::base::with_commas;

/// Numbers of these sizes are written out; others get an exponent.
const PLAIN: Range<f64> = 1e-4..1e9;
/// A value of this size has an exponent, even if that rounds it.
const MOST_WRITTEN_OUT: f64 = 1e15;
/// Smaller numbers have no comma, so that a year looks like one.
const GROUPED_FROM: f64 = 10_000.0;

/// The power of ten of its first digit.
pub fn exponent(number: f64) -> i64 {
    let written = format!("{number:e}");
    written.split_once('e').and_then(|(_, power)| power.parse().ok()).unwrap_or(0)
}

fn largest(numbers: &[f64]) -> f64 {
    numbers.iter().fold(0.0, |most, number| number.abs().max(most))
}

fn grouped(digits: String, largest: f64) -> String {
    if largest < GROUPED_FROM {
        return digits;
    }
    let (sign, digits) = digits.split_at(digits.starts_with('-').into());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    format!("{sign}{}{fraction}", with_commas(whole))
}

/// Multiples of ten to the `power`, all with the same decimals.
pub fn in_steps(numbers: &[f64], power: i64) -> Vec<String> {
    let largest = largest(numbers);
    let has_many_digits = exponent(largest) - power > 4 && (-12..=6).contains(&power);
    let label = |&number: &f64| match number {
        0.0 => "0".to_owned(),
        _ if PLAIN.contains(&largest) || has_many_digits => {
            grouped(format!("{number:.*}", (-power).max(0) as usize), largest)
        }
        _ => format!("{number:e}"),
    };
    numbers.iter().map(label).collect()
}

pub fn to_digits(number: f64, digits: i64) -> f64 {
    format!("{number:.*e}", digits.max(1) as usize - 1).parse().unwrap_or(number)
}

/// The decimals that it takes to write a number exactly.
fn decimals_of(number: f64) -> i64 {
    let written = to_digits(number, 14).to_string();
    written.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64)
}

/// Those that give it three digits, or fewer if it needs no more.
pub fn decimals_for_three_digits(number: f64) -> i64 {
    (2 - exponent(number)).clamp(0, decimals_of(number))
}

/// Numbers that never end, as π, are cut to four digits, or to as many as tell them apart.
fn cut_short(numbers: &[f64]) -> Vec<f64> {
    const ENDLESS: i64 = 12;
    for digits in 4..=ENDLESS {
        let cut =
            |&number: &f64| match to_digits(number, ENDLESS) == number || number.fract() == 0.0 {
                true => number,
                false => to_digits(number, digits.max(exponent(number) + 2)),
            };
        let short = Vec::from_iter(numbers.iter().map(cut));
        let mut pairs = short.windows(2).zip(numbers.windows(2));
        // Each stays within a hundredth of the way to the next.
        if pairs.all(|(cut, whole)| {
            let error = (cut[0] - whole[0]).abs().max((cut[1] - whole[1]).abs());
            error <= (whole[1] - whole[0]).abs() / 100.0
        }) {
            return short;
        }
    }
    numbers.to_vec()
}

/// Each with the digits that it needs.
pub fn as_they_are(numbers: &[f64]) -> Vec<String> {
    let numbers = &cut_short(numbers);
    let is_plain = numbers.iter().all(|number| *number == 0.0 || PLAIN.contains(&number.abs()));
    let largest = largest(numbers);
    let label = |&number: &f64| match number {
        0.0 => "0".to_owned(),
        _ if is_plain => grouped(number.to_string(), largest),
        _ => format!("{number:e}"),
    };
    numbers.iter().map(label).collect()
}

/// The value of a point: to six significant digits, but with all of its whole part, and with more
/// where a fraction would pass for a whole number. It has commas if the `largest` tick has.
pub fn of_a_point(number: f64, largest: f64) -> String {
    let mut rounded = to_digits(number, 6);
    let is_long = number.abs() >= PLAIN.end && rounded != number;
    if (1e6..PLAIN.end).contains(&number.abs()) || (is_long && number.abs() < MOST_WRITTEN_OUT) {
        return grouped(number.round().to_string(), largest);
    }
    for digits in 7..=8 {
        // What single precision adds to a whole number is no fraction.
        let is_noise = to_digits(number, 8) != number && to_digits(number, 7).fract() == 0.0;
        if rounded.fract() == 0.0 && number.abs() < 1e6 && !is_noise {
            rounded = to_digits(number, digits);
        }
    }
    if PLAIN.contains(&rounded.abs()) {
        grouped(rounded.to_string(), largest)
    } else {
        as_they_are(&[rounded]).concat()
    }
}

/// The decimals for numbers that are read together: all that they have if those are few, and else
/// three digits of a middling one, two of the least, and two of the differences.
pub fn shared_decimals(numbers: &[f64]) -> i64 {
    let mut sizes =
        Vec::from_iter(numbers.iter().map(|number| number.abs()).filter(|&size| size > 0.0));
    sizes.sort_by(f64::total_cmp);
    let ([least, .., most] | [least @ most]) = sizes[..] else { return 0 };
    let exact = sizes.iter().map(|&size| decimals_of(size)).max().unwrap_or(0);
    if exact <= 2 {
        return exact;
    }
    let of_the_middle = 2 - exponent(sizes[(sizes.len() - 1) / 2]);
    let of_differences = if most > least { 1 - exponent(most - least) } else { 0 };
    let wanted = of_the_middle.max(1 - exponent(least)).max(of_differences);
    wanted.min(of_the_middle + 2).min(exact).max(0)
}

/// With so many decimals, unless those would say nothing or too much.
pub fn with_decimals(number: f64, decimals: i64, largest: f64) -> String {
    let size = number.abs();
    if size >= MOST_WRITTEN_OUT || (size > 0.0 && size < PLAIN.start) {
        return format!("{:e}", to_digits(number, 3));
    }
    let is_lost = size > 0.0 && exponent(size) < -decimals;
    let decimals = match decimals {
        _ if is_lost => -exponent(to_digits(size, 1)),
        _ if size >= 1e6 || (size == 0.0 && decimals > 2) => 0,
        shared => shared,
    };
    grouped(format!("{:.*}", decimals.max(0) as usize, number + 0.0), largest)
}
