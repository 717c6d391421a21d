//! Tells what a TOML file is, as cheaply as it can, before any scene is drawn.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::files;
use crate::keys::{Fields, guesses};
use crate::keyword::nearest;
use crate::layout::canvas;
use crate::read::{Entry, Loader, Table, decode, toml};
use crate::shapes::{self, Kind};

/// Nearly every scene shows what it is within this many bytes.
const HEAD_BYTES: u64 = 4096;

/// Whether the file is valid TOML with no key of a scene, nor a near miss of one.
pub fn is_foreign(path: &Path) -> bool {
    let mut head = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
    if head
        .split(|&byte| byte == b'\n')
        .any(|line| line.starts_with(b"[canvas]") || line.starts_with(b"canvas = {"))
    {
        return false;
    }
    let text = files::read(path).ok().and_then(|bytes| decode::text(bytes).ok());
    let root = text.and_then(|text| toml::parse(&Loader::default().add(None, text)).ok());
    root.is_some_and(|root| !has_a_size(&root) && !root.0.iter().any(is_of_a_scene))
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
