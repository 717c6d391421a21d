//! The zlib stream of `Compression::Fast`: deflate (RFC 1951), with exactly the bytes that
//! `miniz_oxide` 0.9.1 writes at level 1 behind `flate2`.
//!
//! `window` gathers the input into stretches and parses each greedily (LZ77): one probe of a hash
//! table yields a match with earlier bytes, or else a literal. `tokens` keeps these and counts their
//! symbols. When a block is full, `huffman` builds its codes from the counts, `block` encodes the
//! tokens with them, and `bits` packs the result into bytes.
//!
//! # Rules borrowed from `miniz_oxide`
//!
//! Deflate leaves these choices to the compressor. Any other would decode to the same pixels, but
//! from other bytes, and users compare their goldens byte for byte. So none may change, even to
//! compress better. The tests compare this stream with the crate's.
//!
//! 1. A stretch has 4,096 bytes. No match crosses its end, or starts in its last 3 bytes.
//! 2. The only candidate for a match is the last searched position with the same 12-bit `hash` (0 if
//!    there is none). Positions wrap at 16 bits, and those inside a match are not recorded.
//! 3. A match starts at most 32 KiB before the end of the stretch, and is taken at its full length.
//!    From a distance of 8 KiB on, it needs 4 equal bytes instead of 3.
//! 4. A block ends when its tokens would fill the crate's buffer (`tokens::FULL`).
//! 5. Each `write` has `OUTPUT_ROOM` bytes for its blocks. A block that overflows them cuts the
//!    stretch short, and its excess counts against the next room.
//! 6. Blocks have dynamic codes, but a last block under 48 bytes has the fixed code. A last block
//!    of 33 bytes to 32 KiB is stored unless coding saves at least 2 bytes.
//! 7. In a Huffman tree, equal counts go in symbol order, and a leaf wins a tie with a branch.
//!    Codes that are too long are cut as in `huffman::lengths`, which is not always optimal.
//! 8. A block's header codes its runs of lengths greedily, even from one code into the next.
//! 9. The stream starts with `HEADER`, which counts toward the size of the first block.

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
    /// Where the current block starts.
    block_input_start: u64,
    block_output_start: usize,
    /// The bytes by which the previous block overflowed its room (rule 5).
    overflow: usize,
}

impl Compressor for Fast {
    fn appending_to(mut file: Vec<u8>) -> Self {
        let block_output_start = file.len();
        file.extend(HEADER);
        Self {
            window: Window::new(),
            tokens: Tokens::new(),
            output: Bits::appending_to(file),
            checksum: Adler32::new(),
            block_input_start: 0,
            block_output_start,
            overflow: 0,
        }
    }

    fn write(&mut self, mut input: &[u8]) {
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
        let input = self.window.since(self.block_input_start);
        block::write_last(&self.tokens, input, &mut self.output);
        let mut file = self.output.into_bytes();
        file.extend(self.checksum.finish().to_be_bytes());
        file
    }
}

impl Fast {
    /// Tokenizes the stretch, writes each block that fills up, and returns what is left of `room`.
    /// A block that overflows it stops the work early: the next stretch starts where that block ends.
    fn compress_stretch(&mut self, mut room: usize) -> usize {
        // Summed here and not in `write`, whose pieces are often a single byte.
        for bytes in self.window.take_unsummed() {
            self.checksum.write(bytes);
        }
        loop {
            self.window.tokenize(&mut self.tokens);
            if !self.tokens.is_full() {
                return room;
            }
            block::write_full(&self.tokens, &mut self.output);
            self.tokens.clear();
            let size = self.output.len() - self.block_output_start;
            self.block_input_start = self.window.position();
            self.block_output_start = self.output.len();
            if size > room {
                self.overflow = size - room;
                return OUTPUT_ROOM;
            }
            room -= size;
        }
    }
}

/// A zeroed array, built directly on the heap to spare the stack.
fn zeros<T: Copy + Default, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N].try_into().ok().expect("it has that length")
}
