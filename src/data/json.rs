//! JSON, JSON Lines, and values from Rust. Keys keep their order.

use std::borrow::Cow;
use std::fmt;

use serde::Serialize;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::tree::Tree;
use super::{DataFile, Options};
use crate::base::{Fault, TextFile, limits, printable};
use crate::data::Term;

/// Several values make a list, also in a file that is not named as JSON Lines.
pub fn read(file: &TextFile, tree: Tree, is_lines: bool) -> Result<Term, Fault> {
    let text = &*with_only_numbers(&file.text);
    let mut reader = Reader { tree, refusal: None, unscanned: text.as_bytes(), line: 1 };
    let (mut rest, mut count) = (text.trim_ascii_start(), 0);
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        // Each value is parsed twice: only a stream tells where it ends, and a stream cannot fill the tree.
        let mut stream = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        let skipped = stream.next().transpose();
        let read = (&mut reader).deserialize(&mut serde_json::Deserializer::from_str(rest));
        if let Err(error) = read.and(skipped) {
            let fault = reader.refusal.unwrap_or_else(|| not_json(&error));
            let offset = (start + offset_of(&error, rest)).min(file.text.len());
            return Err(fault.at(file.span(offset..offset)));
        }
        rest = rest[stream.byte_offset()..].trim_ascii_start();
        count += 1;
        limits::check_rows(count)?;
    }
    if count != 1 || is_lines {
        reader.tree.list(count)?;
    }
    Ok(reader.tree.finish())
}

/// Python writes `NaN`, which is missing, and `Infinity`, which stays a text. Each is replaced by
/// JSON of the same length, so that a fault keeps its place; `null` takes the space before `NaN`.
fn with_only_numbers(text: &str) -> Cow<'_, str> {
    const REPLACEMENTS: [(&str, &str); 4] = [
        (" NaN", "null"),
        ("NaN", "null"),
        ("-Infinity", "\"-inf\"   "),
        ("Infinity", "\"inf\"   "),
    ];
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let (mut replaced, mut copied) = (String::new(), 0);
    let (mut is_in_a_string, mut is_escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        if is_in_a_string {
            is_in_a_string = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
            continue;
        }
        is_in_a_string = byte == b'"';
        let rest = &text.as_bytes()[at..];
        let found = REPLACEMENTS.iter().find(|(word, _)| rest.starts_with(word.as_bytes()));
        if let Some((word, json)) = found.filter(|_| at >= copied) {
            replaced.extend([&text[copied..at], json]);
            copied = at + word.len();
        }
    }
    (replaced + &text[copied..]).into()
}

/// Whether a text starts with a whole JSON value.
pub fn starts(text: &str) -> bool {
    let text = &*with_only_numbers(text);
    matches!(serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>().next(), Some(Ok(_)))
}

fn not_json(error: &serde_json::Error) -> Fault {
    let message = error.to_string();
    let cause = printable(message.rsplit_once(" at line ").map_or(&message, |parts| parts.0));
    let help = "JSON has keys and texts in double quotes, no comments, and no last comma";
    Fault::new(format!("cannot read the JSON: {cause}"), help)
}

fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    (lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1)).min(text.len())
}

/// `name` is what errors call it.
pub fn of_rust(name: &str, value: &(impl Serialize + ?Sized)) -> Result<Term, Fault> {
    let source = DataFile { path: format!("`{name}`").into(), ..DataFile::default() };
    let mut reader = Reader { tree: Tree::new(source, &Options::default()), ..Reader::default() };
    let read = serde_json::to_vec(value).and_then(|json| {
        (&mut reader).deserialize(&mut serde_json::Deserializer::from_slice(&json))
    });
    if let Err(error) = read {
        let help = "give numbers, texts, lists, and maps or structs with texts as keys";
        return Err(Fault::new(format!("`{}` cannot be used: {error}", printable(name)), help));
    }
    Ok(reader.tree.finish())
}

#[derive(Default)]
struct Reader<'a> {
    tree: Tree,
    /// Why it has stopped, where the JSON itself is valid.
    refusal: Option<Fault>,
    /// The text after the last string, and the line on which that was. The parser tells neither.
    unscanned: &'a [u8],
    line: u32,
}

impl Reader<'_> {
    /// Moves past the next string of the text, and gives its line.
    fn line_of_next_string(&mut self) -> u32 {
        let mut bytes = self.unscanned.iter();
        for &byte in bytes.by_ref().take_while(|&&byte| byte != b'"') {
            self.line += u32::from(byte == b'\n');
        }
        while let Some(&byte) = bytes.next().filter(|&&byte| byte != b'"') {
            if byte == b'\\' {
                bytes.next();
            }
        }
        self.unscanned = bytes.as_slice();
        self.line
    }

    fn add<E: Error>(&mut self, add: impl FnOnce(&mut Tree) -> Result<(), Fault>) -> Result<(), E> {
        add(&mut self.tree).map_err(|fault| E::custom(&self.refusal.insert(fault).message))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.add(Tree::null)
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<(), E> {
        self.add(|tree| tree.flag(flag))
    }

    fn visit_i64<E: Error>(self, integer: i64) -> Result<(), E> {
        self.add(|tree| tree.integer(integer.into()))
    }

    fn visit_u64<E: Error>(self, integer: u64) -> Result<(), E> {
        self.add(|tree| tree.integer(integer.into()))
    }

    fn visit_f64<E: Error>(self, float: f64) -> Result<(), E> {
        self.add(|tree| tree.number(float))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        let line = self.line_of_next_string();
        self.add(|tree| tree.text(text, line))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let mut count = 0;
        while list.next_element_seed(&mut *self)?.is_some() {
            count += 1;
            self.add(|_| limits::check_rows(count))?;
        }
        self.add(|tree| tree.list(count))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<(), A::Error> {
        let mut count = 0;
        while table.next_key_seed(&mut *self)?.is_some() {
            table.next_value_seed(&mut *self)?;
            count += 1;
        }
        self.add(|tree| tree.table(count))
    }
}
