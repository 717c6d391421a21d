//! Merges overlapping parts of one shape, so that it touches each pixel once.

use super::{Sink, Span};
use crate::geometry::Point;

/// Gathers pixels and spans. Where they overlap, the largest coverage wins.
#[derive(Default)]
pub struct Union {
    spans: Vec<Span>,
    merged_count: usize,
}

impl Union {
    /// Merging on the way keeps memory in proportion to the visible pixels, however often a path
    /// passes over them.
    const MERGE_AFTER: usize = 1 << 18;

    pub fn send(mut self, sink: &mut impl Sink) {
        self.spans.sort_unstable_by_key(|span| (span.y, span.left));
        let mut row = Vec::new();
        for spans in self.spans.chunk_by(|a, b| a.y == b.y) {
            let mut rest = spans;
            while !rest.is_empty() {
                let (cluster, later) = rest.split_at(overlapping(rest));
                send_cluster(cluster, &mut row, sink);
                rest = later;
            }
        }
    }
}

/// How many of the first spans of a sorted row are chained together by overlaps.
fn overlapping(spans: &[Span]) -> usize {
    let mut right = spans[0].right;
    let joins = |span: &&Span| {
        let overlaps = span.left <= right;
        right = right.max(span.right);
        overlaps
    };
    spans.iter().take_while(joins).count()
}

fn send_cluster(cluster: &[Span], row: &mut Vec<u8>, sink: &mut impl Sink) {
    if let [alone] = cluster {
        return sink.span(*alone);
    }
    let Span { y, mut left, .. } = cluster[0];
    row.clear();
    for span in cluster {
        let cells = (span.left - left) as usize..(span.right - left) as usize + 1;
        row.resize(row.len().max(cells.end), 0);
        row[cells].iter_mut().for_each(|cell| *cell = span.coverage.max(*cell));
    }
    for run in row.chunk_by(|a, b| a == b) {
        let right = left + run.len() as i64 - 1;
        sink.span(Span { y, left, right, coverage: run[0] });
        left = right + 1;
    }
}

impl Sink for Union {
    fn pixel(&mut self, at: Point, coverage: u8) {
        self.span(Span::of_pixel(at, coverage));
    }

    fn span(&mut self, span: Span) {
        self.spans.push(span);
        if self.spans.len() > 2 * self.merged_count + Self::MERGE_AFTER {
            std::mem::take(self).send(&mut self.spans);
            self.merged_count = self.spans.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::geometry::Bounds;
    use crate::raster::testing::{Plot, point, seeded};

    #[test]
    fn redrawing_the_same_pixels_takes_no_more_memory() {
        let mut union = Union::default();
        (0..1_000_000).for_each(|index| union.pixel(point(index % 10, 0), 255));
        assert!(union.spans.len() < 2 * Union::MERGE_AFTER);
        Plot::of(Bounds::EVERYTHING, |_, plot| union.send(plot)).assert_looks_like("##########");
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_largest_coverage_wins(
            spans in prop::collection::vec((0..3_i64, -9..20_i64, 0..8_i64, 1..=255_u8), 0..20),
        ) {
            let (mut union, mut expected) = (Union::default(), BTreeMap::new());
            for (y, left, length, coverage) in spans {
                union.span(Span { y, left, right: left + length, coverage });
                for x in left..=left + length {
                    let cell = expected.entry(point(x, y)).or_default();
                    *cell = coverage.max(*cell);
                }
            }
            let plot = Plot::of(Bounds::EVERYTHING, |_, plot| union.send(plot));
            prop_assert_eq!(plot.pixels, expected);
        }
    }
}
