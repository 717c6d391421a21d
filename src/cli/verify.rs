//! `rastrum verify`

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, Subcommand, ValueEnum};

use super::console::{self, Format};
use super::options::keyword;
use super::publisher::Publisher;
use super::report::{Folder, Outcome, Subject, View};
use super::{report, routine, targets};
use crate::base::Error;
use crate::base::limits::COORDINATE;
use crate::files;
use crate::files::{Chosen, Workspace};
use crate::inspect::trace::failure_figure;
use crate::inspect::verify::{Case, Verification, cases, check_hard_edged};
use crate::raster::Algorithm;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;
use crate::render::encode;
use crate::render::encode::Compression;

#[derive(Subcommand)]
pub enum Primitive {
    /// A routine that reads `X0 Y0 X1 Y1`, as in: rastrum verify line -- python3 line.py
    Line {
        /// The algorithm that it must equal [default: any hard-edged one]
        #[arg(short, long, value_name = "A", ignore_case = true, value_parser = keyword::<LineAlgorithm>())]
        algorithm: Option<LineAlgorithm>,

        #[command(flatten)]
        options: Options,
    },
    /// A routine that reads `CX CY R`, as in: rastrum verify circle -- ./circle
    Circle {
        /// The algorithm that it must equal [default: any hard-edged one]
        #[arg(short, long, value_name = "A", ignore_case = true, value_parser = keyword::<CircleAlgorithm>())]
        algorithm: Option<CircleAlgorithm>,

        #[command(flatten)]
        options: Options,
    },
}

#[derive(Args)]
pub struct Options {
    /// Which pixel it may take where a line passes exactly between two
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    ties: Ties,

    /// Keep every pixel of every case within these coordinates
    #[arg(long, value_name = "LOW,HIGH", default_value = "0,255", allow_hyphen_values = true, value_parser = range)]
    range: [i64; 2],

    /// Give up when no answer comes for this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,

    /// Also draw the smallest failing case
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,

    /// Write a report to this folder, or to one file if the name ends in .html
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    /// The program and its arguments. It gets a case a line, and answers each with a line of pixels
    #[arg(last = true, required = true, value_name = "COMMAND")]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Ties {
    /// The algorithm's own
    #[default]
    Exact,
    /// Either
    Any,
}

fn range(text: &str) -> Result<[i64; 2], &'static str> {
    let number = |text: &str| {
        text.trim().parse().ok().filter(|number: &i64| number.unsigned_abs() <= COORDINATE as u64)
    };
    let ends = text.split_once(',').and_then(|(low, high)| number(low).zip(number(high)));
    let help = "write two whole numbers within 1,000,000,000, the smaller first, as in -128,127";
    ends.filter(|(low, high)| low <= high).map(Into::into).ok_or(help)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("write a number of seconds from 0.001 to 86400")
}

impl Primitive {
    pub fn run(self) -> Result<Outcome, Error> {
        match self {
            Self::Line { algorithm, options } => {
                options.run(algorithm.map(Into::into), &cases::lines(options.range))
            }
            Self::Circle { algorithm, options } => {
                options.run(algorithm.map(Into::into), &cases::circles(options.range))
            }
        }
    }
}

impl Options {
    fn run(&self, wanted: Option<Algorithm>, cases: &[Case]) -> Result<Outcome, Error> {
        if let Some(algorithm) = wanted {
            check_hard_edged(algorithm)?;
        }
        if let Some(path) = &self.png {
            targets::require_png(path, "end it in .png")?;
        }
        let workspace = Arc::new(Workspace::new(self.report.as_deref()));
        for word in self.command.iter().map(Path::new).filter(|word| files::is_file(word)) {
            workspace.note_input(word, None);
        }
        let folder = Folder::claim(self.report.as_deref(), &workspace)?;
        let publisher = Publisher::new(Some(self.format), folder.as_ref())?;
        // Reports name the script, rather than its interpreter.
        let script =
            self.command[1..].iter().map(Path::new).find(|argument| files::is_file(argument));
        let subject = Subject::file(script.unwrap_or(Path::new(&self.command[0])));

        let answers = match routine::answers(&self.command, cases, self.timeout) {
            Ok(answers) => answers,
            Err(fault) => {
                let result = report::verify::of_error(subject, fault.into());
                return publisher.finish_with_one("verify", result);
            }
        };
        let found = Verification::of(&answers, wanted, self.ties == Ties::Any);
        let mut view = None;
        match found.failures.first() {
            Some(smallest) if self.png.is_some() || folder.is_some() => {
                let figure = failure_figure(smallest, found.reference)?;
                let png = encode::png(&figure, Compression::Small);
                if let Some(path) = &self.png {
                    workspace.write(path, Chosen::ByUser, &png)?;
                }
                if let Some(folder) = &folder {
                    view = Some(View::of(folder.save_new(&subject, "smallest case", png)?));
                }
            }
            None if self.png.is_some() => {
                console::message("No figure was written, because no case fails.")
            }
            _ => {}
        }
        publisher.finish_with_one("verify", report::verify::result(subject, &found, view))
    }
}
