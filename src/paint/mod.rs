//! Figures to coverage, and coverage to bands of rows.

mod bands;
mod brush;
mod extent;
mod painter;
#[cfg(test)]
mod tests;
#[cfg(feature = "cli")]
mod zoom;

#[cfg(feature = "cli")]
pub use bands::Bands;
pub use extent::extend;
#[cfg(feature = "cli")]
pub use zoom::Zoom;
