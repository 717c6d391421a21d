//! Which pixels of an image differ: a bit for each.

use crate::base::{Bounds, Point};

pub struct Mask {
    area: Bounds,
    words_a_row: usize,
    words: Vec<u64>,
}

impl Mask {
    pub fn new([width, height]: [u32; 2]) -> Self {
        let area = Bounds {
            min: Point::ZERO,
            max: Point::new(i64::from(width) - 1, i64::from(height) - 1),
        };
        let words_a_row = width.div_ceil(64) as usize;
        Self { area, words_a_row, words: vec![0; words_a_row * height as usize] }
    }

    pub fn insert(&mut self, at: Point) {
        self.words[at.y as usize * self.words_a_row + at.x as usize / 64] |= 1 << (at.x % 64);
    }

    /// The differing pixels within `part`, in reading order.
    pub fn within(&self, part: Bounds) -> impl Iterator<Item = Point> {
        let Bounds { min, max } = part.intersection(self.area);
        let words =
            (min.y..=max.y).flat_map(move |y| (min.x >> 6..=max.x >> 6).map(move |word| (y, word)));
        let pixels = words.flat_map(|(y, word)| {
            let bits = Some(self.words[y as usize * self.words_a_row + word as usize])
                .filter(|&bits| bits != 0);
            let rest = std::iter::successors(bits, |bits| {
                Some(bits & (bits - 1)).filter(|&bits| bits != 0)
            });
            rest.map(move |bits| Point::new(64 * word + i64::from(bits.trailing_zeros()), y))
        });
        pixels.filter(move |at| (min.x..=max.x).contains(&at.x))
    }
}
