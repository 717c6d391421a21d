//! A failing case in characters.

use super::Failure;
use crate::base::{Bounds, Point};

/// The most columns and rows that a sketch shows.
const MOST_SHOWN: [i64; 2] = [34, 21];
const MOST_LISTED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PixelFinding {
    Right,
    Missing,
    Extra,
}

impl Failure<'_> {
    /// The pixels to show: all if they are few, or else those around the first that is wrong.
    pub fn window(&self, [columns, rows]: [i64; 2]) -> Bounds {
        let near = self.answer.case.bounds().grown(columns / 2);
        let extra = self.extra.iter().copied().filter(|&at| near.contains(at));
        let whole = extra.clone().fold(self.answer.case.bounds(), Bounds::including);
        let start = self.answer.case.numbers();
        let distance = |at: &Point| (at.x - start[0]).abs().max((at.y - start[1]).abs());
        let first =
            self.missing.iter().copied().chain(extra).min_by_key(distance).unwrap_or(whole.min);
        // Centres the window on `at` along one axis, but keeps it within `low..=high`.
        let window_start =
            |low: i64, high: i64, at: i64, most: i64| (at - most / 2).min(high - most + 1).max(low);
        let min = Point::new(
            window_start(whole.min.x, whole.max.x, first.x, columns),
            window_start(whole.min.y, whole.max.y, first.y, rows),
        );
        whole.intersection(Bounds { min, max: min + Point::new(columns - 1, rows - 1) })
    }

    pub fn finding(&self, at: Point) -> Option<PixelFinding> {
        let lists = [
            (&self.missing, PixelFinding::Missing),
            (&self.extra, PixelFinding::Extra),
            (&self.answer.pixels, PixelFinding::Right),
        ];
        let (_, finding) =
            lists.into_iter().find(|(pixels, _)| pixels.binary_search(&at).is_ok())?;
        Some(finding)
    }

    /// With y down, as on a display.
    pub fn sketch(&self) -> Vec<String> {
        let Bounds { min, max } = self.window(MOST_SHOWN);
        let margin = min.y.to_string().len().max(max.y.to_string().len());
        let cell = |at| match self.finding(at) {
            Some(PixelFinding::Right) => " #",
            Some(PixelFinding::Missing) => " -",
            Some(PixelFinding::Extra) => " +",
            None => " .",
        };
        let row = |y: i64| {
            let cells: String = (min.x..=max.x).map(|x| cell(Point::new(x, y))).collect();
            format!("{y:>margin$}{cells}")
        };
        let key =
            format!("{:margin$} x from {} to {}; # right, - missing, + extra", "", min.x, max.x);
        (min.y..=max.y).map(row).chain([key]).collect()
    }

    /// The case, and its wrong pixels.
    pub fn description(&self) -> String {
        let mut parts = Vec::new();
        for (word, pixels) in [("missing", &self.missing), ("extra", &self.extra)] {
            let shown: Vec<_> = pixels.iter().take(MOST_LISTED).map(Point::to_string).collect();
            let shown = shown.join(" ");
            if pixels.len() > MOST_LISTED {
                parts.push(format!("{word} {shown} and {} more", pixels.len() - MOST_LISTED));
            } else if !pixels.is_empty() {
                parts.push(format!("{word} {shown}"));
            }
        }
        format!("The smallest failing case is the {}: {}.", self.answer.case, parts.join("; "))
    }
}
