//! Finds repeats. Each place is compared with one earlier place only: the last that began a token
//! and whose first three bytes have the same hash.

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

/// Places are counted in 16 bits, so they wrap with the ring and need no bounds checks.
const RING: usize = 1 << 16;
/// A match is compared in one word, and then in steps of a bit for each byte.
const WORD: usize = 8;
const STEP: usize = 64;
const STEPS: usize = (LONGEST_MATCH - WORD).div_ceil(STEP);
/// The start of the ring stands again after its end, so that no comparison has to wrap.
const OVERHANG: usize = WORD + STEPS * STEP;

type Ring = [u8; RING + OVERHANG];

pub struct Window {
    ring: Box<Ring>,
    /// The last place for each hash.
    places: Box<[u16; HASHES]>,
    /// How many bytes have come in, and how many of them are not yet in tokens.
    taken: u64,
    waiting: usize,
}

impl Window {
    pub fn new() -> Self {
        Self { ring: zeros(), places: zeros(), taken: 0, waiting: 0 }
    }

    /// How many bytes are in tokens.
    pub fn position(&self) -> u64 {
        self.taken - self.waiting as u64
    }

    /// The bytes from `start` on, if they are within reach.
    pub fn since(&self, start: u64) -> Option<impl ExactSizeIterator<Item = u8>> {
        let byte = move |index: u16| self.ring[usize::from(index.wrapping_add(start as u16))];
        Some(self.taken - start)
            .filter(|&count| count <= REACH)
            .map(|count| (0..count as u16).map(byte))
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
        self.waiting == STRETCH
    }

    /// Adds tokens until the block is full or no bytes are waiting.
    #[inline(never)]
    pub fn tokenize(&mut self, tokens: &mut Tokens) {
        let reach = self.taken.min(REACH) as usize;
        let (mut here, mut waiting) = (self.position() as u16, self.waiting);
        let (ring, places) = (&*self.ring, &mut *self.places);
        tokens.record(|tokens| {
            while waiting > UNSEARCHED && tokens.has_room() {
                let word = word_at(ring, here);
                let three = word as usize & 0xff_ffff;
                let earlier = std::mem::replace(&mut places[(three ^ three >> 17) % HASHES], here);
                let (distance, difference) =
                    (here.wrapping_sub(earlier), word ^ word_at(ring, earlier));
                let must_agree = if distance < FAR { 0xff_ffff } else { 0xffff_ffff };
                let is_out_of_reach = usize::from(distance.wrapping_sub(1)) >= reach - waiting;
                let mut length = 1;
                // As two branches, this is mispredicted more often.
                if difference & must_agree | u64::from(is_out_of_reach) == 0 {
                    length = waiting.min(match difference {
                        0 => long_match(ring, here, earlier),
                        _ => difference.trailing_zeros() as usize / 8,
                    });
                    tokens.repeat(length, distance);
                } else {
                    tokens.literal(word as u8);
                }
                (here, waiting) = (here.wrapping_add(length as u16), waiting - length);
            }
            while waiting > 0 && tokens.has_room() {
                tokens.literal(ring[usize::from(here)]);
                (here, waiting) = (here.wrapping_add(1), waiting - 1);
            }
        });
        self.waiting = waiting;
    }
}

#[inline(always)]
fn word_at(ring: &Ring, place: u16) -> u64 {
    u64::from_le_bytes(*ring[place.into()..].first_chunk().expect("the overhang holds it"))
}

/// The length of a match whose first word is known to agree.
#[inline(always)]
fn long_match(ring: &Ring, here: u16, earlier: u16) -> usize {
    let lanes = |place: u16, step: usize| {
        ring[usize::from(place) + WORD + step * STEP..][..STEP].as_chunks().0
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
