//! Proves which files of a folder an earlier report has written.

use std::collections::BTreeSet;
use std::io::BufRead;
use std::path::Path;

use super::html::MARKER;
use crate::files;

/// Each file of a report shows what it is within this many bytes.
const START_BYTES: usize = 8192;

fn start_of(path: &Path) -> String {
    String::from_utf8_lossy(&files::read_start(path, START_BYTES).unwrap_or_default()).into_owned()
}

pub fn is_page(path: &Path) -> bool {
    start_of(path).lines().any(|line| line == MARKER)
}

pub fn is_junit(path: &Path) -> bool {
    start_of(path)
        .lines()
        .nth(1)
        .is_some_and(|line| line.starts_with("<testsuites name=\"rastrum "))
}

/// People write such titles too, so it counts only beside a report's page.
pub fn is_summary(path: &Path) -> bool {
    let commands = ["render", "check", "compare", "diff", "verify"];
    let start = start_of(path);
    let title = start.lines().next().and_then(|line| line.strip_prefix("## rastrum "));
    title.is_some_and(|command| commands.contains(&command))
        && is_page(&path.with_file_name("index.html"))
}

/// Results have no mark of their own, and one that was committed may be all that is left of a report.
/// So its first lines must be just those that a command writes.
pub fn is_results(path: &Path) -> bool {
    let start = start_of(path);
    let mut keys = Vec::new();
    for line in start.lines().map(str::trim_start) {
        keys.extend(
            line.strip_prefix('"').and_then(|rest| rest.split_once("\": ")).map(|parts| parts.0),
        );
    }
    keys.retain(|&key| key != "image");
    let is_laid_out_so = start.replace('\r', "").starts_with("{\n  \"");
    let scene_keys = keys.strip_prefix(&["scenes"]).unwrap_or(&keys);
    is_laid_out_so
        && match scene_keys {
            ["scene", "status", next, ..] => {
                ["differing_pixels", "pairs", "output", "errors"].contains(next)
            }
            ["status", next, ..] => ["differing_pixels", "cases"].contains(next),
            // A shard can have no scenes.
            _ => keys == ["scenes"] && is_page(&path.with_file_name("index.html")),
        }
}

/// The images that a page shows, as paths from its folder.
pub fn images_listed_in(page: &Path) -> BTreeSet<String> {
    let mut images = BTreeSet::new();
    let Some(page) = is_page(page).then(|| files::open(page).ok()).flatten() else { return images };
    for line in page.lines().map_while(Result::ok) {
        // The page escapes the quotes in users' text, so only the page itself can write this.
        let Some((_, views)) = line.split_once(" data-views=\"") else { continue };
        for rest in views.split("images/").skip(1) {
            let is_of_name = |letter: char| letter.is_ascii_alphanumeric() || "-.".contains(letter);
            let name = rest.split(|letter| !is_of_name(letter)).next().unwrap_or_default();
            if name.ends_with(".png") {
                images.insert(format!("images/{name}"));
            }
        }
    }
    images
}
