//! Writes tokens as a block (RFC 1951, 3.2.3 to 3.2.6).

use std::array;

use super::bits::{self, Bits, Code};
use super::huffman;
use super::tokens::{DISTANCE_SYMBOLS, HEADS, NO_DISTANCE, SymbolCounts, Token, Tokens};

/// In bytes of input (rule 6 of the parent module).
const LEAST_FOR_DYNAMIC_CODE: usize = 48;
const LEAST_STORED: usize = 33;

const END_OF_BLOCK: usize = 256;
const LONGEST_CODE: usize = 15;

#[derive(Clone, Copy)]
enum BlockType {
    Stored,
    FixedCode,
    DynamicCode,
}

impl BlockType {
    fn header(self, is_last: bool) -> Code {
        Code::new(is_last.into(), 1).then(Code::new(self as usize, 2))
    }
}

pub fn write_full(tokens: &Tokens, output: &mut Bits) {
    Coding::dynamic(&tokens.counts, false).write(tokens, output);
}

/// Only the last block can be short enough for the fixed code, or to be stored. `bytes` is its
/// input, or `None` if that is too long for either.
pub fn write_last(
    tokens: &Tokens,
    bytes: Option<impl ExactSizeIterator<Item = u8>>,
    output: &mut Bits,
) {
    let coding = match &bytes {
        Some(bytes) if bytes.len() < LEAST_FOR_DYNAMIC_CODE => Coding::fixed(),
        _ => Coding::dynamic(&tokens.counts, true),
    };
    // The whole bytes that coding would add after the block's first bit.
    let bits = bits::length_of(&coding.header) + coding.length(tokens) + coding.end.length as usize;
    let coded = (output.spare() + bits) / 8 - (output.spare() + 1) / 8;
    match bytes {
        Some(bytes) if (LEAST_STORED..=coded + 1).contains(&bytes.len()) => {
            let sizes = [bytes.len() as u16, !bytes.len() as u16].map(u16::to_le_bytes);
            output.put(&[BlockType::Stored.header(true)]);
            output.put_bytes(sizes.into_iter().flatten().chain(bytes));
        }
        _ => coding.write(tokens, output),
    }
}

/// The symbol and the extra bits of a token's head.
fn head_symbol(head: usize) -> (usize, Code) {
    match head.checked_sub(256) {
        None => (head, Code::default()),
        Some(255) => (285, Code::default()),
        Some(excess) => {
            let extra_bits = (excess | 4).ilog2() - 2;
            let extra = Code::new(excess % (1 << extra_bits), extra_bits);
            (257 + 4 * extra_bits as usize + (excess >> extra_bits), extra)
        }
    }
}

struct Coding {
    header: Vec<Code>,
    /// Each head's code, followed by its extra bits.
    heads: [Code; HEADS],
    /// Each distance symbol's code, and the length of that code with its extra bits.
    distances: [(Code, u32); DISTANCE_SYMBOLS],
    end: Code,
}

impl Coding {
    fn dynamic(counts: &SymbolCounts, is_last: bool) -> Self {
        let mut symbols = [0; 286];
        symbols[END_OF_BLOCK] = 1;
        for (head, &count) in counts.heads.iter().enumerate() {
            symbols[head_symbol(head).0] += count;
        }
        let heads = huffman::lengths(&symbols, LONGEST_CODE);
        let distances = huffman::lengths(&counts.distances[..NO_DISTANCE], LONGEST_CODE);
        let mut header = vec![BlockType::DynamicCode.header(is_last)];
        header.extend(huffman::header(&heads, &distances));
        Self::new(header, &heads, &distances)
    }

    fn fixed() -> Self {
        let heads = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
        Self::new(vec![BlockType::FixedCode.header(true)], &heads, &[5; NO_DISTANCE])
    }

    /// `heads` and `distances` hold the code length of each symbol.
    fn new(header: Vec<Code>, heads: &[u8], distances: &[u8]) -> Self {
        let (heads, distances) = (huffman::codes(heads), huffman::codes(distances));
        let head = |head| {
            let (symbol, extra) = head_symbol(head);
            heads[symbol].then(extra)
        };
        let distance = |symbol: usize| match distances.get(symbol) {
            Some(&code) => (code, code.length + (symbol as u32 / 2).saturating_sub(1)),
            None => (Code::default(), 0),
        };
        let end = heads[END_OF_BLOCK];
        Self { header, heads: array::from_fn(head), distances: array::from_fn(distance), end }
    }

    /// How many bits the tokens take.
    fn length(&self, tokens: &Tokens) -> usize {
        let SymbolCounts { heads, distances } = &tokens.counts;
        let heads = heads.iter().zip(self.heads.iter().map(|code| code.length));
        let distances = distances.iter().zip(self.distances.iter().map(|&(_, length)| length));
        heads.chain(distances).map(|(count, length)| (count * length) as usize).sum()
    }

    fn write(&self, tokens: &Tokens, output: &mut Bits) {
        output.put(&self.header);
        output.extend(tokens.list(), |token| self.code(token), self.length(tokens));
        output.put(&[self.end]);
    }

    #[inline(always)]
    fn code(&self, token: Token) -> Code {
        let (symbol, length) = self.distances[token.distance_symbol()];
        let value = symbol.value | token.distance_extra() << symbol.length;
        self.heads[token.head()].then(Code { value, length })
    }
}
