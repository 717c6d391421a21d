//! Runs a task for many images on several threads, with a progress bar on a terminal.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, Mutex, OnceLock};
use std::time::Duration;

use clap::{Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::base::{Error, Fault, as_task_of_a_batch, lock};

/// So many results may wait for a slow one before them. Then the threads pause, to bound memory.
const MOST_WAITING: usize = 4096;

#[derive(Args, Default)]
#[command(next_help_heading = "Batch options")]
pub struct Workers {
    /// Use this many threads, and hold at most this many scenes at once [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    #[arg(skip)]
    pool: OnceLock<Result<ThreadPool, Fault>>,
}

/// Puts results back in the order of their inputs.
struct Queue<R, F> {
    next: usize,
    waiting: BTreeMap<usize, R>,
    take: F,
}

impl Workers {
    pub fn single() -> Self {
        Self { jobs: Some(1), ..Self::default() }
    }

    /// Gives `take` each result in the order of `inputs`, as soon as it can, so that none need be
    /// kept. A task that panics has an error as its result.
    pub fn run<T: Sync, R: Send>(
        &self,
        inputs: &[T],
        task: impl Fn(&T) -> Result<R, Error> + Sync,
        mut take: impl FnMut(&T, Result<R, Error>) + Send,
    ) -> Result<(), Error> {
        let progress = progress_bar(inputs.len());
        let done = self.run_quietly(inputs, task, |input, result| {
            progress.inc(1);
            take(input, result);
        });
        progress.finish_and_clear();
        done
    }

    /// As `run`, with no progress bar.
    pub fn run_quietly<T: Sync, R: Send>(
        &self,
        inputs: &[T],
        task: impl Fn(&T) -> Result<R, Error> + Sync,
        take: impl FnMut(&T, Result<R, Error>) + Send,
    ) -> Result<(), Error> {
        let queue = Mutex::new(Queue { next: 0, waiting: BTreeMap::new(), take });
        self.each_index(inputs.len(), &|index| {
            let result = without_panics(|| as_task_of_a_batch(|| task(&inputs[index])));
            {
                let queue = &mut *lock(&queue);
                queue.waiting.insert(index, result);
                while let Some(result) = queue.waiting.remove(&queue.next) {
                    (queue.take)(&inputs[queue.next], result);
                    queue.next += 1;
                }
            }
            while queue.lock().is_ok_and(|queue| queue.waiting.len() > MOST_WAITING) {
                std::thread::sleep(Duration::from_millis(1));
            }
        })
    }

    /// Each thread runs one loop. With a parallel iterator, a thread that waits inside one large
    /// scene would start another, and hold two canvases.
    fn each_index(&self, count: usize, work: &(dyn Fn(usize) + Sync)) -> Result<(), Error> {
        let pool = self.pool.get_or_init(|| self.start()).as_ref().map_err(Fault::clone)?;
        let next = AtomicUsize::new(0);
        // A thread that had not begun its loop could begin it in the middle of helping another.
        let all_have_begun = Barrier::new(pool.current_num_threads());
        pool.broadcast(|_| {
            all_have_begun.wait();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                if index >= count {
                    break;
                }
                work(index);
            }
        });
        Ok(())
    }

    fn start(&self) -> Result<ThreadPool, Fault> {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = self.jobs.map_or_else(cores, Into::into);
        ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
            Fault::new(format!("cannot start threads: {error}"), "use a smaller --jobs")
        })
    }
}

/// Turns a panic into an error. The panic's own message has been printed by then.
pub fn without_panics<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let help = "this is a bug in rastrum; please report it, with the files that cause it";
        Err(Fault::new("rastrum has failed on this input", help).into())
    })
}

/// It hides itself unless standard error is a terminal.
fn progress_bar(length: usize) -> ProgressBar {
    match ProgressStyle::with_template("{wide_bar} {pos}/{len} scenes, {eta} left") {
        Ok(style) if length > 1 => ProgressBar::new(length as u64).with_style(style),
        _ => ProgressBar::hidden(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::become_large;

    fn workers(jobs: u16) -> Workers {
        Workers { jobs: Some(jobs), ..Workers::default() }
    }

    #[test]
    fn a_panic_is_the_error_of_its_own_input_and_results_keep_their_order() {
        let inputs = Vec::from_iter(0..3 * MOST_WAITING);
        let task = |&number: &usize| {
            become_large();
            assert_ne!(number, 7);
            Ok(2 * number)
        };
        let mut results = Vec::new();
        workers(4).run(&inputs, task, |_, result| results.push(result.ok())).unwrap();
        assert!(results.into_iter().eq(inputs.iter().map(|&n| (n != 7).then_some(2 * n))));
    }

    #[test]
    fn large_tasks_take_turns() {
        let running = AtomicUsize::new(0);
        let task = |(): &()| {
            become_large();
            let others = running.fetch_add(1, Ordering::SeqCst);
            std::thread::sleep(Duration::from_millis(2));
            running.fetch_sub(1, Ordering::SeqCst);
            Ok(others)
        };
        workers(4).run(&[(); 20], task, |(), others| assert_eq!(others, Ok(0))).unwrap();
    }
}
