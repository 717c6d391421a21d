//! Notices a part of a tree of scenes being checked against the goldens of the whole tree.
//!
//! Its own goldens then seem to be missing, and all the others seem to be orphans. Pruning those
//! would lose every one of them.

use std::path::{Path, PathBuf};

/// The part of the `goldens` folder that belongs to `folder`, if they mirror a folder above it.
///
/// `folder` is absolute; `missing` and `orphans` are paths below `goldens`.
pub fn subtree(
    folder: &Path,
    goldens: &Path,
    missing: &[&Path],
    orphans: &[&Path],
) -> Option<PathBuf> {
    let is_in = |folder: &Path, golden: &Path, extension: &str| {
        let name = golden.strip_prefix(goldens);
        name.is_ok_and(|name| folder.join(name).with_extension(extension).is_file())
    };
    folder.ancestors().skip(1).find_map(|root| {
        let part = goldens.join(folder.strip_prefix(root).ok()?);
        let fits = missing.iter().any(|golden| is_in(&part, golden, "png"))
            || orphans.iter().any(|golden| is_in(root, golden, "toml"));
        fits.then_some(part)
    })
}
