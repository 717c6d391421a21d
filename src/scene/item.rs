//! A shape with everything about it decided.

use std::fmt;

use super::{Geometry, Kind};
use crate::color::Color;
use crate::error::Place;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;
use crate::raster::pen::Pen;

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
    pub(crate) fn is_smooth(self) -> bool {
        matches!(self, Self::Line(LineAlgorithm::Wu) | Self::Circle(CircleAlgorithm::Wu))
    }

    /// What draws a shape's straight edges, which a pie slice has too.
    pub(crate) fn for_lines(self) -> LineAlgorithm {
        match self {
            Self::Line(algorithm) => algorithm,
            _ if self.is_smooth() => LineAlgorithm::Wu,
            _ => LineAlgorithm::default(),
        }
    }

    /// What draws a shape's round edges, which a rounded rectangle has too.
    pub(crate) fn for_circles(self) -> CircleAlgorithm {
        match self {
            Self::Circle(algorithm) => algorithm,
            _ if self.is_smooth() => CircleAlgorithm::Wu,
            _ => CircleAlgorithm::default(),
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

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: Kind,
    pub geometry: Geometry,
    pub algorithm: Algorithm,
    /// The colour of the outline, or of text.
    pub stroke: Color,
    pub fill: Color,
    /// `None` for `Pen::PLAIN`, which keeps the items of a large scene small.
    pub pen: Option<Box<Pen>>,
    pub name: Option<Box<str>>,
    pub place: Option<Place>,
}

impl Item {
    pub fn pen(&self) -> &Pen {
        self.pen.as_deref().unwrap_or(&Pen::PLAIN)
    }

    pub fn label(&self) -> String {
        self.kind.label(self.name.as_deref())
    }
}
