//! The winding number of each sample line of a row, on the way across it.

use super::Sampling;

const MOST_LINES: usize = Sampling::Fine as usize;

/// Most sides cross every line of a row, so what all lines share is kept apart.
pub struct Windings {
    shared: i32,
    own: [i32; MOST_LINES],
    /// A bit for each line, and for each whose `own` may not be 0.
    all: u32,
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

    /// Returns the line's winding number before.
    #[inline(always)]
    pub fn add(&mut self, line: usize, step: i32) -> i32 {
        let own = self.own[line];
        self.own[line] = own.wrapping_add(step);
        self.apart |= 1 << line;
        own.wrapping_add(self.shared)
    }

    /// Likewise for a run of lines, given as bits, but only if they have one winding number.
    #[inline(always)]
    pub fn add_if_alike(&mut self, lines: u32, step: i32) -> Option<i32> {
        let shared = self.shared;
        if lines == self.all && self.apart == 0 {
            self.shared = shared.wrapping_add(step);
            return Some(shared);
        }
        let run = &mut self.own[lines.trailing_zeros() as usize..=lines.ilog2() as usize];
        let own = run[0];
        if self.apart & lines != 0 && run.iter().fold(0, |odd, other| odd | (other ^ own)) != 0 {
            return None;
        }
        run.fill(own.wrapping_add(step));
        self.apart = if run[0] == 0 { self.apart & !lines } else { self.apart | lines };
        Some(own.wrapping_add(shared))
    }
}
