//! Keeps the means of a picture that is drawn smaller, for wherever it is next drawn at that size.
//!
//! The part of the picture under a pixel depends, in its last bits, on where the picture lies. That
//! can tip a rounding, so a kept mean is used only where it cannot. Hence no image depends on which
//! copy was drawn first.

use std::sync::{Arc, Mutex, OnceLock};

use foldhash::HashMap;

use super::mean::Mean;
use super::{Bitmap, area_under};
use crate::base::{Bounds, Point, Rect, Transform, lock};

/// At most one mean is kept for so many of a picture's pixels, which take as much memory.
const PIXELS_A_MEAN: i64 = 10;
const MOST_MEANS: i64 = 1 << 21;
const MOST_SIZES: usize = 64;
/// Copies are alike if their offsets within a pixel are equal to 2^-20 of it.
const PARTS_OF_A_PIXEL: i64 = 1 << 20;
/// More than the relative error of a sum over every pixel of the largest picture.
const SUMMING_ERROR: f64 = 1e-7;

/// The bits of a transform's axes, and its offset within a pixel.
type Key = ([u64; 4], [i64; 2]);

#[derive(Default)]
pub struct Reductions(Mutex<HashMap<Key, Arc<Reduction>>>);

/// The first copy of a size. Its means are found when they are first needed.
struct Reduction {
    back: Transform,
    /// The pixel in which the picture's top left corner lies.
    home: Point,
    pixels: Bounds,
    means: Box<[OnceLock<Mean>]>,
}

/// A copy that lies `shift` from the first one.
pub struct ReducedCopy {
    first: Arc<Reduction>,
    shift: Point,
}

impl Bitmap {
    /// `None` if `transform`, which must keep the axes, leaves too many pixels to keep.
    pub(super) fn reduced_by(&self, transform: Transform) -> Option<ReducedCopy> {
        let room = (self.pixels.len() as i64 / PIXELS_A_MEAN).min(MOST_MEANS);
        let pixels = self.area().transformed(transform).pixels();
        let count = pixels.width().saturating_mul(pixels.height());
        if count > room {
            return None;
        }
        let Transform { x_axis, y_axis, offset } = transform;
        let Point { x, y } = (offset * PARTS_OF_A_PIXEL as f64).nearest_pixel();
        let home = Point::new(x.div_euclid(PARTS_OF_A_PIXEL), y.div_euclid(PARTS_OF_A_PIXEL));
        let axes = [x_axis.x, x_axis.y, y_axis.x, y_axis.y].map(f64::to_bits);
        let key = (axes, [x, y].map(|parts| parts.rem_euclid(PARTS_OF_A_PIXEL)));

        let mut kept = lock(&self.reductions.0);
        if !kept.contains_key(&key) {
            let used: usize = kept.values().map(|reduction| reduction.means.len()).sum();
            // Nothing makes way, or copies of two sizes could each throw out the other's table.
            if used as i64 + count > room || kept.len() >= MOST_SIZES {
                return None;
            }
            let means = (0..count).map(|_| OnceLock::new()).collect();
            kept.insert(
                key,
                Arc::new(Reduction { back: transform.inverse(), home, pixels, means }),
            );
        }
        let first = kept[&key].clone();
        Some(ReducedCopy { shift: home - first.home, first })
    }
}

impl ReducedCopy {
    /// A mean that has the colour of that of `area`, both faded to `share`, if the first copy has
    /// one. `area` is the part of `bitmap` under the pixel `at`.
    pub fn mean(&self, bitmap: &Bitmap, at: Point, area: Rect, share: f64) -> Option<Mean> {
        let Reduction { back, pixels, means, .. } = &*self.first;
        let at = at - self.shift;
        if !pixels.contains(at) {
            return None;
        }
        let first_area = area_under(at, *back);
        let Point { x, y } = at - pixels.min;
        let mean =
            *means[(y * pixels.width() + x) as usize].get_or_init(|| bitmap.mean_over(first_area));

        let mut drift = 0.0;
        for moved in [first_area.min - area.min, first_area.max - area.max] {
            drift += moved.x.abs() / area.size().x + moved.y.abs() / area.size().y;
        }
        // An edge that moves both takes in other pixels and changes the shares of the rest.
        let doubtful_share = 4.0 * drift + SUMMING_ERROR;
        (drift == 0.0 || mean.faded(share).is_sure_within(doubtful_share)).then_some(mean)
    }
}
