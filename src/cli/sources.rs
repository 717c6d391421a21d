//! Finds the scenes that a command's paths stand for.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use walkdir::{DirEntry, WalkDir};

use super::survey;
use crate::error::{Diagnostic, Error, Fault, printable};
use crate::files::{self, has_extension, is_sidecar};
use crate::read::Loader;
use crate::report::{Subject, counted};
use crate::scene::{self, Scene};

/// Stands for standard input or standard output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

#[derive(Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Let scenes use files below this folder too
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,

    /// Treat warnings, such as text that is cut off, as errors
    #[arg(long)]
    strict: bool,
}

pub struct Source {
    pub path: PathBuf,
    /// The path below the folder that was searched, or a lone file's name.
    pub name: PathBuf,
    /// Why there is no scene here, if the search already knows. It fails like any bad scene.
    pub fault: Option<Error>,
}

#[derive(Default)]
pub struct Found {
    /// In the order of the paths, and by name within a folder. A scene that is found twice counts once.
    pub sources: Vec<Source>,
    /// TOML files of other programs.
    pub foreign: Vec<Source>,
    /// Links to nothing, which may have led to a folder of scenes.
    pub dangling: Vec<Source>,
}

impl Source {
    fn new(path: &Path, below: Option<&Path>, fault: Option<Fault>) -> Self {
        let name = below.and_then(|folder| path.strip_prefix(folder).ok());
        let name = name.or(path.file_name().map(Path::new)).unwrap_or(path);
        Self {
            path: path.to_owned(),
            name: name.to_owned(),
            fault: fault.map(|fault| fault.in_file(path)),
        }
    }

    pub fn subject(&self) -> Subject {
        Subject::file(&self.path)
    }

    /// Where its image goes, if the scene were at `place`.
    pub fn image_at(&self, place: &Path) -> PathBuf {
        place.with_extension("png")
    }
}

impl SceneOptions {
    pub fn find(&self, paths: &[PathBuf]) -> Result<Found, Error> {
        if let Some(root) = self.root.as_ref().filter(|root| !root.is_dir()) {
            return Err(Fault::new("--root is not a folder", "check the path and its spelling")
                .in_file(root));
        }
        let mut found = Found::default();
        for path in paths {
            match path.metadata() {
                _ if is_stream(path) => found.sources.push(Source::new(path, None, None)),
                Ok(metadata) if metadata.is_dir() => found.search(path),
                file => {
                    let fault = file.err().map(|error| Fault::io_at("read the file", path, &error));
                    found.sources.push(Source::new(path, None, fault));
                }
            }
        }
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            found.sources.retain(|source| seen.insert((source.path.clone(), source.name.clone())));
        }
        Ok(found)
    }

    /// Also gives the files that the scene has asked for, whether it could be read or not.
    pub fn load(&self, source: &Source) -> (Result<Scene, Error>, Vec<PathBuf>) {
        let loader = Arc::new(Loader::below(self.root.as_deref()));
        let (name, bytes) = match &source.fault {
            Some(error) => return (Err(error.clone()), Vec::new()),
            None if is_stream(&source.path) => {
                (Path::new("<stdin>"), files::read_stream(io::stdin().lock(), 0))
            }
            None => (source.path.as_path(), files::read(&source.path)),
        };
        let scene = bytes
            .map_err(|fault| fault.in_file(name))
            .and_then(|bytes| scene::load(bytes, Some(name), loader.clone()));
        (scene, loader.inputs())
    }

    /// The scene's warnings, unless they are errors.
    pub fn warnings(&self, scene: &Scene) -> Result<Vec<Diagnostic>, Error> {
        let warnings = scene.warnings();
        Error::strict(if self.strict { &warnings } else { &[] }).map(|()| warnings)
    }

    /// The options as they would be typed.
    pub fn words(&self) -> Vec<String> {
        let root = self.root.as_deref().map(|root| format!("--root {}", super::shell::path(root)));
        root.into_iter().chain(self.strict.then(|| "--strict".to_owned())).collect()
    }
}

impl Found {
    fn search(&mut self, folder: &Path) {
        let known = self.sources.len();
        for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
            self.visit(entry, folder);
        }
        if self.sources.len() == known {
            let fault = self.dangling.last().and_then(|link| files::dangling_link(&link.path));
            let fault = fault.unwrap_or(Fault::new(
                "this folder has no scenes",
                "name a folder that holds .toml files",
            ));
            self.sources.push(Source::new(folder, None, Some(fault)));
        }
    }

    fn visit(&mut self, entry: walkdir::Result<DirEntry>, folder: &Path) {
        let source = |path: &Path, fault| Source::new(path, Some(folder), fault);
        match entry {
            Ok(entry) if entry.file_type().is_dir() || !is_scene_name(entry.path()) => {}
            Ok(entry) if !entry.file_type().is_file() => {
                self.sources.push(source(
                    entry.path(),
                    Some(Fault::new("this is not a regular file", "remove it")),
                ));
            }
            Ok(entry) if survey::is_foreign(entry.path()) => {
                self.foreign.push(source(entry.path(), None))
            }
            Ok(entry) => self.sources.push(source(entry.path(), None)),
            // A link back to a parent has no cause, and leads to no new scene.
            Err(error) => {
                let (path, Some(cause)) = (error.path().unwrap_or(folder), error.io_error()) else {
                    return;
                };
                let may_hide_scenes =
                    cause.kind() == io::ErrorKind::NotFound && !is_scene_name(path);
                let list = if may_hide_scenes { &mut self.dangling } else { &mut self.sources };
                list.push(source(path, Some(Fault::io_at("read it", path, cause))));
            }
        }
    }

    /// What to say of the files that are no scenes.
    pub fn note(&self) -> Option<String> {
        const MOST_NAMED: usize = 3;
        let names: Vec<_> = self
            .foreign
            .iter()
            .take(MOST_NAMED)
            .map(|file| printable(&files::slashed(&file.path)))
            .collect();
        let more = if self.foreign.len() > MOST_NAMED { ", ..." } else { "" };
        let count = counted(self.foreign.len(), "TOML file");
        (!names.is_empty()).then(|| {
            format!("note: passed over {count} with no key of a scene: {}{more}", names.join(", "))
        })
    }
}

fn is_scene_name(path: &Path) -> bool {
    has_extension(path, "toml") && !is_sidecar(path)
}
