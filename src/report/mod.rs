//! Results as text, JSON, GitHub annotations, Markdown, JUnit and HTML.
//!
//! Each command's data becomes one `Report`, and every format is written from that.

pub mod check;
pub mod compare;
pub mod diff;
mod folder;
pub mod github;
mod html;
mod junit;
mod markdown;
pub mod scenes;
pub mod schema;
mod table;
pub mod text;
pub mod trace;

use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

pub use folder::Folder;
use table::Table;

use crate::diff::Difference;
use crate::error::{Error, printable};
use crate::files::slashed;
use crate::golden::Culprit;
use crate::limits::grouped;

pub struct Report {
    pub command: &'static str,
    /// The result in one line.
    pub summary: String,
    /// What holds for all the entries together.
    pub overview: Vec<Block>,
    pub entries: Vec<Entry>,
    pub json: Value,
}

/// Ordered from best to worst. The discriminant is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Passed = 0,
    Failed = 1,
    Error = 2,
}

/// The result for one file.
pub struct Entry {
    /// As the user gave it, which need not be printable.
    pub file: String,
    /// The line of the file that an annotation should point at.
    pub line: Option<u32>,
    pub status: &'static str,
    pub outcome: Outcome,
    /// Whether it is worth listing although it passed.
    pub is_notable: bool,
    pub blocks: Vec<Block>,
    pub error: Option<Error>,
    pub views: Vec<View>,
}

/// Its text is printable: each line is one line.
pub enum Block {
    Text(String),
    Command(String),
    Table(Table),
}

/// Images to look at together: one, or an old and a new one.
#[derive(Clone, Serialize)]
pub struct View {
    pub pictures: Vec<Picture>,
    pub difference: Option<Marks>,
}

#[derive(Clone, Serialize)]
pub struct Picture {
    pub label: String,
    /// Relative to the report's folder.
    pub file: String,
}

#[derive(Clone, Serialize)]
pub struct Marks {
    pub file: String,
    pub count: u64,
    pub first: [i64; 2],
    pub bounds: [i64; 4],
}

impl Marks {
    pub fn new(file: String, Difference { count, bounds, first, .. }: Difference) -> Self {
        let bounds = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y];
        Self { file, count, first: [first.x, first.y], bounds }
    }
}

impl Report {
    pub fn outcome(&self) -> Outcome {
        self.entries.iter().map(|entry| entry.outcome).max().unwrap_or(Outcome::Passed)
    }

    /// The entries with errors, then the failures, then the rest.
    fn worst_first(&self) -> Vec<&Entry> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|entry| std::cmp::Reverse((entry.outcome, entry.is_notable)));
        entries
    }
}

impl Entry {
    fn new(file: &Path, status: &'static str, outcome: Outcome) -> Self {
        Self {
            file: slashed(file),
            line: None,
            status,
            outcome,
            is_notable: false,
            blocks: Vec::new(),
            error: None,
            views: Vec::new(),
        }
    }

    fn of_error(file: &Path, error: Error) -> Self {
        Self { error: Some(error), ..Self::new(file, "error", Outcome::Error) }
    }

    fn name(&self) -> String {
        printable(&self.file)
    }

    fn is_listed(&self) -> bool {
        self.is_notable || self.outcome != Outcome::Passed
    }

    fn say(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// The keys that every command gives for a scene, and then `more`.
    fn json(&self, more: Value) -> Value {
        let mut object = json!({ "scene": self.file, "status": self.status });
        extend(&mut object, more);
        if let Some(error) = &self.error {
            let diagnostics = error.diagnostics().iter().map(|fault| {
                json!({
                    "file": fault.file().map(slashed),
                    "line": fault.line(),
                    "column": fault.column(),
                    "message": fault.message(),
                    "help": fault.help(),
                })
            });
            object["errors"] = diagnostics.collect();
        }
        object
    }
}

fn extend(object: &mut Value, more: Value) {
    if let (Value::Object(object), Value::Object(more)) = (object, more) {
        object.extend(more);
    }
}

impl Culprit {
    fn describe(&self, scene: &str) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{} at {}{line}", self.kind.label(self.name.as_deref()), printable(scene))
    }

    fn json(&self, scene: &str) -> Value {
        let Self { kind, name, line, pixels } = self;
        json!({ "kind": kind.to_string(), "name": name, "file": scene, "line": line, "pixels": pixels })
    }
}

/// "1 scene", "1,200 scenes".
pub fn counted(count: impl TryInto<i64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(i64::MAX);
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}
