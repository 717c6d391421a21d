//! The one door to the disk. Clippy keeps the rest of the source away from `std::fs`.
//!
//! - `disk`, `walk` and `pattern` look and read.
//! - `access` is what one scene may read, and remembers what it asked for.
//! - `workspace` is what one run may write and delete: never an input, and nothing through a link
//!   that leaves its roots.
//! - `draft` writes a file beside its place, so that a failure or a kill leaves the old one whole.
//! - `names` compares and checks paths as text.

#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod access;
mod appearance;
mod cache;
pub mod decode;
mod disk;
mod draft;
mod jpeg;
mod loader;
mod names;
#[cfg(feature = "cli")]
mod pattern;
pub mod png;
mod signatures;
#[cfg(feature = "cli")]
mod walk;
mod workspace;

pub use access::{Access, Files};
pub use disk::*;
pub use draft::*;
pub use loader::{Assets, Loader};
pub use names::*;
#[cfg(feature = "cli")]
pub use pattern::expand_patterns;
#[cfg(feature = "cli")]
pub use walk::*;
pub use workspace::*;
