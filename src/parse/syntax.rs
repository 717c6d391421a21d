//! TOML's own errors, and their usual causes.

use std::ops::Range;

use toml::de::DeTable;
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::pieces::Piece;
use super::{Faults, Problem};
use crate::error::{Fault, printable};

/// Whatever `toml` can make of a piece. Its earliest error goes to `faults`.
pub fn parse<'a>(piece: &'a Piece<'_>, faults: &mut Faults) -> DeTable<'a> {
    let (table, errors) = DeTable::parse_recoverable(&piece.text);
    let mut longest_key = None;
    let located = errors.iter().map(|error| {
        let unplaced = || longest_key.get_or_insert_with(|| overlong_key(&piece.text)).clone();
        (error.span().unwrap_or_else(unplaced), error.message())
    });
    faults.syntax = located.min_by_key(|(span, _)| span.start).map(|(span, message)| {
        Fault::new(format!("not valid TOML: {}", printable(message)), String::new()).at(span)
    });
    table.into_inner()
}

/// The one error that `toml` gives no place is a key with too many dots.
fn overlong_key(text: &str) -> Range<usize> {
    const MOST_DOTS: usize = 80;
    let mut dots = 0;
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::Dot if dots + 1 == MOST_DOTS => {
                return token.span().start()..token.span().end();
            }
            TokenKind::Dot => dots += 1,
            TokenKind::Newline | TokenKind::Equals | TokenKind::Comma => dots = 0,
            _ => {}
        }
    }
    0..0
}

/// Names the cause where the line shows it, and adds the way out.
pub fn explain(Problem { span, fault }: Problem, source: &str) -> Problem {
    let at = source.floor_char_boundary(span.start);
    let start = source[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let line = source[start..].lines().next().unwrap_or("");

    if line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~") {
        let help = "remove the fence lines at the top and the bottom";
        return Fault::new("a Markdown code fence is not TOML", help).at(start..start + line.len());
    }
    if let Some(problem) = stray_character(line, start) {
        return problem;
    }
    let header = line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let value = line.split_once('=').map_or("", |(_, value)| value.trim_start());
    let help = if fault.message.contains("duplicate") && header.is_some() {
        "a table appears once; write every shape's header with two brackets, as in [[line]]"
    } else if fault.message.contains("duplicate") {
        "give each key once in a table; start each shape with its own header, as in [[line]]"
    } else if value.starts_with('#') {
        "`#` starts a comment, so a colour needs quotes: color = \"#dc143c\""
    } else if value.starts_with(|first: char| first == '(' || first.is_ascii_digit())
        && value.contains(',')
    {
        "write a point in square brackets, as in [10, 20], and a fraction with a dot, as in 1.5"
    } else if fault.message.contains("escape") {
        "write a backslash as \\\\, or put the text in 'single quotes'"
    } else {
        "write `key = value` on each line, with text in \"quotes\" and lists in [brackets]"
    };
    Fault::new(fault.message, help).at(span)
}

/// A look-alike that a word processor or a web page put outside any string or comment.
fn stray_character(line: &str, start: usize) -> Option<Problem> {
    let bare = Source::new(line)
        .lex()
        .filter(|token| matches!(token.kind(), TokenKind::Atom | TokenKind::Newline));
    let mut characters = bare.flat_map(|token| {
        let span = token.span().start()..token.span().end();
        line[span.clone()].char_indices().map(move |(offset, found)| (span.start + offset, found))
    });
    characters.find_map(|(offset, found)| {
        let (what, help) = match found {
            '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", "use a plain space"),
            '\u{2018}'..='\u{201f}' | '«' | '»' => ("a smart quote", "use straight quotes: \""),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "use a plain minus: -"),
            '\u{200b}'..='\u{200f}' | '\u{2060}' => ("an invisible character", "delete it"),
            '\u{feff}' => ("a byte-order mark inside the file", "delete it"),
            '\r' => ("a carriage return alone", "save the file with LF or CRLF line endings"),
            _ if found.is_control() => ("a control character", "delete it"),
            _ if found.is_whitespace() => ("a typographic space", "use a plain space"),
            _ => return None,
        };
        let message = format!("{what} (U+{:04X}) is not valid TOML here", u32::from(found));
        Some(Fault::new(message, help).at(start + offset..start + offset + found.len_utf8()))
    })
}
