//! What changes when a scene is drawn by other algorithms.

mod accuracy;
mod shapes;

use std::borrow::Cow;
use std::time::{Duration, Instant};

pub use accuracy::Accuracy;

use crate::base::{Bounds, Error};
use crate::inspect::diff::{Difference, Tally};
use crate::inspect::golden::Culprit;
use crate::raster::Algorithm;
use crate::raster::framebuffer::{Image, Rows};
use crate::render::{Bands, Figure};
use crate::scene::Scene;

/// Algorithms of one family.
pub struct Contest {
    pub algorithms: Vec<Algorithm>,
    /// Whether the user named them one by one. If not, the contest is left out of a scene that has
    /// no shape for it, and an algorithm that cannot draw the scene is noted rather than an error.
    pub is_chosen: bool,
    pub is_timed: bool,
}

#[derive(Default)]
pub struct Comparison {
    pub algorithms: Vec<Measures>,
    pub pairs: Vec<Pair>,
    pub skipped: Vec<(Algorithm, Error)>,
}

#[derive(Clone)]
pub struct Measures {
    pub algorithm: Algorithm,
    /// The pixels of its shapes on the canvas, counted shape by shape.
    pub pixels: u64,
    pub accuracy: Accuracy,
    /// One drawing of all its shapes.
    pub time: Option<Duration>,
}

pub struct Pair {
    pub algorithms: [Algorithm; 2],
    pub difference: Option<Difference>,
    /// The shapes that change most, each drawn alone.
    pub shapes: Vec<Culprit>,
}

impl Pair {
    pub fn differing_pixels(&self) -> u64 {
        self.difference.map_or(0, |difference| difference.count)
    }
}

impl Comparison {
    /// Adds a contest's results, and returns the algorithms that took part.
    pub fn run(&mut self, scene: &Scene, contest: &Contest) -> Result<Vec<Algorithm>, Error> {
        let mut algorithms = Vec::new();
        if !contest.is_chosen
            && !scene.figures.iter().any(|figure| figure.is_drawn_by(contest.algorithms[0]))
        {
            return Ok(algorithms);
        }
        for &algorithm in &contest.algorithms {
            match scene.check_limits(algorithm) {
                Ok(()) => algorithms.push(algorithm),
                Err(error) if contest.is_chosen => return Err(error),
                Err(error) => self.skipped.push((algorithm, error)),
            }
        }

        let count = algorithms.len();
        let pairs: Vec<_> = (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])).collect();
        let (pixels, culprits) = shapes::measure(scene, &algorithms, &pairs);
        for (&algorithm, pixels) in algorithms.iter().zip(pixels) {
            let time = contest.is_timed.then(|| drawing_time(scene, algorithm));
            self.algorithms.push(Measures {
                algorithm,
                pixels,
                accuracy: Accuracy::of(scene, algorithm),
                time,
            });
        }
        for ((pair, shapes), tally) in
            pairs.iter().zip(culprits).zip(tallies(scene, &algorithms, &pairs))
        {
            self.pairs.push(Pair {
                algorithms: pair.map(|index| algorithms[index]),
                difference: tally.found,
                shapes,
            });
        }
        Ok(algorithms)
    }
}

impl Measures {
    pub fn absorb(&mut self, other: &Self) {
        self.pixels += other.pixels;
        self.accuracy.absorb(&other.accuracy);
        self.time = self.time.zip(other.time).map(|(a, b)| a + b);
    }
}

impl Figure {
    fn is_drawn_by(&self, algorithm: Algorithm) -> bool {
        self.drawn().any(|drawn| drawn.algorithm.is_same_family(algorithm))
    }

    fn by(&self, algorithm: Algorithm) -> Cow<'_, Self> {
        let mut figure = Cow::Borrowed(self);
        if self.is_drawn_by(algorithm) {
            figure.to_mut().set_algorithm(algorithm);
        }
        figure
    }

    /// A box around every pixel that it can touch with any of `algorithms`.
    fn reach_by(&self, algorithms: &[Algorithm], scene: &Scene) -> Option<Bounds> {
        // The others all reach as far as the first of them.
        let apart = [true, false]
            .map(|is_smooth| algorithms.iter().find(|one| one.is_smooth() == is_smooth));
        let reaches = apart
            .into_iter()
            .flatten()
            .filter_map(|&one| self.by(one).reach(scene.viewport.magnification.as_ref()));
        reaches.reduce(Bounds::union)
    }
}

/// How the finished images of each pair differ. Only a band of each is held.
fn tallies(scene: &Scene, algorithms: &[Algorithm], pairs: &[[usize; 2]]) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); pairs.len()];
    let mut images = vec![Image::empty(scene.format()); algorithms.len()];
    let bands =
        Bands::new(&scene.viewport, &scene.figures, |figure| figure.reach_by(algorithms, scene));
    for (area, figures) in bands.filter(|_| !pairs.is_empty()) {
        for (image, &algorithm) in images.iter_mut().zip(algorithms) {
            scene.painting().paint(
                image,
                area,
                figures.iter().map(|&index| scene.figures[index as usize].by(algorithm)),
            );
        }
        tallies
            .iter_mut()
            .zip(pairs)
            .for_each(|(tally, pair)| tally.add_rows(pair.map(|index| &images[index])));
    }
    tallies
}

/// The quickest of several drawings on one thread, without clearing or encoding.
fn drawing_time(scene: &Scene, algorithm: Algorithm) -> Duration {
    const LAPS: usize = 5;
    let contested = scene.figures.iter().filter(|figure| figure.is_drawn_by(algorithm));
    let contested: Vec<_> = contested.map(|figure| figure.by(algorithm).into_owned()).collect();
    let mut image = Image::empty(scene.format());
    let bands =
        Bands::new(&scene.viewport, &contested, |figure| figure.reach_by(&[algorithm], scene));
    let of_band = |(area, figures): (Bounds, Vec<u32>)| {
        image.clear(area.height() as u32, scene.viewport.background);
        let lap = |_| {
            let start = Instant::now();
            scene.painting().paint_over(
                std::hint::black_box(&mut image),
                area,
                figures.iter().map(|&index| &contested[index as usize]),
            );
            start.elapsed()
        };
        (0..LAPS).map(lap).fold(Duration::MAX, Duration::min)
    };
    bands.map(of_band).sum()
}
