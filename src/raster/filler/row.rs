//! The covered area along one row of pixels.
//!
//! A sample line that enters the shape `offset` units into a column adds `UNIT - offset` to that
//! column's area, and `UNIT` to every later one. A line that leaves subtracts the same. So a column
//! stores only the signed count of its crossings and the signed sum of their offsets: its area is
//! `UNIT` times the running count, less its own offsets. Columns without crossings cost nothing.

use std::ops::Range;

use super::UNIT;
use super::lanes::{Crossings, area_of};

pub struct AreaRow {
    /// For each column, the count times `ONE_LINE`, plus the sum of the offsets.
    cells: Vec<i64>,
    /// A bit for each column that has crossings, so that nothing is sorted or searched.
    touched: Vec<u64>,
    width: usize,
}

const COUNT_SHIFT: u32 = 32;
const ONE_LINE: i64 = 1 << COUNT_SHIFT;

impl AreaRow {
    pub fn new(width: usize) -> Self {
        Self { cells: vec![0; width + 1], touched: vec![0; (width + 1).div_ceil(64)], width }
    }

    /// `count` sample lines enter the shape (`sign` is 1) or leave it (-1) at `position`, in units
    /// from the row's left.
    #[inline(always)]
    pub fn cross_upright(&mut self, position: i32, count: i32, sign: i32) {
        let (column, offset) = (position as usize / 256, position % 256);
        self.cells[column] += i64::from(sign * count) * (ONE_LINE + i64::from(offset));
        self.touched[column / 64] |= 1 << (column % 64);
    }

    /// Like `cross_upright`, for `count` crossings that lie in `columns`.
    ///
    /// Each column's area is found directly, from all lines at once. It goes into the cell as a
    /// negative offset, and the lines are counted only in the last column.
    #[inline(always)]
    pub fn cross_slanted(
        &mut self,
        crossings: Crossings,
        count: i32,
        columns: Range<usize>,
        sign: i32,
    ) {
        let mut area_before = 0;
        for (cell, so_many) in self.cells[columns.clone()].iter_mut().zip(1..) {
            let area = area_of(crossings.lengths_within(so_many));
            *cell -= i64::from(sign * (area - area_before));
            area_before = area;
        }
        self.cells[columns.end - 1] += i64::from(sign * count) * (ONE_LINE + UNIT);

        let (bits, shift) = ((1_u64 << columns.len()) - 1, columns.start % 64);
        self.touched[columns.start / 64] |= bits << shift;
        if shift + columns.len() > 64 {
            self.touched[columns.start / 64 + 1] |= bits >> (64 - shift);
        }
    }

    /// Gives the first and last column and the area of each run that may be covered, and clears the row.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(i64, i64, u32)) {
        let (mut start, mut area) = (0, 0);
        for (index, word) in self.touched.iter_mut().enumerate() {
            if *word == 0 {
                continue;
            }
            // The inside of a thin stroke is quicker to go through than to treat as a run.
            let touched = std::mem::take(word);
            let mut bits = touched | (touched << 1 & touched >> 1);
            while bits != 0 {
                let column = 64 * index + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let cell = std::mem::take(&mut self.cells[column]);
                if column == self.width {
                    break;
                }
                // Tests `start < column && area != 0` with one branch, as two are mispredicted more.
                if (column - start) as i64 * i64::from(area) != 0 {
                    visit(start as i64, column as i64 - 1, area as u32);
                }
                let offsets = cell as i32;
                area += ((cell - i64::from(offsets)) >> COUNT_SHIFT) as i32 * UNIT as i32;
                visit(column as i64, column as i64, (area - offsets) as u32);
                start = column + 1;
            }
        }
        if start < self.width && area != 0 {
            visit(start as i64, self.width as i64 - 1, area as u32);
        }
    }
}
