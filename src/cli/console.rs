//! Results go to standard output, and messages to standard error. A closed pipe is no error.

use std::io::{self, BufWriter, Write};

use clap::ValueEnum;

use crate::error::{Error, Fault};
use crate::report::{Folder, Outcome, Report, github, text};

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

pub fn error(error: &Error) {
    message(&(error.colored() + "\n"));
}

fn say(text: &str, format: Format) {
    // If even standard error is closed, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{}", for_log(text, format));
}

fn for_log(text: &str, format: Format) -> String {
    let is_job = format == Format::Github || std::env::var_os("GITHUB_ACTIONS").is_some();
    if is_job { github::defused(text) } else { text.to_owned() }
}

pub fn errors(report: &Report, format: Format) {
    for error in report.entries.iter().filter_map(|entry| entry.error.as_ref()) {
        say(&(error.colored() + "\n"), format);
    }
}

/// Prints a report, and writes it to `folder` if there is one.
pub fn publish(report: &Report, format: Format, folder: Option<&Folder>) -> Result<Outcome, Error> {
    errors(report, format);
    print(|out| {
        match format {
            Format::Json => return report.write_json(out),
            Format::Github => github::write(report, out)?,
            Format::Text => {}
        }
        let mut text =
            anstream::AutoStream::new(Vec::new(), anstream::AutoStream::choice(&io::stdout()));
        text::write(report, &mut text)?;
        out.write_all(for_log(&String::from_utf8_lossy(&text.into_inner()), format).as_bytes())
    })?;
    folder.map(|folder| folder.write(report)).transpose()?;
    Ok(report.outcome())
}
