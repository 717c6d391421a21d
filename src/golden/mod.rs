//! Holds a scene's image against its golden.

mod blame;
mod orphans;
mod subtree;

use std::path::Path;

pub use blame::{Blame, Culprit};
pub use orphans::orphans;
pub use subtree::subtree;

use crate::diff::{self, Pixels, Verdict};
use crate::error::Error;
use crate::framebuffer::Image;
use crate::scene::Scene;

pub enum Finding {
    Compared(Verdict, Option<Blame>),
    Missing,
    Orphan,
    Error(Error),
}

impl Finding {
    pub fn status(&self) -> &'static str {
        match self {
            Self::Compared(verdict, _) => verdict.status(),
            Self::Missing => "missing",
            Self::Orphan => "orphan",
            Self::Error(_) => "error",
        }
    }
}

/// What a scene gives today.
pub struct Rendering {
    pub scene: Scene,
    pub zoom: u32,
    pub image: Image,
    pub png: Vec<u8>,
}

/// A golden that is not the same file as the rendering.
pub struct Golden {
    pub png: Vec<u8>,
    pub pixels: Pixels<'static>,
}

pub fn check(now: &Rendering, golden: &Path) -> (Finding, Option<Golden>) {
    if golden.try_exists().is_ok_and(|exists| !exists) {
        return (Finding::Missing, None);
    }
    let compare = |png: Vec<u8>| {
        if png == now.png {
            return Ok((Finding::Compared(Verdict::Match, None), None));
        }
        let (pixels, new) = (Pixels::decode(&png)?, Pixels::from(&now.image));
        let verdict = Verdict::of(&pixels, &new);
        let blame = (verdict.difference())
            .map(|found| Blame::of(&now.scene, now.zoom, found.bounds, pixels.differences(&new)));
        Ok((Finding::Compared(verdict, blame), Some(Golden { png, pixels })))
    };
    let checked = diff::read_png(golden).and_then(compare);
    checked.unwrap_or_else(|fault| (Finding::Error(fault.in_file(golden)), None))
}
