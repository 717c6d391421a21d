//! The reports of `diff`, for two images and for two folders.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use super::json::{self, Sides, VerdictJson};
use super::{Entry, Outcome, Report, Subject, View, counted, slashed};
use crate::diff::Verdict;
use crate::error::{Error, printable};
use crate::limits::grouped;

/// Two files that should show the same.
pub struct Pair {
    pub files: [PathBuf; 2],
    pub found: Result<PairFinding, Error>,
    pub view: Option<View>,
}

pub enum PairFinding {
    Compared(Verdict),
    /// Only the file at this index is there.
    Alone(usize),
}

#[derive(Serialize)]
struct PairJson {
    status: &'static str,
    #[serde(flatten)]
    verdict: VerdictJson,
}

#[derive(Serialize)]
struct InFoldersJson {
    #[serde(flatten)]
    verdict: VerdictJson,
    a: String,
    b: String,
    passed: bool,
}

impl Pair {
    /// The first file stands for a golden, and the second for a new image.
    fn entry(&self) -> (Entry, VerdictJson) {
        let [a, b] = self.files.each_ref().map(|file| printable(&slashed(file)));
        let subject = |index: usize| Subject::file(&self.files[index]);
        let (mut entry, lines, json) = match &self.found {
            Err(error) => {
                (Entry::of_error(subject(1), error.clone()), Vec::new(), VerdictJson::default())
            }
            &Ok(PairFinding::Alone(index)) => {
                let entry =
                    Entry::new(subject(index), ["orphan", "missing"][index], Outcome::Failed);
                (entry, vec![format!("There is no {}.", [b, a][index])], VerdictJson::default())
            }
            Ok(PairFinding::Compared(verdict)) => {
                let outcome =
                    if verdict.has_equal_pixels() { Outcome::Passed } else { Outcome::Failed };
                let entry = Entry::new(subject(1), verdict.status(), outcome);
                (entry, verdict.describe([&a, &b]), VerdictJson::of(verdict, Sides::AAndB))
            }
        };
        lines.into_iter().for_each(|line| entry.say(line));
        entry.views.extend(self.view.clone());
        (entry, json)
    }
}

pub fn of_files(pair: &Pair) -> Report {
    let (entry, verdict) = pair.entry();
    let summary = match entry.status {
        "match" => "match: the files are identical",
        "bytes-differ" => "bytes-differ: the files differ, but their pixels are equal",
        _ => "The images differ.",
    };
    let json = json::value(PairJson { status: entry.status, verdict });
    Report {
        command: "diff",
        summary: summary.to_owned(),
        overview: Vec::new(),
        entries: vec![entry],
        json,
    }
}

pub fn of_folders(pairs: &[Pair]) -> Report {
    let mut counts = BTreeMap::<_, i64>::new();
    let one = |pair: &Pair| {
        let ((entry, verdict), [a, b]) =
            (pair.entry(), pair.files.each_ref().map(|file| slashed(file)));
        *counts.entry((entry.outcome, entry.label)).or_default() += 1;
        let json =
            entry.json(InFoldersJson { verdict, a, b, passed: entry.outcome == Outcome::Passed });
        (entry, json)
    };
    let (entries, scenes): (Vec<_>, Vec<_>) = pairs.iter().map(one).unzip();
    let counts: Vec<_> =
        counts.iter().map(|((_, status), &count)| format!("{} {status}", grouped(count))).collect();
    let summary = format!("Compared {}: {}.", counted(pairs.len(), "image"), counts.join(", "));
    Report {
        command: "diff",
        summary,
        overview: Vec::new(),
        entries,
        json: json::value(json::Scenes { scenes }),
    }
}
