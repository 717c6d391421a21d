//! The images in a folder of goldens.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use crate::error::{Error, Fault};
use crate::files::{has_extension, is_sidecar};

/// Whether the search of a folder takes this for an image.
pub fn is_png(entry: &walkdir::DirEntry) -> bool {
    !entry.file_type().is_dir() && has_extension(entry.path(), "png") && !is_sidecar(entry.path())
}

/// Links to folders are not followed: what they lead to is not ours to remove.
pub fn pngs_below(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter(|_| folder.exists()) {
        let entry =
            entry.map_err(|error| Fault::io("list the images", &error.into()).in_file(folder))?;
        if is_png(&entry) {
            found.push(entry.into_path());
        }
    }
    Ok(found)
}

/// The PNG files below `folder` that are not `expected`, apart from those below `spared`.
pub fn orphans(
    folder: &Path,
    expected: &[&Path],
    spared: Option<&Path>,
) -> Result<Vec<PathBuf>, Error> {
    let named: HashSet<_> = expected.iter().copied().collect();
    let mut orphans = pngs_below(folder)?;
    orphans.retain(|path| !named.contains(path.as_path()));
    if !orphans.is_empty() {
        // Through a link, or on a disk that ignores letter case, a golden can have another name.
        let real: HashSet<_> = expected.iter().flat_map(|path| path.canonicalize()).collect();
        let spared = spared.and_then(|path| path.canonicalize().ok());
        let is_spared = |path: &Path| spared.as_ref().is_some_and(|dir| path.starts_with(dir));
        orphans
            .retain(|path| !path.canonicalize().is_ok_and(|p| real.contains(&p) || is_spared(&p)));
    }
    Ok(orphans)
}

/// Finds a file whose name has the same accents, composed or not. macOS writes them one way, and
/// Git and other systems the other.
pub struct Spellings(HashMap<String, PathBuf>);

impl Spellings {
    /// Of the `existing` files, those that are `wanted` as they are spelt are no one else's.
    pub fn new(existing: Vec<PathBuf>, wanted: &HashSet<&Path>) -> Self {
        let free = existing.into_iter().filter(|path| !wanted.contains(path.as_path()));
        Self(free.map(|path| (composed(&path), path)).collect())
    }

    pub fn take(&mut self, path: &Path) -> Option<PathBuf> {
        (!path.exists()).then(|| self.0.remove(&composed(path)))?
    }
}

fn composed(path: &Path) -> String {
    path.to_string_lossy().nfc().collect()
}
