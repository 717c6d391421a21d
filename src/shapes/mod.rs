//! The kinds of shape. Each has a file with its keys, its geometry and its part of the builder.

mod arc;
mod boxed;
mod builder;
mod circle;
pub mod common;
mod connector;
mod curve;
mod ellipse;
pub mod group;
mod image;
mod line;
mod path;
mod polygon;
mod polyline;
mod rect;
pub mod text;

use std::fmt;
use std::ops::{Deref, RangeInclusive};
use std::sync::{Arc, LazyLock};

pub use builder::Shape;
pub use ellipse::Oval;
pub use path::Traced;
pub use polygon::Polygon;
pub use polyline::Polyline;
pub use rect::Rounded;

use crate::classic::Geometry;
use crate::diagram::Part;
use crate::error::{Fault, quoted};
use crate::geometry::{Outline, Transform};
use crate::keys::{Field, Fields};
use crate::layout::{Cascade, Mark};
use crate::raster::filler::FillRule;

static DEFINITIONS: [&Definition; 14] = [
    &line::LINE,
    &circle::CIRCLE,
    &rect::RECT,
    &polyline::POLYLINE,
    &polygon::POLYGON,
    &ellipse::ELLIPSE,
    &arc::ARC,
    &curve::CURVE,
    &text::TEXT,
    &path::PATH,
    &image::IMAGE,
    &group::GROUP,
    &boxed::BOX,
    &connector::CONNECTOR,
];

pub struct Definition {
    pub name: &'static str,
    pub required: &'static Fields,
    /// Besides `style` and `name`.
    pub optional: &'static [&'static Fields],
    /// How many `points` it can have, if it has that key.
    pub point_counts: Option<RangeInclusive<usize>>,
    /// Keys that people try on it, and what to write instead.
    pub hints: &'static [(&'static str, &'static str)],
    pub role: Role,
}

pub enum Role {
    /// It is laid out from its own keys.
    Mark(fn(&Cascade<'_>) -> Result<Mark, Fault>),
    /// It is laid out together with the other boxes and connectors.
    Diagram(fn(&Cascade<'_>) -> Result<Part, Fault>),
    Group,
}

/// The geometry of a shape that has a stroke and a fill, with its fractions.
pub trait Primitive: fmt::Debug + Send + Sync {
    fn outline(&self) -> Outline;

    /// The shape after `transform`, rounded to pixels for the classic algorithms.
    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry;

    fn fill_rule(&self) -> FillRule {
        FillRule::NonZero
    }

    /// Roughly how much work it is to place it.
    fn point_count(&self) -> usize {
        1
    }

    fn held(self) -> Held
    where
        Self: Sized + 'static,
    {
        Held::Shared(Arc::new(self))
    }
}

/// Any primitive. Lines and circles come by the hundred thousand, so they need no allocation.
#[derive(Clone, Debug)]
pub enum Held {
    Line(line::Ends),
    Oval(Oval),
    Shared(Arc<dyn Primitive>),
}

impl Deref for Held {
    type Target = dyn Primitive;

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Line(line) => line,
            Self::Oval(oval) => oval,
            Self::Shared(shared) => &**shared,
        }
    }
}

/// For a shape that has no geometry of its own on the grid under this transform.
fn traced_on_grid(shape: &impl Primitive, transform: Transform, is_filled: bool) -> Geometry {
    Geometry::of_outline(&shape.outline().transformed(transform), shape.fill_rule(), is_filled)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind(u8);

impl Kind {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..DEFINITIONS.len() as u8).map(Self)
    }

    /// In any letter case.
    pub fn find(name: &str) -> Option<Self> {
        Self::all().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }

    pub fn of(definition: &Definition) -> Self {
        Self::find(definition.name).expect("every definition is listed")
    }

    pub fn definition(self) -> &'static Definition {
        DEFINITIONS[usize::from(self.0)]
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn is_group(self) -> bool {
        matches!(self.definition().role, Role::Group)
    }

    pub fn is_of_a_diagram(self) -> bool {
        matches!(self.definition().role, Role::Diagram(_))
    }

    /// Every key that applies, the required ones first.
    pub fn fields(self) -> &'static Fields {
        static BY_KIND: LazyLock<Vec<Vec<&Field>>> = LazyLock::new(|| {
            let of_kind = |kind: Kind| {
                let mut fields: Vec<_> = kind.definition().listed_fields().collect();
                let is_free = |field: &&Field| {
                    !kind.definition().listed_fields().any(|own| own.name() == field.name())
                };
                fields.extend(
                    style_fields().iter().copied().filter(|_| kind.is_group()).filter(is_free),
                );
                fields.extend([&common::STYLE.field, &common::NAME.field]);
                fields
            };
            Kind::all().map(of_kind).collect()
        });
        &BY_KIND[usize::from(self.0)]
    }

    /// What messages and reports call a shape: ``circle `hub` ``, or `circle` if it has no name.
    pub fn label(self, name: Option<&str>) -> String {
        name.map_or_else(|| self.to_string(), |name| format!("{self} {}", quoted(name)))
    }

    /// The fault of a key that only other shapes or tables take.
    pub fn refuse(self, key: &str) -> Fault {
        let takes_algorithm = self.fields().iter().any(|field| field.name() == "algorithm");
        let help = match self.definition().hints.iter().find(|hint| hint.0 == key) {
            Some((_, help)) => (*help).to_owned(),
            None if takes_algorithm && key.ends_with("_algorithm") => {
                "on a shape the key is `algorithm`".to_owned()
            }
            None => {
                let names: Vec<_> = self.fields().iter().map(|field| field.name()).collect();
                format!("remove it, or use one of: {}", names.join(", "))
            }
        };
        Fault::new(format!("`{key}` does not apply to this shape"), help)
    }
}

impl Definition {
    fn listed_fields(&self) -> impl Iterator<Item = &'static Field> {
        self.required.iter().chain(self.optional.iter().copied().flatten()).copied()
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The keys of a named style: whatever some shape can inherit.
pub fn style_fields() -> &'static Fields {
    static FIELDS: LazyLock<Vec<&Field>> = LazyLock::new(|| {
        let mut fields: Vec<&Field> = Vec::new();
        let listed = DEFINITIONS.iter().flat_map(|definition| definition.listed_fields());
        for field in
            listed.filter(|field| field.is_style).chain(common::SHARED_ALGORITHMS.iter().copied())
        {
            fields.extend((!fields.contains(&field)).then_some(field));
        }
        fields
    });
    &FIELDS
}

/// The name of `key`, if some shape or style takes it.
pub fn known_elsewhere(key: &str) -> Option<&'static str> {
    Kind::all().flat_map(Kind::fields).find(|field| field.is_spelled(key)).map(|field| field.name())
}
