//! Applies the fill rule: goes down the rows, and across each from left to right.
//!
//! Each crossing adds its side's winding to its sample line's winding number. Only a crossing that
//! takes the line into or out of the shape is passed to the `AreaRow`. That needs each line's
//! crossings in order, but sorting every line is slow. So a row's sides are sorted once, by their
//! left ends, and split into clusters that overlap in x. Then, from cheapest to dearest:
//!
//! 1. If no two sides of a cluster share a line, each is crossed alone, on all its lines at once.
//! 2. So is a side that lies left of the rest of its cluster on every line that they share.
//! 3. The sides that remain may intersect, and their crossings are sorted line by line.

use super::row::AreaRow;
use super::side::{Side, SideTable};
use super::windings::Windings;
use super::{Sampling, UNIT};
use crate::base::Point;

/// A larger cluster is always taken line by line, as ordering it compares every pair of sides.
const MOST_TO_ORDER: usize = 12;
const NONE: u32 = u32::MAX;

/// The part of a side within the current row.
#[derive(Clone, Copy)]
struct ActiveSide {
    side: Side,
    left: i32,
    right: i32,
    /// A bit for each of the row's sample lines that it crosses.
    lines: u32,
}

pub struct Sweep {
    sides: SideTable,
    /// Linked lists of the sides that start in each row: a head for each row, a link for each side.
    starting: Vec<u32>,
    earlier: Vec<u32>,
    next_y: usize,
    active: Vec<ActiveSide>,
    winding_at_left: i32,
    scan: RowScan,
}

/// The state of the sample lines on the way across a row.
struct RowScan {
    first_line: i32,
    windings: Windings,
    /// An odd winding number is inside, and so is any of at least this size.
    inside_from: u32,
    /// Hard edges keep only whole pixels of a position.
    position_mask: i32,
    last_position: i32,
    /// Scratch space for sorting one line: positions in the high halves, windings in the low.
    crossings: Vec<u64>,
    row: AreaRow,
}

impl Sweep {
    pub fn new(sides: SideTable, inside_from: u32) -> Self {
        let rows = if sides.clip.is_empty() { 0 } else { sides.clip.height() as usize };
        let row_bits = (sides.sampling as u32).trailing_zeros();
        let mut starting = vec![NONE; rows];
        let link = |(index, side): (u32, &Side)| {
            std::mem::replace(&mut starting[side.first as usize >> row_bits], index)
        };
        let earlier =
            if rows == 0 { Vec::new() } else { (0..).zip(&sides.kept).map(link).collect() };
        let width = sides.clip.width().max(0);
        let scan = RowScan {
            first_line: 0,
            windings: Windings::new(sides.sampling),
            inside_from,
            position_mask: if sides.sampling == Sampling::Centers { -UNIT as i32 } else { -1 },
            last_position: (width * UNIT) as i32,
            crossings: Vec::new(),
            row: AreaRow::new(width as usize),
        };
        let active = Vec::with_capacity(16);
        Self { sides, starting, earlier, next_y: 0, active, winding_at_left: 0, scan }
    }

    /// The first pixel of the next row that may have coverage, and that row.
    pub fn next_row(&mut self) -> Option<(Point, &mut AreaRow)> {
        if self.active.is_empty() && self.sides.winding_changes.is_empty() {
            self.next_y +=
                self.starting[self.next_y..].iter().take_while(|&&side| side == NONE).count();
        }
        let y = self.next_y;
        let mut entering = *self.starting.get(y)?;
        self.next_y += 1;
        while entering != NONE {
            let side = self.sides.kept[entering as usize];
            self.active.push(ActiveSide { side, left: 0, right: 0, lines: 0 });
            entering = self.earlier[entering as usize];
        }

        let count = self.sides.sampling as usize;
        let (top, bottom) = ((y * count) as i32, ((y + 1) * count) as i32 - 1);
        self.start_row(top, count);
        for active in &mut self.active {
            let (first, last) = (active.side.first.max(top), active.side.last.min(bottom));
            let [a, b] = [first, last].map(|line| self.scan.position(&active.side, line));
            (active.left, active.right) = (a.min(b), a.max(b));
            active.lines = u32::MAX >> (31 - (last - first)) << (first - top);
        }
        if !self.active.is_sorted_by_key(|active| active.left) {
            self.active.sort_unstable_by_key(|active| active.left);
        }
        self.scan.cross_all(&self.active);
        self.active.retain(|active| active.side.last > bottom);
        Some((self.sides.clip.min + Point::new(0, y as i64), &mut self.scan.row))
    }

    /// Starts each of the row's `count` lines with the winding of the sides left of the clip box.
    fn start_row(&mut self, top: i32, count: usize) {
        self.scan.first_line = top;
        self.scan.windings.clear();
        let lines = top as usize..top as usize + count;
        let Some(changes) = self.sides.winding_changes.get(lines) else { return };
        for (line, &change) in changes.iter().enumerate() {
            self.winding_at_left = self.winding_at_left.wrapping_add(change);
            self.scan.cross_line(line, 0, self.winding_at_left);
        }
    }
}

impl RowScan {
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

    /// Crosses a row's sides, which are sorted by their left ends, a cluster at a time.
    fn cross_all(&mut self, mut remaining: &[ActiveSide]) {
        while let [first, later @ ..] = remaining {
            let ActiveSide { mut right, mut lines, .. } = *first;
            let mut shared_lines = 0;
            let mut count = 1;
            for active in later {
                if active.left >= right {
                    break;
                }
                shared_lines |= lines & active.lines;
                lines |= active.lines;
                right = right.max(active.right);
                count += 1;
            }
            let cluster;
            (cluster, remaining) = remaining.split_at(count);
            if shared_lines == 0 {
                for active in cluster {
                    self.cross_alone(active);
                }
            } else {
                self.cross_in_order(cluster);
            }
        }
    }

    /// Takes the leftmost side alone for as long as there is one. Sides that overlap in x seldom
    /// intersect: the two edges of a shallow stroke, for example, do not.
    fn cross_in_order(&mut self, cluster: &[ActiveSide]) {
        if cluster.len() > MOST_TO_ORDER {
            return self.cross_line_by_line(cluster);
        }
        let mut count = cluster.len();
        let mut rest = [cluster[0]; MOST_TO_ORDER];
        rest[..count].copy_from_slice(cluster);
        while count > 0 {
            let is_leftmost =
                |&a: &usize| (0..count).all(|b| b == a || self.is_left_of(&rest[a], &rest[b]));
            let Some(leftmost) = (0..count).find(is_leftmost) else { break };
            self.cross_alone(&rest[leftmost]);
            rest.copy_within(leftmost + 1..count, leftmost);
            count -= 1;
        }
        self.cross_line_by_line(&rest[..count]);
    }

    /// Sides are straight, so the first and the last line that they share decide their order.
    #[inline(always)]
    fn is_left_of(&self, a: &ActiveSide, b: &ActiveSide) -> bool {
        let shared = a.lines & b.lines;
        let is_left_at = |line: u32| {
            let line = self.first_line + line as i32;
            a.side.exact_crossing(line) <= b.side.exact_crossing(line)
        };
        shared == 0
            || a.right <= b.left
            || (is_left_at(shared.trailing_zeros()) && is_left_at(shared.ilog2()))
    }

    /// Crosses a side that is the next crossing on every one of its lines.
    #[inline(always)]
    fn cross_alone(&mut self, active: &ActiveSide) {
        let side = &active.side;
        let start = active.lines.trailing_zeros() as usize;
        let lines = start..32 - active.lines.leading_zeros() as usize;
        let Some(winding) = self.windings.add_if_alike(active.lines, side.winding) else {
            for line in lines {
                let position = self.position(side, self.first_line + line as i32);
                self.cross_line(line, position, side.winding);
            }
            return;
        };
        let sign = self.sign(winding, side.winding);
        let (column, offset) = (active.left as usize / 256, active.left % 256);
        if sign == 0 {
            return;
        }
        if active.left == active.right {
            return self.row.cross(column, lines.len() as i32, lines.len() as i32 * offset, sign);
        }

        let lines = self.first_line + lines.start as i32..self.first_line + lines.end as i32;
        let columns = column..active.right as usize / 256 + 1;
        if self.position_mask != -1 || active.left == 0 || active.right == self.last_position {
            for line in lines {
                let position = self.position(side, line);
                self.row.cross_one(position, sign);
            }
            return;
        }
        // Nothing is rounded or clamped, so these loops need no branch.
        let count = lines.len() as i32;
        let positions = side.crossings(lines);
        match columns.len() {
            1 => self.row.cross(column, count, positions.map(|x| x & 255).sum(), sign),
            2 => {
                let (mut sum, mut later_count, mut later_sum) = (0, 0, 0);
                for position in positions {
                    let offset = position - 256 * column as i32;
                    // 1 in the second column, and 0 in the first.
                    let later = offset >> 8;
                    sum += offset;
                    later_count += later;
                    later_sum += later * offset;
                }
                self.row.cross(column, count - later_count, sum - later_sum, sign);
                self.row.cross(column + 1, later_count, later_sum - 256 * later_count, sign);
            }
            _ => self.row.cross_each(positions, columns, sign),
        }
    }

    fn cross_line_by_line(&mut self, cluster: &[ActiveSide]) {
        let mut lines = cluster.iter().fold(0_u32, |all, active| all | active.lines);
        let mut crossings = std::mem::take(&mut self.crossings);
        while lines != 0 {
            let line = lines.trailing_zeros();
            lines &= lines - 1;
            crossings.clear();
            for active in cluster.iter().filter(|active| active.lines >> line & 1 != 0) {
                let position = self.position(&active.side, self.first_line + line as i32);
                crossings.push((position as u64) << 32 | u64::from(active.side.winding as u32));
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
            self.row.cross_one(position, sign);
        }
    }
}
