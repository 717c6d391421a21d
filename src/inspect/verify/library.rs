//! The algorithms' pixels and steps, and `verify`, for tests in Rust.

use super::{Answer, Case, USUAL_RANGE, Verification, cases};
use crate::base::limits::COORDINATE;
use crate::base::{Error, Fault, Point, limits};
use crate::inspect::trace::Trace;
use crate::raster::Algorithm;
use crate::raster::circle::{Circle, CircleAlgorithm};
use crate::raster::line::{Line, LineAlgorithm};

/// A row of an algorithm's step table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TraceStep {
    /// Where it is drawn. For `Wu`, the stronger of the step's two pixels.
    pub pixel: [i32; 2],
    /// From 0 to 255.
    pub coverage: u8,
    /// The value that is tested here to choose the next pixel, if any is.
    pub decision: Option<f64>,
}

fn point([x, y]: [i32; 2]) -> Point {
    Point::new(x.into(), y.into())
}

/// The limits on coordinates keep every pixel within `i32`.
fn pair(at: Point) -> [i32; 2] {
    [at.x as i32, at.y as i32]
}

impl Trace {
    fn checked(case: Case, algorithm: Algorithm) -> Result<Self, Fault> {
        for number in case.numbers() {
            limits::within(number as f64, -COORDINATE, COORDINATE)?;
        }
        limits::within(case.size() as f64, 0.0, 2.0 * COORDINATE)?;
        let trace = case.trace(algorithm);
        trace.check_limits().map(|()| trace)
    }

    fn public_steps(self) -> impl Iterator<Item = TraceStep> {
        self.steps().map(move |step| TraceStep {
            pixel: pair(self.origin() + step.pixel),
            coverage: step.coverage,
            decision: step.choice.and_then(|choice| choice.value().parse().ok()),
        })
    }
}

pub fn check_hard_edged(algorithm: Algorithm) -> Result<(), Fault> {
    if algorithm.is_anti_aliased() {
        let message =
            format!("`{algorithm}` shades pixels, and only chosen pixels can be verified");
        return Err(Fault::new(message, "name a hard-edged algorithm, or compare images"));
    }
    Ok(())
}

fn verify(
    algorithm: Algorithm,
    cases: Vec<Case>,
    mut routine: impl FnMut(Case) -> Vec<Point>,
) -> Result<(), Error> {
    check_hard_edged(algorithm)?;
    let answers: Vec<_> = cases.into_iter().map(|case| Answer::new(case, routine(case))).collect();
    let found = Verification::of(&answers, Some(algorithm), false);
    let Some(smallest) = found.failures.first() else { return Ok(()) };
    let patterns = found.patterns().into_iter().map(|pattern| pattern.text);
    let notes = patterns
        .chain([smallest.description()])
        .chain(smallest.sketch())
        .chain(found.note_on_twice());
    let help = format!("see its steps with: {}", smallest.answer.case.trace_command(algorithm));
    Err(Fault::new(found.headline(), help).noting(|| notes.collect()).into())
}

/// An endless routine is cut short, and then fails.
fn gathered(case: Case, pixels: impl IntoIterator<Item = [i32; 2]>) -> Vec<Point> {
    pixels.into_iter().take(case.most_pixels()).map(point).collect()
}

impl LineAlgorithm {
    /// The pixels of a line, in the order in which they are drawn.
    ///
    /// ```
    /// let pixels = rastrum::LineAlgorithm::Midpoint.pixels([0, 0], [2, 1])?;
    /// assert_eq!(Vec::from_iter(pixels), [[0, 0], [1, 0], [2, 1]]);
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For `Smooth`, which has no steps, and for a line outside the limits.
    pub fn pixels(
        self,
        from: [i32; 2],
        to: [i32; 2],
    ) -> Result<impl Iterator<Item = [i32; 2]>, Error> {
        let line = Line::new(point(from), point(to));
        Ok(Trace::checked(Case::Line(line), self.into())?.pixels().map(|(at, _)| pair(at)))
    }

    /// The step table of a line, as `rastrum trace` prints it.
    ///
    /// ```
    /// let steps = rastrum::LineAlgorithm::Bresenham.steps([9, 18], [14, 22])?;
    /// assert_eq!(Vec::from_iter(steps.flat_map(|step| step.decision)), [3.0, 1.0, -1.0, 7.0, 5.0]);
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`pixels`](Self::pixels).
    pub fn steps(
        self,
        from: [i32; 2],
        to: [i32; 2],
    ) -> Result<impl Iterator<Item = TraceStep>, Error> {
        let line = Line::new(point(from), point(to));
        Ok(Trace::checked(Case::Line(line), self.into())?.public_steps())
    }

    /// Checks that `routine` gives this algorithm's pixels, in any order, for about two thousand
    /// lines with coordinates from 0 to 255.
    ///
    /// ```
    /// use rastrum::LineAlgorithm;
    ///
    /// fn mine([x0, y0]: [i32; 2], [x1, y1]: [i32; 2]) -> Vec<[i32; 2]> {
    ///     let steps = (x1 - x0).abs().max((y1 - y0).abs());
    ///     let at = |from: i32, to: i32, step: i32| from + (2 * (to - from) * step + steps).div_euclid(2 * steps);
    ///     (0..steps).map(|step| [at(x0, x1, step), at(y0, y1, step)]).collect()
    /// }
    ///
    /// let error = LineAlgorithm::Direct.verify(mine).unwrap_err();
    /// assert!(error.to_string().contains("Only the last pixel is left out"));
    /// LineAlgorithm::Direct.verify(|from, to| [mine(from, to), vec![to]].concat())?;
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With what the failures have in common, and a sketch of the smallest.
    pub fn verify<P>(self, mut routine: impl FnMut([i32; 2], [i32; 2]) -> P) -> Result<(), Error>
    where
        P: IntoIterator<Item = [i32; 2]>,
    {
        verify(self.into(), cases::lines(USUAL_RANGE), |case| match case {
            Case::Line(line) => gathered(case, routine(pair(line.from), pair(line.to))),
            Case::Circle(_) => Vec::new(),
        })
    }
}

impl CircleAlgorithm {
    /// The pixels of a whole circle, each once.
    ///
    /// ```
    /// assert_eq!(rastrum::CircleAlgorithm::Andres.pixels([5, 5], 1)?.count(), 8);
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For `Smooth`, which has no steps, and for a circle outside the limits.
    pub fn pixels(
        self,
        center: [i32; 2],
        radius: i32,
    ) -> Result<impl Iterator<Item = [i32; 2]>, Error> {
        let circle = Circle { center: point(center), radius: radius.into() };
        Ok(Trace::checked(Case::Circle(circle), self.into())?.pixels().map(|(at, _)| pair(at)))
    }

    /// The step table of the octant or quadrant that is mirrored to make a circle.
    ///
    /// ```
    /// let second = rastrum::CircleAlgorithm::Midpoint.steps([0, 0], 10)?.nth(1).unwrap();
    /// assert_eq!((second.pixel, second.decision), ([1, 10], Some(-6.0)));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`pixels`](Self::pixels).
    pub fn steps(
        self,
        center: [i32; 2],
        radius: i32,
    ) -> Result<impl Iterator<Item = TraceStep>, Error> {
        let circle = Circle { center: point(center), radius: radius.into() };
        Ok(Trace::checked(Case::Circle(circle), self.into())?.public_steps())
    }

    /// Checks that `routine`, given a centre and a radius, has this algorithm's pixels for every
    /// radius up to 127.
    ///
    /// ```
    /// use rastrum::CircleAlgorithm::{Andres, Midpoint};
    ///
    /// let ring = |[cx, cy]: [i32; 2], r: i32| {
    ///     let square = (-r..=r).flat_map(move |y| (-r..=r).map(move |x| (x, y)));
    ///     square.filter(move |(x, y)| f64::from(x * x + y * y).sqrt().round() == f64::from(r)).map(move |(x, y)| [cx + x, cy + y])
    /// };
    /// assert!(Andres.verify(ring).is_ok() && Midpoint.verify(ring).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// With what the failures have in common, and a sketch of the smallest.
    pub fn verify<P>(self, mut routine: impl FnMut([i32; 2], i32) -> P) -> Result<(), Error>
    where
        P: IntoIterator<Item = [i32; 2]>,
    {
        verify(self.into(), cases::circles(USUAL_RANGE), |case| match case {
            Case::Circle(circle) => {
                gathered(case, routine(pair(circle.center), circle.radius as i32))
            }
            Case::Line(_) => Vec::new(),
        })
    }
}
