//! Text: from characters to glyphs in lines, and from those to pixels.

mod anchor;
mod draw;
mod font;
mod glyph;
mod layout;
mod masks;
mod shape;
#[cfg(test)]
mod tests;
mod wrap;

pub use anchor::Anchor;
pub use font::{Face, Font};
pub use layout::{Text, Typesetting};
