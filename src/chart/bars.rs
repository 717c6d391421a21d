//! Bars, and the whiskers that bars and dots can have.

use std::sync::Arc;

use super::frame::Page;
use super::keys::SeriesForm;
use super::plan::Series;
use super::plot::{Plot, mark};
use super::points::Point;
use crate::base::{Color, Rect, Vector};
use crate::raster::filler::FillRule;
use crate::raster::pen::Pen;
use crate::render::{AnyPrimitive, Drawn, Ends, Mark, Polygon};

/// The share of the room between two places that their bars take.
pub const BAR_SHARE: f64 = 0.76;
const WIDEST_BAR: f64 = 96.0;
/// How far a whisker's cap reaches to each side, at most.
pub const CAP: f64 = 6.0;
/// From the end of a bar that is cut to the two sides of its break, and how much those slant.
const BREAK: [f64; 2] = [7.0, 11.0];
const SLANT: f64 = 3.0;

/// Where the bars of one series stand about their places.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    pub offset: f64,
    pub width: f64,
}

impl Page<'_> {
    /// One for each series. That of a series without bars has no width.
    pub fn slots(&self, plot: &Plot) -> Vec<Slot> {
        let (chart, places) = (self.chart, self.chart.bar_places());
        let pixels = Vec::from_iter(places.iter().map(|&at| plot.place(chart.base, at)));
        let gaps = pixels.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        let categories = chart.axes[chart.base].known.categories.len().max(1);
        let mut band = gaps.fold(plot.rect.size()[chart.base] / categories as f64, f64::min);
        if let Some(periods) = &chart.axes[chart.base].periods {
            let [first, second] = [0, 1].map(|index| plot.place(chart.base, periods.times[index]));
            band = band.min((second - first).abs());
        }
        let count = if chart.shares_one_slot() { 1.0 } else { chart.bars().count() as f64 };
        let pitch = (band * BAR_SHARE / count).min(WIDEST_BAR);
        // Whole widths keep bars equal when their edges are made crisp.
        let pitch = if pitch > 3.0 { pitch.round() } else { pitch };
        let width = if count > 1.0 && pitch > 6.0 { pitch - 1.0 } else { pitch.max(1.0) };
        let (mut slots, mut index) = (Vec::new(), 0.0);
        for series in &chart.series {
            if series.form != SeriesForm::Bar {
                slots.push(Slot::default());
                continue;
            }
            slots.push(Slot { offset: (index - (count - 1.0) / 2.0) * pitch, width });
            index = (index + 1.0) % count;
        }
        slots
    }

    /// The bars of a histogram fill their bins, but for a pixel between them.
    pub fn slot_at(&self, series: &Series, point: &Point, usual: Slot, plot: &Plot) -> Slot {
        if !series.is_binned || series.form != SeriesForm::Bar {
            return usual;
        }
        let (base, edges) = (self.chart.base, &self.chart.axes[self.chart.base].edges);
        let after = edges.partition_point(|&edge| edge <= point.at).clamp(1, edges.len() - 1);
        let [from, to] = [after - 1, after].map(|edge| plot.place(base, edges[edge]).round());
        let (from, to) = (from.min(to), from.max(to));
        let space = if to - from >= 4.0 { 1.0 } else { 0.0 };
        // A pixel's edges are half a pixel from its centre.
        let (middle, width) = ((from + space).midpoint(to) - 0.5, (to - from - space).max(1.0));
        Slot { offset: middle - plot.place(base, point.at), width }
    }

    /// `None` if it is wholly clipped.
    pub fn bar(&self, point: &Point, slot: Slot, plot: &Plot) -> Option<Rect> {
        let corner = |value: f64, side: f64| {
            let shift = Vector::new(slot.offset + side * slot.width / 2.0, 0.0);
            self.on_page(self.pixels(plot, point.at, value) + shift)
        };
        let (mut bar, clip) =
            (Rect::spanning(corner(point.start, -1.0), corner(point.end(), 1.0)), plot.clip());
        for axis in 0..2 {
            bar.min[axis] = bar.min[axis].max(clip.min[axis]);
            bar.max[axis] = bar.max[axis].min(clip.max[axis]);
        }
        (bar.size().x >= 0.0 && bar.size().y >= 0.0).then_some(bar)
    }

    pub fn bars(&mut self, series: &Series, usual: Slot, style: &Drawn, plot: &Plot) -> Vec<Mark> {
        let (base, mut bars, mut on_top) = (self.chart.base, Vec::<Rect>::new(), Vec::new());
        let whisker =
            self.whisker_style(self.palette.title, if usual.width >= 12.0 { 2.0 } else { 1.0 });
        for point in &series.points {
            let slot = self.slot_at(series, point, usual, plot);
            let shown = self.bar(point, slot, plot).filter(|_| point.value != 0.0 || series.floats);
            if let Some(mut bar) = shown {
                // However short a job is, it shows in a timeline.
                if series.floats {
                    bar.max[1 - base] = bar.max[1 - base].max(bar.min[1 - base] + 1.0);
                }
                // Bars in one column of pixels are drawn as one.
                let is_in_its_column = |last: &&mut Rect| {
                    slot.width <= 1.0
                        && last.min[base].round() == bar.min[base].round()
                        && last.touches(bar)
                };
                if let Some(pieces) = self.broken(bar, point, plot) {
                    self.note_fill(bar, style);
                    on_top.extend(pieces.map(|piece| mark(style, piece)));
                } else if let Some(last) = bars.last_mut().filter(is_in_its_column) {
                    *last = last.union(bar);
                } else {
                    bars.push(bar);
                }
            }
            on_top.extend(self.whisker(
                point,
                slot.offset,
                (slot.width / 4.0).min(CAP),
                &whisker,
                plot,
            ));
        }
        let mut marks = Vec::new();
        for bar in bars {
            self.note_fill(bar, style);
            let primitive = AnyPrimitive::Shared(series.style.corners.about(bar));
            marks.push(Mark::Drawn(Drawn { primitive, ..style.clone() }));
        }
        marks.append(&mut on_top);
        marks
    }

    fn note_fill(&mut self, bar: Rect, style: &Drawn) {
        if self.has_text_among_data && style.fill.is_visible() {
            self.bar_fills.add(bar, style.fill);
        }
    }

    /// The two pieces of a bar that goes on past the end of its axis, which would else seem to end there.
    fn broken(&self, bar: Rect, point: &Point, plot: &Plot) -> Option<[Polygon; 2]> {
        let (base, along) = (self.chart.base, 1 - self.chart.base);
        let end = plot.place(along, point.end());
        let (tip, foot) = match () {
            _ if end > bar.max[along] + 1.0 => (bar.max[along], bar.min[along]),
            _ if end < bar.min[along] - 1.0 => (bar.min[along], bar.max[along]),
            _ => return None,
        };
        let inward = (foot - tip).signum();
        let on_an_edge = |at: f64| at.floor() + 0.5;
        // A short bar has its break at a smaller size.
        let scale = ((foot - tip).abs() / (2.0 * BREAK[1])).min(1.0);
        let piece = |straight: f64, slanted: f64| {
            let (left, right) = (on_an_edge(bar.min[base]), on_an_edge(bar.max[base]));
            let [near, far] = [-SLANT, SLANT].map(|slant| tip + inward * scale * (slanted + slant));
            let corners = [(left, straight), (right, straight), (right, near), (left, far)];
            Polygon(corners.map(|(x, y)| self.on_page(Vector::new(x, y))).into(), FillRule::NonZero)
        };
        Some([piece(on_an_edge(foot), BREAK[1]), piece(on_an_edge(tip), BREAK[0])])
    }

    pub fn whisker_style(&self, stroke: Color, width: f64) -> Drawn {
        let pen = Some(Arc::new(Pen { width, ..Pen::PLAIN }));
        Drawn { stroke, fill: Color::NONE, pen, ..self.chart.hairline.clone() }
    }

    /// A line over a point's range, with a cap at each end that is within the plot.
    pub fn whisker(
        &mut self,
        point: &Point,
        offset: f64,
        cap: f64,
        style: &Drawn,
        plot: &Plot,
    ) -> Vec<Mark> {
        let Some(range) = point.range() else { return Vec::new() };
        let ends = range
            .map(|end| self.on_page(self.pixels(plot, point.at, end) + Vector::new(offset, 0.0)));
        if plot.clip().crossing(ends[0], ends[1]).is_none() {
            return Vec::new();
        }
        let on_a_pixel = |at: Vector| Vector::from(plot.clamped(at).nearest_pixel());
        let (mut lines, aside) =
            (vec![ends.map(on_a_pixel)], self.on_page(Vector::new(cap.round(), 0.0)));
        for end in ends.into_iter().filter(|&end| cap >= 1.0 && plot.clip().contains(end)) {
            lines.push([on_a_pixel(end) - aside, on_a_pixel(end) + aside]);
        }
        for line in &lines {
            self.avoid(line, style);
        }
        lines.into_iter().map(|line| mark(style, Ends(line))).collect()
    }
}
