//! Writes plain shapes back out as TOML, in version 1 if that looks the same. In a later version,
//! text that would be taken for an expression is written as one that gives that text.

use std::fmt::Write;

use crate::base::{Fault, Faults, SourceMap, Span, Vector, slashed};
use crate::format::{Data, Datum, Entry, Family, Form, Keys, Sample, Setting, Value};
use crate::layout::{Kind, PlainShape, Receiver, Settings, Trail};
use crate::shapes;

pub struct Writer<'a> {
    sources: &'a SourceMap,
    text: String,
    depth: usize,
    is_template: bool,
}

impl<'a> Writer<'a> {
    pub fn new(sources: &'a SourceMap, settings: &Settings) -> Self {
        let is_template = !settings.edition.draws_plain_shapes_as_the_first;
        let mut writer = Self { sources, text: String::new(), depth: 1, is_template };
        if is_template {
            writer.text = format!("version = {}\n", settings.edition.number);
        }
        if let Some((keys, _)) = &settings.canvas {
            writer.table("canvas", keys);
        }
        if !settings.defaults.0.is_empty() {
            writer.table("defaults", &settings.defaults);
        }
        for (name, keys) in &settings.styles {
            writer.table(&format!("styles.{}", string(name)), keys);
        }
        writer.text += "shape = [\n";
        writer
    }

    pub fn finish(self) -> String {
        self.text + "]\n"
    }

    fn table(&mut self, name: &str, keys: &Keys) {
        let entries = self.entries(keys).join(", ");
        let _ = writeln!(self.text, "{name} = {{ {entries} }}");
    }

    fn entries(&self, keys: &Keys) -> Vec<String> {
        let mut settings: Vec<_> = keys.0.iter().collect();
        settings.sort_by_key(|setting| setting.span);
        let entry =
            |setting: &Setting| format!("{} = {}", setting.field.name(), self.value(setting));
        settings.into_iter().map(entry).collect()
    }

    fn value(&self, setting: &Setting) -> String {
        // An included file names its files from its own folder.
        let path = |name: &str| {
            let path = self.sources.path_of(name, setting.span);
            self.literal(&slashed(
                path.strip_prefix(self.sources.path_of("", None)).unwrap_or(&path),
            ))
        };
        let sample = |value| self.sample(value);
        match (setting.field.name(), &setting.datum) {
            ("file", Datum::Text(name)) => path(name),
            (_, Datum::Fonts(fonts)) => list(fonts.iter().map(|font| family(font, path))),
            (_, Datum::Samples(one)) if matches!(setting.field.form, Form::Sample) => {
                one.as_written().map(sample).collect()
            }
            (_, Datum::Samples(samples)) if matches!(setting.field.form, Form::Column) => {
                list(samples.iter().map(self::sample))
            }
            (_, Datum::Samples(ticks)) => {
                let tick = |(place, at)| match ticks.texts.get(&place) {
                    Some(text) => {
                        format!("{{ at = {}, text = {} }}", sample(at), self.literal(text))
                    }
                    None => sample(at),
                };
                list(ticks.as_written().enumerate().map(tick))
            }
            (_, Datum::Plotted(both)) => list(
                both[0]
                    .as_written()
                    .zip(both[1].as_written())
                    .map(|(x, y)| list([x, y].into_iter().map(sample))),
            ),
            (_, Datum::Text(text)) => self.literal(text),
            (_, Datum::Written(written)) => nested(&written.value, &|text| self.literal(text)),
            (_, Datum::Texts(texts)) => list(texts.iter().map(|text| self.literal(text))),
            (_, datum) => datum.to_toml(),
        }
    }

    fn literal(&self, text: &str) -> String {
        if self.is_template && (text.contains("{{") || text.contains("{%")) {
            return string(&text.replace('{', "{{ '{' }}"));
        }
        string(text)
    }

    fn sample(&self, value: Sample) -> String {
        match value {
            Sample::Category(name) if self.is_template => {
                let escaped = name.replace('\\', "\\\\").replace('\'', "\\'");
                string(&format!("{{{{ '{escaped}' }}}}"))
            }
            other => sample(other),
        }
    }

    fn line(&mut self, kind: &str, keys: &Keys, end: &str) {
        let entries: String = self.entries(keys).iter().map(|entry| format!(", {entry}")).collect();
        let indent = "  ".repeat(self.depth);
        let _ = writeln!(self.text, "{indent}{{ kind = \"{kind}\"{entries}{end}");
    }
}

impl Receiver for Writer<'_> {
    fn open(&mut self, keys: &Keys, _: Option<Span>) -> Result<(), Fault> {
        self.line("group", keys, ", shape = [");
        self.depth += 1;
        Ok(())
    }

    fn close(&mut self) -> Result<(), Faults> {
        self.depth -= 1;
        let _ = writeln!(self.text, "{}] }},", "  ".repeat(self.depth));
        Ok(())
    }

    fn chart(
        &mut self,
        chart: &PlainShape,
        parts: &[PlainShape],
        _: &Trail<'_>,
    ) -> Result<(), Fault> {
        let (mut end, indent) = (String::new(), "  ".repeat(self.depth));
        for kind in shapes::chart_parts() {
            let mut own = parts.iter().filter(|part| part.kind.name() == kind.name()).peekable();
            let table =
                |part: &PlainShape| format!("{{ {} }}", self.entries(&part.keys).join(", "));
            match own.peek() {
                None => {}
                Some(axis) if kind.is_an_axis() => end += &format!(", {kind} = {}", table(axis)),
                Some(_) => {
                    let lines =
                        String::from_iter(own.map(|part| format!("{indent}  {},\n", table(part))));
                    end += &format!(", {kind} = [\n{lines}{indent}]");
                }
            }
        }
        self.line(chart.kind.name(), &chart.keys, &(end + " },"));
        Ok(())
    }

    fn shape(
        &mut self,
        kind: Kind,
        keys: &Keys,
        _: Option<Span>,
        _: &Trail<'_>,
    ) -> Result<(), Fault> {
        self.line(kind.name(), keys, " },");
        Ok(())
    }
}

impl Datum {
    pub fn to_toml(&self) -> String {
        let pair = |&Vector { x, y }: &Vector| list([x, y].iter().map(number));
        match self {
            Self::Number(value) => number(value),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) => string(text),
            Self::Word(word) => string(word),
            Self::Words(words) => list(words.iter().map(|word| string(word))),
            Self::Written(written) => nested(&written.value, &string),
            Self::Color(None) => string("none"),
            Self::Color(Some(color)) => string(&color.to_string()),
            Self::Pair(point) => pair(point),
            Self::Numbers(numbers) => list(numbers.iter().map(number)),
            Self::Points(points) => list(points.iter().map(pair)),
            Self::Texts(texts) => list(texts.iter().map(|text| string(text))),
            Self::Colors(colors) => list(colors.iter().map(|color| string(&color.to_string()))),
            Self::Fonts(fonts) => list(fonts.iter().map(|font| family(font, string))),
            Self::Samples(samples) => list(samples.iter().map(sample)),
            Self::Plotted(both) => list(
                both[0]
                    .iter()
                    .zip(both[1].iter())
                    .map(|(x, y)| list([x, y].into_iter().map(sample))),
            ),
        }
    }
}

fn nested(value: &Value, text: &dyn Fn(&str) -> String) -> String {
    match &value.data {
        Data::List(items) => list(items.iter().map(|item| nested(item, text))),
        Data::Table(table) => {
            let entry = |Entry { key, value, .. }: &Entry| {
                let is_bare = !key.is_empty()
                    && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
                format!(
                    "{} = {}",
                    if is_bare { key.to_string() } else { string(key) },
                    nested(value, text)
                )
            };
            format!("{{ {} }}", Vec::from_iter(table.0.iter().map(entry)).join(", "))
        }
        Data::Text(words) | Data::Date(words) => text(words),
        Data::Flag(flag) => flag.to_string(),
        Data::Integer(integer) => integer.to_string(),
        _ => format!("{:?}", value.number().unwrap_or(0.0)).replace("NaN", "nan"),
    }
}

fn sample(sample: Sample) -> String {
    match sample {
        Sample::Missing => "nan".to_owned(),
        Sample::Number(value) => number(&value),
        other => string(&other.text()),
    }
}

fn family(font: &Family, path: impl Fn(&str) -> String) -> String {
    if font.is_one_file() {
        return path(&font.regular);
    }
    let files = font.files().map(|(key, file)| format!("{key} = {}", path(file)));
    format!("{{ {} }}", Vec::from_iter(files).join(", "))
}

/// With just the digits that read back as the same number.
fn number(value: &f64) -> String {
    if (value.abs() < 1e-6 && value.to_bits() != 0) || value.abs() >= 1e15 {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn string(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '\n' => "\\n".to_owned(),
        _ if letter.is_control() => format!("\\u{:04X}", u32::from(letter)),
        _ => letter.to_string(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}
