//! Dash patterns.
//!
//! On the pixel grid, distances run from the centre of a path's first pixel, and the pattern starts
//! half a pixel before it. So `[3, 3]` covers the pixels at 0, 1 and 2, then 6, 7 and 8, at any
//! width. For `smooth` it starts on the path's first point.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Dash {
    /// Where each dash and each gap of one period ends.
    ends: Arc<[f64]>,
    shortest: f64,
    longest_step: f64,
}

impl Dash {
    /// The pattern of these lengths, which are not all 0. An odd number of them is used twice over.
    pub fn new(lengths: &[f64]) -> Option<Self> {
        let shortest = lengths.iter().copied().reduce(f64::min)?;
        let pairs = lengths.iter().zip(lengths.iter().cycle().skip(1));
        let longest_step = pairs.map(|(a, b)| a.midpoint(*b)).fold(f64::MAX, f64::min);
        let lengths = lengths.iter().cycle().take(lengths.len() * (1 + lengths.len() % 2));
        let ends = lengths.scan(0.0, |sum, length| {
            *sum += length;
            Some(*sum)
        });
        Some(Self { ends: ends.collect(), shortest, longest_step })
    }

    /// The pattern with `change` applied to each length.
    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        let lengths = (0..self.ends.len() as u64).map(|part| self.limits_of(part));
        let lengths: Vec<_> = lengths.map(|(start, end)| change(end - start)).collect();
        Self::new(&lengths).unwrap_or_else(|| self.clone())
    }

    /// Stretched, if need be, until the mean of its lengths is `least`.
    pub fn at_least_on_average(self, least: f64) -> Self {
        let factor = least * self.ends.len() as f64 / self.period();
        if factor > 1.0 { self.map(|length| length * factor) } else { self }
    }

    /// Those of the dashes and the gaps of one period, in turn.
    pub fn lengths(&self) -> impl Iterator<Item = f64> {
        let starts = [0.0].into_iter().chain(self.ends.iter().copied());
        starts.zip(self.ends.iter()).map(|(start, end)| end - start)
    }

    pub fn shortest(&self) -> f64 {
        self.shortest
    }

    /// Whether a diagonal step from one pixel to the next can pass over a dash or a gap.
    pub fn is_fine(&self) -> bool {
        self.shortest < std::f64::consts::SQRT_2
    }

    /// The least distance between the middles of a dash and a gap.
    pub fn longest_step(&self) -> f64 {
        self.longest_step
    }

    fn period(&self) -> f64 {
        self.ends[self.ends.len() - 1]
    }

    /// The dash or gap at `distance`. These parts are numbered from 0, so the even ones are dashes.
    fn part_at(&self, distance: f64) -> u64 {
        self.part_from(distance + 0.5)
    }

    /// The dash or gap at `position`, measured from the pattern's start.
    fn part_from(&self, position: f64) -> u64 {
        let position = position.max(0.0);
        let periods = (position / self.period()).floor();
        let phase = position - periods * self.period();
        periods as u64 * self.ends.len() as u64
            + self.ends.partition_point(|&end| end <= phase) as u64
    }

    pub fn covers(&self, distance: f64) -> bool {
        self.part_at(distance).is_multiple_of(2)
    }

    /// Whether to draw the pixel that stands for a step around `distance`. The dash or gap whose
    /// middle lies in the step decides, so that none is passed over.
    pub fn shows(&self, distance: f64, step: f64) -> bool {
        let part = self.part_at(distance);
        let has_middle_of = |other: u64| {
            let (start, end) = self.limits_of(other);
            let offset = start.midpoint(end) - (distance + 0.5);
            -step / 2.0 < offset && offset <= step / 2.0
        };
        let neighbor_decides = has_middle_of(part + 1) || (part > 0 && has_middle_of(part - 1));
        part.is_multiple_of(2) != neighbor_decides
    }

    /// Where a dash or a gap starts and ends in the pattern.
    fn limits_of(&self, part: u64) -> (f64, f64) {
        let count = self.ends.len() as u64;
        let (offset, index) = ((part / count) as f64 * self.period(), (part % count) as usize);
        (offset + if index == 0 { 0.0 } else { self.ends[index - 1] }, offset + self.ends[index])
    }

    /// The number of the last dash that starts by `distance`.
    pub fn number_at(&self, distance: f64) -> u64 {
        self.part_at(distance) / 2
    }

    /// The number of the last dash that starts by `position`, measured from the pattern's start.
    pub fn number_from(&self, position: f64) -> u64 {
        self.part_from(position) / 2
    }

    /// Where a dash starts and ends, measured from the pattern's start.
    pub fn stretch(&self, number: u64) -> [f64; 2] {
        self.limits_of(2 * number).into()
    }

    /// The distances of the centres of a dash's first and last pixels.
    pub fn nth(&self, number: u64) -> (f64, f64) {
        let (start, end) = self.limits_of(2 * number);
        (start, (end - 1.0).max(start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(lengths: &[f64]) -> String {
        let dash = Dash::new(lengths).unwrap();
        (0..14).map(|x| if dash.covers(f64::from(x)) { '#' } else { '.' }).collect()
    }

    #[test]
    fn lengths_alternate_and_repeat() {
        assert_eq!(pattern(&[3.0, 3.0]), "###...###...##");
        assert_eq!(pattern(&[4.0, 1.0, 1.0, 1.0]), "####.#.####.#.");
        assert_eq!(pattern(&[1.0, 2.0, 3.0]), "#..###.##...#.");
        assert_eq!(Dash::new(&[]), None);
    }

    #[test]
    fn a_numbered_dash_runs_between_its_end_pixels() {
        let dash = Dash::new(&[4.0, 1.0, 1.0, 1.0]).unwrap();
        assert_eq!([0, 1, 2].map(|n| dash.nth(n)), [(0.0, 3.0), (5.0, 5.0), (7.0, 10.0)]);
    }
}
