//! What all of a routine's failures have in common, in words that lead to the bug.

use std::collections::{BTreeSet, HashMap};

use super::{Answer, Case, Failure, Verification};
use crate::base::Point;
use crate::raster::circle::Circle;
use crate::raster::line::Line;

/// A failure first seen at this size or above is likely to be about size.
const SUSPECT_SIZE: i64 = 8;

pub struct Symptom {
    /// For programs.
    pub name: &'static str,
    pub text: String,
}

fn symptom(name: &'static str, text: impl Into<String>) -> Symptom {
    Symptom { name, text: text.into() }
}

/// How hard it is to say in which octants lines fail: whether no list of conditions such as "steep,
/// and dx < 0" says just that, and how many octants they are.
pub fn intricacy<'a>(failures: impl Iterator<Item = Failure<'a>>) -> (bool, usize) {
    let mut octants = BTreeSet::new();
    for failure in failures {
        if let Case::Line(line) = failure.answer.case
            && let delta @ Point { x, y } = line.delta()
            && octant(delta).is_some()
        {
            octants.insert([x < 0, y < 0, y.abs() > x.abs()]);
        }
    }
    let varies = |&condition: &usize| {
        octants.iter().any(|one| one[condition]) && octants.iter().any(|one| !one[condition])
    };
    (octants.len() < 1 << (0..3).filter(varies).count(), octants.len())
}

/// Numbered from +x toward +y; `None` on an axis or a diagonal.
fn octant(Point { x, y }: Point) -> Option<usize> {
    if x == 0 || y == 0 || x.abs() == y.abs() {
        return None;
    }
    let is_steep = y.abs() > x.abs();
    let (quadrant, is_second_half) = match (x > 0, y > 0) {
        (true, true) => (0, is_steep),
        (false, true) => (1, !is_steep),
        (false, false) => (2, is_steep),
        (true, false) => (3, !is_steep),
    };
    Some(2 * quadrant + usize::from(is_second_half))
}

/// Names the octants, and up to three rules on the offsets `x` and `y` that hold in all of them.
fn octants_symptom(octants: &BTreeSet<usize>, [x, y]: [&str; 2]) -> Symptom {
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
        rules.into_iter().filter(|(within, _)| octants.iter().all(|one| within.contains(one)));
    let holding: Vec<_> = holding.map(|(_, rule)| rule).take(3).collect();
    let numbers = Vec::from_iter(octants.iter().map(usize::to_string)).join(", ");
    let noun = if octants.len() == 1 { "octant" } else { "octants" };
    let rules =
        if holding.is_empty() { String::new() } else { format!(", where {}", holding.join(", ")) };
    let text = format!("It fails only in {noun} {numbers} (of 0 to 7, from +x toward +y){rules}.");
    symptom("octants", text)
}

fn neighbours(pixels: &[Point], at: Point) -> impl Iterator<Item = usize> {
    let around = (-1..=1)
        .flat_map(|y| (-1..=1).map(move |x| Point::new(x, y)))
        .filter(|&step| step != Point::ZERO);
    around.flat_map(move |step| pixels.binary_search(&(at + step)))
}

impl Answer {
    /// Whether the pixels are not 8-connected, or a circle has a loose end.
    fn has_gaps(&self) -> bool {
        let mut is_seen = vec![false; self.pixels.len()];
        let mut open = if self.pixels.is_empty() { Vec::new() } else { vec![0] };
        while let Some(index) = open.pop() {
            if !is_seen[index] {
                is_seen[index] = true;
                open.extend(neighbours(&self.pixels, self.pixels[index]));
            }
        }
        let is_loose = |&at: &Point| neighbours(&self.pixels, at).count() < 2;
        let is_ring = matches!(self.case, Case::Circle(circle) if circle.radius > 0);
        is_seen.contains(&false) || (is_ring && self.pixels.iter().any(is_loose))
    }
}

impl Verification<'_> {
    pub fn patterns(&self) -> Vec<Symptom> {
        let Some(smallest) = self.failures.first() else { return Vec::new() };
        if self.answers.iter().all(|answer| answer.pixels.is_empty()) {
            return vec![symptom("empty", "It gives no pixels at all.")];
        }
        if let Some(moved) = self.moved() {
            return vec![moved];
        }
        let mut found = match smallest.answer.case {
            Case::Line(_) => self.of_lines(),
            Case::Circle(_) => Vec::from_iter(self.of_circles()),
        };
        found.extend(self.size_or_place());
        if let Some(gapped) = self.failures.iter().find(|failure| failure.answer.has_gaps()) {
            let text = format!("It leaves gaps, first in the {}.", gapped.answer.case);
            found.push(symptom("gaps", text));
        }
        found
    }

    fn every_failure(&self, holds: impl Fn(&Failure<'_>) -> bool) -> bool {
        self.failures.iter().all(holds)
    }

    /// The right shape in the wrong place.
    fn moved(&self) -> Option<Symptom> {
        let is_mapped_by = |map: &dyn Fn(Point) -> Point| {
            self.answers.iter().all(|answer| {
                let mut mapped: Vec<_> =
                    answer.case.pixels(self.reference).into_iter().map(map).collect();
                mapped.sort();
                mapped == answer.pixels
            })
        };
        let shift =
            *self.answers[0].pixels.first()? - self.answers[0].case.pixels(self.reference)[0];
        if is_mapped_by(&|at| at + shift) {
            return Some(symptom("shifted", format!("Every pixel is off by {shift}.")));
        }
        is_mapped_by(&Point::transposed).then(|| symptom("swapped", "x and y are swapped."))
    }

    fn size_or_place(&self) -> Option<Symptom> {
        let least = self.failures[0].answer.case;
        let highest = |failure: &Failure<'_>| {
            let corner = failure.answer.case.bounds().max;
            corner.x.max(corner.y)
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
            Some(symptom("length", text))
        } else if coordinate >= 64 && least.size() < SUSPECT_SIZE {
            let text = format!(
                "It fails only where a coordinate reaches {coordinate}. Look for overflow."
            );
            Some(symptom("position", text))
        } else {
            let mut cases = self.answers.iter().map(|answer| answer.case);
            let has_others = cases.any(|case| !is_negative(case) && case.size() > 2);
            let text = "It fails only where a coordinate is negative. Look for rounding toward zero, or an unsigned type.";
            (has_others && self.every_failure(|failure| is_negative(failure.answer.case)))
                .then(|| symptom("position", text))
        }
    }

    fn of_lines(&self) -> Vec<Symptom> {
        let line = |failure: &Failure<'_>| match failure.answer.case {
            Case::Line(line) => line,
            Case::Circle(circle) => Line::new(circle.center, circle.center),
        };
        let lacks_only = |ends: fn(Line) -> [Point; 2]| {
            self.every_failure(|failure| {
                failure.extra.is_empty()
                    && failure.missing.iter().all(|at| ends(line(failure)).contains(at))
            })
        };
        let overshoots = |failure: &Failure<'_>| {
            let area = failure.answer.case.bounds();
            failure.missing.is_empty()
                && failure.extra.iter().all(|&at| !area.contains(at) && area.grown(1).contains(at))
        };
        let is_tied = !self.ignores_ties
            && self.every_failure(|failure| failure.answer.against(self.reference, true).is_none());
        let mut found = Vec::new();
        if lacks_only(|line| [line.to; 2]) {
            let text = "Only the last pixel is left out. Look for < in place of <=.";
            found.push(symptom("last-pixel", text));
        } else if lacks_only(|line| [line.from; 2]) {
            found.push(symptom("first-pixel", "Only the first pixel is left out."));
        } else if lacks_only(|line| [line.from, line.to]) {
            found.push(symptom("ends", "Only the first or the last pixel is left out."));
        } else if self.every_failure(overshoots) {
            found.push(symptom("overshoot", "It only goes one pixel too far."));
        } else if is_tied {
            let text = "It differs only at ties, where the true line passes exactly between two pixels. --ties any accepts either.";
            found.push(symptom("ties", text));
        }
        let is_about_ends = !found.is_empty() && !is_tied;

        let octants: BTreeSet<_> =
            self.failures.iter().flat_map(|failure| octant(line(failure).delta())).collect();
        type LineClass = (&'static str, fn(Point) -> bool);
        let classes: [LineClass; 6] = [
            ("lines of no length", |delta| delta == Point::ZERO),
            ("vertical lines", |delta| delta.x == 0),
            ("horizontal lines", |delta| delta.y == 0),
            ("diagonals", |delta| delta.x.abs() == delta.y.abs()),
            ("horizontal and vertical lines", |delta| delta.x == 0 || delta.y == 0),
            ("horizontal, vertical and diagonal lines", |delta| octant(delta).is_none()),
        ];
        let common = classes
            .iter()
            .find(|(_, has)| self.every_failure(|failure| has(line(failure).delta())));
        if let Some((class, _)) = common {
            found.push(symptom("direction", format!("It fails only for {class}.")));
        } else if octants.len() < 8 && self.failures.len() >= 8 * octants.len() {
            // Fewer failures than that could miss an octant by chance.
            found.push(octants_symptom(&octants, ["dx", "dy"]));
        }
        if !is_about_ends {
            found.extend(self.reversal());
        }
        found
    }

    /// Of the lines that were tried both ways, the first that changes where it should not.
    fn reversal(&self) -> Option<Symptom> {
        let answers: HashMap<_, _> =
            self.answers.iter().map(|answer| (answer.case.numbers(), &answer.pixels)).collect();
        self.failures.iter().find_map(|Failure { answer, .. }| {
            let Case::Line(line) = answer.case else { return None };
            let back = Case::Line(line.reversed());
            let is_steady = answer.case.pixels(self.reference) == back.pixels(self.reference);
            if !is_steady || **answers.get(&back.numbers())? == answer.pixels {
                return None;
            }
            let (reference, case) = (self.reference, answer.case);
            let text =
                format!("It is not the same reversed, where {reference} is: first for the {case}.");
            Some(symptom("reversed", text))
        })
    }

    fn of_circles(&self) -> Option<Symptom> {
        let circle = |failure: &Failure<'_>| match failure.answer.case {
            Case::Circle(circle) => circle,
            Case::Line(line) => Circle { center: line.from, radius: 0 },
        };
        let offsets = |failure: &Failure<'_>| {
            let wrong = failure.missing.iter().chain(&failure.extra);
            Vec::from_iter(wrong.map(|&at| at - circle(failure).center))
        };
        let only = |holds: fn(Point) -> bool| self.failures.iter().flat_map(offsets).all(holds);
        let has_radius_off_by = |change: i64| {
            self.every_failure(|failure| {
                let radius = circle(failure).radius + change;
                let resized = Case::Circle(Circle { radius, ..circle(failure) });
                radius < 1 || resized.pixels(self.reference) == failure.answer.pixels
            })
        };
        let octants: BTreeSet<_> =
            self.failures.iter().flat_map(offsets).flat_map(octant).collect();
        let largest = self.failures[self.failures.len() - 1].answer.case.size();
        if largest <= 2 {
            Some(symptom("small", format!("It fails only up to a radius of {largest}.")))
        } else if has_radius_off_by(1) {
            Some(symptom("radius", "Its radius is one too large."))
        } else if has_radius_off_by(-1) {
            Some(symptom("radius", "Its radius is one too small."))
        } else if only(|at| at.x == 0 || at.y == 0) {
            let text = "It differs only on the axes. Look at the first pixel of the loop.";
            Some(symptom("axes", text))
        } else if only(|at| (at.x.abs() - at.y.abs()).abs() <= 1) {
            let text = "It differs only at the diagonals. Look at the last pixel of the loop: x < y or x <= y.";
            Some(symptom("diagonals", text))
        } else if (1..8).contains(&octants.len()) {
            Some(octants_symptom(&octants, ["x", "y"]))
        } else {
            None
        }
    }
}
