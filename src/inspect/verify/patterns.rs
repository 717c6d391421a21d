//! What all of a routine's failures have in common, in words that lead to the bug.

use std::collections::{BTreeSet, HashMap};

use super::{Answer, Case, Failure, Verification};
use crate::base::Point;
use crate::raster::circle::Circle;
use crate::raster::line::Line;

/// A failure first seen at this size or above is likely to be about size.
const SUSPECT_SIZE: i64 = 8;

pub struct Pattern {
    /// For programs.
    pub name: &'static str,
    pub text: String,
}

fn pattern(name: &'static str, text: impl Into<String>) -> Pattern {
    Pattern { name, text: text.into() }
}

/// Numbered from +x toward +y; `None` on an axis or a diagonal.
fn octant(Point { x, y }: Point) -> Option<usize> {
    let quadrant = [[0, 1], [3, 2]][usize::from(y < 0)][usize::from(x < 0)];
    (x != 0 && y != 0 && x.abs() != y.abs())
        .then(|| 2 * quadrant + usize::from((y.abs() > x.abs()) == (quadrant % 2 == 0)))
}

/// What holds for the offsets `x`, `y` of just these octants, where a short rule says it.
fn rule(octants: &BTreeSet<usize>, [x, y]: [&str; 2]) -> String {
    let rules: [(&[usize], String); 8] = [
        (&[1, 2, 5, 6], format!("|{y}| > |{x}|")),
        (&[0, 3, 4, 7], format!("|{x}| > |{y}|")),
        (&[2, 3, 4, 5], format!("{x} < 0")),
        (&[0, 1, 6, 7], format!("{x} > 0")),
        (&[4, 5, 6, 7], format!("{y} < 0")),
        (&[0, 1, 2, 3], format!("{y} > 0")),
        (&[2, 3, 6, 7], format!("{x} and {y} have opposite signs")),
        (&[0, 1, 4, 5], format!("{x} and {y} have one sign")),
    ];
    let holding =
        rules.into_iter().filter(|rule| octants.iter().all(|octant| rule.0.contains(octant)));
    let holding: Vec<_> = holding.map(|rule| rule.1).take(3).collect();
    let numbers = Vec::from_iter(octants.iter().map(usize::to_string)).join(", ");
    let noun = if octants.len() == 1 { "octant" } else { "octants" };
    let rules =
        if holding.is_empty() { String::new() } else { format!(", where {}", holding.join(", ")) };
    format!("{noun} {numbers} (of 0 to 7, from +x toward +y){rules}")
}

fn neighbours(pixels: &[Point], at: Point) -> impl Iterator<Item = usize> {
    let around = (-1..=1)
        .flat_map(|y| (-1..=1).map(move |x| Point::new(x, y)))
        .filter(|&step| step != Point::ZERO);
    around.flat_map(move |step| pixels.binary_search(&(at + step)))
}

impl Answer {
    fn has_gaps(&self) -> bool {
        let (mut is_seen, mut open) = (
            vec![false; self.pixels.len()],
            Vec::from_iter((!self.pixels.is_empty()).then_some(0)),
        );
        while let Some(index) = open.pop() {
            if !std::mem::replace(&mut is_seen[index], true) {
                open.extend(neighbours(&self.pixels, self.pixels[index]));
            }
        }
        let is_loose = |&at: &Point| neighbours(&self.pixels, at).count() < 2;
        is_seen.contains(&false)
            || (matches!(self.case, Case::Circle(circle) if circle.radius > 0)
                && self.pixels.iter().any(is_loose))
    }
}

impl Verification<'_> {
    pub fn patterns(&self) -> Vec<Pattern> {
        let Some(smallest) = self.failures.first() else { return Vec::new() };
        if self.answers.iter().all(|answer| answer.pixels.is_empty()) {
            return vec![pattern("empty", "It gives no pixels at all.")];
        }
        if let Some(moved) = self.moved() {
            return vec![moved];
        }
        let mut found = match smallest.answer.case {
            Case::Line(_) => self.of_lines(),
            Case::Circle(_) => self.of_circles(),
        };
        found.extend(self.size_or_place());
        if let Some(gapped) = self.failures.iter().find(|failure| failure.answer.has_gaps()) {
            found.push(pattern(
                "gaps",
                format!("It leaves gaps, first in the {}.", gapped.answer.case),
            ));
        }
        found
    }

    fn all(&self, holds: impl Fn(&Failure<'_>) -> bool) -> bool {
        self.failures.iter().all(holds)
    }

    /// The right shape in the wrong place.
    fn moved(&self) -> Option<Pattern> {
        let is_image = |map: &dyn Fn(Point) -> Point| {
            self.answers.iter().all(|answer| {
                let mut mapped: Vec<_> =
                    answer.case.pixels(self.reference).into_iter().map(map).collect();
                mapped.sort();
                mapped == answer.pixels
            })
        };
        let shift =
            *self.answers[0].pixels.first()? - self.answers[0].case.pixels(self.reference)[0];
        if is_image(&|at| at + shift) {
            return Some(pattern("shifted", format!("Every pixel is off by {shift}.")));
        }
        is_image(&Point::transposed).then(|| pattern("swapped", "x and y are swapped."))
    }

    fn size_or_place(&self) -> Option<Pattern> {
        let least = self.failures[0].answer.case;
        let highest = |failure: &Failure<'_>| {
            failure.answer.case.bounds().max.x.max(failure.answer.case.bounds().max.y)
        };
        let is_negative = |case: Case| case.bounds().min.x.min(case.bounds().min.y) < 0;
        let coordinate = self.failures.iter().map(highest).min()?;
        let larger =
            self.answers.iter().filter(|answer| answer.case.size() >= least.size()).count();
        if least.size() >= SUSPECT_SIZE && (least.size() > 16 || self.failures.len() * 4 > larger) {
            let measure = if matches!(least, Case::Line(_)) { "length" } else { "radius" };
            let text = format!(
                "It fails only from a {measure} of {} on. Look for overflow or lost precision.",
                least.size()
            );
            Some(pattern("length", text))
        } else if coordinate >= 64 && least.size() < SUSPECT_SIZE {
            Some(pattern(
                "position",
                format!(
                    "It fails only where a coordinate reaches {coordinate}. Look for overflow."
                ),
            ))
        } else {
            let has_others = self
                .answers
                .iter()
                .any(|answer| !is_negative(answer.case) && answer.case.size() > 2);
            let text = "It fails only where a coordinate is negative. Look for rounding toward zero, or an unsigned type.";
            (has_others && self.all(|failure| is_negative(failure.answer.case)))
                .then(|| pattern("position", text))
        }
    }

    fn of_lines(&self) -> Vec<Pattern> {
        let line = |failure: &Failure<'_>| match failure.answer.case {
            Case::Line(line) => line,
            Case::Circle(circle) => Line::new(circle.center, circle.center),
        };
        let lacks_only = |ends: fn(Line) -> [Point; 2]| {
            self.all(|failure| {
                failure.extra.is_empty()
                    && failure.missing.iter().all(|at| ends(line(failure)).contains(at))
            })
        };
        let goes_on = |failure: &Failure<'_>| {
            let area = failure.answer.case.bounds();
            failure.missing.is_empty()
                && failure.extra.iter().all(|&at| !area.contains(at) && area.grown(1).contains(at))
        };
        let is_tied = !self.ignores_ties
            && self.all(|failure| failure.answer.against(self.reference, true).is_none());
        let mut found = Vec::from_iter(match () {
            () if lacks_only(|line| [line.to; 2]) => Some(pattern(
                "last-pixel",
                "Only the last pixel is left out. Look for < in place of <=.",
            )),
            () if lacks_only(|line| [line.from; 2]) => {
                Some(pattern("first-pixel", "Only the first pixel is left out."))
            }
            () if lacks_only(|line| [line.from, line.to]) => {
                Some(pattern("ends", "Only the first or the last pixel is left out."))
            }
            () if self.all(goes_on) => {
                Some(pattern("overshoot", "It only goes one pixel too far."))
            }
            () if is_tied => Some(pattern(
                "ties",
                "It differs only at ties, where the true line passes exactly between two pixels. --ties any accepts either.",
            )),
            () => None,
        });
        let is_about_ends = !found.is_empty() && !is_tied;

        let octants: BTreeSet<_> =
            self.failures.iter().flat_map(|failure| octant(line(failure).delta())).collect();
        type Kind = (&'static str, fn(Point) -> bool);
        let kinds: [Kind; 6] = [
            ("lines of no length", |delta| delta == Point::ZERO),
            ("vertical lines", |delta| delta.x == 0),
            ("horizontal lines", |delta| delta.y == 0),
            ("diagonals", |delta| delta.x.abs() == delta.y.abs()),
            ("horizontal and vertical lines", |delta| delta.x == 0 || delta.y == 0),
            ("horizontal, vertical and diagonal lines", |delta| octant(delta).is_none()),
        ];
        match kinds.iter().find(|kind| self.all(|failure| kind.1(line(failure).delta()))) {
            Some((kind, _)) => {
                found.push(pattern("direction", format!("It fails only for {kind}.")))
            }
            // A few failures can miss an octant by chance.
            None if octants.len() < 8 && self.failures.len() >= 8 * octants.len() => {
                found.push(pattern(
                    "octants",
                    format!("It fails only in {}.", rule(&octants, ["dx", "dy"])),
                ));
            }
            None => {}
        }
        found.extend(self.reversal().filter(|_| !is_about_ends));
        found
    }

    /// Of the lines that were tried both ways, the first that changes where it should not.
    fn reversal(&self) -> Option<Pattern> {
        let answers: HashMap<_, _> =
            self.answers.iter().map(|answer| (answer.case.numbers(), &answer.pixels)).collect();
        self.failures.iter().find_map(|Failure { answer, .. }| {
            let Case::Line(line) = answer.case else { return None };
            let back = Case::Line(line.reversed());
            let is_steady = answer.case.pixels(self.reference) == back.pixels(self.reference);
            let text = || {
                format!(
                    "It is not the same reversed, where {} is: first for the {}.",
                    self.reference, answer.case
                )
            };
            (is_steady && **answers.get(&back.numbers())? != answer.pixels)
                .then(|| pattern("reversed", text()))
        })
    }

    fn of_circles(&self) -> Vec<Pattern> {
        let circle = |failure: &Failure<'_>| match failure.answer.case {
            Case::Circle(circle) => circle,
            Case::Line(line) => Circle { center: line.from, radius: 0 },
        };
        let offsets = |failure: &Failure<'_>| {
            Vec::from_iter(
                failure.missing.iter().chain(&failure.extra).map(|&at| at - circle(failure).center),
            )
        };
        let only =
            |holds: fn(Point) -> bool| self.all(|failure| offsets(failure).into_iter().all(holds));
        let has_radius_off_by = |change: i64| {
            self.all(|failure| {
                let radius = circle(failure).radius + change;
                radius < 1
                    || Case::Circle(Circle { radius, ..circle(failure) }).pixels(self.reference)
                        == failure.answer.pixels
            })
        };
        let octants: BTreeSet<_> =
            self.failures.iter().flat_map(offsets).flat_map(octant).collect();
        let largest = self.failures[self.failures.len() - 1].answer.case.size();
        Vec::from_iter(match () {
            () if largest <= 2 => {
                Some(pattern("small", format!("It fails only up to a radius of {largest}.")))
            }
            () if has_radius_off_by(1) => Some(pattern("radius", "Its radius is one too large.")),
            () if has_radius_off_by(-1) => Some(pattern("radius", "Its radius is one too small.")),
            () if only(|at| at.x == 0 || at.y == 0) => Some(pattern(
                "axes",
                "It differs only on the axes. Look at the first pixel of the loop.",
            )),
            () if only(|at| (at.x.abs() - at.y.abs()).abs() <= 1) => Some(pattern(
                "diagonals",
                "It differs only at the diagonals. Look at the last pixel of the loop: x < y or x <= y.",
            )),
            () if (1..8).contains(&octants.len()) => Some(pattern(
                "octants",
                format!("It fails only in {}.", rule(&octants, ["x", "y"])),
            )),
            () => None,
        })
    }
}
