//! Draws a picture: each pixel gets the mean colour of the part of the picture under its square.

mod mean;
mod reductions;
#[cfg(test)]
mod tests;

use mean::Mean;
use reductions::Reductions;

use crate::base::{Bounds, Color, Point, Rect, Transform, Vector};

/// Limits on the samples along each side of a pixel, for a picture that is turned off the axes.
const MIN_SAMPLES: f64 = 4.0;
const MAX_SAMPLES: f64 = 32.0;

pub struct Bitmap {
    pub size: Point,
    /// Straight RGBA, row by row.
    pub pixels: Vec<[u8; 4]>,
    /// Whether its file means other colours by these numbers than sRGB does.
    pub has_other_colors: bool,
    /// A JPEG of just these pixels, if it was read from one. That is far smaller than a PNG of them.
    pub jpeg: Option<Vec<u8>>,
    reductions: Reductions,
}

impl std::fmt::Debug for Bitmap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Bitmap({}x{})", self.size.x, self.size.y)
    }
}

impl Bitmap {
    pub fn new(size: Point, pixels: Vec<[u8; 4]>) -> Self {
        Self {
            size,
            pixels,
            has_other_colors: false,
            jpeg: None,
            reductions: Reductions::default(),
        }
    }

    /// All of it, in its own pixels.
    pub fn area(&self) -> Rect {
        Rect { min: Vector::ZERO, max: self.size.into() }
    }

    /// `transform` takes the bitmap, whose top left corner is (0, 0), to the pixels of `clip`. `radii`
    /// round its corners, clockwise from that one.
    pub fn draw(
        &self,
        transform: Transform,
        radii: [f64; 4],
        clip: Bounds,
        mut paint: impl FnMut(Point, Color),
    ) {
        let back = transform.inverse();
        let (is_rounded, pixel) = (radii != [0.0; 4], back.mean_factor());
        let reduced = if back.keeps_axes() { self.reduced_by(transform) } else { None };
        for y in clip.min.y..=clip.max.y {
            for x in clip.min.x..=clip.max.x {
                let at = Point::new(x, y);
                let square = Bounds::at(at).squares();
                let share = if is_rounded {
                    self.share_within(radii, back.point(square.center()), pixel)
                } else {
                    1.0
                };
                let mean = if back.keeps_axes() {
                    let area = area_under(at, back);
                    let kept = reduced.as_ref().and_then(|copy| copy.mean(self, at, area, share));
                    kept.unwrap_or_else(|| self.mean_over(area))
                } else {
                    self.sampled(square, back)
                };
                if let Some(color) = mean.faded(share).color() {
                    paint(at, color);
                }
            }
        }
    }

    /// How much of a pixel of this size the rounded corners leave, by its centre's distance from the arc.
    fn share_within(&self, radii: [f64; 4], at: Vector, pixel: f64) -> f64 {
        let half = Vector::from(self.size) * 0.5;
        let radius =
            radii[[[0, 1], [3, 2]][usize::from(at.y > half.y)][usize::from(at.x > half.x)]];
        let past = Vector::new(
            (at.x - half.x).abs() - half.x + radius,
            (at.y - half.y).abs() - half.y + radius,
        );
        if radius == 0.0 || past.x <= 0.0 || past.y <= 0.0 {
            return 1.0;
        }
        (0.5 + (radius - past.length()) / pixel).clamp(0.0, 1.0)
    }

    fn mean_over(&self, area: Rect) -> Mean {
        let mut mean = Mean::default();
        for (y, down) in shares(area.min.y, area.max.y, self.size.y) {
            for (x, across) in shares(area.min.x, area.max.x, self.size.x) {
                mean.add(self.pixels[(y * self.size.x + x) as usize], down * across);
            }
        }
        mean
    }

    fn sampled(&self, square: Rect, back: Transform) -> Mean {
        let count = (2.0 * back.largest_factor()).ceil().clamp(MIN_SAMPLES, MAX_SAMPLES);
        let places = || (0..count as u32).map(|index| (f64::from(index) + 0.5) / count);
        let size = Vector::from(self.size);
        let mut mean = Mean::default();
        for y in places() {
            for x in places() {
                let at = back.point(square.min + Vector::new(x, y));
                if (0.0..size.x).contains(&at.x) && (0.0..size.y).contains(&at.y) {
                    let index = at.y as usize * self.size.x as usize + at.x as usize;
                    mean.add(self.pixels[index], 1.0 / (count * count));
                }
            }
        }
        mean
    }
}

/// The part of the picture under a pixel, where `back` keeps the axes.
fn area_under(pixel: Point, back: Transform) -> Rect {
    Bounds::at(pixel).squares().transformed(back)
}

/// Each of `count` columns or rows that the interval `from..to` overlaps, and its share of that.
fn shares(from: f64, to: f64, count: i64) -> impl Iterator<Item = (i64, f64)> {
    let overlap = move |start: f64| to.min(start + 1.0) - from.max(start);
    let indices = from.max(0.0) as i64..(to.ceil() as i64).min(count);
    indices.map(move |index| (index, overlap(index as f64) / (to - from)))
}
