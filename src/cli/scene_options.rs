//! The options that say how scenes are read.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::Args;
use smol_str::SmolStr;

use super::options::keyword;
use super::shell;
use super::sources::{Source, is_dash};
use crate::base::{Color, Edition, Error, Fault, Keyword, TextFile};
use crate::data;
use crate::data::Term;
use crate::files;
use crate::format::{Datum, Setting, toml};
use crate::layout::canvas::{BACKGROUND, THEME};
use crate::render::Theme;
use crate::template::{Overrides, VarSource};

#[derive(Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Replace a var with a TOML value, or else with text
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,

    /// Replace a data file; - is standard input
    #[arg(long, value_name = "NAME=FILE", value_parser = assignment)]
    data: Vec<(String, String)>,

    /// Draw each file as though it gave this version of the format, to preview an upgrade
    #[arg(long, value_name = "N", value_parser = edition)]
    pub as_version: Option<Edition>,

    /// Draw what has no colour of its own for a light or a dark page [default: the canvas's]
    #[arg(long, value_name = "THEME", ignore_case = true, value_parser = keyword::<Theme>())]
    theme: Option<Theme>,

    /// Replace the canvas's background; none is transparent
    #[arg(long, value_name = "COLOR", value_parser = color)]
    background: Option<Color>,

    /// In folders, also take .dot and .gv files
    #[arg(long)]
    pub dot: bool,

    /// Take only the images with such a name; * is any text, and ? any character
    #[arg(long, value_name = "GLOB")]
    pub only: Vec<String>,

    /// Let scenes use files below this folder too, and let links lead into it; it can be repeated
    #[arg(long, value_name = "DIR")]
    pub root: Vec<PathBuf>,

    /// Treat warnings, such as text that is cut off, as errors
    #[arg(long)]
    pub strict: bool,

    #[arg(skip)]
    overrides: OnceLock<Result<Overrides, Error>>,
}

fn edition(text: &str) -> Result<Edition, String> {
    let edition = text.parse().ok().and_then(|number| Edition::of(number).ok());
    edition.ok_or_else(|| format!("give a version from 1 to {}", Edition::NEWEST))
}

fn color(text: &str) -> Result<Color, String> {
    Color::named(text).map_err(|fault| fault.help)
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write a name, `=` and the value")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// Whether it can be read only once.
pub fn is_pipe(path: &Path) -> bool {
    is_dash(path) || files::is_stream(path)
}

pub fn read_file_or_stdin(path: &Path) -> Result<Vec<u8>, Fault> {
    if is_dash(path) {
        files::read_stream(io::stdin().lock(), 0)
    } else {
        files::read_in_turn(path)
    }
}

pub fn check_roots(roots: &[PathBuf]) -> Result<(), Error> {
    let Some(root) = roots.iter().find(|root| !files::is_folder(root)) else { return Ok(()) };
    Err(Fault::new("--root is not a folder", "check the path and its spelling").in_file(root))
}

/// Where anything follows a TOML value, as in `1 # 2`, all of it is text.
fn value_of(text: &str) -> Term {
    let file = TextFile::alone(None, format!("value = {}", text.trim()));
    let table = toml::parse(&file).unwrap_or_default();
    let value = table.get("value").filter(|value| value.span.range().end == file.text.len());
    value.and_then(|value| data::literal(value).ok()).unwrap_or_else(|| Term::Text(text.into()))
}

impl SceneOptions {
    /// They are gathered once, since a pipe can be read only once.
    pub fn overrides(&self) -> Result<&Overrides, Error> {
        self.overrides.get_or_init(|| self.gather_overrides()).as_ref().map_err(Error::clone)
    }

    fn gather_overrides(&self) -> Result<Overrides, Error> {
        let mut overrides = Overrides { edition: self.as_version, ..Overrides::default() };
        let theme = self.theme.map(|theme| (&THEME.field, Datum::Word(theme.name())));
        let background =
            self.background.map(|color| (&BACKGROUND.field, Datum::Color(Some(color))));
        for (field, datum) in theme.into_iter().chain(background) {
            overrides.canvas.0.push(Setting { field, datum, span: None, owner: None });
        }
        for (name, text) in &self.set {
            overrides.values.insert(name.into(), value_of(text));
        }
        for (name, file) in &self.data {
            let path = Path::new(file);
            let source = if is_pipe(path) {
                let bytes = read_file_or_stdin(path).map_err(|fault| fault.in_file(path))?;
                VarSource::Piped(bytes.into())
            } else {
                VarSource::File(path.into())
            };
            overrides.files.insert(name.into(), source);
        }
        Ok(overrides)
    }

    pub fn data_files(&self) -> impl Iterator<Item = &Path> {
        self.data.iter().map(|(_, file)| Path::new(file))
    }

    /// The options as they would be typed.
    pub fn words(&self) -> Vec<String> {
        let mut words = self.words_with(|_| true, &self.only);
        if self.dot {
            words.push("--dot".to_owned());
        }
        words
    }

    /// Those that one image needs. A `--set` that only another scene declares would be an error.
    pub fn words_for(&self, source: &Source) -> Vec<String> {
        let literal =
            |name: &SmolStr| name.replace('[', "[[]").replace('*', "[*]").replace('?', "[?]");
        let is_declared = |name: &str| source.file.declared.iter().any(|known| known == name);
        self.words_with(is_declared, source.image_name().map(literal).as_slice())
    }

    fn words_with(&self, is_wanted: impl Fn(&str) -> bool, only: &[String]) -> Vec<String> {
        let mut words = Vec::new();
        for (option, assignments) in [("set", &self.set), ("data", &self.data)] {
            for (name, value) in assignments.iter().filter(|(name, _)| is_wanted(name)) {
                words.push(shell::option(option, &format!("{name}={value}")));
            }
        }
        words.extend(only.iter().map(|glob| shell::option("only", glob)));
        for root in &self.root {
            words.push(format!("--root {}", shell::path(root)));
        }
        words.extend(self.as_version.map(|edition| format!("--as-version {}", edition.number)));
        words.extend(self.theme.map(|theme| format!("--theme {theme}")));
        words.extend(self.background.map(|color| shell::option("background", &color.to_string())));
        if self.strict {
            words.push("--strict".to_owned());
        }
        words
    }
}
