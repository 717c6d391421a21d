//! Fills each glyph once, and copies it from then on.
//!
//! Glyphs that do not overlap can share a pixel, so areas are kept and summed before they are
//! rounded. The result is exactly that of filling the text whole.

use std::cell::RefCell;
use std::collections::HashMap;

use super::layout::{Placed, Text};
use crate::base::{Bounds, Point, Transform};
use crate::raster::Sink;
use crate::raster::filler::{FillRule, Filler, Sampling};

/// For each thread.
const MOST_BYTES: usize = 2 << 20;

/// The glyph's serial, and the bits of every number that places it. Nothing less will do: a last
/// bit can move a corner by 1/256 of a pixel.
type Placement = [u64; 7];

struct Mask {
    pixels: Bounds,
    areas: Box<[u16]>,
}

#[derive(Default)]
struct Cache {
    masks: HashMap<Placement, Mask>,
    bytes: usize,
    sums: Vec<u16>,
}

/// `transform` scales both axes alike and moves them.
pub fn draw(text: &Text, transform: Transform, clip: Bounds, sink: &mut impl Sink) {
    thread_local!(static CACHE: RefCell<Cache> = RefCell::default());
    if clip.is_empty() {
        return;
    }
    CACHE.with_borrow_mut(|cache| {
        let mut sums = std::mem::take(&mut cache.sums);
        sums.clear();
        sums.resize((clip.width() * clip.height()) as usize, 0);
        for placed in &text.glyphs {
            let pixels = placed.ink(text.size).transformed(transform).pixels();
            if !pixels.intersection(clip).is_empty() {
                cache.mask(placed, text.size, transform, pixels).add_to(&mut sums, clip);
            }
        }
        let least = Sampling::Coarse.least_area() as u16;
        for (y, row) in (clip.min.y..).zip(sums.chunks(clip.width() as usize)) {
            // Ink and paper alternate too quickly for a branch, so the inked columns are bits.
            for (x, part) in (clip.min.x..).step_by(64).zip(row.chunks(64)) {
                let mut inked =
                    part.iter().rfold(0, |bits: u64, &area| 2 * bits + u64::from(area >= least));
                while inked != 0 {
                    let column = inked.trailing_zeros();
                    inked &= inked - 1;
                    sink.pixel(
                        Point::new(x + i64::from(column), y),
                        Sampling::Coarse.coverage(part[column as usize].into()),
                    );
                }
            }
        }
        cache.sums = sums;
    });
}

impl Cache {
    fn mask(&mut self, placed: &Placed, size: f64, transform: Transform, pixels: Bounds) -> &Mask {
        if self.bytes > MOST_BYTES {
            self.masks.clear();
            self.bytes = 0;
        }
        let (origin, offset) = (placed.origin, transform.offset);
        let [a, b, c, d, e, f] =
            [size, origin.x, origin.y, transform.x_axis.x, offset.x, offset.y].map(f64::to_bits);
        self.masks.entry([placed.glyph.serial, a, b, c, d, e, f]).or_insert_with(|| {
            let mut areas = vec![0; (pixels.width() * pixels.height()) as usize].into_boxed_slice();
            let mut filler = Filler::new(pixels, Sampling::Coarse);
            placed.trace(size, transform, &mut filler);
            filler.measure(FillRule::NonZero, |y, left, right, area| {
                areas[index(pixels, left, y)..=index(pixels, right, y)].fill(area as u16);
            });
            self.bytes += size_of_val(&*areas) + size_of::<(Placement, Mask)>();
            Mask { pixels, areas }
        })
    }
}

impl Mask {
    fn add_to(&self, sums: &mut [u16], clip: Bounds) {
        let shown = self.pixels.intersection(clip);
        for y in shown.min.y..=shown.max.y {
            let areas = &self.areas[index(self.pixels, shown.min.x, y)..][..shown.width() as usize];
            let sums = &mut sums[index(clip, shown.min.x, y)..];
            sums.iter_mut().zip(areas).for_each(|(sum, area)| *sum += area);
        }
    }
}

fn index(within: Bounds, x: i64, y: i64) -> usize {
    ((y - within.min.y) * within.width() + x - within.min.x) as usize
}
