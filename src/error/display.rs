//! Errors as text.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Error};

/// `text` on one line, with nothing in it that a terminal would act on.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders || matches!(character, '\u{2028}' | '\u{2029}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// A user's word for use in a message: in backticks, printable, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let end = text.floor_char_boundary(120);
    format!("`{}{}`", printable(&text[..end]), if end < text.len() { "..." } else { "" })
}

impl Diagnostic {
    fn render(&self, renderer: &Renderer) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.message()));
        let file = self.file().map(|file| printable(&file.to_string_lossy()));
        if let Some(file) = file.or_else(|| self.place.map(|_| "<scene>".to_owned())) {
            let mut origin = Origin::path(file);
            if let Some(place) = self.place {
                origin = origin.line(place.line as usize).char_column(place.column as usize);
            }
            group = group.element(origin);
        }
        if let (Some(excerpt), Some(line)) = (&self.excerpt, self.line()) {
            let mark = AnnotationKind::Primary.span(excerpt.marked.clone());
            group = group.element(Snippet::source(&excerpt.text).line_start(line).annotation(mark));
        }
        renderer.render(&[group.element(Level::HELP.message(self.help()))])
    }
}

impl Error {
    fn render(&self, renderer: Renderer) -> String {
        // Excerpts are already cut to size.
        let renderer = renderer.term_width(usize::from(u16::MAX));
        let mut parts: Vec<_> = self.diagnostics.iter().map(|one| one.render(&renderer)).collect();
        if self.unlisted > 0 {
            parts.push(format!("... and {} more in this scene", self.unlisted));
        }
        parts.join("\n\n")
    }

    /// The same text as `Display` gives, with a terminal's colours.
    pub(crate) fn colored(&self) -> String {
        self.render(Renderer::styled())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(Renderer::plain()))
    }
}

/// `unwrap` and a `main` that returns an error print `Debug`, so it reads as `Display` does.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}
