//! Workflow commands that GitHub Actions shows as annotations.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::{Block, Entry, Outcome, Remark, Report, counted, slashed};
use crate::error::Diagnostic;
use crate::error::repeats::without_repeats;

/// A step shows no more annotations of one kind than this.
const MOST_SHOWN: usize = 10;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let entries = report.worst_first();
    let title = |entry: &Entry| format!("rastrum {}: {}", report.command, entry.status);
    let [mut errors, mut later_edits, mut warnings] = [const { Vec::new() }; 3];
    let told = without_repeats(&Vec::from_iter(entries.iter().map(|entry| entry.told())));
    for (entry, (new_warnings, error)) in entries.iter().zip(told) {
        let faults = error.iter().flat_map(|error| error.diagnostics());
        errors.extend(faults.map(|fault| of_fault("error", fault, entry, title(entry))));
        let has_failed = entry.outcome != Outcome::Passed && entry.error.is_none();
        errors.extend(has_failed.then(|| of_failure(entry, title(entry))));
        later_edits.extend(
            entry
                .blocks
                .iter()
                .filter(|_| has_failed)
                .flat_map(|block| of_later_edits(block, &title(entry))),
        );
        let title = format!("rastrum {}", report.command);
        warnings.extend(
            new_warnings.iter().map(|fault| of_fault("warning", fault, entry, title.clone())),
        );
    }
    // Every failure has its first edit shown before any has a second.
    errors.extend(later_edits.into_iter().take(MOST_SHOWN.saturating_sub(errors.len())));
    for (kind, mut lines) in [("error", errors), ("warning", warnings)] {
        if lines.len() > MOST_SHOWN {
            let more = counted(lines.drain(MOST_SHOWN - 1..).count(), "more problem");
            lines.push(annotation(
                kind,
                &[("title", "rastrum".into())],
                &format!("{more}: see the log"),
            ));
        }
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(())
}

fn of_failure(entry: &Entry, title: String) -> String {
    let file = entry.location.as_ref().map_or(&entry.subject.file, |location| &location.file);
    let mut properties = vec![("file", from_workspace(Path::new(file)))];
    properties.extend(entry.location.as_ref().map(|location| ("line", location.line.to_string())));
    properties.push(("title", title));
    let image = entry.subject.image.as_ref().map(|_| entry.name() + "\n").unwrap_or_default();
    annotation("error", &properties, &(image + &entry.details()))
}

fn of_later_edits(block: &Block, title: &str) -> Vec<String> {
    let Block::Remarks(remarks) = block else { return Vec::new() };
    let of_remark = |remark: &Remark| {
        let location = remark.location.as_ref()?;
        let properties = [
            ("file", from_workspace(Path::new(&location.file))),
            ("line", location.line.to_string()),
            ("title", title.to_owned()),
        ];
        Some(annotation("error", &properties, &remark.text))
    };
    remarks.iter().skip(1).flat_map(of_remark).collect()
}

fn of_fault(kind: &str, fault: &Diagnostic, entry: &Entry, title: String) -> String {
    let mut properties =
        vec![("file", from_workspace(fault.file().unwrap_or(Path::new(&entry.subject.file))))];
    properties.extend(fault.line().map(|line| ("line", line.to_string())));
    properties.extend(fault.column().map(|column| ("col", column.to_string())));
    properties.push(("title", title));
    let notes: String = fault.notes().iter().map(|note| format!("note: {note}\n")).collect();
    annotation(kind, &properties, &format!("{}\n{notes}help: {}", fault.message(), fault.help()))
}

/// GitHub and GitLab find a file only by its plain path from the repository's root.
pub(super) fn from_workspace(file: &Path) -> String {
    let within = |workspace: PathBuf| {
        let folder = Path::new(".").join(file.parent()?).canonicalize().ok()?;
        Some(folder.strip_prefix(workspace.canonicalize().ok()?).ok()?.join(file.file_name()?))
    };
    let workspace = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"].into_iter().find_map(std::env::var_os);
    let plain = || file.components().filter(|part| *part != Component::CurDir).collect();
    slashed(&workspace.and_then(|workspace| within(workspace.into())).unwrap_or_else(plain))
}

fn annotation(kind: &str, properties: &[(&str, String)], message: &str) -> String {
    let escape = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |(name, value): &(&str, String)| {
        format!("{name}={}", escape(value).replace(':', "%3A").replace(',', "%2C"))
    };
    let properties: Vec<_> = properties.iter().map(property).collect();
    format!("::{kind} {}::{}", properties.join(","), escape(message))
}

/// Plain text for a job's log, where the runner obeys `##[` anywhere and `::` at a line's start.
pub fn defused(text: &str) -> String {
    let defuse = |line: &str| match line.trim_start().starts_with("::") {
        true => line.replacen("::", "\\::", 1),
        false => line.to_owned(),
    };
    text.replace("##[", "##\\[").split_inclusive('\n').map(defuse).collect()
}
