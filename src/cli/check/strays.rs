//! The goldens that no image of this run has. Some are orphans, and others are of files that the run
//! does not check.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::base::{Error, counted, printable, slashed};
use crate::cli::batch::Batch;
use crate::cli::report::check::Checked;
use crate::cli::report::{Folder, Subject};
use crate::cli::shell;
use crate::cli::sources::{Candidate, SceneFile, sole_image_at};
use crate::cli::targets::ImageFormat;
use crate::files::png::Png;
use crate::files::{self, Workspace};
use crate::inspect::diff::Tolerance;
use crate::inspect::golden::{self, Finding, Hindrance, Origin, Provenance, record};

/// A check that does not look for orphans reads no more records than this to see if there may be any.
const MOST_SAMPLED: usize = 1000;

#[derive(Default)]
pub struct Strays<'a> {
    pub orphans: Vec<Orphan<'a>>,
    /// What the check says of the goldens that it leaves alone.
    pub note: Option<String>,
}

pub struct Orphan<'a> {
    path: &'a Path,
    provenance: Provenance,
    /// The file of this run that used to give it.
    template: Option<&'a SceneFile>,
}

enum Stray<'a> {
    Orphan(Orphan<'a>),
    /// It is of this DOT file, which the search has passed over.
    OfGraph(&'a Path),
    /// It is of this file, which another command checks.
    OfOtherFile(PathBuf),
}

/// The files that a golden can be of.
pub struct Owners<'a> {
    goldens: &'a Path,
    workspace: &'a Workspace,
    scenes_by_real_path: HashMap<PathBuf, Vec<&'a SceneFile>>,
    graphs_by_stem: HashMap<&'a OsStr, Vec<&'a Candidate>>,
}

impl<'a> Owners<'a> {
    /// `graphs` are the DOT files that the search has passed over.
    pub fn new(goldens: &'a Path, batch: &'a Batch<'_>, graphs: &'a [Candidate]) -> Self {
        let workspace = &*batch.workspace;
        let mut owners = Self {
            goldens,
            workspace,
            scenes_by_real_path: HashMap::new(),
            graphs_by_stem: HashMap::new(),
        };
        for file in &batch.files {
            owners
                .scenes_by_real_path
                .entry(workspace.real_path(&file.path))
                .or_default()
                .push(file);
        }
        for graph in graphs {
            owners
                .graphs_by_stem
                .entry(graph.name.file_stem().unwrap_or_default())
                .or_default()
                .push(graph);
        }
        owners
    }

    /// For a check of whole folders.
    pub fn find_orphans(&self, strays: &'a [PathBuf]) -> Strays<'a> {
        let (mut orphans, mut owners, mut way_out) = (Vec::new(), Vec::new(), "");
        for path in strays {
            match self.classify(path) {
                Stray::Orphan(orphan) => orphans.push(orphan),
                Stray::OfOtherFile(file) => owners.push(file),
                Stray::OfGraph(file) => {
                    owners.push(file.to_owned());
                    way_out = " To check DOT files too, add --dot.";
                }
            }
        }
        let note = owners.first().map(|first| {
            let (count, first) = (counted(owners.len(), "golden"), printable(&slashed(first)));
            format!("Not checked: {count} that came from other files, such as {first}.{way_out}")
        });
        Strays { orphans, note }
    }

    /// For a check that does not look for orphans, for this `reason`.
    pub fn suspect_orphans(&self, strays: &'a [PathBuf], reason: &str) -> Strays<'a> {
        let is_an_orphan = |path: &'a PathBuf| matches!(self.classify(path), Stray::Orphan(_));
        let may_have_some = strays.len() > MOST_SAMPLED || strays.iter().any(is_an_orphan);
        let note = format!("There may be orphans. They are not looked for {reason}.");
        Strays { orphans: Vec::new(), note: may_have_some.then_some(note) }
    }

    fn classify(&self, path: &'a Path) -> Stray<'a> {
        let provenance = Provenance::of(path);
        if let Some(graph) = self.graph_of(path, &provenance) {
            return Stray::OfGraph(graph);
        }
        let mut template = None;
        if let Provenance::File(source) = &provenance {
            template = self.scene_that_has_dropped(path, source);
            if template.is_none() {
                return Stray::OfOtherFile(source.clone());
            }
        }
        Stray::Orphan(Orphan { path, provenance, template })
    }

    fn graph_of(&self, golden: &Path, provenance: &Provenance) -> Option<&'a Path> {
        for graph in self.graphs_by_stem.get(golden.file_stem()?)? {
            let is_where_a_search_puts_it =
                golden == sole_image_at(&self.goldens.join(&graph.name), ImageFormat::Png);
            // A file that is named alone has its golden at the top, whatever its folder.
            let is_at_the_top = golden.parent() == Some(self.goldens)
                && !matches!(provenance, Provenance::Gone { .. });
            if (is_where_a_search_puts_it || is_at_the_top) && provenance.may_be(&graph.path) {
                return Some(&graph.path);
            }
        }
        None
    }

    /// A file that still exists loses a golden only where this run would have put its images.
    fn scene_that_has_dropped(&self, golden: &Path, source: &Path) -> Option<&'a SceneFile> {
        for &scene in self.scenes_by_real_path.get(&self.workspace.real_path(source))? {
            let place = self.goldens.join(&scene.name);
            if golden == sole_image_at(&place, ImageFormat::Png)
                || golden.starts_with(place.with_extension(""))
            {
                return Some(scene);
            }
        }
        None
    }
}

/// What becomes of the orphans that rastrum may remove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    Prune,
    /// The command that removes each is shown.
    Offer,
    /// They may be of another tree.
    Keep,
}

impl Orphan<'_> {
    /// `None` if another run has removed it in the meantime.
    pub fn settle(
        &self,
        treatment: Treatment,
        workspace: &Workspace,
        report: Option<&Folder>,
    ) -> Option<Checked> {
        let path = self.path;
        let hindrance = if !workspace.may_remove(path, golden::is_own_golden) {
            Some(Hindrance::NotOwn)
        } else {
            self.provenance.may_be_elsewhere().then_some(Hindrance::MayHaveSource)
        };
        let origin = match (self.template, &self.provenance) {
            _ if !workspace.holds(&record::path_of(path)) => Origin::Unknown,
            (Some(file), _) => Origin::Template {
                file: file.path.clone(),
                row: golden::lost_row(path, &file.access.asked_for()).map(Box::new),
            },
            (None, Provenance::Gone { path, .. }) if hindrance.is_none() => {
                Origin::FileThatIsGone(path.clone())
            }
            (None, _) => Origin::Unknown,
        };
        let mut checked =
            Checked::new(Subject::file(path), path, Finding::Orphan { hindrance, origin });
        let treatment = if hindrance.is_some() { Treatment::Keep } else { treatment };
        if let Err(error) = self.treat(treatment, workspace, report, &mut checked) {
            checked.finding = Finding::Error(error);
        }
        let has_vanished = !checked.is_mended && files::is_absent(path) && !files::is_link(path);
        (!has_vanished).then_some(checked)
    }

    fn treat(
        &self,
        treatment: Treatment,
        workspace: &Workspace,
        report: Option<&Folder>,
        checked: &mut Checked,
    ) -> Result<(), Error> {
        let (path, record) = (self.path, record::path_of(self.path));
        if let (Some(report), Ok(png)) = (report, Png::open_file(path)) {
            let sides = [("golden", Some(&png)), ("new", None)];
            checked.view = report.view(&checked.subject, sides, None, Tolerance::NONE)?;
        }
        match treatment {
            Treatment::Prune => {
                checked.is_mended = workspace.remove(path, |_| true)?;
                workspace.remove(&record, record::is_record)?;
            }
            Treatment::Offer => {
                let mut command = format!("{} {}", shell::REMOVE, shell::path(path));
                if workspace.may_remove(&record, record::is_record) {
                    command += &format!(" {}", shell::path(&record));
                }
                checked.accept = Some(command);
            }
            Treatment::Keep => {}
        }
        Ok(())
    }
}
