//! The lines that generated scenes are made of, read without the general machinery.
//!
//! Such a line is `key = VALUE`, where the value is a short integer, two of them in brackets, or
//! printable ASCII in double quotes. On anything else this gives up, and the parser takes over.

use std::ops::Range;

use super::scanner::short_text;
use crate::read::{Data, Entry, Table, TextFile, Value};

const MOST_KEYS: usize = 12;
/// So that a number is within the limit on coordinates.
const MOST_DIGITS: usize = 9;

enum Simple {
    Integer(i32),
    Pair([i32; 2]),
    Text,
}

struct Line {
    key: Range<usize>,
    value: Range<usize>,
    simple: Simple,
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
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
        let digits = &self.bytes[self.run(|byte| byte.is_ascii_digit())];
        let is_plain = matches!(digits, [b'0'] | [b'1'..=b'9', ..]) && digits.len() <= MOST_DIGITS;
        is_plain
            .then(|| sign * digits.iter().fold(0, |sum, digit| 10 * sum + i32::from(digit - b'0')))
    }

    #[inline(always)]
    fn line(&mut self) -> Option<Line> {
        let key = Some(self.run(|byte| byte.is_ascii_lowercase() || byte == b'_'))
            .filter(|key| !key.is_empty())?;
        self.take(b" = ")?;
        let start = self.at;
        let simple = if self.take(b"[").is_some() {
            let x = self.integer()?;
            let y = self.take(b", ").and_then(|()| self.integer())?;
            self.take(b"]").map(|()| Simple::Pair([x, y]))?
        } else if self.take(b"\"").is_some() {
            self.run(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\');
            self.take(b"\"").map(|()| Simple::Text)?
        } else {
            Simple::Integer(self.integer()?)
        };
        let value = start..self.at;
        self.take(b"\n").map(|()| Line { key, value, simple })
    }

    /// Goes through the lines up to the next header, and gives its offset.
    #[inline(always)]
    fn section(mut self, mut visit: impl FnMut(Line) -> Option<()>) -> Option<usize> {
        loop {
            self.run(|byte| byte == b'\n');
            match self.bytes.get(self.at) {
                None | Some(b'[') => return Some(self.at),
                Some(_) => visit(self.line()?)?,
            }
        }
    }
}

/// Where the section from `start` ends, if it is valid and has only such lines.
pub fn end_of_section(file: &TextFile, start: usize) -> Option<usize> {
    let (bytes, mut keys, mut count) = (file.text.as_bytes(), [&[][..]; MOST_KEYS], 0);
    Cursor { bytes, at: start }.section(|Line { key, .. }| {
        let is_new = !keys[..count].contains(&&bytes[key.clone()]);
        *keys.get_mut(count)? = &bytes[key];
        count += 1;
        is_new.then_some(())
    })
}

/// The table whose header ends at `start`, if it has only such lines. It is known to be valid.
pub fn table(file: &TextFile, start: usize) -> Option<Table> {
    let text = |range: Range<usize>| short_text(&file.text[range]);
    let mut entries = Vec::with_capacity(6);
    Cursor { bytes: file.text.as_bytes(), at: start }.section(|Line { key, value, simple }| {
        let data = match simple {
            Simple::Integer(integer) => Data::Integer(integer.into()),
            Simple::Pair(pair) => Data::Pair(pair.map(f64::from)),
            Simple::Text => Data::Text(text(value.start + 1..value.end - 1)),
        };
        let value = Value { span: file.span(value), data };
        entries.push(Entry { key: text(key.clone()), key_span: file.span(key), value });
        Some(())
    })?;
    Some(Table(entries))
}
