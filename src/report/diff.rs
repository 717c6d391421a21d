//! The report of `diff`, and the words for a verdict that `check` shares.

use std::path::Path;

use serde::Serialize;

use super::json::{self, Sides, VerdictJson};
use super::{Entry, Outcome, Report, Subject, counted, slashed};
use crate::diff::{Difference, Verdict};
use crate::error::printable;

#[derive(Serialize)]
struct PairJson {
    status: &'static str,
    #[serde(flatten)]
    verdict: VerdictJson,
}

pub fn report(files: [&Path; 2], verdict: &Verdict) -> Report {
    let outcome = if verdict.has_equal_pixels() { Outcome::Passed } else { Outcome::Failed };
    let mut entry = Entry::new(Subject::file(files[1]), verdict.status(), outcome);
    let [a, b] = files.map(|file| printable(&slashed(file)));
    describe(verdict, [&a, &b]).into_iter().for_each(|line| entry.say(line));

    let json = json::value(PairJson {
        status: verdict.status(),
        verdict: VerdictJson::of(verdict, Sides::AAndB),
    });
    let summary = match verdict {
        Verdict::Match => "match: the files are identical",
        Verdict::BytesDiffer => "bytes-differ: the files differ, but their pixels are equal",
        _ => "The images differ.",
    };
    let summary = summary.to_owned();
    Report { command: "diff", summary, overview: Vec::new(), entries: vec![entry], json }
}

/// `names` say where each image is, after the word "in".
pub(super) fn describe(verdict: &Verdict, [a, b]: [&str; 2]) -> Vec<String> {
    match *verdict {
        Verdict::Match => Vec::new(),
        Verdict::BytesDiffer => vec!["The pixels are equal, but the bytes are not.".to_owned()],
        Verdict::SizeDiffers([[width, height], [new_width, new_height]]) => {
            vec![format!(
                "The size is {width}x{height} in {a}, and {new_width}x{new_height} in {b}."
            )]
        }
        Verdict::PixelsDiffer(Difference { count, bounds, first, colors: [old, new] }) => {
            let (pixels, verb) =
                (counted(count, "pixel"), if count == 1 { "differs" } else { "differ" });
            vec![
                format!("{pixels} {verb}, within {} to {}.", bounds.min, bounds.max),
                format!("The first is {first}: {old} in {a}, {new} in {b}."),
            ]
        }
    }
}
