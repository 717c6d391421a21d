//! How two images differ. There is no tolerance: samples are compared at 16 bits, alpha included.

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
            let first = || Difference {
                count: 0,
                bounds: Bounds::at(at),
                first: at,
                colors: [Some(a.at(x)), Some(b.at(x))],
            };
            let found = self.found.get_or_insert_with(first);
            (found.count, found.bounds) = (found.count + 1, found.bounds.including(at));
            mark(at);
        }
        self.row += 1;
    }

    /// For two images of one size.
    pub fn add_rows(&mut self, images: [&Image; 2]) {
        let [mut first, mut second] = [Vec::new(), Vec::new()];
        for y in 0..images[0].height() as usize {
            let rows = [images[0].row(y, &mut first), images[1].row(y, &mut second)];
            self.add_row(
                [0, 1].map(|index| Scanline::new(images[index].format(), rows[index])),
                drop,
            );
        }
    }
}
