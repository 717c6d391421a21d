//! Finds the scenes that a command's paths stand for.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use smol_str::SmolStr;
use walkdir::{DirEntry, WalkDir};

use super::survey::{self, Nature};
use crate::error::{Error, Fault, printable};
use crate::files::{self, has_extension, is_sidecar};
use crate::read::Loader;
use crate::report::{Subject, counted};
use crate::scene::Series;

/// Stands for standard input or standard output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// One image to be made.
#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    /// The path below the folder that was searched, or a lone file's name.
    pub name: PathBuf,
    /// Why there is no scene here, if the search already knows. It fails like any bad scene.
    pub fault: Option<Error>,
    /// Whether the file may have vars or an `[output]`, so that it must be read to be planned.
    pub may_be_template: bool,
    /// The file, if it has been read already, or else what was read before that failed.
    pub opened: Option<Result<Arc<Series>, Arc<Loader>>>,
    /// The turn of its file's `[output]`, and its name unless the row is too bad to give one.
    pub image: Option<(usize, Option<SmolStr>)>,
}

#[derive(Default)]
pub struct Found {
    /// In the order of the paths, and by name within a folder. A scene that is found twice counts once.
    pub sources: Vec<Source>,
    /// TOML files of other programs.
    pub foreign: Vec<Source>,
    /// Files that are only for `include`.
    pub libraries: Vec<Source>,
    /// Links to nothing, which may have led to a folder of scenes.
    pub dangling: Vec<Source>,
    /// Templates whose `[output]` has no turns.
    pub barren: Vec<PathBuf>,
}

impl Source {
    fn new(path: &Path, below: Option<&Path>, fault: Option<Fault>) -> Self {
        let name = below.and_then(|folder| path.strip_prefix(folder).ok());
        let name = name.or(path.file_name().map(Path::new)).unwrap_or(path);
        Self {
            path: path.to_owned(),
            name: name.to_owned(),
            fault: fault.map(|fault| fault.in_file(path)),
            may_be_template: true,
            opened: None,
            image: None,
        }
    }

    pub fn image_name(&self) -> Option<&SmolStr> {
        self.image.as_ref()?.1.as_ref()
    }

    pub fn subject(&self) -> Subject {
        let image = self.image_name().cloned();
        Subject { image, is_one_of_many: self.image.is_some(), ..Subject::file(&self.path) }
    }

    /// Where its image goes, if the scene were at `place`.
    pub fn image_at(&self, place: &Path) -> PathBuf {
        match self.image_name() {
            Some(name) => place.with_extension("").join(format!("{name}.png")),
            None => place.with_extension("png"),
        }
    }
}

impl Found {
    pub fn of(paths: &[PathBuf]) -> Self {
        let mut found = Self::default();
        for path in paths {
            match path.metadata() {
                _ if is_stream(path) => found.sources.push(Source::new(path, None, None)),
                Ok(metadata) if metadata.is_dir() => found.search(path),
                Ok(metadata) => {
                    let may_be_template = !metadata.is_file() || survey::may_be_template(path);
                    found.sources.push(Source { may_be_template, ..Source::new(path, None, None) });
                }
                Err(error) => {
                    let fault = Fault::io_at("read the file", path, &error);
                    found.sources.push(Source::new(path, None, Some(fault)));
                }
            }
        }
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            found.sources.retain(|source| seen.insert((source.path.clone(), source.name.clone())));
        }
        found
    }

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
            Ok(entry) => match survey::nature(entry.path()) {
                Nature::Foreign => self.foreign.push(source(entry.path(), None)),
                Nature::Library => self.libraries.push(source(entry.path(), None)),
                Nature::Scene { may_be_template } => {
                    self.sources.push(Source { may_be_template, ..source(entry.path(), None) });
                }
            },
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

    /// What to say of the files that give no image.
    pub fn notes(&self) -> Vec<String> {
        let barren =
            |path: &PathBuf| format!("note: {} gives no images", printable(&files::slashed(path)));
        self.note_on_foreign().into_iter().chain(self.barren.iter().map(barren)).collect()
    }

    fn note_on_foreign(&self) -> Option<String> {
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
