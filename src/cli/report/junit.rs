//! `junit.xml`: a test case for each image, with no times, so equal runs give equal files.

use std::io::{self, Write};
use std::path::Path;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::github::from_workspace;
use super::{Entry, Outcome, Report, counted};
use crate::base::printable;

/// GitLab refuses a file of 30 MB. Past the first size a case has no details, and past the second
/// the cases are only counted.
const MOST_WITH_DETAILS: usize = 6_000_000;
const MOST_BYTES: usize = 25_000_000;
/// The tags of a case, and the most that escaping makes of one character.
const CASE_BYTES: usize = 180;
const ESCAPE_BYTES: usize = 6;

/// `folder` is the report's.
pub fn write(report: &Report, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
    let name = format!("rastrum {}", report.command);
    let entries = &report.entries.kept;
    let mut worst_first = Vec::from_iter(0..entries.len());
    worst_first.sort_by_key(|&index| std::cmp::Reverse(entries[index].outcome));

    let mut left_out = Outcome::ALL.map(|outcome| report.entries.left_out(outcome));
    let (mut cases, mut bytes) = (Vec::new(), 0);
    for index in worst_first {
        let entry = &entries[index];
        if bytes > MOST_BYTES {
            left_out[entry.outcome as usize] += 1;
            continue;
        }
        let (case, size) = test_case(entry, folder, bytes < MOST_WITH_DETAILS);
        cases.push((index, case));
        bytes += size;
    }
    cases.sort_by_key(|case| case.0);
    let mut cases = Vec::from_iter(cases.into_iter().map(|case| case.1));
    for (outcome, count) in Outcome::ALL.into_iter().zip(left_out).filter(|pair| pair.1 > 0) {
        let name =
            format!("{} ({}): see results.json", counted(count, "more scene"), outcome.class());
        cases.push(TestCase::new(name, status(outcome)));
    }

    let mut suite = TestSuite::new(&name);
    for mut case in cases {
        case.set_classname(&name);
        suite.add_test_case(case);
    }
    let mut document = quick_junit::Report::new(&name);
    document.add_test_suite(suite).serialize(out).map_err(io::Error::other)
}

/// With the most bytes that it can take in the file.
fn test_case(entry: &Entry, folder: &Path, has_details: bool) -> (TestCase, usize) {
    let mut bytes = CASE_BYTES;
    let mut text = |text: &str| {
        bytes += text.len() + ESCAPE_BYTES * text.matches(['<', '>', '&', '"', '\'']).count();
        // XML cannot hold these two characters in any form.
        text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
    };
    let mut case = TestCase::new(text(&entry.name()), status(entry.outcome));
    // GitLab links to the file, and shows the attachment. It wants both from the project's root.
    let file = printable(&from_workspace(Path::new(&entry.subject.file)));
    case.extra.insert("file".into(), text(&file).into());
    if entry.outcome != Outcome::Passed {
        case.status.set_type(entry.status).set_message(entry.status);
    }
    if entry.outcome != Outcome::Passed && has_details {
        let details = entry.details();
        case.status.set_message(text(details.lines().next().unwrap_or(entry.status)));
        case.status.set_description(text(&details));
        if let Some(image) = attachment(entry) {
            let path = printable(&from_workspace(&folder.join(image)));
            case.set_system_out(format!("[[ATTACHMENT|{}]]", text(&path)));
        }
    }
    (case, bytes)
}

/// The image that shows a failure best.
fn attachment(entry: &Entry) -> Option<&str> {
    let view = entry.views.first().filter(|_| entry.outcome == Outcome::Failed)?;
    match &view.difference {
        Some(marks) => Some(&marks.file),
        None => Some(&view.pictures.last()?.file),
    }
}

fn status(outcome: Outcome) -> TestCaseStatus {
    match outcome {
        Outcome::Passed => TestCaseStatus::success(),
        Outcome::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Outcome::Error => TestCaseStatus::non_success(NonSuccessKind::Error),
    }
}
