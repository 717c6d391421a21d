//! Each shape alone, drawn by each algorithm.

use crate::golden::Culprit;
use crate::raster::Span;
use crate::scene::{Algorithm, Item, Scene};

const MOST_LISTED: usize = 3;

/// The pixel count of each algorithm, and for each pair the shapes that differ most.
pub fn measure(
    scene: &Scene,
    algorithms: &[Algorithm],
    pairs: &[[usize; 2]],
) -> (Vec<u64>, Vec<Vec<Culprit>>) {
    let mut pixels = vec![0; algorithms.len()];
    let mut differing = vec![Vec::new(); pairs.len()];
    for item in &scene.items {
        let draw = |&algorithm: &Algorithm| {
            let mut spans = Vec::new();
            let item = Item { algorithm, ..item.clone() };
            item.footprint(scene.viewport.y_is_up, scene.viewport.clip(), &mut spans);
            spans
        };
        let drawn: Vec<Vec<Span>> = algorithms.iter().map(draw).collect();
        pixels.iter_mut().zip(&drawn).for_each(|(sum, spans)| *sum += count(spans));
        for (&[a, b], counts) in pairs.iter().zip(&mut differing) {
            counts.push(differing_pixels(&drawn[a], &drawn[b]));
        }
    }
    let leaders = |counts: Vec<u64>| {
        let mut ranked: Vec<_> = scene.items.iter().zip(counts).filter(|(_, n)| *n > 0).collect();
        ranked.sort_by_key(|&(_, pixels)| std::cmp::Reverse(pixels));
        ranked.into_iter().take(MOST_LISTED).map(|(item, n)| Culprit::new(item, n)).collect()
    };
    (pixels, differing.into_iter().map(leaders).collect())
}

fn count(spans: &[Span]) -> u64 {
    spans.iter().map(|span| span.pixel_count()).sum()
}

/// For two lists of spans in reading order, how many pixels have another coverage.
fn differing_pixels(mut a: &[Span], mut b: &[Span]) -> u64 {
    let mut differing = count(a) + count(b);
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        let overlap = first.right.min(second.right) - first.left.max(second.left) + 1;
        if first.y == second.y && overlap > 0 {
            // Counted twice so far: once is right where the coverage differs, and else never.
            differing -= overlap as u64 * if first.coverage == second.coverage { 2 } else { 1 };
        }
        if (first.y, first.right) < (second.y, second.right) {
            a = &a[1..];
        } else {
            b = &b[1..];
        }
    }
    differing
}
