//! What `check` does with each image, and with each golden that has none.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::Arguments;
use super::guard::Guard;
use crate::base::{Error, Fault};
use crate::cli::batch::Batch;
use crate::cli::report::check::Checked;
use crate::cli::report::{Folder, Subject};
use crate::cli::shell;
use crate::cli::sources::Source;
use crate::cli::targets::{AS_IMAGE, Targets};
use crate::files;
use crate::files::png::Png;
use crate::files::{Chosen, Links};
use crate::format::dot;
use crate::inspect::diff::Verdict;
use crate::inspect::golden;
use crate::inspect::golden::record::Record;
use crate::inspect::golden::{Finding, Rendering, record};

pub struct Checker<'a> {
    arguments: &'a Arguments,
    batch: &'a Batch<'a>,
    targets: &'a Targets,
    folder: Option<&'a Folder>,
    pub guard: Guard<'a>,
    /// The images in the folder of goldens, if orphans are looked for.
    existing: Vec<PathBuf>,
    /// The goldens whose names have their accents composed in another way than their scenes'.
    spellings: HashMap<PathBuf, PathBuf>,
}

impl<'a> Checker<'a> {
    pub fn new(
        arguments: &'a Arguments,
        batch: &'a Batch<'a>,
        targets: &'a Targets,
        folder: Option<&'a Folder>,
        seeks_orphans: bool,
    ) -> Result<Self, Error> {
        let goldens = batch.sources.iter().map(|source| targets.path_of(source));
        let accented = Vec::from_iter(goldens.filter(|path| !path.as_os_str().is_ascii()));
        let mut existing = Vec::new();
        if seeks_orphans || accented.iter().any(|path| files::is_absent(path)) {
            existing = files::pngs_below(&arguments.golden, Links::Stop)?;
        }
        let spellings = golden::other_spellings(&existing, &accented);
        if !seeks_orphans {
            existing.clear();
        }
        let guard = Guard::new(&arguments.paths, &arguments.golden);
        Ok(Self { arguments, batch, targets, folder, guard, existing, spellings })
    }

    pub fn golden_of(&self, source: &Source) -> PathBuf {
        let path = self.targets.path_of(source);
        self.spellings.get(&path).cloned().unwrap_or(path)
    }

    pub fn check(&self, source: &Source) -> Checked {
        let mut checked = Checked::new(source.subject(), &self.golden_of(source), Finding::Missing);
        if let Err(error) = self.try_check(source, &mut checked) {
            checked.finding = Finding::Error(error);
        }
        checked
    }

    fn try_check(&self, source: &Source, checked: &mut Checked) -> Result<(), Error> {
        let Arguments { image, update, pixels, .. } = self.arguments;
        let workspace = &self.batch.workspace;
        let (scene, warnings) = self.batch.load(source, |scene| image.adjust(scene, source))?;
        checked.warnings = warnings;
        let now = Rendering { png: Png::encoded(image.png(&scene)), scene, zoom: image.zoom };

        let (finding, old) = golden::check(&now, &checked.golden, workspace);
        checked.is_accepted = match &finding {
            Finding::Compared(Verdict::Match, ..) => true,
            Finding::Compared(Verdict::BytesDiffer, ..) => *pixels,
            _ => false,
        };
        checked.finding = match finding {
            Finding::Error(error) if *update => Finding::Replaced(error),
            Finding::Error(error) => {
                Finding::Error(error.with_help("; or write it again with --update"))
            }
            other => other,
        };
        if checked.is_accepted {
            let golden = old.as_ref().unwrap_or(&now.png);
            if self.arguments.record || (*update && record::is_stale(&checked.golden, golden)) {
                self.guard.may_write(&checked.golden)?;
                self.write_record(&now, golden, checked);
                checked.is_record_renewed = !self.arguments.record;
            }
            return Ok(());
        }

        checked.rows.clone_from(&now.scene.notes);
        if source.file.is_private {
            checked.private.push(source.file.path.clone());
        }
        if old.is_some() && !workspace.holds(&checked.golden) {
            checked.private.push(checked.golden.clone());
        }
        // The report takes its copy of the old image before an update replaces it.
        if let Some(folder) = self.folder {
            let pictures = [
                ("golden", old.as_ref()),
                ("new", Some(&now.png).filter(|_| self.batch.may_show(source))),
            ];
            checked.view = folder.view(&checked.subject, pictures, checked.finding.difference())?;
        }
        if *update {
            self.guard.may_write(&checked.golden)?;
            self.batch.spare_possible_input(&checked.golden)?;
            workspace.write_with(&checked.golden, AS_IMAGE, |file| now.png.copy_to(file))?;
            checked.is_mended = true;
            self.write_record(&now, &now.png, checked);
        } else if self.guard.advice().is_none()
            && !source.file.is_private
            && workspace.holds(&checked.golden)
        {
            // The command names their folders, and would make roots of what links lead to.
            checked.accept = Some(self.arguments.command_for_one(source));
        }
        Ok(())
    }

    /// A record decides nothing, so one that cannot be written is only a warning.
    fn write_record(&self, now: &Rendering, golden: &Png, checked: &mut Checked) {
        let (path, workspace) = (record::path_of(&checked.golden), &self.batch.workspace);
        let written = match Record::of(now, golden) {
            None => workspace.remove(&path, record::is_record).map(|_| ()),
            Some(_) if files::is_file(&path) && !record::is_record_or_wreck(&path) => {
                let message = "no record is written, because this file of yours has its name";
                Err(Fault::new(message, "rename or remove the file").in_file(&path))
            }
            Some(record) => workspace.write_with(
                &path,
                Chosen::ByRastrum { is_of_its_kind: record::is_record },
                |file| record.write(file),
            ),
        };
        for fault in written.err().iter().flat_map(Error::diagnostics) {
            checked.warnings.push(fault.clone().into_warning());
        }
    }

    /// Once every scene has been read, so that all the inputs are known.
    pub fn orphans(&self) -> Vec<PathBuf> {
        let workspace = &self.batch.workspace;
        let expected = self.batch.sources.iter().map(|source| self.golden_of(source));
        let mut orphans = golden::orphans(self.existing.clone(), expected, workspace);
        if let Some(images) = self.folder.map(|folder| files::real_path(&folder.images())) {
            orphans.retain(|path| !workspace.real_path(path).starts_with(&images));
        }
        // A search takes no DOT files, but the golden of one still has its scene.
        if !orphans.is_empty() {
            let all = self.arguments.paths.iter().flat_map(|path| files::walk(path, Links::Follow));
            let graphs = all.map(|(path, _)| path).filter(|path| dot::has_dot_extension(path));
            let stems =
                HashSet::<_>::from_iter(graphs.map(|path| path.file_stem().map(OsStr::to_owned)));
            orphans.retain(|path| !stems.contains(&path.file_stem().map(OsStr::to_owned)));
        }
        orphans
    }

    pub fn settle_orphan(&self, orphan: &Path, prune: bool) -> Checked {
        let is_own = self.batch.workspace.may_remove(orphan, golden::is_own_golden);
        let mut checked = Checked::new(Subject::file(orphan), orphan, Finding::Orphan { is_own });
        if let Err(error) = self.try_settle(orphan, is_own, prune, &mut checked) {
            checked.finding = Finding::Error(error);
        }
        checked
    }

    fn try_settle(
        &self,
        orphan: &Path,
        is_own: bool,
        prune: bool,
        checked: &mut Checked,
    ) -> Result<(), Error> {
        let (workspace, record) = (&self.batch.workspace, record::path_of(orphan));
        if let (Some(folder), Ok(png)) = (self.folder, Png::open_file(orphan)) {
            checked.view =
                folder.view(&checked.subject, [("golden", Some(&png)), ("new", None)], None)?;
        }
        if is_own && prune {
            checked.is_mended = workspace.remove(orphan, |_| is_own)?;
            workspace.remove(&record, record::is_record)?;
        } else if is_own && self.guard.advice().is_none() {
            let mut command = format!("{} {}", shell::REMOVE, shell::path(orphan));
            if workspace.may_remove(&record, record::is_record) {
                command += &format!(" {}", shell::path(&record));
            }
            checked.accept = Some(command);
        }
        Ok(())
    }
}
