//! `--only GLOB`

use std::path::Path;

use super::glob;
use super::sources::Source;
use crate::base::{Fault, nearest, quoted, slashed};

/// A file that could not be read stays, since it may have such an image.
pub fn pick(globs: &[String], sources: &mut Vec<Source>) {
    if !globs.is_empty() {
        sources.retain(|source| {
            source.file.fault.is_some() || globs.iter().any(|glob| is_picked(glob, source))
        });
    }
}

/// Checks that each pattern picks some image.
pub fn check(globs: &[String], sources: &[Source]) -> Result<(), Fault> {
    const MOST_TRIED: usize = 100_000;
    for glob in globs {
        if sources.iter().any(|source| is_picked(glob, source)) {
            continue;
        }
        let tried = sources.iter().take(MOST_TRIED);
        let names = Vec::from_iter(tried.filter_map(|source| names_of(source).into_iter().next()));
        let help = match nearest(glob, names.iter().map(String::as_str)) {
            Some(name) => format!("did you mean {}?", quoted(name)),
            None => {
                let example = quoted(names.first().map_or("1", String::as_str));
                format!("give a name without .png, such as {example}")
            }
        };
        return Err(Fault::new(format!("--only {} matches no image", quoted(glob)), help));
    }
    Ok(())
}

fn is_picked(glob: &str, source: &Source) -> bool {
    names_of(source).iter().any(|name| glob::matches(glob, name))
}

/// A scene with one image is called as its file is, by its own name or its path in the folder.
fn names_of(source: &Source) -> Vec<String> {
    if source.file.images.is_some() {
        return Vec::from_iter(source.image_name().map(ToString::to_string));
    }
    let path = source.file.name.with_extension("");
    path.file_name().map(Path::new).into_iter().chain([&*path]).map(slashed).collect()
}
