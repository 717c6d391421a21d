//! Errors as text.

use std::fmt;
use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::{Diagnostic, Error, Excerpt, Faults, Severity};
use crate::base::printable;

/// A terminal's codes for each part of a message.
struct Styles {
    error: &'static str,
    warning: &'static str,
    gutter: &'static str,
    strong: &'static str,
    reset: &'static str,
}

const PLAIN: Styles = Styles { error: "", warning: "", gutter: "", strong: "", reset: "" };
const COLORED: Styles = Styles {
    error: "\x1b[1;31m",
    warning: "\x1b[1;33m",
    gutter: "\x1b[1;34m",
    strong: "\x1b[1m",
    reset: "\x1b[0m",
};

impl Diagnostic {
    /// In the layout of the Rust compiler, whose `file:line:column` editors can follow.
    fn render(&self, Styles { error, warning, gutter, strong, reset }: &Styles) -> String {
        let (color, label) = match self.severity {
            Severity::Error => (error, "error"),
            Severity::Warning => (warning, "warning"),
            Severity::Note => (gutter, "note"),
        };
        let number = self.line().map(|line| line.to_string()).unwrap_or_default();
        let margin = " ".repeat(number.len().max(1));
        let mut lines = vec![format!("{color}{label}{reset}: {strong}{}{reset}", self.message())];

        let quote = self.fault.quote.as_deref();
        let place = quote.map(|quote| format!(":{}:{}", quote.place.line, quote.place.column));
        if self.file.is_some() || place.is_some() {
            let file = self.file().map_or("<scene>".into(), Path::to_string_lossy);
            let (file, place) = (printable(&file), place.unwrap_or_default());
            lines.push(format!("{margin}{gutter}-->{reset} {file}{place}"));
        }
        if let Some(Excerpt { text, marked }) = quote.and_then(|quote| quote.excerpt.as_ref()) {
            let indent = " ".repeat(text[..marked.start].width());
            let carets = "^".repeat(text[marked.clone()].width().max(1));
            lines.push(format!("{margin} {gutter}|{reset}"));
            lines.push(format!("{gutter}{number} |{reset} {text}"));
            lines.push(format!("{margin} {gutter}|{reset} {indent}{color}{carets}{reset}"));
        }
        for note in &self.fault.notes {
            lines.push(format!("{margin} {gutter}={reset} {strong}note{reset}: {note}"));
        }
        lines.push(format!("{margin} {gutter}={reset} {strong}help{reset}: {}", self.help()));
        lines.join("\n")
    }

    /// The same text as `Display` gives, with a terminal's colours.
    pub(crate) fn colored(&self) -> String {
        self.render(&COLORED)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(&PLAIN))
    }
}

impl Error {
    fn render(&self, styles: &Styles) -> String {
        let mut parts: Vec<_> = self.diagnostics.iter().map(|one| one.render(styles)).collect();
        match self.unlisted {
            0 => {}
            Faults::MOST_COUNTED.. => parts.push("... and many more in this scene".to_owned()),
            count => parts.push(format!("... and {count} more in this scene")),
        }
        parts.join("\n\n")
    }

    /// The same text as `Display` gives, with a terminal's colours.
    pub(crate) fn colored(&self) -> String {
        self.render(&COLORED)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(&PLAIN))
    }
}

/// `unwrap` and a `main` that returns an error print `Debug`, so it reads as `Display` does.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}
