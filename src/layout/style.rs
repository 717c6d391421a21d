//! The keys that several kinds share, and the stroke and fill that follow from them.

use std::sync::{Arc, LazyLock};

use smol_str::SmolStr;

use super::{Cascade, Stacking};
use crate::base::limits::{COORDINATE, SIZE, THINNEST};
use crate::base::{Color, Fault, Keyword, Vector};
use crate::format::{Datum, Fields, Form, FromDatum, Key, Setting, fields};
use crate::raster::circle::CircleAlgorithm;
use crate::raster::dash::Dash;
use crate::raster::filler::FillRule;
use crate::raster::line::LineAlgorithm;
use crate::raster::pen::{Arrow, ArrowHead, Cap, Join, Pen};
use crate::raster::{Algorithm, arrow};
use crate::render::{Corners, Drawn, Mark, Primitive};

pub static NAME: Key<SmolStr> =
    Key::own(&["name"], Form::Text, "What errors, reports and connectors call this shape.");
pub static STYLE: Key<SmolStr> =
    Key::own(&["style"], Form::Text, "The [styles.NAME] table that supplies keys not given here.");
pub static FROM: Key<Vector> = Key::own(&["from"], Form::POINT, "The first end or corner: [x, y].");
pub static TO: Key<Vector> =
    Key::own(&["to"], Form::POINT, "The other end or the opposite corner: [x, y].");
pub static AT: Key<Vector> = Key::own(&["at"], Form::POINT, "Where its anchor is put: [x, y].");
pub static CENTER: Key<Vector> =
    Key::own(&["center", "centre"], Form::POINT, "The centre: [x, y].");
pub static RADIUS: Key<f64> = Key::own(&["radius"], Form::LENGTH, "The radius in pixels.");
pub static POINTS: Key<Arc<[Vector]>> =
    Key::own(&["points"], Form::Points, "The points in order: [[x, y], ...].");

pub static COLOR: Key<Option<Color>> = Key::style(
    &["color", "colour"],
    Form::Color,
    "The colour of the outline or text. Default: black, or none for a filled shape.",
);
pub static FILL: Key<Option<Color>> =
    Key::style(&["fill"], Form::Color, "The colour of the inside. Default: none.");
pub static FILL_RULE: Key<FillRule> = Key::style(
    &["fill_rule"],
    Form::word::<FillRule>(),
    "Which parts of a shape that crosses itself are filled. Default: nonzero.",
);
pub static CORNER_RADIUS: Key<Corners> = Key::style(
    &["corner_radius"],
    Form::Corners,
    "Rounds corners: one radius, or four clockwise from the top left.",
);
pub static WIDTH: Key<f64> = Key::style(
    &["width"],
    Form::Number(THINNEST, SIZE),
    "The outline's width in pixels; below 1 only for smooth. Default: 1; 2 in diagrams.",
);
pub static DASH: Key<Arc<[f64]>> = Key::style(
    &["dash"],
    Form::Numbers(0.0, COORDINATE),
    "The lengths of dashes and gaps in turn; below 1 only for smooth. [] is solid.",
);
pub static CAP: Key<Cap> = Key::style(
    &["cap"],
    Form::word::<Cap>(),
    "How a wide stroke and its dashes end. Default: butt.",
);
pub static JOIN: Key<Join> =
    Key::style(&["join"], Form::word::<Join>(), "How a wide stroke turns corners. Default: miter.");
pub static SNAP: Key<bool> = Key::style(
    &["snap"],
    Form::Flag,
    "Whether smooth makes a shape of horizontal and vertical edges crisp. Default: true.",
);
pub static ARROW: Key<Arrow> =
    Key::style(&["arrow"], Form::word::<Arrow>(), "Which ends have arrowheads. Default: none.");
static ONE_HEAD: Form = Form::word::<ArrowHead>();
pub static ARROW_HEAD: Key<[ArrowHead; 2]> = Key::style(
    &["arrow_head"],
    Form::ChoiceOrPair(&ONE_HEAD),
    "What an arrowhead looks like; or a pair, which draws one at each end. Default: triangle.",
);
pub static ARROW_SIZE: Key<f64> = Key::style(
    &["arrow_size"],
    Form::Number(1.0, SIZE),
    "An arrowhead's length. Default: 7 + 3 * width.",
);

pub static OWN_LINE_ALGORITHM: Key<LineAlgorithm> = Key::own(
    &["algorithm"],
    Form::word::<LineAlgorithm>(),
    "What chooses the pixels; smooth keeps fractions and anti-aliases every edge.",
);
pub static OWN_CIRCLE_ALGORITHM: Key<CircleAlgorithm> = Key::own(
    &["algorithm"],
    Form::word::<CircleAlgorithm>(),
    "What chooses the pixels; smooth keeps fractions and anti-aliases every edge.",
);
pub static ALGORITHM: Key<()> = Key::style(
    &["algorithm"],
    Form::Choice("algorithm", any_algorithm),
    "For every shape that has an algorithm of this name.",
);
static LINE_ALGORITHM: Key<LineAlgorithm> = Key::style(
    &["line_algorithm"],
    Form::word::<LineAlgorithm>(),
    "For all but circles, ellipses and arcs.",
);
static CIRCLE_ALGORITHM: Key<CircleAlgorithm> = Key::style(
    &["circle_algorithm"],
    Form::word::<CircleAlgorithm>(),
    "For circles, ellipses and arcs.",
);

pub static SHARED_ALGORITHMS: &Fields = fields![ALGORITHM, LINE_ALGORITHM, CIRCLE_ALGORITHM];
/// The stroke of a shape that a line algorithm draws, and of one that a circle algorithm does.
pub static STRAIGHT: &Fields = fields![COLOR, OWN_LINE_ALGORITHM, WIDTH, DASH, CAP, SNAP];
pub static ROUND: &Fields = fields![COLOR, OWN_CIRCLE_ALGORITHM, WIDTH, DASH, CAP, SNAP];
pub static ARROWS: &Fields = fields![ARROW, ARROW_HEAD, ARROW_SIZE];

fn any_algorithm() -> &'static [&'static [&'static str]] {
    static BOTH: LazyLock<Vec<&[&str]>> = LazyLock::new(|| {
        let circles = CircleAlgorithm::SPELLINGS.iter();
        let circles = circles.filter(|names| LineAlgorithm::find(names[0]).is_none());
        LineAlgorithm::SPELLINGS.iter().chain(circles).copied().collect()
    });
    &BOTH
}

/// A kind of shape's defaults, for the keys that nothing sets.
pub struct Usual {
    pub algorithm: Algorithm,
    pub width: f64,
    pub arrow: Arrow,
    /// Whether it has ends for arrowheads.
    pub is_open: bool,
}

impl Usual {
    pub const STRAIGHT: Self = Self {
        algorithm: Algorithm::Line(LineAlgorithm::Bresenham),
        width: 1.0,
        arrow: Arrow::None,
        is_open: true,
    };
    pub const ROUND: Self =
        Self { algorithm: Algorithm::Circle(CircleAlgorithm::Bresenham), ..Self::STRAIGHT };
    pub const SMOOTH: Self =
        Self { algorithm: Algorithm::Line(LineAlgorithm::Smooth), ..Self::STRAIGHT };
}

impl FromDatum for Corners {
    fn from_datum(datum: &Datum) -> Option<Self> {
        match datum {
            &Datum::Number(radius) => Some(Self([radius; 4])),
            Datum::Numbers(radii) => radii[..].try_into().ok().map(Self),
            _ => None,
        }
    }
}

impl Cascade<'_> {
    /// `at`, which a text or a picture in a stack can do without.
    pub fn position(&self) -> Result<Vector, Fault> {
        match self.stacking {
            Stacking::None => self.require(&AT),
            _ => Ok(self.get(&AT).unwrap_or_default()),
        }
    }

    /// `None` if nothing sets the key; `"none"` gives the invisible colour.
    pub fn color(&self, key: &Key<Option<Color>>) -> Option<Color> {
        self.get(key).map(|color| color.unwrap_or(Color::NONE))
    }

    pub fn fill(&self) -> Option<Color> {
        self.get(&FILL).flatten()
    }

    /// The setting that chooses the algorithm, and what it chooses.
    pub fn algorithm_setting(&self) -> Option<(&Setting, Algorithm)> {
        let is_round = self.takes(&OWN_CIRCLE_ALGORITHM.field);
        let fields = if is_round {
            [&OWN_CIRCLE_ALGORITHM.field, &CIRCLE_ALGORITHM.field, &ALGORITHM.field]
        } else {
            [&OWN_LINE_ALGORITHM.field, &LINE_ALGORITHM.field, &ALGORITHM.field]
        };
        self.settings().filter(|setting| fields.contains(&setting.field)).find_map(|setting| {
            let algorithm: Algorithm = if is_round {
                CircleAlgorithm::from_datum(&setting.datum)?.into()
            } else {
                LineAlgorithm::from_datum(&setting.datum)?.into()
            };
            Some((setting, algorithm))
        })
    }

    /// The points, if there are as many as this kind needs.
    pub fn points(&self) -> Result<Arc<[Vector]>, Fault> {
        let points = self.require(&POINTS)?;
        let counts = match &self.kind.definition().point_counts {
            Some(counts) if !counts.contains(&points.len()) => counts,
            _ => return Ok(points),
        };
        let help = match counts.end() {
            &usize::MAX => format!("give {} or more", counts.start()),
            _ => "give 3 or 4: the start, one or two control points, and the end".to_owned(),
        };
        Err(Fault::new(format!("the number of `points` cannot be {}", points.len()), help)
            .at(self.span_of(&POINTS)))
    }

    pub fn mark(&self, primitive: impl Primitive + 'static, usual: Usual) -> Result<Mark, Fault> {
        self.drawn(primitive, usual).map(Mark::Drawn)
    }

    pub fn drawn(&self, primitive: impl Primitive + 'static, usual: Usual) -> Result<Drawn, Fault> {
        let fill = self.fill();
        let algorithm = self.algorithm_setting().map_or(usual.algorithm, |(_, chosen)| chosen);
        let stroke = self.get(&COLOR).unwrap_or(fill.is_none().then_some(self.ink));
        Ok(Drawn {
            primitive: primitive.into_any(),
            algorithm,
            stroke: stroke.unwrap_or(Color::NONE),
            fill: fill.unwrap_or(Color::NONE),
            is_snapped: self.get(&SNAP).unwrap_or(true),
            pen: self.pen(algorithm, &usual)?.map(Arc::new),
        })
    }

    /// `None` for the plain pen, which keeps the shapes of a large scene small.
    fn pen(&self, algorithm: Algorithm, usual: &Usual) -> Result<Option<Pen>, Fault> {
        let width = self.get(&WIDTH).unwrap_or(usual.width);
        let lengths = self.get(&DASH);
        let lengths = lengths.as_deref().unwrap_or_default();
        let too_fine = |key: &str, length: f64, most: &str| {
            let help = format!("use a number from 1 to {most}, or `algorithm = \"smooth\"`");
            Fault::new(format!("`{key}`: {length} is less than `{algorithm}` can draw"), help)
        };
        if !algorithm.is_smooth() {
            if width < 1.0 {
                return Err(too_fine("width", width, "10,000").at(self.span_of(&WIDTH)));
            }
            if let Some(&length) = lengths.iter().find(|&&length| length < 1.0) {
                return Err(too_fine("dash", length, "1,000,000,000").at(self.span_of(&DASH)));
            }
        }
        if !lengths.is_empty() && lengths.iter().sum::<f64>() < THINNEST {
            let help = format!(
                "make the lengths add up to {THINNEST} or more, or use [] for a solid stroke"
            );
            let fault = Fault::new("`dash`: the pattern has no length", help);
            return Err(fault.at(self.span_of(&DASH)));
        }

        let has_a_pair = self
            .find(&ARROW_HEAD.field)
            .is_some_and(|heads| matches!(heads.datum, crate::format::Datum::Words(_)));
        let usual_arrow = if has_a_pair { Arrow::Both } else { usual.arrow };
        let arrow =
            if usual.is_open { self.get(&ARROW).unwrap_or(usual_arrow) } else { Arrow::None };
        let (cap, join) = (self.get(&CAP).unwrap_or_default(), self.get(&JOIN).unwrap_or_default());
        let mut pen = Pen { width, dash: Dash::new(lengths), cap, join, arrow, ..Pen::PLAIN };
        if arrow != Arrow::None {
            pen.arrow_heads = self.get(&ARROW_HEAD).unwrap_or_default();
            pen.arrow_size = self.get(&ARROW_SIZE).unwrap_or_else(|| arrow::default_size(width));
        }
        Ok(if pen == Pen::PLAIN { None } else { Some(pen) })
    }

    /// Refuses the shape's own `arrow` where it has no ends. An inherited one is passed over.
    pub fn refuse_arrow(&self, what: &str, remedy: &str) -> Result<(), Fault> {
        if self.own.get(&ARROW).is_none_or(|arrow| arrow == Arrow::None) {
            return Ok(());
        }
        let message = format!("{what} has no ends for an arrow");
        let help = format!("remove `arrow`, or {remedy}");
        Err(Fault::new(message, help).at(self.span_of(&ARROW)))
    }
}
