//! What differs between the versions of the scene format. No other code compares their numbers.

use crate::base::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edition {
    pub number: u32,
    /// Vars, loops and expressions.
    pub has_templates: bool,
    /// Whether a scene of plain shapes looks as it does in version 1.
    pub draws_plain_shapes_as_the_first: bool,
    /// Whether the boxes in an item of a stack never share a grid or a graph with other boxes.
    pub keeps_stack_items_apart: bool,
    /// Curves that end anywhere on a box, few edges that point backward, parts packed in rows, and
    /// flat diamonds.
    pub has_calm_graphs: bool,
    /// Axes with titles and units from their columns, values of one precision, even periods, and a
    /// size that suits the number of bars.
    pub has_telling_charts: bool,
}

impl Edition {
    /// The newest version that this release reads.
    pub const NEWEST: u32 = 3;
    /// That of a scene which gives no version.
    pub const FIRST: Self = Self::numbered(1);
    /// That of a DOT file which gives none.
    pub const OF_DOT: Self = Self::numbered(2);

    pub const fn numbered(number: u32) -> Self {
        Self {
            number,
            has_templates: number >= 2,
            draws_plain_shapes_as_the_first: number <= 2,
            keeps_stack_items_apart: number >= 3,
            has_calm_graphs: number >= 3,
            has_telling_charts: number >= 3,
        }
    }

    pub fn of(version: f64) -> Result<Self, Fault> {
        let newest = Self::NEWEST;
        if (1..=newest).any(|known| version == f64::from(known)) {
            Ok(Self::numbered(version as u32))
        } else if version > f64::from(newest) {
            let message = format!(
                "the scene is version {version}; this rastrum reads up to version {newest}"
            );
            Err(Fault::new(message, "upgrade rastrum to open it"))
        } else {
            Err(Fault::new(
                format!("there is no version {version}"),
                format!("use `version = {newest}`"),
            ))
        }
    }
}

impl Default for Edition {
    fn default() -> Self {
        Self::FIRST
    }
}
