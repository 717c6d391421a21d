//! One scene's comparison as JSON.

use serde_json::{Value, json};

use super::pixels_per_second;
use crate::compare::{Comparison, Figures, Pair};
use crate::error::Error;
use crate::report::extend;
use crate::scene::Algorithm;

pub fn scene_json(scene: &str, comparison: &Comparison) -> Value {
    let pair = |pair: &Pair| {
        let [a, b] = pair.algorithms;
        json!({
            "primitive": a.primitive(),
            "a": a.to_string(),
            "b": b.to_string(),
            "differing_pixels": pair.differing_pixels(),
            "shapes": pair.shapes.iter().map(|shape| shape.json(scene)).collect::<Value>(),
        })
    };
    let algorithm = |figures: &Figures| {
        let Figures { algorithm, pixels, accuracy, .. } = figures;
        let rounded = |error: Option<f64>| error.map(|error| (error * 1e9).round() / 1e9);
        let mut json = json!({
            "primitive": algorithm.primitive(),
            "name": algorithm.to_string(),
            "pixels": pixels,
            "max_error": rounded(accuracy.max_error()),
            "mean_error": rounded(accuracy.mean_error()),
        });
        if let Algorithm::Line(_) = algorithm {
            let (lines, changed) = (accuracy.lines, accuracy.lines_changed_when_reversed);
            extend(&mut json, json!({ "lines": lines, "lines_changed_when_reversed": changed }));
        }
        if let Some(speed) = pixels_per_second(figures) {
            json["pixels_per_second"] = speed.into();
        }
        json
    };
    let skipped = |(algorithm, error): &(Algorithm, Error)| {
        let (name, reason) = (algorithm.to_string(), error.diagnostics()[0].message());
        json!({ "primitive": algorithm.primitive(), "name": name, "reason": reason })
    };
    json!({
        "pairs": comparison.pairs.iter().map(pair).collect::<Value>(),
        "algorithms": comparison.algorithms.iter().map(algorithm).collect::<Value>(),
        "skipped": comparison.skipped.iter().map(skipped).collect::<Value>(),
    })
}
