//! The winding number of each sample line of a row, on the way across it.

use super::Sampling;

const MOST_LINES: usize = Sampling::Fine as usize;

/// A line's winding number is `shared + own[line]`. Most sides cross every line of a row, and then
/// only `shared` changes.
pub struct Windings {
    shared: i32,
    own: [i32; MOST_LINES],
    /// A bit for each line of a row.
    all: u32,
    /// A bit for each line whose `own` may not be 0.
    apart: u32,
}

impl Windings {
    pub fn new(sampling: Sampling) -> Self {
        Self { shared: 0, own: [0; _], all: u32::MAX >> (32 - sampling as u32), apart: 0 }
    }

    pub fn clear(&mut self) {
        self.shared = 0;
        if std::mem::take(&mut self.apart) != 0 {
            self.own = [0; _];
        }
    }

    /// Adds `step` to a line's winding number, and returns the old number.
    #[inline(always)]
    pub fn add(&mut self, line: usize, step: i32) -> i32 {
        let own = self.own[line];
        self.own[line] = own.wrapping_add(step);
        self.apart |= 1 << line;
        own.wrapping_add(self.shared)
    }

    /// Like `add` for adjacent lines, given as bits. Does nothing if their winding numbers differ.
    #[inline(always)]
    pub fn add_if_alike(&mut self, lines: u32, step: i32) -> Option<i32> {
        let shared = self.shared;
        if lines == self.all && self.apart == 0 {
            self.shared = shared.wrapping_add(step);
            return Some(shared);
        }
        let run = &mut self.own[lines.trailing_zeros() as usize..=lines.ilog2() as usize];
        let own = run[0];
        if self.apart & lines != 0 && run.iter().fold(0, |diff, other| diff | (other ^ own)) != 0 {
            return None;
        }
        run.fill(own.wrapping_add(step));
        self.apart = if run[0] == 0 { self.apart & !lines } else { self.apart | lines };
        Some(own.wrapping_add(shared))
    }
}
