//! The sides of contours, and where they cross sample lines.

use super::{Sampling, UNIT};
use crate::base::{Bounds, Point};

/// Crossings are fixed-point numbers of units, with this many fractional bits.
pub const FRACTION: u32 = 37;
/// Sides are kept only within so many units of the clip box, so that a crossing fits an `i64`.
const MARGIN: i64 = 1 << 23;

/// A side, from the first sample line that it crosses to the last.
#[derive(Clone, Copy)]
pub struct Side {
    /// The crossing of line `first`, and its change from one line to the next.
    x: i64,
    pub step: i64,
    pub first: i32,
    pub last: i32,
    pub winding: i32,
}

impl Side {
    pub fn upright(position: i32, [first, last]: [i32; 2], winding: i32) -> Self {
        Self { x: i64::from(position) << FRACTION, step: 0, first, last, winding }
    }

    /// Where the side crosses `line`, in whole units from the clip box's left.
    #[inline(always)]
    pub fn crossing(&self, line: i32) -> i32 {
        (self.exact_crossing(line) >> FRACTION) as i32
    }

    #[inline(always)]
    pub fn exact_crossing(&self, line: i32) -> i64 {
        self.x + self.step * i64::from(line - self.first)
    }
}

/// The sides that affect a clip box. Those beyond `room` are only counted, in `dropped`.
pub struct SideTable {
    pub clip: Bounds,
    pub sampling: Sampling,
    pub kept: Vec<Side>,
    /// A side left of the clip box only changes the winding that sample lines start with.
    pub winding_changes: Vec<i32>,
    /// Where sample line 0 meets the clip box's left, in units.
    origin: Point,
    pub room: usize,
    pub dropped: usize,
}

impl SideTable {
    pub fn new(clip: Bounds, sampling: Sampling) -> Self {
        let spacing = UNIT / sampling as i64;
        let left = if sampling == Sampling::Centers { UNIT } else { UNIT / 2 };
        Self {
            clip,
            sampling,
            kept: Vec::with_capacity(64),
            winding_changes: Vec::new(),
            origin: clip.min * UNIT - Point::new(left, (UNIT - spacing) / 2),
            room: usize::MAX,
            dropped: 0,
        }
    }

    fn line_count(&self) -> i64 {
        self.clip.height().max(0) * self.sampling as i64
    }

    fn spacing_bits(&self) -> u32 {
        UNIT.trailing_zeros() - (self.sampling as u32).trailing_zeros()
    }

    #[inline]
    pub fn add(&mut self, from: Point, to: Point, weight: i32) {
        let (top, bottom, winding) =
            if from.y < to.y { (from, to, weight) } else { (to, from, -weight) };
        let (top, bottom) = (top - self.origin, bottom - self.origin);
        let first = ((top.y >> self.spacing_bits()) + 1).max(0);
        let last = (bottom.y >> self.spacing_bits()).min(self.line_count() - 1);
        if first <= last {
            self.add_lines([top, bottom], [first, last], [top.x, bottom.x], winding);
        }
    }

    /// Adds the part of a side from the first of `lines` to the last, which lies between `xs`.
    /// A part that fixed point cannot hold exactly is halved until it can.
    fn add_lines(&mut self, ends: [Point; 2], lines: [i64; 2], xs: [i64; 2], winding: i32) {
        let ([top, bottom], [first, last]) = (ends, lines);
        let (least, most) = (xs[0].min(xs[1]), xs[0].max(xs[1]));
        let right = self.clip.width() * UNIT;
        if least >= right {
            return;
        }
        if most <= 0 {
            self.winding_changes.resize(self.line_count() as usize + 1, 0);
            for (line, change) in [(first, winding), (last + 1, -winding)] {
                let sum = &mut self.winding_changes[line as usize];
                *sum = sum.wrapping_add(change);
            }
            return;
        }

        let Point { x: width, y: height } = bottom - top;
        let bits = self.spacing_bits();
        // Both factors can reach 2^43, so their product needs an `i128`.
        let area = |line: i64| i128::from(width) * i128::from((line << bits) - top.y);
        let crossing = |line: i64| top.x + floor_quotient(area(line), height) as i64;
        // True crossings are multiples of 1 / height. Steps are rounded up, so while their summed
        // error stays below 1 / height, every crossing has the true floor.
        let is_exact = (last - first + 1).saturating_mul(height) <= 1 << FRACTION;
        let (x, step) = if width == 0 {
            (top.x << FRACTION, 0)
        } else if first == last {
            (crossing(first).clamp(0, right) << FRACTION, 0)
        } else if is_exact && least >= -MARGIN && most <= right + MARGIN {
            let x = (i128::from(top.x) << FRACTION) + fraction_up(area(first), height);
            (x as i64, fraction_up((width << bits).into(), height) as i64)
        } else {
            let middle = first.midpoint(last);
            for half in [[first, middle], [middle + 1, last]] {
                self.add_lines(ends, half, half.map(crossing), winding);
            }
            return;
        };
        if self.kept.len() < self.room {
            self.kept.push(Side { x, step, first: first as i32, last: last as i32, winding });
        } else {
            self.dropped += 1;
        }
    }
}

/// `dividend / divisor` with `FRACTION` bits, rounded up.
#[inline(always)]
fn fraction_up(dividend: i128, divisor: i64) -> i128 {
    floor_quotient((dividend << FRACTION) + i128::from(divisor - 1), divisor)
}

/// `divisor` is positive. Most dividends fit 64 bits, where division is many times quicker.
#[inline(always)]
fn floor_quotient(dividend: i128, divisor: i64) -> i128 {
    match i64::try_from(dividend) {
        Ok(small) => (small / divisor - i64::from(small % divisor < 0)).into(),
        Err(_) => dividend.div_euclid(divisor.into()),
    }
}
