//! The options that say how scenes are read, and the images that paths then stand for.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use clap::Args;
use smol_str::SmolStr;

use super::shell;
use super::sources::{Found, Source, is_stream};
use crate::error::{Diagnostic, Error, Fault, quoted};
use crate::expand::{DataSource, Inputs};
use crate::expression::Term;
use crate::read::{Loader, toml};
use crate::scene::{Scene, Series};
use crate::{data, files};

#[derive(Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Replace a var with a TOML value, or else with text
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,

    /// Replace a data file; - is standard input
    #[arg(long, value_name = "NAME=FILE", value_parser = assignment)]
    data: Vec<(String, String)>,

    /// Take only the images with such a name; * is any text, and ? any character
    #[arg(long, value_name = "GLOB")]
    only: Vec<String>,

    /// Let scenes use files below this folder too
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,

    /// Treat warnings, such as text that is cut off, as errors
    #[arg(long)]
    strict: bool,

    /// Whether scenes keep their shapes' keys.
    #[arg(skip)]
    pub describes: bool,

    #[arg(skip)]
    inputs: OnceLock<Result<Inputs, Error>>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write a name, `=` and the value")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// Whether it can be read only once.
fn is_pipe(path: &Path) -> bool {
    is_stream(path) || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())
}

fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    if is_stream(path) { files::read_stream(io::stdin().lock(), 0) } else { files::read(path) }
}

/// Where anything follows a TOML value, as in `1 # 2`, all of it is text.
fn value_of(text: &str) -> Term {
    let file = Loader::default().add(None, format!("value = {}", text.trim()));
    let table = toml::parse(&file).unwrap_or_default();
    let value = table.get("value").filter(|value| value.span.range().end == file.text.len());
    value.and_then(|value| data::literal(value).ok()).unwrap_or_else(|| Term::Text(text.into()))
}

impl SceneOptions {
    fn inputs(&self) -> Result<&Inputs, Error> {
        let source = |(name, file): &(String, String)| {
            let path = Path::new(file);
            let piped = is_pipe(path)
                .then(|| read(path))
                .transpose()
                .map_err(|fault| fault.in_file(path))?;
            let source = piped.map_or_else(
                || DataSource::File(path.into()),
                |bytes| DataSource::Piped(bytes.into()),
            );
            Ok((name.into(), source))
        };
        let gather = || {
            let values =
                self.set.iter().map(|(name, text)| (name.into(), value_of(text))).collect();
            Ok(Inputs {
                values,
                files: self.data.iter().map(source).collect::<Result<_, Error>>()?,
            })
        };
        self.inputs.get_or_init(gather).as_ref().map_err(Error::clone)
    }

    pub fn picks_some(&self) -> bool {
        !self.only.is_empty()
    }

    pub fn refuse_pipes(&self) -> Result<(), Fault> {
        match self.data.iter().any(|(_, file)| is_pipe(Path::new(file))) {
            true => Err(Fault::new(
                "--watch cannot take data from a pipe",
                "save it to a file, and name that",
            )),
            false => Ok(()),
        }
    }

    /// A source for each image.
    pub fn find(&self, paths: &[PathBuf]) -> Result<Found, Error> {
        if let Some(root) = self.root.as_ref().filter(|root| !root.is_dir()) {
            return Err(Fault::new("--root is not a folder", "check the path and its spelling")
                .in_file(root));
        }
        let from_stdin = self.data.iter().filter(|(_, file)| file == "-").count();
        if from_stdin + usize::from(paths.iter().any(|path| is_stream(path))) > 1 {
            return Err(
                Fault::new("standard input is named twice", "use a file for one of them").into()
            );
        }
        let (inputs, mut found, mut declared) = (self.inputs()?, Found::of(paths), BTreeSet::new());
        for file in std::mem::take(&mut found.sources) {
            let (path, images) = (file.path.clone(), self.images_of(file, &mut declared));
            found.barren.extend(images.is_empty().then_some(path));
            found.sources.extend(images);
        }
        // A file that could not be read may declare the name, or have the image.
        let is_unread = |source: &Source| source.fault.is_some() && source.image.is_none();
        if !found.sources.iter().any(is_unread) {
            inputs.check_declared(&Vec::from_iter(declared.iter().map(SmolStr::as_str)))?;
            self.only.iter().try_for_each(|glob| check_matches(glob, &found.sources))?;
        }
        let is_picked = |source: &Source| self.only.iter().any(|glob| is_picked(glob, source));
        found.sources.retain(|source| !self.picks_some() || is_unread(source) || is_picked(source));
        Ok(found)
    }

    fn images_of(&self, file: Source, declared: &mut BTreeSet<SmolStr>) -> Vec<Source> {
        if !file.may_be_template || file.fault.is_some() {
            return vec![file];
        }
        let (series, loader) = self.open(&file.path);
        match series.and_then(|series| Ok((series.images()?, Arc::new(series)))) {
            Err(error) => vec![Source { fault: Some(error), opened: Some(Err(loader)), ..file }],
            Ok((images, series)) => {
                declared.extend(series.declared().cloned());
                // Thousands of files are not all kept in memory; each is read again at its turn.
                let opened = (images.is_some() || is_pipe(&file.path)).then_some(Ok(series));
                let file = Source { opened, ..file };
                let image = |(turn, name): (usize, Result<SmolStr, Error>)| Source {
                    image: Some((turn, name.as_ref().ok().cloned())),
                    fault: name.err(),
                    ..file.clone()
                };
                images.map_or_else(
                    || vec![file.clone()],
                    |images| images.into_iter().map(image).collect(),
                )
            }
        }
    }

    fn open(&self, path: &Path) -> (Result<Series, Error>, Arc<Loader>) {
        let loader = Arc::new(Loader::new(self.root.as_deref(), self.describes));
        let name = if is_stream(path) { Path::new("<stdin>") } else { path };
        let bytes = read(path).map_err(|fault| fault.in_file(name));
        (
            bytes.and_then(|bytes| Series::open(bytes, Some(name), loader.clone(), self.inputs()?)),
            loader,
        )
    }

    /// Gives `make` the source's file and turn. The loader knows the files that were asked for.
    pub fn with_series<T>(
        &self,
        source: &Source,
        make: impl FnOnce(&Series, usize) -> Result<T, Error>,
    ) -> (Result<T, Error>, Arc<Loader>) {
        let turn = source.image.as_ref().map_or(0, |image| image.0);
        match (&source.fault, &source.opened) {
            (Some(error), Some(Err(loader))) => (Err(error.clone()), loader.clone()),
            (Some(error), _) => (Err(error.clone()), Arc::default()),
            (None, Some(Ok(series))) => (make(series, turn), series.loader.clone()),
            (None, _) => {
                let (series, loader) = self.open(&source.path);
                (series.and_then(|series| make(&series, turn)), loader)
            }
        }
    }

    pub fn load(&self, source: &Source) -> (Result<Scene, Error>, Arc<Loader>) {
        self.with_series(source, Series::scene)
    }

    /// The scene's warnings, unless they are errors.
    pub fn warnings(&self, scene: &Scene) -> Result<Vec<Diagnostic>, Error> {
        let warnings = scene.warnings();
        Error::strict(if self.strict { &warnings } else { &[] }).map(|()| warnings)
    }

    /// The options as they would be typed, with `only` in place of their own if it is given.
    pub fn words(&self, only: Option<&str>) -> Vec<String> {
        let option = |name: &str, value: &str| match value.starts_with('-') {
            true => format!("--{name}={}", shell::word(value)),
            false => format!("--{name} {}", shell::word(value)),
        };
        let assigned = |name, list: &[(String, String)]| {
            Vec::from_iter(list.iter().map(|(key, value)| option(name, &format!("{key}={value}"))))
        };
        let mut words = [assigned("set", &self.set), assigned("data", &self.data)].concat();
        match only {
            Some(name) => words.push(option(
                "only",
                &name.replace('[', "[[]").replace('*', "[*]").replace('?', "[?]"),
            )),
            None => words.extend(self.only.iter().map(|glob| option("only", glob))),
        }
        words.extend(self.root.as_deref().map(|root| format!("--root {}", shell::path(root))));
        words.extend(self.strict.then(|| "--strict".to_owned()));
        words
    }
}

/// A scene with one image is called as its file is, by its own name or its path in the folder.
fn names_of(source: &Source) -> Vec<String> {
    match &source.image {
        Some((_, name)) => name.iter().map(SmolStr::to_string).collect(),
        None => {
            let stem = source.name.with_extension("");
            stem.file_name()
                .map(Path::new)
                .into_iter()
                .chain([&*stem])
                .map(files::slashed)
                .collect()
        }
    }
}

fn is_picked(glob: &str, source: &Source) -> bool {
    names_of(source).iter().any(|name| super::glob::matches(glob, name))
}

fn check_matches(glob: &str, sources: &[Source]) -> Result<(), Fault> {
    if sources.iter().any(|source| is_picked(glob, source)) {
        return Ok(());
    }
    let names: Vec<_> =
        sources.iter().flat_map(|source| names_of(source).into_iter().take(1)).collect();
    let help = match crate::keyword::nearest(glob, names.iter().map(String::as_str)) {
        Some(name) => format!("did you mean {}?", quoted(name)),
        None => format!(
            "give a name without .png, such as {}",
            quoted(names.first().map_or("1", String::as_str))
        ),
    };
    Err(Fault::new(format!("--only {} matches no image", quoted(glob)), help))
}
