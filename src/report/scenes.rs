//! The reports of `render` and `validate`, where each scene simply succeeds or has errors.

use std::path::Path;

use serde::Serialize;

use super::{Entry, Outcome, Picture, Report, Subject, View, counted, json, slashed};
use crate::error::{Diagnostic, Error, printable};

/// A scene without errors.
pub struct Done {
    pub warnings: Vec<Diagnostic>,
    /// Its copy in the report, if there is one.
    pub picture: Option<Picture>,
    /// Whether its file was left alone, because it had these bytes.
    pub is_current: bool,
}

#[derive(Serialize)]
struct OutputJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
}

/// Each result comes with the image that was to be written, if any.
pub fn report<'a>(
    command: &'static str,
    results: impl Iterator<Item = (Subject, Option<&'a Path>, Result<Done, Error>)>,
) -> Report {
    let (verb, status) =
        if command == "render" { ("Rendered", "rendered") } else { ("Validated", "valid") };
    let entry = |(subject, output, result): (Subject, Option<&Path>, Result<Done, Error>)| {
        let output = output.filter(|_| result.is_ok()).map(slashed);
        let mut entry = match result {
            Err(error) => Entry::of_error(subject, error),
            Ok(Done { warnings, picture, .. }) => {
                let views = Vec::from_iter(picture.map(View::of));
                Entry { warnings, views, ..Entry::new(subject, status, Outcome::Passed) }
            }
        };
        output.iter().for_each(|output| entry.say(format!("Wrote {}.", printable(output))));
        let json = entry.json(OutputJson { output });
        (entry, json)
    };
    let (entries, scenes): (Vec<_>, Vec<_>) = results.map(entry).unzip();
    let failed = entries.iter().filter(|entry| entry.error.is_some()).count();
    let summary = tally(verb, entries.len(), failed) + ".";
    Report {
        command,
        summary,
        overview: Vec::new(),
        entries,
        json: json::value(json::Scenes { scenes }),
    }
}

/// "Rendered 5 scenes", or "Rendered 4 of 5 scenes; 1 failed".
pub fn tally(verb: &str, scenes: usize, failed: usize) -> String {
    match failed {
        0 => format!("{verb} {}", counted(scenes, "scene")),
        _ => format!("{verb} {} of {}; {failed} failed", scenes - failed, counted(scenes, "scene")),
    }
}
