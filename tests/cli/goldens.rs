//! Every scene in `scenes/` against its image in `tests/golden/`.

use std::path::Path;

use crate::project::{ROOT, Run, rastrum};

/// A failure prints the command that accepts the change, and leaves a report to look at first.
#[test]
fn every_scene_has_the_bytes_of_its_golden() {
    let report = Path::new(env!("CARGO_TARGET_TMPDIR")).join("golden-report");
    let _ = std::fs::remove_dir_all(&report);
    let arguments = ["check", "scenes", "--golden", "tests/golden", "--report"];
    let run = Run::of(rastrum(Path::new(ROOT)).args(arguments).arg(&report));
    let page = report.join("index.html");
    assert!(run.status == Some(0), "\n{}{}\nSee {}\n", run.err, run.out, page.display());
}
