//! Writes files so that a failure or a kill leaves the old one whole, and no litter for long.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::error::{Error, Fault};
use crate::read::lock;

const PREFIX: &str = ".rastrum-";
const RANDOM_LETTERS: usize = 6;

/// The temporary files that are being written.
static PENDING: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

#[cfg(feature = "cli")]
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write_with(path, |file| file.write_all(bytes))
}

/// Creates missing folders. A file that is replaced keeps its permissions, and a link its target.
pub fn write_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    replace(path, write).map_err(|error| Fault::io_at("write the file", path, &error).in_file(path))
}

/// Removes the temporary files, and lets no other be made before `then` has ended the process.
#[cfg(all(unix, feature = "cli"))]
pub fn abandon_all(then: impl FnOnce()) {
    let pending = lock(&PENDING);
    pending.iter().for_each(|path| drop(fs::remove_file(path)));
    then();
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
    sweep(folder);
    let temporary = Temporary::new(folder)
        .or_else(|_| fs::create_dir_all(folder).and_then(|()| Temporary::new(folder)))?;
    let mut writer = BufWriter::new(&temporary.file);
    write(&mut writer)?;
    writer.into_inner()?;
    if let Some(old) = old {
        temporary.file.set_permissions(old.permissions())?;
    }
    fs::rename(&temporary.path, path)?;
    lock(&PENDING).remove(&temporary.path);
    Ok(())
}

/// It is locked for as long as its writer lives, which tells it from one that a kill has left.
struct Temporary {
    path: PathBuf,
    file: File,
}

impl Temporary {
    fn new(folder: &Path) -> io::Result<Self> {
        loop {
            let random =
                RandomState::new().hash_one(std::process::id()) >> (64 - 4 * RANDOM_LETTERS);
            let path = folder.join(format!("{PREFIX}{random:06X}"));
            let mut pending = lock(&PENDING);
            let file = match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists && path.exists() => {
                    continue;
                }
                file => file?,
            };
            // Another run may sweep it before it is locked. Some file systems have no locks.
            if file.lock().is_err() || path.exists() {
                pending.insert(path.clone());
                return Ok(Self { path, file });
            }
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if lock(&PENDING).remove(&self.path) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// Removes what killed runs have left in a folder, the first time that it is written to.
fn sweep(folder: &Path) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut swept = lock(&SWEPT);
    if !swept.insert(folder.to_owned()) {
        return;
    }
    for entry in fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let Some(random) = name.as_encoded_bytes().strip_prefix(PREFIX.as_bytes()) else {
            continue;
        };
        // A plain word, such as `config`, is the user's.
        let is_random = random.len() == RANDOM_LETTERS
            && random.iter().all(u8::is_ascii_alphanumeric)
            && !random.iter().all(u8::is_ascii_lowercase);
        if is_random
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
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

    #[test]
    fn a_sweep_takes_only_what_a_dead_run_has_left() {
        let folder = tempfile::tempdir().unwrap();
        let live = Temporary::new(folder.path()).unwrap();
        let names = [".rastrum-x7Qa0B", ".rastrum-config", ".rastrum-notes.txt"]
            .map(|name| folder.path().join(name));
        names.iter().for_each(|path| fs::write(path, "").unwrap());
        write(&folder.path().join("a.png"), b"").unwrap();
        assert_eq!(
            (live.path.exists(), names.map(|path| path.exists())),
            (true, [false, true, true])
        );
    }
}
