//! `rastrum render`

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::batch::{Shard, Workers};
use super::options::ImageOptions;
use super::sources::{self, is_stream};
use super::targets::{self, Job};
use super::{console, watch};
use crate::atomic;
use crate::error::{Error, Fault, printable};
use crate::report::{Folder, Outcome, Picture, scenes};
use crate::scene::Scene;

#[derive(Args)]
pub struct Arguments {
    /// Scenes, folders to search for .toml files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// A .png for one scene, a folder that mirrors the inputs, or - for standard output
    /// [default: NAME.png beside each scene]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Keep running, and draw each scene again when it is saved
    #[arg(long, conflicts_with = "report")]
    watch: bool,

    /// Also write a gallery to this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    #[command(flatten)]
    pub image: ImageOptions,

    #[command(flatten)]
    pub workers: Workers,

    /// Draw only the Kth of N parts of the scenes
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        let started = Instant::now();
        self.image.check()?;
        if self.watch {
            if self.paths.iter().chain(&self.output).any(|path| is_stream(path)) {
                let help = "name files or folders instead of -";
                return Err(Fault::new("--watch cannot use standard input or output", help).into());
            }
            return watch::run(self);
        }

        let jobs = self.plan()?;
        let folder = self.report.as_deref().map(Folder::claim).transpose()?;
        let render = |job: &Job| self.write(job, self.image.load(&job.source)?, folder.as_ref());
        let results = self.workers.map(&jobs, render)?;
        let failed = results.iter().filter_map(|result| result.as_ref().err());
        let failed = failed.inspect(|error| console::error(error)).count();

        if let Some(folder) = folder {
            let results = jobs.iter().zip(results).map(|(job, result)| {
                (job.source.path.as_path(), result.map(|picture| (job.target.as_path(), picture)))
            });
            folder.write(&scenes::rendered(results))?;
        }
        let place = match (&jobs[..], &self.output) {
            _ if failed > 0 => None,
            ([job], _) => Some(&job.target).filter(|target| !is_stream(target)),
            (_, output) => output.as_ref(),
        };
        let place = place.map(|path| format!(" to {}", printable(&path.to_string_lossy())));
        let (tally, seconds) = (scenes::tally("Rendered", jobs.len(), failed), started.elapsed());
        console::message(&format!(
            "{tally}{} ({:.2} s).",
            place.unwrap_or_default(),
            seconds.as_secs_f64()
        ));
        Ok(if failed > 0 { Outcome::Error } else { Outcome::Passed })
    }

    pub fn plan(&self) -> Result<Vec<Job>, Error> {
        let mut jobs = targets::of_render(sources::find(&self.paths), self.output.as_deref())?;
        jobs.retain(|job| self.shard.is_none_or(|shard| shard.holds(&job.source)));
        Ok(jobs)
    }

    /// Draws and writes one image, and returns its copy in the gallery if there is one.
    pub fn write(
        &self,
        job: &Job,
        scene: Scene,
        gallery: Option<&Folder>,
    ) -> Result<Option<Picture>, Error> {
        let image = self.image.draw(&scene);
        drop(scene);
        let kept = gallery.map(|_| image.encoded(self.image.compression));
        let write = |out: &mut dyn std::io::Write| match &kept {
            Some(png) => out.write_all(png),
            None => image.write_png(out, self.image.compression),
        };
        if is_stream(&job.target) {
            console::print(write)
        } else {
            atomic::write_with(&job.target, write)
        }?;
        gallery
            .zip(kept)
            .map(|(gallery, png)| gallery.save(&job.source.path, "image", &png))
            .transpose()
    }
}
