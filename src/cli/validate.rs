//! `rastrum validate`

use std::path::PathBuf;

use clap::Args;

use super::batch::Workers;
use super::console::{self, Format};
use super::sources;
use crate::error::Error;
use crate::report::{Outcome, scenes};

#[derive(Args)]
pub struct Arguments {
    /// Scenes, folders to search for .toml files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    workers: Workers,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        let sources = sources::find(&self.paths);
        let results = self.workers.map(&sources, |source| source.load().map(drop))?;
        let paths = sources.iter().map(|source| source.path.as_path());
        let report = scenes::validated(paths.zip(results));
        if self.format != Format::Text {
            return console::publish(&report, self.format, None);
        }
        console::errors(&report, self.format);
        console::message(&report.summary);
        Ok(report.outcome())
    }
}
