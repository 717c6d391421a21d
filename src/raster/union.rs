//! Merges overlapping parts of one shape, so that it touches each pixel once.
//!
//! Spans are kept in a linked list for each row. To merge a row, they are marked in bit sets of its
//! columns, which are then read from left to right.

use super::{FULL, PixelSpan, Sink};
use crate::base::{Bounds, Point};

const NONE: u32 = u32::MAX;

/// Gathers pixels and spans. Where they overlap, the largest coverage wins.
pub struct Union {
    clip: Bounds,
    /// For each row, the index of its latest span, or `NONE`.
    latest: Vec<u32>,
    spans: Vec<LinkedSpan>,
    merged_count: usize,
}

/// Columns count from the clip box's left.
struct LinkedSpan {
    left: u32,
    right: u32,
    coverage: u8,
    /// The index of the row's previous span, or `NONE`.
    earlier: u32,
}

impl Union {
    /// Merging on the way keeps memory in proportion to the visible pixels, however often a path
    /// passes over them.
    const MERGE_AFTER: usize = 1 << 18;

    pub fn new(clip: Bounds) -> Self {
        let latest = vec![NONE; clip.height().max(0) as usize];
        Self { clip, latest, spans: Vec::with_capacity(64), merged_count: 0 }
    }

    /// Sends the spans in reading order.
    pub fn send(self, sink: &mut impl Sink) {
        self.drain(&mut |span| sink.span(span));
    }

    fn drain(self, send: &mut dyn FnMut(PixelSpan)) {
        let width = self.clip.width().max(0) as usize;
        // A bit for each column that is covered whole, and one for each that is covered in part.
        let mut solid = vec![0_u64; width.div_ceil(64)];
        let mut partial = vec![0_u64; width.div_ceil(64)];
        let mut shades = vec![0_u8; width];
        for (y, mut next) in (self.clip.min.y..).zip(self.latest) {
            let (mut first_word, mut last_word) = (usize::MAX, 0_usize);
            while let Some(span) = self.spans.get(next as usize) {
                let (left, right) = (span.left as usize, span.right as usize);
                first_word = first_word.min(left / 64);
                last_word = last_word.max(right / 64);
                if span.coverage == FULL {
                    set_bits(&mut solid, left, right);
                } else {
                    set_bits(&mut partial, left, right);
                    for shade in &mut shades[left..=right] {
                        *shade = span.coverage.max(*shade);
                    }
                }
                next = span.earlier;
            }

            let mut pending: Option<PixelSpan> = None;
            for word in first_word..=last_word {
                let whole = std::mem::take(&mut solid[word]);
                let mut bits = whole | std::mem::take(&mut partial[word]);
                while bits != 0 {
                    let bit = bits.trailing_zeros();
                    let column = 64 * word + bit as usize;
                    let solid_count = (whole >> bit).trailing_ones();
                    let coverage = if solid_count > 0 { FULL } else { shades[column] };
                    let count = solid_count.max(1);
                    shades[column..column + count as usize].fill(0);
                    bits &= !(u64::MAX >> (64 - count) << bit);

                    let left = self.clip.min.x + column as i64;
                    let span = PixelSpan { y, left, right: left + i64::from(count) - 1, coverage };
                    if let Some(last) = &mut pending
                        && last.right + 1 == left
                        && last.coverage == coverage
                    {
                        last.right = span.right;
                    } else if let Some(finished) = pending.replace(span) {
                        send(finished);
                    }
                }
            }
            if let Some(finished) = pending {
                send(finished);
            }
        }
    }

    fn push(&mut self, PixelSpan { y, left, right, coverage }: PixelSpan) {
        let latest = &mut self.latest[(y - self.clip.min.y) as usize];
        let earlier = std::mem::replace(latest, self.spans.len() as u32);
        let [left, right] = [left, right].map(|x| (x - self.clip.min.x) as u32);
        self.spans.push(LinkedSpan { left, right, coverage, earlier });
    }
}

fn set_bits(words: &mut [u64], first: usize, last: usize) {
    let (from_first, to_last) = (u64::MAX << (first % 64), u64::MAX >> (63 - last % 64));
    match &mut words[first / 64..=last / 64] {
        [only] => *only |= from_first & to_last,
        [start, middle @ .., end] => {
            *start |= from_first;
            middle.fill(u64::MAX);
            *end |= to_last;
        }
        [] => {}
    }
}

impl Sink for Union {
    fn pixel(&mut self, at: Point, coverage: u8) {
        self.span(PixelSpan::of_pixel(at, coverage));
    }

    fn span(&mut self, span: PixelSpan) {
        self.push(span);
        if self.spans.len() > 2 * self.merged_count + Self::MERGE_AFTER {
            let unmerged = std::mem::replace(self, Self::new(self.clip));
            unmerged.drain(&mut |span| self.push(span));
            self.merged_count = self.spans.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::raster::testing::{Plot, point, seeded};

    const CLIP: Bounds = Bounds::at(Point::ZERO).grown(200);

    #[test]
    fn redrawing_the_same_pixels_takes_no_more_memory() {
        let mut union = Union::new(CLIP);
        (0..1_000_000).for_each(|index| union.pixel(point(index % 10, 0), 255));
        assert!(union.spans.len() < 2 * Union::MERGE_AFTER);
        Plot::of(CLIP, |_, plot| union.send(plot)).assert_looks_like("##########");
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_largest_coverage_wins(
            spans in prop::collection::vec((0..3_i64, -90..90_i64, 0..90_i64, prop_oneof![Just(255), 1..=255_u8]), 0..20),
        ) {
            let (mut union, mut expected) = (Union::new(CLIP), BTreeMap::new());
            for (y, left, length, coverage) in spans {
                union.span(PixelSpan { y, left, right: left + length, coverage });
                for x in left..=left + length {
                    let cell = expected.entry(point(x, y)).or_default();
                    *cell = coverage.max(*cell);
                }
            }
            let plot = Plot::of(CLIP, |_, plot| union.send(plot));
            prop_assert_eq!(plot.pixels, expected);
        }
    }
}
