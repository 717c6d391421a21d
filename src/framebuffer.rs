//! Pixels in memory.

use crate::color::Color;

/// A rendered scene: 8-bit RGB pixels, row by row from the top left.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    bytes: Vec<u8>,
}

impl Image {
    /// A black image. The system provides its memory only as rows are first written.
    pub(crate) fn new(width: u32, height: u32) -> Self {
        Self { width, height, bytes: vec![0; width as usize * height as usize * 3] }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The colour in column `x` and row `y`, counted from the top left, if that is in the image.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width && y < self.height).then(|| {
            let [red, green, blue] = self.pixels()[y as usize * self.width as usize + x as usize];
            Color::rgb(red, green, blue)
        })
    }

    /// Red, green and blue for each pixel, with no padding between rows.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn pixels(&self) -> &[[u8; 3]] {
        self.bytes.as_chunks().0
    }

    pub(crate) fn pixels_mut(&mut self) -> &mut [[u8; 3]] {
        self.bytes.as_chunks_mut().0
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Image({}x{})", self.width, self.height)
    }
}

/// Sets every pixel of `run`.
pub(crate) fn fill(run: &mut [[u8; 3]], color: [u8; 3]) {
    if color == [color[0]; 3] {
        return run.as_flattened_mut().fill(color[0]);
    }
    // Three-byte pixels only become wide stores in blocks of sixteen.
    let (blocks, rest) = run.as_chunks_mut::<16>();
    if !blocks.is_empty() {
        blocks.fill([color; 16]);
    }
    rest.fill(color);
}
