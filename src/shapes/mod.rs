//! The kinds of shape. Each has a file with its `Definition` (its keys, and how they become a mark)
//! and its methods of `Shape`. `builder` has `Shape` itself, and `style_methods` the methods that
//! several kinds share. A new kind must be added to `DEFINITIONS`.

mod arc;
mod boxed;
mod builder;
mod chart;
mod circle;
mod connector;
mod curve;
mod ellipse;
mod group;
mod image;
mod line;
mod path;
mod piece;
mod polygon;
mod polyline;
mod rect;
mod style_methods;
mod table;
mod text;

use std::sync::LazyLock;

pub use builder::Shape;
pub use chart::{Axis, ChartValue};
pub use connector::Endpoint;
pub use group::GROUP;
pub use piece::TextPiece;

use crate::base::Fault;
use crate::diagram::Part;
use crate::format::{Field, Fields};
use crate::layout::{Cascade, Definition, Kind, KindEntry, Role, style};

const DEFINITIONS: [&Definition; 15] = [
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
    &chart::CHART,
];

pub fn kinds() -> impl Iterator<Item = Kind> + Clone {
    static KINDS: LazyLock<[KindEntry; DEFINITIONS.len()]> =
        LazyLock::new(|| DEFINITIONS.map(|definition| KindEntry::new(definition, style_fields())));
    KINDS.iter().map(Kind)
}

/// The tables that only a chart has.
pub fn chart_parts() -> impl Iterator<Item = Kind> {
    static PARTS: LazyLock<[KindEntry; 5]> = LazyLock::new(|| {
        [&chart::X_AXIS, &chart::Y_AXIS, &chart::SHADE_AXIS, &chart::SERIES, &chart::RULE]
            .map(|part| KindEntry::new(part, &[]))
    });
    PARTS.iter().map(Kind)
}

/// The plan of a box or a connector.
pub fn diagram_part(keys: &Cascade<'_>) -> Result<Part, Fault> {
    match keys.kind.definition().role {
        Role::Connector => connector::plan(keys),
        _ => boxed::plan(keys),
    }
}

/// In any letter case.
pub fn find_kind(name: &str) -> Option<Kind> {
    kinds().find(|kind| kind.name().eq_ignore_ascii_case(name))
}

pub fn kind_of(definition: &Definition) -> Kind {
    let part = || chart_parts().find(|part| part.name() == definition.name);
    find_kind(definition.name).or_else(part).expect("every definition is listed")
}

/// The keys of a named style: whatever some shape can inherit.
pub fn style_fields() -> &'static Fields {
    static FIELDS: LazyLock<Vec<&Field>> = LazyLock::new(|| {
        let mut fields: Vec<&Field> = Vec::new();
        let listed = DEFINITIONS.iter().flat_map(|definition| definition.listed_fields());
        let inheritable = listed.filter(|field| field.is_style);
        for field in inheritable.chain(style::SHARED_ALGORITHMS.iter().copied()) {
            if !fields.contains(&field) {
                fields.push(field);
            }
        }
        fields
    });
    &FIELDS
}

/// The name of `key`, if some shape or style takes it.
pub fn known_elsewhere(key: &str) -> Option<&'static str> {
    kinds().flat_map(Kind::fields).find(|field| field.is_spelled(key)).map(|field| field.name())
}
