//! What a user has said about a shape, each value checked, before defaults fill the gaps.

use std::path::Path;
use std::sync::Arc;

use crate::color::Color;
use crate::geometry::Point;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::dash::Dash;
use crate::raster::filler::FillRule;
use crate::raster::line::LineAlgorithm;
use crate::raster::pen::{Arrow, Cap, Join};
use crate::text::Anchor;

#[derive(Clone, Debug, Default)]
pub struct Keys {
    pub name: Option<String>,
    pub from: Option<Point>,
    pub to: Option<Point>,
    pub center: Option<Point>,
    pub radius: Option<i64>,
    pub radii: Option<Point>,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub points: Option<Vec<Point>>,
    pub at: Option<Point>,
    pub text: Option<String>,
    pub style: Style,
}

macro_rules! style {
    ($($key:ident: $type:ty,)+) => {
        /// The keys that a shape can also take from a named style or from the defaults.
        #[derive(Clone, Debug, Default)]
        pub struct Style {
            $(pub $key: Option<$type>,)+
        }

        impl Style {
            /// Takes from `weaker` whatever this style does not say.
            pub fn inherit(&mut self, weaker: &Self) {
                $(if self.$key.is_none() {
                    self.$key.clone_from(&weaker.$key);
                })+
            }
        }
    };
}

style! {
    color: Color,
    fill: Color,
    line_algorithm: LineAlgorithm,
    circle_algorithm: CircleAlgorithm,
    width: f64,
    dash: Option<Dash>,
    cap: Cap,
    join: Join,
    arrow: Arrow,
    arrow_size: f64,
    corner_radius: i64,
    fill_rule: FillRule,
    size: f64,
    anchor: Anchor,
    bold: bool,
    rotate: f64,
    font: Arc<Path>,
}

/// The checks on single values, shared by the parser and the builder.
pub mod check {
    use super::{Color, Dash, Point};
    use crate::error::Fault;
    use crate::limits::{self, COORDINATE, SIZE};

    pub fn point([x, y]: [f64; 2]) -> Result<Point, Fault> {
        Ok(Point::new(limits::coordinate(x)?, limits::coordinate(y)?))
    }

    pub fn radii([x, y]: [f64; 2]) -> Result<Point, Fault> {
        Ok(Point::new(limits::radius(x)?, limits::radius(y)?))
    }

    pub fn angle(degrees: f64) -> Result<f64, Fault> {
        limits::within(degrees, -COORDINATE, COORDINATE)
    }

    /// A stroke's width, or the size of an arrowhead or of text.
    pub fn size(pixels: f64) -> Result<f64, Fault> {
        limits::within(pixels, 1.0, SIZE)
    }

    pub fn dash(lengths: &[f64]) -> Result<Option<Dash>, Fault> {
        lengths.iter().try_for_each(|&length| limits::within(length, 1.0, COORDINATE).map(drop))?;
        Ok(Dash::new(lengths))
    }

    pub fn background(color: Color) -> Result<Color, Fault> {
        if color.is_opaque() {
            return Ok(color);
        }
        let help = "images are RGB with no transparency: use an opaque colour such as \"white\"";
        Err(Fault::new("the background must be opaque", help))
    }
}
