//! Scenes of lines and circles, drawn exactly.

mod error;
mod geometry;
mod keyword;
mod limits;
mod raster;

pub use error::{Diagnostic, Error};
pub use raster::circle::CircleAlgorithm;
pub use raster::line::LineAlgorithm;
