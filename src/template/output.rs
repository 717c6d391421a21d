//! `[output]`: which images a template gives, and what they are called.

use std::collections::HashMap;
use std::path::Path;

use smol_str::{SmolStr, ToSmolStr};

use super::control::{self, Control, Turns};
use super::pattern::{Braces, Pattern};
use crate::base::limits::IMAGES;
use crate::base::{Fault, SourceMap, Span, grouped, quoted, unknown};
use crate::files::{folded, why_not_on_windows};
use crate::format::Value;
use crate::template::expression::{NameSet, Scope};

/// File systems allow 255 bytes; the rest is for the suffixes of records and temporary files.
const MOST_NAME_BYTES: usize = 200;

pub struct Output {
    pub control: Control,
    name: Option<Pattern>,
    pub span: Span,
}

/// An image's turn of the loop, and its name, unless its row is too bad to give one.
pub type Named = (usize, Option<SmolStr>);

impl Output {
    pub fn read(value: &Value, sources: &SourceMap) -> Result<Self, Fault> {
        const KEYS: [&str; 4] = ["for", "if", "name", "vars"];
        let table = value.require_table("[output]")?;
        let is_known = |key: &str| KEYS.contains(&key.to_lowercase().as_str());
        if let Some(entry) = table.0.iter().find(|entry| !is_known(&entry.key)) {
            return Err(unknown("key", &entry.key, &KEYS[..3]).at(entry.key_span));
        }
        if let Some(entry) = table.find("vars") {
            let help = "put them in [vars], where they can use this loop's names";
            return Err(Fault::new("it has no vars of its own", help).at(entry.key_span));
        }
        let name = control::sole(&table, "name")?
            .map(|name| Pattern::read(name, Braces::Required, sources));
        let control = Control::read(&table, sources)?;
        Ok(Self { control, name: name.transpose()?, span: value.span })
    }

    pub fn name_span(&self) -> Span {
        self.name.as_ref().map_or(self.span, |name| name.span)
    }

    pub fn used_names(&self) -> NameSet {
        let mut names = NameSet::new();
        self.control.collect_names(&mut names);
        if let Some(name) = &self.name {
            name.collect_names(&mut names);
        }
        names
    }

    pub fn turns(&self, scope: &mut Scope<'_>) -> Result<Turns, Fault> {
        match self.control.turns(scope) {
            Ok(turns) if turns.count() <= IMAGES => Ok(turns),
            Err(fault) if !scope.turns.is_spent() => Err(fault),
            _ => {
                let most = grouped(IMAGES as i64);
                let message = format!("this passes the limit of {most} images in a scene");
                let help = "split the data in parts, and give each with --data";
                Err(Fault::new(message, help).at(self.span))
            }
        }
    }

    /// `None` for an image that `if` drops.
    pub fn name(&self, scope: &mut Scope<'_>, turn: usize) -> Result<Option<SmolStr>, Fault> {
        if !self.control.is_kept(scope)? {
            return Ok(None);
        }
        let Some(pattern) = &self.name else { return Ok(Some((turn + 1).to_smolstr())) };
        let name = pattern.evaluate(scope).and_then(|name| name.text());
        let name = name.and_then(|name| check_spelling(&name).map(|()| Some(name)));
        name.map_err(|fault| fault.about("`name`").at(pattern.span))
    }

    /// Refuses names that leave the folder or collide. `trail` gives a turn's notes for a fault.
    pub fn check(
        &self,
        images: &[Named],
        trail: impl Fn(usize) -> Vec<String>,
    ) -> Result<(), Fault> {
        let span = self.name_span();
        let mut seen = HashMap::with_capacity(images.len());
        for &(turn, ref name) in images {
            let Some(name) = name else { continue };
            if leaves_the_folder(name) {
                let message = format!("the name {} would leave the images' folder", quoted(name));
                return Err(Fault::new(message, SLUG).at(span).noting(|| trail(turn)));
            }
            if let Some((first, other)) = seen.insert(folded(Path::new(name)), (turn, name)) {
                let message = if other == name {
                    format!("two images are called {}", quoted(name))
                } else {
                    let (other, name) = (quoted(other), quoted(name));
                    format!("the names {other} and {name} are one on some disks")
                };
                let help = "make each name different, as with {{ loop.index }} or another column";
                let both_rows = || [trail(first), trail(turn)].concat();
                return Err(Fault::new(message, help).at(span).noting(both_rows));
            }
        }
        Ok(())
    }
}

const SLUG: &str = "make it a file's name with the `slug` filter, or use {{ loop.index }}";

fn leaves_the_folder(name: &str) -> bool {
    let has_drive = matches!(name.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b':', b'/' | b'\\', ..]);
    has_drive || name.starts_with(['/', '\\']) || name.split(['/', '\\']).any(|part| part == "..")
}

/// Refuses a name that cannot be a file's. Only that row's image fails.
fn check_spelling(name: &str) -> Result<(), Fault> {
    let is_blank = |part: &str| part.trim().is_empty() || part == "." || part.starts_with("._");
    if leaves_the_folder(name) {
        // `Output::check` fails the whole template for this.
        Ok(())
    } else if name.is_empty() {
        Err(Fault::new("it is empty", "fill in the cell, or use {{ loop.index }}"))
    } else if name.contains(char::is_control) || name.split('/').any(is_blank) {
        Err(Fault::new(format!("{} cannot be a file's name", quoted(name)), SLUG))
    } else if name.split('/').any(|part| part.len() > MOST_NAME_BYTES) {
        Err(Fault::new(format!("{} is too long", quoted(name)), "shorten it, as with `[:50]`"))
    } else if cfg!(windows) {
        check_for_windows(name)
    } else {
        Ok(())
    }
}

/// Refuses a name that Windows would. On other systems the fault is shown as a warning.
pub fn check_for_windows(name: &str) -> Result<(), Fault> {
    let Some(why) = why_not_on_windows(&format!("{name}.png")) else { return Ok(()) };
    let help = "use the `slug` filter, or add to the name, as in \"item-{{ ... }}\"";
    let message = format!("{} cannot be an image's name on every system: {why}", quoted(name));
    Err(Fault::new(message, help))
}
