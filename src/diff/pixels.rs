//! Decoded pixels in any of PNG's layouts, read as 16-bit RGBA.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use image::ColorType;

use crate::color::{Color, brightness};
use crate::framebuffer::Image;
use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample([u16; 4]);

impl Sample {
    /// From 0 for white to 255 for black, as seen on a white page.
    pub(super) fn darkness(self) -> u8 {
        let [red, green, blue, alpha] = self.0.map(|channel| (channel >> 8) as u8);
        ((255 - brightness([red, green, blue])) * u32::from(alpha) / 255) as u8
    }
}

/// As a CSS colour; with four digits a channel where two would hide a difference.
impl fmt::Display for Sample {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.iter().all(|channel| channel % 257 == 0) {
            let [red, green, blue, alpha] = self.0.map(|channel| (channel / 257) as u8);
            return Color::rgba(red, green, blue, alpha).fmt(formatter);
        }
        let [red, green, blue, alpha] = self.0;
        write!(formatter, "#{red:04x}{green:04x}{blue:04x}{alpha:04x}")
    }
}

pub struct Pixels<'a> {
    pub(super) size: [u32; 2],
    pub(super) layout: ColorType,
    pub(super) bytes: Cow<'a, [u8]>,
}

impl<'a> From<&'a Image> for Pixels<'a> {
    fn from(image: &'a Image) -> Self {
        let size = [image.width(), image.height()];
        Self { size, layout: ColorType::Rgb8, bytes: image.as_bytes().into() }
    }
}

impl Pixels<'_> {
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The bytes of some pixels, numbered in reading order.
    fn run(&self, pixels: &Range<usize>) -> &[u8] {
        let size = usize::from(self.layout.bytes_per_pixel());
        &self.bytes[pixels.start * size..pixels.end * size]
    }

    pub fn at(&self, at: Point) -> Sample {
        let (channels, size) = (self.layout.channel_count(), self.layout.bytes_per_pixel());
        let index = at.y as usize * self.size[0] as usize + at.x as usize;
        let bytes = self.run(&(index..index + 1));
        let channel = |index: usize| match size == channels {
            true => u16::from(bytes[index]) * 257,
            false => u16::from_ne_bytes([bytes[2 * index], bytes[2 * index + 1]]),
        };
        Sample(match channels {
            1 => [channel(0), channel(0), channel(0), u16::MAX],
            2 => [0, 0, 0, 1].map(channel),
            3 => [channel(0), channel(1), channel(2), u16::MAX],
            _ => [0, 1, 2, 3].map(channel),
        })
    }

    /// The pixels that differ from those of an image of the same size, in reading order.
    pub fn differences(&self, other: &Self) -> impl Iterator<Item = Point> {
        // Most pixels are equal, and bytes are far quicker to compare than samples.
        const BLOCK: usize = 32;
        let [width, height] = self.size.map(|side| side as usize);
        let blocks_of = move |row: usize| {
            (0..width)
                .step_by(BLOCK)
                .map(move |x| row * width + x..row * width + width.min(x + BLOCK))
        };
        let may_differ =
            |run: &Range<usize>| self.layout != other.layout || self.run(run) != other.run(run);
        (0..height)
            .filter(move |&y| may_differ(&(y * width..(y + 1) * width)))
            .flat_map(blocks_of)
            .filter(may_differ)
            .flatten()
            .filter(move |&index| may_differ(&(index..index + 1)))
            .map(move |index| Point::new((index % width) as i64, (index / width) as i64))
            .filter(|&at| self.at(at) != other.at(at))
    }
}
