//! The report of `verify`.

use serde::Serialize;
use serde_json::Value;

use super::{Block, Entry, Outcome, Subject, View, json};
use crate::base::{Error, Point};
use crate::inspect::verify::Verification;

#[derive(Serialize)]
struct VerificationJson {
    status: &'static str,
    cases: usize,
    matches: Vec<String>,
    nearest: String,
    /// What `failures`, `smallest` and `patterns` are measured against.
    algorithm: String,
    failures: usize,
    smallest: Option<SmallestJson>,
    patterns: Vec<PatternJson>,
    drawn_twice: usize,
}

#[derive(Serialize)]
struct SmallestJson {
    case: Vec<i64>,
    missing: Vec<[i64; 2]>,
    extra: Vec<[i64; 2]>,
    trace: String,
}

#[derive(Serialize)]
struct PatternJson {
    name: &'static str,
    text: String,
}

/// Its entry, its JSON and its summary.
pub fn result(
    subject: Subject,
    found: &Verification<'_>,
    view: Option<View>,
) -> (Entry, Value, String) {
    let (smallest, patterns) = (found.failures.first(), found.patterns());
    let (status, outcome) =
        if smallest.is_some() { ("differ", Outcome::Failed) } else { ("match", Outcome::Passed) };
    let mut entry = Entry { views: Vec::from_iter(view), ..Entry::new(subject, status, outcome) };
    patterns.iter().for_each(|pattern| entry.say(&pattern.text));
    if let Some(smallest) = smallest {
        entry.say(smallest.description());
        entry.blocks.push(Block::Sketch(smallest.sketch()));
        entry.say(format!("See how {} draws it with:", found.reference));
        entry.blocks.push(Block::Command(smallest.answer.case.trace_command(found.reference)));
    }
    entry.is_notable = found.note_on_twice().map(|note| entry.say(note)).is_some();

    let pairs = |pixels: &[Point]| pixels.iter().map(|&at| at.into()).collect();
    let json = json::value(VerificationJson {
        status,
        cases: found.answers.len(),
        matches: found.matches.iter().map(ToString::to_string).collect(),
        nearest: found.nearest.to_string(),
        algorithm: found.reference.to_string(),
        failures: found.failures.len(),
        smallest: smallest.map(|failure| SmallestJson {
            case: failure.answer.case.numbers(),
            missing: pairs(&failure.missing),
            extra: pairs(&failure.extra),
            trace: failure.answer.case.trace_command(found.reference),
        }),
        patterns: patterns
            .into_iter()
            .map(|one| PatternJson { name: one.name, text: one.text })
            .collect(),
        drawn_twice: found.drawn_twice().count(),
    });
    (entry, json, found.headline())
}

pub fn of_error(subject: Subject, error: Error) -> (Entry, Value, String) {
    let entry = Entry::of_error(subject, error);
    let json = entry.json(());
    (entry, json, "The routine could not be verified.".to_owned())
}
