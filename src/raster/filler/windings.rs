//! The winding number of each sample line of a row, on the way across it.

use std::ops::Range;

use super::MOST_LINES;

/// Neighbouring lines mostly have one winding number, so it is kept once for each run of them.
pub struct Windings {
    /// A bit for the first line of each run.
    starts: u64,
    /// Each run's number, at its first line. The spare one at the end saves `set` a branch.
    numbers: [i32; MOST_LINES + 1],
    /// A bit for each of the row's lines.
    all: u64,
}

impl Windings {
    pub fn new(line_count: usize) -> Self {
        Self { starts: 1, numbers: [0; _], all: (1 << line_count) - 1 }
    }

    pub fn clear(&mut self) {
        (self.starts, self.numbers[0]) = (1, 0);
    }

    #[inline(always)]
    pub fn of(&self, line: usize) -> i32 {
        let starts_so_far = self.starts & ((2 << line) - 1);
        self.numbers[(starts_so_far | 1).ilog2() as usize]
    }

    /// If all lines have one number, adds `step` to it and returns the old one.
    #[inline(always)]
    pub fn add_if_alike(&mut self, step: i32) -> Option<i32> {
        let number = self.numbers[0];
        (self.starts == 1)
            .then(|| std::mem::replace(&mut self.numbers[0], number.wrapping_add(step)))
    }

    /// The first of `lines`, and those after it that are in the same run.
    #[inline(always)]
    pub fn first_run(&self, lines: Range<usize>) -> Range<usize> {
        let later_starts = (self.starts | 1 << lines.end) >> (lines.start + 1);
        lines.start..lines.start + 1 + later_starts.trailing_zeros() as usize
    }

    /// Gives `number` to lines that are all in one run.
    #[inline(always)]
    pub fn set(&mut self, Range { start, end }: Range<usize>, number: i32) {
        let (before, after) = (self.of(start.saturating_sub(1)), self.of(end));
        (self.numbers[start], self.numbers[end]) = (number, after);
        self.starts &= !(1 << start | 1 << end);
        self.starts |= 1 | u64::from(number != before) << start | u64::from(number != after) << end;
        self.starts &= self.all;
    }
}
