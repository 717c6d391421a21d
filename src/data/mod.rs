//! Data files to terms. What they hold is never evaluated. A `Term` is any value of a template.
//!
//! Delimited text is split into `records`, among which `layout` and `header` find the table, and
//! `csv` fills a `sheet` with it. A `cell` keeps its spelling, and gets its meaning from the type of
//! its `column`, which knows `numerals`, `units` and `dates`. JSON, TOML and a DOT `graph` are
//! packed in a `tree`.

mod cell;
mod collections;
mod column;
mod csv;
mod date_guesses;
mod encoding;
#[cfg(test)]
mod exports;
mod graph;
mod header;
mod json;
mod layout;
mod numerals;
mod options;
pub mod reads;
mod records;
mod sheet;
mod term;
#[cfg(test)]
mod tests;
mod tree;
mod tree_cells;
mod units;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use cell::{Cell, DATE_HELP, DAYS_HELP};
pub use collections::{Dict, List, given_twice, too_deeply_nested};
pub use column::{Doubt, Meaning, is_missing_marker};
pub use json::of_rust;
pub use numerals::readings;
use options::Format;
pub use options::Options;
pub use sheet::Row;
use smol_str::SmolStr;
pub use term::Term;
pub use tree::Branch;
use tree::Tree;
use unicode_normalization::UnicodeNormalization;

use crate::base::{Fault, TextFile, printable, slashed};
use crate::files::has_extension;
pub use crate::format::dates::Moment;
use crate::format::{Data, Table, Value, dot, toml};

/// What errors call the data that comes through a pipe.
const PIPE: &str = "<stdin>";

/// Where some data is from.
#[derive(Clone, Debug, Default)]
pub struct DataFile {
    /// Its name in `[data]`. Without one, nobody notes which of its cells are read.
    pub name: Option<SmolStr>,
    /// What errors call it; empty for a value that is written in a scene.
    pub path: Arc<str>,
    /// Of its text with Unix line endings, which is the same in every checkout.
    pub checksum: u32,
    pub checksum_as_saved: u32,
}

/// A row of a data file.
#[derive(Clone, Debug)]
pub struct Origin {
    pub file: Arc<str>,
    /// From 1. In CSV it is the one that a spreadsheet shows.
    row: usize,
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "row {} of {}", self.row, printable(&self.file))
    }
}

/// A column's name without what does not count: letter case, outer spaces, how accents are stored.
pub fn column_key(name: &str) -> String {
    name.trim().to_lowercase().nfc().collect()
}

/// Reads the file that `[data]` calls `name`. `notes` gets what has been guessed or left out.
/// A fault quotes the data at once, since the text is not kept.
pub fn read(
    bytes: Vec<u8>,
    name: &SmolStr,
    path: &Path,
    options: &Options,
    notes: &mut Vec<Fault>,
) -> Result<Term, Fault> {
    let about_file = |fault: Fault| fault.about_file("data", path);
    let text = encoding::text(bytes, options.encoding).map_err(about_file)?;
    if text.trim().is_empty() {
        let help =
            "check what wrote it; a table with no rows still has its header, and JSON its []";
        return Err(about_file(Fault::new("the file is empty", help)));
    }
    let source = DataFile {
        name: Some(name.clone()),
        path: slashed(path).into(),
        checksum: checksum_without_returns(text.as_bytes()),
        checksum_as_saved: crc32fast::hash(text.as_bytes()),
    };
    let file = TextFile::alone(Some(path), text);
    let format = options.format.or_else(|| format_of(path, &file, options));
    let format = format.ok_or_else(unknown_format).map_err(about_file)?;
    if format != Format::Dot {
        notes.extend(date_guesses::notes(&file, options));
    }
    let term = match format {
        Format::Csv => csv::Reader::new(&file, options).rows(source, notes),
        Format::Json => json::read(&file, Tree::new(source, options), false),
        Format::JsonLines => json::read(&file, Tree::new(source, options), true),
        Format::Dot => graph::read(&file, Tree::new(source, options)),
        Format::Toml => toml::parse(&file).and_then(|table| {
            let mut tree = Tree::new(source, options);
            pack_table(&table, Some(&file), &mut tree)?;
            Ok(tree.finish())
        }),
    };
    term.map_err(|mut fault| {
        let range = fault.span.take().map_or(0..0, |span| span.range());
        if fault.quote.is_some() { fault } else { fault.quoting(&file, range) }
    })
}

fn checksum_without_returns(text: &[u8]) -> u32 {
    let (mut hasher, mut start) = (crc32fast::Hasher::new(), 0);
    for at in memchr::memmem::find_iter(text, "\r\n") {
        hasher.update(&text[start..at]);
        start = at + 1;
    }
    hasher.update(&text[start..]);
    hasher.finalize()
}

/// By the file's ending, or else by what it plainly is.
fn format_of(path: &Path, file: &TextFile, options: &Options) -> Option<Format> {
    let is = |endings: &[&str]| endings.iter().any(|ending| has_extension(path, ending));
    let is_bracketed = file.text.trim_start().starts_with(['[', '{']);
    let is_any_text = is(&["txt", "tab", "psv"]) || path == Path::new(PIPE);
    if is(&["toml"]) {
        Some(Format::Toml)
    } else if is(&["jsonl", "ndjson"]) {
        Some(Format::JsonLines)
    } else if is(&["json"]) {
        Some(Format::Json)
    } else if is(&["csv", "tsv"]) {
        Some(Format::Csv)
    } else if is(&dot::EXTENSIONS) || dot::starts(&file.text) {
        Some(Format::Dot)
    } else if is_bracketed {
        (is_any_text || json::starts(&file.text)).then_some(Format::Json)
    } else {
        let is_meant = is_any_text || options.separator.is_some();
        (is_meant || csv::Reader::new(file, options).layout.is_plain()).then_some(Format::Csv)
    }
}

fn unknown_format() -> Fault {
    Fault::new(
        "its ending tells no format, and it is not plainly a table or JSON",
        "give its `format` in [data], as in { file = \"...\", format = \"toml\" }: \
         csv, tsv, json, jsonl, toml or dot",
    )
}

/// What to call data from a pipe, which stands in for the file `declared`.
pub fn name_of_pipe(bytes: &[u8], declared: &str) -> PathBuf {
    let is = |extension| has_extension(Path::new(declared), extension);
    Path::new(PIPE).with_extension(match bytes.trim_ascii_start().first() {
        Some(b'{') if ["csv", "tsv", "jsonl", "ndjson"].into_iter().any(is) => "jsonl",
        first if is("toml") && first != Some(&b'{') => "toml",
        _ => "",
    })
}

/// A TOML value as it is written, with no expression in it evaluated.
pub fn literal(value: &Value) -> Result<Term, Fault> {
    let mut tree = Tree::default();
    pack(value, None, &mut tree)?;
    Ok(tree.finish())
}

/// With a `file`, the keys keep their lines.
fn pack(value: &Value, file: Option<&TextFile>, tree: &mut Tree) -> Result<(), Fault> {
    let packed = match &value.data {
        Data::Text(text) | Data::Date(text) => tree.text(text, 0),
        Data::Integer(integer) => tree.integer((*integer).into()),
        Data::Float(float) => tree.number(*float),
        Data::Flag(flag) => tree.flag(*flag),
        Data::List(_) | Data::Pair(_) => {
            let items = value.list().unwrap_or_default();
            for item in items.iter() {
                pack(item, file, tree)?;
            }
            tree.list(items.len())
        }
        Data::Table(_) | Data::Folded(_) => {
            pack_table(&value.table().unwrap_or_default(), file, tree)
        }
    };
    packed.map_err(|fault| fault.at(value.span))
}

fn pack_table(table: &Table, file: Option<&TextFile>, tree: &mut Tree) -> Result<(), Fault> {
    for entry in &table.0 {
        let line = file.map_or(0, |file| file.line(entry.key_span.range().start));
        tree.text(&entry.key, line)?;
        pack(&entry.value, file, tree)?;
    }
    tree.table(table.0.len())
}
