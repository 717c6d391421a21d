//! Several algorithms' steps for one shape, lined up.

use super::Trace;
use crate::base::{Bounds, Point};
use crate::raster::Step;
use crate::raster::line::{Axes, Line, LineAlgorithm};

pub struct StepRow {
    /// A step of each algorithm; `None` where it does not visit this pixel.
    pub steps: Vec<Option<Step>>,
    pub parting: Option<Parting>,
}

/// Why algorithms choose different pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting {
    /// The true line passes exactly between two pixels.
    Tie,
    /// `dda`'s rounding errors have carried it past a near tie.
    Drift,
    /// They define a shape's pixels differently.
    Rule,
}

impl Parting {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tie => "tie",
            Self::Drift => "drift",
            Self::Rule => "rule",
        }
    }
}

/// `traces` are all of one shape.
pub fn side_by_side(traces: &[Trace]) -> Box<dyn Iterator<Item = StepRow>> {
    let is_supercover = |trace: &Trace| trace.algorithm() == LineAlgorithm::Supercover.into();
    match traces[0] {
        Trace::Line(line, _) if traces.iter().any(is_supercover) => {
            let Axes { major, minor, .. } = line.axes();
            let order = move |at: Point| (at.dot(major), at.dot(minor));
            Box::new(pixel_rows(from_first_end(line, traces), order, |_| true))
        }
        Trace::Line(line, _) => Box::new(line_rows(line, traces)),
        // Clockwise. Only the first octant is compared, since most algorithms end there.
        _ => Box::new(pixel_rows(
            traces.iter().map(|trace| trace.steps()).collect(),
            |at| (at.x, -at.y),
            |at| at.x <= at.y,
        )),
    }
}

impl Trace {
    /// Whether the algorithm starts at a line's second end.
    pub fn runs_backward(self) -> bool {
        let Self::Line(line, _) = self else { return false };
        self.steps().next().is_some_and(|first| first.pixel != line.from)
    }
}

type Steps = Box<dyn Iterator<Item = Step>>;

fn from_first_end(line: Line, traces: &[Trace]) -> Vec<Steps> {
    let steps = |&trace: &Trace| match trace {
        Trace::Line(_, algorithm) if trace.runs_backward() => Box::new(backward(line, algorithm)),
        _ => trace.steps(),
    };
    traces.iter().map(steps).collect()
}

/// A row for each pixel along the longer axis, from the line's first end.
fn line_rows(line: Line, traces: &[Trace]) -> impl Iterator<Item = StepRow> + use<> {
    let mut columns = from_first_end(line, traces);
    (0..=line.axes().dx).map(move |index| {
        let steps: Vec<_> = columns.iter_mut().map(Iterator::next).collect();
        let pixel = |step: &Option<Step>| step.map(|step| step.pixel);
        let they_differ = steps.iter().any(|step| pixel(step) != pixel(&steps[0]));
        let cause = if line.has_tie_at(index) { Parting::Tie } else { Parting::Drift };
        StepRow { steps, parting: they_differ.then_some(cause) }
    })
}

/// Reads the steps last to first by entering the loop at each, as clipping does.
fn backward(line: Line, algorithm: LineAlgorithm) -> impl Iterator<Item = Step> {
    let axes = line.axes();
    (0..=axes.dx).filter_map(move |index| {
        let start = line.from + axes.major * index;
        let across = Bounds::spanning(start, start + axes.minor * axes.dy);
        let step = algorithm.steps_in(line, across).next()?;
        Some(if index == 0 { Step { choice: None, ..step } } else { step })
    })
}

/// A row for each pixel that any algorithm visits, in this `order`.
fn pixel_rows(
    columns: Vec<Steps>,
    order: impl Fn(Point) -> (i64, i64),
    is_compared: fn(Point) -> bool,
) -> impl Iterator<Item = StepRow> {
    let mut columns: Vec<_> = columns.into_iter().map(Iterator::peekable).collect();
    std::iter::from_fn(move || {
        let upcoming = columns.iter_mut().filter_map(|steps| Some(steps.peek()?.pixel));
        let pixel: Point = upcoming.min_by_key(|&pixel| order(pixel))?;
        let steps: Vec<_> =
            columns.iter_mut().map(|steps| steps.next_if(|step| step.pixel == pixel)).collect();
        let they_differ = is_compared(pixel) && steps.contains(&None);
        Some(StepRow { steps, parting: they_differ.then_some(Parting::Rule) })
    })
}
