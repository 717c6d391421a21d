//! The kinds of shape, and the keys that each one takes.

use std::ops::RangeInclusive;

use super::Algorithm;
use crate::error::{Fault, quoted};
use crate::keyword::keywords;

keywords! {
    pub enum Kind as "shape" {
        Line = "line",
        Circle = "circle",
        Rect = "rect",
        Polyline = "polyline",
        Polygon = "polygon",
        Ellipse = "ellipse",
        Arc = "arc",
        Curve = "curve",
        Text = "text",
    }
}

impl Kind {
    pub fn required_keys(self) -> &'static [&'static str] {
        match self {
            Self::Line | Self::Rect => &["from", "to"],
            Self::Circle => &["center", "radius"],
            Self::Polyline | Self::Polygon | Self::Curve => &["points"],
            Self::Ellipse => &["center", "radii"],
            Self::Arc => &["center", "radius", "start", "end"],
            Self::Text => &["at", "text"],
        }
    }

    /// Every key that applies, the required ones first.
    pub fn keys(self) -> impl Iterator<Item = &'static str> {
        let particular: &[&str] = match self {
            Self::Line | Self::Curve => &["arrow", "arrow_size"],
            Self::Circle | Self::Ellipse => &["fill"],
            Self::Rect => &["fill", "corner_radius", "join"],
            Self::Polyline => &["join", "arrow", "arrow_size"],
            Self::Polygon => &["fill", "fill_rule", "join"],
            Self::Arc => &["fill", "join", "arrow", "arrow_size"],
            Self::Text => &["size", "anchor", "bold", "rotate", "font"],
        };
        let stroke: &[&str] =
            if self == Self::Text { &[] } else { &["algorithm", "width", "dash", "cap"] };
        [self.required_keys(), &["color"], stroke, particular, &["style", "name"]]
            .into_iter()
            .flatten()
            .copied()
    }

    /// How many `points` it can have, if it has that key.
    pub fn point_counts(self) -> Option<RangeInclusive<usize>> {
        match self {
            Self::Polyline => Some(2..=usize::MAX),
            Self::Polygon => Some(3..=usize::MAX),
            Self::Curve => Some(3..=4),
            _ => None,
        }
    }

    pub fn takes(self, key: &str) -> bool {
        self.keys().any(|known| known == key)
    }

    pub fn can_be_filled(self) -> bool {
        matches!(self, Self::Circle | Self::Rect | Self::Polygon | Self::Ellipse | Self::Arc)
    }

    /// Whether its `algorithm` is a circle algorithm. Those of the rest, text aside, draw lines.
    pub fn is_round(self) -> bool {
        matches!(self, Self::Circle | Self::Ellipse | Self::Arc)
    }

    /// Whether `algorithm` is of the family that draws it. Text has none.
    pub fn is_drawn_by(self, algorithm: Algorithm) -> bool {
        self != Self::Text && self.is_round() == matches!(algorithm, Algorithm::Circle(_))
    }

    /// What messages and reports call a shape: ``circle `hub` ``, or `circle` if it has no name.
    pub fn label(self, name: Option<&str>) -> String {
        name.map_or_else(|| self.to_string(), |name| format!("{self} {}", quoted(name)))
    }

    /// The fault of a key that only other shapes or tables take.
    pub fn refuse(self, key: &str) -> Fault {
        let help = match (self, key) {
            (Self::Text, "fill") => "use `color`".to_owned(),
            (Self::Polyline, "fill") => "use a [[polygon]] for a closed, filled shape".to_owned(),
            (Self::Ellipse, "radius") => "use `radii = [rx, ry]`".to_owned(),
            (Self::Rect, "at" | "center" | "size") => {
                "give two opposite corners as `from` and `to`".to_owned()
            }
            (Self::Rect, "radius") => "use `corner_radius`".to_owned(),
            (_, "line_algorithm" | "circle_algorithm") if self != Self::Text => {
                "on a shape the key is `algorithm`".to_owned()
            }
            _ => {
                format!("remove it, or use one of: {}", self.keys().collect::<Vec<_>>().join(", "))
            }
        };
        Fault::new(format!("`{key}` does not apply to this shape"), help)
    }
}
