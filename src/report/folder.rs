//! The folder that `--report` writes.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::{Picture, Report, html, junit, markdown, slashed};
use crate::atomic;
use crate::error::{Error, Fault};
use crate::files::stable_hash;

const FILES: [&str; 4] = ["index.html", "results.json", "junit.xml", "summary.md"];

pub struct Folder(PathBuf);

impl Folder {
    /// Refuses a folder where the report would replace files that are not an earlier report's.
    pub fn claim(path: &Path) -> Result<Self, Error> {
        let page = fs::read_to_string(path.join(FILES[0]));
        let is_ours = page.as_ref().is_ok_and(|page| page.contains(html::MARKER));
        // A committed `results.json` may be all that is left of an earlier report.
        let is_foreign = |file: &PathBuf| file.exists() && !is_our_json(file);
        match FILES
            .map(|name| path.join(name))
            .into_iter()
            .find(|file| !is_ours && is_foreign(file))
        {
            Some(file) => {
                let help = "give --report a folder of its own, or remove this file";
                Err(Fault::new("the report would replace a file of yours", help).in_file(&file))
            }
            None => Ok(Self(path.to_owned())),
        }
    }

    /// Where the images go.
    pub fn images(&self) -> PathBuf {
        self.0.join("images")
    }

    /// Stores an image of `scene`, under a name that is safe in a URL and in an artifact.
    pub fn save(&self, scene: &Path, label: &str, png: &[u8]) -> Result<Picture, Error> {
        let safe = |text: &str| -> String {
            text.chars().take(60).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect()
        };
        let stem = safe(&scene.file_stem().unwrap_or_default().to_string_lossy());
        let hash = stable_hash(slashed(scene).as_bytes()) >> 16;
        let file =
            format!("images/{}-{hash:012x}.{}.png", stem.trim_start_matches('-'), safe(label));
        atomic::write(&self.0.join(&file), png)?;

        // A page opened from disk may show a neighbouring image, but not read its pixels. It may
        // run a neighbouring script, so each image comes again inside one.
        atomic::write_with(&self.0.join(format!("{file}.js")), |out| {
            writeln!(out, "receiveImage(\"{file}\", \"{}\");", BASE64_STANDARD.encode(png))
        })?;
        Ok(Picture { label: label.to_owned(), file })
    }

    pub fn write(&self, report: &Report) -> Result<(), Error> {
        let [page, results, tests, summary] = FILES.map(|name| self.0.join(name));
        atomic::write_with(&page, |out| out.write_all(html::page(report)?.as_bytes()))?;
        atomic::write_with(&results, |out| report.write_json(out))?;
        atomic::write_with(&tests, |out| junit::write(report, out))?;
        atomic::write(&summary, markdown::summary(report).as_bytes())
    }
}

fn is_our_json(file: &Path) -> bool {
    let json = fs::read(file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    json.is_some_and(|json: serde_json::Value| json["scenes"].is_array())
}

impl Report {
    pub fn write_json(&self, out: &mut dyn Write) -> std::io::Result<()> {
        writeln!(out, "{:#}", self.json)
    }
}
