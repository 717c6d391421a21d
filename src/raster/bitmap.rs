//! Draws a picture: each pixel gets the mean colour of the part of the picture under its square.

use crate::base::{Bounds, Color, Point, Rect, Transform, Vector};

/// Limits on the samples along each side of a pixel, for a picture that is turned off the axes.
const MIN_SAMPLES: f64 = 4.0;
const MAX_SAMPLES: f64 = 32.0;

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

    /// `None` if the alpha rounds to 0.
    fn color(&self) -> Option<Color> {
        let [red, green, blue, alpha] = self.0;
        let [red, green, blue] = [red, green, blue].map(|sum| (sum / alpha + 0.5) as u8);
        (alpha >= 0.5).then(|| Color::rgba(red, green, blue, (alpha + 0.5) as u8))
    }
}

impl Bitmap {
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
        for y in clip.min.y..=clip.max.y {
            for x in clip.min.x..=clip.max.x {
                let square = Bounds::at(Point::new(x, y)).squares();
                let mean = if back.keeps_axes() {
                    self.mean_over(square.transformed(back))
                } else {
                    self.sampled(square, back)
                };
                let share = if is_rounded {
                    self.share_within(radii, back.point(square.center()), pixel)
                } else {
                    1.0
                };
                if let Some(color) = Mean(mean.0.map(|sum| sum * share)).color() {
                    paint(Point::new(x, y), color);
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

/// Each of `count` columns or rows that the interval `from..to` overlaps, and its share of that.
fn shares(from: f64, to: f64, count: i64) -> impl Iterator<Item = (i64, f64)> {
    let overlap = move |start: f64| to.min(start + 1.0) - from.max(start);
    let indices = from.max(0.0) as i64..(to.ceil() as i64).min(count);
    indices.map(move |index| (index, overlap(index as f64) / (to - from)))
}
