//! Finds the scene files that a command's paths stand for.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use smol_str::SmolStr;

use super::report::Subject;
use super::targets::ImageFormat;
use super::workers::Workers;
use crate::base::{Error, Fault, counted, printable, slashed};
use crate::files;
use crate::files::{Access, FileKind, Links, is_sidecar};
use crate::format::dot::has_dot_extension;
use crate::scene::Series;
use crate::template::{Nature, has_a_scenes_ending};

/// Whether it is `-`, which stands for standard input or standard output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What the walk of a folder finds.
type Entry = (PathBuf, io::Result<FileKind>);

fn no_match(pattern: &Path) -> Fault {
    let text = pattern.to_string_lossy();
    let help = if text.contains("**") {
        "`**` is not supported: name the folder, which is searched at any depth"
    } else if text.starts_with('\'') {
        "leave out the single quotes, which cmd.exe does not remove"
    } else {
        "check its folder and its spelling; only `*` and `?` are special"
    };
    Fault::new("no file matches this pattern", help)
}

fn has_a_scenes_name(path: &Path) -> bool {
    has_a_scenes_ending(path) && !is_sidecar(path)
}

/// A file that a search has found, or that the user has named.
#[derive(Clone)]
pub struct Candidate {
    pub path: PathBuf,
    /// The path below the folder that was searched, or a lone file's name.
    pub name: PathBuf,
    /// Why there is no scene here, if the search already knows. It fails like any bad scene.
    pub fault: Option<Error>,
    /// A template, which may have vars or an `[output]`, must be read to be planned.
    pub nature: Nature,
}

/// A scene file whose images are known.
pub struct SceneFile {
    pub path: PathBuf,
    pub name: PathBuf,
    /// Why it could not be found or read.
    pub fault: Option<Error>,
    /// Each turn of its `[output]`, with its image's name unless the row is too bad to give one.
    pub images: Option<Vec<(usize, Option<SmolStr>)>>,
    /// The names of its vars and data.
    pub declared: Vec<SmolStr>,
    /// The file as it has been read, if that is kept.
    pub series: Option<Arc<Series>>,
    pub access: Arc<Access>,
    /// The value of `--scale`, at which a scene is loaded if it is too large at its own.
    pub scale: Option<f64>,
    /// As `SourceMap::is_private`.
    pub is_private: bool,
}

/// One image to be made.
#[derive(Clone)]
pub struct Source {
    pub file: Arc<SceneFile>,
    /// Among the file's images.
    pub index: usize,
}

impl Source {
    pub fn all_of(file: &Arc<SceneFile>) -> impl Iterator<Item = Self> + Clone {
        let count = file.images.as_ref().map_or(1, Vec::len);
        (0..count).map(|index| Self { file: file.clone(), index })
    }

    pub fn turn(&self) -> usize {
        self.file.images.as_ref().map_or(0, |images| images[self.index].0)
    }

    pub fn image_name(&self) -> Option<&SmolStr> {
        self.file.images.as_ref()?[self.index].1.as_ref()
    }

    /// Whether it is known to give no image: its file cannot be read, or its row has no name.
    pub fn is_broken(&self) -> bool {
        self.file.fault.is_some() || (self.file.images.is_some() && self.image_name().is_none())
    }

    pub fn subject(&self) -> Subject {
        let image = self.image_name().cloned();
        let turn = (self.file.images.is_some() && image.is_none()).then(|| self.turn() + 1);
        Subject { image, turn, ..Subject::file(&self.file.path) }
    }

    /// Where its image goes, if the scene were at `place`.
    pub fn image_at(&self, place: &Path, format: ImageFormat) -> PathBuf {
        match self.image_name() {
            Some(name) => place.with_extension("").join(format!("{name}.{format}")),
            None => sole_image_at(place, format),
        }
    }
}

/// Where the image of a scene with no `[output]` goes, if the scene were at `place`.
pub fn sole_image_at(place: &Path, format: ImageFormat) -> PathBuf {
    let mut name = place.file_stem().unwrap_or_default().to_owned();
    name.push(format!(".{format}"));
    place.with_file_name(name)
}

#[derive(Default)]
pub struct Search {
    /// In the order of the paths, and by name within a folder. A scene that is found twice counts once.
    pub scenes: Vec<Candidate>,
    /// TOML files of other programs.
    pub foreign: Vec<Candidate>,
    /// Files that are only for `include`.
    pub libraries: Vec<Candidate>,
    /// DOT files in the folders, unless `--dot` makes scenes of them.
    pub graphs: Vec<Candidate>,
    /// Links to nothing, which may have led to a folder of scenes.
    pub dangling: Vec<Candidate>,
}

impl Candidate {
    fn new(path: &Path, below: Option<&Path>, fault: Option<Fault>) -> Self {
        let name = below.and_then(|folder| path.strip_prefix(folder).ok());
        let name = name.or(path.file_name().map(Path::new)).unwrap_or(path);
        Self {
            path: path.to_owned(),
            name: name.to_owned(),
            fault: fault.map(|fault| fault.in_file(path)),
            nature: Nature::PossibleTemplate,
        }
    }
}

impl Search {
    pub fn of(paths: &[PathBuf], takes_dot: bool, workers: &Workers) -> Result<Self, Error> {
        let mut search = Self::default();
        for path in paths {
            let mut scene = Candidate::new(path, None, None);
            match files::kind_of(path) {
                _ if is_dash(path) => {}
                Ok(FileKind::Stream) => {}
                Ok(FileKind::File) => scene.nature = Nature::of(path),
                Ok(FileKind::Folder) => {
                    search.folder(path, takes_dot, workers)?;
                    continue;
                }
                Err(error) if files::is_unmatched_pattern(path, &error) => {
                    scene.fault = Some(no_match(path).in_file(path));
                }
                Err(error) => {
                    scene.fault = Some(files::failure("read the file", path, &error).in_file(path));
                }
            }
            search.scenes.push(scene);
        }
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            search.scenes.retain(|scene| seen.insert((scene.path.clone(), scene.name.clone())));
        }
        Ok(search)
    }

    fn folder(&mut self, folder: &Path, takes_dot: bool, workers: &Workers) -> Result<(), Error> {
        let (known, known_graphs) = (self.scenes.len(), self.graphs.len());
        let is_of_interest = |(path, kind): &Entry| kind.is_err() || has_a_scenes_name(path);
        let mut entries = Vec::from_iter(files::walk(folder, Links::Follow).filter(is_of_interest));
        if !takes_dot {
            for (path, _) in entries.extract_if(.., |(path, _)| has_dot_extension(path)) {
                self.graphs.push(Candidate::new(&path, Some(folder), None));
            }
        }
        // Telling a scene from other TOML takes a read of each file, so the workers share it.
        let nature_of =
            |(path, kind): &Entry| Ok(matches!(kind, Ok(FileKind::File)).then(|| Nature::of(path)));
        workers.run_quietly(&entries, nature_of, |entry, nature| {
            // A file that caused a panic does so again when it is planned, and is reported then.
            self.visit(entry, nature.unwrap_or(Some(Nature::PossibleTemplate)), folder);
        })?;
        if self.scenes.len() == known {
            let fault = self.dangling.last().and_then(|link| files::dangling_link(&link.path));
            let help = if self.graphs.len() > known_graphs {
                "add --dot to take its DOT files"
            } else if takes_dot {
                "name a folder that holds .toml, .dot or .gv files"
            } else {
                "name a folder that holds .toml files"
            };
            let fault = fault.unwrap_or(Fault::new("this folder has no scenes", help));
            self.scenes.push(Candidate::new(folder, None, Some(fault)));
        }
        Ok(())
    }

    /// Only a regular file has a `nature`.
    fn visit(&mut self, (path, kind): &Entry, nature: Option<Nature>, folder: &Path) {
        let found = |fault| Candidate::new(path, Some(folder), fault);
        if let Err(error) = kind {
            let unread = found(Some(files::failure("read it", path, error)));
            if error.kind() == io::ErrorKind::NotFound && !has_a_scenes_name(path) {
                self.dangling.push(unread);
            } else {
                self.scenes.push(unread);
            }
            return;
        }
        match nature {
            Some(Nature::Foreign) => self.foreign.push(found(None)),
            Some(Nature::Library) => self.libraries.push(found(None)),
            Some(nature) => self.scenes.push(Candidate { nature, ..found(None) }),
            None => {
                let fault = Fault::new("this is not a regular file", "remove it");
                self.scenes.push(found(Some(fault)));
            }
        }
    }

    pub fn note_on_foreign(&self) -> Option<String> {
        const MOST_NAMED: usize = 3;
        if self.foreign.is_empty() {
            return None;
        }
        let named = self.foreign.iter().take(MOST_NAMED);
        let names = Vec::from_iter(named.map(|file| printable(&slashed(&file.path))));
        let more = if self.foreign.len() > MOST_NAMED { ", ..." } else { "" };
        let count = counted(self.foreign.len(), "TOML file");
        Some(format!(
            "note: passed over {count} with no key of a scene: {}{more}",
            names.join(", ")
        ))
    }
}
