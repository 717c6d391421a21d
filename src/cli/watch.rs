//! `rastrum render --watch`
//!
//! Events only say when to look. What has changed is decided by searching again and comparing each
//! file's stamp, which also covers editors that save by renaming, new scenes and fonts.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, SystemTime};

use notify::{RecursiveMode, Watcher};

use super::targets::Job;
use super::{console, render};
use crate::error::{Error, printable};
use crate::report::Outcome;

/// How often to look anyway: network drives and some containers send no events.
const POLL: Duration = Duration::from_millis(500);
/// A save is often several writes.
const SETTLE: Duration = Duration::from_millis(40);

/// When a file was made and last written, and its length; `None` if it is not there.
type Stamp = Option<([Option<SystemTime>; 2], u64)>;
/// The files that a scene was drawn from, as they were then.
type Inputs = Vec<(PathBuf, Stamp)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| ([file.created().ok(), file.modified().ok()], file.len()))
}

/// Returns only if the very first plan is refused.
pub fn run(arguments: &render::Arguments) -> Result<Outcome, Error> {
    let (sender, events) = mpsc::channel();
    let wake = sender.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| !event.kind.is_access()) {
            let _ = wake.send(());
        }
    });
    for path in &arguments.paths {
        let (folder, mode) = match path.parent() {
            Some(parent) if !path.is_dir() => {
                (Path::new(".").join(parent), RecursiveMode::NonRecursive)
            }
            _ => (path.clone(), RecursiveMode::Recursive),
        };
        // Where watching fails, polling still finds every change.
        let _ = watcher.as_mut().map(|watcher| watcher.watch(&folder, mode));
    }

    let mut drawn = HashMap::new();
    redraw(arguments, arguments.plan()?, &mut drawn)?;
    console::message("Watching for changes. Press Ctrl-C to stop.");
    let mut last_error = None;
    loop {
        wait(&events);
        let error = arguments.plan().and_then(|jobs| redraw(arguments, jobs, &mut drawn)).err();
        error.iter().filter(|_| error != last_error).for_each(console::error);
        last_error = error;
    }
}

fn wait(events: &Receiver<()>) {
    if events.recv_timeout(POLL).is_ok() {
        std::thread::sleep(SETTLE);
        events.try_iter().for_each(drop);
    }
}

fn redraw(
    arguments: &render::Arguments,
    mut jobs: Vec<Job>,
    drawn: &mut HashMap<PathBuf, Inputs>,
) -> Result<(), Error> {
    let is_current = |inputs: &Inputs| inputs.iter().all(|(path, then)| stamp(path) == *then);
    jobs.retain(|job| !drawn.get(&job.source.path).is_some_and(is_current));
    if jobs.is_empty() {
        return Ok(());
    }
    let results = arguments.workers.map(&jobs, |job| {
        // Stamped before it is read, so that a save during the drawing is not missed.
        let mut inputs = vec![(job.source.path.clone(), stamp(&job.source.path))];
        let result = arguments.image.load(&job.source).and_then(|scene| {
            inputs.extend(scene.fonts.paths().into_iter().map(|font| (font.clone(), stamp(&font))));
            arguments.write(job, scene, None)
        });
        (inputs, result)
    })?;
    for (job, (mut inputs, result)) in jobs.into_iter().zip(results) {
        match result {
            Ok(_) => {
                console::message(&format!("Rendered {}", printable(&job.target.to_string_lossy())))
            }
            Err(error) => {
                console::error(&error);
                // The fault may be in a font, so those of the last good drawing are still watched.
                let fonts = drawn.remove(&job.source.path).into_iter().flatten().skip(1);
                inputs.truncate(1);
                inputs.extend(fonts.map(|(font, _)| (font.clone(), stamp(&font))));
            }
        }
        drawn.insert(job.source.path, inputs);
    }
    Ok(())
}
