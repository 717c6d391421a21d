//! `rastrum expand`

use std::path::PathBuf;

use clap::Args;

use super::batch::{Batch, Use};
use super::console;
use super::scene_options::SceneOptions;
use super::sources::Search;
use super::workers::Workers;
use crate::base::{Error, Fault, counted, quoted};
use crate::files;

#[derive(Args)]
pub struct Arguments {
    /// The scene, or - for standard input. Of several images the first is printed; --only picks another
    #[arg(value_name = "SCENE")]
    path: PathBuf,

    #[command(flatten)]
    scenes: SceneOptions,
}

impl Arguments {
    pub fn text(&self) -> Result<String, Error> {
        if files::is_folder(&self.path) {
            return Err(Fault::new("this is a folder", "name one scene").in_file(&self.path));
        }
        // To print the scene is what was asked for, so the file is a root wherever a link leads.
        let paths = std::slice::from_ref(&self.path);
        let mut batch = Batch::new(&self.scenes, paths, &[Some(&self.path)], Use::Read)?;
        batch.plan(&Search::of(paths), &Workers::single())?;
        let Some(source) = batch.sources.first() else {
            let help = "check its data and the `if` of [output]";
            return Err(Fault::new("this gives no images", help).in_file(&self.path));
        };
        if let Some(name) = source.image_name().filter(|_| batch.sources.len() > 1) {
            let (name, count) = (quoted(name), counted(batch.sources.len(), "image"));
            console::message(&format!(
                "note: this is {name}, the first of {count}; pick another with --only"
            ));
        }
        let (_, warnings) = batch.load(source, |_| Ok(()))?;
        for warning in warnings {
            console::message(&(warning.colored() + "\n"));
        }
        batch.series(source)?.written_out(source.turn())
    }
}
