//! Finds matches in a ring buffer of the recent input, by rules 1 to 3 of the parent module.

use wide::u8x16;

use super::tokens::{LONGEST_MATCH, Tokens};
use super::zeros;

/// Input is taken in stretches of this length, and no match crosses the end of one.
const STRETCH: usize = 4096;
/// No match starts in so many last bytes of a stretch.
const UNSEARCHED: usize = 3;
/// How far back a match can start, counted from the end of its stretch.
const REACH: u64 = 1 << 15;
/// A match of three bytes from this far back would cost more than its literals.
const FAR: u16 = 1 << 13;
const HASHES: usize = 1 << 12;

/// Positions are counted in 16 bits, so they wrap with the ring and need no bounds checks.
const RING: usize = 1 << 16;
/// A match is compared first as one word, and then in SIMD steps of 64 bytes.
const WORD: usize = 8;
const STEP: usize = 64;
const STEPS: usize = (LONGEST_MATCH - WORD).div_ceil(STEP);
/// The start of the ring is copied after its end, so that no comparison has to wrap.
const OVERHANG: usize = WORD + STEPS * STEP;

type Ring = [u8; RING + OVERHANG];

pub struct Window {
    ring: Box<Ring>,
    /// The last position for each hash.
    last_seen: Box<[u16; HASHES]>,
    /// How many bytes have come in, and how many of them are not yet in tokens.
    taken: u64,
    waiting: usize,
    /// How many have come in since `take_unsummed`.
    unsummed: usize,
}

impl Window {
    pub fn new() -> Self {
        Self { ring: zeros(), last_seen: zeros(), taken: 0, waiting: 0, unsummed: 0 }
    }

    /// How many bytes are in tokens.
    pub fn position(&self) -> u64 {
        self.taken - self.waiting as u64
    }

    /// The input from offset `start` on, unless that is more than `REACH` bytes.
    pub fn since(&self, start: u64) -> Option<impl ExactSizeIterator<Item = u8>> {
        let byte = move |index: u16| self.ring[usize::from(index.wrapping_add(start as u16))];
        let count = self.taken - start;
        (count <= REACH).then(|| (0..count as u16).map(byte))
    }

    /// What has come in since the last call, which is at most a stretch, as it lies in the ring.
    pub fn take_unsummed(&mut self) -> [&[u8]; 2] {
        let (count, end) = (std::mem::take(&mut self.unsummed), usize::from(self.taken as u16));
        let wrapped = count.saturating_sub(end);
        [&self.ring[RING - wrapped..RING], &self.ring[end + wrapped - count..end]]
    }

    /// Takes from `input`, and tells whether that made a whole stretch.
    pub fn fill_stretch(&mut self, input: &mut &[u8]) -> bool {
        let at = usize::from(self.taken as u16);
        let count = input.len().min(STRETCH - self.waiting).min(RING - at);
        self.ring[at..][..count].copy_from_slice(&input[..count]);
        if at < OVERHANG {
            self.ring.copy_within(..OVERHANG, RING);
        }
        *input = &input[count..];
        self.taken += count as u64;
        self.waiting += count;
        self.unsummed += count;
        self.waiting == STRETCH
    }

    /// Adds tokens until the block is full or no bytes are waiting.
    #[inline(never)]
    pub fn tokenize(&mut self, tokens: &mut Tokens) {
        let reach = self.taken.min(REACH) as usize;
        let (mut here, mut waiting) = (self.position() as u16, self.waiting);
        let (ring, last_seen) = (&*self.ring, &mut *self.last_seen);
        tokens.record(|tokens| {
            while waiting > UNSEARCHED && tokens.has_room() {
                let word = word_at(ring, here);
                let earlier = std::mem::replace(&mut last_seen[hash(word)], here);
                let distance = here.wrapping_sub(earlier);
                let difference = word ^ word_at(ring, earlier);
                let must_agree = if distance < FAR { 0xff_ffff } else { 0xffff_ffff };
                // A distance of 0 wraps round, and so is out of reach too.
                let is_out_of_reach = usize::from(distance.wrapping_sub(1)) >= reach - waiting;
                let mut length = 1;
                // Both conditions share one branch, since two are mispredicted more often.
                if difference & must_agree | u64::from(is_out_of_reach) == 0 {
                    length = waiting.min(match difference {
                        0 => long_match(ring, here, earlier),
                        _ => difference.trailing_zeros() as usize / 8,
                    });
                    tokens.push_match(length, distance);
                } else {
                    tokens.push_literal(word as u8);
                }
                (here, waiting) = (here.wrapping_add(length as u16), waiting - length);
            }
            while waiting > 0 && tokens.has_room() {
                tokens.push_literal(ring[usize::from(here)]);
                (here, waiting) = (here.wrapping_add(1), waiting - 1);
            }
        });
        self.waiting = waiting;
    }
}

/// The hash of the first three bytes of `word`.
#[inline(always)]
fn hash(word: u64) -> usize {
    let trigram = word as usize & 0xff_ffff;
    (trigram ^ (trigram >> 17)) % HASHES
}

#[inline(always)]
fn word_at(ring: &Ring, position: u16) -> u64 {
    u64::from_le_bytes(*ring[position.into()..].first_chunk().expect("the overhang holds it"))
}

/// The length of a match whose first word is known to agree.
#[inline(always)]
fn long_match(ring: &Ring, here: u16, earlier: u16) -> usize {
    let lanes = |position: u16, step: usize| {
        ring[usize::from(position) + WORD + step * STEP..][..STEP].as_chunks().0
    };
    for step in 0..STEPS {
        let pairs = lanes(here, step).iter().zip(lanes(earlier, step));
        let agreeing = pairs.enumerate().fold(0, |bits, (index, (&ours, &theirs))| {
            let lane = u8x16::from_array(ours).simd_eq(u8x16::from_array(theirs)).to_bitmask();
            bits | u64::from(lane) << (16 * index)
        });
        if agreeing != u64::MAX {
            return (WORD + step * STEP + agreeing.trailing_ones() as usize).min(LONGEST_MATCH);
        }
    }
    LONGEST_MATCH
}
