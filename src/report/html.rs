//! `index.html`. The template escapes all text; the script and the styles are in `page/`.

use askama::Template;

use super::{Block, Entry, Outcome, Report};

/// In every page, so that a later run knows the folder as its own.
pub const MARKER: &str = r#"<meta name="generator" content="rastrum">"#;

#[derive(Template)]
#[template(path = "index.html", config = "src/report/page/askama.toml")]
struct Page<'a> {
    report: &'a Report,
    entries: Vec<&'a Entry>,
    marker: &'static str,
    styles: &'static str,
    scripts: [&'static str; 2],
}

pub fn page(report: &Report) -> std::io::Result<String> {
    let page = Page {
        report,
        entries: report.worst_first(),
        marker: MARKER,
        styles: include_str!("page/styles.css"),
        scripts: [include_str!("page/viewer.js"), include_str!("page/report.js")],
    };
    page.render().map_err(std::io::Error::other)
}

impl Outcome {
    fn class(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Error => "error",
        }
    }
}

impl Entry {
    fn views_json(&self) -> String {
        serde_json::json!(self.views).to_string()
    }
}
