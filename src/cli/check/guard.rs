//! Keeps `check` from overwriting or removing a golden of another scene, or of one it cannot see.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::cli::shell;
use crate::cli::sources::Found;
use crate::cli::targets::Job;
use crate::error::{Error, Fault, quoted};
use crate::golden::{self, LargerTree, Spellings};

pub struct Guard<'a> {
    paths: &'a [PathBuf],
    goldens: &'a Path,
    /// Decided when it is first needed, which is before anything is written.
    larger_tree: OnceLock<Option<LargerTree>>,
}

impl<'a> Guard<'a> {
    pub fn new(paths: &'a [PathBuf], goldens: &'a Path) -> Self {
        Self { paths, goldens, larger_tree: OnceLock::new() }
    }

    pub fn may_write(&self, golden: &Path) -> Result<(), Error> {
        let Some(LargerTree { part, rival }) = self.larger_tree() else { return Ok(()) };
        let message = format!(
            "not written: these goldens are of a larger tree, which has {}",
            quoted(&rival.to_string_lossy())
        );
        let help = format!(
            "use --golden {}; if they really are this folder's, remove the ones to be written again",
            shell::path(part)
        );
        Err(Fault::new(message, help).in_file(golden))
    }

    pub fn advice(&self) -> Option<String> {
        let part = shell::path(&self.larger_tree()?.part);
        Some(format!("These goldens are of a larger tree. To check this part, use --golden {part}"))
    }

    fn larger_tree(&self) -> Option<&LargerTree> {
        let find = || {
            let existing = golden::pngs_below(self.goldens).ok()?;
            // A shell's pattern can name thousands of files, all in a few folders.
            let folders = self.paths.iter().filter_map(|path| {
                if path.is_dir() { Some(path.as_path()) } else { path.parent() }
            });
            let folders: BTreeSet<_> = folders.collect();
            // Both ways, since a link can lead into a tree or out of one.
            let spellings = |folder: &Path| {
                [
                    std::path::absolute(Path::new(".").join(folder)),
                    Path::new(".").join(folder).canonicalize(),
                ]
            };
            let is_plain =
                |folder: &PathBuf| folder.components().all(|part| part.as_os_str() != "..");
            let folders: BTreeSet<_> =
                folders.into_iter().flat_map(spellings).flatten().filter(is_plain).collect();
            folders
                .iter()
                .find_map(|folder| LargerTree::find(folder, &folders, self.goldens, &existing))
        };
        self.larger_tree.get_or_init(find).as_ref()
    }
}

/// Makes scenes of what was passed over but has goldens: a file that has been emptied, or a link
/// whose folder is absent. They then fail as scenes do, and nothing is pruned.
pub fn claim_unseen(found: &mut Found, goldens: &Path) {
    let has_goldens = |name: &Path| {
        goldens.join(name).with_extension("png").is_file()
            || goldens.join(name.with_extension("")).is_dir()
    };
    found.sources.extend(found.foreign.extract_if(.., |file| has_goldens(&file.name)));
    found.sources.extend(found.libraries.extract_if(.., |file| has_goldens(&file.name)));
    found.sources.extend(found.dangling.extract_if(.., |link| goldens.join(&link.name).is_dir()));
}

/// Points each job at its golden where that is spelt with other accents.
pub fn respell(jobs: &mut [Job], goldens: &Path) -> Result<(), Error> {
    let has_accents = |job: &Job| !job.target.as_os_str().is_ascii();
    if jobs.iter().any(|job| has_accents(job) && !job.target.exists()) {
        let mut spellings = Spellings::new(
            golden::pngs_below(goldens)?,
            &jobs.iter().map(|job| job.target.as_path()).collect(),
        );
        for job in jobs.iter_mut().filter(|job| has_accents(job)) {
            job.target = spellings.take(&job.target).unwrap_or_else(|| job.target.clone());
        }
    }
    Ok(())
}
