//! Expands `*` and `?` in a path, as `sh` does and the shells of Windows do not.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use glob::{MatchOptions, Pattern};

/// Replaces each pattern by the paths that it matches, in the order of their names.
///
/// A path stays as it is if there is a file of that name, or if nothing matches, or if a folder on
/// the way cannot be listed. Reading it then gives the error.
pub fn expand_patterns(paths: &mut Vec<PathBuf>) {
    for path in std::mem::take(paths) {
        match matches_of(&path) {
            Ok(found) if !found.is_empty() => paths.extend(found),
            _ => paths.push(path),
        }
    }
}

fn matches_of(pattern: &Path) -> io::Result<Vec<PathBuf>> {
    let text = pattern.to_string_lossy();
    // Shells disagree on `**`, and taking it for `*` would skip deeper scenes in silence.
    if !text.contains(['*', '?']) || text.contains("**") || pattern.symlink_metadata().is_ok() {
        return Ok(Vec::new());
    }
    let mut found = vec![PathBuf::new()];
    for part in pattern.components() {
        let name = part.as_os_str().to_string_lossy();
        let is_a_pattern = matches!(part, Component::Normal(_)) && name.contains(['*', '?']);
        for folder in std::mem::take(&mut found) {
            if is_a_pattern {
                found.extend(matches_in(&folder, &name)?);
            } else {
                found.push(folder.join(part));
            }
        }
    }
    let wants_folders = text.ends_with(std::path::is_separator);
    found.retain(|path| if wants_folders { path.is_dir() } else { may_exist(path) });
    Ok(found)
}

/// A link to nothing counts, and so does what may not be looked at, so that both are reported.
fn may_exist(path: &Path) -> bool {
    match path.symlink_metadata() {
        Ok(_) => true,
        Err(error) => error.kind() == io::ErrorKind::PermissionDenied,
    }
}

fn matches_in(folder: &Path, name: &str) -> io::Result<Vec<PathBuf>> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    if !listed.is_dir() {
        return Ok(Vec::new());
    }
    // Brackets are common in the names of files, so they stand for themselves.
    let pattern = Pattern::new(&name.replace('[', "[[]")).unwrap_or_default();
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    let mut found = Vec::new();
    for entry in fs::read_dir(listed)? {
        let name = entry?.file_name();
        if pattern.matches_with(&name.to_string_lossy(), options) {
            // Alone, `-` would mean standard input.
            found.push(if name == "-" { listed.join(name) } else { folder.join(name) });
        }
    }
    found.sort();
    Ok(found)
}
