//! Results go to standard output, and messages to standard error. A closed pipe is no error.

use std::io::{self, BufWriter, Write};

use clap::ValueEnum;

use super::targets::Job;
use crate::error::repeats::{Told, without_repeats};
use crate::error::{Diagnostic, Error, Fault};
use crate::report::scenes::Done;
use crate::report::{Entry, Folder, Outcome, Report, github, text};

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
    tell(&Vec::from_iter(report.entries.iter().map(Entry::told)), format);
}

pub fn tell_results(jobs: &[Job], results: &[Result<Done, Error>]) {
    let has_news =
        |result: &Result<Done, Error>| !result.as_ref().is_ok_and(|done| done.warnings.is_empty());
    let news = jobs.iter().zip(results).filter(|(_, result)| has_news(result));
    let news: Vec<_> = news.map(|(job, result)| (job.source.subject(), result)).collect();
    let told = news.iter().map(|(subject, result)| {
        subject.told(result.as_ref().map_or(&[], |done| &done.warnings), result.as_ref().err())
    });
    tell(&Vec::from_iter(told), Format::Text);
}

/// Says each image's warnings and errors.
fn tell(images: &[Told<'_>], format: Format) {
    for (warnings, error) in without_repeats(images) {
        let texts =
            warnings.iter().map(Diagnostic::colored).chain(error.as_ref().map(Error::colored));
        texts.for_each(|text| say(&(text + "\n"), format));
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
