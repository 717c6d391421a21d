//! `rastrum render --watch`
//!
//! Events only say when to look. What has changed is decided by searching again and comparing each
//! file's stamp, which also covers editors that save by renaming, and files that appear.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant, SystemTime};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::batch::Workers;
use super::console;
use super::targets::{Job, Plan};
use crate::error::{Error, printable};
use crate::read::Loader;
use crate::report::scenes::Done;
use crate::report::{Outcome, counted};

/// Network drives and some containers send no events, so it also looks unasked: at most this
/// often, and so rarely that looking takes at most one part in `IDLE_SHARE` of the time.
const POLL: Duration = Duration::from_millis(500);
const IDLE_SHARE: u32 = 1000;
/// Where there are no events at all, it cannot be so sparing.
const POLLING_SHARE: u32 = 10;
/// A save is often several writes.
const SETTLE: Duration = Duration::from_millis(40);
/// More images than this from one save are counted, not named.
const MOST_NAMED: usize = 20;

/// When a file was made and last written, and its length; `None` if it is not there.
type Stamp = Option<([Option<SystemTime>; 2], u64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| ([file.created().ok(), file.modified().ok()], file.len()))
}

struct Events {
    watcher: Option<RecommendedWatcher>,
    folders: HashSet<PathBuf>,
    has_failed: bool,
    wake: Sender<()>,
    woken: Receiver<()>,
}

/// Returns only if the very first plan is refused. `draw` also gives what has read its files.
pub fn run(
    paths: &[PathBuf],
    workers: &Workers,
    plan: impl Fn() -> Result<Plan, Error>,
    draw: impl Fn(&Job) -> (Result<Done, Error>, Arc<Loader>) + Sync,
) -> Result<Outcome, Error> {
    let mut events = Events::new();
    for path in paths {
        if path.is_dir() {
            events.watch(path, RecursiveMode::Recursive)
        } else {
            events.watch_file(path)
        }
    }
    // For each scene, the files that it was drawn from, as they were then.
    let mut drawn: HashMap<PathBuf, HashMap<PathBuf, Stamp>> = HashMap::new();
    let (mut is_first, mut last_error) = (true, None);
    loop {
        let (started, clock) = (Instant::now(), SystemTime::now());
        let planned = plan().map(|mut plan| {
            drawn.retain(|_, inputs| inputs.iter().all(|(path, then)| stamp(path) == *then));
            plan.jobs.retain(|job| !drawn.contains_key(&job.source.path));
            plan.notes.iter().filter(|_| is_first).for_each(|note| console::message(note));
            plan.jobs
        });
        let looking = started.elapsed();

        let error = planned.and_then(|jobs| {
            // A template's images share one loader, which is asked when they are all done.
            let draw = |job: &Job| match draw(job) {
                (result, _) if job.source.image.is_some() => (result, Vec::new()),
                (result, loader) => (result, loader.inputs()),
            };
            let (results, inputs): (Vec<_>, Vec<_>) = workers.map(&jobs, draw)?.into_iter().unzip();
            for (job, mut inputs) in jobs.iter().zip(inputs) {
                let known = drawn.entry(job.source.path.clone()).or_default();
                if let Some(Ok(series)) = job.source.opened.as_ref().filter(|_| known.is_empty()) {
                    inputs.extend(series.loader.inputs());
                }
                for input in inputs.into_iter().chain([job.source.path.clone()]) {
                    known.entry(input).or_insert_with_key(|input| events.follow(input, clock));
                }
            }
            tell(&jobs, &results);
            Ok(())
        });
        match error {
            Err(error) if is_first => return Err(error),
            Ok(()) if is_first => console::message("Watching for changes. Press Ctrl-C to stop."),
            Err(ref error) if last_error.as_ref() != Some(error) => console::error(error),
            _ => {}
        }
        (is_first, last_error) = (false, error.err());
        events.wait(looking);
    }
}

fn tell(jobs: &[Job], results: &[Result<Done, Error>]) {
    console::tell_results(jobs, results);
    let written: Vec<_> = jobs
        .iter()
        .zip(results)
        .filter(|(_, result)| result.as_ref().is_ok_and(|done| !done.is_current))
        .collect();
    if written.len() > MOST_NAMED {
        return console::message(&format!("Rendered {}", counted(written.len(), "image")));
    }
    for (job, _) in written {
        console::message(&format!("Rendered {}", printable(&job.target.to_string_lossy())));
    }
}

impl Events {
    fn new() -> Self {
        let (wake, woken) = mpsc::channel();
        let sender = wake.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            if event.is_ok_and(|event| !event.kind.is_access()) {
                let _ = sender.send(());
            }
        });
        Self { watcher: watcher.ok(), folders: HashSet::new(), has_failed: false, wake, woken }
    }

    fn watch(&mut self, folder: &Path, mode: RecursiveMode) {
        let Ok(folder) = folder.canonicalize() else { return };
        if self.folders.insert(folder.clone()) {
            self.has_failed |=
                self.watcher.as_mut().is_none_or(|watcher| watcher.watch(&folder, mode).is_err());
            // The folder may have changed before it was watched.
            let _ = self.wake.send(());
        }
    }

    /// Watches the nearest folder that there is on the way to a file, and that of a link's target.
    fn watch_file(&mut self, file: &Path) {
        let target = file.is_symlink().then(|| file.canonicalize().ok()).flatten();
        for file in target.into_iter().chain([Path::new(".").join(file)]) {
            if let Some(folder) = file.ancestors().skip(1).find(|folder| folder.is_dir()) {
                self.watch(folder, RecursiveMode::NonRecursive);
            }
        }
    }

    /// The stamp of a file that was read after `since`. One that has been saved in the meantime
    /// gets a stamp that no file has, so that it is read again.
    fn follow(&mut self, file: &Path, since: SystemTime) -> Stamp {
        self.watch_file(file);
        match stamp(file) {
            Some(([_, Some(saved)], _)) if (since..SystemTime::now()).contains(&saved) => {
                Some(([None; 2], u64::MAX))
            }
            stamp => stamp,
        }
    }

    fn wait(&self, looking: Duration) {
        let share = if self.has_failed { POLLING_SHARE } else { IDLE_SHARE };
        if self.woken.recv_timeout(POLL.max(looking * share)).is_ok() {
            std::thread::sleep(SETTLE);
            self.woken.try_iter().for_each(drop);
        }
    }
}
