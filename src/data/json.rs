//! JSON, JSON Lines, and values from Rust. Keys keep their order.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::Origin;
use crate::error::{Fault, printable};
use crate::expression::{List, Term};
use crate::limits;
use crate::read::TextFile;

/// Several values make a list, also in a file that is not named as JSON Lines.
pub fn read(file: &TextFile, name: &Arc<str>, is_lines: bool) -> Result<Term, Fault> {
    let values = serde_json::Deserializer::from_str(&file.text).into_iter::<Term>();
    let mut values = values.collect::<Result<Vec<_>, _>>().map_err(|error| {
        let lines = file.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let (offset, message) = (offset.min(file.text.len()), error.to_string());
        let cause = printable(message.rsplit_once(" at line ").map_or(&message, |parts| parts.0));
        let help = "JSON has keys and texts in double quotes, no comments, and no last comma";
        Fault::new(format!("cannot read the JSON: {cause}"), help).at(file.span(offset..offset))
    })?;
    let whole = if values.len() == 1 && !is_lines { values.remove(0) } else { Term::list(values)? };
    Ok(with_origins(whole, name))
}

/// `name` is what errors call it.
pub fn of_rust(name: &str, value: &(impl Serialize + ?Sized)) -> Result<Term, Fault> {
    let term = serde_json::to_vec(value).and_then(|json| serde_json::from_slice(&json));
    let help = "give numbers, texts, lists, and maps or structs with texts as keys";
    let term = term.map_err(|error| {
        Fault::new(format!("`{}` cannot be used: {error}", printable(name)), help)
    })?;
    Ok(with_origins(term, &format!("`{name}`").into()))
}

/// Tells each table of a list which row it is.
fn with_origins(mut whole: Term, file: &Arc<str>) -> Term {
    if let Term::List(list) = &mut whole
        && let Some(List::Items { items, .. }) = Arc::get_mut(list)
    {
        for (index, item) in items.iter_mut().enumerate() {
            if let Term::Table(record) = item
                && let Some(record) = Arc::get_mut(record)
            {
                record.origin = Some(Origin { file: file.clone(), row: index + 1 });
            }
        }
    }
    whole
}

/// One that a number cannot hold exactly is an identifier, and keeps its digits as text.
pub fn of_integer(integer: i128) -> Term {
    match integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS {
        true => Term::Number(integer as f64),
        false => Term::Text(integer.to_string().into()),
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TermVisitor)
    }
}

struct TermVisitor;

fn refused<E: Error>(fault: Fault) -> E {
    E::custom(fault.message)
}

impl<'de> Visitor<'de> for TermVisitor {
    type Value = Term;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Term, E> {
        Ok(Term::None)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Term, E> {
        Ok(Term::Flag(flag))
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Term, E> {
        Ok(of_integer(integer.into()))
    }

    fn visit_u64<E>(self, integer: u64) -> Result<Term, E> {
        Ok(of_integer(integer.into()))
    }

    fn visit_f64<E: Error>(self, float: f64) -> Result<Term, E> {
        Term::finite(float).map_err(refused)
    }

    fn visit_str<E>(self, text: &str) -> Result<Term, E> {
        Ok(Term::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Term, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(item);
            limits::check_rows(items.len()).map_err(refused)?;
        }
        items.shrink_to_fit();
        Term::list(items).map_err(refused)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Term, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, term)) = table.next_entry::<String, Term>()? {
            entries.push((key.into(), term));
        }
        entries.shrink_to_fit();
        Term::table(entries).map_err(refused)
    }
}
