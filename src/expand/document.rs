//! The top level of a scene file.

use std::path::Path;

use super::Settings;
use super::node::{self, Listed};
use crate::error::{Error, Fault, Faults, quoted};
use crate::keys::{self, Field, Fields, Keys, guesses};
use crate::keyword::unknown;
use crate::layout::canvas;
use crate::read::{Loader, Span, Table, Value, decode, toml};
use crate::shapes::{self, Kind, common};

/// The newest version of the format that this release reads.
pub const VERSION: u32 = 1;

const SETTINGS: [&str; 4] = ["version", "canvas", "styles", "defaults"];

pub struct Document {
    root: Table,
    start: Span,
}

pub fn defaults_fields() -> Vec<&'static Field> {
    [shapes::style_fields(), &[&common::STYLE.field]].concat()
}

impl Document {
    /// After broken TOML, or a version from the future, other faults would only mislead.
    pub fn read(bytes: Vec<u8>, path: Option<&Path>, loader: &Loader) -> Result<Self, Error> {
        let file = loader.add(path, decode::text(bytes).map_err(|error| error.in_file(path))?);
        let start = file.span(0..0);
        if file.text.trim_start().is_empty() {
            return Err(loader.error(Fault::new("the file is empty", NEEDED).at(start)));
        }
        let root = toml::parse(&file).map_err(|fault| loader.error(fault))?;
        root.get("version").map_or(Ok(()), check_version).map_err(|fault| loader.error(fault))?;
        Ok(Self { root, start })
    }

    pub fn shapes(&self, faults: &mut Faults) -> Vec<Listed<'_>> {
        node::listed(&self.root, faults)
    }

    pub fn settings(&self, faults: &mut Faults) -> Settings {
        self.check_names(faults);
        let mut settings = Settings::default();
        if let Some(table) = self.root.get("canvas") {
            let keys = read_table(table, "[canvas]", canvas::FIELDS, |_| None);
            settings.canvas = faults
                .keep(keys.map_err(|found| found.about("canvas")))
                .map(|keys| (keys, table.span));
        }
        let styles = self
            .root
            .get("styles")
            .and_then(|styles| faults.keep(styles.require_table("[styles.NAME]")));
        for style in styles.iter().flat_map(|styles| &styles.0) {
            let keys = read_table(
                &style.value,
                "[styles.NAME]",
                shapes::style_fields(),
                belongs_to_a_shape,
            );
            let keys = faults
                .keep(keys.map_err(|found| found.about(&format!("style {}", quoted(&style.key)))));
            settings.styles.insert(style.key.clone(), keys.unwrap_or_default());
        }
        if let Some(table) = self.root.get("defaults") {
            let keys = read_table(table, "[defaults]", &defaults_fields(), belongs_to_a_shape);
            settings.defaults =
                faults.keep(keys.map_err(|found| found.about("defaults"))).unwrap_or_default();
        }
        settings
    }

    /// The fault of a canvas that has neither a size nor shapes to be fitted to.
    pub fn lacks_a_size(&self) -> Fault {
        match self.root.get("canvas") {
            None => Fault::new("the scene has no [canvas] and no shapes", NEEDED).at(self.start),
            Some(canvas) => Fault::new(
                "canvas: `width` or `height` is missing, and there are no shapes to fit",
                NEEDED,
            )
            .at(canvas.span),
        }
    }

    pub fn start(&self) -> Span {
        self.start
    }

    fn check_names(&self, faults: &mut Faults) {
        for entry in &self.root.0 {
            if faults.is_full() {
                return;
            }
            let name = entry.key.as_str();
            let fault = match SETTINGS.iter().find(|known| known.eq_ignore_ascii_case(name)) {
                Some(known) if self.root.find(known).is_some_and(|first| first.key != name) => {
                    keys::twice(known)
                }
                None if !node::lists_shapes(name) => unknown_table(name),
                _ => continue,
            };
            faults.add(fault.at(entry.key_span));
        }
    }
}

const NEEDED: &str =
    "a scene needs shapes, or a [canvas] table with `width` and `height` in pixels";

fn unknown_table(name: &str) -> Fault {
    let known: Vec<_> = Kind::all().map(Kind::name).chain(["shape"]).chain(SETTINGS).collect();
    let mut fault = unknown("table or key", name, &known);
    if canvas::FIELDS.iter().any(|field| field.is_spelled(name)) {
        fault.help = "put it under a [canvas] header".to_owned();
    } else if let Some(help) = guesses::for_table(name) {
        fault.help = help.to_owned();
    }
    fault
}

fn read_table(
    value: &Value,
    header: &str,
    fields: &Fields,
    refuse: impl Fn(&str) -> Option<Fault>,
) -> Result<Keys, Faults> {
    let mut keys = Keys::default();
    let take = |field: &'static Field, value: &Value| {
        field.read(value).map(|setting| keys.0.push(setting))
    };
    keys::match_fields(value.require_table(header)?.0.iter(), fields, refuse, take).or(keys)
}

fn belongs_to_a_shape(key: &str) -> Option<Fault> {
    let message = format!("`{}` belongs to one shape", shapes::known_elsewhere(key)?);
    Some(Fault::new(message, "move it to the shape's own table"))
}

fn check_version(value: &Value) -> Result<(), Fault> {
    let version = value.number().ok_or_else(|| value.is_not("a number").about("`version`"))?;
    let fault = if (1..=VERSION).any(|known| version == f64::from(known)) {
        return Ok(());
    } else if version > f64::from(VERSION) {
        let message =
            format!("the scene is version {version}; this rastrum reads up to version {VERSION}");
        Fault::new(message, "upgrade rastrum to open it")
    } else {
        Fault::new(format!("there is no version {version}"), format!("use `version = {VERSION}`"))
    };
    Err(fault.at(value.span))
}
