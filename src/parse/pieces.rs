//! Cuts a scene into documents that `toml` can parse apart, with the same outcome as parsing whole.
//!
//! Cuts are made only where `toml`'s own lexer sees a top-level header. A plain `[[name]]` section
//! means the same in any company, so stretches of them become *runs*. The *frame* is everything
//! else, joined: the settings, and the plain sections that something else could collide with or
//! add to. Those are the first of each name, and the latest of each name before any other header.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rayon::prelude::*;
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::error::Place;

const RUNS_LEXED_TOGETHER: usize = 8;

pub struct Piece<'a> {
    pub source: &'a str,
    pub text: Cow<'a, str>,
    /// For each stretch of the source in it: the offset here, and the offset there.
    parts: Vec<(usize, usize)>,
    /// The place of its first byte in the source.
    pub start: Place,
}

impl<'a> Piece<'a> {
    pub fn whole(source: &'a str) -> Self {
        Self::of(source, 0..source.len(), Place::START)
    }

    fn of(source: &'a str, range: Range<usize>, start: Place) -> Self {
        Self { source, parts: vec![(0, range.start)], text: source[range].into(), start }
    }

    fn append(&mut self, range: Range<usize>) {
        self.parts.push((self.text.len(), range.start));
        self.text.to_mut().push_str(&self.source[range]);
    }

    pub fn in_source(&self, offset: usize) -> usize {
        let (here, there) = self.parts[self.parts.partition_point(|part| part.0 <= offset) - 1];
        there + offset - here
    }
}

/// The frame, and runs of about `run_bytes` each.
pub fn cut(source: &str, run_bytes: usize) -> (Piece<'_>, Vec<Piece<'_>>) {
    let starts = header_offsets(source, RUNS_LEXED_TOGETHER * run_bytes);
    let section = |index: usize| starts[index]..*starts.get(index + 1).unwrap_or(&source.len());
    let is_framed = framed_sections((0..starts.len()).map(|index| &source[section(index)]));

    let mut frame = Piece::of(source, 0..*starts.first().unwrap_or(&source.len()), Place::START);
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (index, is_framed) in is_framed.into_iter().enumerate() {
        let section = section(index);
        match ranges.last_mut() {
            _ if is_framed => frame.append(section),
            Some(run) if run.end == section.start && run.len() < run_bytes => run.end = section.end,
            _ => ranges.push(section),
        }
    }

    let (mut offset, mut place) = (0, Place::START);
    let runs = ranges.into_iter().map(|range| {
        (offset, place) = (range.start, place.after(&source[offset..range.start]));
        Piece::of(source, range, place)
    });
    (frame, runs.collect())
}

/// Where a line starts with `[` outside any string, comment, array or inline table.
///
/// Stretches are lexed on all cores, on the guess that each starts at a header. From the first one
/// that ends inside something, the guess is wrong, and the rest is lexed in one go.
fn header_offsets(source: &str, stretch_bytes: usize) -> Vec<usize> {
    let stretch_from = |start: usize| {
        let least = source.ceil_char_boundary(start + stretch_bytes);
        start..source[least..].find("\n[").map_or(source.len(), |newline| least + newline + 1)
    };
    let next = |last: &Range<usize>| (last.end < source.len()).then(|| stretch_from(last.end));
    let stretches: Vec<_> = std::iter::successors(Some(stretch_from(0)), next).collect();
    let lexed: Vec<_> = stretches.par_iter().map(|range| lex(source, range.clone())).collect();

    let mut offsets = Vec::new();
    for (stretch, (found, ends_at_top_level)) in stretches.into_iter().zip(lexed) {
        if !ends_at_top_level && stretch.end < source.len() {
            offsets.extend(lex(source, stretch.start..source.len()).0);
            break;
        }
        offsets.extend(found);
    }
    offsets
}

/// The headers of a stretch, and whether another could follow right after it.
fn lex(source: &str, stretch: Range<usize>) -> (Vec<usize>, bool) {
    let (text, mut offsets) = (&source[stretch.clone()], Vec::new());
    let (mut depth, mut starts_line) = (0_usize, true);
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::Whitespace | TokenKind::Eof => continue,
            TokenKind::LeftSquareBracket if starts_line && depth == 0 => {
                offsets.push(stretch.start + token.span().start());
                depth = 1;
            }
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                depth = depth.saturating_sub(1);
            }
            _ => {}
        }
        // The lexer calls a lone carriage return a newline too, but the parser does not.
        starts_line =
            token.kind() == TokenKind::Newline && text[..token.span().end()].ends_with('\n');
    }
    (offsets, starts_line && depth == 0)
}

fn framed_sections<'a>(sections: impl Iterator<Item = &'a str>) -> Vec<bool> {
    let (mut seen, mut latest) = (BTreeSet::new(), BTreeMap::new());
    let mut is_framed = Vec::new();
    for (index, section) in sections.enumerate() {
        if let Some(name) = plain_name(section) {
            is_framed.push(latest.insert(name, index).is_none() && seen.insert(name));
        } else {
            is_framed.push(true);
            std::mem::take(&mut latest).into_values().for_each(|index| is_framed[index] = true);
        }
    }
    is_framed
}

/// The name in a header of the form `[[name]]`.
fn plain_name(section: &str) -> Option<&str> {
    let inside = section.strip_prefix("[[")?.trim_start_matches(' ');
    let length = inside.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (name, rest) = inside.split_at(length);
    (length > 0 && rest.trim_start_matches(' ').starts_with("]]")).then_some(name)
}
