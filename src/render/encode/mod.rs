//! Rows to PNG bytes. Every encoder setting lives here, and none may ever change: goldens are
//! compared byte for byte. `chunks` writes the file around a zlib stream, which comes from `fast`,
//! or for `small` from `miniz`, whose crate is pinned in `Cargo.toml`.

mod chunks;
mod fast;
mod miniz;
mod small;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use crate::base::keywords;
use crate::raster::framebuffer::{Image, Rows};

keywords! {
    /// How hard to compress a PNG. Both ways are lossless, and keep their bytes in every release.
    #[derive(Default)]
    pub enum Compression as "compression" {
        /// 8-bit RGB or RGBA, written as quickly as possible.
        #[default]
        Fast = "fast",
        /// A palette where the colours fit, and a longer search for repeats.
        Small = "small",
    }
}

/// The output buffer that `flate2` gives each call to `miniz_oxide`. Its size affects the bytes.
const OUTPUT_ROOM: usize = 32 * 1024;

/// Appends a zlib stream to a file. Its bytes also depend on how the input is divided among calls.
trait Compressor: Send {
    fn appending_to(file: Vec<u8>) -> Self;
    fn write(&mut self, input: &[u8]);
    fn finish(self) -> Vec<u8>;
}

pub fn png(image: &dyn Rows, compression: Compression) -> Vec<u8> {
    match compression {
        Compression::Fast => chunks::true_color::<fast::Fast>(image),
        Compression::Small => small::png(image),
    }
}

impl Image {
    /// The image as a PNG file with [`Compression::Fast`].
    pub fn to_png(&self) -> Vec<u8> {
        png(self, Compression::Fast)
    }

    /// Writes the image as a PNG file.
    ///
    /// # Errors
    ///
    /// Only those of `writer`.
    pub fn write_png(&self, mut writer: impl Write, compression: Compression) -> io::Result<()> {
        writer.write_all(&png(self, compression))?;
        writer.flush()
    }
}
