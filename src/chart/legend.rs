//! The names of the series, in a strip of their own so that they cover no data.

use smol_str::SmolStr;

use super::frame::Page;
use super::keys::{LegendPlace, SeriesForm};
use super::lettering::{Spot, line_height, plain, shortened};
use super::names::drop_shared_start;
use super::plot::{dot, mark};
use crate::base::{Color, Fault, Rect, Vector};
use crate::raster::text::{Anchor, Text};
use crate::render::{Drawn, Ends, Rounded};

/// The most of the chart's free room that the legend takes.
const MOST_SHARE: f64 = 0.4;

/// A name, and the index of its series or slice; `None` for the count of those that have no room.
type Entry = (Text, Option<usize>);

struct Measures {
    /// From a swatch's left end to its name.
    indent: f64,
    row: f64,
    between: f64,
}

impl Page<'_> {
    pub fn add_legend(&mut self) -> Result<(), Fault> {
        let chart = self.chart;
        let names = chart.series.iter().map(|series| series.style.text.as_ref()).enumerate();
        let (mut names, indices): (Vec<_>, Vec<_>) =
            names.filter_map(|(index, name)| Some((name?.clone(), index))).unzip();
        if chart.edition.has_telling_charts {
            drop_shared_start(&mut names);
        }
        let names = Vec::from_iter(names.iter().zip(indices));
        let usual = if chart.series.len() > 1 { LegendPlace::Top } else { LegendPlace::None };
        self.add_names(&names, chart.legend.unwrap_or(usual))
    }

    /// Each name has the index of its colour.
    pub fn add_names(
        &mut self,
        names: &[(&SmolStr, usize)],
        place: LegendPlace,
    ) -> Result<(), Fault> {
        let (chart, size) = (self.chart, self.chart.letters.size);
        if names.is_empty() || place == LegendPlace::None {
            return Ok(());
        }
        let row = line_height(&chart.letters)? + (size / 4.0).round();
        let measures =
            Measures { indent: (1.8 * size).round(), row, between: (1.4 * size).round() };
        let (is_beside, mut room) = (place == LegendPlace::Right, self.free.size());
        room[usize::from(!is_beside)] *= MOST_SHARE;

        let mut entries = Vec::new();
        for &(name, index) in names {
            let text = shortened(name, &chart.letters, room.x - measures.indent, 1)?;
            entries.push((text, Some(index)));
        }
        let arranged = |entries: &[Entry]| {
            if is_beside {
                measures.in_columns(entries, room)
            } else {
                measures.in_rows(entries, room)
            }
        };
        let mut places = arranged(&entries);
        let mut shown = places.len();
        while places.len() < entries.len() && shown > 0 {
            shown -= 1;
            entries.truncate(shown);
            entries
                .push((plain(&format!("and {} more", names.len() - shown), &chart.letters)?, None));
            places = arranged(&entries);
        }
        for (name, _) in &names[shown..] {
            self.left_out.add(name);
        }
        let Some(whole) = places.iter().copied().reduce(Rect::union).map(Rect::size) else {
            return Ok(());
        };

        let mut corner = self.free.min;
        match place {
            LegendPlace::Right => {
                corner.x = self.free.max.x - whole.x;
                self.free.max.x = corner.x - measures.between;
            }
            LegendPlace::Bottom => {
                corner.y = self.free.max.y - whole.y;
                self.free.max.y = corner.y - (size / 2.0).round();
            }
            _ => self.free.min.y += whole.y + (size * 0.6).round(),
        }
        for ((text, series), place) in entries.iter().zip(places) {
            let start = corner + Vector::new(place.min.x, place.center().y);
            let spot = Spot::level(start + Vector::new(measures.indent, 0.0), Anchor::Left);
            self.write(text, spot, self.palette.text);
            if let &Some(index) = series {
                self.add_swatch(index, start.nearest_pixel().into());
            }
        }
        Ok(())
    }

    pub fn add_swatch(&mut self, index: usize, start: Vector) {
        let (chart, size) = (self.chart, self.chart.letters.size);
        let series = chart.only(SeriesForm::Pie).unwrap_or_else(|| &chart.series[index]);
        let (style, length) = (self.palette.style(series, index), (1.3 * size).round());
        let end = start + Vector::new(length, 0.0);
        self.marks.push(match series.form {
            SeriesForm::Line | SeriesForm::Step => mark(&style, Ends([start, end])),
            SeriesForm::Dots => dot(&style, end - Vector::new(size / 3.0, 0.0), size / 3.0),
            SeriesForm::Area | SeriesForm::Bar | SeriesForm::Pie | SeriesForm::Heat => {
                let half = (0.45 * size).round();
                let rect = Rect::about(end - Vector::new(half, 0.0), Vector::new(half, half));
                let stroke = if series.is_stacked { Color::NONE } else { style.stroke };
                mark(&Drawn { stroke, pen: None, ..style }, Rounded { rect, radius: 2.0 })
            }
        });
    }
}

impl Measures {
    fn size(&self, (text, _): &Entry) -> Vector {
        Vector::new(self.indent + text.frame.size().x, self.row)
    }

    /// The places of as many entries as fit in `room`, flowing like words.
    fn in_rows(&self, entries: &[Entry], room: Vector) -> Vec<Rect> {
        let (mut places, mut at) = (Vec::new(), Vector::ZERO);
        for size in entries.iter().map(|entry| self.size(entry)) {
            if at.x > 0.0 && at.x + size.x > room.x + 1.0 {
                at = Vector::new(0.0, at.y + self.row);
            }
            if at.y + size.y > room.y {
                break;
            }
            places.push(Rect { min: at, max: at + size });
            at.x += size.x + self.between;
        }
        places
    }

    /// Likewise, down columns of equal length.
    fn in_columns(&self, entries: &[Entry], room: Vector) -> Vec<Rect> {
        let most_rows = ((room.y / self.row) as usize).max(1);
        let even_rows = entries.len().div_ceil(entries.len().div_ceil(most_rows));
        let (mut places, mut left) = (Vec::new(), 0.0);
        for column in entries.chunks(even_rows) {
            let width = column.iter().map(|entry| self.size(entry).x).fold(0.0, f64::max);
            if left + width > room.x + 1.0 {
                break;
            }
            for (row, entry) in column.iter().enumerate() {
                let min = Vector::new(left, row as f64 * self.row);
                places.push(Rect { min, max: min + self.size(entry) });
            }
            left += width + self.between;
        }
        places
    }
}
