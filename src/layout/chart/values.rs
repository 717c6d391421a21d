//! Prints the value of each point beside it.

use super::frame::Page;
use super::keys::SeriesForm;
use super::lettering::{Spot, plain};
use super::numerals;
use super::plan::Series;
use super::plot::{Plot, Slot};
use super::stacking::Point;
use crate::base::{Color, Fault, Vector};
use crate::format::Quantity;
use crate::raster::text::{Anchor, Text};
use crate::render::Mark;

/// No chart has room for more values than this in one series.
const MOST_VALUES: usize = 1_000;

impl Page<'_> {
    fn value(&self, point: &Point, largest: f64) -> Result<Text, Fault> {
        let axis = &self.chart.axes[1 - self.chart.base];
        let usual = match axis.quantity() {
            Quantity::Numbers => numerals::of_a_point(point.value, largest),
            _ => axis.known.sample(point.value).text(),
        };
        plain(&axis.formatted(point.value, usual)?, &self.chart.letters)
    }

    /// The room that values need past the ends of their bars or points.
    pub fn room_for_values(&self) -> Result<f64, Fault> {
        let mut room = 0.0;
        for series in self.chart.series.iter().filter(|series| series.prints_values) {
            if series.is_stacked && series.form == SeriesForm::Bar {
                continue;
            }
            for point in series.points.iter().filter(|point| point.is_present()).take(MOST_VALUES) {
                room = (self.value(point, f64::MAX)?.frame.size()[1 - self.chart.base] + 4.0)
                    .max(room);
            }
        }
        Ok(room)
    }

    /// A colour that reads on the bar at this place, if there is one.
    fn ink_at(&self, at: Vector) -> Color {
        match self.bar_fills.iter().rev().find(|(bar, _)| bar.contains(at)) {
            Some((_, fill)) if fill.is_opaque() && fill.is_dark() => Color::WHITE,
            Some((_, fill)) if fill.is_opaque() => Color::BLACK,
            _ => self.palette.text,
        }
    }

    /// `slot` is that of its bars, if it has any.
    pub fn values(
        &mut self,
        series: &Series,
        slot: Option<Slot>,
        plot: &Plot,
    ) -> Result<Vec<Mark>, Fault> {
        let points = Vec::from_iter(series.points.iter().filter(|point| point.is_present()));
        if points.len() > MOST_VALUES {
            self.left_out += points.len();
            return Ok(Vec::new());
        }
        let base = self.chart.base;
        let (rising, [higher, lower]) = match base {
            0 => (Vector::new(0.0, -1.0), [Anchor::Bottom, Anchor::Top]),
            _ => (Vector::new(1.0, 0.0), [Anchor::Left, Anchor::Right]),
        };
        let ticks = plot.rulers[1 - base].ticks.iter().map(|(tick, _)| tick.abs());
        let largest = ticks.chain(points.iter().map(|point| point.value.abs())).fold(0.0, f64::max);
        let mut marks = Vec::new();
        for point in points {
            let (text, mut end) = (self.value(point, largest)?, self.end_of(point, plot));
            end[base] += slot.map_or(0.0, |slot| slot.offset);
            if !plot.clip().contains(end) || (series.is_stacked && point.value == 0.0) {
                continue;
            }
            let space = rising * if slot.is_some() { 3.0 } else { 5.0 };
            let (above, below) =
                (Spot::level(end + space, higher), Spot::level(end - space, lower));
            let (ink, size) = (self.palette.text, text.frame.size());
            let mut spots = vec![
                (above, self.ink_at(end + space * 2.0)),
                (below, self.ink_at(end - space * 2.0)),
            ];
            if let Some(bar) = slot.and_then(|slot| self.bar(point, slot, plot)) {
                let fits = size.x <= bar.size().x && size.y <= bar.size().y;
                let inside = fits.then_some((
                    Spot::level(bar.center(), Anchor::Center),
                    self.ink_at(bar.center()),
                ));
                let beyond = if point.value < 0.0 { below } else { above };
                // A value that is wider than its bar would lie on the next one.
                let is_turned = base == 0 && size.x > bar.size().x + 4.0;
                let beyond = (!series.is_stacked).then_some((Spot { is_turned, ..beyond }, ink));
                spots = beyond.into_iter().chain(inside).collect();
            }
            match spots.into_iter().find_map(|(spot, color)| self.lettering.put(&text, spot, color))
            {
                Some(mark) => marks.push(mark),
                None => self.left_out += 1,
            }
        }
        Ok(marks)
    }
}
