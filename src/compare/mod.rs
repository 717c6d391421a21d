//! What changes when a scene is drawn by other algorithms.

mod accuracy;
mod shapes;

use std::time::{Duration, Instant};

pub use accuracy::Accuracy;

use crate::diff::{Difference, Pixels};
use crate::error::Error;
use crate::framebuffer::Image;
use crate::golden::Culprit;
use crate::scene::{Algorithm, Scene};

/// Algorithms of one family.
pub struct Contest {
    pub algorithms: Vec<Algorithm>,
    /// Whether the user named them. If not, the contest is left out of a scene that has no shape
    /// for it, and an algorithm that cannot draw the scene is noted rather than an error.
    pub is_chosen: bool,
    pub is_timed: bool,
}

#[derive(Default)]
pub struct Comparison {
    pub algorithms: Vec<Figures>,
    pub pairs: Vec<Pair>,
    pub skipped: Vec<(Algorithm, Error)>,
}

#[derive(Clone)]
pub struct Figures {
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
    /// Adds a contest's results, and returns the image of each algorithm that took part.
    pub fn run(
        &mut self,
        scene: &Scene,
        contest: &Contest,
    ) -> Result<Vec<(Algorithm, Image)>, Error> {
        let mut contested = scene.clone();
        contested.items.retain(|item| item.kind.is_drawn_by(contest.algorithms[0]));
        if contested.items.is_empty() && !contest.is_chosen {
            return Ok(Vec::new());
        }

        let (mut variant, mut images) = (scene.clone(), Vec::new());
        for &algorithm in &contest.algorithms {
            match variant.override_algorithm(algorithm) {
                Ok(()) => images.push((algorithm, variant.render())),
                Err(error) if contest.is_chosen => return Err(error),
                Err(error) => self.skipped.push((algorithm, error)),
            }
        }

        let algorithms: Vec<_> = images.iter().map(|&(algorithm, _)| algorithm).collect();
        let pairs: Vec<_> =
            (0..images.len()).flat_map(|a| (a + 1..images.len()).map(move |b| [a, b])).collect();
        let (pixels, culprits) = shapes::measure(&contested, &algorithms, &pairs);

        for (&algorithm, pixels) in algorithms.iter().zip(pixels) {
            contested.override_algorithm(algorithm)?;
            let time = contest.is_timed.then(|| drawing_time(&contested));
            self.algorithms.push(Figures {
                algorithm,
                pixels,
                accuracy: Accuracy::of(&contested),
                time,
            });
        }
        for (pair, shapes) in pairs.into_iter().zip(culprits) {
            let [a, b] = pair.map(|index| Pixels::from(&images[index].1));
            let difference = Difference::between(&a, &b);
            self.pairs.push(Pair { algorithms: pair.map(|i| algorithms[i]), difference, shapes });
        }
        Ok(images)
    }
}

impl Figures {
    pub fn absorb(&mut self, other: &Self) {
        self.pixels += other.pixels;
        self.accuracy.absorb(&other.accuracy);
        self.time = self.time.zip(other.time).map(|(a, b)| a + b);
    }
}

/// The quickest of several drawings on one thread, without clearing or encoding.
fn drawing_time(scene: &Scene) -> Duration {
    const LAPS: usize = 5;
    let mut image = scene.render();
    let lap = |_| {
        let start = Instant::now();
        scene.paint_items(0, std::hint::black_box(image.pixels_mut()));
        start.elapsed()
    };
    (0..LAPS).map(lap).fold(Duration::MAX, Duration::min)
}
