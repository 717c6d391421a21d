//! The image's size, and where the scene lies on it.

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
        limits::image_size(size.x.max(0) as u64, size.y.max(0) as u64)
            .map_err(|fault| match canvas.is_fitted() {
                true => fault.about("fitted to the drawing"),
                false => fault,
            })
            .and_then(|()| {
                limits::image_size(width, height)
                    .map_err(|fault| fault.about(&format!("at a scale of {scale}")))
            })
            .map_err(|fault| fault.about("canvas").at(canvas.span))?;

        // The centre of the scene's pixel (0, 0), on the image.
        let center = (Vector::from(origin) + Vector::new(0.5, 0.5)) * scale - Vector::new(0.5, 0.5);
        let origin = center.nearest_pixel();
        let offset = canvas.upright().direction(center - origin.into());
        let magnification =
            (scale != 1.0).then_some(Transform { offset, ..Transform::scale(scale, scale) });
        Ok(Self {
            width: width as u32,
            height: height as u32,
            background: canvas.background,
            origin,
            y_is_up,
            magnification,
        })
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
        Bounds {
            min: Point::ZERO,
            max: Point::new(i64::from(self.width) - 1, i64::from(self.height) - 1),
        }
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
fn unscaled(canvas: &Canvas, extent: Bounds) -> (Point, Point) {
    let (padding, y_is_up) = (round_half_up(canvas.padding), canvas.y_axis == YAxis::Up);
    let axis =
        |side: Option<u32>, origin: Option<f64>, [first, last]: [i64; 2], is_from_end: bool| {
            let usual = side
                .map_or(padding - first, |side| if is_from_end { i64::from(side) - 1 } else { 0 });
            let origin = origin.map_or(usual, round_half_up);
            (side.map_or(origin + last + 1 + padding, i64::from), origin)
        };
    let rows = if y_is_up { [-extent.max.y, -extent.min.y] } else { [extent.min.y, extent.max.y] };
    let (width, x) =
        axis(canvas.size[0], canvas.origin.map(|at| at.x), [extent.min.x, extent.max.x], false);
    let (height, y) = axis(canvas.size[1], canvas.origin.map(|at| at.y), rows, y_is_up);
    (Point::new(width, height), Point::new(x, y))
}
