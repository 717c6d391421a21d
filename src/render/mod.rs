//! Figures to rows to PNG bytes. Whatever reaches this layer can be drawn, so it has no error paths.
//!
//! A `Figure` is a shape with all but its pixels decided. `place` puts its marks on the image's pixels
//! for their algorithm, `brush` and `painter` blend them into a band of rows, `bands` shares the bands
//! among threads, and `encode` compresses the rows as they come. A group's `lens` magnifies its pixels.
//! `svg` is the other reader of the figures.

mod bands;
mod brush;
mod canvas;
mod corners;
pub mod encode;
mod extent;
mod figure;
mod ground;
mod lens;
mod painter;
pub mod place;
mod primitive;
pub mod svg;
mod viewport;
mod zoom;

pub use bands::{Bands, Painting};
#[cfg(test)]
pub use brush::Brush;
pub use canvas::{Canvas, Flow, Theme, YAxis};
pub use corners::Corners;
pub use extent::extend;
pub use figure::*;
pub use ground::Ground;
pub use lens::Lens;
pub use primitive::*;
pub use viewport::Viewport;
pub use zoom::Zoom;
