//! Scenes of lines and circles, drawn exactly.

mod color;
mod error;
mod framebuffer;
mod geometry;
mod keyword;
mod limits;
mod raster;
mod text;

pub use error::{Diagnostic, Error};
pub use raster::circle::CircleAlgorithm;
pub use raster::line::LineAlgorithm;
