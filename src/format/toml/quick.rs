//! The lines that generated scenes are made of, read without the general machinery.
//!
//! Such a line is `key = VALUE`, where the value is a short integer, two of them in brackets, or
//! printable ASCII in double quotes. On anything else this gives up, and the parser takes over.

use std::ops::Range;

use super::scanner::{KeyPart, short_text};
use crate::base::TextFile;
use crate::format::{Data, Entry, Table, Value};

const MOST_KEYS: usize = 12;
/// So that a number is within the limit on coordinates.
const MOST_DIGITS: usize = 9;

enum SimpleValue {
    Integer(i32),
    /// With the offset of its comma.
    Pair([i32; 2], usize),
    Text,
}

struct SimpleLine {
    key: Range<usize>,
    value: Range<usize>,
    simple: SimpleValue,
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.at;
        while self.bytes.get(self.at).is_some_and(|&byte| belongs(byte)) {
            self.at += 1;
        }
        start..self.at
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self, text: &[u8; N]) -> Option<()> {
        (self.bytes[self.at..].first_chunk() == Some(text)).then(|| self.at += N)
    }

    #[inline(always)]
    fn integer(&mut self) -> Option<i32> {
        let sign = if self.take(b"-").is_some() { -1 } else { 1 };
        let digits = &self.bytes[self.take_while(|byte| byte.is_ascii_digit())];
        let is_plain = matches!(digits, [b'0'] | [b'1'..=b'9', ..]) && digits.len() <= MOST_DIGITS;
        is_plain
            .then(|| sign * digits.iter().fold(0, |sum, digit| 10 * sum + i32::from(digit - b'0')))
    }

    #[inline(always)]
    fn key(&mut self) -> Option<Range<usize>> {
        let key = self.take_while(|byte| byte.is_ascii_lowercase() || byte == b'_');
        if key.is_empty() { None } else { Some(key) }
    }

    #[inline(always)]
    fn line(&mut self) -> Option<SimpleLine> {
        let key = self.key()?;
        self.take(b" = ")?;
        let start = self.at;
        let simple = if self.take(b"[").is_some() {
            let x = self.integer()?;
            let comma = self.at;
            self.take(b", ")?;
            let y = self.integer()?;
            self.take(b"]")?;
            SimpleValue::Pair([x, y], comma)
        } else if self.take(b"\"").is_some() {
            self.take_while(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\');
            self.take(b"\"")?;
            SimpleValue::Text
        } else {
            SimpleValue::Integer(self.integer()?)
        };
        let value = start..self.at;
        self.take(b"\n")?;
        Some(SimpleLine { key, value, simple })
    }

    /// Goes through the lines up to the next header, and gives its offset.
    #[inline(always)]
    fn section(mut self, mut visit: impl FnMut(SimpleLine) -> Option<()>) -> Option<usize> {
        loop {
            self.take_while(|byte| byte == b'\n');
            match self.bytes.get(self.at) {
                None | Some(b'[') => return Some(self.at),
                Some(_) => visit(self.line()?)?,
            }
        }
    }
}

impl SimpleLine {
    /// `pair` makes the data of two numbers, from each and its place.
    #[inline(always)]
    fn entry(self, file: &TextFile, pair: impl Fn([(i32, Range<usize>); 2]) -> Data) -> Entry {
        let Self { key, value, simple } = self;
        let text = |range: Range<usize>| short_text(&file.text[range]);
        let inside = value.start + 1..value.end - 1;
        let data = match simple {
            SimpleValue::Integer(integer) => Data::Integer(integer.into()),
            SimpleValue::Pair([x, y], comma) => {
                pair([(x, inside.start..comma), (y, comma + 2..inside.end)])
            }
            SimpleValue::Text => Data::Text(text(inside)),
        };
        let value = Value { span: file.span(value), data };
        Entry { key: text(key.clone()), key_span: file.span(key), value }
    }
}

/// The key of a line such as `[[line]]` at `start`, and where its brackets end.
#[inline(always)]
pub fn list_header(file: &TextFile, start: usize) -> Option<(KeyPart, usize)> {
    let mut cursor = Cursor { bytes: file.text.as_bytes(), at: start };
    cursor.take(b"[[")?;
    let key = cursor.key()?;
    cursor.take(b"]]\n")?;
    let name = short_text(&file.text[key.clone()]);
    Some((KeyPart { name, span: file.span(key) }, cursor.at - 1))
}

/// The line at `start` as the parser would read it, and where the next starts.
#[inline(always)]
pub fn entry(file: &TextFile, start: usize) -> Option<(Entry, usize)> {
    let mut cursor = Cursor { bytes: file.text.as_bytes(), at: start };
    let item = |(number, place): (i32, _)| Value {
        span: file.span(place),
        data: Data::Integer(number.into()),
    };
    Some((cursor.line()?.entry(file, |pair| Data::List(pair.map(item).into())), cursor.at))
}

/// Where the section from `start` ends, if it is valid and has only such lines.
pub fn end_of_section(file: &TextFile, start: usize) -> Option<usize> {
    let bytes = file.text.as_bytes();
    let (mut keys, mut count) = ([&[][..]; MOST_KEYS], 0);
    Cursor { bytes, at: start }.section(|SimpleLine { key, .. }| {
        let is_new = !keys[..count].contains(&&bytes[key.clone()]);
        *keys.get_mut(count)? = &bytes[key];
        count += 1;
        is_new.then_some(())
    })
}

/// The table whose header ends at `start`, if it has only such lines. It is known to be valid.
pub fn table(file: &TextFile, start: usize) -> Option<Table> {
    let mut entries = Vec::with_capacity(6);
    Cursor { bytes: file.text.as_bytes(), at: start }.section(|line| {
        entries.push(line.entry(file, |pair| Data::Pair(pair.map(|(number, _)| number.into()))));
        Some(())
    })?;
    Some(Table(entries))
}
