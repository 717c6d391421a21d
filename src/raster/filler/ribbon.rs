//! A short cut for rows that hold only the two edges of a thin straight stroke.
//!
//! Between two sides that do not meet, every line is inside. So no winding is counted, and a
//! column's area comes straight from the crossings.

use std::ops::Range;

use super::lanes::{Crossings, area_of};
use super::side::Side;
use super::{Sampling, UNIT};

/// A row with a longer full run than this is quicker to fill as a span.
const MOST_FULL_COLUMNS: i32 = 6;

pub struct Ribbon {
    left: Side,
    right: Side,
    line_count: i32,
}

impl Ribbon {
    /// `None` unless the two sides make a ribbon on all these `rows`, within `width` columns.
    pub fn between(
        [a, b]: [Side; 2],
        rows: Range<i32>,
        sampling: Sampling,
        width: i32,
    ) -> Option<Self> {
        let line_count = sampling as i32;
        let ends = [rows.start * line_count, rows.end * line_count - 1];
        let [left, right] =
            if a.crossing(ends[0]) <= b.crossing(ends[0]) { [a, b] } else { [b, a] };
        // How far the sides move sideways within a row.
        let lean =
            |side: Side| (side.crossing(ends[0] + line_count - 1) - side.crossing(ends[0])).abs();
        let lean = lean(left).max(lean(right));
        // The sides are straight, so what holds on the first line and the last holds on all.
        let suits = |line: i32| {
            let (from, to) = (left.crossing(line), right.crossing(line));
            left.exact_crossing(line) <= right.exact_crossing(line)
                && 0 <= from
                && to < width * UNIT as i32
                && to - from - lean <= MOST_FULL_COLUMNS * UNIT as i32
                && to - from + 2 * lean <= (Crossings::MOST_COLUMNS as i32 - 2) * UNIT as i32
        };
        let is_a_pair = sampling != Sampling::Centers && a.winding == -b.winding;
        (is_a_pair && ends.into_iter().all(suits)).then_some(Self { left, right, line_count })
    }

    /// Gives each column that the ribbon touches in `row`, and its area.
    #[inline(always)]
    pub fn measure(&self, row: i32, mut visit: impl FnMut(i64, u32)) {
        let Self { left, right, line_count } = self;
        let (first, last) = (row * line_count, (row + 1) * line_count - 1);
        let first_column = left.crossing(first).min(left.crossing(last)) as usize / 256;
        let last_column = right.crossing(first).max(right.crossing(last)) as usize / 256;
        let entering = Crossings::of(left, first, *line_count as usize, first_column);
        let leaving = Crossings::of(right, first, *line_count as usize, first_column);
        let mut area_before = 0;
        for count in 1..last_column - first_column + 2 {
            let area = area_of(entering.lengths_within(count) - leaving.lengths_within(count));
            visit((first_column + count - 1) as i64, (area - area_before) as u32);
            area_before = area;
        }
    }
}
