//! Results go to standard output, and messages to standard error. A closed pipe is no error.

use std::io::{self, BufWriter, Write};

use clap::ValueEnum;

use super::report::github;
use crate::base::{Error, Fault, News, counted};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
    /// Annotations for GitHub Actions, then the text
    Github,
}

pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Fault::io("write to standard output", &error).into())
        }
        _ => Ok(()),
    }
}

/// `text` can have colours, which are dropped where they would not show.
pub fn message(text: &str) {
    say(text, Format::Text);
}

pub fn notes(notes: &[String], format: Format) {
    for note in notes {
        say(note, format);
    }
}

pub fn error(error: &Error) {
    message(&(error.colored() + "\n"));
}

fn say(text: &str, format: Format) {
    // If even standard error is closed, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{}", for_log(text, format));
}

pub fn for_log(text: &str, format: Format) -> String {
    let is_job = format == Format::Github || std::env::var_os("GITHUB_ACTIONS").is_some();
    if is_job { github::defused(text) } else { text.to_owned() }
}

/// Says each image's warnings and errors. `untold` counts those that there was no room for.
pub fn tell(news: &[News], untold: usize, format: Format) {
    for News { warnings, error, .. } in news {
        for warning in warnings {
            say(&(warning.colored() + "\n"), format);
        }
        if let Some(error) = error {
            say(&(error.colored() + "\n"), format);
        }
    }
    if untold > 0 {
        say(
            &format!("... and {}, which the JSON lists\n", counted(untold, "more message")),
            format,
        );
    }
}
