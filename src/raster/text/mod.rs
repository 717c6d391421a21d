//! Text: from characters to glyphs in lines, and from those to pixels.
//!
//! `font` reads each `glyph`'s outline, `shape` picks glyphs, `wrap` breaks lines, and `layout`
//! places them. `draw` fills the result, or copies small glyphs from the cache in `masks`.

mod anchor;
mod draw;
mod font;
mod glyph;
mod layout;
mod masks;
mod shape;
mod spans;
#[cfg(test)]
mod tests;
mod wrap;

pub use anchor::Anchor;
pub use font::{Face, Font};
pub use glyph::{ContourPart, Glyph};
pub use layout::{Text, Typesetting};
pub use spans::{TextAlign, TextSpan};
