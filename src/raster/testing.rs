//! A canvas for tests that fails on a pixel drawn twice or out of bounds.

use std::collections::BTreeMap;

use proptest::test_runner::{Config, RngSeed};

use super::{FULL, Sink};
use crate::base::{Bounds, Point};

#[derive(Debug, PartialEq)]
pub struct Plot {
    clip: Bounds,
    pub pixels: BTreeMap<Point, u8>,
}

impl Sink for Plot {
    fn pixel(&mut self, at: Point, coverage: u8) {
        assert!(self.clip.contains(at), "{at} is outside {:?}", self.clip);
        assert!(coverage > 0, "{at} has no coverage");
        assert!(self.pixels.insert(at, coverage).is_none(), "{at} is drawn twice");
    }
}

impl Plot {
    pub fn of(clip: Bounds, draw: impl FnOnce(Bounds, &mut Self)) -> Self {
        let mut plot = Self { clip, pixels: BTreeMap::new() };
        draw(clip, &mut plot);
        plot
    }

    pub fn cropped(&self, clip: Bounds) -> Self {
        let mut pixels = self.pixels.clone();
        pixels.retain(|&at, _| clip.contains(at));
        Self { clip, pixels }
    }

    pub fn points(&self) -> Vec<Point> {
        self.pixels.keys().copied().collect()
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.pixels.keys().copied().map(Bounds::at).reduce(Bounds::union)
    }

    pub fn coverage(&self, x: i64, y: i64) -> u8 {
        self.pixels.get(&Point::new(x, y)).copied().unwrap_or(0)
    }

    pub fn area(&self) -> f64 {
        self.pixels.values().map(|&coverage| f64::from(coverage) / 255.0).sum()
    }

    /// Compares the drawn part with a picture: `#` is full coverage, `+` partial and `.` none.
    #[track_caller]
    pub fn assert_looks_like(&self, picture: &str) {
        let Bounds { min, max } = self.bounds().expect("nothing was drawn");
        let symbol = |x, y| match self.coverage(x, y) {
            0 => '.',
            FULL => '#',
            _ => '+',
        };
        let drawn: Vec<String> =
            (min.y..=max.y).map(|y| (min.x..=max.x).map(|x| symbol(x, y)).collect()).collect();
        let expected: Vec<_> = picture.split_whitespace().collect();
        assert!(drawn == expected, "drawn:\n{}", drawn.join("\n"));
    }
}

pub fn point(x: i64, y: i64) -> Point {
    Point::new(x, y)
}

pub fn bounds(left: i64, top: i64, right: i64, bottom: i64) -> Bounds {
    Bounds { min: point(left, top), max: point(right, bottom) }
}

/// Every pixel of a box.
pub fn grid(Bounds { min, max }: Bounds) -> impl Iterator<Item = Point> + Clone {
    (min.x..=max.x).flat_map(move |x| (min.y..=max.y).map(move |y| point(x, y)))
}

/// The same cases on every run. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
