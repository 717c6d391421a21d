//! The report of `compare`.

mod json;
mod totals;

use super::{Block, Entry, Outcome, Report, Subject, Table, View, counted};
use crate::compare::{Comparison, Measures, Pair};
use crate::error::Error;
use crate::limits::grouped;
use json::ComparisonJson;
use totals::Totals;

const MOST_SCENES: usize = 10;

pub struct Compared {
    pub subject: Subject,
    pub result: Result<(Comparison, Vec<View>), Error>,
}

pub fn report(compared: Vec<Compared>, max_diff: Option<u64>) -> Report {
    let mut totals = Totals::default();
    let (mut entries, mut scenes, mut differing) = (Vec::new(), Vec::new(), Vec::new());
    let is_alone = compared.len() == 1;
    for Compared { subject, result } in compared {
        let entry = match result {
            Err(error) => {
                let entry = Entry::of_error(subject, error);
                scenes.push(entry.json(ComparisonJson::default()));
                entry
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
                    Entry { is_notable: is_alone, views, ..Entry::new(subject, status, outcome) };
                describe(&comparison, max_diff, &mut entry);
                totals.add(&entry.subject.file, &comparison);
                differing.extend((worst > 0).then(|| (entry.name(), worst)));
                scenes.push(entry.json(ComparisonJson::of(&entry.subject.file, &comparison)));
                entry
            }
        };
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
    Report {
        command: "compare",
        summary,
        overview,
        entries,
        json: super::json::value(super::json::Scenes { scenes }),
    }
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
            entry.location = entry
                .location
                .take()
                .or(pair.shapes.first().and_then(|shape| shape.location.clone()));
        }
    }
    let mut alone = Totals::default();
    alone.add(&entry.subject.file, comparison);
    entry.blocks.extend(alone.blocks());
}

fn pixels_per_second(figures: &Measures) -> Option<f64> {
    figures.time.map(|time| (figures.pixels as f64 / time.as_secs_f64().max(1e-9)).round())
}
