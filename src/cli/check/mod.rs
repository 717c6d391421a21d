//! `rastrum check`

mod checker;
mod guard;
mod strays;

use std::path::{Path, PathBuf};

use checker::Checker;
use clap::Args;
use strays::{Owners, Strays, Treatment};

use super::batch::{Batch, Use};
use super::console::{self, Format};
use super::options::ImageOptions;
use super::publisher::Publisher;
use super::scene_options::SceneOptions;
use super::shard::Shard;
use super::shell;
use super::sources::{Candidate, Search, Source};
use super::targets::{ImageFormat, Targets};
use super::workers::Workers;
use crate::base::{Error, counted};
use crate::cli::report::check::Checked;
use crate::cli::report::{Counts, Folder, Outcome, check as report};
use crate::files;
use crate::inspect::golden::Finding;

#[derive(Args)]
pub struct Arguments {
    /// Scenes, patterns such as *.toml, or folders to search for .toml files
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

    /// Remove goldens that have no scene, if rastrum made them; only when whole folders are checked without errors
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
        files::expand_patterns(&mut self.paths);
        self.image.check()?;
        let targets = Targets::in_folder(&self.paths, &self.golden, ImageFormat::Png)?;
        let (mut batch, graphs) = self.plan(&targets)?;
        if let Err(error) = targets.check_names(&mut batch) {
            let (format, report) = (Some(self.format), self.report.as_deref());
            return Publisher::refuse("check", error, format, report, &batch.workspace);
        }
        console::notes(&batch.notes, self.format);
        // Only a view of every scene can tell that a golden has none.
        let blindness = self.why_orphans_are_unseen(&batch);
        let sees_all = blindness.is_none();
        batch.sources.retain(|source| self.shard.is_none_or(|shard| shard.holds(source)));
        let folder = Folder::claim(self.report.as_deref(), &batch.workspace)?;
        let checker = Checker::new(&self, &batch, &targets, folder.as_ref(), sees_all)?;

        let (mut publisher, mut counts) =
            (Publisher::new(Some(self.format), folder.as_ref())?, Counts::default());
        let mut add = |checked: Checked, counts: &mut Counts| {
            let (entry, json) = report::entry(checked);
            counts.add(&entry);
            publisher.add(entry, &json);
        };
        let (mut needs_update, mut stale_records) = (false, 0);
        self.workers.run(
            &batch.sources,
            |source| Ok(checker.check(source)),
            |source, checked| {
                let failed = |error| {
                    Checked::new(
                        source.subject(),
                        &checker.golden_of(source),
                        Finding::Error(error),
                    )
                };
                let checked = checked.unwrap_or_else(failed);
                needs_update |=
                    checked.outcome() == Outcome::Failed && checked.other_owner.is_none();
                stale_records += usize::from(checked.is_source_gone);
                add(checked, &mut counts);
            },
        )?;

        let stray_goldens = checker.strays();
        let strays = if stray_goldens.is_empty() {
            Strays::default()
        } else {
            let owners = Owners::new(&self.golden, &batch, &graphs);
            match blindness {
                None => owners.find_orphans(&stray_goldens),
                Some(reason) => owners.suspect_orphans(&stray_goldens, reason),
            }
        };
        let mut notes = Vec::from_iter(strays.note);
        if stale_records > 0 {
            let goldens = counted(stale_records, "golden");
            notes.push(format!(
                "The records of {goldens} name files that have moved. Renew them with --update."
            ));
        }

        let is_in_doubt = counts.has(Outcome::Failed) || !strays.orphans.is_empty();
        let advice = if is_in_doubt { checker.guard.advice() } else { None };
        let may_prune = sees_all && advice.is_none() && !counts.has(Outcome::Error);
        let treatment = if advice.is_some() {
            Treatment::Keep
        } else if self.prune && may_prune {
            Treatment::Prune
        } else {
            Treatment::Offer
        };
        let mut needs_prune = false;
        for orphan in &strays.orphans {
            if let Some(checked) = orphan.settle(treatment, &batch.workspace, folder.as_ref()) {
                needs_prune |= checked.accept.is_some();
                add(checked, &mut counts);
            }
        }

        let accept = self.accepting_command(needs_update, needs_prune).filter(|_| advice.is_none());
        notes.extend(advice);
        if self.prune && !may_prune {
            notes.push(
                "Nothing was pruned: that needs the whole tree, no --shard or --only, and no errors."
                    .to_owned(),
            );
        }
        if self.format == Format::Json {
            console::notes(&notes, self.format);
        }
        let summary = report::summary(batch.sources.len(), &counts);
        publisher.finish("check", summary, report::overview(accept, notes))
    }

    fn why_orphans_are_unseen(&self, batch: &Batch<'_>) -> Option<&'static str> {
        if self.shard.is_some() {
            Some("with --shard")
        } else if !self.scenes.only.is_empty() {
            Some("with --only")
        } else if batch.sources.iter().any(Source::is_broken) {
            Some("while a scene cannot be read")
        } else if !self.paths.iter().all(|path| files::is_folder(path)) {
            Some("when files are named: name only folders, and add --dot for DOT files")
        } else {
            None
        }
    }

    /// With the DOT files that the search has passed over.
    fn plan(&self, targets: &Targets) -> Result<(Batch<'_>, Vec<Candidate>), Error> {
        let named = [targets.folder(), self.report.as_deref()];
        let mut batch = Batch::new(&self.scenes, &self.paths, &named, Use::Check)?;
        batch.scale = self.image.scale;
        let mut search = Search::of(&self.paths, self.scenes.dot, &self.workers)?;
        guard::claim_unseen(&mut search, &self.golden);
        batch.plan(&search, &self.workers)?;
        Ok((batch, search.graphs))
    }

    fn words(&self, paths: &[PathBuf], goldens: &Path) -> Vec<String> {
        let mut words = vec!["rastrum check".to_owned()];
        words.extend(paths.iter().map(|path| shell::path(path)));
        words.push(format!("--golden {}", shell::path(goldens)));
        words.extend(self.image.words());
        words
    }

    /// The command that accepts one image, and no other.
    fn command_for_one(&self, source: &Source) -> String {
        let goldens = match source.file.name.parent() {
            Some(below) if !below.as_os_str().is_empty() => self.golden.join(below),
            _ => self.golden.clone(),
        };
        let mut words = self.words(std::slice::from_ref(&source.file.path), &goldens);
        words.extend(self.scenes.words_for(source));
        words.join(" ") + " --update"
    }

    fn accepting_command(&self, needs_update: bool, needs_prune: bool) -> Option<String> {
        let mut words = self.words(&self.paths, &self.golden);
        words.extend(self.scenes.words());
        words.extend(self.shard.map(|shard| format!("--shard {shard}")));
        for (flag, is_set) in
            [("--pixels", self.pixels), ("--update", needs_update), ("--prune", needs_prune)]
        {
            if is_set {
                words.push(flag.to_owned());
            }
        }
        (needs_update || needs_prune).then(|| words.join(" "))
    }
}
