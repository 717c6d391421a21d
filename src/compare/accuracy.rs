//! How closely an algorithm follows the true lines and circles of a scene.

use crate::geometry::{Bounds, Point, Vector};
use crate::raster::Span;
use crate::raster::line::{Line, LineAlgorithm};
use crate::render::draw_edge;
use crate::scene::{Algorithm, Edge, Scene};

/// Measured on the canvas, over the one-pixel edges that the algorithm's family draws.
#[derive(Clone, Default)]
pub struct Accuracy {
    largest: f64,
    weighted_sum: f64,
    weight: u64,
    pub lines: u64,
    pub lines_changed_when_reversed: u64,
}

impl Accuracy {
    pub fn of(scene: &Scene) -> Self {
        let (mut accuracy, clip) = (Self::default(), scene.viewport.clip());
        for item in scene.items.iter().filter(|item| item.pen().is_hairline()) {
            for edge in item.geometry.edges() {
                match (edge, item.algorithm) {
                    (Edge::Straight(line), Algorithm::Line(algorithm)) => {
                        accuracy.lines += 1;
                        accuracy.lines_changed_when_reversed +=
                            u64::from(changes_when_reversed(algorithm, line, clip));
                    }
                    (Edge::Round(..), Algorithm::Circle(_)) => {}
                    _ => continue,
                }
                draw_edge(edge, item.algorithm, clip, &mut |at: Point, coverage: u8| {
                    let error = distance(edge, at);
                    accuracy.largest = accuracy.largest.max(error);
                    accuracy.weighted_sum += error * f64::from(coverage);
                    accuracy.weight += u64::from(coverage);
                });
            }
        }
        accuracy
    }

    pub fn absorb(&mut self, other: &Self) {
        self.largest = self.largest.max(other.largest);
        self.weighted_sum += other.weighted_sum;
        self.weight += other.weight;
        self.lines += other.lines;
        self.lines_changed_when_reversed += other.lines_changed_when_reversed;
    }

    /// The distance of the furthest pixel that has any coverage.
    pub fn max_error(&self) -> Option<f64> {
        (self.weight > 0).then_some(self.largest)
    }

    /// The mean distance, each pixel weighted by its coverage.
    pub fn mean_error(&self) -> Option<f64> {
        (self.weight > 0).then(|| self.weighted_sum / self.weight as f64)
    }
}

fn changes_when_reversed(algorithm: LineAlgorithm, line: Line, clip: Bounds) -> bool {
    let [forward, backward] = [line, line.reversed()].map(|line| {
        let mut pixels: Vec<Span> = Vec::new();
        algorithm.draw(line, clip, &mut pixels);
        pixels.sort_unstable();
        pixels
    });
    forward != backward
}

/// The differences are taken in integers, where huge shapes lose no digits.
fn distance(edge: Edge, at: Point) -> f64 {
    let (excess, scale) = match edge {
        Edge::Straight(line) => {
            let (delta, offset) = (line.delta(), at - line.from);
            (delta.x * offset.y - delta.y * offset.x, edge.length())
        }
        Edge::Round(circle, _) => {
            let (offset, r) = (at - circle.center, circle.radius);
            (offset.dot(offset) - r * r, Vector::from(offset).length() + r as f64)
        }
    };
    if excess == 0 { 0.0 } else { excess.abs() as f64 / scale }
}
