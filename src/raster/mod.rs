//! Rasterizing: geometry and a clip box go in, and pixels with their coverage go out to a `Sink`.
//! A clipped shape gets exactly the pixels of a crop of the whole, at the cost of its visible part.
//!
//! - `line`, `circle` and `ellipse` hold the textbook algorithms, which yield a `Step` at a time.
//! - `classic` draws whole shapes on the pixel grid with those algorithms.
//! - `smooth` draws the same shapes without rounding, by the area that they cover in each pixel.
//! - `text` lays out and draws glyphs, and `bitmap` resamples pictures.
//! - `filler` is the scanline polygon filler under `classic`, `smooth` and `text`.
//! - `framebuffer` holds the image, into which `render` blends colours by their coverage.
//!
//! The other files are their parts: `curve` and `path` flatten outlines, `pen`, `dash` and `arrow`
//! describe strokes, and `union` merges the overlapping pixels of one shape.

mod algorithm;
pub mod arrow;
pub mod bitmap;
pub mod circle;
pub mod classic;
pub mod curve;
pub mod dash;
pub mod ellipse;
pub mod filler;
pub mod framebuffer;
pub mod line;
pub mod path;
pub mod pen;
pub mod sector;
pub mod smooth;
mod step;
mod stepless;
#[cfg(test)]
pub mod testing;
pub mod text;
pub mod thin_path;
pub mod union;

pub use algorithm::Algorithm;
pub use step::{About, Choice, Setup, Step};

use crate::base::{Bounds, Point};

/// The coverage of a pixel that a shape covers whole.
pub const FULL: u8 = 255;

/// Takes a shape's pixels. They lie inside the clip box, and their coverage is never 0.
pub trait Sink {
    fn pixel(&mut self, at: Point, coverage: u8);

    fn span(&mut self, span: PixelSpan) {
        for x in span.left..=span.right {
            self.pixel(Point::new(x, span.y), span.coverage);
        }
    }

    /// Takes the pixel at `offset` from `center` and its mirror images in both axes, each once.
    #[inline(always)]
    fn mirrored(&mut self, center: Point, offset: Point, coverage: u8) {
        mirror(self, center, offset, coverage);
    }
}

#[inline(always)]
fn mirror(sink: &mut (impl Sink + ?Sized), center: Point, Point { x, y }: Point, coverage: u8) {
    sink.pixel(center + Point::new(x, y), coverage);
    if x != 0 {
        sink.pixel(center + Point::new(-x, y), coverage);
    }
    if y != 0 {
        sink.pixel(center + Point::new(x, -y), coverage);
    }
    if x != 0 && y != 0 {
        sink.pixel(center + Point::new(-x, -y), coverage);
    }
}

impl<F: FnMut(Point, u8)> Sink for F {
    #[inline(always)]
    fn pixel(&mut self, at: Point, coverage: u8) {
        self(at, coverage);
    }
}

/// A run of pixels in one row, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PixelSpan {
    pub y: i64,
    pub left: i64,
    pub right: i64,
    pub coverage: u8,
}

impl PixelSpan {
    pub const fn full(y: i64, left: i64, right: i64) -> Self {
        Self { y, left, right, coverage: FULL }
    }

    pub const fn of_pixel(at: Point, coverage: u8) -> Self {
        Self { y: at.y, left: at.x, right: at.x, coverage }
    }

    /// Sends whatever part of the span lies within the columns of `clip`.
    pub fn send(self, clip: Bounds, sink: &mut impl Sink) {
        let (left, right) = (self.left.max(clip.min.x), self.right.min(clip.max.x));
        if left <= right {
            sink.span(Self { left, right, ..self });
        }
    }
}

impl Sink for Vec<PixelSpan> {
    fn pixel(&mut self, at: Point, coverage: u8) {
        self.push(PixelSpan::of_pixel(at, coverage));
    }

    fn span(&mut self, span: PixelSpan) {
        self.push(span);
    }
}

/// A sink that passes on only the pixels that `keep` accepts.
#[inline(always)]
pub fn only(keep: impl Fn(Point) -> bool, sink: &mut impl Sink) -> impl Sink {
    move |at: Point, coverage: u8| {
        if keep(at) {
            sink.pixel(at, coverage);
        }
    }
}

/// A sink that passes on only the pixels inside a box.
struct Clipped<'a, S: ?Sized> {
    clip: Bounds,
    sink: &'a mut S,
}

impl<S: Sink + ?Sized> Sink for Clipped<'_, S> {
    #[inline(always)]
    fn pixel(&mut self, at: Point, coverage: u8) {
        if self.clip.contains(at) {
            self.sink.pixel(at, coverage);
        }
    }

    #[inline(always)]
    fn mirrored(&mut self, center: Point, offset: Point, coverage: u8) {
        let Bounds { min, max } = self.clip.moved(Point::ZERO - center);
        if offset.x <= max.x.min(-min.x) && offset.y <= max.y.min(-min.y) {
            self.sink.mirrored(center, offset, coverage);
        } else {
            mirror(self, center, offset, coverage);
        }
    }
}
