//! `rastrum diff`

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::{self, Format};
use super::targets::{self, RealPaths};
use crate::atomic;
use crate::diff::{self, Pixels, Verdict};
use crate::error::Error;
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
        let ((a_png, a), (b_png, b)) = (load(&self.a)?, load(&self.b)?);
        let verdict = if a_png == b_png { Verdict::Match } else { Verdict::of(&a, &b) };
        match &self.output {
            Some(_) if a.size() != b.size() => {
                console::message("No difference image was written, because the sizes differ.");
            }
            Some(output) => atomic::write(output, &diff::picture(&a, &b).to_png())?,
            None => {}
        }
        console::publish(&report::diff::report([&self.a, &self.b], &verdict), self.format, None)
    }
}

fn load(path: &Path) -> Result<(Vec<u8>, Pixels<'static>), Error> {
    let loaded =
        diff::read_png(path).and_then(|png| Pixels::decode(&png).map(|pixels| (png, pixels)));
    loaded.map_err(|fault| fault.in_file(path))
}
