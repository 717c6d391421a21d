//! Reading inputs within the limits, and telling files apart by name.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::Fault;
use crate::limits::FILE_BYTES;

pub fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    let file = File::open(path).map_err(|error| Fault::io("read the file", &error))?;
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

/// Whether the file's name ends in `extension`, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// A path with forward slashes, so that results are the same on every system.
pub fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// A hash for file names that never changes: FNV-1a, with the high bits mixed into the low.
pub fn stable_hash(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325, step);
    hash ^ hash >> 32
}
