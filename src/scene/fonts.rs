//! The font files of one scene, each read once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{Fault, quoted};
use crate::files;
use crate::text::Font;

type Loaded = BTreeMap<PathBuf, Result<Font, Fault>>;

#[derive(Debug)]
pub struct Fonts {
    folder: PathBuf,
    loaded: Mutex<Loaded>,
}

impl Fonts {
    /// Fonts whose paths are relative to the folder of `scene`.
    pub fn beside(scene: &Path) -> Self {
        let folder = scene.parent().unwrap_or(Path::new("")).to_owned();
        Self { folder, loaded: Mutex::default() }
    }

    pub fn load(&self, name: &Path) -> Result<Font, Fault> {
        let load = |path: &PathBuf| {
            let subject = format!("font {}", quoted(&path.to_string_lossy()));
            read(path).map_err(|fault| fault.about(&subject))
        };
        self.loaded().entry(self.folder.join(name)).or_insert_with_key(load).clone()
    }

    /// Every file that has been asked for.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.loaded().keys().cloned().collect()
    }

    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn read(path: &Path) -> Result<Font, Fault> {
    // Opening a pipe or a device could wait for ever.
    if !path.is_file() {
        let help = "give the path of a font file, relative to the scene; system fonts are not used";
        return Err(Fault::new("there is no such file", help));
    }
    Font::from_bytes(files::read(path)?)
}
