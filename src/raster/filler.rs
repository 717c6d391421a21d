//! The scanline filler behind wide strokes, polygons, arrowheads and text.
//!
//! Corners are rounded to 1/256 of a pixel; from there on everything is exact in integers.
//! Hard edges sample each pixel's centre, and a centre on an edge belongs to the shape on the side
//! of the smaller coordinate. Smooth edges sample 16 lines in each row, and measure along them.

use super::{FULL, Sink, Span};
use crate::geometry::{Bounds, Point, Vector};
use crate::keyword::keywords;

const UNIT: i64 = 256;
const SMOOTH_LINES: i64 = 16;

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

/// A side of a polygon, at one sample line.
struct Edge {
    first_line: i64,
    last_line: i64,
    winding: i32,
    /// The crossing is at `x + remainder / height`; each line adds the two `_step`s.
    x: i64,
    remainder: i64,
    x_step: i64,
    remainder_step: i64,
    height: i64,
}

impl Edge {
    fn advance(&mut self) {
        self.x += self.x_step;
        self.remainder += self.remainder_step;
        if self.remainder >= self.height {
            self.remainder -= self.height;
            self.x += 1;
        }
    }
}

pub struct Filler {
    clip: Bounds,
    lines_per_row: i64,
    edges: Vec<Edge>,
    /// An edge left of the clip box only changes the winding that each sample line starts with.
    winding_changes: Vec<i32>,
}

impl Filler {
    pub fn new(clip: Bounds, smooth: bool) -> Self {
        let lines_per_row = if smooth { SMOOTH_LINES } else { 1 };
        let lines = (clip.height().max(0) * lines_per_row) as usize;
        Self { clip, lines_per_row, edges: Vec::new(), winding_changes: vec![0; lines + 1] }
    }

    /// Adds a closed contour.
    pub fn add(&mut self, corners: impl IntoIterator<Item = Vector>) {
        let mut corners = corners.into_iter().map(|at| (at * UNIT as f64).nearest_pixel());
        let Some(first) = corners.next() else { return };
        let mut from = first;
        for to in corners.chain([first]) {
            self.add_edge(from, to);
            from = to;
        }
    }

    fn add_edge(&mut self, from: Point, to: Point) {
        let (top, bottom, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        let spacing = UNIT / self.lines_per_row;
        let line_zero = self.clip.min.y * UNIT - (UNIT - spacing) / 2;
        let line_count = self.winding_changes.len() as i64 - 1;
        let first_line = ((top.y - line_zero).div_euclid(spacing) + 1).max(0);
        let last_line = (bottom.y - line_zero).div_euclid(spacing).min(line_count - 1);
        if first_line > last_line {
            return;
        }

        // Both factors can reach 2^40, so their product needs an `i128`.
        let Point { x: width, y: height } = bottom - top;
        let crossing = |line: i64| {
            let area = i128::from(width) * i128::from(line_zero + line * spacing - top.y);
            let whole = area.div_euclid(height.into());
            (top.x + whole as i64, (area - whole * i128::from(height)) as i64)
        };
        let (x, remainder) = crossing(first_line);
        let ends = [self.position(x), self.position(crossing(last_line).0)];
        if ends == [0; 2] {
            self.winding_changes[first_line as usize] += winding;
            self.winding_changes[last_line as usize + 1] -= winding;
        } else if ends != [self.clip.width() * UNIT; 2] {
            let x_step = (width * spacing).div_euclid(height);
            let remainder_step = (width * spacing).rem_euclid(height);
            let edge = Edge {
                first_line,
                last_line,
                winding,
                x,
                remainder,
                x_step,
                remainder_step,
                height,
            };
            self.edges.push(edge);
        }
    }

    /// Where a crossing at `x` starts or ends coverage, in units from the clip box's left side.
    fn position(&self, x: i64) -> i64 {
        let hard = self.lines_per_row == 1;
        let position = if hard { (x.div_euclid(UNIT) + 1) * UNIT } else { x + UNIT / 2 };
        (position - self.clip.min.x * UNIT).clamp(0, self.clip.width() * UNIT)
    }

    pub fn fill(mut self, rule: FillRule, sink: &mut impl Sink) {
        let is_inside = |winding: i32| match rule {
            FillRule::NonZero => winding != 0,
            FillRule::EvenOdd => winding % 2 != 0,
        };
        let mut waiting = std::mem::take(&mut self.edges);
        waiting.sort_unstable_by_key(|edge| -edge.first_line);
        let (mut active, mut row) = (Vec::new(), Row::default());
        let mut winding_at_left = 0;

        for line in 0..self.clip.height() * self.lines_per_row {
            active.extend(std::iter::from_fn(|| waiting.pop_if(|edge| edge.first_line == line)));
            // The stable sort is the quick one on a list that is nearly in order.
            active.sort_by_key(|edge| edge.x);
            winding_at_left += self.winding_changes[line as usize];

            let mut winding = winding_at_left;
            row.change(0, is_inside(winding).into());
            for edge in &mut active {
                let was_inside = is_inside(winding);
                winding += edge.winding;
                let change = i64::from(is_inside(winding)) - i64::from(was_inside);
                row.change(self.position(edge.x), change);
                edge.advance();
            }
            row.change(self.clip.width() * UNIT, -i64::from(is_inside(winding)));
            active.retain(|edge| edge.last_line > line);

            if (line + 1) % self.lines_per_row == 0 {
                let start = self.clip.min + Point::new(0, line / self.lines_per_row);
                row.send(start, UNIT * self.lines_per_row, sink);
            }
        }
    }
}

/// The columns at which a row's covered area changes, and by how much.
#[derive(Default)]
struct Row(Vec<(i32, i32)>);

impl Row {
    /// A sample line enters the shape at `position` (`sign` is 1), leaves it (-1), or neither (0).
    fn change(&mut self, position: i64, sign: i64) {
        if sign == 0 {
            return;
        }
        let (column, fraction) = ((position / UNIT) as i32, position % UNIT);
        self.0.push((column, (sign * (UNIT - fraction)) as i32));
        if fraction != 0 {
            self.0.push((column + 1, (sign * fraction) as i32));
        }
    }

    fn send(&mut self, start: Point, whole_area: i64, sink: &mut impl Sink) {
        self.0.sort_unstable_by_key(|&(column, _)| column);
        let mut area = 0;
        for pair in self.0.windows(2) {
            area += i64::from(pair[0].1);
            let (left, end) = (start.x + i64::from(pair[0].0), start.x + i64::from(pair[1].0));
            if left < end {
                let coverage = ((area * i64::from(FULL) + whole_area / 2) / whole_area) as u8;
                if coverage > 0 {
                    sink.span(Span { y: start.y, left, right: end - 1, coverage });
                }
            }
        }
        self.0.clear();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::raster::testing::{Plot, bounds, grid, seeded};

    fn filled(corners: &[(f64, f64)], rule: FillRule, smooth: bool, clip: Bounds) -> Plot {
        Plot::of(clip, |clip, plot| {
            let mut filler = Filler::new(clip, smooth);
            filler.add(corners.iter().map(|&(x, y)| Vector::new(x, y)));
            filler.fill(rule, plot);
        })
    }

    fn corners(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(f64, f64)>> {
        let quarter = || (-60..60).prop_map(|quarters| f64::from(quarters) / 4.0);
        prop::collection::vec((quarter(), quarter()), count)
    }

    #[test]
    fn a_centre_on_an_edge_goes_to_the_larger_coordinate() {
        let square = [(1.0, 1.0), (3.0, 1.0), (3.0, 3.0), (1.0, 3.0)];
        let plot = filled(&square, FillRule::NonZero, false, bounds(0, 0, 5, 5));
        assert_eq!(plot.points(), grid(bounds(2, 2, 3, 3)).collect::<Vec<_>>());
    }

    #[test]
    fn smooth_coverage_is_the_covered_area() {
        let corners = [(0.25, 0.0), (2.0, 0.0), (2.0, 1.5), (0.25, 1.5)];
        let plot = filled(&corners, FillRule::NonZero, true, bounds(-2, -2, 5, 5));
        assert_eq!([0, 1, 2].map(|x| plot.coverage(x, 0)), [32, 128, 64]);
        assert_eq!([0, 1, 2].map(|x| plot.coverage(x, 1)), [64, 255, 128]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn hard_edges_agree_with_the_winding_number(corners in corners(3..8), even_odd: bool) {
            let rule = if even_odd { FillRule::EvenOdd } else { FillRule::NonZero };
            let clip = bounds(-9, -7, 8, 11);
            let plot = filled(&corners, rule, false, clip);
            for at in grid(clip) {
                // The angle that the outline sweeps, seen from just short of the pixel's centre.
                let eye = Vector::from(at) - Vector::new(1e-4, 1e-8);
                let rays: Vec<_> = corners.iter().map(|&(x, y)| Vector::new(x, y) - eye).collect();
                let pairs = rays.iter().zip(rays.iter().cycle().skip(1));
                let swept: f64 = pairs.map(|(a, b)| a.cross(*b).atan2(a.dot(*b))).sum();
                let turns = (swept / std::f64::consts::TAU).round() as i32;
                let inside = if even_odd { turns % 2 != 0 } else { turns != 0 };
                prop_assert_eq!(plot.pixels.contains_key(&at), inside, "{}", at);
            }
        }

        #[test]
        fn smooth_triangles_have_their_area(corners in corners(3..4)) {
            let [a, b, c] = [0, 1, 2].map(|i| Vector::new(corners[i].0, corners[i].1));
            let plot = filled(&corners, FillRule::NonZero, true, bounds(-16, -16, 16, 16));
            prop_assert!((plot.area() - (b - a).cross(c - a).abs() / 2.0).abs() < 0.15);
        }
    }
}
