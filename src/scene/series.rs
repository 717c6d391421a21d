//! The scenes of one file: one, or one for each turn of its `[output]`.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use super::Scene;
use super::load::{assemble, plain};
use crate::error::{Error, Fault, Faults};
use crate::expand::{Document, Inputs, Program};
use crate::layout::Builder;
use crate::read::Loader;

/// A turn of `[output]`, and its image's name.
pub type Turn = (usize, Result<SmolStr, Error>);

pub struct Series {
    pub loader: Arc<Loader>,
    document: Document,
    /// A scene without templates never needs one.
    program: OnceLock<Result<Program, Error>>,
}

impl Series {
    /// `path` is what errors call the file, and where its files are looked for.
    pub fn open(
        bytes: Vec<u8>,
        path: Option<&Path>,
        loader: Arc<Loader>,
        inputs: &Inputs,
    ) -> Result<Self, Error> {
        let document = Document::read(bytes, path, &loader)?;
        let program = match document.shows_templating() {
            true => OnceLock::from(Ok(Program::read(&document, &loader, inputs)?)),
            false => OnceLock::new(),
        };
        Ok(Self { loader, document, program })
    }

    fn program(&self) -> Result<&Program, Error> {
        let read = || Program::read(&self.document, &self.loader, &Inputs::default());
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
    pub fn images(&self) -> Result<Option<Vec<Turn>>, Error> {
        let Some(program) = self.known_program().filter(|program| program.output_span().is_some())
        else {
            return Ok(None);
        };
        let images = program.images().map_err(|fault| self.loader.error(fault))?.into_iter();
        Ok(Some(
            images
                .map(|(turn, name)| (turn, name.map_err(|fault| self.loader.error(fault))))
                .collect(),
        ))
    }

    pub fn only_scene(&self) -> Result<Scene, Error> {
        let Some(span) = self.known_program().and_then(Program::output_span) else {
            return self.scene(0);
        };
        let help = "read it with `Template`, which gives each of them";
        Err(self
            .loader
            .error(Fault::new("this file has a scene for each turn of [output]", help).at(span)))
    }

    pub fn scene(&self, turn: usize) -> Result<Scene, Error> {
        if self.program.get().is_none() {
            // Any loop or bare expression is an error to the plain reader, which is the quicker.
            match plain(&self.document, &self.loader) {
                Err(_) if self.document.is_template => {}
                scene => return scene,
            }
        }
        let program = self.program()?;
        let noted = |faults: Faults| faults.map(|fault| fault.noting(|| program.trail(turn)));
        let (mut scope, settings) =
            program.enter(turn).map_err(|faults| self.loader.error(noted(faults)))?;
        let lacks_a_size = (!program.has_shapes()).then(|| self.document.lacks_a_size());
        let send = |builder: &mut Builder<'_>, faults: &mut Faults| {
            program.send(&mut scope, builder, faults);
            *faults = noted(std::mem::take(faults));
        };
        let scene = assemble(
            &settings,
            self.document.start(),
            lacks_a_size,
            &self.loader,
            Faults::default(),
            send,
        )?;
        Ok(Scene { notes: program.trail(turn), ..scene })
    }

    /// The scene as plain TOML.
    #[cfg(feature = "cli")]
    pub fn written_out(&self, turn: usize) -> Result<String, Error> {
        let (program, mut faults) = (self.program()?, Faults::default());
        let (mut scope, settings) =
            program.enter(turn).map_err(|faults| self.loader.error(faults))?;
        let mut writer = crate::expand::Writer::new(&self.loader, &settings);
        program.send(&mut scope, &mut writer, &mut faults);
        faults.or(writer.finish()).map_err(|faults| self.loader.error(faults))
    }
}
