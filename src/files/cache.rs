//! Fonts and pictures that have been read, for the next shape or image that names them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use crate::base::Fault;

/// What no scene holds any more is kept up to this many bytes, and this many files.
const SPARE_BYTES: usize = 32 << 20;
const SPARE_FILES: usize = 256;

#[derive(Debug)]
pub struct Cache<T> {
    /// Everything that is still in memory, whoever holds it.
    alive: BTreeMap<PathBuf, Weak<T>>,
    recent: Vec<Arc<T>>,
    recent_bytes: usize,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self { alive: BTreeMap::new(), recent: Vec::new(), recent_bytes: 0 }
    }
}

impl<T> Cache<T> {
    pub fn find(&self, path: &Path) -> Option<Arc<T>> {
        self.alive.get(path)?.upgrade()
    }

    /// `read` gives the file's contents, and about how many bytes they take.
    pub fn find_or_read(
        &mut self,
        path: &Path,
        read: impl FnOnce() -> Result<(T, usize), Fault>,
    ) -> Result<Arc<T>, Fault> {
        if let Some(known) = self.find(path) {
            return Ok(known);
        }
        if self.recent_bytes > SPARE_BYTES || self.recent.len() > SPARE_FILES {
            self.recent.clear();
            self.recent_bytes = 0;
            self.alive.retain(|_, contents| contents.strong_count() > 0);
        }
        let (contents, bytes) = read()?;
        let contents = Arc::new(contents);
        self.alive.insert(path.to_owned(), Arc::downgrade(&contents));
        self.recent.push(contents.clone());
        self.recent_bytes += bytes;
        Ok(contents)
    }
}
