//! One turn of an algorithm's loop.
//!
//! Each algorithm is an iterator of steps. Drawing reads their pixels, and the compiler drops the
//! rest; a step table reads all of it. So the table cannot disagree with the picture.

use super::FULL;
use crate::base::{Point, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub pixel: Point,
    pub coverage: u8,
    /// The pixel that takes the rest of the coverage, if any is left.
    pub neighbor: Option<Point>,
    /// The position before rounding, for algorithms that compute it.
    pub exact: Option<Vector>,
    /// How the next pixel is found, for algorithms that decide.
    pub choice: Option<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub decision: i64,
    pub second_test: Option<i64>,
    /// For `midpoint-ellipse`, whose decision is in quarters.
    pub region: Option<u8>,
    /// From this pixel to the next.
    pub movement: Point,
}

impl Choice {
    /// The decision as the textbook writes it.
    pub fn value(self) -> String {
        if self.region.is_none() {
            return self.decision.to_string();
        }
        let sign = if self.decision < 0 { "-" } else { "" };
        let quarters = self.decision.unsigned_abs();
        format!("{sign}{}{}", quarters / 4, ["", ".25", ".5", ".75"][quarters as usize % 4])
    }
}

/// The values that an algorithm works out before its loop, each named by its formula.
pub type Setup = Vec<(&'static str, String)>;

impl Step {
    pub const fn at(pixel: Point) -> Self {
        Self { pixel, coverage: FULL, neighbor: None, exact: None, choice: None }
    }

    /// Two pixels that share full coverage, `upper` taking `share`. The stronger is the `pixel`.
    pub const fn shared(lower: Point, upper: Point, share: u8) -> Self {
        let (pixel, other, coverage) =
            if share > FULL / 2 { (upper, lower, share) } else { (lower, upper, FULL - share) };
        let neighbor = if coverage < FULL { Some(other) } else { None };
        Self { coverage, neighbor, ..Self::at(pixel) }
    }

    pub const fn rounded_from(self, exact: Vector) -> Self {
        Self { exact: Some(exact), ..self }
    }

    pub const fn choosing(self, decision: i64, movement: Point) -> Self {
        let choice = Choice { decision, second_test: None, region: None, movement };
        Self { choice: Some(choice), ..self }
    }

    /// Calls `plot` with each pixel of the step and its coverage.
    #[inline(always)]
    pub fn plot(&self, mut plot: impl FnMut(Point, u8)) {
        plot(self.pixel, self.coverage);
        if let Some(neighbor) = self.neighbor {
            plot(neighbor, FULL - self.coverage);
        }
    }
}

/// What `algorithms` and `trace` say about an algorithm.
#[derive(Clone, Copy, Debug)]
pub struct About {
    /// Its rule in a sentence or two.
    pub rule: &'static str,
    /// The textbook's letter for its decision value, if it has one.
    pub decision: Option<&'static str>,
    /// Whether it shades pixels, rather than choosing them.
    pub is_anti_aliased: bool,
}

/// Declares a family of algorithms from one line each: its variant, its name and its module.
///
/// A module has `ABOUT`, `setup` and `steps`. The caller imports `Bounds` and `Step`.
macro_rules! algorithms {
    (
        $(#[$meta:meta])*
        pub enum $family:ident as $noun:literal for $shape:ty {
            $($(#[$variant_meta:meta])* $variant:ident = $name:literal in $module:ident,)+
        }
    ) => {
        $crate::base::keywords! {
            $(#[$meta])*
            pub enum $family as $noun {
                $($(#[$variant_meta])* $variant = $name,)+
            }
        }

        impl $family {
            /// Every algorithm of this family. Later releases may add to it.
            pub const ALL: &'static [Self] = <Self as $crate::base::Keyword>::ALL;

            /// Those that go from pixel to pixel: all but `smooth`.
            #[cfg(test)]
            pub(crate) fn stepping() -> Vec<Self> {
                Self::ALL.iter().copied().filter(|&algorithm| algorithm != Self::Smooth).collect()
            }

            #[inline]
            pub(crate) fn about(self) -> $crate::raster::About {
                match self {
                    $(Self::$variant => $module::ABOUT,)+
                }
            }

            pub(crate) fn setup(self, shape: $shape) -> $crate::raster::Setup {
                match self {
                    $(Self::$variant => $module::setup(shape),)+
                }
            }

            /// The steps that can touch `window`, and perhaps a few beside it.
            pub(crate) fn steps_in(
                self,
                shape: $shape,
                window: Bounds,
            ) -> Box<dyn Iterator<Item = Step>> {
                match self {
                    $(Self::$variant => Box::new($module::steps(shape, window)),)+
                }
            }

            /// The same steps as `steps_in`, compiled into one loop with `visit`.
            #[inline(always)]
            fn walk(self, shape: $shape, window: Bounds, mut visit: impl FnMut(Step)) {
                match self {
                    $(Self::$variant => for step in $module::steps(shape, window) {
                        visit(step);
                    })+
                }
            }
        }
    };
}
pub(super) use algorithms;
