//! The reports of `render` and `validate`, where each scene simply succeeds or has errors.

use std::path::Path;

use serde_json::json;

use super::{Entry, Outcome, Picture, Report, View, counted, slashed};
use crate::error::{Error, printable};

/// A scene's image, and its copy in the report if there is one.
pub type Rendered<'a> = (&'a Path, Option<Picture>);

pub fn rendered<'a>(
    results: impl Iterator<Item = (&'a Path, Result<Rendered<'a>, Error>)>,
) -> Report {
    let entries = results.map(|(scene, result)| match result {
        Ok((output, picture)) => {
            let mut entry = Entry::new(scene, "rendered", Outcome::Passed);
            entry.say(format!("Wrote {}.", printable(&slashed(output))));
            entry.views.extend(picture.map(|one| View { pictures: vec![one], difference: None }));
            let json = entry.json(json!({ "output": slashed(output) }));
            (entry, json)
        }
        Err(error) => failed(scene, error),
    });
    report("render", "Rendered", entries)
}

pub fn validated<'a>(results: impl Iterator<Item = (&'a Path, Result<(), Error>)>) -> Report {
    let entries = results.map(|(scene, result)| match result {
        Ok(()) => {
            let entry = Entry::new(scene, "valid", Outcome::Passed);
            let json = entry.json(json!({}));
            (entry, json)
        }
        Err(error) => failed(scene, error),
    });
    report("validate", "Validated", entries)
}

/// "Rendered 5 scenes", or "Rendered 4 of 5 scenes; 1 failed".
pub fn tally(verb: &str, scenes: usize, failed: usize) -> String {
    match failed {
        0 => format!("{verb} {}", counted(scenes, "scene")),
        _ => format!("{verb} {} of {}; {failed} failed", scenes - failed, counted(scenes, "scene")),
    }
}

fn failed(scene: &Path, error: Error) -> (Entry, serde_json::Value) {
    let entry = Entry::of_error(scene, error);
    let json = entry.json(json!({}));
    (entry, json)
}

fn report(
    command: &'static str,
    verb: &str,
    entries: impl Iterator<Item = (Entry, serde_json::Value)>,
) -> Report {
    let (entries, scenes): (Vec<_>, Vec<_>) = entries.unzip();
    let failed = entries.iter().filter(|entry| entry.error.is_some()).count();
    let summary = tally(verb, entries.len(), failed) + ".";
    Report { command, summary, overview: Vec::new(), entries, json: json!({ "scenes": scenes }) }
}
