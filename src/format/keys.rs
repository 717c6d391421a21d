//! What a key of the format is, and the checked values that a table gives its keys.

use std::marker::PhantomData;

use smol_str::SmolStr;

use super::{Datum, Form, FromDatum, Value};
use crate::base::{Fault, Span, quoted};

/// A key's name, and then the other spellings that are accepted.
type Spellings = &'static [&'static str];

#[derive(Debug)]
pub struct Field {
    pub spellings: Spellings,
    pub form: Form,
    pub meaning: &'static str,
    /// Whether a shape can also take it from a style, a group or the defaults.
    pub is_style: bool,
}

/// A field, with the type of its value.
pub struct Key<T> {
    pub field: Field,
    value: PhantomData<fn() -> T>,
}

impl<T> Key<T> {
    pub const fn own(spellings: Spellings, form: Form, meaning: &'static str) -> Self {
        Self { field: Field { spellings, form, meaning, is_style: false }, value: PhantomData }
    }

    pub const fn style(spellings: Spellings, form: Form, meaning: &'static str) -> Self {
        Self { field: Field { spellings, form, meaning, is_style: true }, value: PhantomData }
    }
}

/// The fields of some keys, as a list.
macro_rules! fields {
    ($($key:expr),* $(,)?) => { &[$(&$key.field),*] };
}
pub(crate) use fields;

pub type Fields = [&'static Field];

impl Field {
    pub fn name(&self) -> &'static str {
        self.spellings[0]
    }

    pub fn is_spelled(&self, key: &str) -> bool {
        self.spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(key))
    }

    pub fn read(&'static self, value: &Value) -> Result<Setting, Fault> {
        let datum = self.form.read(value).map_err(|fault| fault.about(&quoted(self.name())))?;
        Ok(Setting { field: self, datum, span: Some(value.span), owner: None })
    }
}

/// Two keys of one name, such as a text's `rotate` and a group's, are not the same field.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub field: &'static Field,
    pub datum: Datum,
    /// `None` for a shape that is built in code.
    pub span: Option<Span>,
    /// What messages call the style, group or defaults that it is inherited from.
    pub owner: Option<SmolStr>,
}

/// Where a field is set twice, the first counts.
#[derive(Clone, Debug, Default)]
pub struct Keys(pub Vec<Setting>);

impl Keys {
    pub fn find(&self, field: &Field) -> Option<&Setting> {
        self.0.iter().find(|setting| setting.field == field)
    }

    pub fn get<T: FromDatum>(&self, key: &Key<T>) -> Option<T> {
        self.get_as(&key.field)
    }

    /// For a field whose value can be of several types.
    pub fn get_as<T: FromDatum>(&self, field: &Field) -> Option<T> {
        T::from_datum(&self.find(field)?.datum)
    }

    pub fn span_of<T>(&self, key: &Key<T>) -> Option<Span> {
        self.find(&key.field)?.span
    }
}
