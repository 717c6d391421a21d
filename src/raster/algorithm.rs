//! The two families of algorithms as one type.

use std::fmt;

use super::About;
use super::circle::CircleAlgorithm;
use super::line::LineAlgorithm;

/// An algorithm of either family. Both convert into it, so it rarely needs to be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// For lines, rectangles, polylines, polygons and curves.
    Line(LineAlgorithm),
    /// For circles, ellipses and arcs.
    Circle(CircleAlgorithm),
}

impl Algorithm {
    pub(crate) fn about(self) -> About {
        match self {
            Self::Line(algorithm) => algorithm.about(),
            Self::Circle(algorithm) => algorithm.about(),
        }
    }

    #[inline]
    pub(crate) fn is_anti_aliased(self) -> bool {
        self.about().is_anti_aliased
    }

    /// Whether this is `smooth`, which measures areas and has no steps.
    pub(crate) fn is_smooth(self) -> bool {
        matches!(self, Self::Line(LineAlgorithm::Smooth) | Self::Circle(CircleAlgorithm::Smooth))
    }

    pub(crate) fn is_same_family(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// Whether it walks the hidden part of a shape too, and so refuses very large ones.
    pub(crate) fn has_a_limit(self) -> bool {
        self == LineAlgorithm::Dda.into() || self == CircleAlgorithm::MidpointEllipse.into()
    }

    /// The algorithm for straight edges. A round shape can need one too: a pie slice does.
    pub(crate) fn for_lines(self) -> LineAlgorithm {
        match self {
            Self::Line(algorithm) => algorithm,
            Self::Circle(_) if self.is_anti_aliased() => LineAlgorithm::Wu,
            Self::Circle(_) => LineAlgorithm::default(),
        }
    }

    /// The algorithm for round edges, such as the corners of a rounded rectangle.
    pub(crate) fn for_circles(self) -> CircleAlgorithm {
        match self {
            Self::Circle(algorithm) => algorithm,
            Self::Line(_) if self.is_anti_aliased() => CircleAlgorithm::Wu,
            Self::Line(_) => CircleAlgorithm::default(),
        }
    }

    /// The family's name.
    pub(crate) fn primitive(self) -> &'static str {
        match self {
            Self::Line(_) => "line",
            Self::Circle(_) => "circle",
        }
    }
}

impl From<LineAlgorithm> for Algorithm {
    fn from(algorithm: LineAlgorithm) -> Self {
        Self::Line(algorithm)
    }
}

impl From<CircleAlgorithm> for Algorithm {
    fn from(algorithm: CircleAlgorithm) -> Self {
        Self::Circle(algorithm)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(algorithm) => algorithm.fmt(formatter),
            Self::Circle(algorithm) => algorithm.fmt(formatter),
        }
    }
}
