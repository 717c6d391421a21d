//! `summary.md`, for a job summary or a pull request.

use super::causes::Group;
use super::table::Columns;
use super::{Block, Outcome, Report, counted};

/// GitHub drops a job summary of over 1 MiB whole, so this stays well below it.
const MOST_BYTES: usize = 512 * 1024;

pub fn summary(report: &Report) -> String {
    let mut page = format!("## rastrum {}\n\n{}\n\n", report.command, escape(&report.summary));
    let listed = Group::all_of(report.worst_first().into_iter().filter(|entry| entry.is_listed()));
    let overview = blocks(&report.overview);
    if overview.len() < MOST_BYTES / 2 {
        page += &overview;
    }
    for (index, group) in listed.iter().enumerate() {
        let section = section(group);
        if page.len() + section.len() > MOST_BYTES {
            let unkept =
                report.entries.left_out(Outcome::Failed) + report.entries.left_out(Outcome::Error);
            let more = counted(listed.len() - index + unkept, "more file");
            page += &format!("And {more}: see index.html.\n");
            break;
        }
        page += &section;
    }
    page
}

fn section(group: &Group<'_>) -> String {
    let entry = group.first;
    let error = entry.error.as_ref().map(|error| preformatted(&error.to_string()));
    let error = error.unwrap_or_default();
    let name = escape(&entry.name());
    let mut section = format!("### {}: {name}\n\n{error}{}", entry.status, blocks(&entry.blocks));
    if let Some(sentence) = group.sentence() {
        section += &format!("{}\n\n", escape(&sentence));
    }
    if let Some(command) = entry.accept.as_deref() {
        section += &format!("To accept only this:\n\n{}", preformatted(command));
    }
    section
}

fn blocks(blocks: &[Block]) -> String {
    let escaped = |row: &Vec<String>| row.iter().map(|cell| escape(cell)).collect::<Vec<_>>();
    let written = blocks.iter().map(|block| match block {
        Block::Text(text) => escape(text) + "\n\n",
        Block::Command(command) => preformatted(command),
        Block::Remarks(remarks) => {
            let items = remarks.iter().map(|remark| format!("- {}\n", escape(&remark.line())));
            String::from_iter(items) + "\n"
        }
        Block::Causes(causes) => {
            String::from_iter(causes.iter().map(|cause| format!("- {}\n", escape(cause)))) + "\n"
        }
        Block::Folded(summary, inner) => {
            let inner = self::blocks(inner);
            format!("<details><summary>{}</summary>\n\n{inner}</details>\n\n", entities(summary))
        }
        Block::Sketch(rows) => preformatted(&rows.join("\n")),
        Block::Table(table) => {
            let header = escaped(&table.header);
            let rows: Vec<_> = table.rows.iter().map(escaped).collect();
            let columns = Columns::fitting(&header, &rows);
            let mut lines = vec![columns.markdown_line(&header), columns.markdown_rule()];
            lines.extend(rows.iter().map(|row| columns.markdown_line(row)));
            lines.join("\n") + "\n\n"
        }
    });
    written.collect()
}

fn entities(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Unlike a fence, nothing in the text can end this block early.
fn preformatted(text: &str) -> String {
    format!("<pre>{}</pre>\n\n", entities(text))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in entities(text).chars() {
        if "\\`*_[]|~#$@".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
