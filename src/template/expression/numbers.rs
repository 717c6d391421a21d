//! The functions of numbers and colours.

use std::f64::consts::PI;
use std::sync::Arc;

use super::Scope;
use super::functions::{Arguments, Library};
use crate::base::{Color, Fault, RoundStep, Vector, quoted, shifted, unknown};
use crate::data::{List, Meaning, Term, readings};
use crate::format::amounts::{Amount, Dimension};

pub static LIBRARY: &Library = &[
    ("sin", &["x"], |given, _| given.map(libm::sin)),
    ("cos", &["x"], |given, _| given.map(libm::cos)),
    ("tan", &["x"], |given, _| given.map(libm::tan)),
    ("asin", &["x"], |given, _| given.map(libm::asin)),
    ("acos", &["x"], |given, _| given.map(libm::acos)),
    ("atan", &["x"], |given, _| given.map(libm::atan)),
    ("hypot", &["x", "y"], |given, _| {
        Term::finite(libm::hypot(given.number(0)?, given.number(1)?))
    }),
    ("pow", &["x", "y"], |given, _| Term::finite(libm::pow(given.number(0)?, given.number(1)?))),
    ("log10", &["x"], |given, _| given.map(libm::log10)),
    ("clamp", &["x", "low", "high"], clamp),
    ("atan2", &["y", "x"], |given, _| {
        Term::finite(libm::atan2(given.number(0)?, given.number(1)?))
    }),
    ("radians", &["degrees"], |given, _| given.map(|degrees| degrees * (PI / 180.0))),
    ("degrees", &["radians"], |given, _| given.map(|radians| radians * (180.0 / PI))),
    ("sqrt", &["x"], |given, _| given.map(f64::sqrt)),
    ("exp", &["x"], |given, _| given.map(libm::exp)),
    ("log", &["x", "base"], log),
    ("floor", &["x"], |given, _| given.map(f64::floor)),
    ("ceil", &["x"], |given, _| given.map(f64::ceil)),
    ("abs", &["x"], |given, _| given.map(f64::abs)),
    ("round", &["x", "precision", "method"], round),
    ("int", &["value", "default"], |given, _| Term::finite(converted(given)?.trunc())),
    ("float", &["value", "default"], |given, _| Term::finite(converted(given)?)),
    ("seconds", &["value"], |given, _| amount(given.get(0)?, Dimension::Time)),
    ("bytes", &["value"], |given, _| amount(given.get(0)?, Dimension::Size)),
    ("bool", &["value"], |given, _| Ok(Term::Flag(given.get(0)?.is_true()))),
    ("default", &["value", "default_value", "boolean"], default),
    ("d", &["value", "default_value", "boolean"], default),
    ("range", &["start", "stop", "step"], range),
    ("polar", &["center", "radius", "degrees"], polar),
    ("remap", &["value", "from", "to"], remap),
    ("ticks", &["low", "high", "count"], ticks),
    ("mix", &["color", "other", "t"], mix),
];

fn log(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let x = given.number(0)?;
    Term::finite(match given.optional(1).map(Term::number).transpose()? {
        None => libm::log(x),
        Some(10.0) => libm::log10(x),
        Some(base) => libm::log2(x) / libm::log2(base),
    })
}

/// Halves go away from zero, as in a spreadsheet.
fn round(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let method = match given.optional(2).map(Term::text).transpose()?.as_deref() {
        None | Some("common") => f64::round,
        Some("floor") => f64::floor,
        Some("ceil") => f64::ceil,
        Some(other) => return Err(unknown("method", other, &["common", "floor", "ceil"])),
    };
    let places = given.bounded(1, 0, [-20, 20])?;
    Term::finite(shifted(method(shifted(given.number(0)?, places)), -places))
}

fn clamp(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (low, high) = (given.number(1)?, given.number(2)?);
    if low > high {
        return Err(given.misused(&format!("needs the lower end first, not {low} and {high}")));
    }
    Term::finite(given.number(0)?.clamp(low, high))
}

/// A fallback is for what is no number. It never hides a number that is only in doubt.
fn converted(given: &Arguments<'_>) -> Result<f64, Fault> {
    let number = match given.get(0)? {
        Term::Text(text) => match (text.trim().parse(), readings(text)) {
            (Ok(number), _) | (_, [Some(number), None] | [None, Some(number)]) => Ok(number),
            (_, [Some(a), Some(b)]) if a == b => Ok(a),
            (_, [Some(a), Some(b)]) => {
                let message = format!("{} could be {} or {}", quoted(text), a.min(b), a.max(b));
                return Err(Fault::new(message, "drop a thousands mark with `| replace(',', '')`"));
            }
            _ => {
                let help = format!("correct it, or give a fallback, as in `| {}(0)`", given.name);
                Err(Fault::new(format!("{} is not a number", quoted(text)), help))
            }
        },
        Term::Cell(cell) if matches!(cell.meaning(), Meaning::Doubt(_)) => return cell.number(),
        other => other.number(),
    };
    number.or_else(|fault| given.optional(1).ok_or(fault)?.number())
}

/// A number with no unit already counts seconds or bytes, and what is missing stays so.
fn amount(value: &Term, dimension: Dimension) -> Result<Term, Fault> {
    let amount = value.amount_alone().or_else(|| Amount::of_clock(value.as_text()?));
    if let Some(amount) = amount.filter(|amount| amount.dimension == dimension) {
        return Term::finite(amount.value);
    }
    let (noun, examples) = match dimension {
        Dimension::Time => ("a duration", "900 µs, 4m10s or 00:04:10"),
        Dimension::Size => ("a size", "64KB or 1.5 MiB"),
    };
    match value {
        _ if value.is_missing() => Ok(Term::None),
        Term::Number(_) => Ok(value.clone()),
        Term::Cell(cell) if cell.unit().is_none() && cell.looks_numeric() => {
            Term::finite(cell.number()?)
        }
        Term::Text(text) if let Ok(number) = text.trim().parse() => Term::finite(number),
        _ => Err(Fault { help: format!("write it as {examples}"), ..value.is_not(noun) }),
    }
}

fn default(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (value, nothing) = (given.get(0)?, Term::Text("".into()));
    let default = given.optional(1).unwrap_or(&nothing);
    let gives_way = value.gives_way_to(default) || (given.is_set(2) && !value.is_true());
    Ok(if gives_way { default } else { value }.clone())
}

fn range(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    /// Binary rounding can put the stop this share of a step inside the range.
    const SLACK: f64 = 1e-9;
    let (start, stop) = match given.optional(1) {
        Some(stop) => (given.number(0)?, stop.number()?),
        None => (0.0, given.number(0)?),
    };
    let step = given.optional(2).map_or(Ok(1.0), Term::number)?;
    if step == 0.0 {
        return Err(given.misused("cannot count in steps of 0"));
    }
    // Decimals are counted as whole numbers of their last place.
    let is_whole = |places: &i64| {
        [start, step]
            .map(|number| shifted(number, *places))
            .iter()
            .all(|whole| whole.fract() == 0.0 && whole.abs() < 1e14)
    };
    let places = (0..=9).find(is_whole).unwrap_or(0);
    let is_fractional = start.fract() != 0.0 || step.fract() != 0.0;
    let [start, stop, step, scale] = [start, stop, step, 1.0].map(|number| shifted(number, places));
    let steps = (stop - start) / step - if is_fractional { SLACK } else { 0.0 };
    let length = steps.ceil().clamp(0.0, u32::MAX.into()) as usize;
    Term::finite(start + step * length as f64)?;
    Ok(Term::List(Arc::new(List::Range { start, step, scale, length })))
}

fn polar(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let [x, y] = given.numbers(0)?;
    let spoke = Vector::heading(given.number(2)?) * given.number(1)?;
    Term::list([Term::finite(x + spoke.x)?, Term::finite(y + spoke.y)?])
}

fn remap(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (value, [a, b]) = match (given.get(0)?.meaning(), given.pair(1)?) {
        (Meaning::Date(date), [first, last]) => {
            (date.days_since(first.date()?), [0.0, last.date()?.days_since(first.date()?)])
        }
        _ => (given.number(0)?, given.numbers(1)?),
    };
    let [c, d] = given.numbers(2)?;
    if a == b {
        let message = format!("`remap` cannot map from [{a}, {b}], which has no length");
        return Err(Fault::new(message, "take the ends from `ticks`, which always differ"));
    }
    Term::finite(c + (value - a) * (d - c) / (b - a))
}

/// About `count` steps of 1, 2 or 5 times a power of ten.
fn ticks(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let (from, to, count) = (given.number(0)?, given.number(1)?, given.bounded(2, 5, [1, 10_000])?);
    let low = from.min(to);
    let high = if from == to { low + low.abs().max(1.0) } else { from.max(to) };
    let rough = (high - low) / count as f64;
    let power = libm::log10(rough).floor().clamp(-400.0, 400.0) as i64;
    let digit = match shifted(rough, -power) {
        ..1.5 => 1.0,
        ..3.2 => 2.0,
        ..7.1 => 5.0,
        _ => 10.0,
    };
    let step = RoundStep { digit, power };
    let [first, last] = step.counts_around([low, high]);
    let steps = (last - first).max(1.0);
    scope.spend((steps * 20.0) as usize)?;
    let tick = |index| Term::finite(step.times(first + index as f64));
    let mut ticks = (0..=steps as usize).map(tick).collect::<Result<Vec<_>, _>>()?;
    if from > to {
        ticks.reverse();
    }
    Term::list(ticks)
}

/// Each colour counts by its alpha, so that a fade to `none` keeps its hue.
fn mix(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let color = |index| match given.get(index)? {
        Term::List(list) if (3..=4).contains(&list.len()) => {
            let mut channels = [255.0; 4];
            for (channel, item) in channels.iter_mut().zip(list.iter()) {
                *channel = crate::base::limits::within(item.number()?, 0.0, 255.0)?;
            }
            Ok(channels)
        }
        other => Color::named(&other.text()?).map(|color| color.to_rgba().map(f64::from)),
    };
    let (a, b, t) = (color(0)?, color(1)?, given.number(2)?.clamp(0.0, 1.0));
    let alpha = a[3] + (b[3] - a[3]) * t;
    let share = if a[3] == b[3] || alpha == 0.0 { t } else { b[3] * t / alpha };
    let [r, g, b] = [0, 1, 2].map(|at| (a[at] + (b[at] - a[at]) * share).round() as u8);
    Ok(Term::Text(Color::rgba(r, g, b, alpha.round() as u8).to_string().into()))
}
