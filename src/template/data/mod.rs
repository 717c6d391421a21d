//! Data files to terms. What they hold is never evaluated.

mod csv;
mod encoding;
mod json;
mod numerals;
mod sheet;
#[cfg(test)]
mod tests;
mod tree;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use json::of_rust;
pub use sheet::{Cell, Row};
pub use tree::Branch;
use tree::Tree;
use unicode_normalization::UnicodeNormalization;

use crate::base::{Fault, Span, TextFile, printable, slashed};
use crate::files::has_extension;
use crate::format::{Data, Value, toml};
use crate::template::expression::Term;

/// A row of a data file.
#[derive(Clone, Debug)]
pub struct Origin {
    file: Arc<str>,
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

/// The form is told by the extension, or else by the first character. A fault quotes the data
/// at once, since the text is not kept.
pub fn read(bytes: Vec<u8>, path: &Path) -> Result<Term, Fault> {
    let is =
        |extensions: &[&str]| extensions.iter().any(|extension| has_extension(path, extension));
    let text = encoding::text(bytes).map_err(|fault| fault.about_file("data", path))?;
    if text.trim().is_empty() {
        let help =
            "check what wrote it; a table with no rows still has its header, and JSON its []";
        return Err(Fault::new("the file is empty", help).about_file("data", path));
    }
    let (file, name) = (TextFile::alone(Some(path), text), Arc::from(slashed(path)));
    let is_bracketed = file.text.trim_start().starts_with(['[', '{']);
    let term = match () {
        () if is(&["toml"]) => toml::parse(&file)
            .and_then(|table| literal(&Value { span: file.span(0..0), data: Data::Table(table) })),
        () if is(&["jsonl", "ndjson"]) => json::read(&file, &name, true),
        () if is(&["json"]) || (is_bracketed && !is(&["csv", "tsv"])) => {
            json::read(&file, &name, false)
        }
        () => csv::read(&file, name),
    };
    term.map_err(|mut fault| {
        let range = fault.span.take().map_or(0..0, Span::range);
        fault.quoting(&file, range)
    })
}

/// What to call data from a pipe, which stands in for the file `declared`.
pub fn name_of_pipe(bytes: &[u8], declared: &str) -> PathBuf {
    let is = |extension| has_extension(Path::new(declared), extension);
    PathBuf::from(match bytes.trim_ascii_start().first() {
        Some(b'{') if ["csv", "tsv", "jsonl", "ndjson"].into_iter().any(is) => "<stdin>.jsonl",
        first if is("toml") && first != Some(&b'{') => "<stdin>.toml",
        _ => "<stdin>",
    })
}

/// A TOML value as it is written, with no expression in it evaluated.
pub fn literal(value: &Value) -> Result<Term, Fault> {
    let mut tree = Tree::default();
    pack(value, &mut tree)?;
    Ok(tree.finish(None))
}

fn pack(value: &Value, tree: &mut Tree) -> Result<(), Fault> {
    let packed = match &value.data {
        Data::Text(text) | Data::Date(text) => tree.text(text),
        Data::Integer(integer) => tree.integer((*integer).into()),
        Data::Float(float) => tree.number(*float),
        Data::Flag(flag) => tree.flag(*flag),
        Data::List(_) | Data::Pair(_) => {
            let items = value.list().unwrap_or_default();
            for item in items.iter() {
                pack(item, tree)?;
            }
            tree.list(items.len())
        }
        Data::Table(_) | Data::Folded(_) => {
            let table = value.table().unwrap_or_default();
            for entry in &table.0 {
                tree.text(&entry.key)?;
                pack(&entry.value, tree)?;
            }
            tree.table(table.0.len())
        }
    };
    packed.map_err(|fault| fault.at(value.span))
}
