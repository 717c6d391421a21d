//! Where each scene's image goes. Clashes are refused before anything is written.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::path::{Component, Path, PathBuf};

use super::sources::{Source, is_stream};
use crate::error::{Error, Fault, quoted};
use crate::files::{dangling_link, folded, has_extension};
use crate::read::Loader;

pub struct Job {
    pub source: Source,
    pub target: PathBuf,
}

pub struct Plan {
    pub jobs: Vec<Job>,
    /// To be said once.
    pub notes: Vec<String>,
}

/// The targets of `render`, given its `-o`.
pub fn of_render(sources: Vec<Source>, output: Option<&Path>) -> Result<Plan, Error> {
    let has_stdin = sources.iter().any(|source| is_stream(&source.path));
    let Some(output) = output.or(has_stdin.then_some(Path::new("-"))) else {
        return assign(sources, |source| source.image_at(&source.path));
    };
    refuse_device(output)?;
    let ends_in_slash = output.to_string_lossy().ends_with(std::path::is_separator);
    if !is_stream(output) && (ends_in_slash || output.is_dir() || output.extension().is_none()) {
        return in_folder(sources, output);
    }
    if !is_stream(output) {
        require_png(output, "end it in .png, or in / if it is a folder")?;
    }
    if sources.len() > 1 {
        let message = format!("{} scenes cannot be written to one image", sources.len());
        return Err(Fault::new(
            message,
            "give -o a folder, or name one scene, or one image with --only",
        )
        .into());
    }
    if is_stream(output) {
        refuse_terminal()?;
    }
    assign(sources, |_| output.to_owned())
}

/// Targets that mirror the searched tree below `folder`.
pub fn in_folder(sources: Vec<Source>, folder: &Path) -> Result<Plan, Error> {
    if sources.iter().any(|source| is_stream(&source.path)) {
        let message = "standard input has no name for its image to take in a folder";
        return Err(Fault::new(message, "name the scene's file, or render with -o NAME.png").into());
    }
    if let Some(fault) = dangling_link(folder) {
        return Err(fault.in_file(folder));
    }
    if folder.exists() && !folder.is_dir() {
        return Err(Fault::new("this is a file, not a folder", "name a folder").in_file(folder));
    }
    assign(sources, |source| source.image_at(&folder.join(&source.name)))
}

pub fn require_png(output: &Path, help: &str) -> Result<(), Error> {
    refuse_device(output)?;
    if has_extension(output, "png") {
        return Ok(());
    }
    Err(Fault::new("only PNG is written, and this name does not end in .png", help).in_file(output))
}

fn refuse_device(output: &Path) -> Result<(), Error> {
    let is_special = output.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir());
    if is_special
        || ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|device| output.starts_with(device))
    {
        let help = "name a .png file; `render` writes to standard output with -o -";
        return Err(Fault::new(
            "this is a device or a pipe, and images are written to files",
            help,
        )
        .in_file(output));
    }
    Ok(())
}

/// Refuses to write over a file that the scene has read, such as a picture.
pub fn spare_inputs(output: &Path, loader: &Loader) -> Result<(), Error> {
    if loader.has_read(output) { Err(overwrites_input(output)) } else { Ok(()) }
}

fn refuse_terminal() -> Result<(), Error> {
    if io::stdout().is_terminal() {
        let help = "redirect standard output, or use -o NAME.png";
        return Err(Fault::new("PNG bytes are not written to a terminal", help).into());
    }
    Ok(())
}

pub fn overwrites_input(output: &Path) -> Error {
    Fault::new("the output would replace an input", "choose another name with -o").in_file(output)
}

fn assign(sources: Vec<Source>, target: impl Fn(&Source) -> PathBuf) -> Result<Plan, Error> {
    let jobs: Vec<_> =
        sources.into_iter().map(|source| Job { target: target(&source), source }).collect();
    let real = || jobs.iter().filter(|job| job.source.fault.is_none() && !is_stream(&job.target));

    let (mut paths, mut notes) = (RealPaths::default(), Vec::new());
    let mut writers: HashMap<String, Vec<&Job>> = HashMap::new();
    for job in real() {
        let target = paths.of(&job.target);
        let alike = writers.entry(folded(&target)).or_default();
        for other in alike.iter() {
            let [a, b] = [other, job].map(|job| quoted(&job.source.path.to_string_lossy()));
            let help = "rename one, or name a folder that holds both, so that their paths are kept";
            if paths.of(&other.target) == target || ignores_case(&target) {
                return Err(Fault::new(format!("{a} and {b} would have the same image"), help)
                    .in_file(&job.target));
            }
            notes.push(format!(
                "warning: on macOS and Windows, {a} and {b} would have the same image; {help}"
            ));
        }
        alike.push(job);
    }
    let mut inputs: Vec<_> = real().map(|job| &job.source.path).collect();
    inputs.dedup();
    for input in inputs {
        let input = paths.of(input);
        if let Some(job) = writers
            .get(&folded(&input))
            .and_then(|alike| alike.iter().find(|job| paths.of(&job.target) == input))
        {
            return Err(overwrites_input(&job.target));
        }
    }
    Ok(Plan { jobs, notes })
}

/// Whether the disk at `path` takes two spellings of a name as one, by a folder that is there.
fn ignores_case(path: &Path) -> bool {
    let probe = |known: &Path| {
        let name = known.file_name()?.to_str().filter(|_| known.exists())?;
        let other = [name.to_ascii_uppercase(), name.to_ascii_lowercase()]
            .into_iter()
            .find(|other| other != name)?;
        let is_listed =
            known.parent()?.read_dir().ok()?.flatten().any(|entry| entry.file_name() == *other);
        Some(!is_listed && known.with_file_name(other).exists())
    };
    path.ancestors().find_map(probe).unwrap_or(cfg!(any(windows, target_os = "macos")))
}

/// Resolves links and dots, also in paths that do not exist yet. Folders are looked up once.
#[derive(Default)]
pub struct RealPaths(HashMap<PathBuf, PathBuf>);

impl RealPaths {
    pub fn of(&mut self, path: &Path) -> PathBuf {
        let (Some(parent), Some(last)) = (path.parent(), path.components().next_back()) else {
            return Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.to_owned());
        };
        if !self.0.contains_key(parent) {
            let real = self.of(parent);
            self.0.insert(parent.to_owned(), real);
        }
        let folder = &self.0[parent];
        let joined = match last {
            Component::CurDir => folder.clone(),
            Component::ParentDir => folder.parent().unwrap_or(folder).to_owned(),
            _ => folder.join(last),
        };
        if joined.is_symlink() { joined.canonicalize().unwrap_or(joined) } else { joined }
    }
}
