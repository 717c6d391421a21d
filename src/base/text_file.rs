//! The text of an input, and places in it.

use std::num::NonZeroU32;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Tells apart the files that one `SourceMap` has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(super) NonZeroU32);

/// Some bytes of a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    /// For a value that is given in code. No fault may keep it.
    pub const NOWHERE: Self = Self { file: FileId(NonZeroU32::MAX), start: 0, end: 0 };

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The bytes `within` it.
    pub fn part(self, within: Range<usize>) -> Self {
        let at = |offset: usize| self.start.saturating_add(offset as u32).min(self.end);
        Self { file: self.file, start: at(within.start), end: at(within.end.max(within.start)) }
    }
}

pub struct TextFile {
    pub id: FileId,
    /// `None` for a scene that was given as text.
    pub path: Option<PathBuf>,
    pub text: String,
    /// How many line breaks come before each block of the text, once a place has been asked for.
    breaks: OnceLock<Vec<u32>>,
}

impl TextFile {
    const BLOCK: usize = 4096;

    pub fn new(id: FileId, path: Option<&Path>, text: String) -> Self {
        Self { id, path: path.map(Path::to_owned), text, breaks: OnceLock::new() }
    }

    /// One that is in no `SourceMap`, so that no fault may keep a span of it.
    pub fn alone(path: Option<&Path>, text: String) -> Arc<Self> {
        Arc::new(Self::new(Span::NOWHERE.file, path, text))
    }

    pub fn place(&self, offset: usize) -> Place {
        let offset = self.text.floor_char_boundary(offset);
        let line_start = self.text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let column = 1 + self.text[line_start..offset].chars().count() as u32;
        Place { line: self.line(offset), column }
    }

    pub fn line(&self, offset: usize) -> u32 {
        let (bytes, offset) = (self.text.as_bytes(), offset.min(self.text.len()));
        let breaks = self.breaks.get_or_init(|| {
            let sums = bytes
                .chunks(Self::BLOCK)
                .scan(0, |sum, block| Some(std::mem::replace(sum, *sum + line_breaks(block))));
            sums.chain([line_breaks(bytes)]).collect()
        });
        let within_block = line_breaks(&bytes[offset - offset % Self::BLOCK..offset]);
        1 + breaks[offset / Self::BLOCK] + within_block
    }

    /// The limit on a file's size keeps offsets within 32 bits.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.id, start: range.start as u32, end: range.end as u32 }
    }

    /// What the paths in this file are relative to.
    pub fn folder(&self) -> &Path {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }
}

impl std::fmt::Debug for TextFile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("TextFile").field(&self.path).finish()
    }
}

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

/// Counted in blocks whose sum fits a byte, which the compiler turns into wide comparisons.
fn line_breaks(text: &[u8]) -> u32 {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.chunks(128).map(|block| u32::from(in_block(block))).sum()
}
