//! What is wrong with an input, where, and the way out.

mod display;
mod faults;
mod repeats;

use std::ops::Range;
use std::path::{Path, PathBuf};

pub(crate) use faults::{Faults, Remarks};
pub(crate) use repeats::{News, Repeats};

use crate::base::{Place, Span, TextFile, printable, quoted};

/// What is wrong and how to mend it. With its file's text it becomes a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub message: String,
    pub help: String,
    pub span: Option<Span>,
    /// How it came about: the loops' values, the components and the includes.
    pub notes: Vec<String>,
    /// Where it is shown. Most faults get this from their span, when they become a diagnostic.
    pub quote: Option<Box<Quote>>,
}

/// A place in a file, which no longer needs the file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quote {
    file: Option<PathBuf>,
    place: Place,
    excerpt: Option<Excerpt>,
}

impl Fault {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
            span: None,
            notes: Vec::new(),
            quote: None,
        }
    }

    /// Shows it at the bytes `range` of a file.
    pub fn quoting(self, file: &TextFile, range: Range<usize>) -> Self {
        let start = file.text.floor_char_boundary(range.start);
        let excerpt = Some(Excerpt::of(&file.text, start..range.end));
        let quote = Quote { file: file.path.clone(), place: file.place(start), excerpt };
        Self { quote: Some(Box::new(quote)), ..self }
    }

    /// Only its place, for a file that may not be quoted. Any message can hold words of the file.
    pub fn withheld(self) -> Self {
        let fault = Self::new(
            "the fault here is not shown: a link leads to this file, which lies outside the \
             working directory and the folders that were named",
            "if the link is meant, allow the folder that it leads to with --root DIR",
        );
        let quote = self.quote.map(|quote| Box::new(Quote { excerpt: None, ..*quote }));
        Self { span: self.span, quote, ..fault }
    }

    /// Says where it is, unless that is known already.
    pub fn at(self, span: impl Into<Option<Span>>) -> Self {
        Self { span: self.span.or(span.into()), ..self }
    }

    /// Says how it came about, unless that is known already.
    pub fn noting(self, notes: impl FnOnce() -> Vec<String>) -> Self {
        if self.notes.is_empty() { Self { notes: notes(), ..self } } else { self }
    }

    /// A failure to read, write or list a file; `action` is the verb.
    pub fn io(action: &str, error: &std::io::Error) -> Self {
        use std::io::ErrorKind;
        let help = match error.kind() {
            ErrorKind::NotFound => "check the path and its spelling",
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => "check its permissions",
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some space on the disk",
            ErrorKind::IsADirectory => "name a file, not a folder",
            ErrorKind::NotADirectory | ErrorKind::AlreadyExists => {
                "a file stands where a folder is needed; move it, or choose another path"
            }
            _ => "check the path, then try again",
        };
        Self::new(format!("cannot {action}: {error}"), help)
    }

    /// Says what the fault belongs to, as in ``circle "hub": ...``.
    pub fn about(self, subject: &str) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    /// Names the file, as in ``font `a.ttf`: ...``.
    pub fn about_file(self, noun: &str, path: &Path) -> Self {
        self.about(&format!("{noun} {}", quoted(&path.to_string_lossy())))
    }

    pub fn in_file(self, file: &Path) -> Error {
        Error::from(self).in_file(Some(file))
    }
}

/// The stretch of a source line that a message shows.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    /// Generated scenes can be one line of many megabytes.
    const CONTEXT_BYTES: usize = 60;

    fn of(source: &str, span: Range<usize>) -> Self {
        let line_start = source[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
        let rest = &source[span.start..];
        let line_end = span.start + rest.find(['\r', '\n']).unwrap_or(rest.len());
        let start = source.ceil_char_boundary(span.start.saturating_sub(Self::CONTEXT_BYTES));
        let start = start.max(line_start);
        let end = source.floor_char_boundary(line_end.min(span.start + 2 * Self::CONTEXT_BYTES));
        let marked_end = source.floor_char_boundary(span.end.clamp(span.start, end));

        let shown = |range: Range<usize>| printable(&source[range].replace('\t', "    "));
        let mut text = String::from(if start > line_start { "..." } else { "" });
        text += &shown(start..span.start);
        let marked_start = text.len();
        text += &shown(span.start..marked_end);
        let marked = marked_start..text.len();
        text += &shown(marked_end..end);
        text += if end < line_end { "..." } else { "" };
        Self { text, marked }
    }
}

/// One thing that is wrong: what, where, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    fault: Fault,
    file: Option<PathBuf>,
    severity: Severity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Error,
    Warning,
    /// Listed with the warnings, but never made an error.
    Note,
}

impl Diagnostic {
    pub(crate) fn new(fault: Fault) -> Self {
        let file = fault.quote.as_ref().and_then(|quote| quote.file.clone());
        Self { fault, file, severity: Severity::Error }
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub(crate) fn into_note(self) -> Self {
        Self { severity: Severity::Note, ..self }
    }

    pub(crate) fn in_file(self, file: Option<&Path>) -> Self {
        Self { file: self.file.or(file.map(Path::to_owned)), ..self }
    }

    /// What is wrong. The wording may improve between releases.
    pub fn message(&self) -> &str {
        &self.fault.message
    }

    /// How to mend it.
    pub fn help(&self) -> &str {
        &self.fault.help
    }

    /// How it came about: the values of the loops, the components and the includes.
    ///
    /// ```
    /// let text = "version = 2\ncircle = [{ for = 'r in [1, -1]', center = [0, 0], radius = 'r' }]";
    /// let error = rastrum::Scene::parse(text).unwrap_err();
    /// assert_eq!(error.diagnostics()[0].notes(), ["`r` is `-1`"]);
    /// ```
    pub fn notes(&self) -> &[String] {
        &self.fault.notes
    }

    /// The file, if the scene came from one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, counted from 1, if the fault has a place in a scene's text.
    pub fn line(&self) -> Option<usize> {
        self.fault.quote.as_ref().map(|quote| quote.place.line as usize)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.fault.quote.as_ref().map(|quote| quote.place.column as usize)
    }
}

/// Why a scene could not be read or built. It prints as the command's messages do.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    unlisted: usize,
}

impl Error {
    /// Warnings as errors, if there are any.
    pub(crate) fn strict(warnings: &[Diagnostic]) -> Result<(), Self> {
        let diagnostics = Vec::from_iter(
            warnings
                .iter()
                .filter(|one| one.severity == Severity::Warning)
                .map(|one| Diagnostic { severity: Severity::Error, ..one.clone() }),
        );
        if diagnostics.is_empty() { Ok(()) } else { Err(Self { diagnostics, unlisted: 0 }) }
    }

    /// With one more note on each fault.
    pub(crate) fn with_note(mut self, note: &str) -> Self {
        self.diagnostics.iter_mut().for_each(|one| one.fault.notes.push(note.to_owned()));
        self
    }

    /// With more at the end of each help.
    pub(crate) fn with_help(mut self, more: &str) -> Self {
        self.diagnostics.iter_mut().for_each(|one| one.fault.help += more);
        self
    }

    /// Names the file of the faults that have none.
    pub(crate) fn in_file(self, file: Option<&Path>) -> Self {
        let diagnostics = self.diagnostics.into_iter().map(|one| one.in_file(file)).collect();
        Self { diagnostics, ..self }
    }

    /// The faults in file order: at least one, and only the first of very many.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl std::error::Error for Error {}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], unlisted: 0 }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Diagnostic::new(fault).into()
    }
}
