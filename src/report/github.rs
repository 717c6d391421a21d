//! Workflow commands that GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::{Entry, Outcome, Report, counted, slashed};

/// A step shows no more error annotations than this.
const MOST_SHOWN: usize = 10;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let failing = report.worst_first().into_iter().filter(|e| e.outcome != Outcome::Passed);
    let mut lines: Vec<_> = failing.flat_map(|entry| annotations(report.command, entry)).collect();
    if lines.len() > MOST_SHOWN {
        let more = counted(lines.drain(MOST_SHOWN - 1..).count(), "more problem");
        lines.push(annotation(&[("title", "rastrum".into())], &format!("{more}: see the log")));
    }
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

fn annotations(command: &str, entry: &Entry) -> Vec<String> {
    let title = ("title", format!("rastrum {command}: {}", entry.status));
    let Some(error) = &entry.error else {
        let mut properties = vec![("file", entry.file.clone())];
        properties.extend(entry.line.map(|line| ("line", line.to_string())));
        properties.push(title);
        return vec![annotation(&properties, &entry.details())];
    };
    let of_fault = error.diagnostics().iter().map(|fault| {
        let mut properties = vec![("file", fault.file().map_or(entry.file.clone(), slashed))];
        properties.extend(fault.line().map(|line| ("line", line.to_string())));
        properties.extend(fault.column().map(|column| ("col", column.to_string())));
        properties.push(title.clone());
        annotation(&properties, &format!("{}\nhelp: {}", fault.message(), fault.help()))
    });
    of_fault.collect()
}

fn annotation(properties: &[(&str, String)], message: &str) -> String {
    let escape = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |(name, value): &(&str, String)| {
        format!("{name}={}", escape(value).replace(':', "%3A").replace(',', "%2C"))
    };
    let properties: Vec<_> = properties.iter().map(property).collect();
    format!("::error {}::{}", properties.join(","), escape(message))
}

/// Plain text for a job's log, where the runner obeys `##[` anywhere and `::` at a line's start.
pub fn defused(text: &str) -> String {
    let defuse = |line: &str| match line.trim_start().starts_with("::") {
        true => line.replacen("::", "\\::", 1),
        false => line.to_owned(),
    };
    text.replace("##[", "##\\[").split_inclusive('\n').map(defuse).collect()
}
