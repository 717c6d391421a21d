//! The columns that suit each algorithm, and their cells.

use super::movement_name;
use crate::base::Point;
use crate::inspect::trace::{StepRow, Trace, side_by_side};
use crate::raster::circle::CircleAlgorithm;
use crate::raster::{FULL, Step};

pub type TableRows = Box<dyn Iterator<Item = Vec<String>>>;

/// A heading, and how to fill its cell given a step and the point that it is measured from.
type Column = (&'static str, fn(Step, Point) -> Option<String>);

const X: Column = ("x", |step, _| Some(step.pixel.x.to_string()));
const Y: Column = ("y", |step, _| Some(step.pixel.y.to_string()));
const PIXEL: Column = ("pixel", |step, origin| Some((origin + step.pixel).to_string()));
const EXACT_X: Column = ("exact x", |step, _| Some(decimal(step.exact?.x)));
const EXACT_Y: Column = ("exact y", |step, _| Some(decimal(step.exact?.y)));
const REGION: Column = ("region", |step, _| Some(step.choice?.region?.to_string()));
const SECOND_TEST: Column = ("second test", |step, _| Some(step.choice?.second_test?.to_string()));
const MOVE: Column = ("move", |step, _| Some(movement_name(step.choice?.movement).to_owned()));
const COVERAGE: Column = ("coverage", |step, _| Some(step.coverage.to_string()));
const NEIGHBOR: Column = ("neighbour", |step, origin| Some((origin + step.neighbor?).to_string()));
const NEIGHBOR_COVERAGE: Column =
    ("its coverage", |step, _| step.neighbor.map(|_| (FULL - step.coverage).to_string()));

/// Each algorithm has its own name for its decision variable.
fn decision(name: &'static str) -> Column {
    (name, |step, _| Some(step.choice?.value()))
}

/// The header and the rows.
pub fn of(traces: &[Trace]) -> (Vec<String>, TableRows) {
    let origin = traces[0].origin();
    let is_alone = traces.len() == 1;
    let mut header = vec!["step".to_owned()];
    let mut columns = Vec::new();
    for (index, &trace) in traces.iter().enumerate() {
        let prefix = if is_alone { String::new() } else { format!("{} ", trace.algorithm()) };
        for (name, cell) in if is_alone { full_columns(trace) } else { brief_columns(trace) } {
            header.push(format!("{prefix}{name}"));
            columns.push((index, cell));
        }
    }
    if !is_alone {
        header.push("parting".to_owned());
    }

    let rows: Box<dyn Iterator<Item = StepRow>> = match traces {
        [trace] => {
            Box::new(trace.steps().map(|step| StepRow { steps: vec![Some(step)], parting: None }))
        }
        _ => side_by_side(traces),
    };
    let cells = (0_u64..).zip(rows).map(move |(number, row)| {
        let mut cells = vec![number.to_string()];
        cells.extend(columns.iter().map(|&(index, cell)| {
            row.steps[index].and_then(|step| cell(step, origin)).unwrap_or_default()
        }));
        if !is_alone {
            cells.push(row.parting.map_or("", |cause| cause.name()).to_owned());
        }
        cells
    });
    (header, Box::new(cells))
}

fn full_columns(trace: Trace) -> Vec<Column> {
    let mut columns = vec![X, Y];
    if trace.origin() != Point::ZERO {
        columns.push(PIXEL);
    }
    match (trace.algorithm().about().decision, trace) {
        (Some(name), Trace::Circle(_, CircleAlgorithm::Bresenham)) => {
            columns.extend([decision(name), SECOND_TEST, MOVE]);
        }
        (Some(name), Trace::Circle(_, CircleAlgorithm::MidpointEllipse) | Trace::Ellipse(_)) => {
            columns.extend([REGION, decision(name), MOVE]);
        }
        (Some(name), _) => columns.extend([decision(name), MOVE]),
        (None, Trace::Line(..)) => columns.extend([EXACT_X, EXACT_Y]),
        (None, _) => columns.push(EXACT_Y),
    }
    if trace.algorithm().is_anti_aliased() {
        columns.extend([COVERAGE, NEIGHBOR, NEIGHBOR_COVERAGE]);
    }
    columns
}

/// The pixel, and the one value that explains it.
fn brief_columns(trace: Trace) -> Vec<Column> {
    let value = match (trace.algorithm().about().decision, trace) {
        (Some(name), _) => decision(name),
        _ if trace.algorithm().is_anti_aliased() => COVERAGE,
        (None, Trace::Line(line, _)) if line.is_steep() => EXACT_X,
        (None, _) => EXACT_Y,
    };
    vec![PIXEL, value]
}

/// Four decimals, or all of them where four would round to another pixel than the value does.
fn decimal(value: f64) -> String {
    // Adding zero turns -0 into 0.
    let short = (value * 1e4).round() / 1e4 + 0.0;
    let misleads = short.fract().abs() == 0.5 && value < short;
    if misleads { value.to_string() } else { short.to_string() }
}
