//! The top level of a scene file.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use smol_str::SmolStr;

use super::guesses;
use super::node::{self, Listed, ShapeNode};
use super::program::Overrides;
use super::slots::{ReadMode, Slots, needs_version, twice};
use crate::base::{Edition, Error, Fault, Faults, SourceMap, Span, TextFile, quoted, unknown};
use crate::dot;
use crate::files::decode;
use crate::format::{self, Data, Field, Fields, Table, Value, toml};
use crate::layout::{Kind, Settings, canvas, style};
use crate::shapes;
use crate::template::expression::{NameSet, Scope};

const SETTINGS: [&str; 4] = ["version", "canvas", "styles", "defaults"];
pub const TEMPLATE_TABLES: [&str; 5] = ["vars", "data", "output", "components", "include"];

pub struct Document {
    pub(super) root: Table,
    file: Arc<TextFile>,
    /// The top-level shapes that the parser left as spans, in order. Kept here rather than in
    /// `root`, they take a third of the memory.
    folded: Vec<(Option<Kind>, Span)>,
    start: Span,
    edition: Edition,
    pub is_template: bool,
    /// What a DOT file asks for, but is not drawn.
    pub warning: Option<Fault>,
    pub note: Option<Fault>,
}

/// `Settings` whose expressions are not yet evaluated.
#[derive(Default)]
pub struct Declared {
    pub(super) canvas: Option<(Slots, Span)>,
    styles: BTreeMap<SmolStr, Slots>,
    defaults: Slots,
    pub(super) edition: Option<Edition>,
}

pub fn defaults_fields() -> Vec<&'static Field> {
    [shapes::style_fields(), &[&style::STYLE.field]].concat()
}

impl Document {
    /// Stops at broken TOML or an unknown version, since any further faults would mislead.
    pub fn read(
        bytes: Vec<u8>,
        path: Option<&Path>,
        sources: &SourceMap,
        overrides: &Overrides,
    ) -> Result<Self, Error> {
        if format::dot::is_dot(path, &bytes) {
            return Self::of_dot(bytes, path, sources, overrides);
        }
        let text = decode::text(bytes).map_err(|fault| sources.error(fault).in_file(path))?;
        let file = sources.add(path, text);
        let start = file.span(0..0);
        if file.text.trim_start().is_empty() {
            return Err(sources.error(Fault::new("the file is empty", NEEDED).at(start)));
        }
        let mut root = toml::parse(&file).map_err(|fault| sources.error(fault))?;
        let written = edition_of(&root).map_err(|fault| sources.error(fault))?;
        let edition = overrides.edition.unwrap_or(written);
        let folded = take_folded(&mut root);
        Ok(Self {
            root,
            file,
            folded,
            start,
            edition,
            is_template: edition.has_templates,
            warning: None,
            note: None,
        })
    }

    /// It is a plain scene, so braces in its labels stay text.
    fn of_dot(
        bytes: Vec<u8>,
        path: Option<&Path>,
        sources: &SourceMap,
        overrides: &Overrides,
    ) -> Result<Self, Error> {
        let text = format::dot::decode(bytes);
        let file = sources.add(path, text.map_err(|fault| sources.error(fault).in_file(path))?);
        let dot::Converted { root, edition, warning, note } =
            dot::convert(&file, overrides.edition, &overrides.canvas)
                .map_err(|fault| sources.error(fault))?;
        let start = file.span(0..0);
        Ok(Self {
            root,
            file,
            folded: Vec::new(),
            start,
            edition,
            is_template: false,
            warning,
            note,
        })
    }

    /// The number of top-level shapes, and the shapes in paint order, folded or not.
    pub fn shapes<'a>(
        &'a self,
        faults: &mut Faults,
    ) -> (usize, impl Iterator<Item = Listed<'a>> + use<'a>) {
        let mut whole = node::listed(&self.root, faults).into_iter().peekable();
        let as_listed =
            |&(kind, span): &(Option<Kind>, Span)| Listed::folded(kind, &self.file, span);
        let mut folded = self.folded.iter().map(as_listed).peekable();
        let count = whole.len() + folded.len();
        let merged = move || {
            let is_earlier =
                |shape: &Listed<'_>| folded.peek().is_none_or(|other| shape.span() < other.span());
            whole.next_if(is_earlier).or_else(|| folded.next())
        };
        (count, std::iter::from_fn(merged))
    }

    /// Whether it has the tables of a template, or what may be braces.
    pub fn shows_templating(&self) -> bool {
        // TOML's escapes can spell a brace, or join two across lines.
        const MARKS: [&str; 6] = ["{{", "{%", "\\u", "\\U", "\\x", "{\\"];
        self.is_template
            && (TEMPLATE_TABLES.iter().any(|key| self.root.get(key).is_some())
                || MARKS.iter().any(|mark| self.file.text.contains(mark)))
    }

    /// Whether it has nothing to expand, so that each table can be read at its turn and then dropped.
    /// A loop or a bare expression shows only when a table is read.
    pub fn is_plain(&self, sources: &SourceMap) -> bool {
        if !self.is_template {
            return true;
        }
        let (mode, mut faults) = (ReadMode { sources, is_template: true }, Faults::default());
        let has_plain_settings = self.settings(mode, &mut faults).tables().all(Slots::is_plain);
        let shapes = Vec::from_iter(self.shapes(&mut faults).1);
        let is_plain =
            |shape: Listed<'_>| ShapeNode::read(shape, 0, mode).is_ok_and(|node| node.is_plain());
        has_plain_settings
            && faults.is_empty()
            && shapes.into_par_iter().with_min_len(512).all(is_plain)
    }

    pub fn settings(&self, mode: ReadMode<'_>, faults: &mut Faults) -> Declared {
        self.check_names(faults);
        let mut read = |value: &Value, header, fields: &Fields, owner: &str| {
            let refuse =
                |key: &str| if header == "[canvas]" { None } else { belongs_to_a_shape(key) };
            let slots = value.require_table(header).map_err(Faults::from).and_then(|table| {
                let (slots, faults) = Slots::read(table.0.iter(), fields, refuse, mode);
                faults.or(slots)
            });
            faults.keep(slots.map_err(|found| found.about(owner))).unwrap_or_default()
        };
        let mut declared = Declared { edition: Some(self.edition), ..Declared::default() };
        if let Some(table) = self.root.get("canvas") {
            declared.canvas = Some((read(table, "[canvas]", canvas::FIELDS, "canvas"), table.span));
        }
        if let Some(table) = self.root.get("defaults") {
            declared.defaults = read(table, "[defaults]", &defaults_fields(), "defaults");
        }
        let styles = self.root.get("styles").map(|styles| styles.require_table("[styles.NAME]"));
        for style in styles.iter().flatten().flat_map(|styles| &styles.0) {
            let owner = style_owner(&style.key);
            let slots = read(&style.value, "[styles.NAME]", shapes::style_fields(), &owner);
            declared.styles.insert(style.key.clone(), slots);
        }
        faults.keep(styles.transpose());
        declared
    }

    /// The fault of a canvas that has neither a size nor shapes to be fitted to.
    pub fn lacks_a_size(&self) -> Fault {
        match self.root.get("canvas") {
            None if is_library(&self.root) => {
                let help = "use it from a scene, with `include = [\"NAME.toml\"]`";
                Fault::new("this is a library: it has no [canvas] and no shapes", help)
                    .at(self.start)
            }
            None => Fault::new("the scene has no [canvas] and no shapes", NEEDED).at(self.start),
            Some(canvas) => {
                let message =
                    "canvas: `width` or `height` is missing, and there are no shapes to fit";
                Fault::new(message, NEEDED).at(canvas.span)
            }
        }
    }

    pub fn may_have_pictures(&self) -> bool {
        ["image", "group", "shape"].iter().any(|list| self.root.get(list).is_some())
            && toml::may_have_key(&self.file.text, "file")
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
            let mut tables = SETTINGS.iter().chain(&TEMPLATE_TABLES);
            let fault = match tables.find(|known| known.eq_ignore_ascii_case(name)) {
                Some(known) if !self.is_template && TEMPLATE_TABLES.contains(known) => {
                    needs_version(known)
                }
                Some(known) if self.root.find(known).is_some_and(|first| first.key != name) => {
                    twice(known)
                }
                None if !node::lists_shapes(name) => unknown_table(name),
                _ => continue,
            };
            faults.add(fault.at(entry.key_span));
        }
    }
}

impl Declared {
    /// Takes the styles and defaults of an included file, key by key, where it has none.
    pub(super) fn fill_from(&mut self, weaker: Self) {
        self.defaults.fill_from(weaker.defaults);
        for (name, slots) in weaker.styles {
            self.styles.entry(name).or_default().fill_from(slots);
        }
    }

    pub(super) fn collect_names(&self, names: &mut NameSet) {
        for slots in self.tables() {
            slots.collect_names(names);
        }
    }

    pub(super) fn tables(&self) -> impl Iterator<Item = &Slots> {
        let canvas = self.canvas.iter().map(|(slots, _)| slots);
        canvas.chain(self.styles.values()).chain([&self.defaults])
    }

    pub fn evaluate(&self, scope: &mut Scope<'_>, faults: &mut Faults) -> Settings {
        let mut keys = |slots: &Slots, owner: &dyn Fn() -> String| {
            let keys = slots.evaluate(scope).map_err(|fault| fault.about(&owner()));
            faults.keep(keys).unwrap_or_default().into_owned()
        };
        let canvas = self.canvas.as_ref();
        let canvas = canvas.map(|(slots, span)| (keys(slots, &|| "canvas".into()), *span));
        let defaults = keys(&self.defaults, &|| "defaults".into());
        let mut styles = BTreeMap::new();
        for (name, slots) in &self.styles {
            styles.insert(name.clone(), keys(slots, &|| style_owner(name)));
        }
        Settings { canvas, styles, defaults, edition: self.edition.unwrap_or_default() }
    }
}

fn take_folded(root: &mut Table) -> Vec<(Option<Kind>, Span)> {
    let mut folded = Vec::new();
    for entry in root.0.iter_mut().filter(|entry| node::lists_shapes(&entry.key)) {
        if let Data::List(list) = &mut entry.value.data {
            let kind = shapes::find_kind(&entry.key);
            let taken = list.extract_if(.., |value| matches!(value.data, Data::Folded(_)));
            folded.extend(taken.map(|value| (kind, value.span)));
            list.shrink_to_fit();
        }
    }
    folded.sort_by_key(|(_, span)| span.range().start);
    folded
}

fn style_owner(name: &str) -> String {
    format!("style {}", quoted(name))
}

/// Whether it is a template, and has only what another file can include.
pub fn is_library(root: &Table) -> bool {
    let is_shared = |key: &str| {
        let mut tables = SETTINGS.iter().chain(&TEMPLATE_TABLES);
        tables
            .any(|known| known.eq_ignore_ascii_case(key) && !matches!(*known, "canvas" | "output"))
    };
    has_templates(root) && root.0.iter().all(|entry| is_shared(&entry.key))
}

const NEEDED: &str =
    "a scene needs shapes, or a [canvas] table with `width` and `height` in pixels";

fn unknown_table(name: &str) -> Fault {
    let lists = shapes::kinds().map(Kind::name).chain(["shape"]);
    let known: Vec<_> = lists.chain(SETTINGS).chain(TEMPLATE_TABLES).collect();
    let mut fault = unknown("table or key", name, &known);
    if canvas::FIELDS.iter().any(|field| field.is_spelled(name)) {
        fault.help = "put it under a [canvas] header".to_owned();
    } else if let Some(help) = guesses::for_table(name) {
        fault.help = help.to_owned();
    }
    fault
}

fn belongs_to_a_shape(key: &str) -> Option<Fault> {
    let message = format!("`{}` belongs to one shape", shapes::known_elsewhere(key)?);
    Some(Fault::new(message, "move it to the shape's own table"))
}

fn edition_of(root: &Table) -> Result<Edition, Fault> {
    let Some(value) = root.get("version") else { return Ok(Edition::FIRST) };
    let version = value.number().ok_or_else(|| value.is_not("a number").about("`version`"))?;
    Edition::of(version).map_err(|fault| fault.at(value.span))
}

/// Whether a file's top level gives a version that has templates.
pub(super) fn has_templates(root: &Table) -> bool {
    edition_of(root).is_ok_and(|edition| edition.has_templates)
}
