//! A zlib stream from `miniz_oxide` itself.
//!
//! `image` compresses through `flate2`, which any crate in a program can switch to another back end.

use miniz_oxide::deflate::core::CompressorOxide;
use miniz_oxide::deflate::stream::deflate;
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

use super::{Compressor, OUTPUT_ROOM};

pub struct Miniz<const LEVEL: u8> {
    state: Box<CompressorOxide>,
    buffer: Vec<u8>,
    file: Vec<u8>,
}

impl<const LEVEL: u8> Miniz<LEVEL> {
    /// Returns how many bytes of `input` were consumed, and whether the stream has ended.
    fn call(&mut self, input: &[u8], flush: MZFlush) -> (usize, MZStatus) {
        let result = deflate(&mut self.state, input, &mut self.buffer, flush);
        self.file.extend(&self.buffer[..result.bytes_written]);
        (result.bytes_consumed, result.status.expect("compressing to memory cannot fail"))
    }
}

impl<const LEVEL: u8> Compressor for Miniz<LEVEL> {
    fn appending_to(file: Vec<u8>) -> Self {
        let mut state = Box::<CompressorOxide>::default();
        state.set_format_and_level(DataFormat::Zlib, LEVEL);
        Self { state, buffer: vec![0; OUTPUT_ROOM], file }
    }

    fn write(&mut self, mut input: &[u8]) {
        while !input.is_empty() {
            input = &input[self.call(input, MZFlush::None).0..];
        }
    }

    fn finish(mut self) -> Vec<u8> {
        while self.call(&[], MZFlush::Finish).1 != MZStatus::StreamEnd {}
        self.file
    }
}
