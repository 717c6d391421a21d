//! Runs a task for many scenes on several threads, with a progress bar on a terminal.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::{Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use super::sources::Source;
use crate::error::{Error, Fault};
use crate::files::slashed;
use crate::hash::stable_hash;

#[derive(Args)]
#[command(next_help_heading = "Batch options")]
pub struct Workers {
    /// Use this many threads, and hold at most this many scenes at once [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

impl Workers {
    /// The results, in the order of `inputs`.
    pub fn map<T: Sync, R: Send>(
        &self,
        inputs: &[T],
        task: impl Fn(&T) -> R + Sync,
    ) -> Result<Vec<R>, Error> {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or_else(cores, Into::into));
        let pool = pool.build().map_err(|error| {
            Fault::new(format!("cannot start threads: {error}"), "use a smaller --jobs")
        })?;

        // One loop on each thread. With a parallel iterator, a thread that waits inside one large
        // scene would start another, and hold two canvases.
        let (next, progress) = (AtomicUsize::new(0), progress_bar(inputs.len()));
        let done = pool.broadcast(|_| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let results = indices.map_while(|index| Some((index, task(inputs.get(index)?))));
            results.inspect(|_| progress.inc(1)).collect::<Vec<_>>()
        });
        progress.finish_and_clear();

        let mut done: Vec<_> = done.into_iter().flatten().collect();
        done.sort_by_key(|&(index, _)| index);
        Ok(done.into_iter().map(|(_, result)| result).collect())
    }
}

/// It hides itself unless standard error is a terminal.
fn progress_bar(length: usize) -> ProgressBar {
    match ProgressStyle::with_template("{wide_bar} {pos}/{len} scenes, {eta} left") {
        Ok(style) if length > 1 => ProgressBar::new(length as u64).with_style(style),
        _ => ProgressBar::hidden(),
    }
}

/// One of several parts of a tree. A scene's part depends on its name alone, so adding or removing
/// scenes moves no other.
#[derive(Clone, Copy)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// A path that could not be searched fails in every shard.
    pub fn holds(self, source: &Source) -> bool {
        let image = source.image_name().map(|image| format!("/{image}"));
        let name = slashed(&source.name) + &image.unwrap_or_default();
        source.fault.is_some() || stable_hash(name.as_bytes()) % self.count == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        numbers
            .filter(|(number, count)| (1..=*count).contains(number))
            .map(|(number, count)| Self { number, count })
            .ok_or("write K/N with K from 1 to N, as in 2/4")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
