//! Text: fonts, layout, and glyph outlines for the filler.

mod draw;
mod font;
mod kerning;
mod layout;

pub use font::Font;
pub use layout::{Anchor, Text, Turn, Typesetting};
