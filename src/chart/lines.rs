//! Lines, areas, bands and dots.

use std::collections::HashSet;
use std::ops::Range;

use super::bars::CAP;
use super::clipping;
use super::frame::Page;
use super::keys::SeriesForm;
use super::palette::faded;
use super::plan::Series;
use super::plot::{Plot, dot, mark};
use super::points::Point;
use crate::base::{Color, Outline, Rect, Vector};
use crate::raster::filler::FillRule;
use crate::render::{Drawn, Mark, Polygon, Traced};

/// A series of more points than this has smaller dots.
const MANY_DOTS: usize = 300;
/// From version 3, a line shows where its points are if they are this many pixels apart on average.
const MARKED_FROM: f64 = 24.0;
/// How much of its line's colour a band has.
const BAND: f64 = 0.2;

/// A value of a point, or NaN where it has none.
type Reading = fn(&Point) -> f64;

impl Page<'_> {
    pub fn dots_with_whiskers(&mut self, series: &Series, style: &Drawn, plot: &Plot) -> Vec<Mark> {
        let whisker = self.whisker_style(style.fill, 1.0);
        let mut marks = Vec::new();
        for point in &series.points {
            marks.extend(self.whisker(point, 0.0, CAP, &whisker, plot));
        }
        marks.extend(self.dots(series, &series.points, style, plot));
        marks
    }

    fn dots(&mut self, series: &Series, points: &[Point], style: &Drawn, plot: &Plot) -> Vec<Mark> {
        let is_small = points.len() > MANY_DOTS && !series.style.has_own_width;
        let radius = match series.form {
            _ if is_small => 2.0,
            SeriesForm::Dots => 1.25 * style.pen().width + 1.0,
            _ if self.chart.edition.has_telling_charts => style.pen().width + 1.5,
            _ => style.pen().width + 0.5,
        };
        let (mut marks, mut seen) = (Vec::new(), HashSet::new());
        for point in points.iter().filter(|point| point.is_present()) {
            let center = self.end_of(point, plot);
            // Among many dots, a second one on the same pixel adds nothing.
            let is_new = points.len() <= MANY_DOTS
                || seen.insert([center.x, center.y].map(|at| at.round() as i64));
            if plot.clip().contains(center) && is_new {
                marks.push(dot(style, center, radius));
                if self.has_text_among_data {
                    self.lettering.avoid(&[center; 2], radius);
                }
            }
        }
        marks
    }

    /// The stretches between gaps. A category with no point is a gap, and one too narrow to see is not.
    fn stretches(&self, series: &Series, reading: Reading, plot: &Plot) -> Vec<Range<usize>> {
        let has_categories = self.chart.axes[self.chart.base].known.has_categories();
        let place = |point: &Point| plot.place(self.chart.base, point.at);
        let mut stretches = Vec::<Range<usize>>::new();
        for (index, point) in
            series.points.iter().enumerate().filter(|(_, point)| !reading(point).is_nan())
        {
            let goes_on = |stretch: &&mut Range<usize>| {
                let last = &series.points[stretch.end - 1];
                let is_parted = stretch.end < index || (has_categories && point.at - last.at > 1.0);
                !is_parted
                    || series.bridges_gaps == Some(true)
                    || (place(point) - place(last)).abs() < clipping::COLUMN
            };
            match stretches.last_mut().filter(goes_on) {
                Some(stretch) => stretch.end = index + 1,
                None => stretches.push(index..index + 1),
            }
        }
        stretches
    }

    /// Through a `reading` of those points of a stretch that pass `is_drawn`.
    fn path(
        &self,
        series: &Series,
        stretch: &[Point],
        [is_drawn, reading]: [Reading; 2],
        plot: &Plot,
    ) -> Vec<Vector> {
        let mut path = Vec::<Vector>::with_capacity(stretch.len());
        for point in stretch.iter().filter(|point| !is_drawn(point).is_nan()) {
            let at = self.pixels(plot, point.at, reading(point));
            if let Some(last) = path.last().filter(|_| series.form == SeriesForm::Step) {
                path.push(Vector::new(at.x, last.y));
            }
            path.push(at);
        }
        Vec::from_iter(clipping::thinned(&path).into_iter().map(|at| self.on_page(at)))
    }

    /// The bands round a line. A point that has a range between two that have none gets a whisker.
    fn bands(&mut self, series: &Series, style: &Drawn, plot: &Plot) -> Vec<Mark> {
        let low: Reading = |point| point.range().map_or(f64::NAN, |range| range[0]);
        let high: Reading = |point| point.range().map_or(f64::NAN, |range| range[1]);
        let fill = series.style.fill.filter(|_| series.form != SeriesForm::Area);
        let band = Drawn { fill: fill.unwrap_or(faded(style.stroke, BAND)), ..style.clone() };
        let whisker = self.whisker_style(style.stroke, 1.0);
        let mut marks = Vec::new();
        for stretch in self.stretches(series, low, plot) {
            match &series.points[stretch] {
                [lone] => marks.extend(self.whisker(lone, 0.0, CAP, &whisker, plot)),
                stretch => {
                    let [top, bottom] =
                        [high, low].map(|side| self.path(series, stretch, [low, side], plot));
                    marks.extend(between(top, bottom, &band, plot));
                }
            }
        }
        marks
    }

    pub fn lines(&mut self, series: &Series, style: &Drawn, plot: &Plot) -> Vec<Mark> {
        let (mut marks, mut outline, mut dotted) =
            (self.bands(series, style, plot), Outline::default(), Vec::new());
        for stretch in self.stretches(series, Point::end, plot) {
            let stretch = &series.points[stretch];
            let top = self.path(series, stretch, [Point::end, Point::end], plot);
            if Rect::around(top.iter().copied()).is_none_or(|extent| extent.size().length() < 1.0) {
                dotted.push(stretch[0]);
                continue;
            }
            clipping::add_line(&mut outline, &top, plot.clip());
            for pair in top.windows(2) {
                if let Some((enters, leaves)) = plot.clip().crossing(pair[0], pair[1]) {
                    self.avoid(
                        &[enters, leaves].map(|share| pair[0].toward(pair[1], share)),
                        style,
                    );
                }
            }
            if series.form == SeriesForm::Area {
                let bottom = self.path(series, stretch, [Point::end, |point| point.start], plot);
                marks.extend(between(top, bottom, style, plot));
            }
        }
        if !outline.segments.is_empty() {
            let unfilled = Drawn { fill: Color::NONE, ..style.clone() };
            marks.push(mark(&unfilled, Traced(outline, FillRule::NonZero)));
        }
        let chart = self.chart;
        let is_sparse = series.points.len() as f64 * MARKED_FROM <= plot.rect.size()[chart.base];
        let is_marked = chart.edition.has_telling_charts
            && series.form == SeriesForm::Line
            && chart.axes[chart.base].is_shown
            && is_sparse;
        let filled = Drawn { fill: style.stroke, stroke: Color::NONE, ..style.clone() };
        marks.extend(self.dots(
            series,
            if is_marked { &series.points } else { &dotted },
            &filled,
            plot,
        ));
        marks
    }
}

/// The fill between two paths that run the same way.
fn between(top: Vec<Vector>, bottom: Vec<Vector>, style: &Drawn, plot: &Plot) -> Option<Mark> {
    let corners =
        clipping::polygon(top.into_iter().chain(bottom.into_iter().rev()).collect(), plot.clip());
    let unlined = Drawn { stroke: Color::NONE, ..style.clone() };
    (corners.len() > 2).then(|| mark(&unlined, Polygon(corners.into(), FillRule::NonZero)))
}
