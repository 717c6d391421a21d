//! `rastrum render --watch`
//!
//! Events only say when to look. What has changed is decided by searching again and comparing each
//! file's stamp, which also covers editors that save by renaming, and files that appear.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};

use super::batch::Batch;
use super::console::{self, Format};
use super::events::Events;
use super::report::Outcome;
use super::report::scenes::Done;
use super::sources::Source;
use super::workers::Workers;
use crate::base::{Error, Repeats, counted, printable};
use crate::files;
use crate::files::Stamp;

/// More images than this from one save are counted, not named.
const MOST_NAMED: usize = 20;

type Draw<'a> = dyn Fn(&Source, &Batch<'_>) -> Result<Done, Error> + Sync + 'a;

/// The files that a scene was drawn from, as they were then; `None` for one that was not there.
type Stamps = Vec<(PathBuf, Option<Stamp>)>;

/// Returns only if the very first plan is refused.
pub fn run<'a>(
    paths: &[PathBuf],
    workers: &Workers,
    plan: &dyn Fn() -> Result<Batch<'a>, Error>,
    draw: &Draw<'_>,
) -> Result<Outcome, Error> {
    let mut events = Events::new(paths);
    let mut drawn: HashMap<PathBuf, Stamps> = HashMap::new();
    let (mut is_first, mut last_error) = (true, None);
    loop {
        let (started, clock) = (Instant::now(), SystemTime::now());
        drawn.retain(|_, inputs| inputs.iter().all(|(path, then)| files::stamp(path) == *then));
        let planned = plan();
        let looking = started.elapsed();

        let result = planned.and_then(|mut batch| {
            if is_first {
                console::notes(&batch.notes, Format::Text);
            }
            batch.sources.retain(|source| !drawn.contains_key(&source.file.path));
            let written = draw_all(&batch, workers, draw)?;
            for Source { file, .. } in &batch.sources {
                drawn.entry(file.path.clone()).or_insert_with(|| {
                    let inputs = file.access.asked_for().into_iter().chain([file.path.clone()]);
                    let stamped = |input: PathBuf| {
                        events.follow(&input);
                        let stamp = stamp_since(&input, clock);
                        (input, stamp)
                    };
                    inputs.map(stamped).collect()
                });
            }
            written.iter().for_each(|line| console::message(line));
            Ok(())
        });
        match result {
            Err(error) if is_first => return Err(error),
            Ok(()) if is_first => console::message("Watching for changes. Press Ctrl-C to stop."),
            Err(ref error) if last_error.as_ref() != Some(error) => {
                console::error(error);
                console::message("Nothing is drawn until that is mended.");
            }
            _ => {}
        }
        (is_first, last_error) = (false, result.err());
        events.wait(looking);
    }
}

/// Tells the faults, and gives the lines that say what has been written.
fn draw_all(batch: &Batch<'_>, workers: &Workers, draw: &Draw<'_>) -> Result<Vec<String>, Error> {
    let (mut repeats, mut lines, mut count) = (Repeats::default(), Vec::new(), 0);
    let take = |source: &Source, result: Result<Done, Error>| {
        let subject = source.subject();
        let warnings = result.as_ref().map_or(&[][..], |done| &done.warnings);
        repeats.add(&subject.file, subject.image.as_deref(), warnings, result.as_ref().err());
        if let Ok(Done { output: Some(output), is_current: false, .. }) = result {
            count += 1;
            if count <= MOST_NAMED {
                lines.push(format!("Rendered {}", printable(&output.to_string_lossy())));
            }
        }
    };
    workers.run(&batch.sources, |source| draw(source, batch), take)?;
    let (news, untold) = repeats.finish();
    console::tell(&news, untold, Format::Text);
    Ok(if count > MOST_NAMED {
        vec![format!("Rendered {}", counted(count, "image"))]
    } else {
        lines
    })
}

/// The stamp of a file that was read after `since`. One that has been saved in the meantime gets a
/// stamp that no file has, so that it is read again.
fn stamp_since(file: &Path, since: SystemTime) -> Option<Stamp> {
    let stamp = files::stamp(file)?;
    let is_fresh = stamp.modified.is_some_and(|saved| (since..SystemTime::now()).contains(&saved));
    Some(if is_fresh { Stamp { length: u64::MAX, ..stamp } } else { stamp })
}
