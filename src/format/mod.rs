//! The syntax of scene files: TOML values with their places in the text, and the keys that check them.
//!
//! `toml` reads a text into `Value`s. A `Key` has a `Form`, which turns a value into a checked `Datum`.
//! Reading, the library's builder, suggestions and the JSON Schema all follow from one `Key`.
//! `dates`, `amounts` and `printf` are the small syntaxes within values, which templates and charts share.

pub mod amounts;
pub mod dates;
mod datum;
pub mod dot;
mod family;
mod form;
mod keys;
pub mod printf;
mod samples;
pub mod toml;
mod value;
mod written;

pub use datum::{Datum, End, FromDatum};
pub use family::Family;
pub use form::Form;
pub(crate) use keys::fields;
pub use keys::{Field, Fields, Key, Keys, Setting};
pub use samples::{Quantity, Sample, Samples};
pub use value::{Data, Entry, Table, Value};
pub use written::Written;
