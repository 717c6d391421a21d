//! Turns a shape's keys into an item: defaults filled in, and the keys checked against each other.

use super::{Algorithm, Fonts, Geometry, Item, Keys, Kind, Style};
use crate::color::Color;
use crate::error::Fault;
use crate::geometry::{Bounds, Transform};
use crate::raster::arrow;
use crate::raster::circle::Circle;
use crate::raster::ellipse::Ellipse;
use crate::raster::line::Line;
use crate::raster::pen::{Arrow, Join, Pen};
use crate::raster::sector::Sector;
use crate::text::{Face, Text, Typesetting};

const DEFAULT_TEXT_SIZE: f64 = 16.0;

/// A fault, and the key to point at if the shape has it.
pub type Refusal = (&'static str, Fault);

/// `keys` holds only keys that `kind` takes. `inherited` may hold any, and the rest are ignored.
pub fn resolve(
    kind: Kind,
    keys: &mut Keys,
    inherited: &Style,
    fonts: &Fonts,
) -> Result<Item, Refusal> {
    let asks_for_arrow = keys.style.arrow.is_some_and(|arrow| arrow != Arrow::None);
    let asks_for_bold = keys.style.bold == Some(true);
    keys.style.inherit(inherited);

    let fill = keys.style.fill.filter(|&fill| kind.can_be_filled() && fill != Color::NONE);
    if asks_for_arrow && fill.is_some() {
        let help = "remove `arrow`, or set `fill = \"none\"` to draw an arc";
        return Err(("arrow", Fault::new("a pie slice has no ends for an arrow", help)));
    }
    if asks_for_bold && keys.style.font.is_some() {
        let help = "remove `bold`, and set `font` to the bold file of that typeface";
        return Err(("bold", Fault::new("`bold` applies to the built-in font only", help)));
    }

    let geometry = geometry(kind, keys, fill.is_some(), fonts)?;
    let style = &keys.style;
    let algorithm = if kind.is_round() {
        Algorithm::Circle(style.circle_algorithm.unwrap_or_default())
    } else {
        Algorithm::Line(style.line_algorithm.unwrap_or_default())
    };
    geometry.admit(algorithm).map_err(|fault| ("algorithm", fault))?;

    Ok(Item {
        kind,
        algorithm,
        stroke: style.color.unwrap_or(if fill.is_some() { Color::NONE } else { Color::BLACK }),
        fill: fill.unwrap_or(Color::NONE),
        pen: pen(kind, style, &geometry),
        geometry,
        name: keys.name.take().map(Into::into),
        place: None,
    })
}

fn pen(kind: Kind, style: &Style, geometry: &Geometry) -> Option<Box<Pen>> {
    let width = style.width.unwrap_or(1.0);
    let dash = style.dash.clone().flatten();
    let arrow = style.arrow.filter(|_| geometry.ends().is_some()).unwrap_or_default();
    if kind == Kind::Text || (width == 1.0 && dash.is_none() && arrow == Arrow::None) {
        return None;
    }
    let arrow_size = style.arrow_size.unwrap_or_else(|| arrow::default_size(width));
    let (cap, join) = (style.cap.unwrap_or_default(), style.join.unwrap_or_default());
    // A flat ellipse is drawn as a rectangle, but keeps its round tips.
    let join = if kind == Kind::Ellipse && matches!(geometry, Geometry::Rect { .. }) {
        Join::Round
    } else {
        join
    };
    Some(Box::new(Pen { width, dash, cap, join, arrow, arrow_size, ..Pen::PLAIN }))
}

fn geometry(
    kind: Kind,
    keys: &mut Keys,
    is_filled: bool,
    fonts: &Fonts,
) -> Result<Geometry, Refusal> {
    macro_rules! required {
        ($key:ident) => {
            keys.$key.take().ok_or_else(|| missing(kind, stringify!($key)))?
        };
    }
    check_point_count(kind, keys)?;

    Ok(match kind {
        Kind::Line => Geometry::Line(Line::new(required!(from), required!(to))),
        Kind::Circle => {
            Geometry::Circle(Circle { center: required!(center), radius: required!(radius) })
        }
        Kind::Rect => {
            let bounds = Bounds::spanning(required!(from), required!(to));
            let largest = (bounds.width().min(bounds.height()) - 1) / 2;
            Geometry::Rect { bounds, radius: keys.style.corner_radius.unwrap_or(0).min(largest) }
        }
        Kind::Polyline => Geometry::Polyline(required!(points).into()),
        Kind::Polygon => {
            Geometry::Polygon(required!(points).into(), keys.style.fill_rule.unwrap_or_default())
        }
        Kind::Curve => Geometry::Bezier(required!(points).into()),
        Kind::Ellipse => ellipse(Ellipse { center: required!(center), radii: required!(radii) }),
        Kind::Arc => {
            let circle = Circle { center: required!(center), radius: required!(radius) };
            let sector = Box::new(Sector::new(required!(start), required!(end)));
            match (is_filled, sector.is_full()) {
                (true, true) => Geometry::Circle(circle),
                (true, false) => Geometry::Pie(circle, sector),
                (false, _) => Geometry::Arc(circle, sector),
            }
        }
        Kind::Text => {
            let (at, text) = (required!(at), required!(text));
            let text = Text::lay_out(&text.into(), &typesetting(&keys.style, fonts)?);
            let turn = Transform::rotate(keys.style.rotate.unwrap_or(0.0));
            let placement = turn.then(Transform::translate(at.into()));
            Geometry::Text(Box::new((text.map_err(|fault| ("text", fault))?, placement)))
        }
    })
}

fn check_point_count(kind: Kind, keys: &Keys) -> Result<(), Refusal> {
    match (kind.point_counts(), keys.points.as_ref().map(Vec::len)) {
        (Some(counts), Some(count)) if !counts.contains(&count) => {
            let help = match kind {
                Kind::Curve => {
                    "give 3 or 4: the start, one or two control points, and the end".into()
                }
                _ => format!("give {} or more", counts.start()),
            };
            Err(("points", Fault::new(format!("the number of `points` cannot be {count}"), help)))
        }
        _ => Ok(()),
    }
}

fn ellipse(ellipse @ Ellipse { center, radii }: Ellipse) -> Geometry {
    if radii.x == radii.y {
        Geometry::Circle(Circle { center, radius: radii.x })
    } else if radii.x == 0 || radii.y == 0 {
        Geometry::Rect { bounds: ellipse.bounds(), radius: 0 }
    } else {
        Geometry::Ellipse(ellipse)
    }
}

fn typesetting(style: &Style, fonts: &Fonts) -> Result<Typesetting, Refusal> {
    let font = style.font.iter().map(|path| fonts.load(path).map_err(|fault| ("font", fault)));
    Ok(Typesetting {
        fonts: font.collect::<Result<_, _>>()?,
        face: Face { bold: style.bold.unwrap_or(false), ..Face::default() },
        size: style.size.unwrap_or(DEFAULT_TEXT_SIZE),
        anchor: style.anchor.unwrap_or_default(),
        max_width: None,
        max_lines: None,
        min_size: None,
    })
}

fn missing(kind: Kind, key: &'static str) -> Refusal {
    let help = format!("add it; every {kind} needs: {}", kind.required_keys().join(", "));
    (key, Fault::new(format!("`{key}` is missing"), help))
}
