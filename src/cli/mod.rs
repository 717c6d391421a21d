//! The command line: a file for each command, and a few that they share.

mod algorithms;
mod batch;
mod check;
mod compare;
mod console;
mod diff;
mod events;
mod expand;
mod layout;
mod manual;
mod only;
mod options;
mod publisher;
mod render;
mod report;
mod routine;
mod scene_options;
mod shard;
mod shell;
mod signals;
mod sources;
mod targets;
mod trace;
mod validate;
mod verify;
mod watch;
mod workers;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};
use report::Outcome;

use crate::base::Error;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;

/// Renders TOML scenes to PNG and SVG, the same byte for byte on any machine.
#[derive(Parser)]
#[command(name = "rastrum", version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 fine, 1 a difference was found, 2 an error.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draw scenes as PNG or SVG images
    Render(render::Arguments),
    /// Report the errors in scenes, and draw nothing
    Validate(validate::Arguments),
    /// Print one image of a template as a plain scene
    Expand(expand::Arguments),
    /// Print where the boxes, connectors and texts of a scene went, as JSON
    Layout(layout::Arguments),
    /// Compare scenes with their golden images, byte for byte
    Check(check::Arguments),
    /// Measure what changes when scenes are drawn by other algorithms
    Compare(compare::Arguments),
    /// Compare two PNG images, or two folders of them, from anywhere
    Diff(diff::Arguments),
    /// Print an algorithm's step table
    #[command(subcommand)]
    Trace(trace::Subject),
    /// Test your own line or circle routine, in any language
    #[command(subcommand)]
    Verify(verify::Primitive),
    /// List the algorithms and their rules
    Algorithms,
    /// Print the JSON Schema of scenes, for editors
    Schema,
    /// Print a completion script for a shell
    Completions {
        /// The shell to complete in
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
    /// Print the manual page, for `man`
    Manual,
}

/// The binary's `main`. It is no part of the library's interface.
#[doc(hidden)]
pub fn run_command() -> ExitCode {
    let command = Arguments::try_parse().unwrap_or_else(|error| with_tip(error).exit()).command;
    signals::clean_up_on_exit();
    let outcome = workers::without_panics(|| command.run()).unwrap_or_else(|error| {
        console::error(&error);
        Outcome::Error
    });
    ExitCode::from(outcome as u8)
}

/// As for `trace bresenham 2,3 11,7`, where clap would only point to `--help`.
fn with_tip(mut error: clap::Error) -> clap::Error {
    let is_trace = std::env::args_os().nth(1).is_some_and(|command| command == "trace");
    if is_trace && let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
    {
        let tip = match (word.parse::<LineAlgorithm>(), word.parse::<CircleAlgorithm>()) {
            (Ok(name), _) => format!("line 2,3 11,7 -a {name}"),
            (_, Ok(name)) => format!("circle 0,0 8 -a {name}"),
            _ => return error,
        };
        let tip = format!("the shape comes before the algorithm, as in: rastrum trace {tip}");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

impl Command {
    fn run(self) -> Result<Outcome, Error> {
        let text = match self {
            Self::Render(arguments) => return arguments.run(),
            Self::Validate(arguments) => return arguments.run(),
            Self::Expand(arguments) => arguments.text()?.into_bytes(),
            Self::Layout(arguments) => arguments.text()?.into_bytes(),
            Self::Check(arguments) => return arguments.run(),
            Self::Compare(arguments) => return arguments.run(),
            Self::Diff(arguments) => return arguments.run(),
            Self::Trace(subject) => return subject.run(),
            Self::Verify(primitive) => return primitive.run(),
            Self::Algorithms => algorithms::listing().into_bytes(),
            Self::Schema => format!("{:#}\n", report::schema::schema()).into_bytes(),
            Self::Completions { shell } => {
                // Written to memory first, because `generate` panics on a closed pipe.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "rastrum", &mut script);
                script
            }
            Self::Manual => manual::page(Arguments::command()),
        };
        console::print(|out| out.write_all(&text))?;
        Ok(Outcome::Passed)
    }
}
