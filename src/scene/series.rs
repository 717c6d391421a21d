//! The scenes of one file: one, or one for each turn of its `[output]`.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use super::load::{assemble, plain};
use super::{Builder, Scene};
use crate::base::{Diagnostic, Error, Fault, Faults};
use crate::data::reads;
use crate::files::Loader;
use crate::format::Keys;
use crate::template::expression::Scope;
use crate::template::{Document, Named, Overrides, Program, Writer, check_for_windows};

pub struct Series {
    pub loader: Arc<Loader>,
    /// Whether its scenes keep their shapes' keys, for a golden's record.
    pub describes: bool,
    document: Document,
    /// Replace those of its `[canvas]`.
    canvas: Keys,
    /// Read on demand, since a scene without templates never needs it.
    program: OnceLock<Result<Program, Error>>,
}

impl Series {
    /// `path` is what errors call the file, and where its files are looked for.
    pub fn open(
        bytes: Vec<u8>,
        path: Option<&Path>,
        loader: Arc<Loader>,
        overrides: &Overrides,
    ) -> Result<Self, Error> {
        let document = Document::read(bytes, path, &loader.sources, overrides)?;
        let program = if document.shows_templating() {
            OnceLock::from(Ok(Program::read(&document, &loader, overrides)?))
        } else {
            OnceLock::new()
        };
        Ok(Self { loader, describes: false, document, canvas: overrides.canvas.clone(), program })
    }

    fn program(&self) -> Result<&Program, Error> {
        let read = || Program::read(&self.document, &self.loader, &Overrides::default());
        self.program.get_or_init(read).as_ref().map_err(Error::clone)
    }

    fn known_program(&self) -> Option<&Program> {
        self.program.get()?.as_ref().ok()
    }

    /// The names of its vars and data.
    pub fn declared(&self) -> impl Iterator<Item = &SmolStr> {
        self.known_program().into_iter().flat_map(Program::declared)
    }

    /// The turn and the name of each image; `None` if there is no `[output]`.
    pub fn images(&self) -> Result<Option<Vec<Named>>, Error> {
        match self.known_program() {
            Some(program) if program.output_span().is_some() => {
                program.images().map(Some).map_err(|fault| self.loader.sources.error(fault))
            }
            _ => Ok(None),
        }
    }

    /// The name of a turn's image, or why its row gives none.
    pub fn name(&self, turn: usize) -> Result<Option<SmolStr>, Error> {
        self.program()?.name(turn).map_err(|fault| self.loader.sources.error(fault))
    }

    /// The warning for an image's name that Windows would refuse.
    pub fn warning_on_name(&self, turn: usize, name: &str) -> Option<Diagnostic> {
        let fault = check_for_windows(name).err()?;
        let program = self.known_program()?;
        let fault = fault.at(program.name_span()).noting(|| program.trail(turn));
        Some(self.loader.sources.diagnose(fault).into_warning())
    }

    /// Notes as inputs the files that one image names by expressions.
    pub fn note_files(&self, turn: usize) {
        if let Some(program) = self.known_program() {
            program.note_files(turn);
        }
    }

    pub fn only_scene(&self) -> Result<Scene, Error> {
        let Some(span) = self.known_program().and_then(Program::output_span) else {
            return self.scene(0);
        };
        let help = "read it with `Template`, which gives each of them";
        let fault = Fault::new("this file has a scene for each turn of [output]", help);
        Err(self.loader.sources.error(fault.at(span)))
    }

    pub fn scene(&self, turn: usize) -> Result<Scene, Error> {
        if self.program.get().is_none() && self.document.is_plain(&self.loader.sources) {
            let mut scene = plain(&self.document, &self.canvas, &self.loader, self.describes)?;
            scene.remarks.warnings.extend(self.document.warning.clone());
            scene.remarks.notes.extend(self.document.note.clone());
            return Ok(scene);
        }
        let program = self.program()?;
        let (made, reads) = reads::during(self.describes, || self.expanded(program, turn));
        let (mut scene, mut scope) = made?;
        scope.remarks.append(&mut scene.remarks);
        let inputs = reads.map(|reads| program.inputs(&scope, reads));
        let notes = if self.loader.sources.is_private { Vec::new() } else { program.trail(turn) };
        Ok(Scene { notes, inputs, remarks: scope.remarks, ..scene })
    }

    fn expanded<'a>(&self, program: &'a Program, turn: usize) -> Result<(Scene, Scope<'a>), Error> {
        let noted = |faults: Faults| faults.map(|fault| fault.noting(|| program.trail(turn)));
        let (mut scope, mut settings) =
            program.enter(turn).map_err(|faults| self.loader.sources.error(noted(faults)))?;
        settings.override_canvas(&self.canvas, self.document.start());
        let lacks_a_size = (!program.has_shapes()).then(|| self.document.lacks_a_size());
        let send = |builder: &mut Builder<'_>, faults: &mut Faults| {
            program.send(&mut scope, builder, faults);
            *faults = noted(std::mem::take(faults));
        };
        let (start, faults) = (self.document.start(), Faults::default());
        let scene =
            assemble(&settings, start, lacks_a_size, &self.loader, self.describes, faults, send)?;
        Ok((scene, scope))
    }

    /// The scene as plain TOML.
    pub fn written_out(&self, turn: usize) -> Result<String, Error> {
        let (program, mut faults) = (self.program()?, Faults::default());
        let (mut scope, mut settings) =
            program.enter(turn).map_err(|faults| self.loader.sources.error(faults))?;
        settings.override_canvas(&self.canvas, self.document.start());
        let mut writer = Writer::new(&self.loader.sources, &settings);
        program.send(&mut scope, &mut writer, &mut faults);
        faults.or(writer.finish()).map_err(|faults| self.loader.sources.error(faults))
    }
}
