//! The zlib stream of `Compression::Fast`.
//!
//! Its bytes are those that `miniz_oxide` 0.9.1 writes at level 1 behind `flate2`, since goldens
//! hold them. So no number in this folder can be tuned, and the tests hold the two equal.

mod bits;
mod block;
mod huffman;
#[cfg(test)]
mod tests;
mod tokens;
mod window;

use bits::Bits;
use simd_adler32::Adler32;
use tokens::Tokens;
use window::Window;

use super::{Compressor, OUTPUT_ROOM};

/// Deflate with a window of 32 KiB, at the fastest level.
const HEADER: [u8; 2] = [0x78, 0x01];

pub struct Fast {
    window: Window,
    tokens: Tokens,
    output: Bits,
    checksum: Adler32,
    /// Where the block in hand starts, in the input and in the output.
    block_start: (u64, usize),
    /// What the last block had beyond its room. It takes up room in the next call.
    overflow: usize,
}

impl Compressor for Fast {
    fn after(mut file: Vec<u8>) -> Self {
        let block_start = (0, file.len());
        file.extend(HEADER);
        let (window, tokens, output) = (Window::new(), Tokens::new(), Bits::after(file));
        Self { window, tokens, output, checksum: Adler32::new(), block_start, overflow: 0 }
    }

    fn write(&mut self, mut input: &[u8]) {
        self.checksum.write(input);
        let mut room = OUTPUT_ROOM;
        while !input.is_empty() {
            room -= std::mem::take(&mut self.overflow) % OUTPUT_ROOM;
            if self.window.fill_stretch(&mut input) {
                room = self.compress_stretch(room);
            }
        }
    }

    fn finish(mut self) -> Vec<u8> {
        self.compress_stretch(usize::MAX);
        block::write_last(&self.tokens, self.window.since(self.block_start.0), &mut self.output);
        let mut file = self.output.into_bytes();
        file.extend(self.checksum.finish().to_be_bytes());
        file
    }
}

impl Fast {
    /// Returns the room that is left. After a block that overflows it, there is new room, and a
    /// new stretch starts where the block ends.
    fn compress_stretch(&mut self, mut room: usize) -> usize {
        loop {
            self.window.tokenize(&mut self.tokens);
            if !self.tokens.is_full() {
                return room;
            }
            block::write_full(&self.tokens, &mut self.output);
            self.tokens.clear();
            let size = self.output.len() - self.block_start.1;
            self.block_start = (self.window.position(), self.output.len());
            if size > room {
                self.overflow = size - room;
                return OUTPUT_ROOM;
            }
            room -= size;
        }
    }
}

/// An array that is never on the stack.
fn zeros<T: Copy + Default, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N].try_into().ok().expect("it has that length")
}
