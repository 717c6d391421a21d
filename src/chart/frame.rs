//! Shares out a chart's room among its title, its legend, its axes and the plot, and draws the first three.

use std::collections::HashSet;

use smol_str::SmolStr;

use super::keys::SeriesForm;
use super::lettering::{Lettering, Spot, line_height, plain, shortened};
use super::palette::Palette;
use super::plan::Chart;
use super::plot::{Plot, mark};
use super::ruler::{Room, Ruler};
use crate::base::{Buckets, Color, Fault, Rect, Vector, counted, quoted};
use crate::format::Quantity;
use crate::raster::text::{Anchor, Text, Typesetting};
use crate::render::{Drawn, Ends, Mark};

const TICK_LENGTH: f64 = 4.0;
/// A plot that is smaller on either side shows nothing.
const LEAST_PLOT: f64 = 6.0;
/// The most of the free room that the names of categories take.
const MOST_DEPTH: f64 = 0.38;
/// Likewise from version 3, for those on y.
const MOST_WIDTH: f64 = 0.46;

pub struct Drawing {
    /// For the chart's own figure, and then for each series and each rule.
    pub marks: Vec<Vec<Mark>>,
    /// Where the lines of the grid, and those of the series and rules, part for a text.
    pub gaps_in_the_grid: Vec<Rect>,
    pub gaps_in_the_data: Vec<Rect>,
    pub warning: Option<Fault>,
}

/// The texts that were asked for, but have found no room.
#[derive(Default)]
pub struct LeftOut {
    first: Option<SmolStr>,
    count: usize,
}

impl LeftOut {
    pub fn add(&mut self, words: &str) {
        self.add_many(words, 1);
    }

    pub fn add_many(&mut self, first: &str, count: usize) {
        self.first.get_or_insert_with(|| first.into());
        self.count += count;
    }

    fn warning(&self) -> Option<Fault> {
        let (labels, first) = (counted(self.count, "label"), quoted(self.first.as_ref()?));
        let help =
            "enlarge the chart, lower its `size`, or ask for fewer names, `ticks` or `values`";
        Some(Fault::new(format!("it has no room for {labels}, such as {first}"), help))
    }
}

/// A chart that is being drawn.
pub struct Page<'a> {
    pub chart: &'a Chart,
    pub palette: Palette,
    pub lettering: Lettering,
    /// What has not yet been given out.
    pub free: Rect,
    pub marks: Vec<Mark>,
    /// Whether any text may go among the data. If so, `lettering` and `bar_fills` are told of that.
    pub has_text_among_data: bool,
    pub bar_fills: Buckets<Color>,
    /// Whether the values of upright bars read upward, since the bars are too narrow for them.
    pub turns_values: bool,
    /// For each series, those of its points that are present; none if it prints no values.
    pub values: Vec<Vec<Text>>,
    pub left_out: LeftOut,
}

pub fn draw(chart: &Chart, is_dark: bool) -> Result<Drawing, Fault> {
    let size = chart.room.size();
    let margin = (size.x.min(size.y) / 25.0).round().clamp(3.0, 16.0);
    let mut page = Page {
        chart,
        palette: Palette::of(chart, is_dark),
        lettering: Lettering::within(chart.room),
        free: chart.room.grown(-margin),
        marks: Vec::new(),
        has_text_among_data: chart.series.iter().any(|series| series.prints_values)
            || chart.rules.iter().any(|rule| rule.style.text.is_some()),
        bar_fills: Buckets::default(),
        turns_values: false,
        values: Vec::new(),
        left_out: LeftOut::default(),
    };
    page.add_title()?;
    let pie = chart.only(SeriesForm::Pie);
    let mut parts = match pie {
        _ if !chart.has_data() => page.say_no_data()?,
        Some(pie) if pie.points.iter().all(|slice| slice.value == 0.0) => page.say_no_data()?,
        Some(pie) => vec![page.pie(pie)?],
        None => page.add_plot()?,
    };
    let mut gaps_in_the_grid = Vec::new();
    for mark in parts.iter().flatten().filter(|_| chart.edition.has_telling_charts) {
        if let Mark::Text(label) = mark {
            gaps_in_the_grid
                .extend(label.text.ink.map(|ink| ink.transformed(label.placement).grown(1.5)));
        }
    }
    parts.insert(0, page.marks);
    let (gaps_in_the_data, warning) = (page.lettering.crossed, page.left_out.warning());
    Ok(Drawing { marks: parts, gaps_in_the_grid, gaps_in_the_data, warning })
}

impl Page<'_> {
    fn say_no_data(&mut self) -> Result<Vec<Vec<Mark>>, Fault> {
        let spot = Spot::level(self.free.center(), Anchor::Center);
        self.write(&plain("No data", &self.chart.letters)?, spot, self.palette.text);
        Ok(Vec::new())
    }

    /// Draws the legend and the axes. Returns the marks of each series, and then of each rule.
    fn add_plot(&mut self) -> Result<Vec<Vec<Mark>>, Fault> {
        let shades = match self.chart.only(SeriesForm::Heat) {
            Some(_) => Some(self.reserve_shade_legend()?),
            None => self.add_legend().map(|()| None)?,
        };
        let whole = self.free;
        self.reserve_axis_titles()?;
        self.set_values()?;
        let plot = self.plot()?;
        self.add_axis_titles(whole, plot.rect)?;
        for direction in [1, 0] {
            self.add_axis(&plot, direction);
        }
        match shades {
            Some(legend) => self.add_heat(&plot, legend),
            None => self.add_data(&plot),
        }
    }
    pub fn write(&mut self, text: &Text, spot: Spot, color: Color) {
        match self.lettering.put(text, spot, color) {
            Some(mark) => self.marks.push(mark),
            None => self.left_out.add(&text.words),
        }
    }

    /// A length in sizes of the text, to the pixel.
    pub fn ems(&self, count: f64) -> f64 {
        (self.chart.letters.size * count).round()
    }

    fn add_title(&mut self) -> Result<(), Fault> {
        let Some(title) = &self.chart.title else { return Ok(()) };
        let line = line_height(&self.chart.title_letters)?;
        let lines = ((self.free.size().y / 3.5 / line) as usize).clamp(1, 3);
        let text = shortened(title, &self.chart.title_letters, self.free.size().x, lines)?;
        self.write(&text, Spot::level(self.free.min, Anchor::TopLeft), self.palette.title);
        self.free.min.y += text.frame.size().y + self.ems(0.6);
        Ok(())
    }

    fn axis_title(&self, direction: usize) -> Option<&str> {
        let axis = &self.chart.axes[direction];
        axis.title.as_deref().filter(|_| axis.is_shown)
    }

    fn reserve_axis_titles(&mut self) -> Result<(), Fault> {
        let strip = line_height(&self.chart.letters)? + self.ems(0.6);
        self.free.max.y -= self.axis_title(0).map_or(0.0, |_| strip);
        self.free.min.x += self.axis_title(1).map_or(0.0, |_| strip);
        Ok(())
    }

    /// At the edges of `whole`, each at the middle of its side of the plot as far as it can be.
    fn add_axis_titles(&mut self, whole: Rect, plot: Rect) -> Result<(), Fault> {
        let letters = Typesetting { anchor: Anchor::Center, ..self.chart.letters.clone() };
        for direction in 0..2 {
            let Some(title) = self.axis_title(direction) else { continue };
            let text = shortened(title, &letters, self.free.size()[direction], 1)?;
            let half = text.frame.size().x / 2.0;
            let mut at = Vector::new(whole.min.x, whole.max.y);
            at[direction] = plot.center()[direction]
                .max(self.free.min[direction] + half)
                .min(self.free.max[direction] - half);
            let anchor = [Anchor::Bottom, Anchor::Left][direction];
            let spot = Spot { is_turned: direction == 1, ..Spot::level(at, anchor) };
            self.write(&text, spot, self.palette.text);
        }
        Ok(())
    }

    /// From an axis to its labels. Those of x clear the lowest of y.
    fn label_distance(&self, direction: usize) -> f64 {
        self.ems([0.75, 0.65][direction]).max(TICK_LENGTH + 2.0)
    }

    /// The labels decide the margins, and the margins decide the labels, so the plot shrinks until
    /// both agree.
    fn plot(&self) -> Result<Plot, Fault> {
        const MOST_ROUNDS: usize = 8;
        let (chart, free) = (self.chart, self.free);
        let (mut rect, mut round) = (free.grown(-0.5), 0);
        let for_values = self.room_for_values();
        for side in self.sides_with_values_outside() {
            if side.is_positive() {
                rect.max[side.axis()] -= for_values;
            } else {
                rect.min[side.axis()] += for_values;
            }
        }
        loop {
            if rect.size().x.min(rect.size().y) < LEAST_PLOT {
                let help = "enlarge it with `from` and `to` or the canvas, lower its `size`, or hide \
                            an axis with `axes.x.show = false`";
                return Err(Fault::new("its text leaves no room for the data", help));
            }
            let ruler = |direction: usize| {
                let is_wide = direction == 1 && chart.edition.has_telling_charts;
                let share = if is_wide { MOST_WIDTH } else { MOST_DEPTH };
                let (length, depth) = (rect.size()[direction], share * free.size()[1 - direction]);
                Ruler::of(
                    &chart.axes[direction],
                    Room {
                        direction,
                        length,
                        depth,
                        headroom: if direction == chart.base { 0.0 } else { for_values },
                        letters: &chart.letters,
                        edition: chart.edition,
                    },
                )
            };
            let runs_down = chart.axes[1].quantity() == Quantity::Categories;
            let plot = Plot { rect, rulers: [ruler(0)?, ruler(1)?], runs_down };
            rect = self.within_labels(&plot);
            round += 1;
            if rect == plot.rect || round == MOST_ROUNDS {
                return Ok(plot);
            }
        }
    }

    /// The part of the plot that leaves its labels within the free room.
    fn within_labels(&self, plot: &Plot) -> Rect {
        let (free, mut rect) = (self.free.grown(-0.5), plot.rect);
        for (direction, ruler) in plot.rulers.iter().enumerate() {
            if !self.chart.axes[direction].is_shown || ruler.ticks.is_empty() {
                continue;
            }
            let depth = ruler.depth(direction) + self.label_distance(direction);
            match direction {
                0 => rect.max.y = rect.max.y.min(free.max.y - depth),
                _ => rect.min.x = rect.min.x.max(free.min.x + depth),
            }
            for (tick, label) in &ruler.ticks {
                let (at, half) =
                    (plot.place(direction, *tick), ruler.size_of(label)[direction] / 2.0);
                let before = (free.min[direction] - (at - half)).ceil();
                let after = (at + half - free.max[direction]).ceil();
                rect.min[direction] = rect.min[direction].max(plot.rect.min[direction] + before);
                rect.max[direction] = rect.max[direction].min(plot.rect.max[direction] - after);
            }
        }
        rect
    }

    fn add_line(&mut self, ends: [Vector; 2], stroke: Color) {
        let style = Drawn { stroke, fill: Color::NONE, ..self.chart.hairline.clone() };
        self.marks.push(mark(&style, Ends(ends)));
    }

    fn add_axis(&mut self, plot: &Plot, direction: usize) {
        let (axis, ruler) = (&self.chart.axes[direction], &plot.rulers[direction]);
        let (is_base, has_tiles) =
            (direction == self.chart.base, self.chart.only(SeriesForm::Heat).is_some());
        let is_ruled = axis.is_shown
            && !has_tiles
            && (!is_base || self.chart.is_a_scatter() || self.chart.bars().any(|bars| bars.floats));
        let has_grid = axis.has_grid.unwrap_or(is_ruled);
        let outward = [Vector::new(0.0, 1.0), Vector::new(-1.0, 0.0)][direction];
        let mut written = HashSet::new();
        for (tick, label) in &ruler.ticks {
            let across = plot.across(direction, *tick);
            if has_grid {
                let is_zero = *tick == 0.0 && !is_base && axis.quantity() == Quantity::Numbers;
                let is_inside = plot.rect.grown(-1.0).contains(across[0].toward(across[1], 0.5));
                self.add_line(
                    across,
                    if is_zero && is_inside { self.palette.axis } else { self.palette.grid },
                );
            }
            if !axis.is_shown {
                continue;
            }
            if (is_base || !has_grid) && axis.quantity() != Quantity::Categories {
                self.add_line(
                    [across[0] + outward, across[0] + outward * TICK_LENGTH],
                    self.palette.axis,
                );
            }
            let at = across[0] + outward * self.label_distance(direction);
            let anchor = [Anchor::Top, Anchor::Right][direction];
            let spot = Spot { is_turned: ruler.is_turned, ..Spot::level(at, anchor) };
            // The scene may well give two ticks one text, but two values must not look alike.
            let is_new = written.insert(&label.words) || axis.tick_text(*tick).is_some();
            match is_new.then(|| self.lettering.put(label, spot, self.palette.text)).flatten() {
                Some(mark) => self.marks.push(mark),
                None if axis.ticks.is_some() || !is_new => self.left_out.add(&label.words),
                None => {}
            }
        }
        // A timeline has no zero for its bars to stand on.
        let is_a_timeline = is_base && self.chart.bars().any(|bars| bars.floats);
        if axis.is_shown && !has_tiles && !is_a_timeline && (is_base || !has_grid) {
            let [top_left, _, bottom_right, bottom_left] = plot.rect.corners();
            self.add_line([bottom_left, [bottom_right, top_left][direction]], self.palette.axis);
        }
    }
}
