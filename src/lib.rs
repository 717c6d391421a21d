//! Renders scenes of lines, circles and diagram shapes to PNG, the same byte for byte on any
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

mod classic;
mod color;
mod data;
mod diagram;
mod diff;
mod encode;
mod error;
mod expand;
mod expression;
mod files;
mod framebuffer;
mod geometry;
mod hash;
mod keys;
mod keyword;
mod layout;
mod limits;
mod paint;
mod place;
mod raster;
mod read;
mod scene;
mod shapes;
mod smooth;
mod sync;
mod text;
mod trace;
mod verify;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod compare;
#[cfg(feature = "cli")]
mod golden;
#[cfg(feature = "cli")]
mod report;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/generating.md")]
#[doc = include_str!("../docs/verifying.md")]
struct ExamplesInTheDocs;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use color::Color;
pub use diff::Difference;
pub use encode::Compression;
pub use error::{Diagnostic, Error};
pub use framebuffer::Image;
pub use layout::{Canvas, YAxis};
pub use raster::Algorithm;
pub use raster::circle::CircleAlgorithm;
pub use raster::filler::FillRule;
pub use raster::line::LineAlgorithm;
pub use raster::pen::{Arrow, ArrowHead, Cap, Join};
pub use scene::{Scene, Scenes, Template};
pub use shapes::Shape;
pub use text::Anchor;
pub use verify::TraceStep;
