//! Goes down the rows, and across each from left to right.
//!
//! Most sides keep clear of the others within a row, so one order holds for all of its sample
//! lines. Only where sides share columns are the crossings of each line put in order.

use super::row::AreaRow;
use super::side::{Side, Sides};
use super::windings::Windings;
use super::{Sampling, UNIT};
use crate::base::Point;

const MOST_ORDERED: usize = 12;
const NONE: u32 = u32::MAX;

/// The part of a side within the current row.
#[derive(Clone, Copy)]
struct Piece {
    side: Side,
    left: i32,
    right: i32,
    /// A bit for each of the row's sample lines that it crosses.
    lines: u32,
}

pub struct Sweep {
    sides: Sides,
    /// For each row the latest side that starts in it, and for each side the one before.
    starting: Vec<u32>,
    earlier: Vec<u32>,
    next: usize,
    active: Vec<Piece>,
    winding_at_left: i32,
    scan: Scan,
}

/// The state of the sample lines on the way across a row.
struct Scan {
    first_line: i32,
    windings: Windings,
    /// An odd winding number is inside, and so is any of at least this size.
    inside_from: u32,
    /// Hard edges keep only whole pixels of a position.
    position_mask: i32,
    last_position: i32,
    crossings: Vec<u64>,
    row: AreaRow,
}

impl Sweep {
    pub fn new(sides: Sides, inside_from: u32) -> Self {
        let rows = if sides.clip.is_empty() { 0 } else { sides.clip.height() as usize };
        let (mut starting, bits) = (vec![NONE; rows], (sides.sampling as u32).trailing_zeros());
        let link = |(index, side): (u32, &Side)| {
            std::mem::replace(&mut starting[side.first as usize >> bits], index)
        };
        let earlier =
            if rows == 0 { Vec::new() } else { (0..).zip(&sides.kept).map(link).collect() };
        let width = sides.clip.width().max(0);
        let scan = Scan {
            first_line: 0,
            windings: Windings::new(sides.sampling),
            inside_from,
            position_mask: if sides.sampling == Sampling::Centers { -UNIT as i32 } else { -1 },
            last_position: (width * UNIT) as i32,
            crossings: Vec::new(),
            row: AreaRow::new(width as usize),
        };
        let active = Vec::with_capacity(16);
        Self { sides, starting, earlier, next: 0, active, winding_at_left: 0, scan }
    }

    /// The first pixel of the next row that may have coverage, and that row.
    pub fn next_row(&mut self) -> Option<(Point, &mut AreaRow)> {
        if self.active.is_empty() && self.sides.winding_changes.is_empty() {
            self.next +=
                self.starting[self.next..].iter().take_while(|&&side| side == NONE).count();
        }
        let (y, mut entering) = (self.next, *self.starting.get(self.next)?);
        self.next += 1;
        while entering != NONE {
            let side = self.sides.kept[entering as usize];
            self.active.push(Piece { side, left: 0, right: 0, lines: 0 });
            entering = self.earlier[entering as usize];
        }

        let count = self.sides.sampling as usize;
        let (top, bottom) = ((y * count) as i32, ((y + 1) * count) as i32 - 1);
        self.start_row(top, count);
        for piece in &mut self.active {
            let (first, last) = (piece.side.first.max(top), piece.side.last.min(bottom));
            let [a, b] = [first, last].map(|line| self.scan.position(&piece.side, line));
            (piece.left, piece.right) = (a.min(b), a.max(b));
            piece.lines = u32::MAX >> (31 - (last - first)) << (first - top);
        }
        if !self.active.is_sorted_by_key(|piece| piece.left) {
            self.active.sort_unstable_by_key(|piece| piece.left);
        }
        self.scan.cross_all(&self.active);
        self.active.retain(|piece| piece.side.last > bottom);
        Some((self.sides.clip.min + Point::new(0, y as i64), &mut self.scan.row))
    }

    fn start_row(&mut self, top: i32, count: usize) {
        self.scan.first_line = top;
        self.scan.windings.clear();
        let Some(changes) = self.sides.winding_changes.get(top as usize..top as usize + count)
        else {
            return;
        };
        for (line, &change) in changes.iter().enumerate() {
            self.winding_at_left = self.winding_at_left.wrapping_add(change);
            self.scan.cross_line(line, 0, self.winding_at_left);
        }
    }
}

impl Scan {
    #[inline(always)]
    fn position(&self, side: &Side, line: i32) -> i32 {
        (side.crossing(line) & self.position_mask).max(0).min(self.last_position)
    }

    /// 1 where adding `step` to `winding` enters the shape, -1 where it leaves, and else 0.
    #[inline(always)]
    fn sign(&self, winding: i32, step: i32) -> i32 {
        let is_inside = |turns: i32| turns & 1 != 0 || turns.unsigned_abs() >= self.inside_from;
        i32::from(is_inside(winding.wrapping_add(step))) - i32::from(is_inside(winding))
    }

    /// `pieces` are in the order of their left ends.
    fn cross_all(&mut self, mut pieces: &[Piece]) {
        while let [first, later @ ..] = pieces {
            let (mut right, mut lines, mut shared, mut count) = (first.right, first.lines, 0, 1);
            for piece in later {
                if piece.left >= right {
                    break;
                }
                shared |= lines & piece.lines;
                (right, lines, count) = (right.max(piece.right), lines | piece.lines, count + 1);
            }
            let cluster;
            (cluster, pieces) = pieces.split_at(count);
            if shared == 0 {
                cluster.iter().for_each(|piece| self.cross_alone(piece));
            } else {
                self.cross_in_order(cluster, lines);
            }
        }
    }

    /// Sides that share columns seldom cross, as the two edges of a shallow stroke do not. So each
    /// that lies left of all the others is taken alone, for as long as there is one.
    fn cross_in_order(&mut self, pieces: &[Piece], lines: u32) {
        if pieces.len() > MOST_ORDERED {
            return self.cross_line_by_line(pieces, lines);
        }
        let (mut left, mut count) = ([pieces[0]; MOST_ORDERED], pieces.len());
        left[..count].copy_from_slice(pieces);
        while count > 0 {
            let is_first = |&index: &usize| {
                (0..count)
                    .all(|other| other == index || self.is_left_of(&left[index], &left[other]))
            };
            let Some(first) = (0..count).find(is_first) else { break };
            self.cross_alone(&left[first]);
            left.copy_within(first + 1..count, first);
            count -= 1;
        }
        self.cross_line_by_line(
            &left[..count],
            left[..count].iter().fold(0, |all, piece| all | piece.lines),
        );
    }

    /// Both are straight, so the first and the last line that they share decide it.
    #[inline(always)]
    fn is_left_of(&self, a: &Piece, b: &Piece) -> bool {
        let shared = a.lines & b.lines;
        let is_left_at = |line: u32| {
            let line = self.first_line + line as i32;
            a.side.exact_crossing(line) <= b.side.exact_crossing(line)
        };
        shared == 0
            || a.right <= b.left
            || (is_left_at(shared.trailing_zeros()) && is_left_at(shared.ilog2()))
    }

    #[inline(always)]
    fn cross_alone(&mut self, piece: &Piece) {
        let (side, start) = (&piece.side, piece.lines.trailing_zeros() as usize);
        let lines = start..32 - piece.lines.leading_zeros() as usize;
        let Some(winding) = self.windings.add_if_alike(piece.lines, side.winding) else {
            for line in lines {
                let position = self.position(side, self.first_line + line as i32);
                self.cross_line(line, position, side.winding);
            }
            return;
        };
        let sign = self.sign(winding, side.winding);
        let (column, offset) = (piece.left as usize / 256, piece.left % 256);
        if sign == 0 {
            return;
        }
        if piece.left == piece.right {
            return self.row.cross(column, lines.len() as i32, lines.len() as i32 * offset, sign);
        }

        let lines = self.first_line + lines.start as i32..self.first_line + lines.end as i32;
        let columns = piece.left as usize / 256..piece.right as usize / 256 + 1;
        if self.position_mask != -1 || piece.left == 0 || piece.right == self.last_position {
            let positions = lines.map(|line| {
                (side.crossing(line) & self.position_mask).clamp(0, self.last_position)
            });
            return positions.for_each(|position| {
                self.row.cross(position as usize >> 8, 1, position & 255, sign)
            });
        }
        // Nothing is rounded or clamped, so these loops need no branch.
        let (count, positions) = (lines.len() as i32, side.crossings(lines));
        match columns.len() {
            1 => {
                self.row.cross(column, count, positions.map(|position| position & 255).sum(), sign)
            }
            2 => {
                // Of those in the second column, the count and the sum share one word.
                let (sum, later) = positions.fold((0, 0), |(sum, later), position| {
                    let offset = position - 256 * column as i32;
                    (sum + offset, later + (offset & -(offset >> 8)) + (offset >> 8 << 16))
                });
                let (later_count, later_sum) = (later >> 16, later & 0xffff);
                self.row.cross(column, count - later_count, sum - later_sum, sign);
                self.row.cross(column + 1, later_count, later_sum - 256 * later_count, sign);
            }
            _ => self.row.cross_each(positions, columns, sign),
        }
    }

    fn cross_line_by_line(&mut self, pieces: &[Piece], mut lines: u32) {
        let mut crossings = std::mem::take(&mut self.crossings);
        while lines != 0 {
            let line = lines.trailing_zeros();
            lines &= lines - 1;
            crossings.clear();
            for Piece { side, .. } in pieces.iter().filter(|piece| piece.lines >> line & 1 != 0) {
                let position = self.position(side, self.first_line + line as i32);
                crossings.push((position as u64) << 32 | u64::from(side.winding as u32));
            }
            crossings.sort_unstable();
            for &crossing in &crossings {
                self.cross_line(line as usize, (crossing >> 32) as i32, crossing as i32);
            }
        }
        self.crossings = crossings;
    }

    #[inline(always)]
    fn cross_line(&mut self, line: usize, position: i32, step: i32) {
        let winding = self.windings.add(line, step);
        let sign = self.sign(winding, step);
        if sign != 0 {
            self.row.cross(position as usize >> 8, 1, position & 255, sign);
        }
    }
}
