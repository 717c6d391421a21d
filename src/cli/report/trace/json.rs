//! A trace as JSON, a step a line. Pixels are where they are drawn, not measured from a centre.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::movement_name;
use crate::base::Vector;
use crate::inspect::trace::{Trace, side_by_side};
use crate::raster::{FULL, Step};

#[derive(Serialize)]
struct SetupJson {
    /// Labels are prose that may be reworded, so they are values rather than JSON keys.
    label: &'static str,
    value: Value,
}

#[derive(Serialize)]
struct StepJson {
    x: i64,
    y: i64,
    decision: Option<serde_json::Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_test: Option<i64>,
    #[serde(rename = "move", skip_serializing_if = "Option::is_none")]
    movement: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<[f64; 2]>,
    #[serde(flatten)]
    shades: Option<ShadesJson>,
}

#[derive(Serialize)]
struct ShadesJson {
    coverage: u8,
    neighbor: Option<NeighborJson>,
}

#[derive(Serialize)]
struct NeighborJson {
    x: i64,
    y: i64,
    coverage: u8,
}

#[derive(Serialize)]
struct PartingJson {
    step: u64,
    cause: &'static str,
    pixels: Vec<Option<[i64; 2]>>,
}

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
        let pixel = |step: &Option<Step>| step.map(|step| (traces[0].origin() + step.pixel).into());
        let cause = row.parting?.name();
        Some(PartingJson { step: number, cause, pixels: row.steps.iter().map(pixel).collect() })
    });
    write_list(partings, out)?;
    writeln!(out, "}}")
}

fn write_trace(trace: Trace, out: &mut dyn Write) -> io::Result<()> {
    let (primitive, algorithm) = (trace.primitive(), trace.algorithm());
    let setup = trace.setup().into_iter().map(|(label, value)| SetupJson {
        label,
        value: value.parse().map_or(value.into(), Value::Number),
    });
    writeln!(out, "{{\"primitive\": \"{primitive}\", \"algorithm\": \"{algorithm}\",")?;
    write!(out, "\"setup\": ")?;
    write_list(setup, out)?;
    write!(out, ",\n\"steps\": ")?;
    write_list(trace.steps().map(|step| step_json(trace, step)), out)?;
    write!(out, ",\n\"pixels\": ")?;
    write_list(trace.pixels().map(|(at, _)| <[i64; 2]>::from(at)), out)?;
    write!(out, "}}")
}

fn step_json(trace: Trace, step: Step) -> StepJson {
    let origin = trace.origin();
    let pixel = origin + step.pixel;
    let is_shaded = trace.algorithm().is_anti_aliased();
    let neighbor = step.neighbor.map(|at| NeighborJson {
        x: origin.x + at.x,
        y: origin.y + at.y,
        coverage: FULL - step.coverage,
    });
    StepJson {
        x: pixel.x,
        y: pixel.y,
        decision: step.choice.and_then(|choice| choice.value().parse().ok()),
        region: step.choice.and_then(|choice| choice.region),
        second_test: step.choice.and_then(|choice| choice.second_test),
        movement: step.choice.map(|choice| movement_name(choice.movement)),
        exact: step.exact.map(|exact| Vector::from(origin) + exact).map(|exact| [exact.x, exact.y]),
        shades: is_shaded.then_some(ShadesJson { coverage: step.coverage, neighbor }),
    }
}

fn write_list(items: impl Iterator<Item: Serialize>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n  ", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    write!(out, "\n]")
}
