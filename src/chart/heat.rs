//! A heat map, with the legend of its shades.

use std::collections::HashSet;

use super::frame::Page;
use super::keys::{LegendPlace, SHADES};
use super::lettering::{Spot, line_height, plain, shortened};
use super::palette::faded;
use super::plot::{Plot, mark};
use super::ruler::{Room, Ruler};
use super::values;
use crate::base::{Color, Fault, Rect, Vector};
use crate::raster::text::{Anchor, Typesetting};
use crate::render::{AnyPrimitive, Drawn, Mark, Rounded};

/// Tiles of this size have a pixel between them.
const PARTED_FROM: f64 = 8.0;
const MOST_EMPTY: usize = 20_000;
/// The legend's bar is no longer than this, in sizes of the text.
const LONGEST_BAR: f64 = 18.0;

/// The strip at the right that is kept for the legend.
pub struct ShadeLegend {
    ruler: Ruler,
    left: f64,
    right: f64,
}

impl Page<'_> {
    /// The values of the palest and the deepest shade. Zero lies in the middle if it is passed.
    fn shade_span(&self) -> [f64; 2] {
        let axis = &self.chart.axes[SHADES];
        match axis.span() {
            [low, high] if low < 0.0 && high > 0.0 && axis.limits == [None; 2] => {
                [low.min(-high), high.max(-low)]
            }
            span => span,
        }
    }

    fn has_shade_legend(&self) -> bool {
        self.chart.legend != Some(LegendPlace::None) && self.chart.axes[SHADES].is_shown
    }

    pub fn reserve_shade_legend(&mut self) -> Result<ShadeLegend, Fault> {
        let (axis, letters) = (&self.chart.axes[SHADES], &self.chart.letters);
        let length = self.ems(LONGEST_BAR).min(0.6 * self.free.size().y);
        let ruler = Ruler::of(
            axis,
            Room {
                direction: 1,
                length,
                depth: 0.0,
                headroom: 0.0,
                letters,
                edition: self.chart.edition,
            },
        )?;
        let right = self.free.max.x;
        if self.has_shade_legend() {
            let of_title =
                if axis.title.is_some() { line_height(letters)? + self.ems(0.4) } else { 0.0 };
            self.free.max.x -= self.ems(2.6) + ruler.depth(1) + of_title;
        }
        Ok(ShadeLegend { ruler, left: (self.free.max.x + self.ems(1.0)).round(), right })
    }

    /// The marks of its one series, and then of each rule.
    pub fn add_heat(&mut self, plot: &Plot, legend: ShadeLegend) -> Result<Vec<Vec<Mark>>, Fault> {
        let chart = self.chart;
        let (series, axis) = (&chart.series[0], &chart.axes[SHADES]);
        let ramp = Ruler::between(self.shade_span(), axis);
        if self.has_shade_legend() {
            self.add_shade_legend(&legend, &ramp, plot.rect)?;
        }
        let style = self.palette.style(series, 0);
        let shades = Vec::from_iter(series.tiles.iter().map(|tile| tile.shade));
        let least_area = chart.letters.size * chart.letters.size / 2.0;
        let may_fit = shades.len() as f64 * least_area < plot.rect.size().x * plot.rect.size().y;
        let words = values::of_an_axis(
            axis,
            if series.prints_values && may_fit { &shades } else { &shades[..1] },
        )?;
        if series.prints_values && !may_fit {
            self.left_out.add_many(&words[0], shades.len());
        }
        let (mut marks, mut labels) = (self.empty_tiles(plot), Vec::new());
        for (index, tile) in series.tiles.iter().enumerate() {
            let (rect, fill) =
                (tile_at(tile.at, plot), self.palette.shade(ramp.place(tile.shade, [0.0, 1.0])));
            let primitive = AnyPrimitive::Shared(series.style.corners.about(rect));
            marks.push(Mark::Drawn(Drawn { primitive, fill, ..style.clone() }));
            if !(series.prints_values && may_fit) {
                continue;
            }
            let (text, spot) =
                (plain(&words[index], &chart.letters)?, Spot::level(rect.center(), Anchor::Center));
            let fits = rect.encloses(spot.ink(&text));
            match fits.then(|| self.lettering.put(&text, spot, self.palette.ink_on(fill))).flatten()
            {
                Some(label) => labels.push(label),
                None => self.left_out.add(&text.words),
            }
        }
        marks.append(&mut labels);
        let mut rules = self.rules(plot);
        self.label_rules(&mut rules, plot)?;
        Ok([vec![marks], rules].concat())
    }

    /// Faint tiles where there is no value, which lead the eye along the rows and columns.
    fn empty_tiles(&self, plot: &Plot) -> Vec<Mark> {
        let (chart, mut marks) = (self.chart, Vec::new());
        let [columns, rows] = [0, 1].map(|direction| chart.axes[direction].known.categories.len());
        let size = plot.rect.size();
        if size.x < PARTED_FROM * columns as f64
            || size.y < PARTED_FROM * rows as f64
            || columns * rows > MOST_EMPTY
        {
            return marks;
        }
        let filled = HashSet::<_>::from_iter(chart.series[0].tiles.iter().map(|tile| tile.at));
        let style = Drawn {
            stroke: Color::NONE,
            fill: faded(self.palette.text, 0.07),
            ..chart.hairline.clone()
        };
        for at in (0..columns).flat_map(|column| (0..rows).map(move |row| [column, row])) {
            if !filled.contains(&at) {
                marks.push(mark(&style, Rounded { rect: tile_at(at, plot), radius: 0.0 }));
            }
        }
        marks
    }

    fn add_shade_legend(
        &mut self,
        legend: &ShadeLegend,
        ramp: &Ruler,
        plot: Rect,
    ) -> Result<(), Fault> {
        let (chart, ShadeLegend { ruler, left, right }) = (self.chart, legend);
        let inset = if plot.size().y > self.ems(6.0) { self.ems(0.5) } else { 0.0 };
        let length = self.ems(LONGEST_BAR).min(plot.size().y - 2.0 * inset).round();
        let top = (plot.center().y - length / 2.0).round();
        let (bottom, edge) = (top + length, left + self.ems(1.0));
        // The bar shows the values that there are, in the colours that the tiles give them.
        let [first, last] = chart.axes[SHADES].span().map(|end| ramp.place(end, [0.0, 1.0]));
        for step in 0..=length as usize {
            let (y, share) = (bottom - step as f64, first + (last - first) * step as f64 / length);
            let style = Drawn {
                stroke: Color::NONE,
                fill: self.palette.shade(share),
                ..chart.hairline.clone()
            };
            let rect =
                Rect::spanning(Vector::new(left - 0.5, y - 0.5), Vector::new(edge - 0.5, y + 0.5));
            self.marks.push(mark(&style, Rounded { rect, radius: 0.0 }));
        }
        let along = Ruler::between(chart.axes[SHADES].span(), &chart.axes[SHADES]);
        for (tick, label) in &ruler.ticks {
            let at = Vector::new(edge + self.ems(0.5), along.place(*tick, [bottom, top]));
            if (top - 0.5..=bottom + 0.5).contains(&at.y) {
                self.marks.extend(self.lettering.put(
                    label,
                    Spot::level(at, Anchor::Left),
                    self.palette.text,
                ));
            }
        }
        if let Some(title) = &chart.axes[SHADES].title {
            let letters = Typesetting { anchor: Anchor::Center, ..chart.letters.clone() };
            let at = Vector::new(*right, plot.center().y);
            let spot = Spot { is_turned: true, ..Spot::level(at, Anchor::Right) };
            self.write(&shortened(title, &letters, plot.size().y, 1)?, spot, self.palette.text);
        }
        Ok(())
    }
}

/// On the edges of pixels.
fn tile_at(indices: [usize; 2], plot: &Plot) -> Rect {
    let mut rect = plot.rect;
    for (direction, index) in indices.into_iter().enumerate() {
        let [from, to] = [-0.5, 0.5].map(|side| plot.place(direction, index as f64 + side));
        let space = if to - from >= PARTED_FROM { 1.0 } else { 0.0 };
        rect.min[direction] = from.round() - 0.5;
        rect.max[direction] = (to.round() - space).max(from.round() + 1.0) - 0.5;
    }
    rect
}
