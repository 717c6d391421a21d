//! The sink that blends one colour into a band of the canvas.

use crate::color::Color;
use crate::framebuffer;
use crate::geometry::Point;
use crate::raster::{FULL, Sink, Span};
use crate::scene::Viewport;

pub struct Painter<'a> {
    pixels: &'a mut [[u8; 3]],
    /// Where the scene's (0, 0) would be in `pixels`, and how far a step in y moves from there.
    origin: i64,
    stride: i64,
    color: Color,
}

impl<'a> Painter<'a> {
    /// `pixels` holds whole rows of the canvas, from row `top`.
    pub fn new(pixels: &'a mut [[u8; 3]], top: usize, viewport: Viewport, color: Color) -> Self {
        let width = i64::from(viewport.width);
        let origin = (viewport.origin.y - top as i64) * width + viewport.origin.x;
        Self { pixels, origin, stride: width * viewport.y_direction(), color }
    }

    #[inline(always)]
    fn index(&self, x: i64, y: i64) -> usize {
        (self.origin + y * self.stride + x) as usize
    }

    #[inline(always)]
    fn replaces(&self, coverage: u8) -> bool {
        coverage == FULL && self.color.is_opaque()
    }
}

impl Sink for Painter<'_> {
    #[inline(always)]
    fn pixel(&mut self, at: Point, coverage: u8) {
        let (index, replaces) = (self.index(at.x, at.y), self.replaces(coverage));
        let pixel = &mut self.pixels[index];
        *pixel = if replaces { self.color.to_rgb() } else { self.color.over(*pixel, coverage) };
    }

    fn span(&mut self, Span { y, left, right, coverage }: Span) {
        let (run, color) = (self.index(left, y)..=self.index(right, y), self.color);
        if self.replaces(coverage) {
            framebuffer::fill(&mut self.pixels[run], color.to_rgb());
        } else {
            self.pixels[run].iter_mut().for_each(|pixel| *pixel = color.over(*pixel, coverage));
        }
    }
}

/// A painter of an opaque colour at full coverage: no blending, and no harm in a second touch.
pub struct Stamp<'a> {
    painter: Painter<'a>,
    /// In one word the colour takes one register and two stores; as bytes, three of each.
    color: u32,
}

impl<'a> Stamp<'a> {
    pub fn new(painter: Painter<'a>) -> Self {
        Self { color: u32::from_le_bytes(painter.color.to_rgba()), painter }
    }

    #[inline(always)]
    fn set(&mut self, index: usize) {
        self.painter.pixels[index].copy_from_slice(&self.color.to_le_bytes()[..3]);
    }
}

impl Sink for Stamp<'_> {
    #[inline(always)]
    fn pixel(&mut self, at: Point, _: u8) {
        self.set(self.painter.index(at.x, at.y));
    }

    #[inline(always)]
    fn mirrored(&mut self, center: Point, Point { x, y }: Point, _: u8) {
        let middle = self.painter.index(center.x, center.y) as i64;
        let rows = y * self.painter.stride;
        for offset in [rows + x, rows - x, -rows + x, -rows - x] {
            self.set((middle + offset) as usize);
        }
    }
}
