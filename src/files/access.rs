//! What one scene may read, and what it has asked for.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use super::{Workspace, dangling_link, real_path};
use crate::base::{Fault, lock};

#[derive(Debug, Default)]
pub struct Access {
    /// The folders that its files may lie below, besides the working directory.
    folders: Vec<PathBuf>,
    /// The real paths of all those, once a file has been asked for.
    roots: OnceLock<Vec<PathBuf>>,
    /// The run that must spare its files.
    workspace: Option<Arc<Workspace>>,
    asked_for: Mutex<BTreeSet<PathBuf>>,
}

impl Access {
    /// `scene` is the scene's own file, and `root` one more folder that it may use.
    pub fn new(scene: Option<&Path>, root: Option<&Path>) -> Self {
        let folders = [scene.and_then(Path::parent), root].into_iter().flatten();
        Self { folders: folders.map(Path::to_owned).collect(), ..Self::default() }
    }

    pub fn within(self, workspace: Arc<Workspace>) -> Self {
        Self { workspace: Some(workspace), ..self }
    }

    /// Every file besides the scene's own that has been asked for, whether it could be read or not.
    pub fn asked_for(&self) -> Vec<PathBuf> {
        lock(&self.asked_for).iter().cloned().collect()
    }

    /// Notes `path` as an input.
    pub fn note(&self, path: &Path) {
        let is_new = lock(&self.asked_for).insert(path.to_owned());
        if is_new && let Some(workspace) = &self.workspace {
            workspace.note_input(path);
        }
    }

    /// Notes `path` as an input, and checks that it is a file. It may lie anywhere.
    pub fn ask_for(&self, path: &Path, help: &str) -> Result<(), Fault> {
        self.note(path);
        // Opening a pipe or a device could wait for ever.
        if path.is_file() {
            return Ok(());
        }
        Err(dangling_link(path).unwrap_or_else(|| Fault::new("there is no such file", help)))
    }

    /// As `ask_for`, for a file whose contents can show in the image. A scene from a stranger must
    /// not draw a secret into an artifact, nor learn whether one exists.
    pub fn ask_within_roots(&self, path: &Path) -> Result<(), Fault> {
        let roots = self.roots.get_or_init(|| {
            let folders = self.folders.iter().map(PathBuf::as_path).chain([Path::new("")]);
            folders.map(real_path).collect()
        });
        let real = real_path(path);
        if !roots.iter().any(|root| real.starts_with(root)) {
            return Err(Fault::new(
                "it lies outside the working directory and the scene's folder",
                "move it below one of them, or allow its folder with --root DIR",
            ));
        }
        self.ask_for(path, "give its path relative to the file that names it")
    }
}
