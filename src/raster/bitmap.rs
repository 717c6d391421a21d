//! Draws a picture: each pixel gets the mean of the part of it that its square covers.

use crate::base::{Bounds, Color, Point, Rect, Transform, Vector};

/// A turned picture is sampled at this many places along each side of a pixel, at least and at most.
const SAMPLES: [f64; 2] = [4.0, 32.0];

pub struct Bitmap {
    pub size: Point,
    /// Straight RGBA, row by row.
    pub pixels: Vec<[u8; 4]>,
}

impl std::fmt::Debug for Bitmap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Bitmap({}x{})", self.size.x, self.size.y)
    }
}

/// Colours weighted by their alpha, so that an invisible one tints nothing.
#[derive(Default)]
struct Mean([f64; 4]);

impl Mean {
    fn add(&mut self, [red, green, blue, alpha]: [u8; 4], share: f64) {
        let weight = f64::from(alpha) * share;
        for (sum, channel) in self.0.iter_mut().zip([red, green, blue, 1]) {
            *sum += f64::from(channel) * weight;
        }
    }

    fn color(&self) -> Color {
        let [red, green, blue, alpha] = self.0;
        let [red, green, blue] = [red, green, blue].map(|sum| (sum / alpha + 0.5) as u8);
        Color::rgba(red, green, blue, (alpha + 0.5) as u8)
    }
}

impl Bitmap {
    /// `transform` takes the bitmap, whose top left corner is (0, 0), to the pixels of `clip`.
    pub fn draw(&self, transform: Transform, clip: Bounds, mut paint: impl FnMut(Point, Color)) {
        let back = transform.inverse();
        for at in (clip.min.y..=clip.max.y)
            .flat_map(|y| (clip.min.x..=clip.max.x).map(move |x| Point::new(x, y)))
        {
            let square = Bounds::at(at).squares();
            let mean = if back.keeps_axes() {
                self.mean_over(square.transformed(back))
            } else {
                self.sampled(square, back)
            };
            if mean.0[3] >= 0.5 {
                paint(at, mean.color());
            }
        }
    }

    fn mean_over(&self, area: Rect) -> Mean {
        let shares = |from: f64, to: f64, count: i64| {
            let share = move |index: i64| {
                (to.min(index as f64 + 1.0) - from.max(index as f64)) / (to - from)
            };
            (from.max(0.0) as i64..(to.ceil() as i64).min(count))
                .map(move |index| (index, share(index)))
        };
        let mut mean = Mean::default();
        for (y, down) in shares(area.min.y, area.max.y, self.size.y) {
            for (x, across) in shares(area.min.x, area.max.x, self.size.x) {
                mean.add(self.pixels[(y * self.size.x + x) as usize], down * across);
            }
        }
        mean
    }

    fn sampled(&self, square: Rect, back: Transform) -> Mean {
        let count = (2.0 * back.largest_factor()).ceil().clamp(SAMPLES[0], SAMPLES[1]);
        let places = || (0..count as u32).map(|index| (f64::from(index) + 0.5) / count);
        let (mut mean, size) = (Mean::default(), Vector::from(self.size));
        for at in
            places().flat_map(|y| places().map(move |x| back.point(square.min + Vector::new(x, y))))
        {
            if (0.0..size.x).contains(&at.x) && (0.0..size.y).contains(&at.y) {
                mean.add(
                    self.pixels[at.y as usize * self.size.x as usize + at.x as usize],
                    1.0 / (count * count),
                );
            }
        }
        mean
    }
}
