//! The first stage: bytes to a document whose values know their file and place.

mod cache;
pub mod decode;
mod document;
mod loader;
pub mod png;
mod source_map;
mod text_file;
pub mod toml;

pub use document::{Data, Entry, Table, Value};
pub use loader::{Assets, Loader};
pub use source_map::SourceMap;
pub use text_file::{FileId, Place, Span, TextFile};
