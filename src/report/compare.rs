//! The report of `compare`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Block, Entry, Outcome, Report, Table, View, counted, extend};
use crate::compare::{Comparison, Figures, Pair};
use crate::error::Error;
use crate::golden::Culprit;
use crate::limits::grouped;
use crate::scene::Algorithm;

const MOST_SCENES: usize = 10;
const MOST_SHAPES: usize = 5;

pub struct Compared {
    pub scene: PathBuf,
    pub result: Result<(Comparison, Vec<View>), Error>,
}

pub fn report(compared: Vec<Compared>, max_diff: Option<u64>) -> Report {
    let mut totals = Totals::default();
    let (mut entries, mut scenes, mut differing) = (Vec::new(), Vec::new(), Vec::new());
    let is_alone = compared.len() == 1;
    for Compared { scene, result } in compared {
        let (entry, json) = match result {
            Err(error) => {
                (Entry::of_error(&scene, error), json!({ "pairs": [], "algorithms": [] }))
            }
            Ok((comparison, views)) => {
                let worst = comparison.pairs.iter().map(Pair::differing_pixels).max().unwrap_or(0);
                let (status, outcome) = match worst {
                    0 => ("agree", Outcome::Passed),
                    _ if max_diff.is_some_and(|most| worst > most) => {
                        ("over-limit", Outcome::Failed)
                    }
                    _ => ("differ", Outcome::Passed),
                };
                let mut entry =
                    Entry { is_notable: is_alone, views, ..Entry::new(&scene, status, outcome) };
                describe(&comparison, max_diff, &mut entry);
                totals.add(&entry.file, &comparison);
                differing.extend((worst > 0).then(|| (entry.name(), worst)));
                let json = scene_json(&entry.file, &comparison);
                (entry, json)
            }
        };
        scenes.push(entry.json(json));
        entries.push(entry);
    }

    let finding = match differing.len() {
        _ if totals.algorithms.iter().all(|figures| figures.pixels == 0) => {
            "these algorithms have nothing to draw".to_owned()
        }
        _ if totals.pairs.is_empty() => "name two algorithms to see where they differ".to_owned(),
        0 => "the algorithms agree on every pixel".to_owned(),
        count => format!("the algorithms differ in {}", counted(count, "scene")),
    };
    let mut overview = Vec::new();
    if !is_alone {
        overview.push(Block::Text("All scenes together:".to_owned()));
        overview.extend(totals.blocks().into_iter().chain(scenes_table(differing)));
    }
    let summary = summary(&entries, &finding, max_diff);
    Report { command: "compare", summary, overview, entries, json: json!({ "scenes": scenes }) }
}

fn summary(entries: &[Entry], finding: &str, max_diff: Option<u64>) -> String {
    let with = |outcome| entries.iter().filter(|entry| entry.outcome == outcome).count();
    let scenes = counted(entries.len() - with(Outcome::Error), "scene");
    let mut parts = vec![format!("Compared {scenes}: {finding}")];
    parts.extend(max_diff.map(|most| format!("{} over --max-diff {most}", with(Outcome::Failed))));
    parts.extend(
        (with(Outcome::Error) > 0).then(|| format!("{} with errors", with(Outcome::Error))),
    );
    parts.join("; ") + "."
}

/// `differing` has each scene's name, and the differing pixels of its most different pair.
fn scenes_table(mut differing: Vec<(String, u64)>) -> Option<Block> {
    differing.sort_by_key(|&(_, pixels)| std::cmp::Reverse(pixels));
    let rows = differing.into_iter().take(MOST_SCENES);
    let rows: Vec<_> = rows.map(|(name, pixels)| vec![name, grouped(pixels as i64)]).collect();
    let header = ["scenes that differ most", "pixels"].map(String::from).to_vec();
    (!rows.is_empty()).then_some(Block::Table(Table { header, rows }))
}

fn describe(comparison: &Comparison, max_diff: Option<u64>, entry: &mut Entry) {
    for pair in &comparison.pairs {
        if let Some(most) = max_diff.filter(|&most| pair.differing_pixels() > most) {
            let ([a, b], pixels) = (pair.algorithms, counted(pair.differing_pixels(), "pixel"));
            entry.say(format!(
                "The {}s of {a} and {b} differ in {pixels}, over {most}.",
                a.primitive()
            ));
            entry.line = entry.line.or(pair.shapes.first().and_then(|shape| shape.line));
        }
    }
    let mut alone = Totals::default();
    alone.add(&entry.file, comparison);
    entry.blocks.extend(alone.blocks());
}

/// The sums over some scenes.
#[derive(Default)]
struct Totals {
    algorithms: Vec<Figures>,
    pairs: Vec<([Algorithm; 2], u64)>,
    /// Each shape with its largest difference, and the pair that has it.
    shapes: Vec<(u64, String, [Algorithm; 2])>,
    skipped: Vec<String>,
}

impl Totals {
    fn add(&mut self, scene: &str, comparison: &Comparison) {
        for figures in &comparison.algorithms {
            match self.algorithms.iter_mut().find(|sum| sum.algorithm == figures.algorithm) {
                Some(sum) => sum.absorb(figures),
                None => self.algorithms.push(figures.clone()),
            }
        }
        for pair in &comparison.pairs {
            match self.pairs.iter_mut().find(|sum| sum.0 == pair.algorithms) {
                Some(sum) => sum.1 += pair.differing_pixels(),
                None => self.pairs.push((pair.algorithms, pair.differing_pixels())),
            }
            let listed = |shape: &Culprit| (shape.pixels, shape.describe(scene), pair.algorithms);
            self.shapes.extend(pair.shapes.iter().map(listed));
        }
        self.shapes.sort_by_key(|shape| std::cmp::Reverse(shape.0));
        let mut seen = std::collections::HashSet::new();
        self.shapes.retain(|shape| seen.insert(shape.1.clone()));
        self.shapes.truncate(MOST_SHAPES);
        for (algorithm, error) in &comparison.skipped {
            let (scene, why) = (crate::error::printable(scene), error.diagnostics()[0].message());
            self.skipped.push(format!("Left {algorithm} out of {scene}: {why}."));
        }
    }

    fn blocks(&self) -> Vec<Block> {
        let mut blocks: Vec<_> = self.skipped.iter().cloned().map(Block::Text).collect();
        for primitive in ["line", "circle"] {
            let of_family = |figures: &&Figures| figures.algorithm.primitive() == primitive;
            let family: Vec<_> = self.algorithms.iter().filter(of_family).collect();
            if family.iter().any(|figures| figures.pixels > 0) {
                blocks.push(Block::Table(figures_table(primitive, &family)));
                blocks.extend(
                    self.agreement(&family.iter().map(|f| f.algorithm).collect::<Vec<_>>()),
                );
            } else if !family.is_empty() {
                blocks.push(Block::Text(format!("No {primitive}s show on the canvas.")));
            }
        }
        if !self.shapes.is_empty() {
            let row = |(pixels, shape, [a, b]): &(u64, String, [Algorithm; 2])| {
                vec![shape.clone(), grouped(*pixels as i64), format!("{a} and {b}")]
            };
            let header =
                ["shapes that differ most", "pixels", "between"].map(String::from).to_vec();
            blocks
                .push(Block::Table(Table { header, rows: self.shapes.iter().map(row).collect() }));
        }
        blocks
    }

    fn between(&self, a: Algorithm, b: Algorithm) -> Option<u64> {
        self.pairs.iter().find(|sum| sum.0 == [a, b] || sum.0 == [b, a]).map(|sum| sum.1)
    }

    /// The groups that agree in words, and the differing pixels of every pair if any differ.
    fn agreement(&self, family: &[Algorithm]) -> Vec<Block> {
        let mut groups: Vec<Vec<Algorithm>> = Vec::new();
        for &algorithm in family {
            let agrees =
                |group: &&mut Vec<_>| group.iter().all(|&b| self.between(algorithm, b) == Some(0));
            match groups.iter_mut().find(agrees) {
                Some(group) => group.push(algorithm),
                None => groups.push(vec![algorithm]),
            }
        }
        let sentence = |group: &Vec<Algorithm>| {
            let (last, others) = group.split_last().filter(|(_, others)| !others.is_empty())?;
            let others = others.iter().map(Algorithm::to_string).collect::<Vec<_>>().join(", ");
            let primitive = last.primitive();
            Some(Block::Text(format!(
                "The {primitive}s of {others} and {last} agree on every pixel."
            )))
        };
        let mut blocks: Vec<_> = groups.iter().filter_map(sentence).collect();
        if groups.len() > 1 {
            let cell = |a, b| self.between(a, b).map_or("-".to_owned(), |n| grouped(n as i64));
            let row = |&a: &Algorithm| {
                [a.to_string()].into_iter().chain(family[1..].iter().map(|&b| cell(a, b))).collect()
            };
            let names = family[1..].iter().map(Algorithm::to_string);
            let header = ["differing pixels".to_owned()].into_iter().chain(names).collect();
            let rows = family[..family.len() - 1].iter().map(row).collect();
            blocks.push(Block::Table(Table { header, rows }));
        }
        blocks
    }
}

fn figures_table(primitive: &str, family: &[&Figures]) -> Table {
    let mut header = vec![format!("{primitive} algorithm")];
    header.extend(["pixels", "max error", "mean error"].map(String::from));
    header.extend((primitive == "line").then(|| "lines that change reversed".to_owned()));
    header.extend(family[0].time.map(|_| "Mpixel/s".to_owned()));
    let row = |&figures: &&Figures| {
        let Figures { algorithm, pixels, accuracy, .. } = figures;
        let error =
            |error: Option<f64>| error.map_or("-".to_owned(), |error| format!("{error:.4}"));
        let [changed, lines] =
            [accuracy.lines_changed_when_reversed, accuracy.lines].map(|n| grouped(n as i64));
        let mut row = vec![algorithm.to_string(), grouped(*pixels as i64)];
        row.extend([accuracy.max_error(), accuracy.mean_error()].map(error));
        row.extend((primitive == "line").then(|| format!("{changed} of {lines}")));
        row.extend(pixels_per_second(figures).map(|speed| format!("{:.1}", speed / 1e6)));
        row
    };
    Table { header, rows: family.iter().map(row).collect() }
}

fn pixels_per_second(figures: &Figures) -> Option<f64> {
    figures.time.map(|time| (figures.pixels as f64 / time.as_secs_f64().max(1e-9)).round())
}

fn scene_json(scene: &str, comparison: &Comparison) -> Value {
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
