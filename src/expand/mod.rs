//! A document to its settings and an ordered list of plain shapes, each with where it came from.

mod control;
mod document;
mod expander;
mod includes;
#[cfg(feature = "cli")]
mod named_files;
#[cfg(feature = "cli")]
mod nature;
mod node;
mod output;
mod pattern;
mod program;
mod slots;
mod vars;
#[cfg(feature = "cli")]
mod writer;

use std::collections::BTreeMap;

use smol_str::SmolStr;

pub use document::Document;
#[cfg(feature = "cli")]
pub use document::{VERSION, defaults_fields};
pub use node::{Listed, Node};
pub use output::{Named, check_for_windows};
#[cfg(feature = "cli")]
pub use pattern::Bare;
pub use program::{Inputs, Program};
pub use slots::Reader;
#[cfg(feature = "cli")]
pub use vars::Source as DataSource;
#[cfg(feature = "cli")]
pub use writer::Writer;
#[cfg(feature = "cli")]
pub use {named_files::note_named_files, nature::Nature};

use crate::error::Fault;
use crate::keys::Keys;
use crate::read::Span;
use crate::shapes::Kind;

/// The top level of a scene, apart from its shapes.
#[derive(Default)]
pub struct Settings {
    pub canvas: Option<(Keys, Span)>,
    pub styles: BTreeMap<SmolStr, Keys>,
    pub defaults: Keys,
}

/// Tells the loops and components that a shape has come through.
pub type Trail<'a> = dyn Fn() -> Vec<String> + 'a;

/// Takes plain shapes in paint order.
pub trait Receiver {
    /// Starts a group. If that fails, its shapes and its `close` do not follow.
    fn open(&mut self, keys: &Keys, span: Option<Span>) -> Result<(), Fault>;

    fn close(&mut self);

    fn shape(
        &mut self,
        kind: Kind,
        keys: &Keys,
        span: Option<Span>,
        trail: &Trail<'_>,
    ) -> Result<(), Fault>;
}
