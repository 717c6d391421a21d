//! `rastrum diff`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use super::batch::Workers;
use super::console::{self, Format};
use super::targets::{self, RealPaths};
use crate::atomic;
use crate::diff::{Marked, Verdict};
use crate::error::{Error, Fault};
use crate::files::slashed;
use crate::golden;
use crate::read::png::Png;
use crate::report::diff::{Pair, PairFinding, of_files, of_folders};
use crate::report::{Folder, Outcome, Subject};

#[derive(Args)]
pub struct Arguments {
    /// The first image, or a folder of them
    #[arg(value_name = "A")]
    a: PathBuf,

    /// The second image, or a folder of them
    #[arg(value_name = "B")]
    b: PathBuf,

    /// Write B in pale grey, with the differing pixels in magenta; for folders, a folder of these
    #[arg(short, long, value_name = "DIFF.png")]
    output: Option<PathBuf>,

    /// Write a report to this folder, or to one file if the name ends in .html
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    workers: Workers,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        let folder = self.report.as_deref().map(Folder::claim).transpose()?;
        let report = match [&self.a, &self.b].map(|path| path.is_dir()) {
            [true, true] => of_folders(&self.folders(folder.as_ref())?),
            [a, b] if a != b && self.a.exists() && self.b.exists() => {
                return Err(Fault::new(
                    "a folder cannot be compared with a file",
                    "name two images, or two folders",
                )
                .into());
            }
            _ => of_files(&self.files(folder.as_ref())?),
        };
        console::publish(&report, self.format, folder.as_ref())
    }

    fn files(&self, folder: Option<&Folder>) -> Result<Pair, Error> {
        if let Some(output) = &self.output {
            targets::require_png(output, "end it in .png")?;
            let mut paths = RealPaths::default();
            if [&self.a, &self.b].iter().any(|input| paths.of(input) == paths.of(output)) {
                return Err(targets::overwrites_input(output));
            }
        }
        let files = [self.a.clone(), self.b.clone()];
        let [a, b] =
            files.each_ref().map(|path| Png::open(path).map_err(|fault| fault.in_file(path)));
        // Beside a folder, the path that is not there is the mistake.
        let (a, b) = if self.a.is_dir() { b.and_then(|b| Ok((a?, b)))? } else { (a?, b?) };
        let pair = compare(files, [Some(&a), Some(&b)], folder)?;
        match &self.output {
            Some(_) if a.size != b.size => {
                console::message("No difference image was written, because the sizes differ.")
            }
            Some(output) => write_marked([&a, &b], output)?,
            None => {}
        }
        Ok(pair)
    }

    fn folders(&self, folder: Option<&Folder>) -> Result<Vec<Pair>, Error> {
        let mut paths = RealPaths::default();
        if let Some(output) = &self.output {
            let output = paths.of(output);
            if [&self.a, &self.b]
                .map(|input| paths.of(input))
                .iter()
                .any(|input| output.starts_with(input) || input.starts_with(&output))
            {
                return Err(Fault::new(
                    "the differences would be written among the inputs",
                    "give -o a folder of its own",
                )
                .into());
            }
        }
        // By name, however its accents are stored.
        let mut names = BTreeMap::<String, [Option<PathBuf>; 2]>::new();
        let spared = folder.map(|folder| paths.of(&folder.images()));
        for (side, root) in [&self.a, &self.b].into_iter().enumerate() {
            for name in pngs_below(root, spared.as_deref())? {
                let mut key: String = slashed(&name).nfc().collect();
                key += if names.get(&key).is_some_and(|known| known[side].is_some()) {
                    "/"
                } else {
                    ""
                };
                names.entry(key).or_default()[side] = Some(name);
            }
        }
        if names.is_empty() {
            return Err(Fault::new("neither folder has a PNG image", "check the paths").into());
        }
        self.workers.map(&Vec::from_iter(names.into_values()), |names| {
            let name = |side: usize| {
                names[side].as_ref().or(names[1 - side].as_ref()).cloned().unwrap_or_default()
            };
            let files = [self.a.join(name(0)), self.b.join(name(1))];
            let attempt = || {
                let [a, b] = [0, 1].map(|side| {
                    names[side].as_ref().map(|_| Png::open_file(&files[side])).transpose()
                });
                let (a, b) = (a?, b?);
                let pair = compare(files.clone(), [a.as_ref(), b.as_ref()], folder)?;
                if let (
                    Some(output),
                    Some(a),
                    Some(b),
                    Ok(PairFinding::Compared(Verdict::PixelsDiffer(_))),
                ) = (&self.output, &a, &b, &pair.found)
                {
                    write_marked([a, b], &output.join(name(1)))?;
                }
                Ok(pair)
            };
            attempt().unwrap_or_else(|error| Pair {
                files: files.clone(),
                found: Err(error),
                view: None,
            })
        })
    }
}

fn compare(
    files: [PathBuf; 2],
    [a, b]: [Option<&Png>; 2],
    folder: Option<&Folder>,
) -> Result<Pair, Error> {
    let verdict = a.zip(b).map(|(a, b)| Verdict::of([a, b], drop)).transpose()?;
    let folder = folder.filter(|_| !verdict.as_ref().is_some_and(Verdict::has_equal_pixels));
    let difference = verdict.as_ref().and_then(Verdict::difference);
    let view = folder
        .map(|folder| folder.view(&Subject::file(&files[1]), [("A", a), ("B", b)], difference));
    let (view, alone) = (view.transpose()?, PairFinding::Alone(b.is_some().into()));
    Ok(Pair { files, view, found: Ok(verdict.map_or(alone, PairFinding::Compared)) })
}

fn write_marked(images: [&Png; 2], output: &Path) -> Result<(), Error> {
    let marked = Marked::png(images)?;
    atomic::write_with(output, |file| marked.copy_to(file))
}

/// Their paths from `root`, through links too, but for those in the folder `spared`.
fn pngs_below(root: &Path, spared: Option<&Path>) -> Result<Vec<PathBuf>, Error> {
    let is_spared = |entry: &walkdir::DirEntry| {
        entry.file_type().is_dir()
            && spared.is_some()
            && entry.path().canonicalize().ok().as_deref() == spared
    };
    let mut names = Vec::new();
    for entry in WalkDir::new(root)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !is_spared(entry))
    {
        match entry {
            Ok(entry) if !golden::is_png(&entry) => {}
            Ok(entry) => names.extend(entry.path().strip_prefix(root).map(Path::to_owned)),
            // A link back to a parent has no cause, and leads to no new image.
            Err(error) => {
                if let (path, Some(cause)) = (error.path().unwrap_or(root), error.io_error()) {
                    return Err(Fault::io_at("list the images", path, cause).in_file(path));
                }
            }
        }
    }
    Ok(names)
}
