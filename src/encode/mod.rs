//! Pixels to PNG bytes. Every encoder setting lives here, and none may ever change: goldens are
//! compared byte for byte. The crates that decide the bytes are pinned in `Cargo.toml`.

mod chunks;
mod small;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::sync::LazyLock;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageError};

use crate::framebuffer::Image;
use crate::keyword::keywords;

keywords! {
    /// How hard to compress a PNG. Both ways are lossless, and keep their bytes in every release.
    #[derive(Default)]
    pub enum Compression as "compression" {
        /// 8-bit RGB, written as quickly as possible.
        #[default]
        Fast = "fast",
        /// A palette where the colours fit, and a longer search for repeats.
        Small = "small",
    }
}

const FAST_LEVEL: u8 = 1;

impl Image {
    /// The image as a PNG file with [`Compression::Fast`].
    pub fn to_png(&self) -> Vec<u8> {
        self.encoded(Compression::Fast)
    }

    pub(crate) fn encoded(&self, compression: Compression) -> Vec<u8> {
        let mut png = Vec::new();
        self.write_png(&mut png, compression).expect("writing to memory cannot fail");
        png
    }

    /// Writes the image as a PNG file.
    ///
    /// # Errors
    ///
    /// Only those of `writer`.
    pub fn write_png(&self, writer: impl Write, compression: Compression) -> io::Result<()> {
        let mut writer = Watched { writer, error: None };
        let outcome = match compression {
            Compression::Fast if *BACK_END_IS_PINNED => write_fast(self, &mut writer),
            Compression::Fast => chunks::write_rgb(self, FAST_LEVEL, &mut writer),
            Compression::Small => small::write(self, &mut writer),
        };
        writer.error.map_or(outcome, Err)?;
        writer.writer.flush()
    }
}

fn write_fast(image: &Image, writer: impl Write) -> io::Result<()> {
    PngEncoder::new_with_quality(writer, CompressionType::Level(FAST_LEVEL), FilterType::NoFilter)
        .write_image(image.as_bytes(), image.width(), image.height(), ExtendedColorType::Rgb8)
        .map_err(|error| match error {
            ImageError::IoError(error) => error,
            other => io::Error::other(other),
        })
}

/// Any crate in a program can switch `flate2`, which `image` compresses with, to another back end.
/// Pins cannot prevent that, so it is detected, and the pinned compressor is then called directly.
static BACK_END_IS_PINNED: LazyLock<bool> = LazyLock::new(|| {
    let probe = pattern(48, 16);
    let (mut through_image, mut direct) = (Vec::new(), Vec::new());
    write_fast(&probe, &mut through_image).is_ok()
        && chunks::write_rgb(&probe, FAST_LEVEL, &mut direct).is_ok()
        && through_image == direct
});

/// Runs, repeats and noise, on which compressors disagree.
fn pattern(width: u32, height: u32) -> Image {
    let mut image = Image::new(width, height);
    for (index, pixel) in (0_u32..).zip(image.pixels_mut()) {
        let [_, noise, more_noise, run] = (index / 3).wrapping_mul(2_654_435_761).to_le_bytes();
        *pixel = if run < 96 { [noise, more_noise, index as u8 % 7] } else { [run & 0xc0; 3] };
    }
    image
}

/// Keeps a writer's first error. `image` writes the last chunk in a destructor, where a full disk
/// would go unnoticed, and it hides the kind of every other error.
struct Watched<W> {
    writer: W,
    error: Option<io::Error>,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(error) = self.writer.write_all(bytes) {
            return Err(self.error.get_or_insert(error).kind().into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
