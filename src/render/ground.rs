//! The fills of a scene, to tell the colour behind a point.

use super::{Canvas, Figure};
use crate::base::{Buckets, Color, Rect, Vector};
use crate::raster::FULL;

pub struct Ground {
    background: [u8; 3],
    fills: Buckets<Fill>,
    has_fills: bool,
}

struct Fill {
    /// Its figure's place in the paint order.
    place: usize,
    color: Color,
    outline: Vec<Vector>,
}

impl Ground {
    pub fn new(canvas: &Canvas) -> Self {
        Self { background: canvas.as_shown().to_rgb(), fills: Buckets::default(), has_fills: false }
    }

    /// Figures are added in paint order.
    pub fn add(&mut self, place: usize, figure: &Figure) {
        for drawn in figure.drawn().filter(|drawn| drawn.fill.is_visible()) {
            let outline = drawn.primitive.outline().transformed(figure.transform()).flattened();
            if let Some(bounds) = Rect::around(outline.iter().copied()) {
                self.has_fills = true;
                self.fills.add(bounds, Fill { place, color: drawn.fill, outline });
            }
        }
        for child in figure.unmagnified_children() {
            self.add(place, child);
        }
    }

    /// Whether it can differ from place to place.
    pub fn has_fills(&self) -> bool {
        self.has_fills
    }

    /// Whether the image is dark at a point, once the first `count` figures are drawn.
    pub fn is_dark(&self, at: Vector, count: usize) -> bool {
        self.color_at(at, count).is_dark()
    }

    pub fn color_at(&self, at: Vector, count: usize) -> Color {
        let mut color = self.background;
        for (_, fill) in self.fills.near(Rect::at(at)) {
            if fill.place < count && is_inside(at, &fill.outline) {
                color = fill.color.over(color, FULL);
            }
        }
        Color::rgb(color[0], color[1], color[2])
    }
}

/// By the even-odd rule.
fn is_inside(at: Vector, polygon: &[Vector]) -> bool {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let level = edges.filter(|(a, b)| (a.y <= at.y) != (b.y <= at.y));
    let crossed = level.filter(|(a, b)| at.x < a.x + (at.y - a.y) * (b.x - a.x) / (b.y - a.y));
    crossed.count() % 2 == 1
}
