//! The entries of `render` and `validate`, where each scene simply succeeds or has errors.

use std::path::PathBuf;

use serde::Serialize;
use serde_json::Value;

use super::{Entry, Outcome, StoredImage, Subject, View, counted, slashed};
use crate::base::{Diagnostic, Error, printable};

/// A scene without errors.
#[derive(Default)]
pub struct Done {
    pub warnings: Vec<Diagnostic>,
    /// Its image, unless it was only validated.
    pub output: Option<PathBuf>,
    /// The image's copy in the report, if there is one.
    pub picture: Option<StoredImage>,
    /// Whether a watch has left the image alone, because it had these bytes.
    pub is_current: bool,
}

#[derive(Serialize)]
struct OutputJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
}

pub fn entry(subject: Subject, result: Result<Done, Error>) -> (Entry, Value) {
    let output = result.as_ref().ok().and_then(|done| done.output.as_deref()).map(slashed);
    let mut entry = match result {
        Err(error) => Entry::of_error(subject, error),
        Ok(Done { warnings, picture, .. }) => {
            let status = if output.is_some() { "rendered" } else { "valid" };
            let views = Vec::from_iter(picture.map(View::of));
            Entry { warnings, views, ..Entry::new(subject, status, Outcome::Passed) }
        }
    };
    if let Some(output) = &output {
        entry.say(format!("Wrote {}.", printable(output)));
    }
    let json = entry.json(OutputJson { output });
    (entry, json)
}

/// "Rendered 5 scenes", or "Rendered 4 of 5 scenes; 1 failed".
pub fn tally(verb: &str, scenes: usize, failed: usize) -> String {
    match failed {
        0 => format!("{verb} {}", counted(scenes, "scene")),
        _ => format!("{verb} {} of {}; {failed} failed", scenes - failed, counted(scenes, "scene")),
    }
}
