//! The report of `compare`.

mod json;
mod totals;

use json::ComparisonJson;
use serde_json::Value;
use totals::Totals;

use super::{Block, Entry, Outcome, Subject, TextTable, View, counted};
use crate::base::{Error, grouped};
use crate::inspect::compare::{Comparison, Measures, Pair};

const MOST_SCENES: usize = 10;

/// What the scenes have shown so far.
pub struct Findings {
    max_diff: Option<u64>,
    is_alone: bool,
    totals: Totals,
    /// How many scenes have each outcome, and in how many the algorithms differ.
    outcomes: [usize; 3],
    differing: usize,
    /// The scenes that differ most, each with the pixels of its most different pair.
    leaders: Vec<(String, u64)>,
}

impl Findings {
    pub fn new(scenes: usize, max_diff: Option<u64>) -> Self {
        let (totals, leaders) = (Totals::default(), Vec::new());
        Self { max_diff, is_alone: scenes == 1, totals, outcomes: [0; 3], differing: 0, leaders }
    }

    pub fn add(
        &mut self,
        subject: Subject,
        result: Result<(Comparison, Vec<View>), Error>,
    ) -> (Entry, Value) {
        let (comparison, views) = match result {
            Ok(found) => found,
            Err(error) => {
                self.outcomes[Outcome::Error as usize] += 1;
                let entry = Entry::of_error(subject, error);
                let json = entry.json(ComparisonJson::default());
                return (entry, json);
            }
        };
        let worst = comparison.pairs.iter().map(Pair::differing_pixels).max().unwrap_or(0);
        let (status, outcome) = match worst {
            0 => ("agree", Outcome::Passed),
            _ if self.max_diff.is_some_and(|most| worst > most) => ("over-limit", Outcome::Failed),
            _ => ("differ", Outcome::Passed),
        };
        let mut entry =
            Entry { is_notable: self.is_alone, views, ..Entry::new(subject, status, outcome) };
        describe(&comparison, self.max_diff, &mut entry);
        self.outcomes[outcome as usize] += 1;
        self.totals.add(&entry.subject.file, &comparison);
        if worst > 0 {
            self.differing += 1;
            let rank = self.leaders.partition_point(|leader| leader.1 >= worst);
            self.leaders.insert(rank, (entry.name(), worst));
            self.leaders.truncate(MOST_SCENES);
        }
        let json = entry.json(ComparisonJson::of(&entry.subject.file, &comparison));
        (entry, json)
    }

    pub fn summary(&self) -> String {
        let finding = match self.differing {
            _ if self.totals.algorithms.iter().all(|figures| figures.pixels == 0) => {
                "these algorithms have nothing to draw".to_owned()
            }
            _ if self.totals.pairs.is_empty() => {
                "name two algorithms to see where they differ".to_owned()
            }
            0 => "the algorithms agree on every pixel".to_owned(),
            count => format!("the algorithms differ in {}", counted(count, "scene")),
        };
        let [passed, failed, errors] = self.outcomes;
        let mut summary = format!("Compared {}: {finding}", counted(passed + failed, "scene"));
        if let Some(most) = self.max_diff {
            summary += &format!("; {failed} over --max-diff {most}");
        }
        if errors > 0 {
            summary += &format!("; {errors} with errors");
        }
        summary + "."
    }

    pub fn overview(&self) -> Vec<Block> {
        if self.is_alone {
            return Vec::new();
        }
        let mut blocks = vec![Block::Text("All scenes together:".to_owned())];
        blocks.extend(self.totals.blocks());
        if !self.leaders.is_empty() {
            let row = |(name, pixels): &(String, u64)| vec![name.clone(), grouped(*pixels as i64)];
            let header = ["scenes that differ most", "pixels"].map(String::from).to_vec();
            blocks.push(Block::Table(TextTable {
                header,
                rows: self.leaders.iter().map(row).collect(),
            }));
        }
        blocks
    }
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
