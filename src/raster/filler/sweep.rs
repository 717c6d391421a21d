//! Goes down the rows, and keeps the list of the sides that reach each.

use std::ops::Range;

use super::crowd::Crowd;
use super::ribbon::Ribbon;
use super::row::AreaRow;
use super::scan::{ActiveSide, RowScan};
use super::side::{Side, SideTable};
use crate::base::Point;

const NONE: u32 = u32::MAX;

pub struct Sweep {
    sides: SideTable,
    /// Linked lists of the sides that start in each row: a head for each row, a link for each side.
    starting: Vec<u32>,
    earlier: Vec<u32>,
    next_y: usize,
    /// In the order of the previous row, which is nearly that of the next.
    active: Vec<ActiveSide>,
    winding_at_left: i32,
    /// The rows before this one have been tried as a ribbon.
    no_ribbon_before: usize,
    scan: RowScan,
    crowd: Option<Box<Crowd>>,
    /// How many sides the latest row began with, and how many of them `crowd` saved.
    count: usize,
    hidden: usize,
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
        let scan = RowScan::new(sides.clip.width().max(0), sides.sampling, inside_from);
        let active = Vec::with_capacity(16);
        Self {
            sides,
            starting,
            earlier,
            next_y: 0,
            active,
            winding_at_left: 0,
            no_ribbon_before: 0,
            scan,
            crowd: None,
            count: 0,
            hidden: 0,
        }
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
        self.start_row(y);
        while entering != NONE {
            let side = self.sides.kept[entering as usize];
            self.active.push(ActiveSide { side, left: 0, right: 0, lines: 0 });
            entering = self.earlier[entering as usize];
        }
        let count_before = std::mem::replace(&mut self.count, self.active.len());
        self.cross_row(self.count.saturating_sub(count_before));
        Some((self.sides.clip.min + Point::new(0, y as i64), &mut self.scan.row))
    }

    /// Passes over the next rows if they hold only a ribbon, and returns both.
    #[inline(always)]
    pub fn next_ribbon(&mut self) -> Option<(Range<i32>, Ribbon)> {
        let [a, b] = self.active[..] else { return None };
        if !self.sides.winding_changes.is_empty() || self.next_y < self.no_ribbon_before {
            return None;
        }
        let whole_rows = (a.side.last.min(b.side.last) + 1) as usize / self.scan.line_count;
        let heads = self.starting.get(self.next_y..whole_rows)?;
        let end = self.next_y + heads.iter().take_while(|&&side| side == NONE).count();
        let rows = self.next_y as i32..end as i32;
        if rows.is_empty() {
            return None;
        }
        self.no_ribbon_before = end;
        let width = self.sides.clip.width() as i32;
        let ribbon = Ribbon::between([a.side, b.side], rows.clone(), self.sides.sampling, width)?;
        self.next_y = end;
        Some((rows, ribbon))
    }

    /// Starts each of the row's lines with the winding of the sides left of the clip box.
    fn start_row(&mut self, y: usize) {
        let lines = y * self.scan.line_count..(y + 1) * self.scan.line_count;
        self.scan.first_line = lines.start as i32;
        self.scan.windings.clear();
        let Some(changes) = self.sides.winding_changes.get(lines) else { return };
        for (line, &change) in changes.iter().enumerate() {
            self.winding_at_left = self.winding_at_left.wrapping_add(change);
            self.scan.start_line(line, self.winding_at_left);
        }
    }

    /// `growth` is how many more sides there are than at the start of the previous row.
    fn cross_row(&mut self, growth: usize) {
        // This row is likely to be as tangled as the previous one, and any extra sides may be too.
        let tangled = self.scan.tangled + std::mem::take(&mut self.hidden) + growth;
        if Crowd::is_formed_by(tangled, &self.scan) {
            let crowd = self.crowd.get_or_insert_with(|| Box::new(Crowd::new(&self.scan)));
            if let Some(fewer) = crowd.thin_out(&mut self.active, &self.scan) {
                self.hidden = self.active.len().saturating_sub(fewer.len());
                return self.scan.cross_all(fewer);
            }
        }
        // The sides that have ended are dropped, and the others move on to this row.
        let mut count = 0;
        for index in 0..self.active.len() {
            let side = self.active[index].side;
            if side.last >= self.scan.first_line {
                self.active[count] = self.scan.part_of(side);
                count += 1;
            }
        }
        self.active.truncate(count);
        self.scan.cross_all(&mut self.active);
    }
}
