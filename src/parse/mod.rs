//! Bytes to a `Scene`, or to errors with their places.
//!
//! `toml` takes about fifty times a document's size in memory. So a large scene is handed to it in
//! pieces, on all cores; see `pieces`.

mod decode;
pub mod fields;
mod guesses;
mod pieces;
mod settings;
mod shapes;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
pub mod value;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

pub use settings::VERSION;

use crate::error::{Diagnostic, Error, Fault};
use crate::files;
use crate::scene::{Fonts, Scene};
use pieces::Piece;
use settings::Settings;

/// Small enough that a piece's tokens stay in the processor's cache.
const PIECE_BYTES: usize = 8 * 1024;
/// Shapes are gathered after so many pieces, so that few of them are held twice.
const PIECES_AT_ONCE: usize = 256;
/// Up to this size a scene is parsed whole, on the calling thread.
const WHOLE_BYTES: usize = 64 * 1024;

impl Scene {
    /// Reads a scene file. Its fonts are found relative to it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or for the faults of [`Scene::parse`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        parse(&files::read(path).map_err(|fault| fault.in_file(path))?, Some(path))
    }

    /// Reads a scene from TOML text, or from its bytes in UTF-8 or UTF-16.
    ///
    /// A scene can name font files, which are read relative to the working directory.
    ///
    /// # Errors
    ///
    /// With the place of each fault and how to mend it:
    ///
    /// ```
    /// let text = "canvas = { width = 9, height = 9 }\n[[circle]]\ncenter = [4, 4]\nraduis = 3";
    /// let error = rastrum::Scene::parse(text).unwrap_err();
    ///
    /// let fault = &error.diagnostics()[0];
    /// assert_eq!((fault.line(), fault.column()), (Some(4), Some(1)));
    /// assert!(fault.help().starts_with("did you mean `radius`?"));
    /// ```
    pub fn parse(source: impl AsRef<[u8]>) -> Result<Self, Error> {
        parse(source.as_ref(), None)
    }
}

/// `file` is what errors call the scene, and where its fonts are looked for.
pub fn parse(bytes: &[u8], file: Option<&Path>) -> Result<Scene, Error> {
    let scene = decode::text(bytes).and_then(|source| {
        let piece_bytes = (source.len() > WHOLE_BYTES).then_some(PIECE_BYTES);
        parse_text(&source, file, piece_bytes)
    });
    scene.map_err(|error| error.in_file(file))
}

fn parse_text(
    source: &str,
    file: Option<&Path>,
    piece_bytes: Option<usize>,
) -> Result<Scene, Error> {
    let (frame, runs) = match piece_bytes {
        Some(piece_bytes) => pieces::cut(source, piece_bytes),
        None => (Piece::whole(source), Vec::new()),
    };
    let fonts = Fonts::beside(file.unwrap_or(Path::new("")));

    let mut faults = Faults::default();
    let root = syntax::parse(&frame, &mut faults);
    let settings = Settings::read(&root, &fonts, &mut faults);
    let framed = shapes::read(&root, &frame, &settings, &mut faults);
    faults.locate(&frame);

    let read_run = |run: &Piece<'_>| {
        let mut faults = Faults::default();
        let items = shapes::read(&syntax::parse(run, &mut faults), run, &settings, &mut faults);
        faults.locate(run);
        (items, faults)
    };
    // The runs are in order, and the frame's shapes lie between them.
    let (mut items, mut framed) = (Vec::new(), framed.into_iter().peekable());
    for wave in runs.chunks(PIECES_AT_ONCE) {
        for (run, run_faults) in wave.par_iter().map(read_run).collect::<Vec<_>>() {
            let start = run.first().and_then(|first| first.place);
            items.extend(std::iter::from_fn(|| framed.next_if(|item| item.place < start)));
            items.extend(run);
            faults.absorb(run_faults);
        }
    }
    items.extend(framed);

    match settings.viewport.filter(|_| faults.is_empty()) {
        Some(viewport) => {
            Ok(Scene { viewport, items, file: file.map(Path::to_owned), fonts: Arc::new(fonts) })
        }
        None => Err(faults.into_error(source).with_inputs(fonts.paths())),
    }
}

/// A fault at some bytes of the text.
#[derive(Debug)]
pub struct Problem {
    span: Range<usize>,
    fault: Fault,
}

impl Fault {
    fn at(self, span: Range<usize>) -> Problem {
        Problem { span, fault: self }
    }
}

#[derive(Default)]
struct Faults {
    /// After broken TOML, or a version from the future, other faults would only mislead.
    syntax: Option<Problem>,
    version: Option<Problem>,
    listed: Vec<Problem>,
    unlisted: usize,
}

impl Faults {
    fn is_empty(&self) -> bool {
        self.syntax.is_none() && self.version.is_none() && self.listed.is_empty()
    }

    fn add(&mut self, problem: Problem) {
        let place = self.listed.partition_point(|other| other.span.start <= problem.span.start);
        self.listed.insert(place, problem);
        if self.listed.len() > Error::MOST_LISTED {
            self.listed.pop();
            self.unlisted += 1;
        }
    }

    /// Turns spans in `piece` into spans in the file.
    fn locate(&mut self, piece: &Piece<'_>) {
        for problem in self.syntax.iter_mut().chain(&mut self.version).chain(&mut self.listed) {
            let start = piece.in_source(problem.span.start);
            problem.span = start..start + problem.span.len();
        }
    }

    fn absorb(&mut self, other: Self) {
        let syntax = self.syntax.take().into_iter().chain(other.syntax);
        self.syntax = syntax.min_by_key(|problem| problem.span.start);
        self.unlisted += other.unlisted;
        other.listed.into_iter().for_each(|problem| self.add(problem));
    }

    fn into_error(self, source: &str) -> Error {
        let diagnose = |Problem { span, fault }| Diagnostic::in_source(fault, source, span);
        match self.syntax.map(|problem| syntax::explain(problem, source)).or(self.version) {
            Some(problem) => diagnose(problem).into(),
            None => Error::listing(self.listed.into_iter().map(diagnose).collect(), self.unlisted),
        }
    }
}
