//! `[[chart]]`, with its `axes`, `series` and `rule`. The keys themselves are in `chart::keys`.
use super::Shape;
use super::builder::Argument;
use crate::base::{Color, Span};
use crate::format::{Data, Entry, Table};

use crate::chart::keys::*;
use crate::format::{Fields, fields};
use crate::layout::style::{CORNER_RADIUS, FILL, FROM, JOIN, OWN_LINE_ALGORITHM, STRAIGHT, TO};
use crate::layout::typeface::{FONT, TEXT_COLOR, TEXT_SIZE, WORDS};
use crate::layout::{ChartRole, Definition, Role};

const CORNERS: &str = "give two corners as `from` and `to`, or size the canvas";
const OF_A_SERIES: &str =
    "put it in a series: `series = [{ rows = \"rows\", x = \"day\", y = \"sales\" }]`";

pub static CHART: Definition = Definition {
    name: "chart",
    required: fields![],
    optional: &[
        fields![FROM, TO, TITLE, LEGEND, STACKED, COLORS],
        fields![TEXT_SIZE, FONT, TEXT_COLOR, OWN_LINE_ALGORITHM],
    ],
    point_counts: None,
    hints: &[
        ("width", CORNERS),
        ("at", CORNERS),
        ("text", "use `title`"),
        ("color", "use `colors` for the series, or `text_color` for the text and the axes"),
        ("fill", "set `canvas.background`, or draw a [[rect]] before the chart"),
        ("form", OF_A_SERIES),
        ("points", OF_A_SERIES),
    ],
    role: Role::Chart(ChartRole::Whole),
};

static OF_AN_AXIS: [&Fields; 1] =
    [fields![TITLE, MIN, MAX, SCALE, UNIT, TICKS, FORMAT, GRID, SHOW]];

const fn axis(name: &'static str, direction: usize) -> Definition {
    Definition {
        name,
        required: fields![],
        optional: &OF_AN_AXIS,
        point_counts: None,
        hints: &[("text", "use `title`")],
        role: Role::Chart(ChartRole::Axis(direction)),
    }
}

pub static X_AXIS: Definition = axis("axes.x", 0);
pub static Y_AXIS: Definition = axis("axes.y", 1);
pub static SHADE_AXIS: Definition = axis("axes.shade", SHADES);

pub static SERIES: Definition = Definition {
    name: "series",
    required: fields![],
    optional: &[
        fields![ROWS, X_COLUMNS, Y_COLUMNS, BY, PLOTTED, FORM, WORDS, VALUES],
        fields![ERROR, LOW, HIGH, SHADE, AGGREGATE, BINS, SORT, HOLE, BRIDGE],
        fields![FILL, CORNER_RADIUS, JOIN],
        STRAIGHT,
    ],
    point_counts: None,
    hints: &[
        ("title", "a series is named by `text`"),
        ("stacked", "put it on the chart"),
        ("colors", "use `color`, or put `colors` on the chart"),
        ("unit", "put it on an axis, as in `axes.y.unit = \"ms\"`"),
        ("radius", "the size of dots follows `width`"),
    ],
    role: Role::Chart(ChartRole::Series),
};

pub static RULE: Definition = Definition {
    name: "rule",
    required: fields![],
    optional: &[fields![RULE_X, RULE_Y, WORDS], STRAIGHT],
    point_counts: None,
    hints: &[("title", "use `text`")],
    role: Role::Chart(ChartRole::Rule),
};

/// A number, a date such as `"2026-03-01"`, or a category, for a chart that is built in code. It is
/// made by `into`, and NaN is a gap.
#[derive(Clone, Debug)]
pub struct ChartValue(Data);

macro_rules! from_numbers {
    ($($number:ty),+) => {$(
        impl From<$number> for ChartValue {
            fn from(number: $number) -> Self {
                Self(Data::Float(number as f64))
            }
        }
    )+};
}
from_numbers!(f64, f32, i32, i64, u32, u64, usize);

impl From<&str> for ChartValue {
    fn from(text: &str) -> Self {
        Self(Data::Text(text.into()))
    }
}

impl From<String> for ChartValue {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Argument for ChartValue {
    fn into_data(self) -> Data {
        self.0
    }
}

fn listed(values: impl IntoIterator<Item = impl Into<ChartValue>>) -> Vec<ChartValue> {
    values.into_iter().map(Into::into).collect()
}

/// An axis for [`Shape::chart`]. Its methods are the keys of `axes.x`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axis(Shape);

impl Axis {
    /// The horizontal one.
    pub fn x() -> Self {
        Self(Shape::new(&X_AXIS))
    }

    /// The vertical one.
    pub fn y() -> Self {
        Self(Shape::new(&Y_AXIS))
    }

    /// That of a heat map's colours.
    pub fn shade() -> Self {
        Self(Shape::new(&SHADE_AXIS))
    }

    /// Its label.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self(self.0.with("title", title.into()))
    }

    /// Its low end.
    pub fn min(self, value: impl Into<ChartValue>) -> Self {
        Self(self.0.with("min", value.into()))
    }

    /// Its high end.
    pub fn max(self, value: impl Into<ChartValue>) -> Self {
        Self(self.0.with("max", value.into()))
    }

    /// What it shows, and how.
    pub fn scale(self, scale: AxisScale) -> Self {
        Self(self.0.with("scale", scale.to_string()))
    }

    /// What its numbers count, such as `"ms"` or `"B"`.
    pub fn unit(self, unit: impl Into<String>) -> Self {
        Self(self.0.with("unit", unit.into()))
    }

    /// The values to label.
    pub fn ticks(self, values: impl IntoIterator<Item = impl Into<ChartValue>>) -> Self {
        Self(self.0.with("ticks", listed(values)))
    }

    /// The values to label, each with its text.
    pub fn named_ticks(
        self,
        ticks: impl IntoIterator<Item = (impl Into<ChartValue>, impl Into<String>)>,
    ) -> Self {
        let entry = |key: &str, value| Entry { key: key.into(), key_span: Span::NOWHERE, value };
        let mut tables = Vec::new();
        for (at, text) in ticks {
            let entries =
                vec![entry("at", at.into().into_value()), entry("text", text.into().into_value())];
            tables.push(ChartValue(Data::Table(Table(entries))));
        }
        Self(self.0.with("ticks", tables))
    }

    /// The pattern of its labels, as in `"%.1f ms"`, or `"%b %Y"` for dates.
    pub fn format(self, pattern: impl Into<String>) -> Self {
        Self(self.0.with("format", pattern.into()))
    }

    /// Whether a line crosses the plot at each tick.
    pub fn grid(self, is_ruled: bool) -> Self {
        Self(self.0.with("grid", is_ruled))
    }

    /// Whether it is drawn.
    pub fn show(self, is_shown: bool) -> Self {
        Self(self.0.with("show", is_shown))
    }
}

impl Shape {
    /// A chart of some [series](Self::series) and [rules](Self::x_rule).
    ///
    /// ```
    /// use rastrum::{Axis, Canvas, Scene, SeriesForm, Shape};
    ///
    /// let times = Shape::series(SeriesForm::Bar, [("gzip", 0.21), ("xz", 1.34)]).error([0.01, 0.05]);
    /// let chart = Shape::chart([times.values(true), Shape::y_rule(1).label("budget")]);
    /// let mut scene = Scene::new(Canvas::new(320, 200).version(3))?;
    /// scene.add(chart.title("Compression").axis(Axis::y().unit("s")))?;
    /// assert!(scene.warnings().is_empty());
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn chart(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut chart = Self::new(&CHART);
        chart.children.extend(parts);
        chart
    }

    /// A series of a chart, with the x and the y of each point. [`label`](Self::label) names it.
    pub fn series(
        form: SeriesForm,
        points: impl IntoIterator<Item = (impl Into<ChartValue>, impl Into<ChartValue>)>,
    ) -> Self {
        let points = Vec::from_iter(points.into_iter().map(|(x, y)| vec![x.into(), y.into()]));
        Self::new(&SERIES).with("form", form.to_string()).with("points", points)
    }

    /// A vertical line across a chart.
    pub fn x_rule(x: impl Into<ChartValue>) -> Self {
        Self::new(&RULE).with("x", x.into())
    }

    /// A horizontal line across a chart.
    pub fn y_rule(y: impl Into<ChartValue>) -> Self {
        Self::new(&RULE).with("y", y.into())
    }

    /// Sets one of a chart's axes.
    pub fn axis(mut self, axis: Axis) -> Self {
        if !self.kind.is_a_chart() {
            let fault = self.kind.refuse("axes");
            return self.refused(fault);
        }
        self.children.retain(|part| part.kind.name() != axis.0.kind.name());
        self.children.push(axis.0);
        self
    }

    /// The `from` and `to` of a chart: two opposite corners.
    pub fn corners(self, from: [impl Into<f64>; 2], to: [impl Into<f64>; 2]) -> Self {
        self.with("from", from).with("to", to)
    }

    /// A chart's heading.
    pub fn title(self, title: impl Into<String>) -> Self {
        self.with("title", title.into())
    }

    /// Where the names of a chart's series stand.
    pub fn legend(self, place: LegendPlace) -> Self {
        self.with("legend", place.to_string())
    }

    /// Whether a chart's bars and areas stand on each other.
    pub fn stacked(self, is_stacked: bool) -> Self {
        self.with("stacked", is_stacked)
    }

    /// The colours of a chart's series or slices in turn, or of a heat map from the least.
    pub fn colors(self, colors: impl IntoIterator<Item = Color>) -> Self {
        self.with("colors", Vec::from_iter(colors))
    }

    /// Whether a series prints the value of each point.
    pub fn values(self, are_printed: bool) -> Self {
        self.with("values", are_printed)
    }

    /// How far the whisker or the band of each point reaches each way.
    pub fn error(self, errors: impl IntoIterator<Item = impl Into<ChartValue>>) -> Self {
        self.with("error", listed(errors))
    }

    /// Where the whisker, the band or the floating bar of each point starts.
    pub fn low(self, ends: impl IntoIterator<Item = impl Into<ChartValue>>) -> Self {
        self.with("low", listed(ends))
    }

    /// Where the whisker, the band or the floating bar of each point ends.
    pub fn high(self, ends: impl IntoIterator<Item = impl Into<ChartValue>>) -> Self {
        self.with("high", listed(ends))
    }

    /// What the colour of each tile of a heat map shows.
    pub fn shade(self, shades: impl IntoIterator<Item = impl Into<ChartValue>>) -> Self {
        self.with("shade", listed(shades))
    }

    /// Makes one point of those that share a place.
    pub fn aggregate(self, aggregate: Aggregate) -> Self {
        self.with("aggregate", aggregate.to_string())
    }

    /// Makes a histogram with about this many bins. Without an `aggregate`, each y must be 1.
    pub fn bins(self, count: u32) -> Self {
        self.with("bins", f64::from(count))
    }

    /// Orders a chart's categories by the values of this series.
    pub fn sort(self, order: Sort) -> Self {
        self.with("sort", order.to_string())
    }

    /// The share of a pie's radius that stays empty.
    pub fn hole(self, share: impl Into<f64>) -> Self {
        self.with("hole", share.into())
    }

    /// Whether a line or an area runs straight over the places where it has no value.
    pub fn bridge(self, bridges: bool) -> Self {
        self.with("bridge", bridges)
    }
}
