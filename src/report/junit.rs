//! `junit.xml`: a test case for each file, with no times, so equal runs give equal files.

use std::io::{self, Write};

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{Entry, Outcome, Report};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let name = format!("rastrum {}", report.command);
    let mut suite = TestSuite::new(&name);
    for entry in &report.entries {
        let mut case = TestCase::new(valid(&entry.name()), status(entry));
        case.set_classname(&name);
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
