//! The scene format as a JSON Schema, from the reader's own fields and forms.

use serde_json::{Map, Value, json};

use crate::expand::{VERSION, defaults_fields};
use crate::keys::{Fields, Form};
use crate::layout::canvas;
use crate::shapes::{self, Kind};

pub fn schema() -> Value {
    let mut properties = json!({
        "version": { "description": "The version of the scene format.", "enum": Vec::from_iter(1..=VERSION) },
        "canvas": table("The image.", canvas::FIELDS, &[]),
        "defaults": table("Keys for every shape that takes them.", &defaults_fields(), &[]),
        "styles": {
            "description": "Named sets of keys, for a shape's `style`.",
            "type": "object",
            "additionalProperties": table("A style.", shapes::style_fields(), &[]),
        },
    });
    add_lists_of_shapes(&mut properties);

    let mut definitions: Map<_, _> =
        Kind::all().map(|kind| (kind.to_string(), shape(kind))).collect();
    let names = Vec::from_iter(Kind::all().map(Kind::name));
    let by_kind = Kind::all().map(|kind| {
        let is_kind = json!({ "pattern": format!("^{}$", any_case(kind.name())) });
        json!({ "if": { "properties": { "kind": is_kind } }, "then": reference(kind.name()) })
    });
    let spellings = Vec::from_iter(names.iter().map(std::slice::from_ref));
    let any_shape = json!({
        "type": "object",
        "required": ["kind"],
        "properties": { "kind": choice(&spellings) },
        "allOf": Vec::from_iter(by_kind),
    });
    definitions.insert("shape".to_owned(), any_shape);
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "rastrum scene",
        "description": "Shapes are painted in file order.",
        "type": "object",
        "additionalProperties": false,
        "properties": properties,
        "definitions": definitions,
    })
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/definitions/{name}") })
}

fn add_lists_of_shapes(properties: &mut Value) {
    for name in Kind::all().map(Kind::name).chain(["shape"]) {
        properties[name] = json!({ "type": "array", "items": reference(name) });
    }
}

fn shape(kind: Kind) -> Value {
    let mut shape = table(&format!("One {kind}."), kind.fields(), kind.definition().required);
    let properties = &mut shape["properties"];
    properties["kind"] =
        json!({ "description": "In `shape`, which kind this is.", "type": "string" });
    if let Some(counts) = &kind.definition().point_counts {
        properties["points"]["minItems"] = (*counts.start()).into();
        if *counts.end() < usize::MAX {
            properties["points"]["maxItems"] = (*counts.end()).into();
        }
    }
    if kind.is_group() {
        add_lists_of_shapes(properties);
    }
    shape
}

fn table(description: &str, fields: &Fields, required: &Fields) -> Value {
    let mut properties = Map::new();
    let (mut plainly_required, mut either_spelling) = (Vec::new(), Vec::new());
    for field in fields {
        let mut property = of_form(field.form);
        property["description"] = field.meaning.into();
        properties.extend(field.spellings.iter().map(|&key| (key.to_owned(), property.clone())));
        match field.spellings {
            _ if !required.contains(field) => {}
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

fn of_form(form: Form) -> Value {
    let list = |item: Form| json!({ "type": "array", "items": of_form(item) });
    let either = |a: Form, b: Value| json!({ "anyOf": [of_form(a), b] });
    match form {
        Form::Number(min, max) => json!({ "type": "number", "minimum": min, "maximum": max }),
        Form::Whole(min, max) => json!({ "type": "integer", "minimum": min, "maximum": max }),
        Form::Pair(min, max) => {
            json!({ "type": "array", "items": of_form(Form::Number(min, max)), "minItems": 2, "maxItems": 2 })
        }
        Form::NumberOrPair(min, max) => {
            either(Form::Number(min, max), of_form(Form::Pair(min, max)))
        }
        Form::Numbers(min, max) => list(Form::Number(min, max)),
        Form::Points => list(Form::POINT),
        Form::PointOrName => either(Form::Text, of_form(Form::POINT)),
        Form::Flag => json!({ "type": "boolean" }),
        Form::Text => json!({ "type": "string" }),
        Form::Texts => either(Form::Text, list(Form::Text)),
        Form::Color => either(
            Form::Text,
            json!({ "type": "array", "items": of_form(Form::Whole(0.0, 255.0)), "minItems": 3, "maxItems": 4 }),
        ),
        Form::Choice(_, choices) => choice(choices()),
    }
}

/// Editors complete from the list; the pattern lets other spellings and letter cases pass.
fn choice(choices: &[&[&str]]) -> Value {
    let names: Vec<_> = choices.iter().map(|spellings| spellings[0]).collect();
    let spellings: Vec<_> = choices.iter().copied().flatten().map(|s| any_case(s)).collect();
    json!({ "type": "string", "anyOf": [{ "enum": names }, { "pattern": format!("^({})$", spellings.join("|")) }] })
}

fn any_case(word: &str) -> String {
    let class = |letter: char| match letter.is_ascii_alphabetic() {
        true => format!("[{letter}{}]", letter.to_ascii_uppercase()),
        false => letter.to_string(),
    };
    word.chars().map(class).collect()
}
