//! A chart as its keys and its data describe it, before anything is measured.

use std::sync::Arc;

use smol_str::SmolStr;

use super::axis::Axis;
use super::keys::*;
use super::points::{self, Point, Tile};
use crate::base::{Color, Edition, Fault, Outline, Rect, Remarks, Transform, Vector};
use crate::format::Keys;
use crate::layout::style::{COLOR, CORNER_RADIUS, FILL, FROM, JOIN, TO, Usual, WIDTH};
use crate::layout::typeface::{TEXT_COLOR, WORDS};
use crate::layout::{Cascade, ChartRole};
use crate::raster::filler::FillRule;
use crate::raster::pen::{Join, Pen};
use crate::raster::text::{Anchor, Typesetting};
use crate::render::{Canvas, Corners, Drawn, Identity, Traced};

const USUAL_SIZE: Vector = Vector::new(640.0, 400.0);
const TEXT_SIZE: f64 = 12.0;
const TITLE_GROWTH: f64 = 4.0 / 3.0;

pub struct Chart {
    /// Its own, and then those of its series and its rules.
    pub identities: Vec<Identity>,
    /// To the coordinates of the scene.
    pub transform: Transform,
    /// The loops and components that produced it, for notes on faults.
    pub trail: Vec<String>,
    /// The squares of its pixels.
    pub room: Rect,
    /// Whether it has no corners, and no group moves it.
    pub is_the_whole_image: bool,
    pub(super) remarks: Remarks,
    pub(super) edition: Edition,
    pub(super) title: Option<SmolStr>,
    pub(super) legend: Option<LegendPlace>,
    pub(super) colors: Arc<[Color]>,
    pub(super) text_color: Option<Color>,
    pub(super) letters: Typesetting,
    pub(super) title_letters: Typesetting,
    /// The style of its axes and its grid.
    pub(super) hairline: Drawn,
    /// As `AXES` names them.
    pub(super) axes: [Axis; 3],
    /// The axis along which a series runs; the other has its values. It is y for horizontal bars.
    pub(super) base: usize,
    pub(super) series: Vec<Series>,
    pub(super) rules: Vec<Rule>,
}

/// A colour that is `None` is chosen to suit what is behind.
pub(super) struct Style {
    pub drawn: Drawn,
    pub color: Option<Color>,
    pub fill: Option<Color>,
    pub has_own_width: bool,
    pub corners: Corners,
    pub text: Option<SmolStr>,
}

pub(super) struct Series {
    pub style: Style,
    pub form: SeriesForm,
    pub prints_values: bool,
    pub is_stacked: bool,
    /// Whether each point stands for a bin.
    pub is_binned: bool,
    /// Whether its bars run from `low` to `high`, and not from zero.
    pub floats: bool,
    /// As it is stated.
    pub bridges_gaps: Option<bool>,
    /// Of a pie, as a share of its radius.
    pub hole: f64,
    pub points: Vec<Point>,
    /// A heat map has these instead of points.
    pub tiles: Vec<Tile>,
}

pub(super) struct Rule {
    pub style: Style,
    pub axis: usize,
    pub value: f64,
}

impl Chart {
    pub fn plan(keys: &Cascade<'_>, parts: &[Cascade<'_>], canvas: &Canvas) -> Result<Self, Fault> {
        let of_role = |role: ChartRole| parts.iter().filter(move |part| role.is_of(part));
        let none = Keys::default();
        let axis_keys = [0, 1, SHADES]
            .map(|axis| of_role(ChartRole::Axis(axis)).next().map_or(&none, |part| part.own));
        let letters = keys.typesetting(TEXT_SIZE, Anchor::TopLeft)?;
        let bold = keys.in_bold(letters.clone())?;
        let mut chart = Self {
            identities: Vec::new(),
            transform: Transform::IDENTITY,
            trail: Vec::new(),
            room: Rect::at(Vector::ZERO),
            is_the_whole_image: keys.get(&FROM).or(keys.get(&TO)).is_none(),
            remarks: Remarks::default(),
            edition: canvas.edition,
            title: keys.get(&TITLE).filter(|title| !title.trim().is_empty()),
            legend: keys.get(&LEGEND),
            colors: keys.get(&COLORS).unwrap_or_default(),
            text_color: keys.color(&TEXT_COLOR),
            title_letters: Typesetting { size: letters.size * TITLE_GROWTH, ..bold },
            letters,
            hairline: Style::of(keys, 1.0)?.drawn,
            axes: [0, 1, SHADES].map(|axis| Axis::new(axis, axis_keys[axis])),
            base: 0,
            series: Vec::new(),
            rules: Vec::new(),
        };
        let series = Vec::from_iter(of_role(ChartRole::Series));
        let rules = Vec::from_iter(of_role(ChartRole::Rule));
        let is_stacked = keys.get(&STACKED) == Some(true);
        points::make(
            &mut chart,
            &points::Tables {
                series: &series,
                rules: &rules,
                axes: axis_keys,
                is_stacked,
                size: room(keys, canvas, USUAL_SIZE).size(),
            },
        )?;
        for rule in rules {
            chart.add_rule(rule).map_err(|fault| blame(rule, fault))?;
        }
        if chart.has_data() {
            points::note_extents(&mut chart);
            for (axis, keys) in chart.axes.iter_mut().zip(axis_keys) {
                axis.drops_shared_starts = canvas.edition.has_telling_charts;
                axis.finish(keys)?;
            }
            if canvas.edition.has_telling_charts {
                chart.axes[1 - chart.base].suit_to_its_values();
                points::suit_the_base(&mut chart);
            }
        }
        chart.room = room(keys, canvas, chart.usual_size()?);
        Ok(chart)
    }

    /// An estimate of its memory, before it is drawn.
    pub fn bytes(&self) -> u64 {
        let of_series =
            |series: &Series| 500 + 24 * (series.points.len() + series.tiles.len()) as u64;
        self.series.iter().map(of_series).sum::<u64>() + 1_500
    }

    pub(super) fn has_data(&self) -> bool {
        let is_drawn = |point: &Point| point.is_present() || point.range().is_some();
        self.series
            .iter()
            .any(|series| !series.tiles.is_empty() || series.points.iter().any(is_drawn))
    }

    /// Its one series, if that is of this form.
    pub(super) fn only(&self, form: SeriesForm) -> Option<&Series> {
        self.series.first().filter(|series| series.form == form)
    }

    fn add_rule(&mut self, keys: &Cascade<'_>) -> Result<(), Fault> {
        let (axis, samples) = match (keys.get(&RULE_X), keys.get(&RULE_Y)) {
            (Some(x), None) => (0, x),
            (None, Some(y)) => (1, y),
            _ => return Err(Fault::new("it needs `x` or `y`, and not both", "give one of them")),
        };
        if samples.quantity.is_none() {
            return Err(Fault::new(
                "its value is missing",
                "give it one, or leave the rule out with `if`",
            ));
        }
        if self.only(SeriesForm::Pie).is_some() {
            return Err(Fault::new("a pie has no axes to rule", "remove the rule, or draw bars"));
        }
        // Without data, the axis has no quantity to check it against, and nothing is drawn.
        let value =
            if self.has_data() { self.axes[axis].values_of_key(&samples)?[0] } else { f64::NAN };
        self.axes[axis].include(value);
        self.rules.push(Rule { style: Style::of(keys, 1.0)?, axis, value });
        Ok(())
    }

    /// Where the scene gives none. A list of categories gets a row for each, and room for its names.
    fn usual_size(&self) -> Result<Vector, Fault> {
        let (names, em) = (self.axes[1].category_labels()?, self.letters.size);
        if !self.edition.has_telling_charts
            || names.is_empty()
            || self.only(SeriesForm::Pie).is_some()
        {
            return Ok(USUAL_SIZE);
        }
        let abreast = if self.shares_one_slot() { 1.0 } else { self.bars().count() as f64 };
        let rows = names.len() as f64;
        let row = (em * (0.6 + 1.3 * abreast)).max((16.0 * em / rows).min(4.0 * em));
        let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0) as f64;
        let width = (0.6 * em * longest / 0.4).clamp(USUAL_SIZE.x, 960.0);
        Ok(Vector::new(width.round(), (rows * row + 10.0 * em).clamp(200.0, 2000.0).round()))
    }

    pub(super) fn is_a_scatter(&self) -> bool {
        self.series.iter().all(|series| series.form == SeriesForm::Dots)
    }

    pub(super) fn bars(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.form == SeriesForm::Bar)
    }

    /// The distinct places of all the bars, rising.
    pub(super) fn bar_places(&self) -> Vec<f64> {
        points::places(self.bars())
    }

    /// Bars stand side by side, unless they are stacked or binned, or none would cover another.
    pub(super) fn shares_one_slot(&self) -> bool {
        if self.bars().any(|bars| bars.is_stacked || bars.is_binned) {
            return true;
        }
        if !self.bars().all(|bars| bars.floats) {
            return self.bars().map(|bars| bars.points.len()).sum::<usize>()
                == self.bar_places().len();
        }
        let mut spans = Vec::from_iter(self.bars().flat_map(|bars| &bars.points));
        spans.sort_by(|a, b| a.at.total_cmp(&b.at).then(a.start.total_cmp(&b.start)));
        spans
            .windows(2)
            .all(|pair| pair[0].at != pair[1].at || pair[0].end() <= pair[1].start + 0.001)
    }
}

/// Makes a fault that of a series or a rule.
pub(super) fn blame(part: &Cascade<'_>, fault: Fault) -> Fault {
    fault.about(&part.kind.label(part.get(&WORDS).as_deref())).at(part.span)
}

fn room(keys: &Cascade<'_>, canvas: &Canvas, usual_size: Vector) -> Rect {
    let given = [&FROM, &TO].map(|key| keys.get(key).map(|at| keys.upright.point(at)));
    let (mut from, mut to) = (Vector::ZERO, Vector::ZERO);
    for axis in 0..2 {
        let fixed = canvas.fixed_extent(axis);
        from[axis] = given[0].map(|at| at[axis]).or(fixed.map(|ends| ends[0])).unwrap_or(0.0);
        let usual = fixed.map_or(from[axis] + usual_size[axis] - 1.0, |ends| ends[1]);
        to[axis] = given[1].map_or(usual, |at| at[axis]);
    }
    Rect::spanning(from.nearest_pixel().into(), to.nearest_pixel().into()).grown(0.5)
}

impl Style {
    pub fn of(keys: &Cascade<'_>, width: f64) -> Result<Self, Fault> {
        let nothing = Traced(Outline::default(), FillRule::NonZero);
        let mut drawn = keys.drawn(nothing, Usual { width, is_open: false, ..Usual::SMOOTH })?;
        // A mitre would overshoot the value of a spike.
        if keys.takes(&JOIN.field) && keys.get(&JOIN).is_none() && width > 1.0 {
            drawn.pen = Some(Arc::new(Pen { join: Join::Round, ..drawn.pen().clone() }));
        }
        let [color, fill] = [&COLOR, &FILL].map(|key| keys.color(key));
        Ok(Self {
            drawn,
            color,
            fill,
            has_own_width: keys.get(&WIDTH).is_some(),
            corners: keys.get(&CORNER_RADIUS).unwrap_or_default(),
            text: keys.get(&WORDS).filter(|text| !text.trim().is_empty()),
        })
    }
}
