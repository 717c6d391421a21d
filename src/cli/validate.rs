//! `rastrum validate`

use std::path::PathBuf;

use clap::Args;

use super::batch::Workers;
use super::console::{self, Format};
use super::scene_options::SceneOptions;
use crate::error::Error;
use crate::report::Outcome;
use crate::report::scenes::{self, Done};

#[derive(Args)]
pub struct Arguments {
    /// Scenes, folders to search for .toml files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    scenes: SceneOptions,

    #[command(flatten)]
    workers: Workers,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        let found = self.scenes.find(&self.paths)?;
        found.notes().iter().for_each(|note| console::message(note));
        let results = self.workers.map(&found.sources, |source| {
            Ok(Done {
                warnings: self.scenes.warnings(&self.scenes.load(source).0?)?,
                picture: None,
                is_current: false,
            })
        })?;
        let results = found
            .sources
            .iter()
            .zip(results)
            .map(|(source, result)| (source.subject(), None, result));
        let report = scenes::report("validate", results);
        if self.format != Format::Text {
            return console::publish(&report, self.format, None);
        }
        console::tell_report(&report, self.format);
        console::message(&report.summary);
        Ok(report.outcome())
    }
}
