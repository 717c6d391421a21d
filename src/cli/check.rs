//! `rastrum check`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{Shard, Workers};
use super::console::{self, Format};
use super::options::ImageOptions;
use super::sources;
use super::targets::{self, Job};
use crate::atomic;
use crate::diff::{self, Verdict};
use crate::error::{Error, Fault, printable};
use crate::golden::{self, Finding, Golden, Rendering};
use crate::report::check::{Checked, report};
use crate::report::{Folder, Marks, Outcome, View};

#[derive(Args)]
pub struct Arguments {
    /// Scenes, or folders to search for .toml files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The folder of goldens: PATH/a/b.toml is compared with DIR/a/b.png
    #[arg(long, value_name = "DIR")]
    golden: PathBuf,

    /// Accept a golden with equal pixels but other bytes
    #[arg(long)]
    pixels: bool,

    /// Write the goldens that are missing or differ
    #[arg(long)]
    update: bool,

    /// Remove goldens that have no scene; only when whole folders are checked without errors
    #[arg(long)]
    prune: bool,

    /// Write index.html, results.json, junit.xml, summary.md and the images to this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    image: ImageOptions,

    #[command(flatten)]
    workers: Workers,

    /// Check only the Kth of N parts of the scenes
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        self.image.check()?;
        let mut jobs = targets::in_folder(sources::find(&self.paths), &self.golden)?;
        jobs.retain(|job| self.shard.is_none_or(|shard| shard.holds(&job.source)));
        let folder = self.report.as_deref().map(Folder::claim).transpose()?;

        let mut checked = self.workers.map(&jobs, |job| {
            let mut checked = unchecked(&job.source.path, &job.target, Finding::Missing);
            if let Err(error) = self.check(job, folder.as_ref(), &mut checked) {
                checked.finding = Finding::Error(error);
            }
            checked
        })?;

        // Only a view of every scene can tell that a golden has none.
        let sees_all = self.shard.is_none()
            && self.paths.iter().all(|path| path.is_dir())
            && jobs.iter().all(|job| job.source.fault.is_none());
        let expected: Vec<_> = jobs.iter().map(|job| job.target.as_path()).collect();
        let spared = folder.as_ref().map(Folder::images);
        let orphans = sees_all.then(|| golden::orphans(&self.golden, &expected, spared.as_deref()));
        let orphans = orphans.transpose()?.unwrap_or_default();

        let better_folder = self.better_golden_folder(&checked, &orphans);
        let may_prune = sees_all
            && better_folder.is_none()
            && checked.iter().all(|one| one.outcome() != Outcome::Error);
        let settle =
            |orphan: &PathBuf| settle_orphan(orphan, self.prune && may_prune, folder.as_ref());
        checked.extend(orphans.iter().map(settle));

        let mut notes = Vec::from_iter(better_folder.as_deref().map(|better| {
            let better = shell_word(better);
            format!("These goldens are of a larger tree. To check this part, use --golden {better}")
        }));
        let unpruned = "Nothing was pruned: that needs the whole tree, no --shard, and no errors.";
        notes.extend((self.prune && !may_prune).then(|| unpruned.to_owned()));
        let accept = self.accepting_command(&checked).filter(|_| better_folder.is_none());
        console::publish(&report(checked, accept, notes), self.format, folder.as_ref())
    }

    fn better_golden_folder(&self, checked: &[Checked], orphans: &[PathBuf]) -> Option<PathBuf> {
        let missing = checked.iter().filter(|one| matches!(one.finding, Finding::Missing));
        let missing: Vec<_> = missing.map(|one| one.golden.as_path()).collect();
        let orphans: Vec<_> = orphans.iter().map(PathBuf::as_path).collect();
        // A shell's pattern can name thousands of files, all in a few folders.
        let folders = self.paths.iter().filter_map(|path| match path.canonicalize().ok()? {
            folder if folder.is_dir() => Some(folder),
            file => file.parent().map(Path::to_owned),
        });
        let folders: BTreeSet<_> = folders.collect();
        folders.iter().find_map(|folder| golden::subtree(folder, &self.golden, &missing, &orphans))
    }

    fn check(
        &self,
        job: &Job,
        folder: Option<&Folder>,
        checked: &mut Checked,
    ) -> Result<(), Error> {
        let scene = self.image.load(&job.source)?;
        let image = self.image.draw(&scene);
        let png = image.encoded(self.image.compression);
        let now = Rendering { scene, zoom: self.image.zoom, image, png };

        let (finding, old) = golden::check(&now, &job.target);
        checked.is_accepted = match &finding {
            Finding::Compared(Verdict::Match, _) => true,
            Finding::Compared(Verdict::BytesDiffer, _) => self.pixels,
            _ => false,
        };
        // An unreadable golden is as good as none to someone who is replacing it.
        let is_replaced = self.update && matches!(finding, Finding::Error(_));
        checked.finding = if is_replaced { Finding::Missing } else { finding };
        if checked.is_accepted {
            return Ok(());
        }
        // The report takes its copy of the old image before an update replaces it.
        checked.view = folder.map(|folder| view(folder, checked, &now, old)).transpose()?;
        if self.update {
            atomic::write(&job.target, &now.png)?;
            checked.is_mended = true;
        }
        Ok(())
    }

    fn accepting_command(&self, checked: &[Checked]) -> Option<String> {
        let failed = || checked.iter().filter(|one| one.outcome() == Outcome::Failed);
        let is_orphan = |one: &Checked| matches!(one.finding, Finding::Orphan);
        failed().next()?;

        let mut words = vec!["rastrum check".to_owned()];
        words.extend(self.paths.iter().map(|path| shell_word(path)));
        words.push(format!("--golden {}", shell_word(&self.golden)));
        words.extend(self.image.words());
        words.extend(self.shard.map(|shard| format!("--shard {shard}")));
        words.extend(self.pixels.then(|| "--pixels".to_owned()));
        words.extend(failed().any(|one| !is_orphan(one)).then(|| "--update".to_owned()));
        words.extend(failed().any(is_orphan).then(|| "--prune".to_owned()));
        Some(words.join(" "))
    }
}

fn unchecked(scene: &Path, golden: &Path, finding: Finding) -> Checked {
    let (scene, golden) = (scene.to_owned(), golden.to_owned());
    Checked { scene, golden, finding, is_accepted: false, is_mended: false, view: None }
}

fn view(
    folder: &Folder,
    checked: &Checked,
    now: &Rendering,
    old: Option<Golden>,
) -> Result<View, Error> {
    let save = |label: &str, png: &[u8]| folder.save(&checked.scene, label, png);
    let mut view = View { pictures: vec![save("new", &now.png)?], difference: None };
    let Some(old) = old else { return Ok(view) };
    view.pictures.insert(0, save("golden", &old.png)?);
    if let Finding::Compared(Verdict::PixelsDiffer(difference), _) = checked.finding {
        let marked = diff::picture(&old.pixels, &(&now.image).into()).to_png();
        view.difference = Some(Marks::new(save("diff", &marked)?.file, difference));
    }
    Ok(view)
}

fn settle_orphan(orphan: &Path, prune: bool, folder: Option<&Folder>) -> Checked {
    let mut checked = unchecked(orphan, orphan, Finding::Orphan);
    let mut settle = || {
        if let Some((folder, png)) =
            folder.and_then(|dir| Some((dir, diff::read_png(orphan).ok()?)))
        {
            let pictures = vec![folder.save(orphan, "golden", &png)?];
            checked.view = Some(View { pictures, difference: None });
        }
        if prune {
            std::fs::remove_file(orphan).map_err(|e| Fault::io("remove it", &e).in_file(orphan))?;
        }
        Ok(())
    };
    match settle() {
        Ok(()) => checked.is_mended = prune,
        Err(error) => checked.finding = Finding::Error(error),
    }
    checked
}

/// A path as one word of a POSIX shell's command, and never as an option.
fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c)) {
        text
    } else if printable(&text) == text {
        format!("'{}'", text.replace('\'', "'\\''"))
    } else {
        let byte = |byte: u8| match byte {
            b' '..=b'~' if byte != b'\'' && byte != b'\\' => char::from(byte).to_string(),
            _ => format!("\\x{byte:02x}"),
        };
        format!("$'{}'", text.bytes().map(byte).collect::<String>())
    }
}
