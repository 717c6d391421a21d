//! Every key of the format: its spellings, its type, where it is stored, and what it means.
//!
//! The parser, its suggestions and the JSON Schema all follow from these lists.

use std::sync::LazyLock;

use super::Problem;
use super::value::*;
use crate::color::Color;
use crate::geometry::Point;
use crate::keyword::Keyword;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::filler::FillRule;
use crate::raster::line::LineAlgorithm;
use crate::raster::pen::{Arrow, Cap, Join};
use crate::scene::{Keys, Kind, YAxis};
use crate::text::Anchor;

pub struct Field<T> {
    pub spellings: &'static [&'static str],
    pub meaning: &'static str,
    pub form: fn() -> Form,
    pub(super) read: fn(&mut T, &Value<'_>) -> Result<(), Problem>,
}

impl<T> Field<T> {
    pub fn name(&self) -> &'static str {
        self.spellings[0]
    }

    pub fn is_spelled(&self, key: &str) -> bool {
        self.spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(key))
    }
}

macro_rules! fields {
    ($($($spelling:literal)|+: $type:ty => $($slot:ident).+, $meaning:literal;)+) => {
        &[$(&Field {
            spellings: &[$($spelling),+],
            meaning: $meaning,
            form: <$type>::form,
            read: |target, value| <$type>::read(value).map(|read| target.$($slot).+ = Some(read)),
        }),+]
    };
}

#[derive(Default)]
pub struct CanvasTable {
    pub width: Option<u32>,
    pub height: Option<u32>,
    pub background: Option<Color>,
    pub origin: Option<Point>,
    pub y_axis: Option<YAxis>,
}

/// A shape, a named style or the defaults.
#[derive(Default)]
pub struct ShapeTable {
    pub keys: Keys,
    pub style_name: Option<String>,
    pub any_algorithm: Option<<AnyAlgorithm as Type>::Output>,
}

pub type Fields<T> = [&'static Field<T>];

pub const CANVAS: &Fields<CanvasTable> = fields! {
    "width": Side => width, "The image's width in pixels.";
    "height": Side => height, "The image's height in pixels.";
    "background": Background => background, "An opaque colour. Default: white.";
    "origin": Position => origin, "The pixel, from the top left, where (0, 0) lies.";
    "y_axis": Word<YAxis> => y_axis, "Which way y grows. Default: down.";
};

const GEOMETRY: &Fields<ShapeTable> = fields! {
    "from": Position => keys.from, "The first end or corner: [x, y].";
    "to": Position => keys.to, "The other end or the opposite corner: [x, y].";
    "center" | "centre": Position => keys.center, "The centre: [x, y].";
    "radius": Radius => keys.radius, "The radius in pixels.";
    "radii": Radii => keys.radii, "The radii along x and y: [rx, ry].";
    "start": Angle => keys.start, "The first angle, in degrees from +x toward +y.";
    "end": Angle => keys.end, "The last angle, in degrees from +x toward +y.";
    "points": Points => keys.points, "The points in order: [[x, y], ...].";
    "at": Position => keys.at, "Where the text's anchor is put: [x, y].";
    "text": Text => keys.text, "The text. It can have several lines.";
    "name": Text => keys.name, "What errors and reports call this shape.";
};

const STYLE: &Fields<ShapeTable> = fields! {
    "color" | "colour": Paint => keys.style.color,
        "The colour of the outline or text. Default: black, or none for a filled shape.";
    "fill": Paint => keys.style.fill, "The colour of the inside. Default: none.";
    "width": Size => keys.style.width, "The outline's width in pixels. Default: 1.";
    "dash": Dashes => keys.style.dash, "The lengths of dashes and gaps in turn; [] is solid.";
    "cap": Word<Cap> => keys.style.cap, "How a wide stroke and its dashes end. Default: butt.";
    "join": Word<Join> => keys.style.join, "How a wide stroke turns corners. Default: miter.";
    "arrow": Word<Arrow> => keys.style.arrow, "Which ends have arrowheads. Default: none.";
    "arrow_size": Size => keys.style.arrow_size, "An arrowhead's length. Default: 7 + 3 * width.";
    "corner_radius": Radius => keys.style.corner_radius, "Rounds a rectangle. Default: 0.";
    "fill_rule": Word<FillRule> => keys.style.fill_rule,
        "Which parts of a polygon that crosses itself are filled. Default: nonzero.";
    "size": Size => keys.style.size, "The text's em in pixels. Default: 16.";
    "anchor": Word<Anchor> => keys.style.anchor,
        "The place on the text's box that is put at `at`. Default: top-left.";
    "bold": Flag => keys.style.bold, "Chooses the bold face of the built-in font.";
    "rotate": Angle => keys.style.rotate, "Quarter turns of text, in degrees toward +y.";
    "font": File => keys.style.font, "A font file, relative to the scene. Default: DejaVu Sans.";
};

const STYLE_NAME: &Fields<ShapeTable> = fields! {
    "style": Text => style_name, "The [styles.NAME] table that supplies keys not given here.";
};

const LINE_ALGORITHM: &Fields<ShapeTable> = fields! {
    "algorithm": Word<LineAlgorithm> => keys.style.line_algorithm,
        "What draws straight edges; wu makes every edge smooth. Default: bresenham.";
};

const CIRCLE_ALGORITHM: &Fields<ShapeTable> = fields! {
    "algorithm": Word<CircleAlgorithm> => keys.style.circle_algorithm,
        "What draws round edges; wu makes every edge smooth. Default: bresenham.";
};

const SHARED_ALGORITHMS: &Fields<ShapeTable> = fields! {
    "algorithm": AnyAlgorithm => any_algorithm, "For every shape that has an algorithm of this name.";
    "line_algorithm": Word<LineAlgorithm> => keys.style.line_algorithm,
        "For lines, rectangles, polylines, polygons and curves.";
    "circle_algorithm": Word<CircleAlgorithm> => keys.style.circle_algorithm,
        "For circles, ellipses and arcs.";
};

pub fn of_style() -> Vec<&'static Field<ShapeTable>> {
    [STYLE, SHARED_ALGORITHMS].concat()
}

pub fn of_defaults() -> Vec<&'static Field<ShapeTable>> {
    [STYLE, SHARED_ALGORITHMS, STYLE_NAME].concat()
}

pub fn of_shape(kind: Kind) -> &'static Fields<ShapeTable> {
    static BY_KIND: LazyLock<Vec<Vec<&Field<ShapeTable>>>> = LazyLock::new(|| {
        let of_kind = |kind: &Kind| {
            let algorithm = if kind.is_round() { CIRCLE_ALGORITHM } else { LINE_ALGORITHM };
            let all = [GEOMETRY, STYLE, STYLE_NAME, algorithm].concat();
            let field = |key| all.iter().copied().find(|field| field.name() == key);
            kind.keys().filter_map(field).collect()
        };
        Kind::ALL.iter().map(of_kind).collect()
    });
    &BY_KIND[kind as usize]
}

/// The name of `key`, if some shape or style takes it.
pub fn known_elsewhere(key: &str) -> Option<&'static str> {
    let mut all = [GEOMETRY, STYLE, SHARED_ALGORITHMS].into_iter().flatten();
    all.find(|field| field.is_spelled(key)).map(|field| field.name())
}
