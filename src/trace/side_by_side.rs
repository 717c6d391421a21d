//! Several algorithms' steps for one shape, lined up.

use super::Trace;
use crate::geometry::{Bounds, Point};
use crate::raster::Step;
use crate::raster::line::{Line, LineAlgorithm};

pub struct Abreast {
    /// A step of each algorithm; for a circle, `None` where it does not visit this pixel.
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
    /// They define a circle's pixels differently.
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
pub fn side_by_side(traces: &[Trace]) -> Box<dyn Iterator<Item = Abreast>> {
    match traces[0] {
        Trace::Line(line, _) => Box::new(line_rows(line, traces)),
        Trace::Circle(..) => Box::new(circle_rows(traces)),
    }
}

impl Trace {
    /// Whether the algorithm starts at a line's second end.
    pub fn runs_backward(self) -> bool {
        let Self::Line(line, _) = self else { return false };
        self.steps().next().is_some_and(|first| first.pixel != line.from)
    }
}

/// A row for each pixel along the longer axis, from the line's first end.
fn line_rows(line: Line, traces: &[Trace]) -> impl Iterator<Item = Abreast> + use<> {
    let from_first_end = |&trace: &Trace| match trace {
        Trace::Line(_, algorithm) if trace.runs_backward() => Box::new(backward(line, algorithm)),
        _ => trace.steps(),
    };
    let mut columns: Vec<_> = traces.iter().map(from_first_end).collect();
    (0..=line.axes().dx).map(move |index| {
        let steps: Vec<_> = columns.iter_mut().map(Iterator::next).collect();
        let pixel = |step: &Option<Step>| step.map(|step| step.pixel);
        let parts = steps.iter().any(|step| pixel(step) != pixel(&steps[0]));
        let cause = if line.has_tie_at(index) { Parting::Tie } else { Parting::Drift };
        Abreast { steps, parting: parts.then_some(cause) }
    })
}

/// Reads the steps last to first by entering the loop at each, as clipping does.
fn backward(line: Line, algorithm: LineAlgorithm) -> impl Iterator<Item = Step> {
    let axes = line.axes();
    (0..=axes.dx).flat_map(move |index| {
        let start = line.from + axes.major * index;
        let across = Bounds::spanning(start, start + axes.minor * axes.dy);
        let step = algorithm.steps(line, across).next();
        step.map(|step| Step { choice: step.choice.filter(|_| index > 0), ..step })
    })
}

/// A row for each pixel that any algorithm visits, clockwise. Only the first octant is compared,
/// since most algorithms end there.
fn circle_rows(traces: &[Trace]) -> impl Iterator<Item = Abreast> + use<> {
    let mut columns: Vec<_> = traces.iter().map(|trace| trace.steps().peekable()).collect();
    std::iter::from_fn(move || {
        let upcoming = columns.iter_mut().filter_map(|steps| Some(steps.peek()?.pixel));
        let pixel: Point = upcoming.min_by_key(|pixel| (pixel.x, -pixel.y))?;
        let steps: Vec<_> =
            columns.iter_mut().map(|steps| steps.next_if(|step| step.pixel == pixel)).collect();
        let parts = pixel.x <= pixel.y && steps.contains(&None);
        Some(Abreast { steps, parting: parts.then_some(Parting::Rule) })
    })
}
