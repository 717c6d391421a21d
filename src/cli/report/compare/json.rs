//! One scene's comparison as JSON.

use serde::Serialize;

use super::pixels_per_second;
use crate::base::Error;
use crate::cli::report::json::ShapeJson;
use crate::inspect::compare::{Comparison, Measures, Pair};
use crate::raster::Algorithm;

#[derive(Default, Serialize)]
pub struct ComparisonJson<'a> {
    pairs: Vec<PairJson<'a>>,
    algorithms: Vec<AlgorithmJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<Vec<SkippedJson<'a>>>,
}

#[derive(Serialize)]
struct PairJson<'a> {
    primitive: &'static str,
    a: String,
    b: String,
    differing_pixels: u64,
    shapes: Vec<ShapeJson<'a>>,
}

#[derive(Serialize)]
struct AlgorithmJson {
    primitive: &'static str,
    name: String,
    pixels: u64,
    max_error: Option<f64>,
    mean_error: Option<f64>,
    #[serde(flatten)]
    lines: Option<LinesJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pixels_per_second: Option<f64>,
}

#[derive(Serialize)]
struct LinesJson {
    lines: u64,
    lines_changed_when_reversed: u64,
}

#[derive(Serialize)]
struct SkippedJson<'a> {
    primitive: &'static str,
    name: String,
    reason: &'a str,
}

impl<'a> ComparisonJson<'a> {
    pub fn of(scene: &'a str, comparison: &'a Comparison) -> Self {
        let pair = |pair: &'a Pair| PairJson {
            primitive: pair.algorithms[0].primitive(),
            a: pair.algorithms[0].to_string(),
            b: pair.algorithms[1].to_string(),
            differing_pixels: pair.differing_pixels(),
            shapes: pair.shapes.iter().map(|shape| shape.json(scene)).collect(),
        };
        let skipped = |(algorithm, error): &'a (Algorithm, Error)| SkippedJson {
            primitive: algorithm.primitive(),
            name: algorithm.to_string(),
            reason: error.diagnostics()[0].message(),
        };
        Self {
            pairs: comparison.pairs.iter().map(pair).collect(),
            algorithms: comparison.algorithms.iter().map(algorithm).collect(),
            skipped: Some(comparison.skipped.iter().map(skipped).collect()),
        }
    }
}

fn algorithm(measures: &Measures) -> AlgorithmJson {
    let Measures { algorithm, pixels, accuracy, .. } = measures;
    let rounded = |error: Option<f64>| error.map(|error| (error * 1e9).round() / 1e9);
    let lines = LinesJson {
        lines: accuracy.lines,
        lines_changed_when_reversed: accuracy.lines_changed_when_reversed,
    };
    AlgorithmJson {
        primitive: algorithm.primitive(),
        name: algorithm.to_string(),
        pixels: *pixels,
        max_error: rounded(accuracy.max_error()),
        mean_error: rounded(accuracy.mean_error()),
        lines: matches!(algorithm, Algorithm::Line(_)).then_some(lines),
        pixels_per_second: pixels_per_second(measures),
    }
}
