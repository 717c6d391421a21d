//! Pixels in memory, and anything that can give them row by row.

use std::ops::ControlFlow;

use crate::base::Color;

/// A rendered scene: 8-bit pixels, row by row from the top left. It has alpha if the scene's
/// background is not opaque.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    format: PixelFormat,
    rgb: Vec<u8>,
    /// Not premultiplied. Empty for an opaque image.
    alpha: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelFormat {
    pub width: u32,
    pub height: u32,
    pub has_alpha: bool,
}

impl PixelFormat {
    pub fn channels(self) -> usize {
        if self.has_alpha { 4 } else { 3 }
    }
}

pub type RowVisitor<'a> = dyn FnMut(&[u8]) -> ControlFlow<()> + Send + 'a;

/// An image that need not be in memory all at once.
pub trait Rows: Sync {
    fn format(&self) -> PixelFormat;

    /// Gives each row as RGB or RGBA, from the top, until `visit` breaks.
    fn each_row(&self, visit: &mut RowVisitor<'_>);
}

impl Image {
    /// An image of no rows yet.
    pub(crate) fn empty(format: PixelFormat) -> Self {
        Self { format: PixelFormat { height: 0, ..format }, rgb: Vec::new(), alpha: Vec::new() }
    }

    /// From rows of RGB or RGBA.
    pub(crate) fn from_samples(format: PixelFormat, samples: Vec<u8>) -> Self {
        if !format.has_alpha {
            return Self { format, rgb: samples, alpha: Vec::new() };
        }
        let pixels = samples.as_chunks::<4>().0.iter();
        let rgb = pixels.clone().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
        Self { format, rgb, alpha: pixels.map(|pixel| pixel[3]).collect() }
    }

    pub(crate) fn of(rows: &dyn Rows) -> Self {
        let mut samples = Vec::new();
        rows.each_row(&mut |row| {
            samples.extend_from_slice(row);
            ControlFlow::Continue(())
        });
        Self::from_samples(rows.format(), samples)
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.format.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.format.height
    }

    /// The colour in column `x` and row `y`, counted from the top left, if that is in the image.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        if x >= self.width() || y >= self.height() {
            return None;
        }
        let index = y as usize * self.width() as usize + x as usize;
        let [red, green, blue] = self.pixels()[index];
        Some(Color::rgba(red, green, blue, self.alpha.get(index).copied().unwrap_or(u8::MAX)))
    }

    /// Red, green and blue for each pixel, with no padding between rows.
    pub fn as_bytes(&self) -> &[u8] {
        &self.rgb
    }

    /// The straight alpha of each pixel, if the image has any.
    pub fn alpha(&self) -> Option<&[u8]> {
        self.format.has_alpha.then_some(&self.alpha)
    }

    pub(crate) fn pixels(&self) -> &[[u8; 3]] {
        self.rgb.as_chunks().0
    }

    pub(crate) fn planes_mut(&mut self) -> (&mut [[u8; 3]], &mut [u8]) {
        (self.rgb.as_chunks_mut().0, &mut self.alpha)
    }

    /// Resets the image to `height` rows of `color`, reusing its memory.
    pub(crate) fn clear(&mut self, height: u32, color: Color) {
        // Every fully transparent colour is stored as the same bytes.
        let color = if color.is_visible() { color } else { Color::NONE };
        let [red, green, blue, alpha] = color.to_rgba();
        let count = self.width() as usize * height as usize;
        self.format.height = height;
        self.alpha.clear();
        self.alpha.resize(if self.format.has_alpha { count } else { 0 }, alpha);
        self.rgb.clear();
        self.rgb.resize(3 * count, red);
        if [green, blue] != [red; 2] {
            fill(self.planes_mut().0, [red, green, blue]);
        }
    }

    /// Appends the rows of `band`, reserving room for the final `height`.
    pub(crate) fn append(&mut self, band: &mut Self, height: u32) {
        if band.height() == height {
            return std::mem::swap(self, band);
        }
        for (plane, more) in [(&mut self.rgb, &band.rgb), (&mut self.alpha, &band.alpha)] {
            let row_bytes = more.len() / band.format.height as usize;
            plane.reserve_exact(row_bytes * height as usize - plane.len());
            plane.extend_from_slice(more);
        }
        self.format.height += band.height();
    }

    /// A row as RGB, or as RGBA in `buffer`.
    pub(crate) fn row<'a>(&'a self, y: usize, buffer: &'a mut Vec<[u8; 4]>) -> &'a [u8] {
        let width = self.width() as usize;
        let row = &self.pixels()[y * width..][..width];
        let Some(alpha) = self.alpha() else { return row.as_flattened() };
        buffer.clear();
        buffer.extend(row.iter().zip(&alpha[y * width..]).map(|(&[r, g, b], &a)| [r, g, b, a]));
        buffer.as_flattened()
    }

    pub(crate) fn try_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        let mut buffer = Vec::new();
        (0..self.height() as usize).try_for_each(|y| visit(self.row(y, &mut buffer)))
    }
}

impl Rows for Image {
    fn format(&self) -> PixelFormat {
        self.format
    }

    fn each_row(&self, visit: &mut RowVisitor<'_>) {
        let _ = self.try_each_row(visit);
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Image({}x{})", self.width(), self.height())
    }
}

/// Sets every pixel of `run`.
#[inline]
pub(crate) fn fill(run: &mut [[u8; 3]], color: [u8; 3]) {
    if run.len() < 6 {
        return run.fill(color);
    }
    let bytes = run.as_flattened_mut();
    if color == [color[0]; 3] {
        return bytes.fill(color[0]);
    }
    // Each 16-byte store writes five pixels and one byte. The last is aligned to the run's end.
    let pixel = u128::from(u32::from_le_bytes([color[0], color[1], color[2], 0]));
    let five = (0..5).fold(0, |five, index| five | pixel << (24 * index));
    let (mut start, last) = (0, bytes.len() - 16);
    while start < last {
        bytes[start..start + 16].copy_from_slice(&(five | pixel << 120).to_le_bytes());
        start += 15;
    }
    bytes[last..].copy_from_slice(&(five << 8 | pixel >> 16).to_le_bytes());
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_run_of_any_length_is_filled_and_nothing_beside_it() {
        for length in 0..40 {
            let mut row = [[9; 3]; 42];
            super::fill(&mut row[1..=length], [1, 2, 3]);
            let expected = |x| if (1..=length).contains(&x) { [1, 2, 3] } else { [9; 3] };
            assert_eq!(row, std::array::from_fn(expected));
        }
    }
}
