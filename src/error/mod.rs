//! What is wrong with an input, where, and the way out.

mod display;

use std::ops::Range;
use std::path::{Path, PathBuf};

pub(crate) use display::{printable, quoted};

/// What is wrong and how to mend it, before anyone knows where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub message: String,
    pub help: String,
}

impl Fault {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { message: message.into(), help: help.into() }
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

    pub fn in_file(self, file: &Path) -> Error {
        Error::from(self).in_file(Some(file))
    }
}

/// A line and a column of a scene file, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The place that follows `text`, where `text` begins at this one.
    pub fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((above, last)) => Self {
                line: self.line + 1 + line_breaks(above),
                column: 1 + last.chars().count() as u32,
            },
            None => Self { column: self.column + text.chars().count() as u32, ..self },
        }
    }
}

/// Counted in blocks whose sum fits a byte, which the compiler turns into wide comparisons.
fn line_breaks(text: &str) -> u32 {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.as_bytes().chunks(128).map(|block| u32::from(in_block(block))).sum()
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
    place: Option<Place>,
    excerpt: Option<Excerpt>,
}

impl Diagnostic {
    pub(crate) fn new(fault: Fault, place: Option<Place>) -> Self {
        Self { fault, file: None, place, excerpt: None }
    }

    /// A fault at the bytes `span` of `source`.
    pub(crate) fn in_source(fault: Fault, source: &str, span: Range<usize>) -> Self {
        let start = source.floor_char_boundary(span.start);
        Self {
            excerpt: Some(Excerpt::of(source, start..span.end)),
            ..Self::new(fault, Some(Place::START.after(&source[..start])))
        }
    }

    /// What is wrong. The wording may improve between releases.
    pub fn message(&self) -> &str {
        &self.fault.message
    }

    /// How to mend it.
    pub fn help(&self) -> &str {
        &self.fault.help
    }

    /// The file, if the scene came from one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, counted from 1, if the fault has a place in a scene's text.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|place| place.line as usize)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.map(|place| place.column as usize)
    }
}

/// Why a scene could not be read or built. It prints as the command's messages do.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    unlisted: usize,
    inputs: Vec<PathBuf>,
}

impl Error {
    /// More than this many faults in one scene are counted, not listed.
    pub(crate) const MOST_LISTED: usize = 20;

    pub(crate) fn listing(diagnostics: Vec<Diagnostic>, unlisted: usize) -> Self {
        Self { diagnostics, unlisted, inputs: Vec::new() }
    }

    pub(crate) fn with_inputs(self, inputs: Vec<PathBuf>) -> Self {
        Self { inputs, ..self }
    }

    /// The files besides its own that the scene tried to read. A change to one may mend it.
    pub(crate) fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    pub(crate) fn in_file(mut self, file: Option<&Path>) -> Self {
        for diagnostic in &mut self.diagnostics {
            diagnostic.file = file.map(Path::to_owned);
        }
        self
    }

    /// The faults in file order: at least one, and only the first of very many.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl std::error::Error for Error {}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::listing(vec![diagnostic], 0)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Diagnostic::new(fault, None).into()
    }
}
