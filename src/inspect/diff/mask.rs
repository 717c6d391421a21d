//! Which pixels of an image differ: a bit for each.

use crate::base::{Bounds, Point};

pub struct Mask {
    area: Bounds,
    words_per_row: usize,
    words: Vec<u64>,
}

impl Mask {
    pub fn new([width, height]: [u32; 2]) -> Self {
        let max = Point::new(i64::from(width) - 1, i64::from(height) - 1);
        let area = Bounds { min: Point::ZERO, max };
        let words_per_row = width.div_ceil(64) as usize;
        Self { area, words_per_row, words: vec![0; words_per_row * height as usize] }
    }

    pub fn insert(&mut self, at: Point) {
        self.words[at.y as usize * self.words_per_row + at.x as usize / 64] |= 1 << (at.x % 64);
    }

    /// The differing pixels within `part`, in reading order.
    pub fn within(&self, part: Bounds) -> impl Iterator<Item = Point> {
        let Bounds { min, max } = part.intersection(self.area);
        let words =
            (min.y..=max.y).flat_map(move |y| (min.x >> 6..=max.x >> 6).map(move |word| (y, word)));
        let pixels = words.flat_map(|(y, word)| {
            let bits = self.words[y as usize * self.words_per_row + word as usize];
            set_bits(bits).map(move |bit| Point::new(64 * word + i64::from(bit), y))
        });
        pixels.filter(move |at| (min.x..=max.x).contains(&at.x))
    }
}

/// The positions of the ones in `bits`, lowest first.
fn set_bits(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        if bits == 0 {
            return None;
        }
        let lowest = bits.trailing_zeros();
        bits &= bits - 1;
        Some(lowest)
    })
}
