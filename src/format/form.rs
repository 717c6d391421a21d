//! What a key's value may be, and how it is read.

use std::borrow::Cow;

use super::{Datum, Family, Samples, Written};
use crate::base::limits::COORDINATE;
use crate::base::{Color, Fault, Keyword, Vector, limits, unknown};
use crate::format::{Data, Value};

const POINTS: &str = "a list of points, as in [[0, 0], [10, 5]]";

/// Where a form has two numbers, they are the least and the most that a value may be.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    Number(f64, f64),
    Whole(f64, f64),
    Pair(f64, f64),
    /// One number stands for both.
    NumberOrPair(f64, f64),
    Numbers(f64, f64),
    Points,
    PointOrName,
    Flag,
    Text,
    /// One text, or a list of texts and of tables that style theirs.
    Spans,
    /// The rows of a table.
    Cells,
    /// One `Choice`, or one for each end.
    ChoiceOrPair(&'static Form),
    /// One text, or a list.
    Texts,
    /// One font, or a list. Each is a file, or a table of files.
    Fonts,
    Color,
    FlagOrColor,
    Colors,
    /// One length, or four.
    Corners,
    /// A number, a date or a category.
    Sample,
    /// A list of samples, each of which can be a table with its text.
    Ticks,
    /// The name of a column or a list of names; or else a sample, or one for each point.
    Column,
    /// Points of two samples each.
    Plotted,
    /// A flag, or a count.
    Bins,
    /// An expression that gives rows. A template reads those itself.
    Rows,
    /// What messages call it, and the spellings of each choice.
    Choice(&'static str, fn() -> &'static [&'static [&'static str]]),
}

impl Form {
    pub const POINT: Self = Self::Pair(-COORDINATE, COORDINATE);
    pub const ANY_NUMBER: Self = Self::Number(-COORDINATE, COORDINATE);
    pub const ANGLE: Self = Self::ANY_NUMBER;
    pub const LENGTH: Self = Self::Number(0.0, COORDINATE);

    pub const MOST_BINS: f64 = 1_000.0;

    pub const fn word<K: Keyword>() -> Self {
        Self::Choice(K::NOUN, || K::SPELLINGS)
    }

    pub fn read(self, value: &Value) -> Result<Datum, Fault> {
        Ok(match self {
            Self::Number(min, max) => Datum::Number(number(value, min, max)?),
            Self::Whole(min, max) => Datum::Number(whole(value, min, max)?),
            Self::NumberOrPair(min, max) if value.list().is_none() => {
                Datum::Pair(number(value, min, max).map(|both| Vector::new(both, both))?)
            }
            Self::Pair(min, max) | Self::NumberOrPair(min, max) => {
                Datum::Pair(pair(value, min, max)?)
            }
            Self::Numbers(min, max) => {
                let items = list(value, "a list of lengths, as in [6, 3]")?;
                let located = |fault| Fault { span: Some(value.span), ..fault };
                let numbers = items.iter().map(|item| number(item, min, max).map_err(located));
                Datum::Numbers(numbers.collect::<Result<_, _>>()?)
            }
            Self::Points => {
                let items = list(value, POINTS)?;
                // Check first: collecting through a `Result` would grow and copy a long list.
                for item in items.iter() {
                    point(item)?;
                }
                Datum::Points(items.iter().map(|item| point(item).unwrap_or_default()).collect())
            }
            Self::PointOrName => point_or_name(value)?,
            Self::Flag => match value.data {
                Data::Flag(flag) => Datum::Flag(flag),
                _ => return Err(value.is_not("true or false")),
            },
            Self::Text => Datum::Text(value.require_text()?.clone()),
            Self::Spans if value.list().is_none() => Self::Text.read(value)?,
            Self::Spans if value.items().iter().all(|item| item.text().is_some()) => Datum::Text(
                String::from_iter(
                    value.items().iter().flat_map(|item| Some(item.text()?.as_str())),
                )
                .into(),
            ),
            Self::Spans => Datum::Written(Written::of(value)?.into()),
            Self::Cells => {
                list(value, "a list of rows, as in [[\"id\", \"int\"], [\"name\", \"text\"]]")?;
                Datum::Written(Written::of(value)?.into())
            }
            Self::ChoiceOrPair(choice) => match value.list().as_deref() {
                None => choice.read(value)?,
                Some([start, end]) => match (choice.read(start)?, choice.read(end)?) {
                    (Datum::Word(start), Datum::Word(end)) => Datum::Words([start, end]),
                    _ => unreachable!("a choice is read as a word"),
                },
                Some(_) => return Err(value.is_not("one name, or two in brackets")),
            },
            Self::Texts => {
                let items = value.items();
                let texts = items.iter().map(|item| item.require_text().cloned());
                Datum::Texts(texts.collect::<Result<_, _>>()?)
            }
            Self::Fonts => {
                Datum::Fonts(value.items().iter().map(Family::read).collect::<Result<_, _>>()?)
            }
            Self::Color => Datum::Color(color(value)?),
            Self::FlagOrColor => match &value.data {
                &Data::Flag(flag) => Datum::Flag(flag),
                _ => Datum::Color(color(value)?),
            },
            Self::Colors => {
                let items = list(value, "a list of colours, as in [\"teal\", \"orange\"]")?;
                let colors = items.iter().map(|item| Ok(color(item)?.unwrap_or(Color::NONE)));
                Datum::Colors(colors.collect::<Result<_, Fault>>()?)
            }
            Self::Corners => match value.list() {
                None => Self::LENGTH.read(value)?,
                Some(radii) if radii.len() == 4 => Self::Numbers(0.0, COORDINATE).read(value)?,
                Some(_) => return Err(value.is_not("a number or four, as in [8, 0, 0, 8]")),
            },
            Self::Sample => Datum::Samples(Samples::read(std::slice::from_ref(value))?.into()),
            Self::Ticks => Datum::Samples(
                Samples::read_ticks(&list(value, "a list, as in [0, 50, 100]")?)?.into(),
            ),
            Self::Column if value.items().iter().all(|item| item.text().is_some()) => {
                Self::Texts.read(value)?
            }
            Self::Column => Datum::Samples(Samples::read(&value.items())?.into()),
            Self::Bins => match value.data {
                Data::Flag(flag) => Datum::Flag(flag),
                _ => Self::Whole(1.0, Self::MOST_BINS).read(value)?,
            },
            Self::Plotted => Datum::Plotted(Samples::read_points(&list(value, POINTS)?)?.into()),
            Self::Rows => {
                return Err(Fault::new("only a template has rows", "give `points`").at(value.span));
            }
            Self::Choice(noun, choices) => Datum::Word(word(value, noun, choices())?),
        })
    }
}

fn number(value: &Value, min: f64, max: f64) -> Result<f64, Fault> {
    let number = value.number().ok_or_else(|| value.is_not("a number"))?;
    limits::within(number, min, max).map_err(|fault| fault.at(value.span))
}

fn whole(value: &Value, min: f64, max: f64) -> Result<f64, Fault> {
    let number = number(value, min, max)?;
    if number.fract() == 0.0 {
        return Ok(number);
    }
    Err(Fault::new(format!("{number} is not a whole number"), "round it").at(value.span))
}

fn list<'a>(value: &'a Value, wanted: &str) -> Result<Cow<'a, [Value]>, Fault> {
    value.list().ok_or_else(|| value.is_not(wanted))
}

fn pair(value: &Value, min: f64, max: f64) -> Result<Vector, Fault> {
    const WANTED: &str = "two numbers in brackets, as in [10, 20]";
    match &value.data {
        &Data::Pair([x, y]) if x.min(y) >= min && x.max(y) <= max => Ok(Vector::new(x, y)),
        _ => match &list(value, WANTED)?[..] {
            [x, y] => Ok(Vector::new(number(x, min, max)?, number(y, min, max)?)),
            _ => Err(value.is_not(WANTED)),
        },
    }
}

fn point(value: &Value) -> Result<Vector, Fault> {
    pair(value, -COORDINATE, COORDINATE)
}

fn point_or_name(value: &Value) -> Result<Datum, Fault> {
    match value.text() {
        Some(name) => Ok(Datum::Text(name.clone())),
        None if value.list().is_some() => Ok(Datum::Pair(point(value)?)),
        None => Err(value.is_not("a name in quotes or a point, as in \"api\" or [10, 20]")),
    }
}

fn color(value: &Value) -> Result<Option<Color>, Fault> {
    const WANTED: &str = "a colour, as in \"crimson\", \"#dc143c\" or [220, 20, 60]";
    if let Some(text) = value.text() {
        let is_none =
            ["none", "transparent"].iter().any(|word| word.eq_ignore_ascii_case(text.trim()));
        let color = Color::named(text).map_err(|fault| fault.at(value.span))?;
        return Ok(if is_none { None } else { Some(color) });
    }
    let channel = |value| whole(value, 0.0, 255.0).map(|channel| channel as u8);
    match &list(value, WANTED)?[..] {
        [r, g, b] => Ok(Some(Color::rgb(channel(r)?, channel(g)?, channel(b)?))),
        [r, g, b, a] => Ok(Some(Color::rgba(channel(r)?, channel(g)?, channel(b)?, channel(a)?))),
        _ => Err(value.is_not(WANTED)),
    }
}

fn word(value: &Value, noun: &str, choices: &[&[&'static str]]) -> Result<&'static str, Fault> {
    let names = || choices.iter().map(|spellings| spellings[0]);
    let Some(name) = value.text().map(|text| text.trim()) else {
        let names: Vec<_> = names().map(|name| format!("{name:?}")).collect();
        return Err(value.is_not(&format!("one of {}", names.join(", "))));
    };
    let is_name = |spelling: &&str| spelling.eq_ignore_ascii_case(name);
    match choices.iter().find(|spellings| spellings.iter().any(is_name)) {
        Some(spellings) => Ok(spellings[0]),
        None => Err(unknown(noun, name, &Vec::from_iter(names())).at(value.span)),
    }
}
