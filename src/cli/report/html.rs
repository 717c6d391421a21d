//! `index.html`. The template escapes all text; the script and the styles are in `page/`.

use std::collections::HashMap;
use std::io::{self, Write};

use askama::Template;

use super::causes::Group;
use super::{Block, Entry, Outcome, Remark, Report, StoredImage, View, counted};

/// In every page, so that a later run knows the folder as its own.
pub const MARKER: &str = r#"<meta name="generator" content="rastrum">"#;

#[derive(Template)]
#[template(path = "index.html", config = "src/cli/report/page/askama.toml")]
struct Page<'a> {
    report: &'a Report,
    sections: Vec<Section<'a>>,
    /// The first few causes that several images share, each with their count.
    shared_causes: Vec<String>,
    /// What the page had no room for.
    omission: Option<String>,
    marker: &'static str,
    styles: &'static str,
    scripts: [&'static str; 3],
}

struct Section<'a> {
    entry: &'a Entry,
    views: &'a [View],
    /// Each image once, with its address. They show where scripts do not run.
    stills: Vec<(StoredImage, String)>,
}

/// `embedded` has the address of each image that is to be in the page itself.
pub fn write(
    report: &Report,
    embedded: Option<&HashMap<&str, String>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let sections: Vec<_> =
        report.worst_first().into_iter().map(|entry| Section::of(entry, embedded)).collect();
    let omitted = sections.iter().filter(|section| section.lacks_images()).count();
    let mut omissions = Vec::from_iter(report.entries.omission(&Outcome::ALL));
    if omitted > 0 {
        omissions.push(format!(
"To keep this file small, the images of {} are left out. A --report folder has them all.",
counted(omitted, "scene")
));
    }
    let page = Page {
        report,
        sections,
        shared_causes: shared_causes(report),
        omission: (!omissions.is_empty()).then(|| omissions.join(" ")),
        marker: MARKER,
        styles: include_str!("page/styles.css"),
        scripts: [
            include_str!("page/images.js"),
            include_str!("page/viewer.js"),
            include_str!("page/report.js"),
        ],
    };
    page.write_into(out)
}

fn shared_causes(report: &Report) -> Vec<String> {
    const MOST_SHOWN: usize = 3;
    let mut groups = Group::all_of(&report.entries.kept);
    groups.sort_by_key(|group| std::cmp::Reverse(group.others.len()));
    let line = |group: &Group<'_>| {
        Some(format!("{}: {}", group.count()?, group.first.causes().join("; ")))
    };
    groups.iter().filter_map(line).take(MOST_SHOWN).collect()
}

/// A text in pieces, each with whether it stands in backticks. Those in quotation marks are a user's.
fn code_spans(mut text: &str) -> Vec<(bool, &str)> {
    let mut pieces = Vec::new();
    while let Some(start) = text.find(['`', '"']) {
        let mark = &text[start..=start];
        let Some((inside, rest)) = text[start + 1..].split_once(mark) else { break };
        if mark == "`" {
            pieces.extend([(false, &text[..start]), (true, inside)]);
        } else {
            pieces.push((false, &text[..text.len() - rest.len()]));
        }
        text = rest;
    }
    pieces.push((false, text));
    pieces
}

impl<'a> Section<'a> {
    fn of(entry: &'a Entry, embedded: Option<&HashMap<&str, String>>) -> Self {
        let mut pictures = Vec::<StoredImage>::new();
        for view in entry.views.iter().take(if embedded.is_some() { usize::MAX } else { 1 }) {
            let marks = view.difference.iter().map(|marks| StoredImage {
                label: "difference".to_owned(),
                file: marks.file.clone(),
            });
            for picture in view.pictures.iter().cloned().chain(marks) {
                if pictures.iter().all(|known| known.file != picture.file) {
                    pictures.push(picture);
                }
            }
        }
        let addressed = |picture: StoredImage| match embedded {
            Some(addresses) => {
                addresses.get(picture.file.as_str()).map(|address| (picture, address.clone()))
            }
            None => Some((picture.clone(), picture.file)),
        };
        match pictures.into_iter().map(addressed).collect() {
            Some(stills) => Self { entry, views: &entry.views, stills },
            None => Self { entry, views: &[], stills: Vec::new() },
        }
    }

    fn lacks_images(&self) -> bool {
        self.views.len() < self.entry.views.len()
    }

    fn views_json(&self) -> String {
        serde_json::json!(self.views).to_string()
    }
}

impl Outcome {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Error => "error",
        }
    }
}

impl Entry {
    fn class(&self) -> &'static str {
        if self.is_neutral() { "neutral" } else { self.outcome.class() }
    }

    /// Its name in pieces, between which a line may break. A short folder gets no line of its own.
    fn name_parts(&self) -> Vec<String> {
        const SHORTEST: usize = 12;
        let mut parts = Vec::<String>::new();
        for part in self.name().split_inclusive('/') {
            match parts.last_mut() {
                Some(last) if last.len() < SHORTEST => last.push_str(part),
                _ => parts.push(part.to_owned()),
            }
        }
        parts
    }
}

impl Remark {
    fn outlines_json(&self) -> String {
        serde_json::json!({ "boxes": self.outlines, "onlyIn": self.only_in }).to_string()
    }
}
