//! An algorithm's steps as data. They come from the iterators that draw, and are never collected,
//! so a trace of any length takes constant memory.

mod figure;
mod side_by_side;
#[cfg(test)]
mod tests;

pub use figure::figure;
pub use side_by_side::{Abreast, Parting, side_by_side};

use crate::geometry::{Bounds, Point, Vector};
use crate::raster::Algorithm;
use crate::raster::circle::{Circle, CircleAlgorithm, folded};
use crate::raster::line::{Line, LineAlgorithm};
use crate::raster::{Setup, Step};

/// One shape and one algorithm.
#[derive(Clone, Copy, Debug)]
pub enum Trace {
    Line(Line, LineAlgorithm),
    Circle(Circle, CircleAlgorithm),
}

impl Trace {
    pub fn algorithm(self) -> Algorithm {
        match self {
            Self::Line(_, algorithm) => algorithm.into(),
            Self::Circle(_, algorithm) => algorithm.into(),
        }
    }

    /// The shape in words.
    pub fn subject(self) -> String {
        match self {
            Self::Line(line, _) => format!("line from {} to {}", line.from, line.to),
            Self::Circle(circle, _) => {
                format!("circle of radius {} around {}", circle.radius, circle.center)
            }
        }
    }

    pub fn setup(self) -> Setup {
        match self {
            Self::Line(line, algorithm) => algorithm.setup(line),
            Self::Circle(circle, algorithm) => algorithm.setup(circle.radius),
        }
    }

    pub fn bounds(self) -> Bounds {
        match self {
            Self::Line(line, _) => Bounds::spanning(line.from, line.to),
            Self::Circle(circle, _) => circle.bounds(),
        }
    }

    /// What the steps are measured from: a circle's centre, or else the origin.
    pub fn origin(self) -> Point {
        match self {
            Self::Line(..) => Point::ZERO,
            Self::Circle(circle, _) => circle.center,
        }
    }

    pub fn steps(self) -> Box<dyn Iterator<Item = Step>> {
        match self {
            Self::Line(line, algorithm) => {
                let steps = (0..).zip(algorithm.steps(line, Bounds::EVERYTHING));
                Box::new(steps.map(move |(index, step)| {
                    // The loop decides after the last pixel too, but nothing follows from that.
                    let choice = step.choice.filter(|_| index < line.axes().dx);
                    let is_rounded = algorithm != LineAlgorithm::Wu;
                    let exact =
                        step.exact.map(|at| if is_rounded { within(step.pixel, at) } else { at });
                    Step { choice, exact, ..step }
                }))
            }
            Self::Circle(circle, algorithm) => {
                algorithm.steps(circle.radius, folded(Bounds::EVERYTHING, Point::ZERO))
            }
        }
    }

    /// Every pixel of the shape with its coverage, step by step.
    pub fn pixels(self) -> impl Iterator<Item = (Point, u8)> {
        self.steps().flat_map(move |step| {
            let mut pixels = Vec::new();
            let mut keep = |at: Point, coverage: u8| pixels.push((at, coverage));
            match self {
                Self::Line(..) => step.plot(keep),
                Self::Circle(circle, algorithm) => algorithm.spread(step, circle.center, &mut keep),
            }
            pixels
        })
    }
}

/// `dda` rounds an offset that can fall just short of a half. Adding the line's start for display
/// can round that shortfall away, so the nearest number that still gives the pixel is shown.
fn within(pixel: Point, exact: Vector) -> Vector {
    let below_half = |whole: i64| (whole as f64 + 0.5).next_down();
    Vector::new(exact.x.min(below_half(pixel.x)), exact.y.min(below_half(pixel.y)))
}
