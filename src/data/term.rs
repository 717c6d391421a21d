//! The value of an expression.

use std::fmt::Write;
use std::sync::Arc;

use smol_str::SmolStr;

use super::{Dict, List};
use crate::base::limits::EXPRESSION_TEXT;
use crate::base::{Fault, limits, printable, quoted};
use crate::data::{Cell, DATE_HELP, DAYS_HELP, Meaning, Moment, Origin, Row};
use crate::format::amounts::Amount;

#[derive(Clone, Debug)]
pub enum Term {
    /// What an `if` without an `else` gives. A key with this value counts as not written.
    Absent,
    None,
    Flag(bool),
    /// Always finite.
    Number(f64),
    Text(SmolStr),
    Date(Moment),
    Cell(Cell),
    Row(Row),
    List(Arc<List>),
    Table(Arc<Dict>),
    /// `loop`: a list, and how far the loop has come.
    Loop(Arc<List>, usize),
}

const OF_A_LOOP: [&str; 9] =
    ["index", "index0", "first", "last", "length", "revindex", "revindex0", "previtem", "nextitem"];

impl Term {
    pub fn finite(number: f64) -> Result<Self, Fault> {
        match number.is_finite() {
            // Adding zero turns -0 into 0.
            true => Ok(Self::Number(number + 0.0)),
            false => Err(Fault::new(
                "the result is not a finite number",
                "check the values that go in, or guard them with `A if CONDITION else B`",
            )),
        }
    }

    pub fn count(count: usize) -> Self {
        Self::Number(count as f64)
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Result<Self, Fault> {
        List::of(items.into_iter().collect()).map(Self::List)
    }

    pub fn table(entries: Vec<(SmolStr, Self)>) -> Result<Self, Fault> {
        Ok(Self::Table(Arc::new(Dict::of(entries)?)))
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::List(list) | Self::Loop(list, _) => list.depth(),
            Self::Table(dict) => dict.depth(),
            _ => 0,
        }
    }

    pub fn is_true(&self) -> bool {
        match self {
            Self::Absent | Self::None => false,
            Self::Flag(flag) => *flag,
            Self::Number(number) => *number != 0.0,
            Self::Text(text) => !text.is_empty(),
            Self::Cell(cell) => cell.is_true(),
            Self::List(list) => list.len() > 0,
            Self::Table(dict) => dict.len() > 0,
            Self::Date(_) | Self::Row(_) | Self::Loop(..) => true,
        }
    }

    /// What it is worth when it is compared or calculated with. Lists and tables count as text.
    pub fn meaning(&self) -> Meaning {
        match self {
            Self::Absent | Self::None => Meaning::Missing,
            Self::Flag(flag) => Meaning::Number(f64::from(*flag)),
            Self::Number(number) => Meaning::Number(*number),
            Self::Text(text) => Moment::of(text).map_or(Meaning::Text, Meaning::Date),
            Self::Date(date) => Meaning::Date(*date),
            Self::Cell(cell) => cell.meaning(),
            _ => Meaning::Text,
        }
    }

    /// What it is worth, if it is a cell in a column of durations or sizes.
    pub fn amount(&self) -> Option<Amount> {
        if let Self::Cell(cell) = self { cell.amount() } else { None }
    }

    /// What it is worth, if by itself it reads as a duration or a size.
    pub fn amount_alone(&self) -> Option<Amount> {
        match self {
            Self::Cell(cell) => cell.amount_alone(),
            _ => Amount::of(self.as_text()?),
        }
    }

    pub fn is_missing(&self) -> bool {
        match self {
            Self::Cell(cell) => cell.is_missing(),
            _ => matches!(self, Self::Absent | Self::None),
        }
    }

    /// Whether a default takes its place. `NA` has something to show, and gives way only to a value.
    pub fn gives_way_to(&self, default: &Self) -> bool {
        let is_a_value = || matches!(default.meaning(), Meaning::Number(_) | Meaning::Date(_));
        self.is_missing()
            && (self.as_text().is_none_or(|text| text.trim().is_empty()) || is_a_value())
    }

    pub fn date(&self) -> Result<Moment, Fault> {
        match (self, self.meaning()) {
            (_, Meaning::Date(date)) => Ok(date),
            (Self::Cell(cell), _) => cell.date(),
            _ => Err(self.is_not("a date")),
        }
    }

    /// For a record. Lists and tables are only described, since they may hold what is never read.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Absent | Self::None => serde_json::Value::Null,
            Self::Flag(flag) => (*flag).into(),
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e18 => {
                (*number as i64).into()
            }
            Self::Number(number) => (*number).into(),
            Self::Text(_) | Self::Cell(_) | Self::Date(_) => {
                self.text().unwrap_or_default().as_str().into()
            }
            _ => self.description().into(),
        }
    }

    /// Its number, where that is beyond doubt.
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Flag(flag) => Some(f64::from(*flag)),
            Self::Cell(cell) => cell.as_number(),
            _ => None,
        }
    }

    pub fn number(&self) -> Result<f64, Fault> {
        match self {
            Self::Cell(cell) => cell.number(),
            _ => self.as_number().ok_or_else(|| self.is_not("a number")),
        }
    }

    pub fn whole(&self) -> Result<i64, Fault> {
        match self.number()? {
            number if number.fract() == 0.0 => Ok(number as i64),
            number => Err(Fault::new(
                format!("{number} is not a whole number"),
                "round it with `| int`, or divide with `//`",
            )),
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Cell(cell) => Some(cell.text()),
            _ => None,
        }
    }

    /// As it appears in a label.
    pub fn text(&self) -> Result<SmolStr, Fault> {
        if let Self::Text(text) = self {
            return Ok(text.clone());
        }
        let mut text = String::new();
        self.write(&mut text).map(|()| text.into())
    }

    pub fn write(&self, out: &mut String) -> Result<(), Fault> {
        match self {
            Self::Absent | Self::None => {}
            Self::Flag(flag) => drop(write!(out, "{flag}")),
            Self::Number(number) => drop(write!(out, "{}", without_noise(*number))),
            Self::Date(date) => drop(write!(out, "{date}")),
            Self::Text(text) => out.push_str(text),
            Self::Cell(cell) => out.push_str(cell.text()),
            Self::List(list) => {
                out.push('[');
                for (index, item) in list.iter().enumerate() {
                    out.push_str(if index > 0 { ", " } else { "" });
                    item.write(out)?;
                }
                out.push(']');
            }
            Self::Row(_) | Self::Table(_) | Self::Loop(..) => {
                let help = format!("choose one of: {}", self.some_keys());
                return Err(Fault::new(format!("{} cannot be text", self.description()), help));
            }
        }
        if out.len() > EXPRESSION_TEXT { Err(limits::too_much_text()) } else { Ok(()) }
    }

    /// What a loop goes through: a list's items, a table's keys or a text's characters.
    pub fn items(&self) -> Result<Arc<List>, Fault> {
        match (self, self.as_text()) {
            (Self::List(list), _) => Ok(list.clone()),
            (Self::Table(dict), _) if dict.is_group() => {
                List::of(dict.entries().map(|entry| entry.1).collect())
            }
            (Self::Table(_) | Self::Row(_), _) => {
                List::of(self.keys().into_iter().map(|key| Self::Text(key.into())).collect())
            }
            (_, Some(text)) if text.len() > EXPRESSION_TEXT => Err(limits::too_much_text()),
            (_, Some(text)) => List::of(
                text.chars().map(|letter| Self::Text(SmolStr::from_iter([letter]))).collect(),
            ),
            _ => Err(self.is_not("a list")),
        }
    }

    pub fn entries(&self) -> Result<Vec<(SmolStr, Self)>, Fault> {
        match self {
            Self::Table(dict) => Ok(dict.entries().map(|(key, term)| (key.into(), term)).collect()),
            Self::Row(row) => row.entries(),
            _ => Err(self.is_not("a table")),
        }
    }

    pub fn table_keys(&self) -> Result<Vec<&str>, Fault> {
        match self {
            Self::Table(_) | Self::Row(_) => Ok(self.keys()),
            _ => Err(self.is_not("a table")),
        }
    }

    fn keys(&self) -> Vec<&str> {
        match self {
            Self::Table(dict) => dict.keys().collect(),
            Self::Row(row) => row.columns().collect(),
            Self::Loop(..) => OF_A_LOOP.to_vec(),
            _ => Vec::new(),
        }
    }

    fn some_keys(&self) -> String {
        printable(&Vec::from_iter(self.keys().into_iter().take(30)).join(", "))
    }

    /// `self.key` or `self[key]`; `None` if it has no such thing.
    pub fn get(&self, key: &Self) -> Result<Option<Self>, Fault> {
        Ok(match self {
            Self::Table(dict) if dict.is_group() && key.as_number().is_some() => {
                Self::List(self.items()?).get(key)?
            }
            Self::Table(dict) => dict.get(&key.text()?),
            Self::Row(row) => match (row.get(&key.text()?)?, key) {
                (None, &Self::Number(index)) if index >= 0.0 => row.at(key.whole()? as usize)?,
                (cell, _) => cell,
            },
            Self::Loop(list, index) => of_a_loop(list, *index, &key.text()?),
            Self::List(_) | Self::Text(_) | Self::Cell(_) if key.as_number().is_some() => {
                let (list, index) = (self.items()?, key.whole()?);
                let index = if index < 0 { index.saturating_add(list.len() as i64) } else { index };
                usize::try_from(index).ok().and_then(|index| list.get(index))
            }
            _ => None,
        })
    }

    /// The fault of a `key` that `get` has not found.
    pub fn lacks(&self, key: &Self) -> Fault {
        let (name, keys) = (key.text().unwrap_or_default(), self.keys());
        if let Self::List(list) = self {
            let message = format!("a list of {} has no item {}", list.len(), quoted(&name));
            return Fault::new(message, "items are numbered from 0, and -1 is the last");
        }
        if keys.is_empty() {
            let message = format!("{} has no {}", self.description(), quoted(&name));
            return Fault::new(message, "only rows and tables have keys; apply a filter with `|`");
        }
        let noun = if self.origin().is_some() { "column" } else { "key" };
        let nearest = crate::base::nearest(&name, keys.iter().copied().take(1000));
        let help = match nearest {
            Some(key) if key.chars().all(|letter| letter.is_alphanumeric() || letter == '_') => {
                format!("did you mean {}? The choices are: {}", quoted(key), self.some_keys())
            }
            Some(key) => {
                format!(
                    "did you mean {}? After a row, write it as ['{}']",
                    quoted(key),
                    printable(key)
                )
            }
            None if matches!(self, Self::Row(_)) => format!(
                "use one of: {}; if those are not the names, give the header's line as `header` in [data]",
                self.some_keys()
            ),
            None => format!("use one of: {}", self.some_keys()),
        };
        let file = self.origin().map(|origin| format!(" in {}", printable(&origin.file)));
        Fault::new(format!("unknown {noun} {}{}", quoted(&name), file.unwrap_or_default()), help)
    }

    pub fn origin(&self) -> Option<Origin> {
        match self {
            Self::Row(row) => Some(row.origin()),
            Self::Table(dict) => dict.origin(),
            _ => None,
        }
    }

    pub fn description(&self) -> String {
        match self {
            Self::Absent => "nothing".to_owned(),
            Self::None => "an empty value".to_owned(),
            Self::Flag(flag) => flag.to_string(),
            Self::Number(number) => format!("the number {number}"),
            Self::Text(text) => format!("the text {}", quoted(text)),
            Self::Date(date) => format!("the date {date}"),
            Self::Cell(cell) => format!("the cell {}", quoted(cell.text())),
            Self::Row(_) => "a row".to_owned(),
            Self::List(list) => format!("a list of {}", list.len()),
            Self::Table(dict) => {
                match dict.get("grouper").filter(|_| dict.is_group()).map(|key| key.text()) {
                    Some(Ok(key)) => format!("the group {}", quoted(&key)),
                    _ => "a table".to_owned(),
                }
            }
            Self::Loop(..) => "`loop`".to_owned(),
        }
    }

    pub fn is_not(&self, wanted: &str) -> Fault {
        let help = match self {
            Self::Absent => "give the `if` an `else`",
            Self::None => "fill it in, or give a fallback with `| default(0)`",
            _ if wanted == "a date" => DATE_HELP,
            _ if wanted == "a number" && matches!(self.meaning(), Meaning::Date(_)) => DAYS_HELP,
            Self::Text(text) if text.trim().parse::<f64>().is_ok() => "convert it with `| float`",
            Self::Text(_) => "in `vars`, put an expression in {{ }}; join texts with `~`",
            Self::Number(_) if wanted == "a list" => "count with `range(N)`",
            Self::Row(_) | Self::Table(_) => "choose one of its keys, as in `row.name`",
            _ => "change the expression",
        };
        Fault::new(format!("expected {wanted}, found {}", self.description()), help)
    }
}

/// `0.07 * 100` is 7.000000000000001 in binary. A number that needs all its digits is printed as the
/// short one that it is next to, if there is one.
fn without_noise(number: f64) -> f64 {
    let digits =
        |number: f64| format!("{:e}", number.abs()).find('e').unwrap_or(0).saturating_sub(1);
    if number.fract() == 0.0 || digits(number) < 16 {
        return number;
    }
    let rounded = |kept: usize| format!("{number:.*e}", kept - 1).parse().unwrap_or(number);
    // A product is wrong in its last digit or two, so four zeros before those are no chance.
    if digits(rounded(15)) <= 11 {
        return rounded(15);
    }
    // A difference such as `100.1 - 100` is wrong in more. A timestamp's last digits are real.
    if number.abs() < 1e6 && digits(rounded(12)) <= 7 {
        return rounded(12);
    }
    number
}

fn of_a_loop(list: &List, index: usize, key: &str) -> Option<Term> {
    Some(match key {
        "index" => Term::count(index + 1),
        "index0" => Term::count(index),
        "first" => Term::Flag(index == 0),
        "last" => Term::Flag(index + 1 == list.len()),
        "length" => Term::count(list.len()),
        "revindex" => Term::count(list.len() - index),
        "revindex0" => Term::count(list.len() - index - 1),
        "previtem" => list.get(index.checked_sub(1)?)?,
        "nextitem" => list.get(index + 1)?,
        _ => return None,
    })
}
