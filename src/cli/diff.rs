//! `rastrum diff`

use std::path::PathBuf;

use clap::Args;

use super::console::{self, Format};
use super::targets::{self, RealPaths};
use crate::atomic;
use crate::diff::{Marked, Verdict};
use crate::error::Error;
use crate::read::png::Png;
use crate::report::{self, Outcome};

#[derive(Args)]
pub struct Arguments {
    /// The first image
    #[arg(value_name = "A.png")]
    a: PathBuf,

    /// The second image
    #[arg(value_name = "B.png")]
    b: PathBuf,

    /// Write B in pale grey, with the differing pixels in magenta
    #[arg(short, long, value_name = "DIFF.png")]
    output: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        if let Some(output) = &self.output {
            targets::require_png(output, "end it in .png")?;
            let mut paths = RealPaths::default();
            if [&self.a, &self.b].iter().any(|input| paths.of(input) == paths.of(output)) {
                return Err(targets::overwrites_input(output));
            }
        }
        let [a, b] =
            [&self.a, &self.b].map(|path| Png::open(path).map_err(|fault| fault.in_file(path)));
        let (a, b) = (a?, b?);
        let verdict = Verdict::of([&a, &b], None)?;
        match &self.output {
            Some(_) if a.size != b.size => {
                console::message("No difference image was written, because the sizes differ.");
            }
            Some(output) => {
                let marked = Marked::png([&a, &b])?;
                atomic::write_with(output, |file| marked.copy_to(file))?;
            }
            None => {}
        }
        console::publish(&report::diff::report([&self.a, &self.b], &verdict), self.format, None)
    }
}
