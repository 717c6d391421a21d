//! `rastrum expand`

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::scene_options::SceneOptions;
use crate::error::{Error, Fault, quoted};
use crate::report::counted;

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
        if self.path.is_dir() {
            return Err(Fault::new("this is a folder", "name one scene").in_file(&self.path));
        }
        let sources = self.scenes.find(std::slice::from_ref(&self.path))?.sources;
        let no_image =
            || Fault::new("this gives no images", "check its data and the `if` of [output]");
        let source = sources.first().ok_or_else(|| no_image().in_file(&self.path))?;
        if let Some(name) = source.image_name().filter(|_| sources.len() > 1) {
            let (name, count) = (quoted(name), counted(sources.len(), "image"));
            console::message(&format!(
                "note: this is {name}, the first of {count}; pick another with --only"
            ));
        }
        let written = self.scenes.with_series(source, |series, turn| {
            self.scenes.warnings(&series.scene(turn)?)?;
            series.written_out(turn)
        });
        written.0
    }
}
