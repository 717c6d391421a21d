//! Checks someone's own line or circle routine against the known algorithms.
//!
//! The routine answers each of the `cases`, and a `Verification` finds the nearest algorithm.
//! `patterns` says what the failures share, `sketch` draws one, and `library` is the Rust API.

pub mod cases;
mod library;
mod patterns;
mod sketch;
#[cfg(test)]
mod tests;

pub use cases::Case;
pub use library::{TraceStep, check_hard_edged};
pub use sketch::PixelFinding;

use crate::base::{Point, grouped};
use crate::raster::Algorithm;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::{Line, LineAlgorithm};

pub const USUAL_RANGE: [i64; 2] = [0, 255];

/// A routine's pixels for one case.
pub struct Answer {
    pub case: Case,
    /// Sorted, and each once.
    pub pixels: Vec<Point>,
    /// A pixel that the routine gave more than once.
    pub twice: Option<Point>,
}

/// How an answer departs from an algorithm.
pub struct Failure<'a> {
    pub answer: &'a Answer,
    pub missing: Vec<Point>,
    pub extra: Vec<Point>,
}

pub struct Verification<'a> {
    pub answers: &'a [Answer],
    pub matches: Vec<Algorithm>,
    pub nearest: Algorithm,
    /// Another that is about as near.
    pub runner_up: Option<Algorithm>,
    /// The algorithm that was asked for, or else the nearest.
    pub reference: Algorithm,
    /// Against the reference, smallest first.
    pub failures: Vec<Failure<'a>>,
    pub ignores_ties: bool,
}

impl Answer {
    pub fn new(case: Case, mut pixels: Vec<Point>) -> Self {
        pixels.sort();
        let twice = pixels.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        pixels.dedup();
        Self { case, pixels, twice }
    }

    fn against(&self, algorithm: Algorithm, ignores_ties: bool) -> Option<Failure<'_>> {
        let expected = self.case.pixels(algorithm);
        if expected == self.pixels {
            return None;
        }
        let without = |all: &[Point], other: &[Point]| {
            Vec::from_iter(all.iter().copied().filter(|at| other.binary_search(at).is_err()))
        };
        let missing = without(&expected, &self.pixels);
        let extra = without(&self.pixels, &expected);
        let mut failure = Failure { answer: self, missing, extra };
        if ignores_ties && let Case::Line(line) = self.case {
            failure.forgive_ties(line, algorithm == LineAlgorithm::Supercover.into());
        }
        (failure.size() > 0).then_some(failure)
    }
}

impl Failure<'_> {
    fn size(&self) -> usize {
        self.missing.len() + self.extra.len()
    }

    /// At a tie either pixel will do. For `supercover`, a pixel that is touched only at a corner
    /// may be left out.
    fn forgive_ties(&mut self, line: Line, is_supercover: bool) {
        let axes = line.axes();
        // Twice how far the line passes to the minor side of a pixel, times dx.
        let offset = |at: Point| {
            let from_start = at - line.from;
            2 * (axes.dy * from_start.dot(axes.major) - axes.dx * from_start.dot(axes.minor))
        };
        if is_supercover {
            self.missing.retain(|&at| axes.dy == 0 || offset(at).abs() != axes.dx + axes.dy);
            return;
        }
        let across_tie = |at: Point| {
            (axes.dx > 0 && offset(at).abs() == axes.dx)
                .then(|| at + axes.minor * offset(at).signum())
        };
        let mut swapped = Vec::new();
        self.missing.retain(|&at| {
            let taken = across_tie(at).filter(|other| self.extra.binary_search(other).is_ok());
            swapped.extend(taken);
            taken.is_none()
        });
        swapped.sort();
        self.extra.retain(|at| swapped.binary_search(at).is_err());
    }
}

/// The algorithms that choose pixels, for this kind of case. The default comes first.
fn hard_edged(case: Case) -> Vec<Algorithm> {
    let mut all: Vec<Algorithm> = match case {
        Case::Line(_) => LineAlgorithm::ALL.iter().map(|&algorithm| algorithm.into()).collect(),
        Case::Circle(_) => CircleAlgorithm::ALL.iter().map(|&algorithm| algorithm.into()).collect(),
    };
    all.retain(|algorithm| !algorithm.is_anti_aliased());
    all.sort_by_key(|&algorithm| algorithm != LineAlgorithm::default().into());
    all
}

impl<'a> Verification<'a> {
    /// There is at least one answer.
    pub fn of(answers: &'a [Answer], wanted: Option<Algorithm>, ignores_ties: bool) -> Self {
        use rayon::prelude::*;
        let failures = |algorithm| {
            answers.iter().flat_map(move |answer| answer.against(algorithm, ignores_ties))
        };
        // Cap each case's share: one that is far off says little about which rule was meant.
        let distance = |algorithm| {
            let sum: usize = failures(algorithm).map(|failure| failure.size().min(8)).sum();
            (sum, algorithm)
        };
        let distances: Vec<_> = hard_edged(answers[0].case).into_par_iter().map(distance).collect();
        // Of those that are about as near, the routine was meant to be the one from which it differs
        // in the simplest way.
        let least = distances.iter().map(|&(sum, _)| sum).min().unwrap_or(0);
        let mut close =
            Vec::from_iter(distances.iter().copied().filter(|&(sum, _)| 4 * sum <= 5 * least));
        close.sort_by_cached_key(|&(sum, algorithm)| {
            let intricacy @ (_, octants) = patterns::intricacy(failures(algorithm));
            // Between faults in a few octants, the counts only reflect the cases that were chosen.
            // The list's order then decides, which has the algorithm that most people write first.
            let weight = if (1..8).contains(&octants) { 0 } else { sum };
            (intricacy, weight, Some(algorithm) != wanted)
        });
        let (nearest_sum, nearest) = close[0];
        let runner_up =
            close.iter().find(|&&(sum, _)| sum != nearest_sum).map(|&(_, algorithm)| algorithm);
        let exact = distances.iter().filter(|&&(sum, _)| sum == 0);
        let matches = exact.map(|&(_, algorithm)| algorithm).collect();
        let reference = wanted.unwrap_or(nearest);
        let failures = failures(reference).collect();
        Self { answers, matches, nearest, runner_up, reference, failures, ignores_ties }
    }

    /// The result in one sentence.
    pub fn headline(&self) -> String {
        let cases = grouped(self.answers.len() as i64);
        let failures = grouped(self.failures.len() as i64);
        let names = Vec::from_iter(self.matches.iter().map(Algorithm::to_string));
        let names = match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        };
        let Self { reference, nearest, .. } = self;
        let ties = if self.ignores_ties { ", ties aside" } else { "" };
        let how_often = format!("in {failures} of {cases} cases{ties}");
        if self.failures.is_empty() {
            format!("The routine equals {names} in all {cases} cases{ties}.")
        } else if !names.is_empty() {
            format!("The routine differs from {reference} {how_often}. It equals {names}.")
        } else if nearest == reference {
            let second = self
                .runner_up
                .map(|other| format!(" A close second is {other}."))
                .unwrap_or_default();
            format!(
                "The routine equals no known algorithm. It is nearest to {reference}, and differs {how_often}.{second}"
            )
        } else {
            format!("The routine differs from {reference} {how_often}. It is nearest to {nearest}.")
        }
    }

    pub fn drawn_twice(&self) -> impl Iterator<Item = (Case, Point)> {
        self.answers.iter().flat_map(|answer| Some((answer.case, answer.twice?)))
    }

    pub fn note_on_twice(&self) -> Option<String> {
        let (case, pixel) = self.drawn_twice().next()?;
        Some(format!(
            "It draws a pixel twice in {} of the cases, first {pixel} of the {case}. That shows with XOR or translucent colours.",
            grouped(self.drawn_twice().count() as i64)
        ))
    }
}
