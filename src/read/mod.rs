//! The first stage: bytes to a document whose values know their file and place.

pub mod decode;
mod document;
mod loader;
pub mod png;
mod text_file;
pub mod toml;

pub use document::{Data, Entry, Table, Value};
pub use loader::{Loader, lock};
pub use text_file::{FileId, Place, Span, TextFile};
