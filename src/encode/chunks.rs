//! Writes a PNG whose data is compressed by `miniz_oxide` itself, with no `flate2` between.

use std::io::{self, Write};

use miniz_oxide::deflate::core::CompressorOxide;
use miniz_oxide::deflate::stream::deflate;
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

use crate::framebuffer::Image;

/// Compresses rows, each unfiltered: drawings repeat exactly, and filters only break that up.
pub struct Rows {
    compressor: Box<CompressorOxide>,
    buffer: Vec<u8>,
    data: Vec<u8>,
}

impl Rows {
    /// The output depends on how much room each call has. This is what `flate2` gives it.
    const BUFFER_BYTES: usize = 32 * 1024;
    const NO_FILTER: u8 = 0;

    pub fn new(level: u8) -> Self {
        let mut compressor = Box::<CompressorOxide>::default();
        compressor.set_format_and_level(DataFormat::Zlib, level);
        Self { compressor, buffer: vec![0; Self::BUFFER_BYTES], data: Vec::new() }
    }

    pub fn push(&mut self, row: &[u8]) -> io::Result<()> {
        for mut input in [&[Self::NO_FILTER], row] {
            while !input.is_empty() {
                input = &input[self.compress(input, MZFlush::None)?.0..];
            }
        }
        Ok(())
    }

    /// Returns how much of `input` was taken.
    fn compress(&mut self, input: &[u8], flush: MZFlush) -> io::Result<(usize, MZStatus)> {
        let result = deflate(&mut self.compressor, input, &mut self.buffer, flush);
        self.data.extend(&self.buffer[..result.bytes_written]);
        let status = result.status.map_err(|error| io::Error::other(format!("{error:?}")))?;
        Ok((result.bytes_consumed, status))
    }

    /// Writes the whole file: the header that `encoder` describes, then the rows.
    pub fn write(mut self, encoder: png::Encoder<'_, impl Write>) -> io::Result<()> {
        while self.compress(&[], MZFlush::Finish)?.1 != MZStatus::StreamEnd {}
        let mut writer = encoder.write_header()?;
        writer.write_chunk(png::chunk::IDAT, &self.data)?;
        Ok(writer.finish()?)
    }
}

pub fn write_rgb(image: &Image, level: u8, writer: impl Write) -> io::Result<()> {
    let mut rows = Rows::new(level);
    image.as_bytes().chunks(3 * image.width() as usize).try_for_each(|row| rows.push(row))?;
    let mut encoder = png::Encoder::new(writer, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgb);
    rows.write(encoder)
}
