//! Pixels as rectangles: a path for each colour and coverage.

use super::markup::Markup;
use crate::base::{Bounds, Color, Point};
use crate::raster::{FULL, PixelSpan, Sink};
use crate::render::Viewport;
use crate::render::brush::Brush;

/// The pixels of each coverage. It is kept from shape to shape, for its memory.
pub type ByCoverage = Vec<Vec<Bounds>>;

pub struct Runs<'a> {
    viewport: &'a Viewport,
    out: &'a mut Markup,
    color: Color,
    areas: &'a mut ByCoverage,
    /// Those that have pixels.
    coverages: Vec<u8>,
}

impl<'a> Runs<'a> {
    pub fn new(viewport: &'a Viewport, out: &'a mut Markup, areas: &'a mut ByCoverage) -> Self {
        areas.resize(usize::from(FULL) + 1, Vec::new());
        Self { viewport, out, color: Color::NONE, areas, coverages: Vec::new() }
    }

    /// Writes the pixels that it has been given since its colour was set.
    pub fn flush(&mut self) {
        if self.coverages.is_empty() {
            return;
        }
        self.out.push("<g");
        self.out.paint("fill", self.color);
        self.out.push(" shape-rendering=\"crispEdges\">");
        for coverage in self.coverages.drain(..) {
            let areas = &mut self.areas[usize::from(coverage)];
            // Shaded pixels lie along edges, and are worth joining only where a lens has enlarged them.
            if coverage == FULL || areas[0].width() > 1 {
                join(areas);
            }
            self.out.push("<path d=\"");
            self.out.pixels(areas.drain(..).map(|area| self.viewport.image_pixels(area)));
            self.out.push("\"");
            if coverage < FULL {
                let alpha = u32::from(self.color.to_rgba()[3]) * u32::from(coverage);
                self.out.opacity("fill-opacity", f64::from(alpha) / (255.0 * 255.0));
            }
            self.out.push("/>");
        }
        self.out.push("</g>\n");
    }
}

/// Joins parts of rows along those, and then down their columns.
fn join(areas: &mut Vec<Bounds>) {
    areas.sort_unstable_by_key(|area| (area.min.y, area.min.x, area.max.x));
    areas.dedup_by(|next, left| {
        let goes_on = next.min.y == left.min.y && next.min.x <= left.max.x + 1;
        if goes_on {
            left.max.x = left.max.x.max(next.max.x);
        }
        goes_on
    });
    areas.sort_unstable_by_key(|area| (area.min.x, area.max.x, area.min.y));
    areas.dedup_by(|next, above| {
        let goes_on =
            (next.min.x, next.max.x, next.min.y) == (above.min.x, above.max.x, above.max.y + 1);
        if goes_on {
            above.max.y = next.max.y;
        }
        goes_on
    });
}

impl Markup {
    /// The data of a path round some columns and rows of the image.
    pub fn pixels(&mut self, areas: impl Iterator<Item = Bounds>) {
        let mut last = Point::ZERO;
        for area in areas {
            self.whole('m', area.min.x - last.x);
            self.whole(' ', area.min.y - last.y);
            last = area.min;
            if area.min == area.max {
                self.push("h1v1h-1z");
                continue;
            }
            self.whole('h', area.width());
            self.whole('v', area.height());
            self.whole('h', -area.width());
            self.push("z");
        }
    }
}

impl Sink for Runs<'_> {
    fn pixel(&mut self, at: Point, coverage: u8) {
        self.span(PixelSpan::of_pixel(at, coverage));
    }

    fn span(&mut self, PixelSpan { y, left, right, coverage }: PixelSpan) {
        let areas = &mut self.areas[usize::from(coverage)];
        match areas.last_mut() {
            Some(last) if last.max == Point::new(left - 1, y) => {
                last.max.x = right;
                return;
            }
            Some(_) => {}
            None => self.coverages.push(coverage),
        }
        areas.push(Bounds { min: Point::new(left, y), max: Point::new(right, y) });
    }
}

impl Brush for Runs<'_> {
    fn set_color(&mut self, color: Color) {
        self.flush();
        self.color = color;
    }
}
