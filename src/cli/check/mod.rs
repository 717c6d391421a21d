//! `rastrum check`

mod guard;

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{Shard, Workers};
use super::console::{self, Format};
use super::options::ImageOptions;
use super::scene_options::SceneOptions;
use super::shell;
use super::targets::{self, Job};
use crate::atomic;
use crate::diff::Verdict;
use crate::error::{Error, Fault};
use crate::golden::record::{self, Record};
use crate::golden::{self, Finding, Rendering};
use crate::read::png::Png;
use crate::report::check::{Checked, report};
use crate::report::{Folder, Outcome, Subject};
use guard::Guard;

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

    /// With --update, also write the record of shapes for goldens that have not changed
    #[arg(long, requires = "update")]
    record: bool,

    /// Remove goldens that have no scene; only when whole folders are checked without errors
    #[arg(long)]
    prune: bool,

    /// Write index.html, results.json, junit.xml, summary.md and the images to this folder; or,
    /// if the name ends in .html, one page that works alone
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    image: ImageOptions,

    #[command(flatten)]
    scenes: SceneOptions,

    #[command(flatten)]
    workers: Workers,

    /// Check only the Kth of N parts of the scenes
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

impl Arguments {
    pub fn run(mut self) -> Result<Outcome, Error> {
        self.scenes.describes = true;
        self.image.check()?;
        let mut jobs = self.plan()?;
        // Only a view of every scene can tell that a golden has none.
        let sees_all = self.shard.is_none()
            && !self.scenes.picks_some()
            && self.paths.iter().all(|path| path.is_dir())
            && jobs.iter().all(|job| job.source.fault.is_none());
        jobs.retain(|job| self.shard.is_none_or(|shard| shard.holds(&job.source)));
        let folder = self.report.as_deref().map(Folder::claim).transpose()?;
        let guard = Guard::new(&self.paths, &self.golden);

        let mut checked = self.workers.map(&jobs, |job| {
            let mut checked = Checked::new(job.source.subject(), &job.target, Finding::Missing);
            if let Err(error) = self.check(job, &guard, folder.as_ref(), &mut checked) {
                checked.finding = Finding::Error(error);
            }
            checked
        })?;

        let expected: Vec<_> = jobs.iter().map(|job| job.target.as_path()).collect();
        let spared = folder.as_ref().map(Folder::images);
        let orphans = sees_all.then(|| golden::orphans(&self.golden, &expected, spared.as_deref()));
        let orphans = orphans.transpose()?.unwrap_or_default();

        let is_settled =
            orphans.is_empty() && checked.iter().all(|one| one.outcome() != Outcome::Failed);
        let advice = (!is_settled).then(|| guard.advice()).flatten();
        let may_prune = sees_all
            && advice.is_none()
            && checked.iter().all(|one| one.outcome() != Outcome::Error);
        checked.extend(
            orphans
                .iter()
                .map(|orphan| settle_orphan(orphan, self.prune && may_prune, folder.as_ref())),
        );

        checked.iter_mut().filter(|_| advice.is_some()).for_each(|one| one.accept = None);
        let accept = self.accepting_command(&checked).filter(|_| advice.is_none());
        let unpruned =
            "Nothing was pruned: that needs the whole tree, no --shard or --only, and no errors.";
        let notes =
            advice.into_iter().chain((self.prune && !may_prune).then(|| unpruned.to_owned()));
        console::publish(&report(checked, accept, notes.collect()), self.format, folder.as_ref())
    }

    fn plan(&self) -> Result<Vec<Job>, Error> {
        let mut found = self.scenes.find(&self.paths)?;
        guard::claim_unseen(&mut found, &self.golden);
        let note = found.notes();
        let mut plan = targets::in_folder(found.sources, &self.golden)?;
        plan.notes.iter().chain(&note).for_each(|note| console::message(note));
        guard::respell(&mut plan.jobs, &self.golden)?;
        Ok(plan.jobs)
    }

    fn check(
        &self,
        job: &Job,
        guard: &Guard<'_>,
        folder: Option<&Folder>,
        checked: &mut Checked,
    ) -> Result<(), Error> {
        let (scene, loader) = self.scenes.load(&job.source);
        let scene = self.image.adjust(scene?, &job.source)?;
        checked.warnings = self.scenes.warnings(&scene)?;
        let now =
            Rendering { png: Png::encoded(self.image.png(&scene)), scene, zoom: self.image.zoom };

        let (finding, old) = golden::check(&now, &job.target);
        checked.is_accepted = match &finding {
            Finding::Compared(Verdict::Match, ..) => true,
            Finding::Compared(Verdict::BytesDiffer, ..) => self.pixels,
            _ => false,
        };
        checked.finding = match finding {
            Finding::Error(error) if self.update => Finding::Replaced(error),
            Finding::Error(error) => {
                Finding::Error(error.with_help("; or write it again with --update"))
            }
            other => other,
        };
        if checked.is_accepted {
            if self.record {
                guard.may_write(&job.target)?;
                write_record(&now, old.as_ref().unwrap_or(&now.png), checked);
            }
            return Ok(());
        }
        checked.rows.clone_from(&now.scene.notes);
        // The report takes its copy of the old image before an update replaces it.
        let pictures = [("golden", old.as_ref()), ("new", Some(&now.png))];
        checked.view = folder
            .map(|folder| folder.view(&checked.subject, pictures, checked.finding.difference()))
            .transpose()?;
        if self.update {
            guard.may_write(&job.target)?;
            targets::spare_inputs(&job.target, &loader)?;
            atomic::write_with(&job.target, |file| now.png.copy_to(file))?;
            checked.is_mended = true;
            write_record(&now, &now.png, checked);
        } else {
            checked.accept = Some(self.command_for_one(job));
        }
        Ok(())
    }

    fn words(&self, paths: &[PathBuf], goldens: &Path, only: Option<&str>) -> Vec<String> {
        let mut words = vec!["rastrum check".to_owned()];
        words.extend(paths.iter().map(|path| shell::path(path)));
        words.push(format!("--golden {}", shell::path(goldens)));
        words.extend(self.image.words().into_iter().chain(self.scenes.words(only)));
        words
    }

    /// The command that accepts one image, and no other.
    fn command_for_one(&self, Job { source, .. }: &Job) -> String {
        let goldens = match source.name.parent().filter(|below| !below.as_os_str().is_empty()) {
            Some(below) => self.golden.join(below),
            None => self.golden.clone(),
        };
        let stem = source
            .path
            .file_stem()
            .filter(|_| self.scenes.picks_some())
            .and_then(|stem| stem.to_str());
        let only = source.image_name().map(|name| name.as_str()).or(stem);
        self.words(std::slice::from_ref(&source.path), &goldens, only).join(" ") + " --update"
    }

    fn accepting_command(&self, checked: &[Checked]) -> Option<String> {
        let failed = || checked.iter().filter(|one| one.outcome() == Outcome::Failed);
        let is_orphan = |one: &Checked| matches!(one.finding, Finding::Orphan);
        failed().next()?;

        let mut words = self.words(&self.paths, &self.golden, None);
        words.extend(self.shard.map(|shard| format!("--shard {shard}")));
        words.extend(self.pixels.then(|| "--pixels".to_owned()));
        words.extend(failed().any(|one| !is_orphan(one)).then(|| "--update".to_owned()));
        words.extend(failed().any(is_orphan).then(|| "--prune".to_owned()));
        Some(words.join(" "))
    }
}

/// A record decides nothing, so one that cannot be written is only a warning.
fn write_record(now: &Rendering, golden: &Png, checked: &mut Checked) {
    let path = record::path_of(&checked.golden);
    let written = targets::spare_inputs(&path, &now.scene.loader).and_then(|()| {
        match Record::of(now, golden) {
            Some(record) => atomic::write_with(&path, |file| record.write(file)),
            None => remove(&path),
        }
    });
    checked.warnings.extend(
        written.err().iter().flat_map(Error::diagnostics).map(|fault| fault.clone().into_warning()),
    );
}

/// One that is not there is no error.
fn remove(file: &Path) -> Result<(), Error> {
    match std::fs::remove_file(file) {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
            Err(Fault::io("remove it", &error).in_file(file))
        }
        _ => Ok(()),
    }
}

fn settle_orphan(orphan: &Path, prune: bool, folder: Option<&Folder>) -> Checked {
    let mut checked = Checked::new(Subject::file(orphan), orphan, Finding::Orphan);
    let record = Some(record::path_of(orphan)).filter(|record| record.is_file());
    let mut settle = || {
        if let Some((folder, png)) =
            folder.and_then(|folder| Some((folder, Png::open_file(orphan).ok()?)))
        {
            checked.view = Some(folder.view(
                &checked.subject,
                [("golden", Some(&png)), ("new", None)],
                None,
            )?);
        }
        if prune {
            remove(orphan)?;
            record.iter().try_for_each(|record| remove(record))?;
        } else {
            let files = [orphan].into_iter().chain(record.as_deref()).map(shell::path);
            checked.accept = Some(format!("rm {}", Vec::from_iter(files).join(" ")));
        }
        Ok(())
    };
    match settle() {
        Ok(()) => checked.is_mended = prune,
        Err(error) => checked.finding = Finding::Error(error),
    }
    checked
}
