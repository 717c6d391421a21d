//! `junit.xml`: a test case for each file, with no times, so equal runs give equal files.

use std::io::{self, Write};
use std::path::Path;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::github::from_workspace;
use super::{Entry, Outcome, Report};
use crate::error::printable;

/// `folder` is the report's.
pub fn write(report: &Report, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
    let name = format!("rastrum {}", report.command);
    let mut suite = TestSuite::new(&name);
    for entry in &report.entries {
        let mut case = TestCase::new(valid(&entry.name()), status(entry));
        case.set_classname(&name);
        // GitLab links to the file, and shows the attachment. It wants both from the project's root.
        case.extra.insert(
            "file".into(),
            valid(&printable(&from_workspace(Path::new(&entry.subject.file)))).into(),
        );
        if let Some(view) = entry.views.first().filter(|_| entry.outcome == Outcome::Failed) {
            let image = view
                .difference
                .as_ref()
                .map(|marks| &marks.file)
                .or(view.pictures.last().map(|picture| &picture.file));
            let path = from_workspace(&folder.join(image.map_or("", String::as_str)));
            case.set_system_out(format!("[[ATTACHMENT|{}]]", valid(&printable(&path))));
        }
        suite.add_test_case(case);
    }
    let mut document = quick_junit::Report::new(&name);
    document.add_test_suite(suite).serialize(out).map_err(io::Error::other)
}

fn status(entry: &Entry) -> TestCaseStatus {
    let mut status = match entry.outcome {
        Outcome::Passed => return TestCaseStatus::success(),
        Outcome::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Outcome::Error => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let details = valid(&entry.details());
    status.set_type(entry.status).set_message(details.lines().next().unwrap_or(entry.status));
    status.set_description(details);
    status
}

/// XML cannot hold these two characters in any form.
fn valid(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
