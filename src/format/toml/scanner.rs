//! The small parts of TOML: blank space, comments, keys and single values.

use std::borrow::Cow;

use smol_str::SmolStr;
use toml_parser::decoder::{Encoding, ScalarKind};
use toml_parser::{ParseError, Raw, Source};

use super::explain;
use crate::base::{Fault, Span, TextFile};
use crate::format::Data;

/// A key without dots, or one part of a dotted key.
pub struct KeyPart {
    pub name: SmolStr,
    pub span: Span,
}

pub struct Scanner<'a> {
    file: &'a TextFile,
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a TextFile, offset: usize) -> Self {
        Self { file, bytes: file.text.as_bytes(), offset }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.offset)
    }

    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.offset).copied()
    }

    /// Steps over one byte, and returns its offset.
    pub fn advance(&mut self) -> usize {
        self.offset += 1;
        self.offset - 1
    }

    /// Steps over `byte` if it comes next.
    pub fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.offset += usize::from(is_next);
        is_next
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        explain::invalid(self.file, self.offset..self.offset, &format!("expected {wanted}"))
    }

    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let start = self.offset;
        self.offset += self.bytes[start..].iter().take_while(|&&byte| belongs(byte)).count();
        &self.file.text[start..self.offset]
    }

    pub fn skip_spaces(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t')) {
            self.offset += 1;
        }
    }

    /// Skips spaces and a comment, and says whether a line break followed.
    fn skip_rest_of_line(&mut self) -> Result<bool, Fault> {
        self.skip_spaces();
        if self.peek() == Some(b'#') {
            self.take_while(|byte| byte == b'\t' || !byte.is_ascii_control());
            if !matches!(self.peek(), None | Some(b'\n' | b'\r')) {
                return Err(self.expected("the end of the comment"));
            }
        }
        if self.bytes[self.offset..].starts_with(b"\r\n") {
            self.offset += 1;
        }
        Ok(self.take(b'\n'))
    }

    pub fn skip_blank_lines(&mut self) -> Result<(), Fault> {
        // Blank space, line breaks and `#` all come no later than `#` in ASCII.
        while matches!(self.peek(), Some(..=b'#')) && self.skip_rest_of_line()? {}
        Ok(())
    }

    pub fn end_line(&mut self) -> Result<(), Fault> {
        if self.skip_rest_of_line()? || self.peek().is_none() {
            return Ok(());
        }
        Err(self.expected("the end of the line"))
    }

    /// One part of a key, with the spaces around it.
    pub fn key(&mut self) -> Result<KeyPart, Fault> {
        self.skip_spaces();
        let start = self.offset;
        let name = if matches!(self.peek(), Some(b'"' | b'\'')) {
            let (raw, mut name, mut error) = (self.string(), Cow::default(), None);
            raw.decode_key(&mut name, &mut error);
            self.check(start, error)?;
            name
        } else {
            let name =
                self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
            if name.is_empty() {
                return Err(self.expected("a key"));
            }
            name.into()
        };
        let key = KeyPart { name: short_text(&name), span: self.span_from(start) };
        self.skip_spaces();
        Ok(key)
    }

    pub fn scalar(&mut self) -> Result<Data, Fault> {
        let start = self.offset;
        let raw = match self.peek() {
            Some(b'"' | b'\'') => self.string(),
            _ => match self.word() {
                "" => return Err(self.expected("a value")),
                word => match plain_integer(word) {
                    Some(integer) => return Ok(Data::Integer(integer)),
                    None => self.raw_from(start, None),
                },
            },
        };
        let (mut text, mut error) = (Cow::default(), None);
        let kind = raw.decode_scalar(&mut text, &mut error);
        self.check(start, error)?;

        let (data, trouble) = match kind {
            ScalarKind::String => return Ok(Data::Text(short_text(&text))),
            ScalarKind::Boolean(flag) => return Ok(Data::Flag(flag)),
            ScalarKind::Float => (text.parse().ok().map(Data::Float), "invalid number"),
            ScalarKind::Integer(radix) => {
                let integer = i64::from_str_radix(&text, radix.value());
                (integer.ok().map(Data::Integer), "the integer is invalid, or needs over 64 bits")
            }
            ScalarKind::DateTime => {
                let date = text.parse::<toml::value::Datetime>();
                (date.ok().map(|_| Data::Date(SmolStr::new(text))), "invalid date or time")
            }
        };
        data.ok_or_else(|| explain::invalid(self.file, start..self.offset, trouble))
    }

    /// A value without quotes. Only a date may have a space in it, before its time.
    fn word(&mut self) -> &'a str {
        let belongs = |byte: u8| byte > b' ' && !b",]}#=[{\"'".contains(&byte);
        let (start, word) = (self.offset, self.take_while(belongs));
        let is_date = word.len() == "1979-05-27".len() && word.as_bytes()[4] == b'-';
        if is_date && matches!(self.bytes[self.offset..], [b' ', b'0'..=b'9', ..]) {
            self.offset += 1;
            self.take_while(belongs);
        }
        &self.file.text[start..self.offset]
    }

    fn string(&mut self) -> Raw<'a> {
        let start = self.offset;
        let token = Source::new(&self.file.text[start..]).lex().next();
        self.offset += token.map_or(0, |token| token.span().len());
        self.raw_from(start, token.and_then(|token| token.kind().encoding()))
    }

    fn raw_from(&self, start: usize, encoding: Option<Encoding>) -> Raw<'a> {
        let span = toml_parser::Span::new_unchecked(start, self.offset);
        Raw::new_unchecked(&self.file.text[start..self.offset], encoding, span)
    }

    fn check(&self, start: usize, error: Option<ParseError>) -> Result<(), Fault> {
        let Some(error) = error else { return Ok(()) };
        let range = error.unexpected().map_or(start..self.offset, |span| span.start()..span.end());
        Err(explain::invalid(self.file, range, error.description()))
    }
}

/// Like `SmolStr::new`, which is several times slower for text that fits inline.
#[inline(always)]
pub fn short_text(text: &str) -> SmolStr {
    const MOST_INLINE: usize = 23;
    if text.len() <= MOST_INLINE { SmolStr::new_inline(text) } else { text.into() }
}

/// Most of a scene's values, which need no decoding.
fn plain_integer(word: &str) -> Option<i64> {
    let digits = word.strip_prefix('-').unwrap_or(word).as_bytes();
    if matches!(digits, [b'0'] | [b'1'..=b'9', ..]) { word.parse().ok() } else { None }
}
