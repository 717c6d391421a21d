//! The reports of `diff`, for two images and for two folders.

use std::path::PathBuf;

use serde::Serialize;
use serde_json::Value;

use super::json::{self, Sides, VerdictJson};
use super::{Counts, Entry, Outcome, Subject, View, counted, note_on_private, slashed};
use crate::base::{Error, printable};
use crate::inspect::diff::Verdict;

/// Two files that should show the same.
pub struct Pair {
    pub files: [PathBuf; 2],
    pub found: Result<PairFinding, Error>,
    pub view: Option<View>,
    /// Those of the files that lie outside the roots.
    pub private: Vec<PathBuf>,
}

pub enum PairFinding {
    Compared(Verdict),
    OnlyFirst,
    OnlySecond,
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
            Ok(PairFinding::OnlyFirst) => {
                let entry = Entry::new(subject(0), "orphan", Outcome::Failed);
                (entry, vec![format!("There is no {b}.")], VerdictJson::default())
            }
            Ok(PairFinding::OnlySecond) => {
                let entry = Entry::new(subject(1), "missing", Outcome::Failed);
                (entry, vec![format!("There is no {a}.")], VerdictJson::default())
            }
            Ok(PairFinding::Compared(verdict)) => {
                let outcome =
                    if verdict.has_equal_pixels() { Outcome::Passed } else { Outcome::Failed };
                let entry = Entry::new(subject(1), verdict.status(), outcome);
                (entry, verdict.describe([&a, &b]), VerdictJson::of(verdict, Sides::AAndB))
            }
        };
        let entry_has_failed = entry.outcome == Outcome::Failed;
        lines.into_iter().for_each(|line| entry.say(line));
        for path in self.private.iter().filter(|_| entry_has_failed) {
            entry.say(note_on_private(path));
        }
        entry.views.extend(self.view.clone());
        (entry, json)
    }
}

/// The entry, the JSON and the summary for two files.
pub fn of_files(pair: &Pair) -> (Entry, Value, String) {
    let (entry, verdict) = pair.entry();
    let summary = match entry.status {
        "match" => "match: the files are identical",
        "bytes-differ" => "bytes-differ: the files differ, but their pixels are equal",
        _ => "The images differ.",
    };
    let json = json::value(PairJson { status: entry.status, verdict });
    (entry, json, summary.to_owned())
}

pub fn in_folders(pair: &Pair) -> (Entry, Value) {
    let (entry, verdict) = pair.entry();
    let [a, b] = pair.files.each_ref().map(|file| slashed(file));
    let json =
        entry.json(InFoldersJson { verdict, a, b, passed: entry.outcome == Outcome::Passed });
    (entry, json)
}

pub fn summary_of_folders(images: usize, counts: &Counts) -> String {
    format!("Compared {}: {}.", counted(images, "image"), counts.listed())
}
