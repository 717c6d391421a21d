//! Lists the files below a folder, by name and at any depth.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{FileKind, failure, has_extension, is_sidecar};
use crate::base::Error;

/// What to do with a link to a folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Links {
    Follow,
    /// For a search whose finds may be deleted: what a link leads to belongs to another folder.
    Stop,
}

/// Everything but the folders, each with its kind or with why it cannot be looked at.
pub fn walk(folder: &Path, links: Links) -> impl Iterator<Item = (PathBuf, io::Result<FileKind>)> {
    let entries = WalkDir::new(folder).follow_links(links == Links::Follow).sort_by_file_name();
    entries.into_iter().filter_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_dir() => None,
        Ok(entry) => {
            let kind = FileKind::of(entry.file_type());
            Some((entry.into_path(), Ok(kind)))
        }
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            // The only error without an I/O error is a link back to a parent, which has nothing new.
            Some((path, Err(error.into_io_error()?)))
        }
    })
}

/// None, if the folder is not there.
pub fn pngs_below(folder: &Path, links: Links) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    if !folder.exists() {
        return Ok(found);
    }
    for (path, kind) in walk(folder, links) {
        if let Err(error) = kind {
            return Err(failure("list the images", &path, &error).in_file(&path));
        }
        if has_extension(&path, "png") && !is_sidecar(&path) {
            found.push(path);
        }
    }
    Ok(found)
}
