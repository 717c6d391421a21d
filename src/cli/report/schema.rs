//! The scene format as a JSON Schema, from the reader's own fields and forms.

use serde_json::{Map, Value, json};

use crate::base::Edition;
use crate::data::Options;
use crate::format::{Family, Fields, Form};
use crate::layout::{Kind, canvas};
use crate::shapes;
use crate::template::defaults_fields;

pub fn schema() -> Value {
    let [plain, template] = [Version::Plain, Version::Template];
    // Editors complete from the top level, which has everything. Version 1 must also be plain.
    let is_template =
        json!({ "required": ["version"], "properties": { "version": { "minimum": 2 } } });
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "rastrum scene",
        "description": "Shapes are painted in file order.",
        "type": "object",
        "additionalProperties": false,
        "properties": template.top_level(),
        "if": is_template,
        "else": { "additionalProperties": false, "properties": plain.top_level() },
        "definitions": Map::from_iter(template.definitions().chain(plain.definitions())),
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Plain,
    Template,
}

fn described(description: &str, kind: &str) -> Value {
    json!({ "description": description, "type": kind })
}

/// The keys with which a template repeats or drops a table.
fn control_keys() -> Map<String, Value> {
    let keys = [
        ("for", described("Repeats it: `x in LIST`.", "string")),
        (
            "if",
            json!({ "description": "Drops it unless this is true.", "type": ["string", "boolean"] }),
        ),
        ("vars", described("Values of its own, worked out at each turn.", "object")),
    ];
    keys.into_iter().map(|(key, schema)| (key.to_owned(), schema)).collect()
}

/// A table with `for`, `if` and one more key.
fn repeated(description: &str, key: &str, value: Value) -> Value {
    let mut properties = control_keys();
    properties.insert(key.to_owned(), value);
    json!({ "description": description, "type": "object", "additionalProperties": false, "properties": properties })
}

/// A file's name, or a table that says how to read it.
fn data_entry() -> Value {
    let mut properties = Map::new();
    for (key, description) in Options::KEYS {
        let kind = match key {
            "header" => json!(["integer", "boolean", "string"]),
            "first_year" => json!(["integer", "string"]),
            _ => json!("string"),
        };
        properties.insert(key.to_owned(), json!({ "description": description, "type": kind }));
    }
    json!({ "type": ["string", "object"], "required": ["file"], "additionalProperties": false, "properties": properties })
}

impl Version {
    fn top_level(self) -> Value {
        let mut properties = json!({
            "version": { "description": "The version of the scene format. Templates need 2 or more.", "enum": Vec::from_iter(1..=Edition::NEWEST) },
            "canvas": self.table("The image.", canvas::FIELDS, &[]),
            "defaults": self.table("Keys for every shape that takes them.", &defaults_fields(), &[]),
            "styles": {
                "description": "Named sets of keys, for a shape's `style`.",
                "type": "object",
                "additionalProperties": self.table("A style.", shapes::style_fields(), &[]),
            },
        });
        self.add_lists_of_shapes(&mut properties);
        if self == Self::Template {
            let named = |description: &str, each: Value| json!({ "description": description, "type": "object", "additionalProperties": each });
            properties["vars"] = described("Named values, which --set can replace.", "object");
            properties["data"] = named("Data files, relative to the scene.", data_entry());
            properties["components"] =
                named("Groups that are drawn by `use`.", self.reference("group"));
            properties["include"] = Self::Plain.of_form(Form::Texts);
            properties["include"]["description"] =
                "Files whose vars, styles, defaults and components it uses.".into();
            let name = described("The image's name. Default: the turn's number.", "string");
            properties["output"] = repeated("An image for each turn.", "name", name);
            if let Some(keys) = properties["output"]["properties"].as_object_mut() {
                keys.shift_remove("vars");
            }
        }
        properties
    }

    fn definitions(self) -> impl Iterator<Item = (String, Value)> {
        let names = Vec::from_iter(shapes::kinds().map(Kind::name));
        let by_kind = shapes::kinds().map(|kind| {
            let is_kind = json!({ "pattern": format!("^{}$", any_case(kind.name())) });
            json!({ "if": { "properties": { "kind": is_kind } }, "then": self.reference(kind.name()) })
        });
        let spellings = Vec::from_iter(names.iter().map(std::slice::from_ref));
        let any_shape = json!({
            "type": "object",
            "required": ["kind"],
            "properties": { "kind": self.choice(&spellings) },
            "allOf": Vec::from_iter(by_kind),
        });
        let kinds = shapes::kinds()
            .chain(shapes::chart_parts())
            .map(move |kind| (self.name(kind.name()), self.shape(kind)));
        kinds.chain([(self.name("shape"), any_shape)])
    }

    fn name(self, kind: &str) -> String {
        if self == Self::Plain { format!("plain-{kind}") } else { kind.to_owned() }
    }

    fn reference(self, name: &str) -> Value {
        json!({ "$ref": format!("#/definitions/{}", self.name(name)) })
    }

    fn add_lists_of_shapes(self, properties: &mut Value) {
        for name in shapes::kinds().map(Kind::name).chain(["shape"]) {
            properties[name] = json!({ "type": "array", "items": self.reference(name) });
        }
    }

    fn shape(self, kind: Kind) -> Value {
        // In a stack, a shape needs no `at`.
        let required = kind.definition().required.iter().filter(|field| field.name() != "at");
        let mut shape =
            self.table(&format!("One {kind}."), kind.fields(), &Vec::from_iter(required.copied()));
        let properties = &mut shape["properties"];
        if shapes::find_kind(kind.name()).is_some() {
            properties["kind"] = described("In `shape`, which kind this is.", "string");
        }
        if kind.is_a_chart() {
            let axes = json!({ "x": self.reference("axes.x"), "y": self.reference("axes.y"), "shade": self.reference("axes.shade") });
            properties["axes"] =
                json!({ "type": "object", "additionalProperties": false, "properties": axes });
            for part in ["series", "rule"] {
                properties[part] = json!({ "anyOf": [{ "type": "array", "items": self.reference(part) }, self.reference(part)] });
            }
        }
        if self == Self::Plain
            && let Some(counts) = &kind.definition().point_counts
        {
            properties["points"]["minItems"] = (*counts.start()).into();
            if *counts.end() < usize::MAX {
                properties["points"]["maxItems"] = (*counts.end()).into();
            }
        }
        if self == Self::Template
            && !kind.is_an_axis()
            && let Some(properties) = properties.as_object_mut()
        {
            properties.extend(control_keys());
            if kind.is_group() {
                let component = described("The name of the component to draw.", "string");
                properties.insert("use".to_owned(), component);
            }
        }
        if kind.is_group() {
            self.add_lists_of_shapes(properties);
        }
        shape
    }

    fn table(self, description: &str, fields: &Fields, required: &Fields) -> Value {
        let mut properties = Map::new();
        let (mut plainly_required, mut either_spelling) = (Vec::new(), Vec::new());
        for field in fields {
            let mut property = self.of_form(field.form);
            property["description"] = field.meaning.into();
            properties
                .extend(field.spellings.iter().map(|&key| (key.to_owned(), property.clone())));
            if !required.contains(field) {
                continue;
            }
            match field.spellings {
                [only] => plainly_required.push(only),
                several => {
                    let choices: Value =
                        several.iter().map(|key| json!({ "required": [key] })).collect();
                    either_spelling.push(json!({ "oneOf": choices }));
                }
            }
        }
        let mut table = json!({
            "description": description,
            "type": "object",
            "required": plainly_required,
            "additionalProperties": false,
            "properties": properties,
        });
        if !either_spelling.is_empty() {
            table["allOf"] = either_spelling.into();
        }
        table
    }

    /// A value of this form, or in a template also an expression that gives one.
    fn of_form(self, form: Form) -> Value {
        let written = self.written(form);
        if self == Self::Plain || !form.braces().are_optional() {
            return written;
        }
        let expression = json!({ "type": "string" });
        match form {
            Form::Points | Form::Plotted => {
                let point = if matches!(form, Form::Points) {
                    self.of_form(Form::POINT)
                } else {
                    json!({ "type": ["array", "string"], "items": self.of_form(Form::Sample) })
                };
                let each = repeated("A point for each turn.", "at", point.clone());
                let list = json!({ "type": "array", "items": { "anyOf": [point, each] } });
                json!({ "anyOf": [list, each, expression] })
            }
            _ => json!({ "anyOf": [written, expression] }),
        }
    }

    fn written(self, form: Form) -> Value {
        let list = |item: Form| json!({ "type": "array", "items": self.of_form(item) });
        let either = |a: Form, b: Value| json!({ "anyOf": [self.of_form(a), b] });
        match form {
            Form::Number(min, max) => json!({ "type": "number", "minimum": min, "maximum": max }),
            Form::Whole(min, max) => json!({ "type": "integer", "minimum": min, "maximum": max }),
            Form::Pair(min, max) => {
                json!({ "type": "array", "items": self.of_form(Form::Number(min, max)), "minItems": 2, "maxItems": 2 })
            }
            Form::NumberOrPair(min, max) => {
                either(Form::Number(min, max), self.of_form(Form::Pair(min, max)))
            }
            Form::Numbers(min, max) => list(Form::Number(min, max)),
            Form::Points => list(Form::POINT),
            Form::PointOrName => either(Form::Text, self.of_form(Form::POINT)),
            Form::Flag => json!({ "type": "boolean" }),
            Form::Text => json!({ "type": "string" }),
            Form::Spans => {
                let fields = crate::layout::spans::SPAN_FIELDS.iter();
                let of_key = |form| {
                    if self == Self::Plain {
                        self.written(form)
                    } else {
                        either(Form::Text, self.written(form))
                    }
                };
                let keys = fields.map(|field| {
                    (
                        field.name().to_owned(),
                        of_key(if field.name() == "text" { Form::Text } else { field.form }),
                    )
                });
                let span = json!({ "type": "object", "properties": Map::from_iter(keys) });
                either(Form::Text, json!({ "type": "array", "items": either(Form::Text, span) }))
            }
            Form::Cells if self == Self::Plain => json!({ "type": "array" }),
            Form::Cells => json!({ "type": ["array", "string", "object"] }),
            Form::ChoiceOrPair(&choice) => either(
                choice,
                json!({ "type": "array", "items": self.of_form(choice), "minItems": 2, "maxItems": 2 }),
            ),
            Form::Texts => either(Form::Text, list(Form::Text)),
            Form::Fonts => {
                let files = Map::from_iter(
                    Family::KEYS.map(|key| (key.to_owned(), self.of_form(Form::Text))),
                );
                let family = json!({ "type": "object", "required": ["regular"], "additionalProperties": false, "properties": files });
                let font = either(Form::Text, family);
                json!({ "anyOf": [font, { "type": "array", "items": font }] })
            }
            Form::Colors if self == Self::Template => either(Form::Text, list(Form::Color)),
            Form::Colors => list(Form::Color),
            Form::FlagOrColor => either(Form::Flag, self.of_form(Form::Color)),
            Form::Corners => either(
                Form::LENGTH,
                json!({ "type": "array", "items": self.of_form(Form::LENGTH), "minItems": 4, "maxItems": 4 }),
            ),
            Form::Sample => json!({ "type": ["number", "string"] }),
            Form::Ticks => {
                let mut keys = if self == Self::Template { control_keys() } else { Map::new() };
                keys.insert("at".to_owned(), self.of_form(Form::Sample));
                keys.insert("text".to_owned(), self.of_form(Form::Text));
                let table = json!({ "type": "object", "required": ["at"], "additionalProperties": false, "properties": keys });
                let ticks =
                    json!({ "type": "array", "items": either(Form::Sample, table.clone()) });
                if self == Self::Template { json!({ "anyOf": [ticks, table] }) } else { ticks }
            }
            Form::Column => either(Form::Sample, list(Form::Sample)),
            Form::Bins => either(Form::Flag, self.of_form(Form::Whole(1.0, Form::MOST_BINS))),
            Form::Plotted => json!({ "type": "array", "items": list(Form::Sample) }),
            Form::Rows => json!({ "type": ["string", "array"] }),
            Form::Color => either(
                Form::Text,
                json!({ "type": "array", "items": self.of_form(Form::Whole(0.0, 255.0)), "minItems": 3, "maxItems": 4 }),
            ),
            Form::Choice(_, choices) => self.choice(choices()),
        }
    }

    /// Editors complete from the list; the pattern lets other spellings and letter cases pass.
    fn choice(self, choices: &[&[&str]]) -> Value {
        let names: Vec<_> = choices.iter().map(|spellings| spellings[0]).collect();
        let spellings: Vec<_> = choices.iter().copied().flatten().map(|s| any_case(s)).collect();
        let braces = if self == Self::Template { "|[{][{]" } else { "" };
        json!({ "type": "string", "anyOf": [{ "enum": names }, { "pattern": format!("^({})${braces}", spellings.join("|")) }] })
    }
}

fn any_case(word: &str) -> String {
    let mut pattern = String::new();
    for letter in word.chars() {
        if letter.is_ascii_alphabetic() {
            pattern.extend(['[', letter, letter.to_ascii_uppercase(), ']']);
        } else {
            pattern.push(letter);
        }
    }
    pattern
}
