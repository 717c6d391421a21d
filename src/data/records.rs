//! Splits delimited text into records. Exports bend the rules of CSV in ways that a strict reader
//! refuses, and that a lenient one turns into lost rows, so the rules are written out here.

use std::borrow::Cow;
use std::ops::Range;

/// Text has no zeros, so with this as the separator there is one column.
pub const NO_SEPARATOR: char = '\0';

/// A line with something on it, or several if a cell in quotes has line breaks.
pub struct Record<'a> {
    pub cells: Vec<Cow<'a, str>>,
    /// As it is written.
    pub text: &'a str,
    pub offset: usize,
    pub line: u32,
    /// The number that a spreadsheet gives its row.
    pub number: u32,
    pub follows_a_gap: bool,
    /// The offset of a quote that is left open, and has swallowed what follows.
    pub open_quote: Option<usize>,
}

impl Record<'_> {
    /// The number of its cells, up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !is_blank(cell)).map_or(0, |last| last + 1)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
    }

    /// Whether a space follows every separator, as it does in a sentence.
    pub fn is_spaced(&self) -> bool {
        self.width() > 1 && self.cells[1..self.width()].iter().all(|cell| cell.starts_with(' '))
    }

    /// Whether its first cell has several words.
    pub fn has_a_phrase(&self) -> bool {
        self.cells[0].trim().contains(' ')
    }

    /// `#ff0000` and `#1` are cells.
    pub fn starts_as_a_comment(&self) -> bool {
        let rest = self.text.trim_start_matches('#');
        rest.len() < self.text.len() && (rest.starts_with(' ') || self.text.starts_with("##"))
    }

    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }
}

#[derive(Clone)]
pub struct Records<'a> {
    text: &'a str,
    separator: char,
    offset: usize,
    line: u32,
    number: u32,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, separator: NO_SEPARATOR, offset: 0, line: 1, number: 1 }
    }

    pub fn split_at(&self, separator: char) -> Self {
        Self { separator, ..self.clone() }
    }

    /// Passes over the lines before `line`, whatever they hold.
    pub fn skip_to(&mut self, line: u32) {
        while self.line < line && !self.rest().is_empty() {
            self.offset += self.rest().find(['\r', '\n']).unwrap_or(self.rest().len());
            self.end_line();
        }
    }

    /// Takes the line `sep=;` that tells Excel the separator. Excel gives it no row.
    pub fn take_declared_separator(&mut self) -> Option<char> {
        let [b's', b'e', b'p', b'=', separator @ ..0x80, b'\r' | b'\n', ..] =
            *self.rest().as_bytes()
        else {
            return None;
        };
        self.skip_to(self.line + 1);
        self.number -= 1;
        Some(separator.into())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn end_line(&mut self) {
        let rest = self.rest();
        self.offset += if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) };
        self.line += 1;
        self.number += 1;
    }

    /// The length of `text` up to the end of its first cell, quotes aside.
    fn plain_length(&self, text: &str) -> usize {
        if !self.separator.is_ascii() {
            return text.find([self.separator, '\r', '\n']).unwrap_or(text.len());
        }
        let is_an_end = |byte: u8| byte == self.separator as u8 || matches!(byte, b'\r' | b'\n');
        text.bytes().position(is_an_end).unwrap_or(text.len())
    }

    /// Reads one cell. The error is the offset of a quote that is left open.
    fn cell(&mut self) -> Result<Cow<'a, str>, usize> {
        let rest = self.rest();
        let plain = &rest[..self.plain_length(rest)];
        let spaces = plain.len() - plain.trim_start_matches(' ').len();
        if plain[spaces..].starts_with('"') {
            let quoted = &rest[spaces + 1..];
            // Only a cell's first character can open a quote over several lines.
            let reach = if spaces > 0 { quoted.find(['\r', '\n']) } else { None };
            let inside = up_to_closing_quote(&quoted[..reach.unwrap_or(quoted.len())]);
            if let Some(cell) = self.quoted_cell(spaces, inside)? {
                return Ok(cell);
            }
        }
        self.offset += plain.len();
        Ok(plain.into())
    }

    /// A cell with a quote after `spaces`. `None` if the quote is only a part of its text.
    fn quoted_cell(
        &mut self,
        spaces: usize,
        inside: Option<&'a str>,
    ) -> Result<Option<Cow<'a, str>>, usize> {
        // Many programs write tabs between cells, and no quotes about them.
        let is_tabbed = self.separator == '\t';
        let Some(inside) = inside else {
            return if is_tabbed || spaces > 0 { Ok(None) } else { Err(self.offset) };
        };
        let after = &self.rest()[spaces + inside.len() + 2..];
        let tail = &after[..self.plain_length(after)];
        let has_tail = !tail.trim().is_empty();
        let breaks = inside.matches(['\r', '\n']).count() - inside.matches("\r\n").count();
        let has_separator = inside.contains(self.separator);
        if is_tabbed && (has_tail || (breaks > 0 && has_separator && self.spans_rows(inside))) {
            return Ok(None);
        }
        if spaces > 0 && (has_tail || !has_separator) {
            return Ok(None);
        }
        if has_tail && breaks > 0 {
            return Err(self.offset);
        }
        self.offset += spaces + inside.len() + 2 + tail.len();
        self.line += breaks as u32;
        if tail.is_empty() && !inside.contains(['"', '\r']) {
            return Ok(Some(inside.into()));
        }
        let text = inside.replace("\"\"", "\"").replace("\r\n", "\n").replace('\r', "\n");
        Ok(Some((text + tail).into()))
    }

    /// Whether the first and the last line of a quoted cell have equally many separators, as rows do.
    fn spans_rows(&self, inside: &str) -> bool {
        let separators_on_line_at = |offset: usize| {
            let before = self.text[..offset].rsplit(['\r', '\n']).next().unwrap_or_default();
            let after = self.text[offset..].split(['\r', '\n']).next().unwrap_or_default();
            before.matches(self.separator).count() + after.matches(self.separator).count()
        };
        separators_on_line_at(self.offset) == separators_on_line_at(self.offset + 1 + inside.len())
    }

    /// The next line, if it plainly is a row: it has as many cells as `cells` has room for, and each
    /// is of letters, digits and signs. Long files are of such lines, which need no `Record`.
    /// It gives the row's number and line.
    pub fn plain_row(&mut self, cells: &mut [&'a str]) -> Option<[u32; 2]> {
        let (rest, mut start, mut count) = (self.rest(), 0, 0);
        for (at, byte) in rest.bytes().enumerate() {
            let is_at_the_end = matches!(byte, b'\r' | b'\n');
            if !is_at_the_end && u32::from(byte) != u32::from(self.separator) {
                if byte.is_ascii_graphic() && !matches!(byte, b'"' | b'#') {
                    continue;
                }
                return None;
            }
            if at == start || !byte.is_ascii() || count == cells.len() {
                return None;
            }
            cells[count] = &rest[start..at];
            (start, count) = (at + 1, count + 1);
            if is_at_the_end {
                let place = Some([self.number, self.line]).filter(|_| count == cells.len())?;
                self.offset += at;
                self.end_line();
                return Some(place);
            }
        }
        None
    }

    fn record(&mut self, follows_a_gap: bool) -> Record<'a> {
        let Self { offset, line, number, .. } = *self;
        let (mut cells, mut open_quote) = (Vec::new(), None);
        loop {
            match self.cell() {
                Ok(cell) => cells.push(cell),
                Err(quote) => {
                    cells.push(self.rest().into());
                    (open_quote, self.offset) = (Some(quote), self.text.len());
                }
            }
            if !self.rest().starts_with(self.separator) {
                break;
            }
            self.offset += self.separator.len_utf8();
        }
        let text = &self.text[offset..self.offset];
        self.end_line();
        Record { cells, text, offset, line, number, follows_a_gap, open_quote }
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let mut follows_a_gap = false;
        while !self.rest().is_empty() {
            let record = self.record(follows_a_gap);
            if record.width() > 0 {
                return Some(record);
            }
            follows_a_gap = true;
        }
        None
    }
}

fn is_blank(cell: &str) -> bool {
    cell.chars().all(char::is_whitespace)
}

/// Within quotes, a quote is written twice.
fn up_to_closing_quote(text: &str) -> Option<&str> {
    let mut end = 0;
    loop {
        end += text[end..].find('"')?;
        if !text[end + 1..].starts_with('"') {
            return Some(&text[..end]);
        }
        end += 2;
    }
}
