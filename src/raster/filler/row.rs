//! The covered area along one row of pixels.

use super::UNIT;

/// For each column, how much more area it has than the one before.
pub struct AreaRow {
    changes: Vec<i32>,
    /// A bit for each column that has a change, so that nothing is sorted or searched.
    touched: Vec<u64>,
    width: usize,
}

impl AreaRow {
    pub fn new(width: usize) -> Self {
        Self { changes: vec![0; width + 2], touched: vec![0; (width + 2).div_ceil(64)], width }
    }

    /// `count` sample lines enter the shape (`sign` is 1) or leave it (-1) within one column.
    /// `offsets` is the sum of their distances from its left side.
    #[inline(always)]
    pub fn cross(&mut self, column: usize, count: i32, offsets: i32, sign: i32) {
        self.changes[column] += sign * (count * UNIT as i32 - offsets);
        self.changes[column + 1] += sign * offsets;
        self.touched[column / 64] |= 1 << (column % 64);
        self.touched[(column + 1) / 64] |= 1 << ((column + 1) % 64);
    }

    /// One sample line at each of these positions, which all lie in `columns`.
    #[inline(always)]
    pub fn cross_each(
        &mut self,
        positions: impl Iterator<Item = i32>,
        columns: std::ops::Range<usize>,
        sign: i32,
    ) {
        if columns.len() > 48 {
            return positions
                .for_each(|position| self.cross(position as usize >> 8, 1, position & 255, sign));
        }
        for position in positions {
            let (column, offset) = (position as usize >> 8, position & 255);
            let pair = &mut self.changes[column..column + 2];
            pair[0] += sign * (UNIT as i32 - offset);
            pair[1] += sign * offset;
        }
        let bits = ((2_u128 << columns.len()) - 1) << (columns.start % 64);
        self.touched[columns.start / 64] |= bits as u64;
        self.touched[columns.end / 64] |= (bits >> 64) as u64;
    }

    /// Gives the first and last column and the area of each covered run, and clears the row.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(i64, i64, u32)) {
        let (mut start, mut area) = (0, 0);
        for (index, word) in self.touched.iter_mut().enumerate() {
            let mut bits = std::mem::take(word);
            while bits != 0 {
                let column = 64 * index + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let change = std::mem::take(&mut self.changes[column]);
                if change != 0 && column < self.width {
                    if area != 0 {
                        visit(start as i64, column as i64 - 1, area as u32);
                    }
                    (start, area) = (column, area + change);
                }
            }
        }
        if area != 0 {
            visit(start as i64, self.width as i64 - 1, area as u32);
        }
    }
}
