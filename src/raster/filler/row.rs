//! The covered area along one row of pixels.
//!
//! A sample line that enters the shape `offset` units into a column adds `UNIT - offset` to that
//! column's area, and `UNIT` to every later one. A line that leaves subtracts the same. So a column
//! stores only the signed count of its crossings and the signed sum of their offsets: its area is
//! `UNIT` times the running count, less its own offsets. Columns without crossings cost nothing.

use super::UNIT;

pub struct AreaRow {
    /// For each column, the count times `1 << COUNT_SHIFT`, plus the sum of the offsets.
    cells: Vec<i64>,
    /// A bit for each column that has crossings, so that nothing is sorted or searched.
    touched: Vec<u64>,
    width: usize,
}

const COUNT_SHIFT: u32 = 32;
const FEW_COLUMNS: usize = 16;

impl AreaRow {
    pub fn new(width: usize) -> Self {
        Self { cells: vec![0; width + 1], touched: vec![0; (width + 1).div_ceil(64)], width }
    }

    /// `count` sample lines enter the shape (`sign` is 1) or leave it (-1) within one column.
    /// `offsets` is the sum of their distances from its left side.
    #[inline(always)]
    pub fn cross(&mut self, column: usize, count: i32, offsets: i32, sign: i32) {
        self.cells[column] +=
            i64::from(sign) * (i64::from(count) << COUNT_SHIFT | i64::from(offsets));
        self.touched[column / 64] |= 1 << (column % 64);
    }

    /// One sample line enters or leaves at `position`, in units from the row's left.
    #[inline(always)]
    pub fn cross_one(&mut self, position: i32, sign: i32) {
        self.cross(position as usize >> 8, 1, position & 255, sign);
    }

    /// Like `cross_one` for each of these rising positions, which all lie in `columns`.
    #[inline(always)]
    pub fn cross_each(
        &mut self,
        positions: impl Iterator<Item = i32>,
        columns: std::ops::Range<usize>,
        sign: i32,
    ) {
        if columns.len() > FEW_COLUMNS {
            for position in positions {
                self.cross_one(position, sign);
            }
            return;
        }
        // Repeated additions to one cell would stall on memory. Store each column's running sum
        // instead, and add the differences afterwards.
        let (mut sums, mut sum) = ([0; FEW_COLUMNS], 0);
        for position in positions {
            sum += 1 << COUNT_SHIFT | i64::from(position & 255);
            sums[(position as usize >> 8) % FEW_COLUMNS] = sum;
        }
        let mut before = 0;
        for (column, cell) in columns.clone().zip(&mut self.cells[columns.clone()]) {
            let sum = sums[column % FEW_COLUMNS].max(before);
            *cell += i64::from(sign) * (sum - std::mem::replace(&mut before, sum));
        }
        let bits = ((1_u128 << columns.len()) - 1) << (columns.start % 64);
        self.touched[columns.start / 64] |= bits as u64;
        self.touched[(columns.end - 1) / 64] |= (bits >> 64) as u64;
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
                let cell = std::mem::take(&mut self.cells[column]);
                if cell == 0 || column == self.width {
                    continue;
                }
                if start < column && area != 0 {
                    visit(start as i64, column as i64 - 1, area as u32);
                }
                let offsets = cell as i32;
                area += ((cell - i64::from(offsets)) >> COUNT_SHIFT) as i32 * UNIT as i32;
                start = column;
                if offsets != 0 {
                    visit(column as i64, column as i64, (area - offsets) as u32);
                    start += 1;
                }
            }
        }
        if start < self.width && area != 0 {
            visit(start as i64, self.width as i64 - 1, area as u32);
        }
    }
}
