//! The images of one run, and every file that they read.
//!
//! Before anything is written, each scene file is asked for its images and for the files that it
//! names. That includes the images which `--only` and `--shard` leave out.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use smol_str::SmolStr;

use super::only;
use super::scene_options::{SceneOptions, check_roots, is_pipe, read_file_or_stdin};
use super::sources::{Candidate, SceneFile, Search, Source, is_dash};
use super::workers::Workers;
use crate::base::limits::IMAGES_OF_A_RUN;
use crate::base::{
    Diagnostic, Error, Fault, SourceMap, TextFile, grouped, limits, lock, printable, quoted,
    slashed,
};
use crate::files;
use crate::files::{Access, Files, Loader, Workspace, decode};
use crate::format::dot;
use crate::inspect::golden::is_own_golden;
use crate::render::svg;
use crate::scene::{Scene, Series};
use crate::template::{Nature, has_a_scenes_ending, note_named_files};

/// What a command does with its scenes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// It writes nothing, so it need not know their inputs.
    Read,
    Write,
    /// It writes, and its scenes keep their shapes' keys for the goldens' records.
    Check,
}

pub struct Batch<'a> {
    options: &'a SceneOptions,
    usage: Use,
    pub workspace: Arc<Workspace>,
    /// Every scene file, also if `--only` or `--shard` leaves out all its images.
    pub files: Vec<Arc<SceneFile>>,
    /// The images that `--only` has picked.
    pub sources: Vec<Source>,
    /// To be said once.
    pub notes: Vec<String>,
    /// Whether images' names become names of files, so that one which Windows refuses gets a warning.
    pub writes_image_names: bool,
    /// The value of `--scale`, at which a scene is loaded if it is too large at its own.
    pub scale: Option<f64>,
    /// Large templates are not all kept in memory. This is the one that was read last.
    latest: Mutex<Option<(Arc<Access>, Arc<Series>)>>,
}

impl<'a> Batch<'a> {
    /// `named` are the other folders that the user has named, such as that of the goldens.
    pub fn new(
        options: &'a SceneOptions,
        paths: &[PathBuf],
        named: &[Option<&Path>],
        usage: Use,
    ) -> Result<Self, Error> {
        check_roots(&options.root)?;
        let all_inputs = paths.iter().map(PathBuf::as_path).chain(options.data_files());
        if all_inputs.filter(|path| is_dash(path)).count() > 1 && options.data_files().any(is_dash)
        {
            let help = "use a file for one of them";
            return Err(Fault::new("standard input is named twice", help).into());
        }
        options.overrides()?;
        // A shell's pattern names a stranger's links too, so a file's root is the folder that it is in.
        // That goes for a link to a folder too, if it has the name of a file.
        let searched = paths.iter().filter_map(|path| {
            let poses_as_a_file = has_a_scenes_ending(path) && files::is_link(path);
            if files::is_folder(path) && !poses_as_a_file {
                Some(path.as_path())
            } else {
                path.parent()
            }
        });
        let named =
            named.iter().copied().flatten().chain(options.root.iter().map(PathBuf::as_path));
        let workspace = Arc::new(Workspace::new(searched.chain(named)));
        for path in options.data_files() {
            workspace.note_input(path, None);
        }
        let (sources, notes, latest) = (Vec::new(), Vec::new(), Mutex::default());
        Ok(Self {
            options,
            usage,
            workspace,
            files: Vec::new(),
            sources,
            notes,
            writes_image_names: true,
            scale: None,
            latest,
        })
    }

    /// Reads the templates among the scenes, and lists the images.
    pub fn plan(&mut self, search: &Search, workers: &Workers) -> Result<(), Error> {
        self.list_images(&search.scenes, workers)?;
        if self.check_options().is_err() {
            // A file that seemed plain may be a template with broken TOML, which is the true fault.
            let mut scenes = search.scenes.clone();
            scenes.iter_mut().for_each(|scene| scene.nature = Nature::PossibleTemplate);
            // A pipe cannot be read again.
            if !scenes.iter().any(|scene| is_pipe(&scene.path)) {
                self.list_images(&scenes, workers)?;
            }
            self.check_options()?;
        }
        self.notes.extend(search.note_on_foreign());
        for file in &self.files {
            if file.images.as_ref().is_some_and(Vec::is_empty) {
                let path = printable(&slashed(&file.path));
                self.notes.push(format!("note: {path} gives no images"));
            }
        }
        only::pick(&self.options.only, &mut self.sources);
        Ok(())
    }

    fn list_images(&mut self, scenes: &[Candidate], workers: &Workers) -> Result<(), Error> {
        let (mut scene_files, mut images, mut kept_bytes) = (Vec::new(), 0, 0);
        let survey = |candidate: &Candidate| Ok(self.survey(candidate, scenes.len() == 1));
        workers.run_quietly(scenes, survey, |candidate, file| {
            let mut file = file.unwrap_or_else(|error| SceneFile {
                fault: Some(error.in_file(Some(&candidate.path))),
                ..self.unread(candidate)
            });
            if file.series.is_some() {
                kept_bytes += bytes_of(&file);
                if kept_bytes > limits::LARGE_FILE_BYTES {
                    self.keep_only_as_latest(&mut file);
                }
            }
            images += file.images.as_ref().map_or(1, Vec::len);
            if images <= IMAGES_OF_A_RUN {
                scene_files.push(Arc::new(file));
            }
        })?;
        if images > IMAGES_OF_A_RUN {
            let most = grouped(IMAGES_OF_A_RUN as i64);
            let message = format!("these scenes pass the limit of {most} images in one run");
            return Err(Fault::new(message, "name fewer scenes at a time").into());
        }
        self.sources = scene_files.iter().flat_map(Source::all_of).collect();
        self.files = scene_files;
        Ok(())
    }

    /// Checks that each `--set`, `--data` and `--only` fits some scene.
    fn check_options(&self) -> Result<(), Fault> {
        // A file that could not be read may declare the name, or have the image.
        if self.files.iter().any(|file| file.fault.is_some()) {
            return Ok(());
        }
        self.check_declared()?;
        only::check(&self.options.only, &self.sources)
    }

    fn check_declared(&self) -> Result<(), Fault> {
        let declared = self.files.iter().flat_map(|file| &file.declared).map(SmolStr::as_str);
        let declared = Vec::from_iter(BTreeSet::from_iter(declared));
        self.options
            .overrides()
            .map_or(Ok(()), |overrides| overrides.check_declared(&declared))
            .map_err(|mut fault| {
                if self.files.iter().any(|file| file.is_private) {
                    fault.help = "use a name from a scene's [vars] or [data]".to_owned();
                }
                fault
            })
    }

    fn unread(&self, candidate: &Candidate) -> SceneFile {
        let path = &candidate.path;
        let access = Access::new(Some(path), &self.options.root, Files::on_disk());
        SceneFile {
            path: path.clone(),
            name: candidate.name.clone(),
            fault: candidate.fault.clone(),
            images: None,
            declared: Vec::new(),
            series: None,
            scale: self.scale,
            access: Arc::new(access.within(self.workspace.clone())),
            is_private: !(self.workspace.holds(path)
                || is_pipe(path)
                || files::is_descriptor(path)),
        }
    }

    fn survey(&self, candidate: &Candidate, is_alone: bool) -> SceneFile {
        let mut file = self.unread(candidate);
        self.workspace.note_input(&file.path, None);
        if file.fault.is_some() {
            return file;
        }
        match candidate.nature {
            Nature::PlainScene if self.options.as_version.is_some() => {
                file.fault = self.survey_template(&mut file).err();
            }
            Nature::PlainScene | Nature::Graph if self.usage == Use::Read => {}
            // A scene that is alone has read all its files by the time that anything is written.
            Nature::PlainScene if is_alone => {}
            Nature::PlainScene => note_files_of(&file, decode::text),
            Nature::Graph => note_files_of(&file, dot::decode),
            _ => file.fault = self.survey_template(&mut file).err(),
        }
        file
    }

    fn survey_template(&self, file: &mut SceneFile) -> Result<(), Error> {
        let loader = loader_for(file);
        let series = self.open(file, loader.clone());
        let mut has_computed_names = false;
        if self.usage != Use::Read {
            for text in loader.sources.files() {
                has_computed_names |= note_named_files(&text, &file.access);
            }
        }
        let read = series.and_then(|series| Ok((series.images()?, series)));
        if read.is_err() && has_computed_names {
            file.access.note_unknown();
        }
        let (images, series) = read?;
        file.declared = series.declared().cloned().collect();
        if has_computed_names {
            for &(turn, _) in images.as_deref().unwrap_or(&[(0, None)]) {
                series.note_files(turn);
            }
        }
        if images.is_some() {
            check_folder_name(&file.path)?;
        }
        // Thousands of files are not all kept in memory; each is read again at its turn.
        if images.is_some() || is_pipe(&file.path) {
            file.series = Some(Arc::new(series));
        }
        if file.series.is_some() && bytes_of(file) > limits::LARGE_FILE_BYTES {
            self.keep_only_as_latest(file);
        }
        file.images = images;
        Ok(())
    }

    /// A template from a pipe cannot be read again, so it stays.
    fn keep_only_as_latest(&self, file: &mut SceneFile) {
        if !is_pipe(&file.path) {
            *lock(&self.latest) = file.series.take().map(|series| (file.access.clone(), series));
        }
    }

    fn open(&self, file: &SceneFile, loader: Arc<Loader>) -> Result<Series, Error> {
        let name = if is_dash(&file.path) { Path::new("<stdin>") } else { &file.path };
        let bytes = read_file_or_stdin(&file.path).map_err(|fault| fault.in_file(name))?;
        let mut series = Series::open(bytes, Some(name), loader, self.options.overrides()?)?;
        series.describes = self.usage == Use::Check && !file.is_private;
        Ok(series)
    }

    /// The file of an image, ready to give its scene.
    pub fn series(&self, source: &Source) -> Result<Arc<Series>, Error> {
        let file = &source.file;
        if let Some(error) = &file.fault {
            return Err(error.clone());
        }
        let series = match &file.series {
            Some(series) if !source.is_broken() => return Ok(series.clone()),
            Some(series) => series.clone(),
            None if file.images.is_none() => {
                return self.open(file, loader_for(file)).map(Arc::new);
            }
            None => self.reopen(file)?,
        };
        // A row with no name fails here. Its fault is found again, since a million could not be kept.
        let name = series.name(source.turn())?;
        if name.as_ref() != source.image_name() || source.is_broken() {
            let message = "the scene or its data has changed during the run";
            return Err(Fault::new(message, "run the command again").in_file(&file.path));
        }
        Ok(series)
    }

    fn reopen(&self, file: &SceneFile) -> Result<Arc<Series>, Error> {
        let mut latest = lock(&self.latest);
        let series = match latest.take().filter(|(of, _)| Arc::ptr_eq(of, &file.access)) {
            Some((_, series)) => series,
            None => Arc::new(self.open(file, loader_for(file))?),
        };
        *latest = Some((file.access.clone(), series.clone()));
        Ok(series)
    }

    /// Whether a report may have the image. That of a linked scene can hold a copy of its pictures.
    pub fn may_show(&self, source: &Source) -> bool {
        let file = &source.file;
        !file.is_private || file.access.asked_for().iter().all(|path| self.workspace.holds(path))
    }

    /// Refuses to replace an image that may be the picture of a scene with a fault.
    pub fn spare_possible_input(&self, output: &Path) -> Result<(), Error> {
        let is_own_svg = || {
            files::read_start(output, svg::START.len())
                .is_some_and(|start| start == svg::START.as_bytes())
        };
        match self.workspace.scene_with_unknown_inputs() {
            Some(scene) if files::is_file(output) && !is_own_svg() && !is_own_golden(output) => {
                let scene = quoted(&slashed(&scene));
                let message = format!(
                    "not replaced: rastrum has not made this file, and {scene} may use it as a picture"
                );
                Err(Fault::new(message, "mend the fault in that scene first").in_file(output))
            }
            _ => Ok(()),
        }
    }

    /// An image's scene after `adjust`, and its warnings, unless `--strict` makes them errors.
    pub fn load(
        &self,
        source: &Source,
        adjust: impl FnOnce(&mut Scene) -> Result<(), Error>,
    ) -> Result<(Scene, Vec<Diagnostic>), Error> {
        self.scene(&*self.series(source)?, source, adjust)
    }

    /// As `load`, from the image's `series`.
    pub fn scene(
        &self,
        series: &Series,
        source: &Source,
        adjust: impl FnOnce(&mut Scene) -> Result<(), Error>,
    ) -> Result<(Scene, Vec<Diagnostic>), Error> {
        let mut scene = series.scene(source.turn())?;
        adjust(&mut scene)?;
        let mut warnings = scene.warnings();
        if let Some(name) = source.image_name().filter(|_| self.writes_image_names) {
            warnings.extend(series.warning_on_name(source.turn(), name));
        }
        if self.options.strict {
            Error::strict(&warnings)?;
        }
        Ok((scene, warnings))
    }
}

fn note_files_of(file: &SceneFile, decode: fn(Vec<u8>) -> Result<String, Fault>) {
    let text = files::read_in_turn(&file.path).and_then(decode).unwrap_or_default();
    note_named_files(&TextFile::alone(Some(&file.path), text), &file.access);
}

fn loader_for(file: &SceneFile) -> Arc<Loader> {
    let mut loader = Loader::new(SourceMap::new(file.is_private), file.access.clone());
    loader.fallback_scale = file.scale;
    Arc::new(loader)
}

/// The size of a template with its includes and its data, but for files that single images name.
fn bytes_of(file: &SceneFile) -> u64 {
    let mut paths = file.access.asked_for();
    paths.retain(|path| !files::has_extension(path, "png"));
    paths.push(file.path.clone());
    paths.iter().filter_map(|path| files::stamp(path)).map(|stamp| stamp.length).sum()
}

/// A template's images go to a folder that is called as its file is.
fn check_folder_name(scene: &Path) -> Result<(), Error> {
    match scene.file_stem().and_then(|stem| stem.to_str()) {
        Some(stem @ ("." | "..")) => {
            let message = format!("its images would go to a folder called {}", quoted(stem));
            Err(Fault::new(message, "rename the file").in_file(scene))
        }
        _ => Ok(()),
    }
}
