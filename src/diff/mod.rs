//! How two images differ. There is no tolerance: samples are compared at 16 bits, alpha included.

mod decode;
mod pixels;

pub use decode::read_png;
pub use pixels::{Pixels, Sample};

use crate::framebuffer::Image;
use crate::geometry::{Bounds, Point};

pub enum Verdict {
    Match,
    /// The files differ, but their pixels do not.
    BytesDiffer,
    PixelsDiffer(Difference),
    /// The widths and heights of the first image and the second.
    SizeDiffers([[u32; 2]; 2]),
}

#[derive(Clone, Copy)]
pub struct Difference {
    pub count: u64,
    pub bounds: Bounds,
    /// The first differing pixel in reading order, and its colour in each image.
    pub first: Point,
    pub colors: [Sample; 2],
}

impl Verdict {
    /// Compares the pixels of two files whose bytes differ.
    pub fn of(a: &Pixels<'_>, b: &Pixels<'_>) -> Self {
        if a.size() != b.size() {
            return Self::SizeDiffers([a.size(), b.size()]);
        }
        Difference::between(a, b).map_or(Self::BytesDiffer, Self::PixelsDiffer)
    }

    pub fn status(&self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::BytesDiffer => "bytes-differ",
            Self::PixelsDiffer(_) => "pixels-differ",
            Self::SizeDiffers(_) => "size-differs",
        }
    }

    pub fn has_equal_pixels(&self) -> bool {
        matches!(self, Self::Match | Self::BytesDiffer)
    }

    pub fn difference(&self) -> Option<&Difference> {
        match self {
            Self::PixelsDiffer(difference) => Some(difference),
            _ => None,
        }
    }
}

impl Difference {
    /// For two images of one size.
    pub fn between(a: &Pixels<'_>, b: &Pixels<'_>) -> Option<Self> {
        let mut differing = a.differences(b);
        let first = differing.next()?;
        let (count, bounds) = differing
            .fold((1, Bounds::at(first)), |(count, bounds), at| (count + 1, bounds.including(at)));
        Some(Self { count, bounds, first, colors: [a.at(first), b.at(first)] })
    }
}

/// `b` in pale grey, with magenta wherever `a`, which has the same size, differs from it.
pub fn picture(a: &Pixels<'_>, b: &Pixels<'_>) -> Image {
    const MARK: [u8; 3] = [255, 0, 255];
    let [width, height] = b.size();
    let mut picture = Image::new(width, height);
    for (y, row) in (0..).zip(picture.pixels_mut().chunks_mut(width as usize)) {
        for (x, pixel) in (0..).zip(row) {
            *pixel = [255 - b.at(Point::new(x, y)).darkness() / 4; 3];
        }
    }
    for at in a.differences(b) {
        picture.pixels_mut()[at.y as usize * width as usize + at.x as usize] = MARK;
    }
    picture
}
