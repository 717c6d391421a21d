//! The types of value that keys take. Each reads itself, and describes its form for the schema.

use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use toml::Spanned;
use toml::de::DeValue;

use super::Problem;
use crate::color::Color;
use crate::error::Fault;
use crate::geometry::Point;
use crate::keyword::{Keyword, unknown};
use crate::limits::{self, COORDINATE, IMAGE_SIDE, SIZE};
use crate::raster::circle::CircleAlgorithm;
use crate::raster::dash::Dash;
use crate::raster::line::LineAlgorithm;
use crate::scene::check;

pub type Value<'a> = Spanned<DeValue<'a>>;

/// What a value may be, as far as a schema can say.
pub enum Form {
    Number {
        min: f64,
        max: f64,
    },
    MultipleOf {
        step: f64,
        min: f64,
        max: f64,
    },
    Flag,
    Text,
    Color,
    /// For each choice, its spellings.
    Choice(Vec<&'static [&'static str]>),
    Pair(Box<Form>),
    List(Box<Form>),
}

pub trait Type {
    type Output;
    fn form() -> Form;
    fn read(value: &Value<'_>) -> Result<Self::Output, Problem>;
}

macro_rules! types {
    ($($name:ident -> $output:ty { $form:expr, $read:expr $(,)? })+) => {$(
        pub struct $name;

        impl Type for $name {
            type Output = $output;

            fn form() -> Form {
                $form
            }

            fn read(value: &Value<'_>) -> Result<$output, Problem> {
                let read: fn(&Value<'_>) -> Result<$output, Problem> = $read;
                read(value)
            }
        }
    )+};
}

types! {
    Coordinate -> i64 { between(-COORDINATE, COORDINATE), |v| checked(v, limits::coordinate) }
    Radius -> i64 { between(0.0, COORDINATE), |v| checked(v, limits::radius) }
    Angle -> f64 { between(-COORDINATE, COORDINATE), |v| checked(v, check::angle) }
    Size -> f64 { between(1.0, SIZE), |v| checked(v, check::size) }
    Side -> u32 { Form::MultipleOf { step: 1.0, min: 1.0, max: IMAGE_SIDE as f64 }, side }
    Position -> Point { Form::Pair(Coordinate::form().into()), pair::<Coordinate> }
    Radii -> Point { Form::Pair(Radius::form().into()), pair::<Radius> }
    Points -> Vec<Point> {
        Form::List(Position::form().into()),
        |v| list(v, "a list of points, as in [[0, 0], [10, 5]]")?.iter().map(Position::read).collect(),
    }
    Dashes -> Option<Dash> { Form::List(between(1.0, COORDINATE).into()), dashes }
    Flag -> bool { Form::Flag, |v| v.get_ref().as_bool().ok_or_else(|| expected("true or false", v)) }
    Text -> String { Form::Text, |v| text(v).map(str::to_owned) }
    File -> Arc<Path> { Form::Text, |v| text(v).map(|name| Path::new(name).into()) }
    Paint -> Color { Form::Color, color }
    Background -> Color { Form::Color, |v| check::background(color(v)?).map_err(|f| f.at(v.span())) }
    AnyAlgorithm -> (Option<LineAlgorithm>, Option<CircleAlgorithm>) {
        Form::Choice(any_algorithm_spellings()),
        any_algorithm,
    }
}

pub struct Word<K>(PhantomData<K>);

impl<K: Keyword> Type for Word<K> {
    type Output = K;

    fn form() -> Form {
        Form::Choice(K::ALL.iter().map(|choice| choice.spellings()).collect())
    }

    fn read(value: &Value<'_>) -> Result<K, Problem> {
        let name = value.get_ref().as_str().ok_or_else(|| {
            let names: Vec<_> =
                K::ALL.iter().map(|choice| format!("{:?}", choice.name())).collect();
            expected(&format!("one of {}", names.join(", ")), value)
        })?;
        K::named(name.trim()).map_err(|fault| fault.at(value.span()))
    }
}

/// The fault of a value of the wrong type.
pub fn expected(wanted: &str, value: &Value<'_>) -> Problem {
    let is_quoted = |text: &str| text.trim().parse::<f64>().is_ok() || text.parse::<bool>().is_ok();
    let (found, help) = match value.get_ref() {
        DeValue::String(text) if is_quoted(text) => {
            ("a quoted value".to_owned(), format!("remove the quotes, and write {wanted}"))
        }
        other => (describe(other), format!("write {wanted}")),
    };
    let wanted = wanted.split(", as in").next().unwrap_or(wanted);
    Fault::new(format!("expected {wanted}, found {found}"), help).at(value.span())
}

fn describe(value: &DeValue<'_>) -> String {
    match value {
        DeValue::String(_) => "text".to_owned(),
        DeValue::Integer(_) | DeValue::Float(_) => "a number".to_owned(),
        DeValue::Boolean(flag) => flag.to_string(),
        DeValue::Datetime(_) => "a date or time".to_owned(),
        DeValue::Array(list) if list.iter().any(|item| item.get_ref().is_table()) => {
            "a list of tables".to_owned()
        }
        DeValue::Array(list) => format!("a list of {}", list.len()),
        DeValue::Table(_) => "a table".to_owned(),
    }
}

fn between(min: f64, max: f64) -> Form {
    Form::Number { min, max }
}

pub fn number(value: &Value<'_>) -> Result<f64, Problem> {
    let number = match value.get_ref() {
        DeValue::Integer(integer) => match i64::from_str_radix(integer.as_str(), integer.radix()) {
            Ok(integer) => Some(integer as f64),
            Err(_) => Some(f64::INFINITY),
        },
        DeValue::Float(float) => float.as_str().parse().ok(),
        _ => None,
    };
    number.ok_or_else(|| expected("a number", value))
}

fn checked<T>(value: &Value<'_>, check: impl Fn(f64) -> Result<T, Fault>) -> Result<T, Problem> {
    check(number(value)?).map_err(|fault| fault.at(value.span()))
}

fn whole(value: &Value<'_>, min: f64, max: f64) -> Result<f64, Problem> {
    checked(value, |number| match limits::within(number, min, max)? {
        number if number.fract() == 0.0 => Ok(number),
        _ => Err(Fault::new(format!("{number} is not a whole number"), "round it")),
    })
}

fn side(value: &Value<'_>) -> Result<u32, Problem> {
    whole(value, 1.0, IMAGE_SIDE as f64).map(|pixels| pixels as u32)
}

fn text<'a>(value: &'a Value<'_>) -> Result<&'a str, Problem> {
    value.get_ref().as_str().ok_or_else(|| expected("text in quotes", value))
}

fn list<'a, 'b>(value: &'a Value<'b>, wanted: &str) -> Result<&'a [Value<'b>], Problem> {
    value.get_ref().as_array().map(|list| &list[..]).ok_or_else(|| expected(wanted, value))
}

fn pair<T: Type<Output = i64>>(value: &Value<'_>) -> Result<Point, Problem> {
    const WANTED: &str = "two numbers in brackets, as in [10, 20]";
    match list(value, WANTED)? {
        [x, y] => Ok(Point::new(T::read(x)?, T::read(y)?)),
        _ => Err(expected(WANTED, value)),
    }
}

fn dashes(value: &Value<'_>) -> Result<Option<Dash>, Problem> {
    let lengths = list(value, "a list of lengths, as in [6, 3]")?;
    let lengths: Vec<f64> = lengths.iter().map(number).collect::<Result<_, _>>()?;
    check::dash(&lengths).map_err(|fault| fault.at(value.span()))
}

fn color(value: &Value<'_>) -> Result<Color, Problem> {
    const WANTED: &str = "a colour, as in \"crimson\", \"#dc143c\" or [220, 20, 60]";
    if let Some(text) = value.get_ref().as_str() {
        return Color::named(text).map_err(|fault| fault.at(value.span()));
    }
    let channel = |value| whole(value, 0.0, 255.0).map(|channel| channel as u8);
    match list(value, WANTED)? {
        [r, g, b] => Ok(Color::rgb(channel(r)?, channel(g)?, channel(b)?)),
        [r, g, b, a] => Ok(Color::rgba(channel(r)?, channel(g)?, channel(b)?, channel(a)?)),
        _ => Err(expected(WANTED, value)),
    }
}

fn any_algorithm_spellings() -> Vec<&'static [&'static str]> {
    let lines = LineAlgorithm::ALL.iter().map(|algorithm| algorithm.spellings());
    let circles = CircleAlgorithm::ALL.iter().map(|algorithm| algorithm.spellings());
    lines.chain(circles.filter(|names| LineAlgorithm::find(names[0]).is_none())).collect()
}

/// In a style, a name applies to each family that has it.
fn any_algorithm(value: &Value<'_>) -> Result<<AnyAlgorithm as Type>::Output, Problem> {
    let name = text(value)?.trim();
    match (LineAlgorithm::find(name), CircleAlgorithm::find(name)) {
        (None, None) => {
            let known: Vec<_> = any_algorithm_spellings().iter().map(|names| names[0]).collect();
            Err(unknown("algorithm", name, &known).at(value.span()))
        }
        found => Ok(found),
    }
}
