//! Results as text, JSON, GitHub annotations, Markdown, JUnit and HTML.
//!
//! Each command's data becomes one `Report`, and every format is written from that.

pub mod check;
pub mod compare;
pub mod diff;
mod edits;
mod embedded;
mod folder;
pub mod github;
mod html;
mod json;
mod junit;
mod markdown;
pub mod scenes;
pub mod schema;
mod table;
pub mod text;
pub mod trace;
pub mod verify;

use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use smol_str::SmolStr;

pub use folder::Folder;
use table::Table;

use crate::diff::Difference;
use crate::error::repeats::Told;
use crate::error::{Diagnostic, Error, printable, quoted};
use crate::files::slashed;
use crate::golden::{Culprit, Location};
pub use crate::limits::counted;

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

/// A file, or one of the images of a scene that has several.
#[derive(Clone)]
pub struct Subject {
    /// As the user gave it, which need not be printable.
    pub file: String,
    pub image: Option<SmolStr>,
    /// Also true for a row that is too bad to give a name.
    pub is_one_of_many: bool,
}

impl Subject {
    pub fn file(path: &Path) -> Self {
        Self { file: slashed(path), image: None, is_one_of_many: false }
    }

    pub fn told<'a>(&'a self, warnings: &'a [Diagnostic], error: Option<&'a Error>) -> Told<'a> {
        let series = self.is_one_of_many.then_some(&*self.file);
        Told { series, image: self.image.as_deref(), warnings, error }
    }

    fn name(&self) -> String {
        printable(
            &self
                .image
                .as_ref()
                .map_or_else(|| self.file.clone(), |image| format!("{} [{image}]", self.file)),
        )
    }
}

/// The result for one subject.
pub struct Entry {
    pub subject: Subject,
    /// Where an annotation should point.
    pub location: Option<Location>,
    pub status: &'static str,
    /// The status as people are shown it.
    pub label: &'static str,
    /// The command that accepts this failure alone.
    pub accept: Option<String>,
    pub outcome: Outcome,
    /// Whether it is worth listing although it passed.
    pub is_notable: bool,
    pub blocks: Vec<Block>,
    pub error: Option<Error>,
    pub warnings: Vec<Diagnostic>,
    pub views: Vec<View>,
}

/// Its text is printable: each line is one line.
pub enum Block {
    Text(String),
    Command(String),
    /// Lines whose columns must stay aligned.
    Sketch(Vec<String>),
    Remarks(Vec<Remark>),
    Table(Table),
}

/// An edit in words, with its place in the scene and in the image.
pub struct Remark {
    pub text: String,
    pub location: Option<Location>,
    pub outlines: Vec<[i64; 4]>,
}

impl Remark {
    fn place(&self) -> Option<String> {
        self.location
            .as_ref()
            .map(|location| format!("{}:{}", printable(&location.file), location.line))
    }

    fn line(&self) -> String {
        self.place().map_or_else(|| self.text.clone(), |place| format!("{} ({place})", self.text))
    }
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

impl View {
    pub fn of(picture: Picture) -> Self {
        Self { pictures: vec![picture], difference: None }
    }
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
    fn new(subject: Subject, status: &'static str, outcome: Outcome) -> Self {
        Self {
            subject,
            location: None,
            status,
            label: if (status, outcome) == ("bytes-differ", Outcome::Passed) {
                "match in pixels"
            } else {
                status
            },
            accept: None,
            outcome,
            is_notable: false,
            blocks: Vec::new(),
            error: None,
            warnings: Vec::new(),
            views: Vec::new(),
        }
    }

    fn of_error(subject: Subject, error: Error) -> Self {
        Self { error: Some(error), ..Self::new(subject, "error", Outcome::Error) }
    }

    fn name(&self) -> String {
        self.subject.name()
    }

    pub fn told(&self) -> Told<'_> {
        self.subject.told(&self.warnings, self.error.as_ref())
    }

    /// Whether it has passed, but is no match.
    fn is_neutral(&self) -> bool {
        self.outcome == Outcome::Passed
            && (self.is_notable && self.status != "match" || self.status == "differ")
    }

    fn is_listed(&self) -> bool {
        self.is_notable || self.outcome != Outcome::Passed
    }

    fn say(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }
}

impl Culprit {
    /// A scene from standard input keeps the name that the user gave it.
    fn file<'a>(&'a self, scene: &'a str) -> &'a str {
        self.location.as_ref().filter(|_| scene != "-").map_or(scene, |location| &location.file)
    }

    fn describe(&self, scene: &str) -> String {
        let line = self
            .location
            .as_ref()
            .map(|location| format!(":{}", location.line))
            .unwrap_or_default();
        format!(
            "{} at {}{line}",
            shape_label(self.kind.name(), self.name.as_deref(), self.words.as_deref()),
            printable(self.file(scene))
        )
    }
}

/// A shape by its name, and by its words if it has any: ``text `title` "Payments"``.
fn shape_label(kind: &str, name: Option<&str>, words: Option<&str>) -> String {
    let words = words.filter(|_| kind == "text" || name.is_none()).map(in_quotes);
    Vec::from_iter([Some(printable(kind)), name.map(quoted), words].into_iter().flatten()).join(" ")
}

/// A user's words in quotation marks, cut short if they are long.
fn in_quotes(words: &str) -> String {
    let end = words.floor_char_boundary(60);
    format!("\"{}{}\"", printable(&words[..end]), if end < words.len() { "..." } else { "" })
}
