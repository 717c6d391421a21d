//! Runs the stages from a file's bytes to a scene.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::Scene;
use crate::error::{Error, Faults};
use crate::expand::{Document, Listed, Node};
use crate::files;
use crate::layout::{Builder, Canvas, Context};
use crate::read::Loader;

/// The shapes of a long list are laid out on all cores, this many to a task.
const SHAPES_A_TASK: usize = 512;
/// They are gathered after so many tasks, so that few of them are held twice.
const TASKS_AT_ONCE: usize = 16;

impl Scene {
    /// Reads a scene file. The files that it names are found relative to it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or for the faults of [`Scene::parse`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        load(files::read(path).map_err(|fault| fault.in_file(path))?, Some(path), Arc::default())
    }

    /// Reads a scene from TOML text, or from its bytes in UTF-8 or UTF-16.
    ///
    /// A scene can name other files, which are read relative to the working directory.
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
        load(source.as_ref().to_vec(), None, Arc::default())
    }
}

/// `path` is what errors call the scene, and where its files are looked for.
pub fn load(bytes: Vec<u8>, path: Option<&Path>, loader: Arc<Loader>) -> Result<Scene, Error> {
    let document = Document::read(bytes, path, &loader)?;
    let mut faults = Faults::default();
    let settings = document.settings(&mut faults);
    let (keys, span) = settings.canvas.clone().unwrap_or((Default::default(), document.start()));
    let canvas = Canvas::of(&keys, span);
    let context = Context::new(&loader, &canvas, &settings, &mut faults);

    let shapes = document.shapes(&mut faults);
    let builder = lay_out(&shapes, &context, &mut faults);
    if shapes.is_empty() && canvas.is_fitted() && faults.is_empty() {
        faults.add(document.lacks_a_size());
    }
    let figures = faults.or(builder.figures).map_err(|faults| loader.error(faults))?;
    Scene::of(canvas, figures, loader)
}

fn lay_out<'a>(
    shapes: &[Listed<'_>],
    context: &'a Context<'a>,
    faults: &mut Faults,
) -> Builder<'a> {
    let task = |shapes: &[Listed<'_>]| {
        let (mut builder, mut faults) = (Builder::new(context), Faults::default());
        for &shape in shapes {
            if faults.is_full() {
                break;
            }
            faults.keep(Node::read(shape, 0)).inspect(|node| node.send(&mut builder, &mut faults));
        }
        (builder, faults)
    };
    let mut whole = Builder::new(context);
    whole.figures.reserve_exact(shapes.len());
    for wave in shapes.chunks(SHAPES_A_TASK * TASKS_AT_ONCE) {
        let done = match wave.len() <= SHAPES_A_TASK {
            _ if faults.is_full() => break,
            true => vec![task(wave)],
            false => wave.par_chunks(SHAPES_A_TASK).map(task).collect(),
        };
        for (builder, found) in done {
            whole.append(builder);
            faults.absorb(found);
        }
    }
    whole
}
