//! Notes on texts that are read as dates, but may mean something else.

use std::ops::Range;

use super::Options;
use crate::base::{Fault, TextFile, quoted};

/// Two-digit years that spreadsheets put in the 1900s, and POSIX in the 2000s.
const DISPUTED_YEARS: Range<u32> = 30..69;

pub fn notes(file: &TextFile, options: &Options) -> Vec<Fault> {
    if options.has_no_dates {
        return Vec::new();
    }
    let mut notes = Vec::new();
    if options.first_year.is_none()
        && let Some((word, year)) = disputed_year(&file.text)
    {
        let message =
            format!("{} is taken for a day in {}", quoted(&file.text[word.clone()]), 2000 + year);
        let help = "two digits are a year from 1969 to 2068; move that range in [data], as with \
                    `first_year = 1930`, or keep it with `first_year = 1969`";
        notes.push(Fault::new(message, help).quoting(file, word));
    }
    if let Some(word) = season(&file.text).filter(|_| options.dates.is_none()) {
        let message = format!(
            "{} is taken for a month, but may be a season",
            quoted(&file.text[word.clone()])
        );
        let help = "keep such cells as text with `dates = \"none\"` in [data]";
        notes.push(Fault::new(message, help).quoting(file, word));
    }
    notes
}

/// The cells and strings that are short, start with a digit, and have this separator.
fn words_with(separator: u8, text: &str) -> impl Iterator<Item = Range<usize>> {
    const LONGEST: usize = 12;
    let bytes = text.as_bytes();
    let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || b"/-._:".contains(byte);
    memchr::memchr_iter(separator, bytes).filter_map(move |at| {
        let start = at - bytes[..at].iter().rev().take(LONGEST).take_while(is_inside).count();
        let end = at + bytes[at..].iter().take(LONGEST).take_while(is_inside).count();
        (end - start < LONGEST && bytes[start].is_ascii_digit()).then_some(start..end)
    })
}

/// The first date such as `7/21/62` or `21-Jul-62`, and its two digits.
fn disputed_year(text: &str) -> Option<(Range<usize>, u32)> {
    for word in words_with(b'/', text).chain(words_with(b'-', text)) {
        let written = &text[word.clone()];
        let [first, _, last] = written.split(['/', '-']).collect::<Vec<_>>()[..] else { continue };
        let Ok(year) = last.parse() else { continue };
        if first.len() <= 2 && DISPUTED_YEARS.contains(&year) && super::column::is_value(written) {
            return Some((word, year));
        }
    }
    None
}

/// The first text such as `2009-10`, if all that could be months could be seasons too.
fn season(text: &str) -> Option<Range<usize>> {
    let mut first = None;
    for word in words_with(b'-', text).filter(|word| word.len() == 7) {
        let (year, next) = text[word.clone()].split_at(4);
        let (Ok(year), Some(Ok(next))) =
            (year.parse::<u32>(), next.strip_prefix('-').map(str::parse::<u32>))
        else {
            continue;
        };
        // A month that is no season settles it, and so does a season that is no month.
        if next != (year + 1) % 100 || !(1..=12).contains(&next) {
            return None;
        }
        first.get_or_insert(word);
    }
    first
}
