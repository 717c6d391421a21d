//! `rastrum render`

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::batch::{Batch, Use};
use super::console::{self, Format};
use super::options::{ImageOptions, keyword};
use super::publisher::Publisher;
use super::report::scenes::Done;
use super::report::{Folder, Outcome, scenes};
use super::scene_options::{SceneOptions, is_pipe};
use super::shard::Shard;
use super::sources::{Search, Source, is_dash};
use super::targets::{ImageFormat, Targets};
use super::watch;
use super::workers::Workers;
use crate::base::{Error, Fault, printable};
use crate::files;
use crate::render::svg;

#[derive(Args)]
pub struct Arguments {
    /// Scenes, patterns such as *.toml, folders to search for .toml files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// A .png or an .svg for one scene, a folder that mirrors the inputs, or - for standard output
    /// [default: NAME.png beside each scene]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to write beside the scenes, into a folder or to standard output [default: png]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = keyword::<ImageFormat>())]
    to: Option<ImageFormat>,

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
    pub fn run(mut self) -> Result<Outcome, Error> {
        files::expand_patterns(&mut self.paths);
        let started = Instant::now();
        self.image.check()?;
        let format = ImageFormat::of_render(self.to, self.output.as_deref())?;
        if format == ImageFormat::Svg && self.image.zoom > 1 {
            let help = "enlarge it with --scale, or magnify its pixels in a group with `zoom`";
            return Err(Fault::new("--zoom is for PNG", help).into());
        }
        let targets = Targets::of_render(&self.paths, self.output.as_deref(), format)?;
        if self.watch {
            return self.watch(&targets);
        }

        let mut batch = self.plan(&targets)?;
        if let Err(error) = self.take_share(&mut batch, &targets) {
            return Publisher::refuse(
                "render",
                error,
                None,
                self.report.as_deref(),
                &batch.workspace,
            );
        }
        console::notes(&batch.notes, Format::Text);
        let folder = Folder::claim(self.report.as_deref(), &batch.workspace)?;
        let (mut publisher, mut failed) = (Publisher::new(None, folder.as_ref())?, 0);
        let draw = |source: &Source| self.draw(source, &batch, &targets, folder.as_ref());
        self.workers.run(&batch.sources, draw, |source, result| {
            failed += usize::from(result.is_err());
            let (entry, json) = scenes::entry(source.subject(), result);
            publisher.add(entry, &json);
        })?;
        let tally = scenes::tally("Rendered", batch.sources.len(), failed);
        let outcome = publisher.finish("render", format!("{tally}."), Vec::new())?;

        let place = match &batch.sources[..] {
            _ if failed > 0 => None,
            [source] => Some(targets.path_of(source)).filter(|target| !is_dash(target)),
            _ => self.output.clone(),
        };
        let place = place.map(|path| format!(" to {}", printable(&path.to_string_lossy())));
        let seconds = started.elapsed().as_secs_f64();
        console::message(&format!("{tally}{} ({seconds:.2} s).", place.unwrap_or_default()));
        Ok(outcome)
    }

    fn watch(&self, targets: &Targets) -> Result<Outcome, Error> {
        if self.scenes.data_files().any(is_pipe) {
            let help = "save it to a file, and name that";
            return Err(Fault::new("--watch cannot take data from a pipe", help).into());
        }
        if self.paths.iter().chain(&self.output).any(|path| is_dash(path)) {
            let help = "name files or folders instead of -";
            return Err(Fault::new("--watch cannot use standard input or output", help).into());
        }
        let draw = |source: &Source, batch: &Batch<'_>| self.draw(source, batch, targets, None);
        let plan = || {
            let mut batch = self.plan(targets)?;
            self.take_share(&mut batch, targets).map(|()| batch)
        };
        watch::run(&self.paths, &self.workers, &plan, &draw)
    }

    fn plan(&self, targets: &Targets) -> Result<Batch<'_>, Error> {
        let named = [targets.folder(), self.report.as_deref()];
        let mut batch = Batch::new(&self.scenes, &self.paths, &named, Use::Write)?;
        batch.scale = self.image.scale;
        batch.writes_image_names =
            matches!(targets, Targets::BesideScenes(_) | Targets::InFolder(..));
        batch.plan(&Search::of(&self.paths, self.scenes.dot, &self.workers)?, &self.workers)?;
        Ok(batch)
    }

    /// Keeps the images of this shard, and checks that each has a place of its own.
    fn take_share(&self, batch: &mut Batch<'_>, targets: &Targets) -> Result<(), Error> {
        targets.check_names(batch)?;
        batch.sources.retain(|source| self.shard.is_none_or(|shard| shard.holds(source)));
        targets.check_places(batch)
    }

    /// Draws and writes one image.
    fn draw(
        &self,
        source: &Source,
        batch: &Batch<'_>,
        targets: &Targets,
        gallery: Option<&Folder>,
    ) -> Result<Done, Error> {
        let (scene, warnings) = batch.load(source, |scene| self.image.adjust(scene, source))?;
        let is_one_of_many = source.file.images.is_some();
        // A large scene's text need not be held beside its image, unless other images share it.
        if !is_one_of_many {
            scene.loader.sources.forget_texts();
        }
        let (is_svg, target) = (targets.format() == ImageFormat::Svg, targets.path_of(source));
        let image = if is_svg { svg::write(&scene.painting()) } else { self.image.png(&scene) };
        // One row of a watched file changes one image, and viewers should not reload the others.
        let is_current = self.watch && is_one_of_many && files::has_bytes(&target, &image);
        if matches!(targets, Targets::StandardOutput(_)) {
            console::print(|out| out.write_all(&image))?;
        } else if !is_current {
            batch.spare_possible_input(&target)?;
            batch.workspace.write(&target, targets.chosen(), &image)?;
        }
        // A gallery magnifies pixels, so it shows a PNG of the same picture.
        let png = || if is_svg { self.image.png(&scene) } else { image };
        let gallery = gallery.filter(|_| batch.may_show(source));
        let picture = gallery.map(|gallery| gallery.save_new(&source.subject(), "image", png()));
        Ok(Done { warnings, output: Some(target), picture: picture.transpose()?, is_current })
    }
}
