//! Magnifies an image without smoothing.

use crate::color::{Color, brightness};
use crate::error::Fault;
use crate::framebuffer::{self, Image};
use crate::limits;
use crate::raster::FULL;

#[derive(Clone, Copy, Debug)]
pub struct Zoom {
    pub factor: u32,
    /// Rules the top and left side of each cell, so the image keeps its size.
    pub grid: bool,
}

impl Zoom {
    /// Checks the size of the result before anything is drawn.
    pub fn admit(self, width: u32, height: u32) -> Result<(), Fault> {
        let factor = u64::from(self.factor);
        limits::image_size(u64::from(width) * factor, u64::from(height) * factor).map_err(|fault| {
            let help = format!("use a smaller --zoom: {}", fault.help);
            Fault { help, ..fault.about(&format!("with --zoom {factor}")) }
        })
    }

    pub fn apply(self, image: Image) -> Image {
        if self.factor == 1 {
            return image;
        }
        let (factor, width) = (self.factor as usize, image.width() as usize);
        let mut zoomed = Image::new(image.width() * self.factor, image.height() * self.factor);
        for (y, row) in zoomed.pixels_mut().chunks_mut(width * factor).enumerate() {
            let source = &image.pixels()[y / factor * width..][..width];
            for (cell, &color) in row.chunks_mut(factor).zip(source) {
                framebuffer::fill(cell, color);
                if self.grid {
                    cell[..if y % factor == 0 { factor } else { 1 }].fill(ruled(color));
                }
            }
        }
        zoomed
    }
}

/// Darker on a light pixel and lighter on a dark one, so the grid shows on every colour.
fn ruled(color: [u8; 3]) -> [u8; 3] {
    let is_light = brightness(color) >= 128;
    if is_light { Color::rgba(0, 0, 0, 48) } else { Color::rgba(255, 255, 255, 80) }
        .over(color, FULL)
}
