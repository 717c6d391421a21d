//! Finds the scenes that a command's paths stand for.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Fault};
use crate::files::{self, has_extension};
use crate::parse;
use crate::scene::Scene;

/// Stands for standard input or standard output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub struct Source {
    pub path: PathBuf,
    /// The path below the folder that was searched, or a lone file's name.
    pub name: PathBuf,
    /// Why there is no scene here, if the search already knows. It fails like any bad scene.
    pub fault: Option<Fault>,
}

impl Source {
    pub fn load(&self) -> Result<Scene, Error> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone().in_file(&self.path));
        }
        if !is_stream(&self.path) {
            return Scene::load(&self.path);
        }
        let name = Path::new("<stdin>");
        let bytes = files::read_stream(io::stdin().lock(), 0).map_err(|f| f.in_file(name))?;
        parse::parse(&bytes, Some(name))
    }

    fn new(path: &Path, below: Option<&Path>, fault: Option<Fault>) -> Self {
        let name = below.and_then(|folder| path.strip_prefix(folder).ok());
        let name = name.or(path.file_name().map(Path::new)).unwrap_or(path);
        Self { path: path.to_owned(), name: name.to_owned(), fault }
    }
}

/// In the order of `paths`, and by name within a folder. A scene that is found twice counts once.
pub fn find(paths: &[PathBuf]) -> Vec<Source> {
    let mut sources = Vec::new();
    for path in paths {
        match path.metadata() {
            _ if is_stream(path) => sources.push(Source::new(path, None, None)),
            Ok(metadata) if metadata.is_dir() => sources.extend(search(path)),
            found => {
                let fault = found.err().map(|error| Fault::io("read the file", &error));
                sources.push(Source::new(path, None, fault));
            }
        }
    }
    if paths.len() > 1 {
        let mut seen = HashSet::new();
        sources.retain(|source| seen.insert((source.path.clone(), source.name.clone())));
    }
    sources
}

fn search(folder: &Path) -> Vec<Source> {
    let source = |path: &Path, fault| Some(Source::new(path, Some(folder), fault));
    let visit = |entry: walkdir::Result<DirEntry>| match entry {
        Ok(entry) if entry.file_type().is_dir() || !is_scene_name(entry.path()) => None,
        Ok(entry) if entry.file_type().is_file() => source(entry.path(), None),
        Ok(entry) => {
            source(entry.path(), Some(Fault::new("this is not a regular file", "remove it")))
        }
        // A link back to a parent leads to no new scene, and a broken one matters only by name.
        Err(error) => {
            let (path, cause) = (error.path().unwrap_or(folder), error.io_error()?);
            let matters = cause.kind() != io::ErrorKind::NotFound || is_scene_name(path);
            source(path, Some(Fault::io("read it", cause))).filter(|_| matters)
        }
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let mut sources: Vec<_> = walk.into_iter().filter_map(visit).collect();
    if sources.is_empty() {
        let fault = Fault::new("this folder has no scenes", "name a folder that holds .toml files");
        sources.push(Source::new(folder, None, Some(fault)));
    }
    sources
}

/// Emacs keeps locks as `.#NAME`, and macOS keeps metadata as `._NAME`.
fn is_scene_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    has_extension(path, "toml") && !name.starts_with(b".#") && !name.starts_with(b"._")
}
