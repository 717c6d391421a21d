//! Thins out a row that has very many sides, such as a row of a noisy line, before they are sorted.
//!
//! Most of those sides lie deep inside the shape, where their order changes nothing. So the row is
//! cut into slots, and each slot gets a lower bound on its winding numbers: a side that raises them
//! counts from after its right end, and one that lowers them from its left end on. Where the bound
//! shows a stretch to be inside on every line, the sides within it are *hidden*: they are summed, and
//! a few upright sides stand in for them.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::scan::{ActiveSide, RowScan, line_range};
use super::side::Side;
use super::{MOST_LINES, UNIT};

/// A slot is half a pixel wide, which is fine enough for strokes of one pixel.
const SLOT_UNITS: i32 = 128;
/// Thinning pays from this many crossings that would have to be sorted, and this many for each column.
const LEAST_CROSSINGS: usize = 512;
const LEAST_CROSSINGS_A_COLUMN: usize = 8;
const NONE: u32 = u32::MAX;

/// A number for each sample line, which can be raised on many lines at once.
#[derive(Clone, Copy)]
struct LineSums {
    /// By how much each line's number exceeds that of the line before.
    steps: [i64; MOST_LINES + 1],
}

/// Neighbouring slots that are all inside the shape.
struct Stretch {
    slots: Range<usize>,
    /// The sums of its hidden sides that lead further inside, and of those that lead out. They must
    /// not cancel, since between a gain and its loss they may be all that keeps a line inside.
    gains: LineSums,
    losses: LineSums,
}

/// A side's slots and lines, kept for the second pass: the sides themselves overflow the cache.
struct Place {
    /// Those of its left and its right end.
    slots: [u32; 2],
    lines: u32,
    winding: i32,
}

pub struct Crowd {
    /// 1 if the inside is thought to have positive winding numbers, and else -1.
    direction: i64,
    /// For each slot, what the sides that cross every line add to the bound.
    from_whole_sides: Vec<i64>,
    /// What the other sides add, and for each slot its index in that list, or `NONE`.
    from_partial_sides: Vec<LineSums>,
    partial_sums_of: Vec<u32>,
    /// For each slot, the index of its stretch, or `NONE`.
    stretch_of: Vec<u32>,
    stretches: Vec<Stretch>,
    places: Vec<Place>,
    remaining: Vec<ActiveSide>,
}

impl Crowd {
    /// Whether to thin out a row in which so many sides are expected to be tangled.
    pub fn is_formed_by(tangled: usize, scan: &RowScan) -> bool {
        let columns = scan.last_position as usize / UNIT as usize;
        // No winding number is sure to be inside by the even-odd rule.
        scan.inside_from != u32::MAX
            && tangled * scan.line_count >= LEAST_CROSSINGS.max(LEAST_CROSSINGS_A_COLUMN * columns)
    }

    pub fn new(scan: &RowScan) -> Self {
        let slots = slot_at(scan.last_position) as usize + 2;
        Self {
            direction: 1,
            from_whole_sides: vec![0; slots],
            from_partial_sides: Vec::new(),
            partial_sums_of: vec![NONE; slots],
            stretch_of: vec![NONE; slots],
            stretches: Vec::new(),
            places: Vec::new(),
            remaining: Vec::new(),
        }
    }

    /// Sides that cover the row exactly as `sides` do, or `None` if no stretch is surely inside. `sides`
    /// need not have been moved on to this row, and those that have ended are removed.
    pub fn thin_out(
        &mut self,
        sides: &mut Vec<ActiveSide>,
        scan: &RowScan,
    ) -> Option<&mut [ActiveSide]> {
        self.sort_into_slots(sides, scan);
        self.find_stretches(scan);
        if self.stretches.is_empty() {
            // A mirrored shape winds the other way.
            self.direction = -self.direction;
            self.sort_into_slots(sides, scan);
            self.find_stretches(scan);
        }
        if self.stretches.is_empty() {
            return None;
        }
        self.remaining.clear();
        for (place, active) in self.places.iter().zip(sides) {
            let [left, right] = place.slots.map(|slot| self.stretch_of[slot as usize]);
            if left == NONE || left != right {
                self.remaining.push(scan.part_of(active.side));
                continue;
            }
            let Stretch { gains, losses, .. } = &mut self.stretches[left as usize];
            let winding = i64::from(place.winding);
            select_unpredictable(winding * self.direction > 0, gains, losses)
                .add(place.lines, winding);
        }
        for stretch in &self.stretches {
            stretch.add_stand_ins(scan, &mut self.remaining);
        }
        Some(&mut self.remaining)
    }

    fn sort_into_slots(&mut self, sides: &mut Vec<ActiveSide>, scan: &RowScan) {
        self.places.clear();
        self.from_partial_sides.clear();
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
                continue;
            }
            let index = &mut self.partial_sums_of[slot];
            if *index == NONE {
                *index = self.from_partial_sides.len() as u32;
                self.from_partial_sides.push(LineSums::ZERO);
            }
            self.from_partial_sides[*index as usize].add(lines, change);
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
            let index = std::mem::replace(&mut self.partial_sums_of[slot], NONE);
            if let Some(changes) = self.from_partial_sides.get(index as usize) {
                for (bound, change) in bounds.iter_mut().zip(changes.numbers()) {
                    *bound += change;
                }
                least = least_of(bounds);
            }
            if least + on_every_line < scan.inside_from.into() {
                self.stretch_of[slot] = NONE;
                continue;
            }
            match self.stretches.last_mut() {
                Some(stretch) if stretch.slots.end == slot => stretch.slots.end += 1,
                _ => self.stretches.push(Stretch {
                    slots: slot..slot + 1,
                    gains: LineSums::ZERO,
                    losses: LineSums::ZERO,
                }),
            }
            self.stretch_of[slot] = self.stretches.len() as u32 - 1;
        }
    }
}

impl Stretch {
    /// Adds upright sides for the hidden ones. All gains stand at the stretch's left end and all
    /// losses at its right, so no line is less far inside than it truly is.
    fn add_stand_ins(&self, scan: &RowScan, sides: &mut Vec<ActiveSide>) {
        let left = self.slots.start as i32 * SLOT_UNITS;
        let right = self.slots.end as i32 * SLOT_UNITS - 1;
        for (position, sums) in [(left, &self.gains), (right, &self.losses)] {
            let mut first = scan.first_line;
            for run in sums.numbers()[..scan.line_count].chunk_by(|a, b| a == b) {
                let (winding, last) = (run[0] as i32, first + run.len() as i32 - 1);
                if winding != 0 {
                    sides.push(scan.part_of(Side::upright(position, [first, last], winding)));
                }
                first = last + 1;
            }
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
