//! Paints a scene: each shape in order, its fill and then its stroke.

mod corners;
mod dots;
mod fill;
mod hairline;
mod outline;
mod painter;
mod stroke;
#[cfg(test)]
mod tests;
mod zoom;

use rayon::prelude::*;

pub use hairline::draw_edge;
pub use zoom::Zoom;

use crate::framebuffer::{self, Image};
use crate::geometry::{Bounds, Point};
use crate::raster::Sink;
use crate::raster::union::Union;
use crate::scene::{Geometry, Item, Scene};
use painter::{Painter, Stamp};

/// Below this many pixels, starting threads costs more than it saves.
const PARALLEL_PIXELS: usize = 1 << 21;

impl Scene {
    /// Draws the scene. A large canvas is shared among the threads of the current `rayon` pool;
    /// the pixels never depend on how many there are.
    pub fn render(&self) -> Image {
        let (width, height) = (self.viewport.width as usize, self.viewport.height as usize);
        let mut image = Image::new(self.viewport.width, self.viewport.height);
        if width * height < PARALLEL_PIXELS {
            self.paint_rows(0, image.pixels_mut());
        } else {
            // Clipping is exact, so bands that are painted apart join without a seam.
            let rows = height.div_ceil(rayon::current_num_threads());
            let bands = image.pixels_mut().par_chunks_mut(rows * width).enumerate();
            bands.for_each(|(index, band)| self.paint_rows(index * rows, band));
        }
        image
    }

    fn paint_rows(&self, top: usize, pixels: &mut [[u8; 3]]) {
        framebuffer::fill(pixels, self.viewport.background.to_rgb());
        self.paint_items(top, pixels);
    }

    /// Paints every shape over `pixels`, which holds whole rows of the canvas from row `top`.
    pub(crate) fn paint_items(&self, top: usize, pixels: &mut [[u8; 3]]) {
        let viewport = self.viewport;
        let size =
            Point::new(viewport.width.into(), pixels.len() as i64 / i64::from(viewport.width));
        let corner = Point::new(0, top as i64);
        let clip = viewport.to_scene(Bounds::spanning(corner, corner + size - Point::new(1, 1)));

        for item in &self.items {
            let Some(clip) = item.visible_part(clip) else { continue };
            if item.fill.is_visible() {
                fill::draw(item, clip, &mut Painter::new(pixels, top, viewport, item.fill));
            }
            if item.stroke.is_visible() {
                let painter = Painter::new(pixels, top, viewport, item.stroke);
                paint_stroke(item, viewport.y_is_up, clip, painter);
            }
        }
    }
}

/// Plain lines and circles come by the hundred thousand, so they get loops of their own.
fn paint_stroke(item: &Item, y_is_up: bool, clip: Bounds, mut painter: Painter<'_>) {
    let is_plain = item.pen.is_none() && item.stroke.is_opaque() && !item.algorithm.is_smooth();
    match item.geometry {
        Geometry::Line(line) if is_plain => {
            item.algorithm.for_lines().draw(line, clip, &mut Stamp::new(painter));
        }
        Geometry::Circle(circle) if is_plain => {
            item.algorithm.for_circles().draw(circle, clip, &mut Stamp::new(painter));
        }
        _ => stroke::draw(item, y_is_up, clip, &mut painter),
    }
}

impl Item {
    /// The part of `clip` that the shape could touch, if any.
    fn visible_part(&self, clip: Bounds) -> Option<Bounds> {
        let reach = self.pen.as_deref().map_or(1, stroke::reach);
        Some(self.geometry.bounds().grown(reach).intersection(clip)).filter(|part| !part.is_empty())
    }

    /// Sends every pixel that the shape paints inside `clip`, each once.
    pub fn footprint(&self, y_is_up: bool, clip: Bounds, sink: &mut impl Sink) {
        let Some(clip) = self.visible_part(clip) else { return };
        let mut union = Union::new(clip);
        if self.fill.is_visible() {
            fill::draw(self, clip, &mut union);
        }
        if self.stroke.is_visible() {
            stroke::draw(self, y_is_up, clip, &mut union);
        }
        union.send(sink);
    }
}
