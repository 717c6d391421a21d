//! CSV as spreadsheets save it: finds the separator and the header, and reads the rows.

use std::io::Read;
use std::sync::Arc;

use csv::StringRecord;

use super::numerals::{Mark, readings};
use super::sheet::Sheet;
use crate::base::{Fault, TextFile, limits};
use crate::template::expression::Term;

/// The rarer in text, the sooner it wins a tie.
const SEPARATORS: [u8; 3] = *b"\t;,";
/// Text has no zeros, so with this as the separator there is one column.
const NO_SEPARATOR: u8 = 0;
const SAMPLE_ROWS: usize = 100;
/// A last row. If a quote is left open, this ends up in its cell instead.
const END: &str = "\n\u{1}";

pub fn read(file: &TextFile, name: Arc<str>) -> Result<Term, Fault> {
    let (declared, text) = match file.text.as_bytes() {
        [b's', b'e', b'p', b'=', separator @ ..0x80, b'\r' | b'\n', ..] => {
            (Some(*separator), file.text[5..].trim_start_matches(['\r', '\n']))
        }
        _ => (None, &file.text[..]),
    };
    let Layout { separator, titles, .. } = match declared {
        Some(separator) => Layout::of(text, separator),
        None => Layout::guess(text),
    };
    let mut rows = rows(text, separator).skip(titles).peekable();
    let has_words =
        text.bytes().any(|byte| !byte.is_ascii_whitespace() && !SEPARATORS.contains(&byte));
    let no_header = || Fault::new("the table has no header", "start it with a row of column names");
    let mut last =
        rows.next().filter(|(_, header)| !is_end(header) && has_words).ok_or_else(no_header)?;
    let header = &last.1;
    // `name, value` has a space after every separator, and that is no part of the cells.
    let is_spaced = header.len() > 1 && header.iter().skip(1).all(|name| name.starts_with(' '));
    let usual_mark = if separator == b';' { Mark::Comma } else { Mark::Point };
    let mut sheet = Sheet::new(name, header.iter(), usual_mark);
    for (count, (number, record)) in rows.by_ref().enumerate() {
        if is_end(&record) {
            return sheet.into_rows();
        }
        limits::check_rows(count + 1)?;
        let cells = record.iter().take(width(&record));
        sheet.push(number, cells.map(|cell| if is_spaced { unspaced(cell) } else { cell }))?;
        last = (number, record);
    }
    let start = file.text.len() - text.len() + last.1.position().map_or(0, |at| at.byte() as usize);
    let quote =
        start + file.text.as_bytes()[start..].iter().position(|&byte| byte == b'"').unwrap_or(0);
    let help = "close it; inside quotes, write a quote twice";
    Err(Fault::new("a quote in this row is never closed", help).at(file.span(quote..quote + 1)))
}

fn is_end(record: &StringRecord) -> bool {
    record.len() == 1 && record[0] == END[1..]
}

/// After a space, the reader has not taken a quote as one.
fn unspaced(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// The rows that are not empty, each with the number that a spreadsheet gives it.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator);
    let mut number = 0;
    let records = reader.from_reader(text.as_bytes().chain(END.as_bytes())).into_records();
    let numbered = records.map_while(Result::ok).map(move |record| {
        // The reader passes over blank lines, and counts the record from before them.
        let (bytes, start) =
            (text.as_bytes(), record.position().map_or(0, |at| at.byte() as usize));
        let gap = (start..bytes.len()).take_while(|&at| matches!(bytes[at], b'\r' | b'\n'));
        number +=
            1 + gap.filter(|&at| bytes[at] == b'\r' || at == 0 || bytes[at - 1] != b'\r').count();
        (number, record)
    });
    numbered.filter(|(_, record)| width(record) > 0)
}

/// Up to the last cell that is not empty.
fn width(record: &StringRecord) -> usize {
    record.len() - record.iter().rev().take_while(|cell| cell.trim().is_empty()).count()
}

struct Layout {
    separator: u8,
    /// How many rows stand above the header.
    titles: usize,
    /// How many rows of the sample have just the header's cells; 0 if it has only one.
    fitting: usize,
}

impl Layout {
    fn guess(text: &str) -> Self {
        let single = Self { separator: NO_SEPARATOR, titles: 0, fitting: 0 };
        let better =
            |best: Self, other: Self| if other.fitting > best.fitting { other } else { best };
        SEPARATORS.map(|separator| Self::of(text, separator)).into_iter().fold(single, better)
    }

    fn of(text: &str, separator: u8) -> Self {
        let sample = rows(text, separator).take(SAMPLE_ROWS).map(|(_, record)| record);
        let sample: Vec<_> = sample.filter(|record| !is_end(record)).collect();
        let widths: Vec<_> = sample.iter().map(width).collect();
        let frequency =
            |&wanted: &usize| (widths.iter().filter(|&&one| one == wanted).count(), wanted);
        let typical = widths.iter().copied().max_by_key(frequency).unwrap_or(0);
        let filled =
            |record: &StringRecord| record.iter().filter(|cell| !cell.trim().is_empty()).count();
        let is_number = |cell: &str| readings(cell) != [None; 2];

        // Rows of one cell are titles. Longer ones are too, if a full row of words follows.
        let is_full =
            |record: &StringRecord| width(record) >= typical && filled(record) >= typical.min(2);
        let first_full = sample.iter().position(is_full).unwrap_or(0);
        let above_words = sample.get(first_full).is_some_and(|row| !row.iter().any(is_number))
            && sample[first_full + 1..].iter().any(|row| row.iter().any(is_number));
        let titles = match above_words {
            true => first_full,
            false => sample[..first_full].iter().take_while(|record| filled(record) == 1).count(),
        };
        let fitting = match sample.get(titles) {
            // One column of decimal commas.
            Some(header) if titles > 0 && header.len() == 2 && header.iter().all(is_number) => 0,
            Some(header) if header.len() > 1 => {
                sample[titles..].iter().filter(|record| record.len() == header.len()).count()
            }
            _ => 0,
        };
        Self { separator, titles, fitting }
    }
}
