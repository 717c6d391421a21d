//! Notices a part of a tree of scenes being checked against the goldens of the whole tree.
//!
//! Its own goldens then seem to be missing or to differ, and all the others seem to be orphans.
//! Updating or pruning would lose the goldens of other scenes.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use crate::files;
use crate::template::Nature;

pub struct LargerTree {
    /// The part of the goldens that belongs to the folder that is checked.
    pub part: PathBuf,
    /// A scene further up that one of the goldens fits.
    pub rival: PathBuf,
}

impl LargerTree {
    /// Whether the files `existing` below `goldens` mirror a folder above `folder`, which is
    /// one of the absolute folders that are `checked`. Where the names fit both alike, the larger
    /// tree is assumed.
    pub fn find(
        folder: &Path,
        checked: &BTreeSet<PathBuf>,
        goldens: &Path,
        existing: &[PathBuf],
    ) -> Option<Self> {
        // A golden of another folder that is checked says nothing about this one.
        let is_of_another = |name: &Path| {
            scene_of(folder, name).is_none()
                && checked.iter().any(|other| scene_of(other, name).is_some())
        };
        let names = existing.iter().flat_map(|golden| golden.strip_prefix(goldens));
        let names: Vec<_> = names.filter(|name| !is_of_another(name)).collect();
        let fits_here: Vec<_> = names.iter().map(|name| scene_of(folder, name).is_some()).collect();
        let mut natures = HashMap::new();
        folder.ancestors().skip(1).find_map(|root| {
            let below = folder.strip_prefix(root).ok()?;
            let (mut rival, [mut only_here, mut only_there, mut both]) = (None, [0, 0, 0]);
            for (name, &fits_here) in names.iter().zip(&fits_here) {
                // Another program's `config.toml` up there is no rival of a scene that is called so.
                let there = scene_of(root, name).filter(|file| {
                    *natures.entry(file.clone()).or_insert_with(|| Nature::of(file).is_a_scene())
                });
                only_here += usize::from(fits_here && there.is_none());
                only_there += usize::from(!fits_here && there.is_some());
                both += usize::from(fits_here && there.is_some());
                rival = rival.or(there);
            }
            let part = goldens.join(below);
            let is_larger = match only_here {
                0 => only_there > 0 || !files::real_path(goldens).ends_with(below),
                // Scenes that were moved up out of the folder leave true orphans.
                _ => only_there > only_here && (both > 0 || files::is_folder(&part)),
            };
            rival.filter(|_| is_larger).map(|rival| Self { part, rival })
        })
    }
}

/// The scene below `root` that would have the golden `name`, alone or as one of a folder of them.
fn scene_of(root: &Path, name: &Path) -> Option<PathBuf> {
    let stem = name.with_extension("");
    let stems = stem.ancestors().filter(|stem| !stem.as_os_str().is_empty());
    stems
        .map(|stem| root.join(stem).with_added_extension("toml"))
        .find(|scene| files::is_file(scene))
}
