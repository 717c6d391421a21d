//! `rastrum render`

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use clap::Args;

use super::batch::{Shard, Workers};
use super::options::ImageOptions;
use super::scene_options::SceneOptions;
use super::sources::is_stream;
use super::targets::{self, Job, Plan};
use super::{console, watch};
use crate::atomic;
use crate::error::{Error, Fault, printable};
use crate::read::Loader;
use crate::report::scenes::{self, Done};
use crate::report::{Folder, Outcome};

#[derive(Args)]
pub struct Arguments {
    /// Scenes, folders to search for .toml files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// A .png for one scene, a folder that mirrors the inputs, or - for standard output
    /// [default: NAME.png beside each scene]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Keep running, and draw each scene again when a file of it is saved
    #[arg(long, conflicts_with = "report")]
    watch: bool,

    /// Also write a gallery to this folder, or to one file if the name ends in .html
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    #[command(flatten)]
    image: ImageOptions,

    #[command(flatten)]
    scenes: SceneOptions,

    #[command(flatten)]
    workers: Workers,

    /// Draw only the Kth of N parts of the scenes
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        let started = Instant::now();
        self.image.check()?;
        if self.watch {
            self.scenes.refuse_pipes()?;
            if self.paths.iter().chain(&self.output).any(|path| is_stream(path)) {
                let help = "name files or folders instead of -";
                return Err(Fault::new("--watch cannot use standard input or output", help).into());
            }
            return watch::run(
                &self.paths,
                &self.workers,
                || self.plan(),
                |job| self.draw(job, None),
            );
        }

        let Plan { jobs, notes } = self.plan()?;
        notes.iter().for_each(|note| console::message(note));
        let folder = self.report.as_deref().map(Folder::claim).transpose()?;
        let results = self.workers.map(&jobs, |job| self.draw(job, folder.as_ref()).0)?;
        console::tell_results(&jobs, &results);
        let failed = results.iter().filter(|result| result.is_err()).count();

        if let Some(folder) = folder {
            let results = jobs
                .iter()
                .zip(results)
                .map(|(job, result)| (job.source.subject(), Some(job.target.as_path()), result));
            folder.write(&scenes::report("render", results))?;
        }
        let place = match (&jobs[..], &self.output) {
            _ if failed > 0 => None,
            ([job], _) => Some(&job.target).filter(|target| !is_stream(target)),
            (_, output) => output.as_ref(),
        };
        let place = place.map(|path| format!(" to {}", printable(&path.to_string_lossy())));
        let (tally, seconds) =
            (scenes::tally("Rendered", jobs.len(), failed), started.elapsed().as_secs_f64());
        console::message(&format!("{tally}{} ({seconds:.2} s).", place.unwrap_or_default()));
        Ok(if failed > 0 { Outcome::Error } else { Outcome::Passed })
    }

    fn plan(&self) -> Result<Plan, Error> {
        let found = self.scenes.find(&self.paths)?;
        let note = found.notes();
        let mut plan = targets::of_render(found.sources, self.output.as_deref())?;
        plan.jobs.retain(|job| self.shard.is_none_or(|shard| shard.holds(&job.source)));
        plan.notes.extend(note);
        Ok(plan)
    }

    /// Draws and writes one image. The loader knows the files that its scene has asked for.
    fn draw(&self, job: &Job, gallery: Option<&Folder>) -> (Result<Done, Error>, Arc<Loader>) {
        let (scene, loader) = self.scenes.load(&job.source);
        let write = |scene| {
            let scene = self.image.adjust(scene, &job.source)?;
            let warnings = self.scenes.warnings(&scene)?;
            // A large scene's text need not be held beside its image, unless other images share it.
            if job.source.opened.is_none() {
                loader.forget_texts();
            }
            let png = self.image.png(&scene);
            targets::spare_inputs(&job.target, &loader)?;
            // One row of a watched file changes one image, and the others are left as they are.
            let is_current = self.watch
                && job.source.image.is_some()
                && job.target.is_file()
                && std::fs::read(&job.target).is_ok_and(|old| old == png);
            if is_current {
                Ok(())
            } else if is_stream(&job.target) {
                console::print(|out| out.write_all(&png))
            } else {
                atomic::write(&job.target, &png)
            }?;
            let picture = gallery
                .map(|gallery| gallery.save_new(&job.source.subject(), "image", png))
                .transpose()?;
            Ok(Done { warnings, picture, is_current })
        };
        (scene.and_then(write), loader)
    }
}
