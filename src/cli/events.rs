//! Waits until something may have changed in the folders that `--watch` depends on.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::files;

/// Network drives and some containers send no events, so it also looks unasked: at most this
/// often, and so rarely that looking takes at most one part in `IDLE_SHARE` of the time.
const POLL: Duration = Duration::from_millis(500);
const IDLE_SHARE: u32 = 1000;
/// Where there are no events at all, it cannot be so sparing.
const POLLING_SHARE: u32 = 10;
/// A save is often several writes.
const SETTLE: Duration = Duration::from_millis(40);

pub struct Events {
    watcher: Option<RecommendedWatcher>,
    /// The user's paths, whose folders are watched at any depth.
    searched: Vec<PathBuf>,
    /// The folders that inputs are in, or would be in if those were there.
    wanted: BTreeSet<PathBuf>,
    /// The real folders that have a watch.
    watched: HashSet<PathBuf>,
    has_failed: bool,
    /// A message has the paths that have been removed or renamed, if any.
    wake: Sender<Vec<PathBuf>>,
    woken: Receiver<Vec<PathBuf>>,
}

impl Events {
    pub fn new(paths: &[PathBuf]) -> Self {
        let (wake, woken) = mpsc::channel();
        let sender = wake.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let gone = match event {
                Ok(Event { kind: EventKind::Access(_), .. }) | Err(_) => return,
                Ok(event) if event.need_rescan() => vec![PathBuf::new()],
                Ok(Event {
                    kind: EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)),
                    paths,
                    ..
                }) => paths,
                Ok(_) => Vec::new(),
            };
            let _ = sender.send(gone);
        });
        let mut events = Self {
            watcher: watcher.ok(),
            searched: paths.to_vec(),
            wanted: BTreeSet::new(),
            watched: HashSet::new(),
            has_failed: false,
            wake,
            woken,
        };
        events.watch_searched();
        paths.iter().for_each(|path| events.follow(path));
        events
    }

    /// Watches the folders on the way to a file, and on the way to a link's target.
    pub fn follow(&mut self, file: &Path) {
        let target = files::is_link(file).then(|| files::real_path(file));
        for file in target.as_deref().into_iter().chain([file]) {
            // A folder that is renamed sends its event to the one above. The system's own folders,
            // far above a file that has a full path, are too busy to watch.
            let levels = if file.is_absolute() { 2 } else { usize::MAX };
            for folder in file.ancestors().skip(1).take(levels) {
                if self.wanted.insert(folder.to_owned()) {
                    self.watch(folder, RecursiveMode::NonRecursive);
                }
            }
        }
    }

    fn watch_searched(&mut self) {
        for path in self.searched.clone().iter().filter(|path| files::is_folder(path)) {
            self.watch(path, RecursiveMode::Recursive);
        }
    }

    /// Watches `folder`, or the nearest above it that is there.
    fn watch(&mut self, folder: &Path, mode: RecursiveMode) {
        let real = files::real_path(folder);
        let Some(folder) = real.ancestors().find(|folder| files::is_folder(folder)) else { return };
        if self.watched.insert(folder.to_owned()) {
            self.has_failed |=
                self.watcher.as_mut().is_none_or(|watcher| watcher.watch(folder, mode).is_err());
            // The folder may have changed before it was watched.
            let _ = self.wake.send(Vec::new());
        }
    }

    /// `looking` is how long the last look for changes took.
    pub fn wait(&mut self, looking: Duration) {
        let share = if self.has_failed { POLLING_SHARE } else { IDLE_SHARE };
        let mut gone = HashSet::new();
        if let Ok(first) = self.woken.recv_timeout(POLL.max(looking * share)) {
            std::thread::sleep(SETTLE);
            gone.extend(first.into_iter().chain(self.woken.try_iter().flatten()));
        }
        // A watch ends with its folder, and a new folder of that name needs a new one.
        let is_all_gone = gone.contains(Path::new(""));
        self.watched
            .retain(|folder| !is_all_gone && !folder.ancestors().any(|one| gone.contains(one)));
        self.watch_searched();
        for folder in self.wanted.clone() {
            self.watch(&folder, RecursiveMode::NonRecursive);
        }
    }
}
