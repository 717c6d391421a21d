//! Writes files so that a failure or a kill leaves the old one whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Fault};

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write_with(path, |file| file.write_all(bytes))
}

/// Creates missing folders. A file that is replaced keeps its permissions, and a link its target.
pub fn write_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    replace(path, write).map_err(|error| Fault::io("write the file", &error).in_file(path))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = fs::symlink_metadata(path).ok();
    match old.as_ref().map(fs::Metadata::file_type) {
        Some(kind) if kind.is_symlink() => return replace(&fs::canonicalize(path)?, write),
        Some(kind) if kind.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(kind) if !kind.is_file() => return Err(io::Error::other("it is not a regular file")),
        _ => {}
    }

    let folder = path.parent().unwrap_or(Path::new(""));
    // `tempfile` on its own would make a file that only its owner can read.
    let create = |path: &Path| fs::File::create_new(path);
    let temporary = || tempfile::Builder::new().prefix(".rastrum-").make_in(folder, create);
    let file = temporary().or_else(|_| fs::create_dir_all(folder).and_then(|()| temporary()))?;

    let mut writer = BufWriter::new(file.as_file());
    write(&mut writer)?;
    writer.into_inner()?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.png");
        write(&path, b"old").unwrap();
        let error = write_with(&path, |file| {
            file.write_all(&[0; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("free some space"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
