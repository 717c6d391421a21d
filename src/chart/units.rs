//! Writes numbers that count something as people would: `150 ns`, `4 min`, `3.5 GB`, `12k ops`.

use smol_str::{SmolStr, format_smolstr};

use crate::format::amounts::{Dimension, Measuring};

/// A multiple of a unit: what is written after the digits, and its size in the ladder's least.
type Rung = (&'static str, f64);

const TIMES: &[Rung] = &[
    (" ns", 1.0),
    (" µs", 1e3),
    (" ms", 1e6),
    (" s", 1e9),
    (" min", 60e9),
    (" h", 3_600e9),
    (" d", 86_400e9),
];
const SECOND: f64 = 1e9;
const PREFIXES: &[Rung] =
    &[(" ", 1.0), (" k", 1e3), (" M", 1e6), (" G", 1e9), (" T", 1e12), (" P", 1e15)];
const BINARY: &[Rung] = &[
    (" ", 1.0),
    (" Ki", (1_u64 << 10) as f64),
    (" Mi", (1_u64 << 20) as f64),
    (" Gi", (1_u64 << 30) as f64),
    (" Ti", (1_u64 << 40) as f64),
];
const THOUSANDS: &[Rung] = &[("", 1.0), ("k", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12)];
const NO_MULTIPLES: &[Rung] = &[("", 1.0)];
/// These take a prefix, as in `kHz`. Any other word follows the multiple, as in `12k ops`.
const SYMBOLS: [&str; 10] = ["b", "bit", "bps", "Hz", "W", "Wh", "J", "V", "g", "FLOPS"];

#[derive(Clone)]
pub struct Unit {
    ladder: &'static [Rung],
    /// The size on the ladder of what the data counts.
    own: f64,
    before: SmolStr,
    after: SmolStr,
    /// Set for a plain duration or size.
    pub measuring: Option<Measuring>,
}

/// The multiple of a unit in which some numbers are written.
#[derive(Clone, Copy, PartialEq)]
pub struct Multiple {
    rung: Rung,
    own: f64,
}

impl Unit {
    /// What follows a slash, as in `ms/op`, is kept as it is. A blank name has only k, M and G.
    pub fn named(name: &str) -> Self {
        let name = name.trim();
        let (head, tail) = name.split_at(name.find('/').unwrap_or(name.len()));
        let unit = |ladder, own, after: SmolStr| Self {
            ladder,
            own,
            before: SmolStr::default(),
            after,
            measuring: Measuring::named(name).filter(|_| name != "m"),
        };
        if let Some(measuring) = Measuring::named(head).filter(|_| head != "m") {
            let size = measuring.amount(1.0).value;
            return match measuring.dimension {
                Dimension::Time => unit(TIMES, denoised(size * SECOND), tail.into()),
                Dimension::Size if head.contains('i') => {
                    unit(BINARY, size, format_smolstr!("B{tail}"))
                }
                Dimension::Size => unit(PREFIXES, size, format_smolstr!("B{tail}")),
            };
        }
        for &(prefix, size) in PREFIXES {
            let symbol = head.strip_prefix(prefix.trim()).filter(|rest| SYMBOLS.contains(rest));
            if let Some(symbol) = symbol {
                return unit(PREFIXES, size, format_smolstr!("{symbol}{tail}"));
            }
        }
        if name.starts_with(['%', '‰', '°', '×']) || ["x", "k", "K", "M", "G", "bn"].contains(&name)
        {
            unit(NO_MULTIPLES, 1.0, name.into())
        } else if name.is_empty() || name.ends_with(['$', '£', '¥', '₹', '€']) {
            Self { before: name.into(), ..unit(THOUSANDS, 1.0, SmolStr::default()) }
        } else {
            unit(THOUSANDS, 1.0, format_smolstr!(" {name}"))
        }
    }

    pub fn is_blank(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    pub fn is_percent(&self) -> bool {
        self.after == "%"
    }

    /// The greatest of which `number` is at least one; or two of minutes, hours and days.
    pub fn multiple_for(&self, number: f64) -> Multiple {
        let size = if number == 0.0 { self.own } else { denoised(number.abs() * self.own) };
        let is_reached = |&&(_, rung): &&Rung| {
            let is_of_the_clock = self.ladder == TIMES && rung > SECOND && number != 0.0;
            size >= if is_of_the_clock { 2.0 * rung } else { rung }
        };
        let rung = self.ladder.iter().rev().find(is_reached).unwrap_or(&self.ladder[0]);
        Multiple { rung: *rung, own: self.own }
    }

    /// The greatest that counts `number` in a few digits, as 100 s is and 1.667 min is not.
    pub fn round_multiple_for(&self, number: f64) -> Multiple {
        let usual = self.multiple_for(number);
        let is_round =
            |multiple: &Multiple| denoised(multiple.count(number) * 100.0).fract() == 0.0;
        // Sizes in bytes are often powers of two.
        if self.ladder == PREFIXES && self.own == 1.0 && self.after.starts_with('B') {
            let binary = Self { ladder: BINARY, ..self.clone() }.multiple_for(number);
            if !is_round(&usual) && binary.rung.1 > 1.0 && is_round(&binary) {
                return binary;
            }
        }
        let multiples = self.ladder.iter().rev().map(|&rung| Multiple { rung, own: self.own });
        let mut lesser = multiples.filter(|multiple| multiple.rung.1 <= usual.rung.1).take(4);
        lesser.find(is_round).unwrap_or(usual)
    }

    /// `digits` count the `multiple`.
    pub fn label(&self, digits: &str, multiple: Multiple) -> String {
        let (sign, digits) = digits.split_at(if digits.starts_with('-') { 1 } else { 0 });
        format!("{sign}{}{digits}{}{}", self.before, multiple.rung.0, self.after)
    }

    /// As `label`, for a tick. Zero is the same in every multiple, so it needs none.
    pub fn tick(&self, digits: &str, multiple: Multiple) -> String {
        if digits == "0" && self.ladder != NO_MULTIPLES && self.before.is_empty() {
            return digits.to_owned();
        }
        self.label(digits, multiple)
    }
}

impl Multiple {
    /// How many of it a number of the data is.
    pub fn count(self, number: f64) -> f64 {
        if self.own == self.rung.1 { number } else { denoised(number * self.own / self.rung.1) }
    }

    /// Hundredths of a minute are hard to picture, and a multiple is there to save digits.
    pub fn most_decimals(self, counts: &[f64]) -> i64 {
        let is_of_the_clock = TIMES.contains(&self.rung) && self.rung.1 > SECOND;
        let largest = counts.iter().fold(0.0, |most, count| count.abs().max(most));
        match largest {
            _ if is_of_the_clock
                && (counts.len() == 1
                    || counts.iter().any(|count| largest - count.abs() > 0.5)) =>
            {
                1
            }
            100.0.. if self.own != self.rung.1 => 1,
            1.0.. if self.own != self.rung.1 || self.rung.1 == SECOND => 2,
            _ => i64::MAX,
        }
    }

    /// The reverse of `count`.
    pub fn times(self, count: f64) -> f64 {
        if self.own == self.rung.1 { count } else { denoised(count * self.rung.1 / self.own) }
    }
}

/// Without the error that a sum or a product has in its last bits.
pub fn denoised(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}
