//! Finds the files that a scene names without drawing it, so that no output replaces one of them.
//!
//! It does not check the scene, so that a scene with a fault still protects its pictures.

use std::sync::Arc;

use super::dot::is_dot;
use super::node::lists_shapes;
use super::pattern::Braces;
use super::slots::FILE_KEYS;
use crate::base::TextFile;
use crate::files::Access;
use crate::format::{Table, Value, toml};

/// Notes the literal file names as inputs. Returns whether expressions name further files.
pub fn note_named_files(file: &Arc<TextFile>, access: &Access) -> bool {
    if !FILE_KEYS.iter().chain(&["data", "include"]).any(|key| toml::may_have_key(&file.text, key))
    {
        return false;
    }
    if is_dot(file.path.as_deref(), file.text.as_bytes()) {
        return false;
    }
    let Ok(root) = toml::parse(file) else {
        access.note_unknown();
        return false;
    };
    let is_template = root.get("version").and_then(Value::number) == Some(2.0);
    let mut finder = Finder { file, access, is_template, has_expressions: false };
    finder.shape(&root);
    if let Some(defaults) = root.get("defaults").and_then(Value::table) {
        finder.shape(&defaults);
    }
    for key in ["styles", "components", "data"] {
        for entry in &root.get(key).and_then(Value::table).unwrap_or_default().0 {
            match entry.value.table() {
                Some(table) => finder.shape(&table),
                None => finder.names(&entry.value),
            }
        }
    }
    finder.has_expressions
}

struct Finder<'a> {
    file: &'a TextFile,
    access: &'a Access,
    is_template: bool,
    has_expressions: bool,
}

impl Finder<'_> {
    /// A table with the keys of a shape, and the shapes within it.
    fn shape(&mut self, table: &Table) {
        for entry in &table.0 {
            if FILE_KEYS.iter().any(|key| key.eq_ignore_ascii_case(&entry.key)) {
                self.names(&entry.value);
            } else if lists_shapes(&entry.key) {
                for shape in entry.value.items().iter().filter_map(Value::table) {
                    self.shape(&shape);
                }
            }
        }
    }

    fn names(&mut self, value: &Value) {
        for item in value.items().iter() {
            if let Some(family) = item.table() {
                for file in family.0.iter().filter(|file| !file.value.is_table()) {
                    self.names(&file.value);
                }
            } else if self.is_template && !Braces::Required.is_plain(item) {
                self.has_expressions = true;
            } else if let Some(name) = item.text() {
                self.access.note(&self.file.folder().join(name));
            }
        }
    }
}
