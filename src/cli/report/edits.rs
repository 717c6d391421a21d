//! Edits as a person would say them, and as JSON.

use std::collections::HashMap;

use serde::Serialize;
use serde_json::Value;

use super::{Block, Entry, Remark, counted, in_quotes, shape_label};
use crate::base::{Bounds, printable, quoted};
use crate::inspect::golden::{Change, Edit, Edits, KeyChange};
use crate::layout::Description;

const MOST_LISTED: usize = 8;
const MOST_KEYS: usize = 4;
const MOST_OUTLINES: usize = 50;

#[derive(Serialize)]
pub struct EditJson<'a> {
    change: &'static str,
    kind: &'a str,
    name: Option<&'a str>,
    file: &'a str,
    line: Option<u32>,
    keys: Vec<KeyJson<'a>>,
}

#[derive(Serialize)]
struct KeyJson<'a> {
    key: &'a str,
    before: &'a Value,
    after: &'a Value,
}

impl Edit {
    pub(super) fn json<'a>(&'a self, scene: &'a str) -> EditJson<'a> {
        EditJson {
            change: match self.change {
                Change::Added => "added",
                Change::Removed => "removed",
                Change::Changed => "changed",
                Change::Reordered => "reordered",
            },
            kind: &self.kind,
            name: self.name.as_deref(),
            file: self.location.as_ref().map_or(scene, |location| &location.file),
            line: self.location.as_ref().map(|location| location.line),
            keys: self
                .keys
                .iter()
                .map(|KeyChange { key, before, after }| KeyJson { key, before, after })
                .collect(),
        }
    }

    fn sentence(&self) -> String {
        let shape = || shape_label(&self.kind, self.name.as_deref(), self.words.as_deref());
        match (self.change, &self.keys[..]) {
            (Change::Added, _) => format!("{} was added", shape()),
            (Change::Removed, _) => format!("{} was removed", shape()),
            (Change::Reordered, _) => format!("{} has another place in the paint order", shape()),
            (_, [KeyChange { key, after: Value::String(words), .. }])
                if key == "text" && shape().ends_with('"') =>
            {
                format!("{} is now {}", shape(), in_quotes(words))
            }
            (_, keys) => {
                let mut parts: Vec<_> = keys
                    .iter()
                    .take(MOST_KEYS)
                    .map(|change| change.phrase(self.owner.is_some()))
                    .collect();
                parts.extend(
                    (keys.len() > MOST_KEYS)
                        .then(|| format!("and {}", counted(keys.len() - MOST_KEYS, "more key"))),
                );
                format!(
                    "{}: {}",
                    self.owner.as_deref().map_or_else(shape, printable),
                    parts.join("; ")
                )
            }
        }
    }
}

impl KeyChange {
    fn phrase(&self, is_of_its_owner: bool) -> String {
        let key = quoted(if is_of_its_owner {
            self.key.trim_start_matches(Description::GROUP)
        } else {
            &self.key
        });
        match (&self.before, &self.after) {
            (Value::Null, after) => format!("{key} is now {}", shown(after)),
            (before, Value::Null) => format!("{key} was {}, and is gone", shown(before)),
            (Value::Array(before), Value::Array(after)) if before.len().max(after.len()) > 4 => {
                let index = before.iter().zip(after).take_while(|(a, b)| a == b).count();
                let others =
                    before.iter().zip(after).filter(|(a, b)| a != b).count().saturating_sub(1);
                match before.len() == after.len() {
                    true if others == 0 => format!(
                        "item {} of {key} was {}, is {}",
                        index + 1,
                        shown(&before[index]),
                        shown(&after[index])
                    ),
                    true => {
                        format!("{} items of {key} differ, from item {}", others + 1, index + 1)
                    }
                    false => {
                        format!("{key} had {}, has {}", counted(before.len(), "item"), after.len())
                    }
                }
            }
            (before, after) => {
                let short = [before, after].map(|value| written(value, 3));
                let [before, after] = if short[0] == short[1] {
                    [before, after].map(|value| written(value, 15))
                } else {
                    short
                };
                format!("{key} was {before}, is {after}")
            }
        }
    }
}

fn shown(value: &Value) -> String {
    written(value, 3)
}

fn written(value: &Value, decimals: usize) -> String {
    match value {
        Value::String(text) => in_quotes(text),
        Value::Number(number) if number.is_f64() => {
            let text = format!("{:.decimals$}", number.as_f64().unwrap_or_default());
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        }
        Value::Array(items) => {
            let parts: Vec<_> = items.iter().take(4).map(|item| written(item, decimals)).collect();
            format!("[{}{}]", parts.join(", "), if items.len() > 4 { ", ..." } else { "" })
        }
        other => printable(&other.to_string()),
    }
}

/// Edits that come from one place in the file, such as a style or a loop, are said once.
fn remarks(edits: &[Edit]) -> Vec<Remark> {
    let (mut groups, mut known) = (Vec::<Vec<&Edit>>::new(), HashMap::new());
    for (index, edit) in edits.iter().enumerate() {
        let source = match (&edit.owner, edit.span) {
            (Some(owner), span) => (
                Some(owner),
                span.filter(|_| edit.keys.iter().all(|change| !change.after.is_null())),
                0,
            ),
            (None, span) => (None, span, if span.is_some() { 0 } else { index }),
        };
        let keys: Vec<_> = edit.keys.iter().map(|change| &change.key).collect();
        let group = *known.entry((edit.change, source, keys)).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(edit);
    }
    let remark = |group: &[&Edit]| {
        let first = group[0];
        let more = match group.iter().all(|edit| edit.keys == first.keys) {
            true if first.owner.is_some()
                || (group.len() > 1 && first.change == Change::Changed) =>
            {
                format!(", in {}", counted(group.len(), "shape"))
            }
            _ if group.len() > 1 => {
                format!(", and likewise {}", counted(group.len() - 1, "more shape"))
            }
            _ => String::new(),
        };
        let corners = |Bounds { min, max }| [min.x, min.y, max.x, max.y];
        let outlines =
            group.iter().flat_map(|edit| edit.bounds).take(MOST_OUTLINES).map(corners).collect();
        Remark { text: first.sentence() + &more, location: first.location.clone(), outlines }
    };
    // A few shapes of a loop with their own values are each worth a line.
    let is_split = |group: &Vec<&Edit>| {
        group.len() <= 3
            && group.iter().any(|edit| {
                edit.keys != group[0].keys || edit.words != group[0].words && edit.owner.is_none()
            })
    };
    groups
        .iter()
        .flat_map(|group| group.chunks(if is_split(group) { 1 } else { group.len() }))
        .map(remark)
        .collect()
}

pub fn describe(edits: &Edits, entry: &mut Entry) {
    const OTHER_CAUSES: &str = "so an option, a font, a picture or the renderer has changed";
    let mut remarks = remarks(&edits.list);
    let unlisted = remarks.split_off(remarks.len().min(MOST_LISTED)).len();
    match remarks.first() {
        Some(first) => {
            entry.location = first.location.clone();
            entry.blocks.push(Block::Remarks(remarks));
        }
        None if edits.unseen == 0 => {
            entry.say(format!("The shapes are unchanged, {OTHER_CAUSES}."))
        }
        None => entry.say(format!("No edit touches the differing pixels, {OTHER_CAUSES}.")),
    }
    if unlisted > 0 {
        entry.say(format!("And {}, which the JSON lists.", counted(unlisted, "more edit")));
    }
    if edits.moved > 0 && !edits.list.is_empty() {
        entry.say(format!("That has moved {}.", counted(edits.moved, "other shape")));
    }
}
