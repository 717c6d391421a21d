//! Notices scenes being checked against the goldens of a folder above or below theirs.
//!
//! Their own goldens then seem to be missing or to differ, and the others seem to be orphans.
//! Updating or pruning would lose the goldens of other scenes.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use crate::files;
use crate::template::Nature;

pub struct OtherTree {
    /// Whether the goldens are of a folder above the one that is checked, or else of one below.
    pub is_larger: bool,
    /// The folder of goldens that belongs to the folder that is checked.
    pub part: PathBuf,
    /// A scene of the other folder that one of the goldens fits.
    pub rival: PathBuf,
}

impl OtherTree {
    /// Whether `goldens` is called as a folder below `folder` is, and only mirrors that one.
    pub fn smaller(folder: &Path, goldens: &Path, existing: &[PathBuf]) -> Option<Self> {
        let names = Vec::from_iter(existing.iter().flat_map(|golden| golden.strip_prefix(goldens)));
        let parents = goldens.ancestors().skip(1).filter(|part| part.file_name().is_some());
        parents.into_iter().find_map(|part| {
            let below = folder.join(goldens.strip_prefix(part).ok()?);
            let only = |wanted: &Path, other: &Path| {
                let unfit = names.iter().filter(|name| scene_of(other, name).is_none());
                unfit.filter_map(|name| scene_of(wanted, name)).next()
            };
            let rival = files::is_folder(&below).then(|| only(&below, folder))??;
            only(folder, &below).is_none().then(|| Self {
                is_larger: false,
                part: part.to_owned(),
                rival,
            })
        })
    }

    /// Whether the files `existing` below `goldens` mirror a folder above `folder`, which is
    /// one of the absolute folders that are `checked`. Where the names fit both alike, the larger
    /// tree is assumed.
    pub fn larger(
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
            rival.filter(|_| is_larger).map(|rival| Self { is_larger, part, rival })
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
