//! Where a side crosses each of a row's sample lines, held in SIMD lanes.

use wide::{bytemuck, i16x8, i32x8, i64x2, u16x8};

use super::side::{FRACTION, Side};
use super::{MOST_LINES, UNIT};

/// In units from the left of a column. A lane with no line has `u16::MAX`, which is right of all.
#[derive(Clone, Copy)]
pub struct Crossings([u16x8; MOST_LINES / 8]);

impl Crossings {
    /// With more columns than this, the lengths in one lane would overflow it.
    pub const MOST_COLUMNS: usize = 31;

    /// Those of `count` lines from `first`, which must all lie within `MOST_COLUMNS` from `column`.
    #[inline(always)]
    pub fn of(side: &Side, first: i32, count: usize, column: usize) -> Self {
        /// From `MOST_LINES - n` on, this has n zeros.
        static LEFT_OVER: [[u16; MOST_LINES]; 2] = [[0; _], [u16::MAX; _]];
        /// Where the high half of an `i64` lies, when it is seen as two of `i32`.
        const HIGH: usize = if cfg!(target_endian = "little") { 1 } else { 0 };

        let start = side.exact_crossing(first) - ((column as i64 * UNIT) << FRACTION);
        let mut pair = i64x2::from_array([start, start + side.step]);
        let left_over = LEFT_OVER.as_flattened()[MOST_LINES - count..][..MOST_LINES].as_chunks().0;
        let mut vectors = [u16x8::ZERO; _];
        for (vector, &left_over) in vectors.iter_mut().zip(left_over) {
            let mut high_halves = [0; 8];
            for two in high_halves.as_chunks_mut().0 {
                let halves: [i32; 4] = bytemuck::cast(pair);
                *two = [halves[HIGH], halves[2 + HIGH]];
                pair += i64x2::splat(2 * side.step);
            }
            let units = i32x8::from_array(high_halves) >> (FRACTION - 32);
            *vector =
                i16x8::from_i32x8_saturate(units).cast_unsigned() | u16x8::from_array(left_over);
        }
        Self(vectors)
    }

    /// How much of each line lies right of its crossing within the first `columns`. Each lane has the
    /// sum for four lines.
    #[inline(always)]
    pub fn lengths_within(&self, columns: usize) -> u16x8 {
        let border = u16x8::splat(columns as u16 * UNIT as u16);
        let [a, b, c, d] = self.0.map(|crossings| border.saturating_sub(crossings));
        a + b + c + d
    }
}

/// The area that lengths of sample lines stand for.
#[inline(always)]
pub fn area_of(lengths: u16x8) -> i32 {
    lengths.cast_signed().dot(i16x8::ONE).reduce_add()
}
