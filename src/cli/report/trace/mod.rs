//! Step tables as text, Markdown, CSV and JSON. All of them are written row by row.
//!
//! `rows` chooses a table's columns, `json` has a layout of its own, and `sketch` draws the shape.

mod json;
mod rows;
mod sketch;

use std::io::{self, Write};

pub use json::write_json;
use rows::TableRows;
pub use sketch::sketch;

use super::counted;
use super::table::{Columns, write_csv_row};
use crate::base::Point;
use crate::inspect::trace::{Parting, Trace, side_by_side};

/// Column widths are taken from this many rows.
const SAMPLED_ROWS: usize = 1000;

pub fn write_text(traces: &[Trace], out: &mut dyn Write) -> io::Result<()> {
    for trace in traces {
        writeln!(out, "{}: {}\n", trace.algorithm(), trace.subject())?;
        let setup = trace.setup();
        let width = setup.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        for (name, value) in &setup {
            writeln!(out, "  {name:width$}  {value}")?;
        }
        writeln!(out)?;
    }
    let (header, columns, rows) = measured(traces);
    for row in [header].into_iter().chain(rows) {
        writeln!(out, "{}", columns.line(&row))?;
    }
    notes(traces).iter().try_for_each(|note| writeln!(out, "\n{note}"))
}

pub fn write_markdown(traces: &[Trace], out: &mut dyn Write) -> io::Result<()> {
    for trace in traces {
        writeln!(out, "**{}**: {}\n", trace.algorithm(), trace.subject())?;
        for (name, value) in trace.setup() {
            writeln!(out, "- {name}: {value}")?;
        }
        writeln!(out)?;
    }
    let (header, columns, rows) = measured(traces);
    writeln!(out, "{}\n{}", columns.markdown_line(&header), columns.markdown_rule())?;
    for row in rows {
        writeln!(out, "{}", columns.markdown_line(&row))?;
    }
    notes(traces).iter().try_for_each(|note| writeln!(out, "\n{note}"))
}

/// The table alone, so that any CSV reader takes it.
pub fn write_csv(traces: &[Trace], out: &mut dyn Write) -> io::Result<()> {
    let (header, rows) = rows::of(traces);
    [header].into_iter().chain(rows).try_for_each(|row| write_csv_row(out, &row))
}

fn measured(traces: &[Trace]) -> (Vec<String>, Columns, TableRows) {
    let (header, mut rows) = rows::of(traces);
    let sample: Vec<_> = rows.by_ref().take(SAMPLED_ROWS).collect();
    let columns = Columns::fitting(&header, &sample);
    (header, columns, Box::new(sample.into_iter().chain(rows)))
}

fn notes(traces: &[Trace]) -> Vec<String> {
    let mut notes = Vec::new();
    if traces[0].origin() != Point::ZERO {
        notes.push("x and y are measured from the centre.".to_owned());
    }
    match traces {
        [Trace::Line(..)] => {}
        [round] if round.algorithm().for_circles().walks_an_octant() => {
            notes.push("This octant is mirrored eight ways.".to_owned());
        }
        [_] => notes.push("This quadrant is mirrored four ways.".to_owned()),
        _ => {
            let backward = traces.iter().filter(|trace| trace.runs_backward());
            notes.extend(backward.map(|trace| {
                format!("{} starts at the other end: read its steps upward.", trace.algorithm())
            }));
            notes.extend(partings(traces));
        }
    }
    notes
}

fn partings(traces: &[Trace]) -> Vec<String> {
    let causes = [Parting::Tie, Parting::Drift, Parting::Rule];
    let mut counts = [0_u64; 3];
    for cause in side_by_side(traces).filter_map(|row| row.parting) {
        counts[cause as usize] += 1;
    }
    let is_line = traces[0].primitive() == "line";
    let mut sentences = Vec::new();
    for (cause, count) in causes.into_iter().zip(counts).filter(|&(_, count)| count > 0) {
        let why = match cause {
            Parting::Tie => "the true line passes exactly between two pixels",
            Parting::Drift => "rounding errors have carried dda to the further pixel",
            Parting::Rule if is_line => "supercover takes every pixel that the line touches",
            Parting::Rule => "they define a circle's pixels differently",
        };
        let steps = counted(count, "step");
        sentences.push(format!("They part at {steps}, marked \"{}\": {why}.", cause.name()));
    }
    if sentences.is_empty() {
        sentences.push("They choose the same pixel at every step.".to_owned());
    }
    if traces.iter().any(|trace| trace.algorithm().is_anti_aliased()) {
        sentences.push("For wu, the stronger of a step's two pixels is compared.".to_owned());
    }
    sentences
}

/// The textbook's name for a move from one pixel to the next.
fn movement_name(movement: Point) -> &'static str {
    match movement {
        Point { y: 0, .. } => "horizontal",
        Point { x: 0, .. } => "vertical",
        _ => "diagonal",
    }
}
