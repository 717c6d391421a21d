//! Reads inputs without taking more memory than the limits allow.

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
