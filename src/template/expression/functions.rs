//! Finds a function by name, and has those of numbers and colours.
//!
//! `f(x, y)`, `x | f(y)` and `x.f(y)` all mean the same.

use std::f64::consts::PI;
use std::sync::Arc;

use smol_str::SmolStr;

use super::{List, Scope, Term, lists, texts, too_deeply_nested};
use crate::base::limits::NESTING;
use crate::base::{Color, Fault, Vector, quoted, unknown};

pub type Function = fn(&Arguments<'_>, &mut Scope<'_>) -> Result<Term, Fault>;
/// Each with its name and its parameters. After `...`, any number of values can follow.
pub type Library = [(&'static str, &'static [&'static str], Function)];

static NUMBERS: &Library = &[
    ("sin", &["x"], |given, _| given.map(libm::sin)),
    ("cos", &["x"], |given, _| given.map(libm::cos)),
    ("tan", &["x"], |given, _| given.map(libm::tan)),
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
    ("bool", &["value"], |given, _| Ok(Term::Flag(given.get(0)?.is_true()))),
    ("default", &["value", "default_value", "boolean"], default),
    ("d", &["value", "default_value", "boolean"], default),
    ("range", &["start", "stop", "step"], range),
    ("polar", &["center", "radius", "degrees"], polar),
    ("remap", &["value", "from", "to"], remap),
    ("ticks", &["low", "high", "count"], ticks),
    ("mix", &["color", "other", "t"], mix),
];

fn all() -> impl Iterator<Item = &'static (&'static str, &'static [&'static str], Function)> {
    [NUMBERS, lists::LIBRARY, texts::LIBRARY].into_iter().flatten()
}

fn unknown_function(name: &str) -> Fault {
    let mut known: Vec<_> = all().map(|entry| entry.0).collect();
    known.sort_unstable();
    unknown("function or filter", name, &known)
}

pub fn check_name(name: &str) -> Result<(), Fault> {
    all().find(|entry| entry.0 == name).map(drop).ok_or_else(|| unknown_function(name))
}

pub fn call(mut given: Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let found = all().find(|entry| entry.0 == given.name);
    let &(_, parameters, function) = found.ok_or_else(|| unknown_function(given.name))?;
    given.parameters = parameters;
    let is_known =
        |keyword: &&SmolStr| given.name == "dict" || parameters.contains(&keyword.as_str());
    if let Some(keyword) = given.keywords.iter().find(|keyword| !is_known(keyword)) {
        return Err(given.misused(&format!("has no argument {}", quoted(keyword))));
    }
    if given.unnamed().len() > parameters.len() && !parameters.contains(&"...") {
        return Err(given.misused("has too many arguments"));
    }
    scope.spend_on_text(given.values.iter().flat_map(Term::as_text).map(str::len).sum())?;
    // `map` calls a filter by its name, which can be `map` again.
    if scope.calls > NESTING {
        return Err(too_deeply_nested());
    }
    scope.calls += 1;
    let result = function(&given, scope);
    scope.calls -= 1;
    let result = result?;
    scope.spend_on_text(result.as_text().map_or(0, str::len)).map(|()| result)
}

pub struct Arguments<'a> {
    pub name: &'a str,
    values: Vec<Term>,
    /// The names of the last values.
    keywords: &'a [SmolStr],
    parameters: &'static [&'static str],
}

impl<'a> Arguments<'a> {
    pub fn new(name: &'a str, values: Vec<Term>, keywords: &'a [SmolStr]) -> Self {
        Self { name, values, keywords, parameters: &[] }
    }

    pub fn unnamed(&self) -> &[Term] {
        &self.values[..self.values.len() - self.keywords.len()]
    }

    pub fn all_named(&self) -> impl Iterator<Item = (&SmolStr, &Term)> {
        self.keywords.iter().zip(&self.values[self.unnamed().len()..])
    }

    pub fn named(&self, name: &str) -> Option<&Term> {
        self.all_named().find(|(keyword, _)| *keyword == name).map(|(_, term)| term)
    }

    pub fn optional(&self, index: usize) -> Option<&Term> {
        self.unnamed().get(index).or_else(|| self.named(self.parameters.get(index)?))
    }

    pub fn get(&self, index: usize) -> Result<&Term, Fault> {
        self.optional(index).ok_or_else(|| self.misused("needs more arguments"))
    }

    pub fn number(&self, index: usize) -> Result<f64, Fault> {
        self.get(index)?.number()
    }

    pub fn is_set(&self, index: usize) -> bool {
        self.optional(index).is_some_and(Term::is_true)
    }

    /// A whole number from `least` to `most`.
    pub fn bounded(&self, index: usize, usual: i64, [least, most]: [i64; 2]) -> Result<i64, Fault> {
        let number = self.optional(index).map_or(Ok(usual), Term::whole)?;
        let checked = crate::base::limits::within(number as f64, least as f64, most as f64);
        checked.map(|_| number).map_err(|fault| fault.about(&quoted(self.parameters[index])))
    }

    fn pair(&self, index: usize) -> Result<[f64; 2], Fault> {
        match self.get(index)? {
            Term::List(list) if list.len() == 2 => {
                let number = |index| list.get(index).unwrap_or(Term::None).number();
                Ok([number(0)?, number(1)?])
            }
            other => Err(self
                .misused(&format!("needs two numbers in brackets, not {}", other.description()))),
        }
    }

    fn map(&self, function: fn(f64) -> f64) -> Result<Term, Fault> {
        Term::finite(function(self.number(0)?))
    }

    pub fn misused(&self, how: &str) -> Fault {
        let help = format!("write {}({})", self.name, self.parameters.join(", "));
        Fault::new(format!("`{}` {how}", self.name), help)
    }
}

fn log(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let x = given.number(0)?;
    Term::finite(match given.optional(1).map(Term::number).transpose()? {
        None => libm::log(x),
        Some(10.0) => libm::log10(x),
        Some(base) => libm::log2(x) / libm::log2(base),
    })
}

/// `number` times a power of ten, by its decimal digits: 1.005 becomes exactly 100.5.
pub fn shifted(number: f64, places: i64) -> f64 {
    if places == 0 { number } else { format!("{number}e{places}").parse().unwrap_or(number) }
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

fn converted(given: &Arguments<'_>) -> Result<f64, Fault> {
    let number = match given.get(0)? {
        Term::Text(text) => text.trim().parse().map_err(|_| {
            let help = format!("correct it, or give a fallback, as in `| {}(0)`", given.name);
            Fault::new(format!("{} is not a number", quoted(text)), help)
        }),
        Term::Cell(cell) if cell.is_ambiguous() => return cell.number(),
        other => other.number(),
    };
    number.or_else(|fault| given.optional(1).ok_or(fault)?.number())
}

/// An empty cell and JSON's `null` count as missing too.
fn default(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let is_missing = match given.get(0)? {
        Term::Absent | Term::None => true,
        Term::Cell(cell) if cell.is_empty() => true,
        other => given.is_set(2) && !other.is_true(),
    };
    Ok(given.optional(is_missing.into()).cloned().unwrap_or(Term::Text("".into())))
}

fn range(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (start, stop) = match given.optional(1) {
        Some(stop) => (given.number(0)?, stop.number()?),
        None => (0.0, given.number(0)?),
    };
    let step = given.optional(2).map_or(Ok(1.0), Term::number)?;
    if step == 0.0 {
        return Err(given.misused("cannot count in steps of 0"));
    }
    let length = ((stop - start) / step).ceil().clamp(0.0, u32::MAX.into()) as usize;
    Term::finite(start + step * length as f64)?;
    Ok(Term::List(Arc::new(List::Range { start, step, length })))
}

fn polar(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let [x, y] = given.pair(0)?;
    let spoke = Vector::heading(given.number(2)?) * given.number(1)?;
    Term::list([Term::finite(x + spoke.x)?, Term::finite(y + spoke.y)?])
}

fn remap(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (value, [a, b], [c, d]) = (given.number(0)?, given.pair(1)?, given.pair(2)?);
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
    let first = (shifted(low, -power) / digit).floor();
    let steps = ((shifted(high, -power) / digit).ceil() - first).max(1.0);
    scope.spend((steps * 20.0) as usize)?;
    let tick = |step| Term::finite(shifted((first + step as f64) * digit, power));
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
