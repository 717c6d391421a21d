//! The scene format as a JSON Schema, from the parser's own fields and types.

use serde_json::{Map, Value, json};

use crate::keyword::Keyword;
use crate::parse::VERSION;
use crate::parse::fields::{self, Fields};
use crate::parse::value::Form;
use crate::scene::Kind;

pub fn schema() -> Value {
    let mut properties = json!({
        "version": { "description": "The version of the scene format.", "const": VERSION },
        "canvas": table("The image.", fields::CANVAS, &["width", "height"]),
        "defaults": table("Keys for every shape that takes them.", &fields::of_defaults(), &[]),
        "styles": {
            "description": "Named sets of keys, for a shape's `style`.",
            "type": "object",
            "additionalProperties": table("A style.", &fields::of_style(), &[]),
        },
    });
    for &kind in Kind::ALL {
        let mut shape =
            table(&format!("One {kind}."), fields::of_shape(kind), kind.required_keys());
        if let Some(counts) = kind.point_counts() {
            let points = &mut shape["properties"]["points"];
            points["minItems"] = (*counts.start()).into();
            if *counts.end() < usize::MAX {
                points["maxItems"] = (*counts.end()).into();
            }
        }
        properties[kind.name()] = json!({ "type": "array", "items": shape });
    }
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "rastrum scene",
        "description": "Shapes are painted in file order.",
        "type": "object",
        "required": ["canvas"],
        "additionalProperties": false,
        "properties": properties,
    })
}

fn table<T>(description: &str, fields: &Fields<T>, required: &[&str]) -> Value {
    let mut properties = Map::new();
    let (mut plainly_required, mut either_spelling) = (Vec::new(), Vec::new());
    for field in fields {
        let mut property = of_form(&(field.form)());
        property["description"] = field.meaning.into();
        properties.extend(field.spellings.iter().map(|&key| (key.to_owned(), property.clone())));
        match field.spellings {
            _ if !required.contains(&field.name()) => {}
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

fn of_form(form: &Form) -> Value {
    match form {
        Form::Number { min, max } => {
            json!({ "type": "number", "minimum": *min as i64, "maximum": *max as i64 })
        }
        Form::MultipleOf { step, min, max } => {
            let mut number = of_form(&Form::Number { min: *min, max: *max });
            number["multipleOf"] = (*step as i64).into();
            number
        }
        Form::Flag => json!({ "type": "boolean" }),
        Form::Text => json!({ "type": "string" }),
        Form::Color => {
            let channel = json!({ "type": "integer", "minimum": 0, "maximum": 255 });
            let channels =
                json!({ "type": "array", "items": channel, "minItems": 3, "maxItems": 4 });
            json!({ "anyOf": [{ "type": "string" }, channels] })
        }
        // Editors complete from the list; the pattern lets other spellings and letter cases pass.
        Form::Choice(choices) => {
            let names: Vec<_> = choices.iter().map(|spellings| spellings[0]).collect();
            let spellings: Vec<_> =
                choices.iter().copied().flatten().map(|s| any_case(s)).collect();
            let pattern = format!("^({})$", spellings.join("|"));
            json!({ "type": "string", "anyOf": [{ "enum": names }, { "pattern": pattern }] })
        }
        Form::Pair(item) => {
            json!({ "type": "array", "items": of_form(item), "minItems": 2, "maxItems": 2 })
        }
        Form::List(item) => json!({ "type": "array", "items": of_form(item) }),
    }
}

fn any_case(word: &str) -> String {
    let class = |letter: char| match letter.is_ascii_alphabetic() {
        true => format!("[{letter}{}]", letter.to_ascii_uppercase()),
        false => letter.to_string(),
    };
    word.chars().map(class).collect()
}
