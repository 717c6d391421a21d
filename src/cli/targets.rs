//! Where each scene's image goes. Clashes are refused before anything is written.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::batch::Batch;
use super::sources::{Source, is_dash};
use crate::base::{Error, Fault, Keyword, keywords, quoted, slashed};
use crate::files;
use crate::files::png::SIGNATURE;
use crate::files::{Chosen, folded, has_extension};

/// For an image whose path rastrum has derived.
pub const AS_IMAGE: Chosen = Chosen::ByRastrum {
    is_of_its_kind: |path| {
        has_extension(path, "png")
            || files::read_start(path, SIGNATURE.len()).is_some_and(|start| start == SIGNATURE)
    },
};

const AS_SVG: Chosen = Chosen::ByRastrum { is_of_its_kind: |path| has_extension(path, "svg") };

keywords! {
    /// The kind of file that an image is written as. Its name is the file's ending.
    pub enum ImageFormat as "format" {
        /// Pixels.
        Png = "png",
        /// Outlines.
        Svg = "svg",
    }
}

impl ImageFormat {
    fn of_name(path: &Path) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| has_extension(path, format.name()))
    }

    /// That of `render`, given its `--to` and its `-o`.
    pub fn of_render(asked_for: Option<Self>, output: Option<&Path>) -> Result<Self, Error> {
        let file = output.filter(|output| !names_a_folder(output));
        match (asked_for, file.zip(file.and_then(Self::of_name))) {
            (Some(asked_for), Some((file, named))) if asked_for != named => {
                let message = format!("--to asks for {asked_for}, but this name ends in .{named}");
                Err(Fault::new(message, "leave out --to, which a file's name does not need")
                    .in_file(file))
            }
            (_, Some((_, named))) => Ok(named),
            (asked_for, None) => Ok(asked_for.unwrap_or(Self::Png)),
        }
    }
}

fn names_a_folder(output: &Path) -> bool {
    let ends_in_slash = output.to_string_lossy().ends_with(std::path::is_separator);
    ends_in_slash || files::is_folder(output) || output.extension().is_none()
}

pub enum Targets {
    BesideScenes(ImageFormat),
    /// They mirror the searched tree.
    InFolder(PathBuf, ImageFormat),
    File(PathBuf),
    StandardOutput(ImageFormat),
}

impl Targets {
    /// Those of `render`, given its `-o`.
    pub fn of_render(
        paths: &[PathBuf],
        output: Option<&Path>,
        format: ImageFormat,
    ) -> Result<Self, Error> {
        let Some(output) = output else {
            let has_stdin = paths.iter().any(|path| is_dash(path));
            return Ok(if has_stdin {
                Self::StandardOutput(format)
            } else {
                Self::BesideScenes(format)
            });
        };
        if is_dash(output) {
            return Ok(Self::StandardOutput(format));
        }
        refuse_device(output)?;
        if names_a_folder(output) {
            return Self::in_folder(paths, output, format);
        }
        if ImageFormat::of_name(output).is_none() {
            let message =
                "only PNG and SVG are written, and this name does not end in .png or .svg";
            return Err(Fault::new(message, "end it in one of those, or in / if it is a folder")
                .in_file(output));
        }
        Ok(Self::File(output.to_owned()))
    }

    pub fn in_folder(paths: &[PathBuf], folder: &Path, format: ImageFormat) -> Result<Self, Error> {
        if paths.iter().any(|path| is_dash(path)) {
            let message = "standard input has no name for its image to take in a folder";
            let help = "name the scene's file, or render with -o NAME.png or -o NAME.svg";
            return Err(Fault::new(message, help).into());
        }
        if let Some(fault) = files::dangling_link(folder) {
            return Err(fault.in_file(folder));
        }
        if files::is_file(folder) || files::is_stream(folder) {
            return Err(Fault::new("this is a file, not a folder", "name a folder").in_file(folder));
        }
        Ok(Self::InFolder(folder.to_owned(), format))
    }

    pub fn format(&self) -> ImageFormat {
        match self {
            Self::BesideScenes(format)
            | Self::InFolder(_, format)
            | Self::StandardOutput(format) => *format,
            Self::File(path) => ImageFormat::of_name(path).unwrap_or(ImageFormat::Png),
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        if let Self::InFolder(folder, _) = self { Some(folder) } else { None }
    }

    pub fn path_of(&self, source: &Source) -> PathBuf {
        match self {
            Self::BesideScenes(format) => source.image_at(&source.file.path, *format),
            Self::InFolder(folder, format) => {
                source.image_at(&folder.join(&source.file.name), *format)
            }
            Self::File(path) => path.clone(),
            Self::StandardOutput(_) => "-".into(),
        }
    }

    pub fn chosen(&self) -> Chosen {
        match self {
            Self::File(_) => Chosen::ByUser,
            Self::BesideScenes(ImageFormat::Svg) | Self::InFolder(_, ImageFormat::Svg) => AS_SVG,
            _ => AS_IMAGE,
        }
    }

    /// Refuses two images with one path. What only other systems would refuse gets a note.
    pub fn check_names(&self, batch: &mut Batch<'_>) -> Result<(), Error> {
        match self {
            Self::File(_) | Self::StandardOutput(_) if batch.sources.len() > 1 => {
                let message =
                    format!("{} scenes cannot be written to one image", batch.sources.len());
                let help = "give -o a folder, or name one scene, or one image with --only";
                Err(Fault::new(message, help).into())
            }
            Self::StandardOutput(ImageFormat::Png) if io::stdout().is_terminal() => {
                let help = "redirect standard output, or use -o NAME.png";
                Err(Fault::new("PNG bytes are not written to a terminal", help).into())
            }
            Self::File(_) | Self::StandardOutput(_) => Ok(()),
            Self::BesideScenes(_) | Self::InFolder(..) => {
                batch.notes.extend(notes_on_windows(&batch.sources));
                self.check_clashes(batch)
            }
        }
    }

    fn check_clashes(&self, batch: &mut Batch<'_>) -> Result<(), Error> {
        const HELP: &str =
            "rename one, or name a folder that holds both, so that their paths are kept";
        let Batch { sources, workspace, notes, .. } = batch;
        let real_target = |source: &Source| workspace.real_path(&self.path_of(source));
        // Millions of paths would take too much memory, so they are found again by their hashes.
        let hasher = RandomState::new();
        let mut latest_by_hash = HashMap::<u64, usize>::with_capacity(sources.len());
        let mut earlier_alike = HashMap::<usize, usize>::new();
        for (index, source) in sources.iter().enumerate().filter(|(_, one)| !one.is_broken()) {
            let target = real_target(source);
            let mut rival = latest_by_hash.insert(hasher.hash_one(folded(&target)), index);
            earlier_alike.extend(rival.map(|rival| (index, rival)));
            while let Some(other) = rival.map(|index| &sources[index]) {
                let [a, b] = [other, source].map(|one| quoted(&one.file.path.to_string_lossy()));
                let (other_target, image) =
                    (real_target(other), quoted(&slashed(&self.path_of(source))));
                let clash = format!("{a} and {b} would have the same image, {image}");
                if folded(&other_target) == folded(&target) {
                    if other_target == target || files::ignores_case(&target) {
                        let are_neighbours = other.file.path.parent() == source.file.path.parent();
                        let help = if are_neighbours { "rename or remove one" } else { HELP };
                        return Err(Fault::new(clash, help).in_file(&source.file.path));
                    }
                    notes.push(format!("warning: on macOS and Windows, {clash}; {HELP}"));
                }
                rival = rival.and_then(|index| earlier_alike.get(&index).copied());
            }
        }
        Ok(())
    }

    /// Refuses the run if any image may not be written.
    pub fn check_places(&self, batch: &Batch<'_>) -> Result<(), Error> {
        if !matches!(self, Self::StandardOutput(_)) {
            for source in batch.sources.iter().filter(|source| !source.is_broken()) {
                batch.workspace.place_for(&self.path_of(source), self.chosen())?;
            }
        }
        Ok(())
    }
}

/// For the names of scene files. Those that `[output]` gives have warnings of their own.
fn notes_on_windows(sources: &[Source]) -> impl Iterator<Item = String> {
    const MOST_NOTES: usize = 20;
    let scenes = sources.iter().filter(|source| source.index == 0 && !source.is_broken());
    let note = |Source { file, .. }: &Source| {
        let why = files::why_not_on_windows(&slashed(&file.name))?;
        Some(format!("warning: {}: {why}; rename it", quoted(&slashed(&file.path))))
    };
    scenes.filter_map(note).take(MOST_NOTES)
}

pub fn require_png(output: &Path, help: &str) -> Result<(), Error> {
    refuse_device(output)?;
    if has_extension(output, "png") {
        return Ok(());
    }
    Err(Fault::new("only PNG is written, and this name does not end in .png", help).in_file(output))
}

fn refuse_device(output: &Path) -> Result<(), Error> {
    if files::is_stream(output) || files::is_descriptor(output) {
        let message = "this is a device or a pipe, and images are written to files";
        let help = "name an image file; `render` writes to standard output with -o -";
        return Err(Fault::new(message, help).in_file(output));
    }
    Ok(())
}
