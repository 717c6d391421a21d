//! Runs the stages from a file's bytes to a scene.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::{Builder, Item, Scene, Series, dark, items};
use crate::base::limits::LARGE_SHAPES;
use crate::base::{Error, Fault, Faults, SourceMap, Span, become_large};
use crate::files;
use crate::files::{Access, Files, Loader};
use crate::format::Keys;
use crate::layout::canvas::PADDING;
use crate::layout::{Context, Receiver, Settings};
use crate::render::Canvas;
use crate::template::expression::{Scope, Shared};
use crate::template::{Document, Listed, Overrides, ReadMode, ShapeNode};

/// The shapes of a long list are laid out on all cores, this many to a task.
const SHAPES_A_TASK: usize = 512;
/// Tasks run in waves of this many, each wave merged while the next runs, to bound the memory.
const TASKS_AT_ONCE: usize = 16;

impl Scene {
    /// Reads a scene file. The files that it names are found relative to it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or for the faults of [`Scene::parse`]. A file with an `[output]`
    /// has many scenes, which [`Template`](crate::Template) gives.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        load(files::read(path).map_err(|fault| fault.in_file(path))?, Some(path), Files::on_disk())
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
        Self::parse_with(source, Files::on_disk())
    }

    /// As [`parse`](Self::parse), with the [`Files`] that the scene may name.
    ///
    /// # Errors
    ///
    /// Also if it names any other file.
    pub fn parse_with(source: impl AsRef<[u8]>, files: Files) -> Result<Self, Error> {
        load(source.as_ref().to_vec(), None, files)
    }
}

fn load(bytes: Vec<u8>, path: Option<&Path>, files: Files) -> Result<Scene, Error> {
    let loader = Loader::new(SourceMap::default(), Access::new(path, &[], files).into());
    Series::open(bytes, path, loader.into(), &Overrides::default())?.only_scene()
}

/// The scene of a document with no templates in it. Each table is read when its turn comes.
pub(super) fn plain(
    document: &Document,
    canvas: &Keys,
    loader: &Arc<Loader>,
    describes: bool,
) -> Result<Scene, Error> {
    let mode = ReadMode { sources: &loader.sources, is_template: false };
    let mut faults = Faults::default();
    let declared = document.settings(mode, &mut faults);
    let mut settings = declared.evaluate(&mut Scope::new(loader, &Shared::default()), &mut faults);
    settings.override_canvas(canvas, document.start());
    let (count, shapes) = document.shapes(&mut faults);
    let lacks_a_size = (count == 0).then(|| document.lacks_a_size());
    let send = |builder: &mut Builder<'_>, faults: &mut Faults| {
        if count > LARGE_SHAPES {
            become_large();
        }
        // If they cannot all fit, the builder says so when it gets that far.
        let _ = builder.items.try_reserve_exact(count);
        // Pictures are read in order, so that the one that passes their limit is always the same.
        if count <= SHAPES_A_TASK || document.may_have_pictures() {
            lay_out(shapes, mode, builder, faults);
        } else {
            lay_out_on_all_cores(shapes, mode, builder, faults);
        }
    };
    assemble(&settings, document.start(), lacks_a_size, loader, describes, faults, send)
}

/// Lays out the shapes that `send` gives. `lacks_a_size` is given if there are no shapes, and is
/// reported if the canvas was to be fitted to them.
pub(super) fn assemble(
    settings: &Settings,
    start: Span,
    lacks_a_size: Option<Fault>,
    loader: &Arc<Loader>,
    describes: bool,
    mut faults: Faults,
    send: impl FnOnce(&mut Builder<'_>, &mut Faults),
) -> Result<Scene, Error> {
    let (keys, span) = settings.canvas.clone().unwrap_or((Default::default(), start));
    let mut canvas = Canvas::of(&keys, span, settings.edition);
    let context = Context::new(loader, &canvas, settings, &mut faults);
    let mut builder = Builder::new(&context, describes);
    send(&mut builder, &mut faults);
    if canvas.is_fitted()
        && faults.is_empty()
        && let Some(fault) = lacks_a_size
    {
        faults.add(fault);
    }
    let to_error = |faults: Faults| loader.sources.error(faults);
    let Builder { items, count, descriptions, mut budget, mut remarks, .. } =
        faults.or(builder).map_err(to_error)?;
    budget.wait_if_large();
    // A chart has margins of its own.
    let is_the_whole_image =
        |item: &Item| matches!(item, Item::Chart(chart) if chart.is_the_whole_image);
    if keys.get(&PADDING).is_none() && items.iter().any(is_the_whole_image) {
        canvas.padding = 0.0;
    }
    let mut laid_out =
        items::lay_out(items, &canvas, &loader.sources, &mut budget).map_err(to_error)?;
    laid_out.remarks.append(&mut remarks);
    laid_out.remarks.notes.extend(dark::suit_to_the_ground(&[], &mut laid_out.figures, &canvas));
    let scene = Scene::of(canvas, laid_out, loader.clone())?;
    Ok(Scene { count, descriptions: descriptions.map(|shapes| (keys, shapes)), ..scene })
}

fn lay_out<'a>(
    shapes: impl Iterator<Item = Listed<'a>>,
    mode: ReadMode<'_>,
    builder: &mut Builder<'_>,
    faults: &mut Faults,
) {
    for shape in shapes {
        if faults.is_full() || builder.is_full() {
            break;
        }
        if let Some(node) = faults.keep(ShapeNode::read(shape, 0, mode)) {
            node.send(builder, faults);
        }
    }
}

fn lay_out_on_all_cores<'a>(
    mut shapes: impl Iterator<Item = Listed<'a>>,
    mode: ReadMode<'_>,
    whole: &mut Builder<'_>,
    faults: &mut Faults,
) {
    let (context, describes) = (whole.context, whole.descriptions.is_some());
    let task = |shapes: &[Listed<'_>]| {
        let (mut builder, mut faults) = (Builder::new(context, describes), Faults::default());
        builder.items.reserve_exact(shapes.len());
        lay_out(shapes.iter().copied(), mode, &mut builder, &mut faults);
        (builder, faults)
    };
    let mut done = Vec::new();
    loop {
        let has_stopped = faults.is_full() || whole.is_full();
        let count = if has_stopped { 0 } else { SHAPES_A_TASK * TASKS_AT_ONCE };
        let wave: Vec<_> = shapes.by_ref().take(count).collect();
        let gather = || {
            for (builder, found) in done {
                faults.keep(whole.append(builder));
                faults.absorb(found);
            }
        };
        if wave.is_empty() {
            return gather();
        }
        let run_wave = || wave.par_chunks(SHAPES_A_TASK).map(task).collect();
        (_, done) = rayon::join(gather, run_wave);
    }
}
