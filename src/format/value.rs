//! Values as a file holds them, before anyone knows what they mean.

use std::borrow::Cow;
use std::sync::Arc;

use smol_str::SmolStr;

use super::toml;
use crate::base::{Fault, Span, TextFile};

#[derive(Clone, Debug)]
pub struct Value {
    /// For a table with a header, the header.
    pub span: Span,
    pub data: Data,
}

/// `Pair` and `Folded` only save memory, and `Value::list` and `Value::table` hide them.
#[derive(Clone, Debug)]
pub enum Data {
    Text(SmolStr),
    Integer(i64),
    Float(f64),
    Flag(bool),
    Date(SmolStr),
    List(Vec<Value>),
    Table(Table),
    /// Two numbers inside a list: one of perhaps a million points.
    Pair([f64; 2]),
    /// A table of a long list. It is valid, and is parsed again when it is needed.
    Folded(Arc<TextFile>),
}

/// Entries in the order in which their keys first appear.
#[derive(Clone, Debug, Default)]
pub struct Table(pub Vec<Entry>);

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: SmolStr,
    pub key_span: Span,
    pub value: Value,
}

impl Table {
    /// The entry of `key`, in any letter case.
    pub fn find(&self, key: &str) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.key.eq_ignore_ascii_case(key))
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.find(key).map(|entry| &entry.value)
    }
}

impl Value {
    pub fn text(&self) -> Option<&SmolStr> {
        match &self.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self.data {
            Data::Integer(integer) => Some(integer as f64),
            Data::Float(float) => Some(float),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<Cow<'_, [Self]>> {
        match &self.data {
            Data::List(items) => Some(items.into()),
            Data::Pair(pair) => {
                let item = |&number: &f64| Self { span: self.span, data: Data::of_number(number) };
                Some(pair.iter().map(item).collect())
            }
            _ => None,
        }
    }

    /// A list's items, or else the value alone.
    pub fn items(&self) -> Cow<'_, [Self]> {
        self.list().unwrap_or(std::slice::from_ref(self).into())
    }

    pub fn table(&self) -> Option<Cow<'_, Table>> {
        match &self.data {
            Data::Table(table) => Some(Cow::Borrowed(table)),
            Data::Folded(file) => Some(Cow::Owned(toml::unfold(file, self.span))),
            _ => None,
        }
    }

    pub fn is_table(&self) -> bool {
        matches!(self.data, Data::Table(_) | Data::Folded(_))
    }

    /// `header` is an example of the table's header, for the help.
    pub fn require_table(&self, header: &str) -> Result<Cow<'_, Table>, Fault> {
        self.table().ok_or_else(|| self.is_not(&format!("a table, as in {header}")))
    }

    pub fn require_text(&self) -> Result<&SmolStr, Fault> {
        self.text().ok_or_else(|| self.is_not("text in quotes"))
    }

    /// The fault of a value of the wrong type. `wanted` may go on with ", as in" and an example.
    pub fn is_not(&self, wanted: &str) -> Fault {
        let needs_no_quotes =
            |text: &str| text.trim().parse::<f64>().is_ok() || text.parse::<bool>().is_ok();
        let (found, help) = match &self.data {
            Data::Text(text) if needs_no_quotes(text) => {
                ("a quoted value".to_owned(), format!("remove the quotes, and write {wanted}"))
            }
            other => (other.description(), format!("write {wanted}")),
        };
        let wanted = wanted.split(", as in").next().unwrap_or(wanted);
        Fault::new(format!("expected {wanted}, found {found}"), help).at(self.span)
    }
}

impl Data {
    /// An integer where that loses nothing.
    pub fn of_number(number: f64) -> Self {
        const EXACT: f64 = (1_u64 << 53) as f64;
        let is_whole = number.fract() == 0.0 && number.abs() <= EXACT;
        if is_whole { Self::Integer(number as i64) } else { Self::Float(number) }
    }

    fn description(&self) -> String {
        match self {
            Self::Text(_) => "text".to_owned(),
            Self::Integer(_) | Self::Float(_) => "a number".to_owned(),
            Self::Flag(flag) => flag.to_string(),
            Self::Date(_) => "a date or time".to_owned(),
            Self::List(items) if items.iter().any(Value::is_table) => "a list of tables".to_owned(),
            Self::List(items) => format!("a list of {}", items.len()),
            Self::Pair(_) => "a list of 2".to_owned(),
            Self::Table(_) | Self::Folded(_) => "a table".to_owned(),
        }
    }
}
