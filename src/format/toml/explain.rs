//! The usual causes of broken TOML, and the way out of each.

use std::ops::Range;

use crate::base::{Fault, TextFile, printable};

/// A line can be many megabytes long, and only this much of it is looked at.
const CONTEXT_BYTES: usize = 200;

pub fn unclosed(file: &TextFile, open: usize, close: u8) -> Fault {
    let help = format!("add the `{}` that ends it", char::from(close));
    Fault::new("not valid TOML: this bracket is never closed", help).at(file.span(open..open + 1))
}

/// Names the cause where the line shows it, and else says `what` is wrong.
pub fn invalid(file: &TextFile, range: Range<usize>, what: &str) -> Fault {
    let text = &file.text;
    let at = text.floor_char_boundary(range.start);
    let near = text.ceil_char_boundary(at.saturating_sub(CONTEXT_BYTES));
    let start = text[near..at].rfind('\n').map_or(near, |newline| near + newline + 1);
    let ahead = &text[start..text.floor_char_boundary(at + CONTEXT_BYTES)];
    let line = ahead.lines().next().unwrap_or("");

    if ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence)) {
        let help = "remove the fence lines at the top and the bottom";
        let fault = Fault::new("a Markdown code fence is not TOML", help);
        return fault.at(file.span(start..start + line.len()));
    }
    if let Some(fault) = stray_character(file, at) {
        return fault;
    }
    let value = line.split_once('=').map(|(_, value)| value.trim_start());
    let starts_point = |first: char| first == '(' || first.is_ascii_digit();
    let help = match value {
        None if start == 0 && line.contains([',', ';', '\t']) && !line.starts_with('[') => {
            "this looks like rows of data, not a scene; check that it is the right file"
        }
        Some(value) if value.starts_with('#') => {
            "`#` starts a comment, so a colour needs quotes: color = \"#dc143c\""
        }
        Some(value) if value.starts_with("{{") => "put an expression in quotes: \"{{ x }}\"",
        Some(value) if value.starts_with(starts_point) && value.contains(',') => {
            "write a point in square brackets, as in [10, 20], and a fraction with a dot, as in 1.5"
        }
        _ if what.contains("escape") => {
            "write a backslash as \\\\, or put the text in 'single quotes'"
        }
        _ => "write `key = value` on each line, with text in \"quotes\" and lists in [brackets]",
    };
    Fault::new(format!("not valid TOML: {}", printable(what)), help).at(file.span(range))
}

/// A look-alike from a word processor or a web page, in the word that starts at `at`.
fn stray_character(file: &TextFile, at: usize) -> Option<Fault> {
    let rest = &file.text[at..];
    let word = rest.char_indices().take(CONTEXT_BYTES).take_while(|&(offset, found)| {
        !" \t\n\"'#,".contains(found) && !rest[offset..].starts_with("\r\n")
    });
    word.into_iter().find_map(|(offset, found)| {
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
        Some(Fault::new(message, help).at(file.span(at + offset..at + offset + found.len_utf8())))
    })
}
