//! How two images differ. There is no tolerance: samples are compared at 16 bits, alpha included.
//!
//! A `Tally` sums differing rows into a `Difference`, from PNG `files` or from `images` in memory.
//! A `mask` records which pixels differ, and `marked` draws them.

mod files;
mod images;
mod marked;
mod mask;

pub use files::Verdict;
pub use marked::Marked;
pub use mask::Mask;

use crate::base::{Bounds, Point};
use crate::files::png::{Sample, Scanline};
use crate::raster::framebuffer::{Image, Rows};

/// Where two images differ. [`Image::difference`] finds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    pub(crate) count: u64,
    pub(crate) bounds: Bounds,
    /// The first differing pixel in reading order, and its colour in each image that may be quoted.
    pub(crate) first: Point,
    pub(crate) colors: [Option<Sample>; 2],
}

impl Difference {
    /// Counts no pixel yet, not even `first`.
    fn starting_at(first: Point, colors: [Sample; 2]) -> Self {
        Self { count: 0, bounds: Bounds::at(first), first, colors: colors.map(Some) }
    }

    fn include(&mut self, at: Point) {
        self.count += 1;
        self.bounds = self.bounds.including(at);
    }
}

/// Sums up rows as they come, from the top.
#[derive(Clone, Default)]
pub struct Tally {
    pub found: Option<Difference>,
    row: i64,
}

impl Tally {
    /// Gives each differing pixel to `mark`.
    pub fn add_row(&mut self, [a, b]: [Scanline<'_>; 2], mut mark: impl FnMut(Point)) {
        for x in a.differences(b) {
            let at = Point::new(x as i64, self.row);
            let found =
                self.found.get_or_insert_with(|| Difference::starting_at(at, [a.at(x), b.at(x)]));
            found.include(at);
            mark(at);
        }
        self.row += 1;
    }

    /// For two images of one size.
    pub fn add_rows(&mut self, [a, b]: [&Image; 2]) {
        let (mut buffer_a, mut buffer_b) = (Vec::new(), Vec::new());
        for y in 0..a.height() as usize {
            let row_a = Scanline::new(a.format(), a.row(y, &mut buffer_a));
            let row_b = Scanline::new(b.format(), b.row(y, &mut buffer_b));
            self.add_row([row_a, row_b], |_| {});
        }
    }
}
