//! Magnifies an image without smoothing.

use crate::base::{Color, Fault, brightness, limits};
use crate::raster::FULL;
use crate::raster::framebuffer::{PixelFormat, RowVisitor, Rows};

#[derive(Clone, Copy, Debug)]
pub struct Zoom {
    pub factor: u32,
    /// Draws a line inside the top and left edge of each cell, so that the grid adds no pixels.
    pub grid: bool,
}

struct Zoomed<'a> {
    image: &'a dyn Rows,
    zoom: Zoom,
}

impl Zoom {
    /// Checks the size of the result before anything is drawn.
    pub fn check_limits(self, PixelFormat { width, height, .. }: PixelFormat) -> Result<(), Fault> {
        let factor = u64::from(self.factor);
        limits::image_size(u64::from(width) * factor, u64::from(height) * factor).map_err(|fault| {
            let help = format!("use a smaller --zoom: {}", fault.help);
            Fault { help, ..fault.about(&format!("with --zoom {factor}")) }
        })
    }

    pub fn apply(self, image: &dyn Rows) -> impl Rows {
        Zoomed { image, zoom: self }
    }
}

impl Rows for Zoomed<'_> {
    fn format(&self) -> PixelFormat {
        let (format, factor) = (self.image.format(), self.zoom.factor);
        PixelFormat { width: format.width * factor, height: format.height * factor, ..format }
    }

    fn each_row(&self, visit: &mut RowVisitor<'_>) {
        let (Zoom { factor, grid }, channels) = (self.zoom, self.format().channels());
        if factor == 1 {
            return self.image.each_row(visit);
        }
        let (mut top, mut other) = (Vec::new(), Vec::new());
        self.image.each_row(&mut |row| {
            top.clear();
            other.clear();
            for pixel in row.chunks(channels) {
                let line = grid_color(pixel);
                let edge = if grid { &line[..channels] } else { pixel };
                for column in 0..factor {
                    top.extend_from_slice(edge);
                    other.extend_from_slice(if column == 0 { edge } else { pixel });
                }
            }
            (0..factor).try_for_each(|line| visit(if line == 0 { &top } else { &other }))
        });
    }
}

/// Darker on a light pixel and lighter on a dark one, so the grid shows on every colour.
fn grid_color(pixel: &[u8]) -> [u8; 4] {
    let (color, alpha) = ([pixel[0], pixel[1], pixel[2]], pixel.get(3).copied().unwrap_or(FULL));
    let is_light = brightness(color) >= 128 || alpha < 128;
    let rule = if is_light { Color::rgba(0, 0, 0, 48) } else { Color::rgba(255, 255, 255, 80) };
    let ([red, green, blue], alpha) = rule.over_translucent(color, alpha, FULL);
    [red, green, blue, alpha]
}
