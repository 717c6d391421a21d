//! Reading inputs within the limits, and telling files apart by name.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::error::{Fault, quoted};
use crate::limits::FILE_BYTES;

pub fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    let file = File::open(path).map_err(|error| Fault::io_at("read the file", path, &error))?;
    let expected = file.metadata().map_or(0, |metadata| metadata.len());
    read_stream(file, expected)
}

/// `expected` is the size where it is known, and otherwise 0.
pub fn read_stream(stream: impl Read, expected: u64) -> Result<Vec<u8>, Fault> {
    check_size(expected)?;
    let mut bytes = Vec::with_capacity(expected as usize);
    let read = stream.take(FILE_BYTES + 1).read_to_end(&mut bytes);
    check_size(read.map_err(|error| Fault::io("read the file", &error))? as u64)?;
    Ok(bytes)
}

pub fn check_size(bytes: u64) -> Result<(), Fault> {
    if bytes <= FILE_BYTES {
        return Ok(());
    }
    let message = format!("the file is over the limit of {} MiB", FILE_BYTES >> 20);
    Err(Fault::new(message, "check that it is the right file; split a scene this large in parts"))
}

/// The fault of a path that is, or goes through, a link to nothing.
pub fn dangling_link(path: &Path) -> Option<Fault> {
    let link = path.ancestors().find(|part| part.is_symlink() && !part.exists())?;
    let [link, target] =
        [link, &link.read_link().ok()?].map(|path| quoted(&path.to_string_lossy()));
    let help = "restore or mount what it points to, or remove the link";
    Some(Fault::new(format!("{link} is a link to {target}, which does not exist"), help))
}

/// Emacs keeps locks as `.#NAME`, and macOS keeps metadata as `._NAME`.
#[cfg(feature = "cli")]
pub fn is_sidecar(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.starts_with(b".#") || name.starts_with(b"._")
}

/// Whether the file's name ends in `extension`, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// A path as a disk sees it that ignores letter case and how accents are composed.
pub fn folded(path: &Path) -> String {
    match path.to_string_lossy() {
        text if text.is_ascii() => text.to_ascii_lowercase(),
        text => text.to_uppercase().to_lowercase().nfc().collect(),
    }
}

/// A path with forward slashes, so that results are the same on every system.
pub fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
