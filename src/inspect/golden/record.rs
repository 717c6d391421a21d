//! `NAME.shapes.json`: the shapes that a golden was drawn from.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Rendering;
use super::inputs::RecordedInputs;
use super::provenance::{find_source, way_to_source};
use crate::base::{Bounds, Point, StableHasher, Vector};
use crate::files;
use crate::files::png::Png;
use crate::format::{Datum, Family, Keys, Sample, Samples};
use crate::layout::Description;
use crate::render::Figure;
use crate::scene::Scene;

/// A later release can tell its own records from these.
const FORMAT: u32 = 1;
/// A longer list is kept as its length and a hash.
const MOST_POINTS: usize = 2000;

#[derive(Default, Deserialize)]
pub struct Record {
    format: u32,
    /// A hash of the golden's bytes.
    golden: String,
    /// The way from the record's folder to the scene's file. Older records have none.
    pub source: Option<String>,
    /// Whether the scene has too many shapes to be listed, so that only its `source` is recorded.
    #[serde(default)]
    pub is_abridged: bool,
    pub canvas: Map<String, Value>,
    pub shapes: Vec<RecordedShape>,
    /// Records of plain scenes, and older ones, have none.
    #[serde(default)]
    pub inputs: RecordedInputs,
}

#[derive(Deserialize, Serialize)]
pub struct RecordedShape {
    pub kind: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// All that apply to it, with those of its groups' transforms.
    pub keys: Map<String, Value>,
    /// For each key that is not its own: the style, group or defaults that it is from.
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub from: Map<String, Value>,
    /// The left, top, right and bottom of its pixels in the image, if it has any.
    pub pixels: Option<[i32; 4]>,
    /// Where a box, a connector or an item of a stack has been laid out in the scene, which its keys do not tell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<[i64; 4]>,
}

pub fn path_of(golden: &Path) -> PathBuf {
    golden.with_extension("shapes.json")
}

/// Whether a file has the first keys of a record, in whatever layout.
pub fn is_record(path: &Path) -> bool {
    let start = start_without_spaces(path).unwrap_or_default();
    let mut after_format = start.split("\"format\":").skip(1);
    after_format.any(|rest| rest.trim_start_matches(char::is_numeric).starts_with(",\"golden\":\""))
}

/// Whether a file at a record's place is one, or what a merge or a full disk has left of one.
pub fn is_record_or_wreck(path: &Path) -> bool {
    let is_wreck = |start: String| {
        start.starts_with("<<<<<<<") || "{\"format\":1,\"golden\":".starts_with(&start)
    };
    is_record(path) || start_without_spaces(path).is_some_and(is_wreck)
}

/// The `source` of the golden's record, read from its first line alone.
pub fn source_in_first_line(golden: &Path) -> Option<String> {
    let start = files::read_start(&path_of(golden), 4096)?;
    let start = String::from_utf8_lossy(&start);
    let (before, rest) = start.split_once(r#","source":"#)?;
    let is_third_key = before.starts_with(r#"{"format":"#) && before.matches(',').count() == 1;
    serde_json::Deserializer::from_str(rest).into_iter().next()?.ok().filter(|_| is_third_key)
}

fn start_without_spaces(path: &Path) -> Option<String> {
    let start = files::read_start(path, 4096)?;
    Some(String::from_utf8_lossy(&start).split_whitespace().collect())
}

/// Whether the golden at `path` has a record, but one that is damaged, of another image, or of a file
/// that has gone. A record of a later release is left for that release.
pub fn is_stale(path: &Path, golden: &Png) -> bool {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let record = path_of(path);
    let is_later = || {
        let versioned =
            files::read(&record).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        versioned.is_some_and(|Versioned { format }| format > FORMAT)
    };
    match Record::beside(path, golden) {
        Some(sound) => sound.source.is_some_and(|way| find_source(&way, path).is_none()),
        None => is_record_or_wreck(&record) && !is_later(),
    }
}

fn hash_of(png: &Png) -> Option<String> {
    let mut hasher = StableHasher::default();
    png.copy_to(&mut hasher).ok().map(|()| format!("{:016x}", hasher.finish()))
}

impl Record {
    /// The shapes and inputs of a scene, for comparing. It is of no golden yet.
    pub fn of(now: &Rendering) -> Self {
        let empty = Self { format: FORMAT, ..Self::default() };
        let Some((canvas, _)) = &now.scene.descriptions else {
            return Self { is_abridged: true, ..empty };
        };
        let mut shapes = Vec::new();
        for (figure, description) in now.scene.described_shapes() {
            shapes.push(RecordedShape::of(&figure, description, &now.scene, now.zoom));
        }
        let inputs = RecordedInputs::of(&now.scene);
        Self { canvas: values(canvas), shapes, inputs, ..empty }.with_unix_line_endings()
    }

    /// Makes it the record of the golden at `path`, which comes from the file `scene`.
    pub fn for_golden(self, path: &Path, golden: &Png, scene: &Path) -> Option<Self> {
        let source = files::is_file(scene).then(|| way_to_source(scene, path));
        Some(Self { golden: hash_of(golden)?, source, ..self })
    }

    /// `None` if it is absent, damaged, or of another image.
    pub fn beside(path: &Path, golden: &Png) -> Option<Self> {
        let record = Self::of_any_image(path)?;
        let is_sound = record.format == FORMAT && record.shapes.len() <= Description::MOST;
        (is_sound && Some(&record.golden) == hash_of(golden).as_ref()).then_some(record)
    }

    /// The record of the golden at `path`, even if that has since been optimized or removed.
    pub fn of_any_image(path: &Path) -> Option<Self> {
        let path = Some(path_of(path)).filter(|path| files::is_file(path))?;
        let record: Self = serde_json::from_slice(&files::read(&path).ok()?).ok()?;
        Some(record.with_unix_line_endings())
    }

    /// A checkout on Windows changes the line endings within strings and cells, and that is no edit.
    fn with_unix_line_endings(mut self) -> Self {
        let keys = self.shapes.iter_mut().flat_map(|shape| shape.keys.values_mut());
        let vars = self.inputs.vars.values_mut().map(|var| &mut var.value);
        let rows = self.inputs.data.values_mut().flat_map(|data| &mut data.rows);
        let cells = rows.flat_map(|row| row.cells.values_mut());
        keys.chain(vars).chain(cells).for_each(unify_line_endings);
        self
    }

    /// Whether it has the keys that every DOT file is given, and that a person seldom writes.
    pub fn looks_like_dot(&self) -> bool {
        let is_as_from_dot = |shape: &RecordedShape| {
            let has = |key: &str| shape.keys.contains_key(key);
            let is_a_node_or_cluster = shape.kind == "box" && (has("form") || has("around"));
            has("width") && (is_a_node_or_cluster || shape.kind == "connector")
        };
        self.has_the_canvas_of_dot()
            && self.inputs.template.is_none()
            && self.shapes.iter().all(is_as_from_dot)
    }

    /// A scene that `expand` has made of a DOT file keeps this, however its shapes are edited.
    pub fn has_the_canvas_of_dot(&self) -> bool {
        ["flow", "gap"].iter().all(|key| self.canvas.contains_key(*key))
    }

    /// A shape a line, so that a change reads well in a diff.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let canvas = serde_json::to_string(&self.canvas)?;
        write!(out, r#"{{"format":{},"golden":"{}","#, self.format, self.golden)?;
        if let Some(source) = &self.source {
            write!(out, r#""source":{},"#, Value::from(source.as_str()))?;
        }
        if self.is_abridged {
            write!(out, r#""is_abridged":true,"#)?;
        }
        write!(out, r#""canvas":{canvas},"shapes":["#)?;
        for (index, shape) in self.shapes.iter().enumerate() {
            write!(
                out,
                "{}\n{}",
                if index == 0 { "" } else { "," },
                serde_json::to_string(shape)?
            )?;
        }
        write!(out, "\n]")?;
        self.inputs.write(out)?;
        writeln!(out, "}}")
    }
}

impl RecordedShape {
    fn of(figure: &Figure, description: &Description, scene: &Scene, zoom: u32) -> Self {
        let mut keys: Vec<_> = description.keys.iter().collect();
        keys.sort_by(|a, b| a.0.cmp(&b.0));
        let owners = keys
            .iter()
            .flat_map(|(key, setting)| Some((key.to_string(), setting.owner.as_deref()?.into())));
        let corners = |Bounds { min, max }| [min.x, min.y, max.x, max.y];
        let pixels =
            figure.extent_within(scene.viewport.magnification.as_ref(), scene.viewport.clip());
        let is_laid_out =
            figure.group().is_some() || keys.iter().any(|(key, _)| key.ends_with(".stack"));
        Self {
            kind: figure.id.kind.as_str().to_owned(),
            name: figure.id.name().map(str::to_owned),
            from: owners.collect(),
            keys: keys
                .iter()
                .map(|(key, setting)| (key.to_string(), value(&setting.datum)))
                .collect(),
            pixels: pixels.map(|pixels| {
                corners(scene.viewport.image_pixels(pixels).zoomed(zoom.into())).map(|at| at as i32)
            }),
            place: if is_laid_out { figure.reach(None).map(corners) } else { None },
        }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        let [left, top, right, bottom] = self.pixels?.map(i64::from);
        Some(Bounds::spanning(Point::new(left, top), Point::new(right, bottom)))
    }
}

pub(super) fn unify_line_endings(value: &mut Value) {
    match value {
        Value::String(text) if text.contains('\r') => *text = text.replace("\r\n", "\n"),
        Value::Array(items) => items.iter_mut().for_each(unify_line_endings),
        Value::Object(entries) => entries.values_mut().for_each(unify_line_endings),
        _ => {}
    }
}

fn values(keys: &Keys) -> Map<String, Value> {
    let mut entries: Vec<_> = keys
        .0
        .iter()
        .map(|setting| (setting.field.name().to_owned(), value(&setting.datum)))
        .collect();
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    entries.into_iter().collect()
}

fn value(datum: &Datum) -> Value {
    let number = |number: f64| {
        if number.fract() == 0.0 && number.abs() < 1e18 {
            Value::from(number as i64)
        } else {
            number.into()
        }
    };
    let pair = |at: &Vector| Value::from([number(at.x), number(at.y)]);
    let sample = |sample: Sample| match sample {
        Sample::Missing => Value::Null,
        Sample::Number(value) => number(value),
        other => other.text().into(),
    };
    match datum {
        Datum::Number(value) => number(*value),
        Datum::Flag(flag) => (*flag).into(),
        Datum::Text(text) => text.as_str().into(),
        Datum::Word(word) => (*word).into(),
        Datum::Words(words) => words[..].into(),
        Datum::Written(written) => written.to_json(),
        Datum::Color(color) => color.map_or("none".to_owned(), |color| color.to_string()).into(),
        Datum::Pair(at) => pair(at),
        Datum::Numbers(numbers) => numbers.iter().copied().map(number).collect(),
        Datum::Points(points) if points.len() > MOST_POINTS => {
            let mut hasher = StableHasher::default();
            points
                .iter()
                .flat_map(|at| [at.x, at.y])
                .for_each(|number| hasher.add(&number.to_le_bytes()));
            format!("{} points, with the hash {:016x}", points.len(), hasher.finish()).into()
        }
        Datum::Points(points) => points.iter().map(pair).collect(),
        Datum::Texts(texts) => texts.iter().map(|text| text.as_str()).collect(),
        Datum::Colors(colors) => colors.iter().map(|color| color.to_string()).collect(),
        Datum::Fonts(fonts) => {
            let family = |font: &Family| match font.is_one_file() {
                true => Value::from(font.regular.as_str()),
                false => font.files().map(|(key, file)| (key, file.as_str())).collect(),
            };
            fonts.iter().map(family).collect()
        }
        Datum::Samples(samples) if samples.values.len() > MOST_POINTS => {
            hashed(&[samples], "values")
        }
        Datum::Samples(ticks) if !ticks.texts.is_empty() => {
            let tick = |(place, at)| {
                Value::from([sample(at), ticks.texts.get(&place).map(|text| text.as_str()).into()])
            };
            ticks.iter().enumerate().map(tick).collect()
        }
        Datum::Samples(samples) => match Vec::from_iter(samples.iter().map(sample)) {
            mut one if one.len() == 1 => one.remove(0),
            several => several.into(),
        },
        Datum::Plotted(both) if both[0].values.len() > MOST_POINTS => {
            hashed(&[&both[0], &both[1]], "points")
        }
        Datum::Plotted(both) => both[0]
            .iter()
            .zip(both[1].iter())
            .map(|(x, y)| Value::from([sample(x), sample(y)]))
            .collect(),
    }
}

/// What stands for some lists of samples that are too long to keep.
fn hashed(lists: &[&Samples], noun: &str) -> Value {
    let mut hasher = StableHasher::default();
    for samples in lists {
        for value in &samples.values {
            // The bits of a NaN can differ between machines.
            hasher.add(&value.min(f64::INFINITY).to_le_bytes());
        }
        hasher.add(samples.categories.join("\n").as_bytes());
    }
    format!("{} {noun}, with the hash {:016x}", lists[0].values.len(), hasher.finish()).into()
}
