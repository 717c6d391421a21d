//! Holds a scene's image against its golden.
//!
//! A `record` beside the golden has its shapes and its `inputs`. From it come the `causes` of a
//! failure and, by `matching` shapes, the `edits`. Without one, `blame` says what paints the pixels.

mod blame;
mod causes;
mod edits;
mod inputs;
mod matching;
mod orphans;
mod ownership;
pub mod record;
mod row_matching;

use std::path::Path;

pub use blame::{Blame, Culprit, Location};
pub use causes::{Cause, CauseKind};
pub use edits::{Change, Edit, Edits, KeyChange};
pub use orphans::{is_own_golden, orphans, other_spellings};
pub use ownership::OtherTree;

use crate::base::Error;
use crate::files;
use crate::files::Workspace;
use crate::files::png::Png;
use crate::inspect::diff::{Difference, Mask, Verdict};
use crate::scene::Scene;

pub enum Finding {
    /// With the edits, if the golden has a record.
    Compared(Verdict, Option<Blame>, Option<Edits>),
    Missing,
    /// It could not be read, and has been written again.
    Replaced(Error),
    Orphan {
        /// Whether rastrum can prove that it has made the file.
        is_own: bool,
    },
    Error(Error),
}

impl Finding {
    pub fn status(&self) -> &'static str {
        match self {
            Self::Compared(verdict, ..) => verdict.status(),
            Self::Missing | Self::Replaced(_) => "missing",
            Self::Orphan { .. } => "orphan",
            Self::Error(_) => "error",
        }
    }

    pub fn difference(&self) -> Option<&Difference> {
        if let Self::Compared(verdict, ..) = self { verdict.difference() } else { None }
    }
}

/// What a scene gives today.
pub struct Rendering {
    pub scene: Scene,
    pub zoom: u32,
    pub png: Png,
}

/// With the golden, if it can be read and is not the same file as the rendering.
pub fn check(now: &Rendering, path: &Path, workspace: &Workspace) -> (Finding, Option<Png>) {
    if files::is_absent(path) {
        return (Finding::Missing, None);
    }
    if now.png.bytes().is_some_and(|bytes| files::has_bytes(path, bytes)) {
        return (Finding::Compared(Verdict::Match, None, None), None);
    }
    let compare = || {
        let (golden, mut mask) = (Png::open_file(path)?, Mask::new(now.png.size));
        let mut verdict = Verdict::of([&golden, &now.png], |at| mask.insert(at))?;
        if !workspace.holds(path) {
            verdict.withhold(0);
        }
        let blame =
            verdict.difference().map(|found| Blame::of(&now.scene, now.zoom, found.bounds, &mask));
        let needs_record = !verdict.has_equal_pixels() && workspace.holds(&record::path_of(path));
        let record = needs_record.then(|| record::Record::beside(path, &golden)).flatten();
        let edits = record
            .and_then(|record| Edits::since(&record, now, verdict.difference().map(|_| &mask)));
        Ok((Finding::Compared(verdict, blame, edits), Some(golden)))
    };
    compare().unwrap_or_else(|error| (Finding::Error(error), None))
}
