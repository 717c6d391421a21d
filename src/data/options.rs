//! What a table in `[data]` says about its file.

use encoding_rs::Encoding;

use super::numerals::Mark;
use crate::base::{Fault, quoted, unknown};
use crate::data::Term;
use crate::format::dates::DateOrder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// With any separator.
    Csv,
    Json,
    JsonLines,
    Toml,
    Dot,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Header {
    #[default]
    Guessed,
    Line(u32),
    Absent,
}

/// What is `None` is guessed.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub format: Option<Format>,
    pub header: Header,
    pub separator: Option<char>,
    pub decimal: Option<Mark>,
    pub encoding: Option<&'static Encoding>,
    pub dates: Option<DateOrder>,
    pub has_no_dates: bool,
    pub first_year: Option<i16>,
}

impl Options {
    /// Each key with its description.
    pub const KEYS: [(&str, &str); 8] = [
        ("file", "The file, relative to the scene."),
        ("format", "csv, tsv, json, jsonl, toml or dot, whatever the file's ending."),
        ("header", "The header's line, from 1; or false, and rows are lists."),
        ("separator", "The character between cells."),
        ("decimal", "The decimal mark: a point or a comma."),
        ("encoding", "A label such as windows-1251 or shift_jis."),
        ("dates", "The order of dates in figures: dmy or mdy; or none, and all stay text."),
        ("first_year", "The earliest year that two digits can mean. Default: 1969."),
    ];

    /// `key` is one of `KEYS`.
    pub fn set(&mut self, key: &str, value: &Term) -> Result<(), Fault> {
        let text = value.text()?;
        let word = text.trim().to_lowercase();
        match (key, word.as_str()) {
            ("format", "csv") => self.format = Some(Format::Csv),
            ("format", "tsv") => {
                self.format = Some(Format::Csv);
                self.separator.get_or_insert('\t');
            }
            ("format", "json") => self.format = Some(Format::Json),
            ("format", "jsonl") => self.format = Some(Format::JsonLines),
            ("format", "toml") => self.format = Some(Format::Toml),
            ("format", "dot") => self.format = Some(Format::Dot),
            ("format", _) => {
                return Err(unknown(
                    "format",
                    &text,
                    &["csv", "tsv", "json", "jsonl", "toml", "dot"],
                ));
            }
            ("header", _) => self.header = header(&word)?,
            ("separator", _) => self.separator = Some(separator(&text)?),
            ("decimal", ".") => self.decimal = Some(Mark::Point),
            ("decimal", ",") => self.decimal = Some(Mark::Comma),
            ("decimal", _) => return Err(unknown("decimal mark", &text, &[".", ","])),
            ("dates", "dmy") => self.dates = Some(DateOrder::DayFirst),
            ("dates", "mdy") => self.dates = Some(DateOrder::MonthFirst),
            ("dates", "none") => self.has_no_dates = true,
            ("dates", _) => return Err(unknown("order", &text, &["dmy", "mdy", "none"])),
            ("first_year", _) => {
                let year = word.parse().ok().filter(|year| (1000..=9900).contains(year));
                let help = "give a year from 1000 to 9900, as in `first_year = 1930`";
                let fault = || Fault::new(format!("{} is not a year", quoted(&text)), help);
                self.first_year = Some(year.ok_or_else(fault)?);
            }
            ("encoding", _) => self.encoding = Some(encoding(&word)?),
            _ => {}
        }
        Ok(())
    }
}

fn header(word: &str) -> Result<Header, Fault> {
    match (word, word.parse()) {
        ("false", _) => Ok(Header::Absent),
        ("true", _) => Ok(Header::Line(1)),
        (_, Ok(line @ 1..)) => Ok(Header::Line(line)),
        _ => {
            let help = "give the number of the header's line, from 1, or `false` if there is none";
            Err(Fault::new(format!("{} is not a line", quoted(word)), help))
        }
    }
}

fn separator(text: &str) -> Result<char, Fault> {
    match text.parse() {
        Ok(separator) if !matches!(separator, '"' | '\r' | '\n' | '\0') => Ok(separator),
        _ => {
            let help = "give one character, as in \";\"; a tab is \"\\t\", in double quotes";
            Err(Fault::new(format!("{} cannot separate cells", quoted(text)), help))
        }
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, Fault> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let help = "give a label that browsers know, such as utf-8, windows-1251, gbk or shift_jis";
        Fault::new(format!("unknown encoding {}", quoted(label)), help)
    })
}
