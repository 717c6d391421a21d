//! The syntax of scene files: TOML values with their places in the text, and the keys that check them.
//!
//! `toml` reads a text into `Value`s. A `Key` has a `Form`, which turns a value into a checked `Datum`.
//! Reading, the library's builder, suggestions and the JSON Schema all follow from one `Key`.

mod datum;
pub mod dot;
mod form;
mod keys;
pub mod toml;
mod value;

pub use datum::{Datum, End, FromDatum};
pub use form::Form;
pub(crate) use keys::fields;
pub use keys::{Field, Fields, Key, Keys, Setting};
pub use value::{Data, Entry, Table, Value};
