//! Goldens that belong to no scene.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::error::{Error, Fault};
use crate::files::has_extension;

/// The PNG files below `folder` that are not `expected`, apart from those below `spared`.
///
/// Links to folders are not followed: what they lead to is not ours to remove.
pub fn orphans(
    folder: &Path,
    expected: &[&Path],
    spared: Option<&Path>,
) -> Result<Vec<PathBuf>, Error> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let named: HashSet<_> = expected.iter().copied().collect();
    let mut orphans = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry.map_err(|e| Fault::io("list the goldens", &e.into()).in_file(folder))?;
        let path = entry.path();
        if !entry.file_type().is_dir() && has_extension(path, "png") && !named.contains(path) {
            orphans.push(entry.into_path());
        }
    }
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
