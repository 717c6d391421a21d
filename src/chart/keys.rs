//! The keys of a chart, and of its axes, series and rules.

use std::sync::Arc;

use smol_str::SmolStr;

use crate::base::{Color, keywords};
use crate::format::{Datum, Form, Key, Keys, Samples};

keywords! {
    /// Where a chart's legend stands.
    pub enum LegendPlace as "place for a legend" {
        /// Below the title.
        Top = "top",
        /// Beside the plot.
        Right = "right",
        /// Below the x axis.
        Bottom = "bottom",
        /// Nowhere.
        None = "none",
    }
}

keywords! {
    /// How values are spread along an axis.
    pub enum AxisScale as "scale" {
        /// Equal differences are equally far apart.
        Linear = "linear",
        /// Equal ratios are equally far apart.
        Log = "log",
        /// Names, as they are typed, and evenly spaced.
        Category = "category",
        /// Dates. A number is Unix seconds or milliseconds, a year, or a day such as 20251230.
        Time = "time",
    }
}

keywords! {
    /// What is made of the values that share a place.
    pub enum Aggregate as "aggregate" {
        /// Their sum.
        Sum = "sum",
        /// Their arithmetic mean.
        Mean = "mean",
        /// The middle one, or the mean of the middle two.
        Median = "median",
        /// How many there are.
        Count = "count",
        /// The least.
        Min = "min",
        /// The greatest.
        Max = "max",
    }
}

keywords! {
    /// The order of categories, by their values.
    pub enum Sort as "order" {
        /// The least comes first: at the left, or at the top.
        Ascending = "ascending",
        /// The greatest comes first.
        Descending = "descending",
    }
}

keywords! {
    /// How a series is drawn.
    pub enum SeriesForm as "form of series" {
        /// Straight from each point to the next.
        Line = "line",
        /// Level up to the next point.
        Step = "step",
        /// A line, filled down to zero.
        Area = "area",
        /// A bar from zero for each point.
        Bar = "bar",
        /// A dot for each point.
        Dots = "dots",
        /// A slice for each point.
        Pie = "pie",
        /// A tile for each point, coloured by its shade.
        Heat = "heat",
    }
}

/// The axes, by their directions. The last is that of a heat map's colours.
pub const AXES: [&str; 3] = ["x", "y", "shade"];
pub const SHADES: usize = 2;

pub static TITLE: Key<SmolStr> = Key::own(&["title"], Form::Text, "Its title.");
pub static LEGEND: Key<LegendPlace> = Key::own(
    &["legend"],
    Form::word::<LegendPlace>(),
    "Where the names of the series stand. Default: top, if there are several.",
);
pub static STACKED: Key<bool> =
    Key::own(&["stacked"], Form::Flag, "Puts bars and areas on top of each other.");
pub static COLORS: Key<Arc<[Color]>> =
    Key::own(&["colors", "colours"], Form::Colors, "The colours of the series, in turn.");

pub static MIN: Key<Arc<Samples>> =
    Key::own(&["min"], Form::Sample, "The low end: a number or a date. What passes it is clipped.");
pub static MAX: Key<Arc<Samples>> = Key::own(
    &["max"],
    Form::Sample,
    "The high end: a number or a date. What passes it is clipped.",
);
pub static SCALE: Key<AxisScale> = Key::own(
    &["scale"],
    Form::word::<AxisScale>(),
    "What the axis shows, and how. Default: as the data suggests.",
);
pub static UNIT: Key<SmolStr> =
    Key::own(&["unit"], Form::Text, "What the numbers count: ns, us, ms, s, B, or any other word.");
pub static TICKS: Key<Arc<Samples>> = Key::own(
    &["ticks"],
    Form::Ticks,
    "The values to label, each alone or as { at, text }. Default: round ones.",
);
pub static FORMAT: Key<SmolStr> =
    Key::own(&["format"], Form::Text, "The labels, as in \"%.1f ms\", or \"%b %Y\" for dates.");
pub static GRID: Key<bool> =
    Key::own(&["grid"], Form::Flag, "A line across the plot at each tick. Default: for values.");
pub static SHOW: Key<bool> =
    Key::own(&["show"], Form::Flag, "Whether the axis is drawn. Default: true.");

pub static ROWS: Key<()> = Key::own(&["rows"], Form::Rows, "An expression that gives the rows.");
pub static X_COLUMNS: Key<Arc<[SmolStr]>> = Key::own(
    &["x"],
    Form::Texts,
    "The column for x, a path, or an expression of `row`. Default: the row's number.",
);
pub static Y_COLUMNS: Key<Arc<[SmolStr]>> =
    Key::own(&["y"], Form::Texts, "The column for y, or a list of them for a series each.");
pub static BY: Key<SmolStr> =
    Key::own(&["by"], Form::Text, "Makes a series for each value of this column.");
pub static PLOTTED: Key<Arc<[Samples; 2]>> =
    Key::own(&["points"], Form::Plotted, "Instead of rows: [[x, y], ...].");
pub static FORM: Key<SeriesForm> = Key::own(
    &["form"],
    Form::word::<SeriesForm>(),
    "How it is drawn. Default: line; bar for names on y, for bins, and for what is sorted.",
);
pub static ERROR: Key<Arc<Samples>> =
    Key::own(&["error"], Form::Column, "How far a whisker or a band reaches each way.");
pub static LOW: Key<Arc<Samples>> =
    Key::own(&["low"], Form::Column, "Where a whisker, a band or a floating bar starts.");
pub static HIGH: Key<Arc<Samples>> =
    Key::own(&["high"], Form::Column, "Where a whisker, a band or a floating bar ends.");
pub static SHADE: Key<Arc<Samples>> =
    Key::own(&["shade"], Form::Column, "What the colours of a heat map show.");
pub static AGGREGATE: Key<Aggregate> = Key::own(
    &["aggregate"],
    Form::word::<Aggregate>(),
    "Makes one point of the rows that share a place.",
);
pub static BINS: Key<f64> =
    Key::own(&["bins"], Form::Bins, "A histogram of x: about this many bins, or true.");
pub static SORT: Key<Sort> =
    Key::own(&["sort"], Form::word::<Sort>(), "Orders the categories by their values.");
pub static HOLE: Key<f64> =
    Key::own(&["hole"], Form::Number(0.0, 1.0), "The share of a pie's radius that stays empty.");
pub static BRIDGE: Key<bool> = Key::own(
    &["bridge"],
    Form::Flag,
    "A line or an area runs straight over the places where it has no value.",
);
pub static VALUES: Key<bool> = Key::own(&["values"], Form::Flag, "Prints the value of each point.");

/// Whether a series asks for bins.
pub fn has_bins(series: &Keys) -> bool {
    series.find(&BINS.field).is_some_and(|bins| bins.datum != Datum::Flag(false))
}

/// Whether a series can do without the rows that have no place. A line or a row of bars cannot.
pub fn may_lack_places(series: &Keys) -> bool {
    let is_scattered = matches!(series.get(&FORM), Some(SeriesForm::Dots | SeriesForm::Heat));
    is_scattered || has_bins(series) || series.get(&AGGREGATE).is_some()
}

pub static RULE_X: Key<Arc<Samples>> = Key::own(&["x"], Form::Sample, "The x of a vertical rule.");
pub static RULE_Y: Key<Arc<Samples>> =
    Key::own(&["y"], Form::Sample, "The y of a horizontal rule.");
