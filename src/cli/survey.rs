//! Tells what a TOML file is, as cheaply as it can, before any scene is drawn.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::expand::{TEMPLATE_TABLES, is_library};
use crate::files;
use crate::keys::{Fields, guesses};
use crate::keyword::nearest;
use crate::layout::canvas;
use crate::read::{Entry, Loader, Table, Value, decode, toml};
use crate::shapes::{self, Kind};

/// Nearly every scene shows what it is within this many bytes.
const HEAD_BYTES: u64 = 4096;

pub enum Nature {
    Scene {
        may_be_template: bool,
    },
    Library,
    /// Valid TOML with no key of a scene, nor a near miss of one.
    Foreign,
}

fn head(path: &Path) -> Vec<u8> {
    let mut head = Vec::with_capacity(HEAD_BYTES as usize);
    let _ = File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
    head
}

fn text(path: &Path) -> Option<String> {
    files::read(path).ok().and_then(|bytes| decode::text(bytes).ok())
}

pub fn may_be_template(path: &Path) -> bool {
    may_have_a_version(&head(path), path)
}

/// `version` can only stand before the first header.
fn may_have_a_version(head: &[u8], path: &Path) -> bool {
    let mentions = |text: &[u8]| {
        let is_version =
            |rest: &[u8]| rest.get(..7).is_some_and(|word| word.eq_ignore_ascii_case(b"version"));
        (0..text.len()).map(|at| &text[at..]).any(|rest| match rest {
            [b'v' | b'V', ..] => is_version(rest) && !rest.starts_with(b"version = 1"),
            // A key can be spelt with escapes.
            _ => matches!(rest, [b'\\', b'u' | b'U' | b'x', ..]),
        })
    };
    let is_header = |line: &&[u8]| line.starts_with(b"[canvas]") || line.starts_with(b"[defaults]");
    let top = head.split_inclusive(|&byte| byte == b'\n').take_while(|line| !is_header(line));
    let top = &head[..top.map(<[u8]>::len).sum()];
    match top.len() < head.len() && !top.windows(3).any(|three| matches!(three, b"\"\"\"" | b"'''"))
    {
        true => mentions(top),
        false => text(path).is_some_and(|text| mentions(text.as_bytes())),
    }
}

pub fn nature(path: &Path) -> Nature {
    let head = head(path);
    let is_canvas = |line: &[u8]| line.starts_with(b"[canvas]") || line.starts_with(b"canvas = {");
    if head.split(|&byte| byte == b'\n').any(is_canvas) {
        return Nature::Scene { may_be_template: may_have_a_version(&head, path) };
    }
    match text(path).and_then(|text| toml::parse(&Loader::default().add(None, text)).ok()) {
        Some(root) if is_library(&root) => Nature::Library,
        Some(root)
            if !has_a_size(&root) && !is_a_template(&root) && !root.0.iter().any(is_of_a_scene) =>
        {
            Nature::Foreign
        }
        root => Nature::Scene {
            may_be_template: root.is_some_and(|root| root.get("version").is_some()),
        },
    }
}

fn is_a_template(root: &Table) -> bool {
    root.get("version").and_then(Value::number) == Some(2.0)
        && TEMPLATE_TABLES.iter().any(|key| root.get(key).is_some())
}

/// As when the [canvas] header is forgotten.
fn has_a_size(root: &Table) -> bool {
    ["width", "height"].iter().all(|side| root.get(side).is_some())
}

/// Cargo's `[[test]]` is one letter from `[[text]]`, so a near miss must have the keys too.
fn is_of_a_scene(Entry { key, value, .. }: &Entry) -> bool {
    let first = value.list().and_then(|list| list.first().cloned());
    let Some(table) = first.as_ref().unwrap_or(value).table() else {
        return key.eq_ignore_ascii_case("canvas");
    };
    let tables = Kind::all().map(Kind::name).chain(["shape", "canvas", "styles", "defaults"]);
    if tables.clone().any(|name| name.eq_ignore_ascii_case(key))
        || guesses::for_table(key).is_some()
    {
        return true;
    }
    let has_any = |fields: &Fields| {
        table.0.iter().any(|entry| fields.iter().any(|field| field.is_spelled(&entry.key)))
    };
    match nearest(key, tables) {
        None => false,
        Some("canvas") => table.0.is_empty() || has_any(canvas::FIELDS),
        Some(name) => match Kind::find(name) {
            Some(kind) if !kind.definition().required.is_empty() => {
                has_any(kind.definition().required)
            }
            _ => has_any(shapes::style_fields()) || table.get("kind").is_some(),
        },
    }
}
