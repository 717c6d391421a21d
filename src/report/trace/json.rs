//! A trace as JSON, a step a line. Pixels are where they are drawn, not measured from a centre.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::movement_name;
use crate::geometry::{Point, Vector};
use crate::raster::{FULL, Step};
use crate::trace::{Trace, side_by_side};

pub fn write_json(traces: &[Trace], out: &mut dyn Write) -> io::Result<()> {
    if let [trace] = traces {
        write_trace(*trace, out)?;
        return writeln!(out);
    }
    write!(out, "{{\"traces\": [")?;
    for (index, &trace) in traces.iter().enumerate() {
        write!(out, "{}", if index == 0 { "" } else { ", " })?;
        write_trace(trace, out)?;
    }
    write!(out, "],\n\"partings\": ")?;
    let partings = (0_u64..).zip(side_by_side(traces)).filter_map(|(number, row)| {
        let pixel = |step: &Option<Step>| step.map(|step| pair(traces[0].origin() + step.pixel));
        let (cause, pixels) = (row.parting?.name(), Vec::from_iter(row.steps.iter().map(pixel)));
        Some(json!({ "step": number, "cause": cause, "pixels": pixels }))
    });
    write_list(partings, out)?;
    writeln!(out, "}}")
}

fn write_trace(trace: Trace, out: &mut dyn Write) -> io::Result<()> {
    let (primitive, algorithm) = (trace.algorithm().primitive(), trace.algorithm());
    // Labels are prose that may improve, so they are no keys.
    let setup = trace.setup().into_iter().map(|(label, value)| {
        json!({ "label": label, "value": value.parse().map_or(value.into(), Value::Number) })
    });
    writeln!(out, "{{\"primitive\": \"{primitive}\", \"algorithm\": \"{algorithm}\",")?;
    write!(out, "\"setup\": ")?;
    write_list(setup, out)?;
    write!(out, ",\n\"steps\": ")?;
    write_list(trace.steps().map(|step| step_json(trace, step)), out)?;
    write!(out, ",\n\"pixels\": ")?;
    write_list(trace.pixels().map(|(at, _)| pair(at)), out)?;
    write!(out, "}}")
}

fn step_json(trace: Trace, step: Step) -> Value {
    let (origin, pixel) = (trace.origin(), trace.origin() + step.pixel);
    let decision = step.choice.map(|choice| choice.decision);
    let mut json = json!({ "x": pixel.x, "y": pixel.y, "decision": decision });
    if let Some(choice) = step.choice {
        if let Some(test) = choice.second_test {
            json["second_test"] = test.into();
        }
        json["move"] = movement_name(choice.movement).into();
    }
    if let Some(exact) = step.exact.map(|exact| Vector::from(origin) + exact) {
        json["exact"] = json!([exact.x, exact.y]);
    }
    if trace.algorithm().is_smooth() {
        let neighbor = step.neighbor.map(|at| origin + at);
        json["coverage"] = step.coverage.into();
        json["neighbor"] = neighbor
            .map(|at| json!({ "x": at.x, "y": at.y, "coverage": FULL - step.coverage }))
            .into();
    }
    json
}

fn pair(at: Point) -> Value {
    json!([at.x, at.y])
}

fn write_list(items: impl Iterator<Item = Value>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n  {item}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "\n]")
}
