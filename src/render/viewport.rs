//! The image's size, and where the scene lies on it. A pixel has a column and a row, counted from
//! the top left, and also a number, counted from the scene's origin along the scene's axes.

use crate::base::{Bounds, Color, Fault, Point, Transform, Vector, limits, round_half_up};
use crate::render::{Canvas, YAxis};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub width: u32,
    pub height: u32,
    pub background: Color,
    /// The column and row of the image's pixel that is numbered (0, 0).
    pub origin: Point,
    pub y_is_up: bool,
    /// From the scene's coordinates to the numbers of the image's pixels, if they differ.
    pub magnification: Option<Transform>,
}

impl Viewport {
    /// `extent` holds the pixels that a fitted canvas must show.
    pub fn new(canvas: &Canvas, extent: Option<Bounds>) -> Result<Self, Fault> {
        let (size, origin) = unscaled(canvas, extent.unwrap_or(Bounds::at(Point::ZERO)));
        let (scale, y_is_up) = (canvas.scale, canvas.y_axis == YAxis::Up);
        let [width, height] = [size.x, size.y]
            .map(|side| round_half_up(side as f64 * scale).max(side.min(1)).max(0) as u64);
        if let Err(mut fault) = limits::image_size(width, height) {
            if scale != 1.0 {
                fault = fault.about(&format!("at a scale of {scale}"));
            } else if canvas.is_fitted() {
                fault = fault.about("fitted to the drawing");
            }
            if let Some(fitting) = largest_scale(size).filter(|_| canvas.is_fitted()) {
                fault.help += &format!("; at `--scale {fitting}` it would fit");
            }
            return Err(fault.about("canvas").at(canvas.span));
        }

        // The centre of the scene's pixel (0, 0), on the image.
        let center = (Vector::from(origin) + Vector::new(0.5, 0.5)) * scale - Vector::new(0.5, 0.5);
        let origin = center.nearest_pixel();
        let offset = canvas.upright().direction(center - origin.into());
        let magnification =
            (scale != 1.0).then_some(Transform { offset, ..Transform::scale(scale, scale) });
        let (width, height) = (width as u32, height as u32);
        let background = canvas.background.unwrap_or(canvas.page());
        Ok(Self { width, height, background, origin, y_is_up, magnification })
    }

    /// Rows down the image for each step in y.
    pub fn y_direction(&self) -> i64 {
        if self.y_is_up { -1 } else { 1 }
    }

    /// The columns and rows of some numbered pixels.
    pub fn image_pixels(&self, Bounds { min, max }: Bounds) -> Bounds {
        Bounds::spanning(self.flipped(min), self.flipped(max)).moved(self.origin)
    }

    /// The numbers of the pixels in some columns and rows.
    pub fn scene_pixels(&self, area: Bounds) -> Bounds {
        Bounds::spanning(self.flipped(area.min - self.origin), self.flipped(area.max - self.origin))
    }

    /// All its columns and rows.
    pub fn area(&self) -> Bounds {
        let max = Point::new(i64::from(self.width) - 1, i64::from(self.height) - 1);
        Bounds { min: Point::ZERO, max }
    }

    /// The numbers of all its pixels.
    pub fn clip(&self) -> Bounds {
        self.scene_pixels(self.area())
    }

    fn flipped(&self, at: Point) -> Point {
        Point::new(at.x, at.y * self.y_direction())
    }
}

/// The size and the origin at a scale of 1.
fn unscaled(canvas: &Canvas, Bounds { min, max }: Bounds) -> (Point, Point) {
    let rows = if canvas.y_axis == YAxis::Up { [-max.y, -min.y] } else { [min.y, max.y] };
    let (width, x) = side_and_origin(canvas, 0, [min.x, max.x]);
    let (height, y) = side_and_origin(canvas, 1, rows);
    (Point::new(width, height), Point::new(x, y))
}

/// Along one axis of the image, where the drawing runs from `first` to `last`.
fn side_and_origin(canvas: &Canvas, axis: usize, [first, last]: [i64; 2]) -> (i64, i64) {
    let padding = round_half_up(canvas.padding);
    let default_origin = match canvas.size[axis] {
        None => padding - first,
        Some(height) if axis == 1 && canvas.y_axis == YAxis::Up => i64::from(height) - 1,
        Some(_) => 0,
    };
    let origin = canvas.origin.map_or(default_origin, |at| round_half_up(at[axis]));
    (canvas.size[axis].map_or(origin + last + 1 + padding, i64::from), origin)
}

/// In hundredths. `None` if even the least scale is too large.
fn largest_scale(size: Point) -> Option<f64> {
    let scales = (10..=100).rev().map(|hundredths| f64::from(hundredths) / 100.0);
    scales.into_iter().find(|scale| {
        let [width, height] = [size.x, size.y].map(|side| (side as f64 * scale).ceil() as u64);
        limits::image_size(width, height).is_ok()
    })
}
