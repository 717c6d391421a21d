//! The ways to step along an axis, from the finest to the coarsest.

use super::axis::Axis;
use super::units::{Multiple, Unit};
use super::{calendar, numerals};
use crate::base::{Fault, RoundStep, shifted};
use crate::format::Quantity;

/// No way along an axis has many more ticks than this.
pub const MOST_TICKS: f64 = 40.0;

/// Rising ticks, from one at or below the low end to one at or above the high end.
pub struct Steps {
    pub ticks: Vec<f64>,
    pub notation: Notation,
}

#[derive(Clone, Copy)]
pub enum Notation {
    /// Multiples of ten to this power.
    Decimal(i64),
    /// Likewise, of a multiple of the axis's unit.
    Scaled(i64, Multiple),
    AsTheyAre,
    /// Dates that are about so many seconds apart.
    Dates(f64),
    /// The names of months, each with its year where that changes.
    Months,
}

impl Notation {
    pub fn labels(self, ticks: &[f64], unit: Option<&Unit>) -> Result<Vec<String>, Fault> {
        Ok(match (self, unit) {
            (Self::Dates(step), _) => calendar::labels(ticks, calendar::patterns(step))?,
            (Self::Months, _) => calendar::labels(ticks, ["%b", "%Y"])?,
            (Self::Scaled(power, multiple), Some(unit)) => {
                let counts = Vec::from_iter(ticks.iter().map(|&tick| multiple.count(tick)));
                let digits = numerals::in_steps(&counts, power);
                digits.iter().map(|digits| unit.tick(digits, multiple)).collect()
            }
            (_, Some(unit)) => {
                let label = |&tick: &f64| {
                    let multiple = unit.round_multiple_for(tick);
                    unit.tick(&numerals::as_they_are(&[multiple.count(tick)]).concat(), multiple)
                };
                ticks.iter().map(label).collect()
            }
            (Self::Decimal(power) | Self::Scaled(power, _), None) => {
                numerals::in_steps(ticks, power)
            }
            (Self::AsTheyAre, None) => numerals::as_they_are(ticks),
        })
    }
}

/// The ways to step over a `span` of an axis. None has many more ticks than `most`.
pub fn ways(axis: &Axis, span: [f64; 2], most: f64) -> Vec<Steps> {
    let least_step = axis.least_step;
    match (axis.quantity(), axis.unit_of_ticks()) {
        (Quantity::Dates, _) => calendar::steps(span, least_step, most),
        _ if axis.is_log => logarithmic(span, least_step, most),
        (_, Some(unit)) if axis.format.is_none() => {
            let multiple = unit.multiple_for(span[0].abs().max(span[1].abs()));
            let mut ways =
                linear(span.map(|end| multiple.count(end)), multiple.count(least_step), most);
            for way in &mut ways {
                way.ticks = way.ticks.iter().map(|&count| multiple.times(count)).collect();
                if let Notation::Decimal(power) = way.notation {
                    way.notation = Notation::Scaled(power, multiple);
                }
            }
            ways
        }
        _ => linear(span, least_step, most),
    }
}

/// Steps of 1, 2 or 5 times a power of ten.
fn linear([low, high]: [f64; 2], least_step: f64, most: f64) -> Vec<Steps> {
    let (finest, mut ways) = (numerals::exponent((high - low) / most), Vec::new());
    // The coarsest are for a `format` that prints fewer digits than the data has.
    for power in finest..finest + 20 {
        for digit in [1.0, 2.0, 5.0] {
            let round = RoundStep { digit, power };
            let step = round.times(1.0);
            if (high - low) / step > most || (step < least_step && least_step <= high - low) {
                continue;
            }
            let [first, last] = round.counts_around([low, high]).map(|count| count as i64);
            let ticks = (first..=last).map(|count| round.times(count as f64)).collect();
            ways.push(Steps { ticks, notation: Notation::Decimal(power) });
        }
    }
    ways
}

/// Powers of ten, with their doubles and halves or with some left out.
fn logarithmic([low, high]: [f64; 2], least_step: f64, most: f64) -> Vec<Steps> {
    // Over a short range, those would give too few ticks.
    let mut ways =
        if high / low < 5.0 { linear([low, high], least_step, most) } else { Vec::new() };
    ways.retain(|way| way.ticks[0] > 0.0);
    let [first, last] = [numerals::exponent(low), numerals::exponent(high) + 1];
    let sparser = [1, 2, 3, 5, 10, 20, 50, 100, 200].map(|stride| (&[1.0][..], stride));
    for (digits, stride) in [(&[1.0, 2.0, 5.0][..], 1_i64)].into_iter().chain(sparser) {
        let powers =
            (first.div_euclid(stride)..=last.div_euclid(stride) + 1).map(|count| count * stride);
        let all = powers.flat_map(|power| digits.iter().map(move |&digit| shifted(digit, power)));
        let ticks = covering(all.collect(), [low, high]);
        ways.push(Steps { ticks, notation: Notation::AsTheyAre });
    }
    for way in &mut ways {
        way.ticks.retain(|tick| *tick > 0.0 && tick.is_finite());
    }
    ways
}

/// Edges for the bins of a log axis that are even, and finer than its ticks: Renard's numbers.
pub fn finer_logarithmic([low, high]: [f64; 2]) -> [Vec<f64>; 2] {
    const TENTHS: [f64; 10] = [1.0, 1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0, 6.3, 8.0];
    [1, 2].map(|stride| {
        let mut edges = Vec::new();
        for power in numerals::exponent(low)..=numerals::exponent(high) + 1 {
            edges.extend(TENTHS.iter().step_by(stride).map(|&digits| shifted(digits, power)));
        }
        covering(edges, [low, high])
    })
}

/// Drops the ticks that are not needed to reach from `low` to `high`.
pub fn covering(mut ticks: Vec<f64>, [low, high]: [f64; 2]) -> Vec<f64> {
    ticks.truncate(ticks.partition_point(|&tick| tick < high) + 1);
    ticks.split_off(ticks.partition_point(|&tick| tick <= low).saturating_sub(1))
}
