//! Writes a PNG's chunks, with its data compressed by `miniz_oxide` itself.
//!
//! `image` compresses through `flate2`, which any crate in a program can switch to another back
//! end. A test holds these bytes equal to those of its encoder.

use std::ops::ControlFlow;

use miniz_oxide::deflate::core::CompressorOxide;
use miniz_oxide::deflate::stream::deflate;
use miniz_oxide::{DataFormat, MZFlush, MZStatus};
use png::ColorType;

use crate::framebuffer::{Format, Rows};
use crate::read::png::SIGNATURE;

pub struct Writer {
    file: Vec<u8>,
    /// Where the chunk that is being written starts.
    chunk: usize,
}

impl Writer {
    /// The output depends on how much room each call has. This is what `flate2` gives it.
    const BUFFER_BYTES: usize = 32 * 1024;
    /// Drawings repeat exactly, and filters only break that up.
    const NO_FILTER: u8 = 0;

    pub fn new(Format { width, height, .. }: Format, color: ColorType, bits: u8) -> Self {
        let mut writer = Self { file: SIGNATURE.to_vec(), chunk: 0 };
        let header =
            [&width.to_be_bytes()[..], &height.to_be_bytes(), &[bits, color as u8, 0, 0, 0]];
        writer.chunk(b"IHDR", &header.concat());
        writer
    }

    pub fn chunk(&mut self, name: &[u8; 4], data: &[u8]) {
        self.open(name);
        self.file.extend(data);
        self.close();
    }

    fn open(&mut self, name: &[u8; 4]) {
        self.chunk = self.file.len();
        self.file.extend([0; 4].iter().chain(name));
    }

    fn close(&mut self) {
        let (length, named) = self.file[self.chunk..].split_at_mut(4);
        length.copy_from_slice(&(named.len() as u32 - 4).to_be_bytes());
        let checksum = crc32fast::hash(named);
        self.file.extend(checksum.to_be_bytes());
    }

    /// Compresses the rows that `write_rows` gives its argument, and ends the file.
    pub fn finish(
        mut self,
        level: u8,
        write_rows: impl FnOnce(&mut (dyn FnMut(&[u8]) + Send)),
    ) -> Vec<u8> {
        let (mut compressor, mut buffer) =
            (Box::<CompressorOxide>::default(), vec![0; Self::BUFFER_BYTES]);
        compressor.set_format_and_level(DataFormat::Zlib, level);
        self.open(b"IDAT");
        let mut compress = |input: &[u8], flush: MZFlush| {
            let result = deflate(&mut compressor, input, &mut buffer, flush);
            self.file.extend(&buffer[..result.bytes_written]);
            (result.bytes_consumed, result.status.expect("compressing to memory cannot fail"))
        };
        write_rows(&mut |row| {
            for mut input in [&[Self::NO_FILTER], row] {
                while !input.is_empty() {
                    input = &input[compress(input, MZFlush::None).0..];
                }
            }
        });
        while compress(&[], MZFlush::Finish).1 != MZStatus::StreamEnd {}
        self.close();
        self.chunk(b"IEND", &[]);
        self.file
    }
}

pub fn true_color(image: &dyn Rows, level: u8) -> Vec<u8> {
    let color = if image.format().has_alpha { ColorType::Rgba } else { ColorType::Rgb };
    Writer::new(image.format(), color, 8).finish(level, |write| {
        image.each_row(&mut |row| {
            write(row);
            ControlFlow::Continue(())
        });
    })
}
