//! What `--report` writes: a folder, or one page with its images in it.

use std::collections::HashSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;

use super::embedded::Embedded;
use super::{Marks, Picture, Report, Subject, View, html, junit, markdown};
use crate::atomic;
use crate::diff::{Difference, Marked};
use crate::error::{Error, Fault};
use crate::files::has_extension;
use crate::hash::stable_hash;
use crate::read::lock;
use crate::read::png::Png;

const FILES: [&str; 4] = ["index.html", "results.json", "junit.xml", "summary.md"];

pub struct Folder {
    path: PathBuf,
    /// The images of this run.
    saved: Mutex<HashSet<String>>,
    /// For a page that stands alone, at `path`.
    embedded: Option<Mutex<Embedded>>,
}

impl Folder {
    /// Refuses a folder where the report would replace files that are not an earlier report's.
    pub fn claim(path: &Path) -> Result<Self, Error> {
        let refusal = |file: &Path| {
            let help = "give --report a name of its own, or remove this file";
            Fault::new("the report would replace a file of yours", help).in_file(file)
        };
        if has_extension(path, "html") && !path.is_dir() {
            let is_ours = || {
                path.is_file()
                    && fs::read_to_string(path).is_ok_and(|page| page.contains(html::MARKER))
            };
            let page = Self {
                path: path.to_owned(),
                saved: Mutex::default(),
                embedded: Some(Mutex::default()),
            };
            return if !path.exists() || is_ours() { Ok(page) } else { Err(refusal(path)) };
        }
        let page = fs::read_to_string(path.join(FILES[0]));
        let is_ours = page.as_ref().is_ok_and(|page| page.contains(html::MARKER));
        // A committed `results.json` may be all that is left of an earlier report.
        let is_foreign = |file: &PathBuf| file.exists() && !is_our_json(file);
        match FILES
            .map(|name| path.join(name))
            .into_iter()
            .find(|file| !is_ours && is_foreign(file))
        {
            Some(file) => Err(refusal(&file)),
            None => Ok(Self { path: path.to_owned(), saved: Mutex::default(), embedded: None }),
        }
    }

    /// Where the images go.
    pub fn images(&self) -> PathBuf {
        self.path.join("images")
    }

    /// Stores an image, under a name that is safe in a URL and in an artifact.
    pub fn save(&self, subject: &Subject, label: &str, png: &Png) -> Result<Picture, Error> {
        let safe = |text: &str| -> String {
            text.chars().take(60).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect()
        };
        let stem = Path::new(&subject.file).file_stem().unwrap_or_default().to_string_lossy();
        let stem = safe(subject.image.as_deref().unwrap_or(&stem));
        let whole_name = subject
            .image
            .as_ref()
            .map_or_else(|| subject.file.clone(), |image| format!("{}/{image}", subject.file));
        let hash = stable_hash(whole_name.as_bytes()) >> 16;
        let file =
            format!("images/{}-{hash:012x}.{}.png", stem.trim_start_matches('-'), safe(label));
        if let Some(embedded) = &self.embedded {
            let mut bytes = Vec::new();
            let read = png.input().and_then(|input| {
                input.take(Embedded::MOST_FOR_ONE as u64 + 1).read_to_end(&mut bytes)
            });
            read.map_err(|error| png.error(Fault::io("read the image", &error)))?;
            lock(embedded).keep(whole_name, file.clone(), bytes);
            return Ok(Picture { label: label.to_owned(), file });
        }
        lock(&self.saved).insert(file.clone());
        atomic::write_with(&self.path.join(&file), |out| png.copy_to(out))?;

        // A page opened from disk may show a neighbouring image, but not read its pixels. It may
        // run a neighbouring script, so each image comes again inside one.
        atomic::write_with(&self.path.join(format!("{file}.js")), |out| {
            write!(out, "receiveImage(\"{file}\", \"")?;
            let mut encoder = EncoderWriter::new(out, &BASE64_STANDARD);
            png.copy_to(&mut encoder)?;
            writeln!(encoder.finish()?, "\");")
        })?;
        Ok(Picture { label: label.to_owned(), file })
    }

    pub fn save_new(&self, subject: &Subject, label: &str, png: Vec<u8>) -> Result<Picture, Error> {
        self.save(subject, label, &Png::encoded(png))
    }

    /// Stores an old and a new image, where they exist, and one of the pixels that differ.
    pub fn view(
        &self,
        subject: &Subject,
        sides: [(&str, Option<&Png>); 2],
        difference: Option<&Difference>,
    ) -> Result<View, Error> {
        let pictures =
            sides.iter().filter_map(|&(label, png)| Some(self.save(subject, label, png?)));
        let marks = sides[0]
            .1
            .zip(sides[1].1)
            .zip(difference)
            .map(|(files, difference)| self.marks(subject, "diff", files.into(), difference));
        Ok(View { pictures: pictures.collect::<Result<_, _>>()?, difference: marks.transpose()? })
    }

    pub fn marks(
        &self,
        subject: &Subject,
        label: &str,
        files: [&Png; 2],
        difference: &Difference,
    ) -> Result<Marks, Error> {
        Ok(Marks::new(self.save(subject, label, &Marked::png(files)?)?.file, *difference))
    }

    pub fn write(&self, report: &Report) -> Result<(), Error> {
        if let Some(embedded) = &self.embedded {
            return atomic::write_with(&self.path, |out| {
                out.write_all(html::page(report, Some(&lock(embedded).addresses()))?.as_bytes())
            });
        }
        let [page, results, tests, summary] = FILES.map(|name| self.path.join(name));
        atomic::write_with(&page, |out| out.write_all(html::page(report, None)?.as_bytes()))?;
        atomic::write_with(&results, |out| report.write_json(out))?;
        atomic::write_with(&tests, |out| junit::write(report, &self.path, out))?;
        atomic::write(&summary, markdown::summary(report).as_bytes())?;
        self.remove_old_images()
    }

    fn remove_old_images(&self) -> Result<(), Error> {
        let saved = lock(&self.saved);
        for entry in fs::read_dir(self.images()).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let image = name.strip_suffix(".js").unwrap_or(&name);
            if is_our_image(image) && !saved.contains(&format!("images/{image}")) {
                fs::remove_file(entry.path())
                    .map_err(|error| Fault::io("remove it", &error).in_file(&entry.path()))?;
            }
        }
        Ok(())
    }
}

/// Whether `save` could have made this name. Any other file is the user's.
fn is_our_image(name: &str) -> bool {
    let hash =
        name.split('.').next().and_then(|stem| stem.rsplit_once('-')).map_or("", |(_, hash)| hash);
    name.ends_with(".png")
        && name.matches('.').count() == 2
        && hash.len() == 12
        && hash.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn is_our_json(file: &Path) -> bool {
    let json = fs::read(file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    json.is_some_and(|json: serde_json::Value| {
        json["scenes"].is_array() || json["status"].is_string() && json["cases"].is_number()
    })
}
