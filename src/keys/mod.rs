//! What a key of the format is, and the checked values that a table gives its keys.
//!
//! Reading, the library's builder, suggestions and the JSON Schema all follow from one `Key`.

mod datum;
mod form;
pub mod guesses;

use std::marker::PhantomData;

use smol_str::SmolStr;

pub use datum::{Datum, End, FromDatum};
pub use form::Form;

use crate::error::{Fault, Faults, quoted};
use crate::keyword::unknown;
use crate::read::{Entry, Span, Value};

#[derive(Debug)]
pub struct Field {
    pub spellings: &'static [&'static str],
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
    pub const fn own(
        spellings: &'static [&'static str],
        form: Form,
        meaning: &'static str,
    ) -> Self {
        Self { field: Field { spellings, form, meaning, is_style: false }, value: PhantomData }
    }

    pub const fn style(
        spellings: &'static [&'static str],
        form: Form,
        meaning: &'static str,
    ) -> Self {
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
        T::from_datum(&self.find(&key.field)?.datum)
    }

    pub fn span_of<T>(&self, key: &Key<T>) -> Option<Span> {
        self.find(&key.field)?.span
    }
}

/// Pairs each entry with its field. `refuse` may explain a key that is not among `fields` better
/// than by calling it unknown.
pub fn match_fields<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    fields: &Fields,
    refuse: impl Fn(&str) -> Option<Fault>,
    mut take: impl FnMut(&'static Field, &'a Value) -> Result<(), Fault>,
) -> Faults {
    let (mut faults, mut seen) = (Faults::default(), 0_u128);
    for Entry { key, key_span, value } in entries {
        let result = match fields.iter().position(|field| field.is_spelled(key)) {
            None => Err(refuse(key).unwrap_or_else(|| unknown_key(key, fields)).at(*key_span)),
            Some(index) if seen & 1 << index != 0 => Err(twice(fields[index].name()).at(*key_span)),
            Some(index) => {
                seen |= 1 << index;
                take(fields[index], value)
            }
        };
        faults.keep(result);
    }
    faults
}

fn unknown_key(name: &str, fields: &Fields) -> Fault {
    let known: Vec<_> = fields.iter().map(|field| field.name()).collect();
    let fault = unknown("key", name, &known);
    Fault { help: guesses::for_key(name).unwrap_or(fault.help), ..fault }
}

pub fn twice(name: &str) -> Fault {
    Fault::new(format!("`{name}` is given twice, in two spellings"), "remove one of them")
}
