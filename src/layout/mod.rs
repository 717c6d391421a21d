//! Turns plain shapes into figures: resolves styles, measures text and flattens groups.
//! Coordinates are not yet rounded to pixels.
//!
//! A `Builder` receives the shapes in order. Each shape's keys are looked up through its `Cascade`, and its
//! kind makes a mark from them with the help of `style` and `typeface`. Boxes and connectors only make
//! plans, which `diagram` lays out together once all are known, and a `chart` is drawn after those.
//! A `stack` moves its figures when its group closes.

mod builder;
pub mod canvas;
mod cascade;
pub mod chart;
mod context;
mod description;
pub mod diagram;
pub mod group;
mod kind;
mod receiver;
mod stack;
pub mod style;
pub mod typeface;

pub use builder::Builder;
pub use cascade::{Cascade, Stacking};
pub use context::Context;
pub use description::Description;
pub use kind::{Definition, Kind, KindEntry, Role};
pub use receiver::{PlainShape, Receiver, Settings, Trail};
