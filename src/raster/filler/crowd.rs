//! Thins out a row that has very many sides, such as a row of a noisy line, before they are sorted.
//!
//! Most of those sides lie deep inside the shape, where their order changes nothing. So the row is
//! cut into slots, and each slot gets a lower bound on its winding numbers: a side that raises them
//! counts from after its right end, and one that lowers them from its left end on. Where the bound
//! shows a stretch to be inside on every line, the sides within it are replaced by their sum.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::MOST_LINES;
use super::scan::{ActiveSide, RowScan, line_range};
use super::side::Side;

/// A slot is half a pixel wide, which is fine enough for strokes of one pixel.
const SLOT_UNITS: i32 = 128;
/// With fewer sides than this, or than one in so many columns, sorting them all is quicker.
const LEAST_SIDES: usize = 64;
const MOST_COLUMNS_A_SIDE: usize = 8;
const IN_THE_OPEN: u32 = u32::MAX;

/// A number for each sample line, which can be raised on many lines at once.
#[derive(Clone, Copy)]
struct LineSums {
    /// By how much each line's number exceeds that of the line before.
    steps: [i64; MOST_LINES + 1],
}

/// Slots in a row that are all inside the shape, and the sum of the sides within them.
struct Stretch {
    slots: Range<usize>,
    hidden: LineSums,
}

/// What the second look at a side needs of it. A crowd's sides do not fit the processor's cache.
struct Place {
    /// Those of its left and its right end.
    slots: [u32; 2],
    lines: u32,
    winding: i32,
}

pub struct Crowd {
    /// 1 if the inside is thought to have positive winding numbers, and else -1.
    direction: i64,
    /// What each slot adds to the bound. Sides that cross every line are summed apart, in less memory.
    from_whole_sides: Vec<i64>,
    from_partial_sides: Vec<LineSums>,
    has_partial_sides: Vec<bool>,
    /// For each slot, the index of its stretch, or `IN_THE_OPEN`.
    stretch_of: Vec<u32>,
    stretches: Vec<Stretch>,
    places: Vec<Place>,
    remaining: Vec<ActiveSide>,
}

impl Crowd {
    pub fn is_formed_by(sides: &[ActiveSide], width: usize) -> bool {
        sides.len() >= LEAST_SIDES.max(width / MOST_COLUMNS_A_SIDE)
    }

    pub fn new(scan: &RowScan) -> Self {
        let slots = slot_at(scan.last_position) as usize + 2;
        Self {
            direction: 1,
            from_whole_sides: vec![0; slots],
            from_partial_sides: vec![LineSums::ZERO; slots],
            has_partial_sides: vec![false; slots],
            stretch_of: vec![IN_THE_OPEN; slots],
            stretches: Vec::new(),
            places: Vec::new(),
            remaining: Vec::new(),
        }
    }

    /// Fewer sides that cover the row exactly as `sides` do, or `None` if none can be spared. `sides`
    /// need not have been moved on to this row, and those that have ended are removed.
    pub fn thin_out(
        &mut self,
        sides: &mut Vec<ActiveSide>,
        scan: &RowScan,
    ) -> Option<&mut [ActiveSide]> {
        self.sort_into_slots(sides, scan);
        self.find_stretches(scan);
        if self.stretches.is_empty() {
            // A mirrored shape winds the other way, so the next row tries that.
            self.direction = -self.direction;
            return None;
        }
        self.remaining.clear();
        for (place, active) in self.places.iter().zip(sides) {
            let [stretch, other] = place.slots.map(|slot| self.stretch_of[slot as usize]);
            if stretch != IN_THE_OPEN && stretch == other {
                self.stretches[stretch as usize].hidden.add(place.lines, place.winding.into());
            } else {
                self.remaining.push(scan.part_of(active.side));
            }
        }
        for stretch in &self.stretches {
            stretch.add_stand_ins(self.direction, scan, &mut self.remaining);
        }
        Some(&mut self.remaining)
    }

    fn sort_into_slots(&mut self, sides: &mut Vec<ActiveSide>, scan: &RowScan) {
        self.places.clear();
        while let Some(&ActiveSide { side, .. }) = sides.get(self.places.len()) {
            if side.last < scan.first_line {
                sides.swap_remove(self.places.len());
                continue;
            }
            let ActiveSide { left, right, lines, .. } = scan.part_of(side);
            let slots = [slot_at(left), slot_at(right)];
            self.places.push(Place { slots, lines, winding: side.winding });

            let change = i64::from(side.winding) * self.direction;
            let slot = select_unpredictable(change > 0, slots[1] + 1, slots[0]) as usize;
            if lines == scan.all_lines {
                self.from_whole_sides[slot] += change;
            } else {
                self.from_partial_sides[slot].add(lines, change);
                self.has_partial_sides[slot] = true;
            }
        }
    }

    /// Adds up the slots from left to right, and leaves them empty for the next row.
    fn find_stretches(&mut self, scan: &RowScan) {
        let mut bounds: [i64; MOST_LINES] =
            std::array::from_fn(|line| i64::from(scan.windings.of(line)) * self.direction);
        let bounds = &mut bounds[..scan.line_count];
        let least_of = |bounds: &[i64]| bounds.iter().copied().min().unwrap_or(0);
        let (mut least, mut on_every_line) = (least_of(bounds), 0);
        self.stretches.clear();
        for slot in 0..self.stretch_of.len() {
            on_every_line += std::mem::take(&mut self.from_whole_sides[slot]);
            if std::mem::take(&mut self.has_partial_sides[slot]) {
                let changes = std::mem::replace(&mut self.from_partial_sides[slot], LineSums::ZERO);
                for (bound, change) in bounds.iter_mut().zip(changes.numbers()) {
                    *bound += change;
                }
                least = least_of(bounds);
            }
            if least + on_every_line < scan.inside_from.into() {
                self.stretch_of[slot] = IN_THE_OPEN;
                continue;
            }
            match self.stretches.last_mut() {
                Some(stretch) if stretch.slots.end == slot => stretch.slots.end += 1,
                _ => self.stretches.push(Stretch { slots: slot..slot + 1, hidden: LineSums::ZERO }),
            }
            self.stretch_of[slot] = self.stretches.len() as u32 - 1;
        }
    }
}

impl Stretch {
    /// Adds upright sides with the sum of the hidden ones. A gain stands at the stretch's left end
    /// and a loss at its right, so that no winding number between them falls below the bound.
    fn add_stand_ins(&self, direction: i64, scan: &RowScan, sides: &mut Vec<ActiveSide>) {
        let left = self.slots.start as i32 * SLOT_UNITS;
        let right = self.slots.end as i32 * SLOT_UNITS - 1;
        let mut first = scan.first_line;
        for run in self.hidden.numbers()[..scan.line_count].chunk_by(|a, b| a == b) {
            let (winding, last) = (run[0], first + run.len() as i32 - 1);
            if winding != 0 {
                let position = if winding * direction > 0 { left } else { right };
                sides.push(scan.part_of(Side::upright(position, [first, last], winding as i32)));
            }
            first = last + 1;
        }
    }
}

impl LineSums {
    const ZERO: Self = Self { steps: [0; _] };

    #[inline(always)]
    fn add(&mut self, lines: u32, change: i64) {
        let lines = line_range(lines);
        self.steps[lines.start] += change;
        self.steps[lines.end] -= change;
    }

    fn numbers(&self) -> [i64; MOST_LINES] {
        let mut sum = 0;
        std::array::from_fn(|line| {
            sum += self.steps[line];
            sum
        })
    }
}

#[inline(always)]
fn slot_at(position: i32) -> u32 {
    position as u32 / SLOT_UNITS as u32
}
