//! Renders scenes of lines, circles and diagram shapes to PNG or SVG, the same byte for byte on any
//! machine. Each shape names the classic algorithm that chooses its pixels.
//!
//! Read a scene, render it, encode it:
//!
//! ```
//! use rastrum::{Color, Scene};
//!
//! let scene = Scene::parse(
//!     r#"
//!     [canvas]
//!     width = 5
//!     height = 3
//!
//!     [[line]]
//!     from = [0, 0]
//!     to = [4, 2]
//!     color = "red"
//!     algorithm = "midpoint"
//!     "#,
//! )?;
//! let image = scene.render();
//!
//! assert_eq!(image.pixel(1, 0), Some(Color::rgb(255, 0, 0)));
//! assert!(image.to_png().starts_with(b"\x89PNG"));
//! # Ok::<(), rastrum::Error>(())
//! ```
//!
//! Or build one in code, with the same names as in a file:
//!
//! ```
//! use rastrum::{Canvas, CircleAlgorithm, Color, Scene, Shape};
//!
//! let gold: Color = "gold".parse()?;
//! let mut scene = Scene::new(Canvas::new(41, 41).origin([20, 20]))?;
//! scene.add(Shape::circle([0, 0], 18).fill(gold).algorithm(CircleAlgorithm::Wu))?;
//!
//! assert_eq!(scene.render().pixel(20, 20), Some(gold));
//! # Ok::<(), rastrum::Error>(())
//! ```
//!
//! The default `cli` feature builds the `rastrum` command. A library needs none of it: depend on
//! this crate with `default-features = false`.

// Without the command, the parts that only it uses are dead. The whole build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The layers, from the bottom. Each uses only those before it: see docs/development.md.
mod base;

mod raster;

mod files;

mod render;

mod format;

mod layout;

mod diagram;

mod chart;

mod shapes;

mod data;

mod dot;

mod template;

mod scene;

mod inspect;

#[cfg(feature = "cli")]
mod cli;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/verifying.md")]
struct ExamplesInTheDocs;

pub use base::{Color, Diagnostic, Error};
pub use chart::keys::{Aggregate, AxisScale, LegendPlace, SeriesForm, Sort};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use diagram::{BoxForm, Route};
pub use files::Files;
pub use inspect::diff::Difference;
pub use inspect::verify::TraceStep;
pub use layout::group::{StackAlign, StackDirection};
pub use raster::Algorithm;
pub use raster::circle::CircleAlgorithm;
pub use raster::filler::FillRule;
pub use raster::framebuffer::Image;
pub use raster::line::LineAlgorithm;
pub use raster::pen::{Arrow, ArrowHead, Cap, Join};
pub use raster::text::Anchor;
pub use raster::text::TextAlign;
pub use render::encode::Compression;
pub use render::{Canvas, Flow, Theme, YAxis};
pub use scene::{Scene, Scenes, Template};
pub use shapes::{Axis, ChartValue, Endpoint, Shape, TextPiece};
