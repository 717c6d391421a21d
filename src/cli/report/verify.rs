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
    let smallest = found.failures.first();
    let (status, outcome) =
        if smallest.is_some() { ("differ", Outcome::Failed) } else { ("match", Outcome::Passed) };
    let mut entry = Entry { views: Vec::from_iter(view), ..Entry::new(subject, status, outcome) };
    let mut patterns = Vec::new();
    for symptom in found.patterns() {
        entry.say(&symptom.text);
        patterns.push(PatternJson { name: symptom.name, text: symptom.text });
    }
    if let Some(smallest) = smallest {
        entry.say(smallest.description());
        entry.blocks.push(Block::Sketch(smallest.sketch()));
        entry.say(format!("See how {} draws it with:", found.reference));
        entry.blocks.push(Block::Command(smallest.answer.case.trace_command(found.reference)));
    }
    let note = found.note_on_twice();
    entry.is_notable = note.is_some();
    if let Some(note) = note {
        entry.say(note);
    }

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
        patterns,
        drawn_twice: found.drawn_twice().count(),
    });
    (entry, json, found.headline())
}

pub fn of_error(subject: Subject, error: Error) -> (Entry, Value, String) {
    let entry = Entry::of_error(subject, error);
    let json = entry.json(());
    (entry, json, "The routine could not be verified.".to_owned())
}
