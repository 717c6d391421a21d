//! Decoded pixels in any of PNG's layouts, read as 16-bit RGBA.

use std::borrow::Cow;
use std::fmt;

use image::ColorType;

use crate::color::Color;
use crate::framebuffer::Image;
use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample([u16; 4]);

impl Sample {
    /// From 0 for white to 255 for black, as seen on a white page.
    pub(super) fn darkness(self) -> u8 {
        let [red, green, blue, alpha] = self.0.map(|channel| u32::from(channel >> 8));
        ((255 - (2 * red + 5 * green + blue) / 8) * alpha / 255) as u8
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

    fn row(&self, y: i64) -> &[u8] {
        let length = self.size[0] as usize * usize::from(self.layout.bytes_per_pixel());
        &self.bytes[y as usize * length..][..length]
    }

    pub fn at(&self, at: Point) -> Sample {
        let (channels, size) = (self.layout.channel_count(), self.layout.bytes_per_pixel());
        let bytes = &self.row(at.y)[at.x as usize * usize::from(size)..];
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
        let [width, height] = self.size.map(i64::from);
        (0..height)
            .filter(|&y| self.layout != other.layout || self.row(y) != other.row(y))
            .flat_map(move |y| (0..width).map(move |x| Point::new(x, y)))
            .filter(|&at| self.at(at) != other.at(at))
    }
}
