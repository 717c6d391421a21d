//! How an outline is drawn, apart from its colour.

use super::dash::Dash;
use crate::keyword::keywords;

keywords! {
    /// How a wide stroke, and each of its dashes, ends.
    #[derive(Default)]
    pub enum Cap as "cap" {
        /// Flat, just past the end pixel.
        #[default]
        Butt = "butt",
        /// A half disc around the end point.
        Round = "round",
        /// Flat, half the width past the end point.
        Square = "square",
    }
}

keywords! {
    /// How a wide stroke turns a corner.
    #[derive(Default)]
    pub enum Join as "join" {
        /// Pointed, or `Bevel` where the point would be over four widths long.
        #[default]
        Miter = "miter" | "mitre",
        /// Rounded.
        Round = "round",
        /// Cut off flat.
        Bevel = "bevel",
    }
}

keywords! {
    /// Which ends have an arrowhead.
    #[derive(Default)]
    pub enum Arrow as "arrow" {
        /// Neither.
        #[default]
        None = "none",
        /// The first point.
        Start = "start",
        /// The last point.
        End = "end",
        /// Both.
        Both = "both",
    }
}

/// The longest miter, in widths.
pub const MITER_LIMIT: f64 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Pen {
    pub width: f64,
    pub dash: Option<Dash>,
    pub cap: Cap,
    pub join: Join,
    pub arrow: Arrow,
    pub arrow_size: f64,
}

impl Pen {
    /// One pixel wide, solid, and without arrowheads.
    pub const PLAIN: Self = Self {
        width: 1.0,
        dash: None,
        cap: Cap::Butt,
        join: Join::Miter,
        arrow: Arrow::None,
        arrow_size: 0.0,
    };

    pub fn is_hairline(&self) -> bool {
        self.width == 1.0
    }

    pub fn has_even_width(&self) -> bool {
        self.width % 2.0 == 0.0
    }

    /// Whether the start and the end have a head.
    pub fn heads(&self) -> [bool; 2] {
        [Arrow::Start, Arrow::End].map(|end| self.arrow == end || self.arrow == Arrow::Both)
    }

    pub fn head_count(&self) -> usize {
        self.heads().into_iter().filter(|&has_head| has_head).count()
    }

    /// How far from the centre line the stroke can reach, without its arrowheads.
    pub fn reach(&self) -> f64 {
        self.width * MITER_LIMIT / 2.0
    }
}
