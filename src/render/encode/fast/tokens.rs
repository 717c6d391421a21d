//! The literals and matches of one block, and how often each symbol occurs among them.

use super::zeros;

pub const SHORTEST_MATCH: usize = 3;
pub const LONGEST_MATCH: usize = 258;

/// A token's head is a literal byte, or 256 plus the length of a match beyond the shortest.
pub const HEADS: usize = 512;
/// Deflate's 30 distance symbols, `NO_DISTANCE`, and one that is not used.
pub const DISTANCE_SYMBOLS: usize = 32;
/// A literal has a distance too, of no bits, so that both kinds are written without a branch.
pub const NO_DISTANCE: usize = 30;

/// A token's weight is its bits in `miniz_oxide`'s buffer: a flag, and 1 or 3 bytes. A block ends
/// when that buffer of 64 KiB would be within 8 bytes of full, so it has fewer than 2^16 tokens.
const LITERAL_WEIGHT: u32 = 9;
const MATCH_WEIGHT: u32 = 25;
const FULL: u32 = 65_528 * 8;

/// From the lowest bit: the head (9 bits), the distance's symbol (5), and the distance's extra bits.
#[derive(Clone, Copy, Default)]
pub struct Token(u32);

impl Token {
    #[inline(always)]
    fn new(head: usize, distance_symbol: usize, distance_extra: u32) -> Self {
        Self((head | distance_symbol << 9) as u32 | distance_extra << 14)
    }

    #[inline(always)]
    pub fn head(self) -> usize {
        self.0 as usize % HEADS
    }

    #[inline(always)]
    pub fn distance_symbol(self) -> usize {
        (self.0 as usize >> 9) % DISTANCE_SYMBOLS
    }

    #[inline(always)]
    pub fn distance_extra(self) -> u64 {
        (self.0 >> 14).into()
    }
}

pub struct SymbolCounts {
    pub heads: [u32; HEADS],
    pub distances: [u32; DISTANCE_SYMBOLS],
}

impl SymbolCounts {
    const NONE: Self = Self { heads: [0; _], distances: [0; _] };
}

pub struct Tokens {
    list: Box<[Token; 1 << 16]>,
    pub counts: SymbolCounts,
    len: u16,
    weight: u32,
}

/// Adds to `Tokens`, with copies of the totals that can stay in registers.
pub struct Recorder<'a> {
    list: &'a mut [Token; 1 << 16],
    counts: &'a mut SymbolCounts,
    len: u16,
    weight: u32,
}

impl Tokens {
    pub fn new() -> Self {
        Self { list: zeros(), counts: SymbolCounts::NONE, len: 0, weight: 0 }
    }

    pub fn clear(&mut self) {
        (self.counts, self.len, self.weight) = (SymbolCounts::NONE, 0, 0);
    }

    pub fn is_full(&self) -> bool {
        self.weight >= FULL
    }

    pub fn list(&self) -> &[Token] {
        &self.list[..self.len.into()]
    }

    #[inline(always)]
    pub fn record(&mut self, add: impl FnOnce(&mut Recorder<'_>)) {
        let Self { list, counts, len, weight } = self;
        let mut recorder = Recorder { list, counts, len: *len, weight: *weight };
        add(&mut recorder);
        (*len, *weight) = (recorder.len, recorder.weight);
    }
}

impl Recorder<'_> {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.weight < FULL
    }

    #[inline(always)]
    pub fn push_literal(&mut self, byte: u8) {
        self.push(Token::new(byte.into(), NO_DISTANCE, 0), LITERAL_WEIGHT);
    }

    #[inline(always)]
    pub fn push_match(&mut self, length: usize, distance: u16) {
        // Each power of two has two distance symbols, told apart by the second highest bit.
        let back = u32::from(distance) - 1;
        let extra_bits = (back | 2).ilog2() - 1;
        let top = back >> extra_bits;
        let symbol = (2 * extra_bits + top) as usize;
        self.counts.distances[symbol % DISTANCE_SYMBOLS] += 1;
        let token = Token::new(256 + length - SHORTEST_MATCH, symbol, back - (top << extra_bits));
        self.push(token, MATCH_WEIGHT);
    }

    #[inline(always)]
    fn push(&mut self, token: Token, weight: u32) {
        self.counts.heads[token.head()] += 1;
        self.list[usize::from(self.len)] = token;
        self.len += 1;
        self.weight += weight;
    }
}
