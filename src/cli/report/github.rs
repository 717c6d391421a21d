//! Workflow commands that GitHub Actions shows as annotations.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::causes::Group;
use super::{Block, Outcome, Remark, Report, counted, slashed};
use crate::base::{Diagnostic, News};
use crate::files::real_path;

/// A step shows no more annotations of one kind than this.
const MOST_SHOWN: usize = 10;

/// `untold` counts the messages that `news` had no room for.
pub fn write(report: &Report, news: &[News], untold: usize, out: &mut dyn Write) -> io::Result<()> {
    let title = |status: &str| format!("rastrum {}: {status}", report.command);
    let (mut errors, mut warnings, mut later_edits) = (Vec::new(), Vec::new(), Vec::new());
    for News { file, warnings: found, error } in news {
        for fault in error.iter().flat_map(|error| error.diagnostics()) {
            errors.push(of_fault("error", fault, file, title("error")));
        }
        for fault in found {
            warnings.push(of_fault("warning", fault, file, format!("rastrum {}", report.command)));
        }
    }
    let mut unlisted = untold + report.entries.left_out(Outcome::Failed);
    let failures = report.entries.kept.iter().filter(|entry| entry.outcome == Outcome::Failed);
    for group in Group::all_of(failures) {
        let entry = group.first;
        if errors.len() > MOST_SHOWN {
            unlisted += 1;
            continue;
        }
        errors.push(of_failure(&group, title(entry.status)));
        for (index, block) in entry.blocks.iter().enumerate() {
            let Block::Remarks(remarks) = block else { continue };
            // An edit that opens the failure has its annotation already.
            let later = if index == 0 { &remarks[1..] } else { remarks };
            later_edits
                .extend(later.iter().flat_map(|remark| of_edit(remark, title(entry.status))));
        }
    }
    // Every failure has its first edit shown before any has a second.
    errors.extend(later_edits.into_iter().take(MOST_SHOWN.saturating_sub(errors.len())));
    for (kind, mut lines, unlisted) in [("error", errors, unlisted), ("warning", warnings, 0)] {
        if lines.len() > MOST_SHOWN {
            let more = counted(lines.drain(MOST_SHOWN - 1..).count() + unlisted, "more problem");
            let title = [("title", "rastrum".into())];
            lines.push(annotation(kind, &title, &format!("{more}: see the log")));
        }
        for line in lines {
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}

fn of_failure(group: &Group<'_>, title: String) -> String {
    let entry = group.first;
    let file = entry.location.as_ref().map_or(&entry.subject.file, |location| &location.file);
    let mut properties = vec![("file", from_workspace(Path::new(file)))];
    properties.extend(entry.location.as_ref().map(|location| ("line", location.line.to_string())));
    properties.push(("title", title));
    let image = entry.subject.image.as_ref().map(|_| entry.name() + "\n").unwrap_or_default();
    annotation("error", &properties, (image + &group.lines().join("\n")).trim_end())
}

fn of_edit(remark: &Remark, title: String) -> Option<String> {
    let location = remark.location.as_ref()?;
    let properties = [
        ("file", from_workspace(Path::new(&location.file))),
        ("line", location.line.to_string()),
        ("title", title),
    ];
    Some(annotation("error", &properties, &remark.text))
}

fn of_fault(kind: &str, fault: &Diagnostic, scene: &str, title: String) -> String {
    let mut properties = vec![("file", from_workspace(fault.file().unwrap_or(Path::new(scene))))];
    properties.extend(fault.line().map(|line| ("line", line.to_string())));
    properties.extend(fault.column().map(|column| ("col", column.to_string())));
    properties.push(("title", title));
    let notes: String = fault.notes().iter().map(|note| format!("note: {note}\n")).collect();
    annotation(kind, &properties, &format!("{}\n{notes}help: {}", fault.message(), fault.help()))
}

/// GitHub and GitLab find a file only by its plain path from the repository's root.
pub(super) fn from_workspace(file: &Path) -> String {
    let within = |workspace: PathBuf| {
        let folder = real_path(file.parent()?);
        Some(folder.strip_prefix(real_path(&workspace)).ok()?.join(file.file_name()?))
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
