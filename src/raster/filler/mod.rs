//! The scanline filler behind wide strokes, polygons, arrowheads and text.
//!
//! Corners are rounded to 1/256 of a pixel; from there on everything is exact in integers. A
//! pixel's coverage is measured along the sample lines of its row, so it depends on nothing but
//! the contours that pass through it.

mod mapping;
mod row;
mod side;
mod sweep;
#[cfg(test)]
mod tests;
mod windings;

pub use mapping::{Knot, PixelMapping};
use side::Sides;

use super::{FULL, PixelSpan, Sink};
use crate::base::{Bounds, Point, Region, Vector, keywords};

/// The steps of a pixel to which corners are rounded.
const UNIT: i64 = 256;

keywords! {
    /// Which parts of a polygon that crosses itself are inside.
    #[derive(Default)]
    pub enum FillRule as "fill rule" {
        /// Every part that the outline winds around.
        #[default]
        NonZero = "nonzero",
        /// The parts reached by crossing the outline an odd number of times.
        EvenOdd = "evenodd",
    }
}

/// The discriminant is the number of sample lines in a row of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    /// Hard edges. A pixel's centre on an edge belongs to the side of the smaller coordinate.
    Centers = 1,
    /// For `wu` and for text.
    Coarse = 16,
    /// For `smooth`: a horizontal edge is at most 1/64 of a pixel out.
    Fine = 32,
}

impl Sampling {
    pub fn classic(is_anti_aliased: bool) -> Self {
        if is_anti_aliased { Self::Coarse } else { Self::Centers }
    }

    /// The coverage of a pixel of which so many units of its sample lines are inside.
    #[inline(always)]
    pub fn coverage(self, area: u32) -> u8 {
        let whole = UNIT as u32 * self as u32;
        ((area * u32::from(FULL) + whole / 2) >> whole.trailing_zeros()) as u8
    }

    /// The least area whose coverage is not 0.
    pub fn least_area(self) -> u32 {
        (UNIT as u32 * self as u32 / 2).div_ceil(FULL.into())
    }
}

pub struct Filler {
    sides: Sides,
    /// The first and the latest corner of the contour that `line_to` is making.
    open: Option<[Point; 2]>,
    /// What a contour adds to the winding number.
    weight: i32,
    mapping: Option<PixelMapping>,
}

impl Filler {
    /// No polygon of the first layer winds this often around one point in practice.
    const SECOND_LAYER: i32 = 1 << 12;
    /// A side takes 32 bytes.
    const MOST_SIDES: usize = 1 << 19;
    /// A part is not divided below this size, where its sides would only be repeated.
    const SMALLEST_PART: Point = Point::new(64, 2);

    pub fn new(clip: Bounds, sampling: Sampling) -> Self {
        Self { sides: Sides::new(clip, sampling), open: None, weight: 1, mapping: None }
    }

    /// Fills what `trace` adds, in bounded memory: where there is too much, `trace` is called
    /// again for parts of the clip box.
    pub fn fill_traced(
        (clip, sampling, rule): (Bounds, Sampling, FillRule),
        trace: &dyn Fn(&mut Self),
        sink: &mut impl Sink,
    ) {
        let (mut first, mut parts) = (Some(clip).filter(|clip| !clip.is_empty()), Vec::new());
        while let Some(part) = first.take().or_else(|| parts.pop()) {
            let is_tall = part.height() > Self::SMALLEST_PART.y;
            let mut filler = Self::new(part, sampling);
            if is_tall || part.width() > Self::SMALLEST_PART.x {
                filler.sides.keep_at_most(Self::MOST_SIDES);
            }
            trace(&mut filler);
            // Sides are rarely spread evenly, so the parts are made half as full as they may be.
            let count = (2 * filler.sides.count()).div_ceil(Self::MOST_SIDES) as i64;
            match filler.sides.is_complete() {
                true => filler.fill(rule, sink),
                false if is_tall => parts.extend(part.strips(count).rev()),
                false => parts.extend(part.transposed().strips(2).map(Bounds::transposed).rev()),
            }
        }
    }

    pub fn clip(&self) -> Bounds {
        self.sides.clip
    }

    /// From here on, corners are mapped to pixels by `mapping`.
    pub fn set_mapping(&mut self, mapping: PixelMapping) {
        self.mapping = Some(mapping);
    }

    /// Every place within `reach` of one that shows, before the lens.
    pub fn region(&self, reach: f64) -> Region {
        match &self.mapping {
            None => Region::near(self.clip(), reach),
            // Snapping moves an edge by half a pixel of the scene, and then by half of the image.
            Some(mapping) => Region::near(self.clip(), mapping.magnification.x_axis.x)
                .before(mapping.whole())
                .grown(reach),
        }
    }

    /// Where a corner lies, for `side`.
    #[inline]
    pub fn corner(&self, at: Vector) -> Point {
        (self.mapping.as_ref().map_or(at, |mapping| mapping.point(at)) * UNIT as f64)
            .nearest_pixel()
    }

    /// Likewise, for a corner of an edge that faces `outward` and is snapped by itself.
    pub fn crisp_corner(&self, at: Vector, outward: Vector) -> Point {
        (self.mapping.as_ref().map_or(at, |mapping| mapping.crisp_point(at, outward)) * UNIT as f64)
            .nearest_pixel()
    }

    /// Adds one side. Sides may come in any order, if together they close.
    #[inline]
    pub fn side(&mut self, from: Point, to: Point) {
        self.sides.add(from, to, self.weight);
    }

    /// Adds a closed contour.
    pub fn add(&mut self, corners: impl IntoIterator<Item = Vector>) {
        let suspended = self.open.take();
        corners.into_iter().for_each(|at| self.line_to(at));
        self.close();
        self.open = suspended;
    }

    /// Adds a corner to the open contour, or starts one.
    pub fn line_to(&mut self, at: Vector) {
        let at = self.corner(at);
        let [first, latest] = self.open.unwrap_or([at; 2]);
        self.side(latest, at);
        self.open = Some([first, at]);
    }

    pub fn close(&mut self) {
        if let Some([first, latest]) = self.open.take() {
            self.side(latest, first);
        }
    }

    /// From here on, contours add to the earlier ones' inside, whatever their winding or rule.
    pub fn start_second_layer(&mut self) {
        self.weight = Self::SECOND_LAYER;
    }

    pub fn fill(self, rule: FillRule, sink: &mut impl Sink) {
        let sampling = self.sides.sampling;
        self.measure(
            rule,
            #[inline(always)]
            |y, left, right, area| match sampling.coverage(area) {
                0 => {}
                coverage if left == right => sink.pixel(Point::new(left, y), coverage),
                coverage => sink.span(PixelSpan { y, left, right, coverage }),
            },
        );
    }

    /// Gives the row, first and last column, and area of each run of equally covered pixels.
    pub fn measure(self, rule: FillRule, mut visit: impl FnMut(i64, i64, i64, u32)) {
        let inside_from = match rule {
            FillRule::NonZero => 1,
            FillRule::EvenOdd if self.weight == 1 => u32::MAX,
            FillRule::EvenOdd => Self::SECOND_LAYER as u32 / 2,
        };
        let mut sweep = sweep::Sweep::new(self.sides, inside_from);
        while let Some((start, row)) = sweep.next_row() {
            row.drain(
                #[inline(always)]
                |left, right, area| visit(start.y, start.x + left, start.x + right, area),
            );
        }
    }
}
