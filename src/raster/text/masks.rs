//! Fills each glyph once, and copies it from then on.
//!
//! Glyphs that do not overlap can share a pixel, so areas are kept and summed before they are
//! rounded. The result is exactly that of filling the text whole.

use std::cell::RefCell;

use foldhash::HashMap;

use super::layout::{PositionedGlyph, Text};
use crate::base::{Bounds, Point, Transform};
use crate::raster::Sink;
use crate::raster::filler::{FillRule, Filler, Sampling};

/// The limit on each thread's cache.
const MAX_BYTES: usize = 2 << 20;

/// The glyph's serial, and the bits of every number that places it. None can be rounded: even
/// the last bit can move a corner by 1/256 of a pixel.
type Placement = (u64, [u64; 6]);

struct GlyphMask {
    pixels: Bounds,
    areas: Box<[u16]>,
}

#[derive(Default)]
struct MaskCache {
    masks: HashMap<Placement, GlyphMask>,
    bytes: usize,
}

/// `transform` scales both axes alike and moves them.
pub fn draw(text: &Text, transform: Transform, clip: Bounds, sink: &mut impl Sink) {
    // The vector is scratch space for the summed areas of the pixels of `clip`.
    thread_local!(static CACHE: RefCell<(MaskCache, Vec<u16>)> = RefCell::default());
    if clip.is_empty() {
        return;
    }
    CACHE.with_borrow_mut(|(cache, sums)| {
        sums.clear();
        sums.resize((clip.width() * clip.height()) as usize, 0);
        for placed in &text.glyphs {
            let pixels = placed.ink(text.size).transformed(transform).pixels();
            if !pixels.intersection(clip).is_empty() {
                cache.mask(placed, text.size, transform, pixels).add_to(sums, clip);
            }
        }
        send_inked(sums, clip, sink);
    });
}

/// Ink and paper alternate too quickly for branch prediction, so inked columns are found as bits.
#[inline]
fn send_inked(areas: &[u16], clip: Bounds, sink: &mut impl Sink) {
    let least = Sampling::Coarse.least_area() as u16;
    for (y, row) in (clip.min.y..).zip(areas.chunks(clip.width() as usize)) {
        for (x, part) in (clip.min.x..).step_by(64).zip(row.chunks(64)) {
            let mut inked =
                part.iter().rfold(0, |bits: u64, &area| 2 * bits + u64::from(area >= least));
            while inked != 0 {
                let column = inked.trailing_zeros();
                inked &= inked - 1;
                let coverage = Sampling::Coarse.coverage(part[column as usize].into());
                sink.pixel(Point::new(x + i64::from(column), y), coverage);
            }
        }
    }
}

impl MaskCache {
    fn mask(
        &mut self,
        placed: &PositionedGlyph,
        size: f64,
        transform: Transform,
        pixels: Bounds,
    ) -> &GlyphMask {
        if self.bytes > MAX_BYTES {
            self.masks.clear();
            self.bytes = 0;
        }
        let (origin, offset) = (placed.origin, transform.offset);
        let numbers = [size, origin.x, origin.y, transform.x_axis.x, offset.x, offset.y];
        self.masks.entry((placed.glyph.serial, numbers.map(f64::to_bits))).or_insert_with(|| {
            let mut areas = vec![0; (pixels.width() * pixels.height()) as usize].into_boxed_slice();
            let mut filler = Filler::new(pixels, Sampling::Coarse);
            placed.trace(size, transform, &mut filler);
            filler.measure(FillRule::NonZero, |y, left, right, area| {
                areas[index(pixels, left, y)..=index(pixels, right, y)].fill(area as u16);
            });
            self.bytes += size_of_val(&*areas) + size_of::<(Placement, GlyphMask)>();
            GlyphMask { pixels, areas }
        })
    }
}

impl GlyphMask {
    fn add_to(&self, sums: &mut [u16], clip: Bounds) {
        let shown = self.pixels.intersection(clip);
        for y in shown.min.y..=shown.max.y {
            let areas = &self.areas[index(self.pixels, shown.min.x, y)..][..shown.width() as usize];
            let sums = &mut sums[index(clip, shown.min.x, y)..];
            for (sum, area) in sums.iter_mut().zip(areas) {
                *sum += area;
            }
        }
    }
}

fn index(within: Bounds, x: i64, y: i64) -> usize {
    ((y - within.min.y) * within.width() + x - within.min.x) as usize
}
