//! Writes a PNG's chunks.

use std::ops::ControlFlow;

use png::ColorType;

use super::Compressor;
use crate::files::png::SIGNATURE;
use crate::raster::framebuffer::{PixelFormat, Rows};

pub struct ChunkWriter {
    file: Vec<u8>,
    chunk_start: usize,
}

impl ChunkWriter {
    /// Drawings have exact repeats, which PNG's row filters would only break up.
    const NO_FILTER: u8 = 0;

    pub fn new(PixelFormat { width, height, .. }: PixelFormat, color: ColorType, bits: u8) -> Self {
        let mut writer = Self { file: SIGNATURE.to_vec(), chunk_start: 0 };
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
        self.chunk_start = self.file.len();
        self.file.extend([0; 4].iter().chain(name));
    }

    fn close(&mut self) {
        let (length, named) = self.file[self.chunk_start..].split_at_mut(4);
        length.copy_from_slice(&(named.len() as u32 - 4).to_be_bytes());
        let checksum = crc32fast::hash(named);
        self.file.extend(checksum.to_be_bytes());
    }

    /// Compresses the rows that `write_rows` passes to its callback, and ends the file.
    pub fn finish<C: Compressor>(
        mut self,
        write_rows: impl FnOnce(&mut (dyn FnMut(&[u8]) + Send)),
    ) -> Vec<u8> {
        self.open(b"IDAT");
        let mut compressor = C::appending_to(self.file);
        write_rows(&mut |row| {
            compressor.write(&[Self::NO_FILTER]);
            compressor.write(row);
        });
        self.file = compressor.finish();
        self.close();
        self.chunk(b"IEND", &[]);
        self.file
    }
}

pub fn true_color<C: Compressor>(image: &dyn Rows) -> Vec<u8> {
    let color = if image.format().has_alpha { ColorType::Rgba } else { ColorType::Rgb };
    ChunkWriter::new(image.format(), color, 8).finish::<C>(|write| {
        image.each_row(&mut |row| {
            write(row);
            ControlFlow::Continue(())
        });
    })
}
