//! Results go to standard output, and messages to standard error. A closed pipe is no error.

use std::io::{self, BufWriter, Write};

use clap::ValueEnum;

use crate::error::{Diagnostic, Error, Fault};
use crate::report::scenes::Done;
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

pub fn tell_report(report: &Report, format: Format) {
    tell(report.entries.iter().map(|entry| (&entry.warnings[..], entry.error.as_ref())), format);
}

pub fn tell_results(results: &[Result<Done, Error>]) {
    let warnings = |result: &Result<Done, Error>| {
        result.as_ref().map_or(Vec::new(), |done| done.warnings.clone())
    };
    let warnings: Vec<_> = results.iter().map(warnings).collect();
    tell(
        warnings
            .iter()
            .zip(results)
            .map(|(warnings, result)| (&warnings[..], result.as_ref().err())),
        Format::Text,
    );
}

/// Says each scene's warnings and errors.
fn tell<'a>(scenes: impl Iterator<Item = (&'a [Diagnostic], Option<&'a Error>)>, format: Format) {
    for (warnings, error) in scenes {
        warnings
            .iter()
            .map(Diagnostic::colored)
            .chain(error.map(Error::colored))
            .for_each(|text| say(&(text + "\n"), format));
    }
}

/// Prints a report, and writes it to `folder` if there is one.
pub fn publish(report: &Report, format: Format, folder: Option<&Folder>) -> Result<Outcome, Error> {
    tell_report(report, format);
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
