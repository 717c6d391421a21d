//! Pixels as rectangles: a path for each colour and coverage.

use super::markup::Markup;
use crate::base::{Bounds, Color, Point};
use crate::raster::{FULL, PixelSpan, Sink};
use crate::render::Viewport;
use crate::render::brush::Brush;

pub struct Runs<'a> {
    viewport: &'a Viewport,
    out: &'a mut Markup,
    color: Color,
    spans: Vec<PixelSpan>,
}

impl<'a> Runs<'a> {
    pub fn new(viewport: &'a Viewport, out: &'a mut Markup) -> Self {
        Self { viewport, out, color: Color::NONE, spans: Vec::new() }
    }

    /// Writes the pixels that it has been given since its colour was set.
    pub fn flush(&mut self) {
        self.spans.sort_unstable_by_key(|span| (span.coverage, span.y, span.left, span.right));
        for spans in self.spans.chunk_by(|a, b| a.coverage == b.coverage) {
            let areas = rectangles(spans).into_iter().map(|area| self.viewport.image_pixels(area));
            self.out.path(&Markup::of_pixels(areas));
            self.out.paint_in_part(
                "fill",
                self.color,
                f64::from(spans[0].coverage) / f64::from(FULL),
            );
            self.out.push(" shape-rendering=\"crispEdges\"/>\n");
        }
        self.spans.clear();
    }
}

/// Joins spans, which are in reading order, along their rows and then down their columns.
fn rectangles(spans: &[PixelSpan]) -> Vec<Bounds> {
    let mut areas = Vec::<Bounds>::new();
    for span in spans {
        match areas.last_mut() {
            Some(last) if last.min.y == span.y && span.left <= last.max.x + 1 => {
                last.max.x = last.max.x.max(span.right)
            }
            _ => areas.push(Bounds {
                min: Point::new(span.left, span.y),
                max: Point::new(span.right, span.y),
            }),
        }
    }
    areas.sort_unstable_by_key(|area| (area.min.x, area.max.x, area.min.y));
    areas.dedup_by(|next, above| {
        let goes_on =
            (next.min.x, next.max.x, next.min.y) == (above.min.x, above.max.x, above.max.y + 1);
        if goes_on {
            above.max.y = next.max.y;
        }
        goes_on
    });
    areas
}

impl Markup {
    /// The data of a path round some columns and rows of the image.
    pub fn of_pixels(areas: impl Iterator<Item = Bounds>) -> Self {
        let (mut data, mut last) = (Self::default(), Point::ZERO);
        for area in areas {
            let (step, width) = (area.min - last, area.width() as f64);
            data.command('m', &[step.x as f64, step.y as f64]);
            data.command('h', &[width]);
            data.command('v', &[area.height() as f64]);
            data.command('h', &[-width]);
            data.push("z");
            last = area.min;
        }
        data
    }
}

impl Sink for Runs<'_> {
    fn pixel(&mut self, at: Point, coverage: u8) {
        self.spans.push(PixelSpan::of_pixel(at, coverage));
    }

    fn span(&mut self, span: PixelSpan) {
        self.spans.push(span);
    }
}

impl Brush for Runs<'_> {
    fn set_color(&mut self, color: Color) {
        self.flush();
        self.color = color;
    }
}
