//! An axis at one length: its ends, and as many labelled ticks as have room.

use std::collections::HashSet;

use super::axis::{Axis, Periods};
use super::lettering::{line_height, plain, shortened, wrapped, wrapped_as_code};
use super::ticks::{self, MOST_TICKS, Notation, Steps};
use super::{calendar, numerals};
use crate::base::limits::PLOTTED;
use crate::base::{Edition, Fault, Vector, shifted};
use crate::format::Quantity;
use crate::raster::text::{Anchor, Text, Typesetting};

/// The least distance between ticks along x and along y, in sizes of the text.
const TICK_SPACING: [f64; 2] = [5.0, 2.2];
/// However long an axis is, it has no more round ticks than this.
const MOST_SHOWN: f64 = 11.0;
/// Likewise from version 3.
const FEWER_SHOWN: f64 = 9.0;
/// The least space between labels along x and along y, in sizes of the text.
const LABEL_SPACING: [f64; 2] = [1.0, 0.2];
/// More `ticks` than this can have no labels of their own on any canvas.
const MOST_GIVEN: usize = 5_000;

/// A place is at most this many pixels away, so that clipping a line to it is still accurate.
const FARTHEST: f64 = 1e15;

/// What is proportional to the distance along an axis.
enum Spread {
    Value,
    Logarithm,
    /// The count of these periods.
    Periods(Vec<f64>),
}

impl Spread {
    fn of(&self, value: f64) -> f64 {
        match self {
            Self::Value => value,
            // The whisker of a small value can pass zero.
            Self::Logarithm => libm::log10(if value < 0.0 { 0.0 } else { value }),
            Self::Periods(times) => {
                let index =
                    times.partition_point(|&time| time <= value).clamp(1, times.len() - 1) - 1;
                index as f64 + (value - times[index]) / (times[index + 1] - times[index])
            }
        }
    }
}

pub struct Ruler {
    /// As `spread` gives them.
    ends: [f64; 2],
    spread: Spread,
    pub ticks: Vec<(f64, Text)>,
    /// Whether its labels read upward.
    pub is_turned: bool,
}

/// What an axis has to fit into.
#[derive(Clone, Copy)]
pub struct Room<'a> {
    pub direction: usize,
    pub length: f64,
    /// How far a category's name may reach out from the axis.
    pub depth: f64,
    /// What must stay free past the highest value, and past the lowest if that is negative.
    pub headroom: f64,
    pub letters: &'a Typesetting,
    pub edition: Edition,
}

impl Ruler {
    pub fn between(ends: [f64; 2], axis: &Axis) -> Self {
        let spread = match &axis.periods {
            Some(periods) => Spread::Periods(periods.times.clone()),
            None if axis.is_log => Spread::Logarithm,
            None => Spread::Value,
        };
        Self { ends: ends.map(|end| spread.of(end)), spread, ticks: Vec::new(), is_turned: false }
    }

    /// Where a value lies between the `pixels` of its two ends.
    pub fn place(&self, value: f64, [first, last]: [f64; 2]) -> f64 {
        let value = self.spread.of(value);
        let share = (value - self.ends[0]) / (self.ends[1] - self.ends[0]).max(f64::MIN_POSITIVE);
        (first + share * (last - first)).clamp(-FARTHEST, FARTHEST)
    }

    pub fn size_of(&self, label: &Text) -> Vector {
        if self.is_turned { label.frame.size().transposed() } else { label.frame.size() }
    }

    /// How far its labels reach out from it.
    pub fn depth(&self, direction: usize) -> f64 {
        self.ticks.iter().map(|(_, label)| self.size_of(label)[1 - direction]).fold(0.0, f64::max)
    }

    pub fn of(axis: &Axis, room: Room<'_>) -> Result<Self, Fault> {
        let span = with_headroom(axis, room);
        let anchor = [Anchor::Top, Anchor::Right][room.direction];
        let room = Room { letters: &Typesetting { anchor, ..room.letters.clone() }, ..room };
        let mut ways = match (axis.quantity(), &axis.ticks) {
            _ if !axis.is_shown && axis.has_grid != Some(true) => {
                return Ok(Self::between(span, axis));
            }
            (Quantity::Categories, _) => return Self::of_categories(axis, room),
            (_, Some(given)) => return Self::of_given(axis, span, given, room),
            _ if let Some(periods) = &axis.periods => {
                return Self::of_periods(axis, span, periods, room);
            }
            // Round times about a single one would all be times at which nothing happened.
            (Quantity::Dates, _)
                if let (Some([only, last]), [None, None]) = (axis.extent, axis.limits)
                    && only == last =>
            {
                return Self::of_given(axis, span, &[only], room);
            }
            _ => ticks::ways(axis, span, MOST_TICKS),
        };
        // A histogram's ticks stand between its bins.
        let is_on_edges = |way: &Steps| {
            let inside = way.ticks.iter().filter(|tick| (span[0]..=span[1]).contains(tick));
            inside.clone().count() > 1 && inside.into_iter().all(|tick| axis.edges.contains(tick))
        };
        if ways.iter().any(is_on_edges) {
            ways.retain(is_on_edges);
        }
        let most = (room.length / (TICK_SPACING[room.direction] * room.letters.size)).clamp(
            2.0,
            if room.edition.has_telling_charts { FEWER_SHOWN } else { MOST_SHOWN } - 1.0,
        ) + 1.0;
        let mut last_tried = None;
        for mut way in ways {
            if axis.is_log {
                way.ticks.retain(|&tick| axis.can_label(tick));
            }
            let (ends, ticks) = trimmed(&way, span, axis, room);
            let is_too_fine = ticks.len() as f64 > most.max(4.0)
                || !ticks.iter().all(|&tick| axis.can_label(tick));
            if ticks.is_empty() || is_too_fine {
                continue;
            }
            let ruler = Self::between(ends, axis).labelled(&ticks, way.notation, axis, room)?;
            // Past two or three ticks, coarser steps would only stretch the axis.
            let is_coarsest = ticks.len() <= 2 || (ticks.len() == 3 && ticks[1] == 0.0);
            if is_coarsest || (ticks.len() as f64 <= most && ruler.is_clear(room, LABEL_SPACING)) {
                return Ok(ruler);
            }
            last_tried = Some(ruler);
        }
        if last_tried.is_none() && axis.format.is_some() {
            let help = "give `format` more digits, move `min` and `max` apart, or list `ticks`";
            return Err(Fault::new("an axis's `format` would round all of its ticks", help));
        }
        Ok(last_tried.unwrap_or(Self::between(span, axis)))
    }

    fn of_given(
        axis: &Axis,
        [low, high]: [f64; 2],
        given: &[f64],
        room: Room<'_>,
    ) -> Result<Self, Fault> {
        let ticks = given.iter().step_by(given.len().div_ceil(MOST_GIVEN).max(1)).copied();
        let ticks = Vec::from_iter(ticks.filter(|tick| (low..=high).contains(tick)));
        let notation = match axis.quantity() {
            Quantity::Dates => Notation::Dates(calendar::step_of(&ticks)),
            _ => Notation::AsTheyAre,
        };
        Self::between([low, high], axis).labelled(&ticks, notation, axis, room)
    }

    /// Each period has its label if there is room, upright if need be; else every second or third.
    fn of_periods(
        axis: &Axis,
        span: [f64; 2],
        periods: &Periods,
        room: Room<'_>,
    ) -> Result<Self, Fault> {
        const CLOSE: [f64; 2] = [0.4, 0.1];
        let times = periods.times.iter().copied().filter(|time| (span[0]..=span[1]).contains(time));
        let times = Vec::from_iter(times);
        let band = room.length / times.len().max(1) as f64;
        let every = |stride: usize| {
            let ticks = Vec::from_iter(times.iter().copied().step_by(stride));
            Self::between(span, axis).labelled(&ticks, periods.notation, axis, room)
        };
        if band > line_height(room.letters)? {
            let mut ruler = every(1)?;
            if !ruler.is_clear(room, CLOSE) && room.direction == 0 {
                let letters = Typesetting { anchor: Anchor::Right, ..room.letters.clone() };
                for (_, label) in &mut ruler.ticks {
                    *label = plain(&label.words.replace('\n', " "), &letters)?;
                }
                ruler.is_turned = true;
            }
            if ruler.is_clear(room, [0.0; 2]) {
                return Ok(ruler);
            }
        }
        for stride in [2, 3, 4, 6, 12, 24, 60, 120] {
            if band * stride as f64 > 2.0 * room.letters.size
                && let ruler = every(stride)?
                && ruler.is_clear(room, LABEL_SPACING)
            {
                return Ok(ruler);
            }
        }
        every(times.len().div_ceil(2).max(1))
    }

    fn labelled(
        mut self,
        ticks: &[f64],
        notation: Notation,
        axis: &Axis,
        room: Room<'_>,
    ) -> Result<Self, Fault> {
        for (&tick, usual) in ticks.iter().zip(notation.labels(ticks, axis.unit_of_ticks())?) {
            let label = match axis.tick_text(tick) {
                Some(text) => text.to_string(),
                None => axis.formatted(tick, usual)?,
            };
            self.ticks.push((tick, plain(&label, room.letters)?));
        }
        Ok(self)
    }

    /// Whether its labels all differ, and stand `spacing` apart, in sizes of the text.
    fn is_clear(&self, room: Room<'_>, spacing: [f64; 2]) -> bool {
        let words = HashSet::<_>::from_iter(self.ticks.iter().map(|(_, label)| &label.words));
        let are_apart = |pair: &[(f64, Text)]| {
            let [first, second] = [0, 1].map(|one| self.place(pair[one].0, [0.0, room.length]));
            let [one, other] = [0, 1].map(|one| self.size_of(&pair[one].1)[room.direction]);
            second - first >= (one + other) / 2.0 + spacing[room.direction] * room.letters.size
        };
        words.len() == self.ticks.len() && self.ticks.windows(2).all(are_apart)
    }

    /// Names are wrapped if that is enough. Otherwise they stand across the axis, perhaps shortened,
    /// and if even single lines have no room, only every second or third is shown.
    fn of_categories(axis: &Axis, room: Room<'_>) -> Result<Self, Fault> {
        const MOST_LINES: usize = 4;
        let (names, line) = (axis.category_labels()?, line_height(room.letters)? + 1.0);
        let indices = match &axis.ticks {
            Some(given) => Vec::from_iter(given.iter().map(|&index| index as usize)),
            None => Vec::from_iter(0..names.len()),
        };
        let least_gap = indices.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(1).max(1);
        let band = room.length / names.len() as f64 * least_gap as f64;
        let mut ruler = Self::between(axis.span(), axis);
        if room.direction == 0 && band > line {
            let lines = ((room.depth / line) as usize).clamp(1, MOST_LINES);
            let width = band - room.letters.size / 2.0;
            let level = |&index: &usize| {
                let (name, is_telling) = (&names[index], room.edition.has_telling_charts);
                let as_code =
                    || wrapped_as_code(name, room.letters, width, lines).filter(|_| is_telling);
                Some((index as f64, wrapped(name, room.letters, width, lines).or_else(as_code)?))
            };
            if let Some(ticks) = indices.iter().map(level).collect() {
                return Ok(Self { ticks, ..ruler });
            }
        }
        if room.direction == 0 && axis.is_ordinal {
            let longest = names.iter().max_by_key(|name| name.len()).map_or("", |name| name);
            let width = plain(longest, room.letters)?.frame.size().x + room.letters.size;
            for &index in indices.iter().step_by((width / band).ceil().max(1.0) as usize) {
                ruler.ticks.push((index as f64, plain(&names[index], room.letters)?));
            }
            return Ok(ruler);
        }
        ruler.is_turned = room.direction == 0;
        let letters = Typesetting { anchor: Anchor::Right, ..room.letters.clone() };
        let lines = ((band / line) as usize).clamp(1, MOST_LINES);
        for &index in indices.iter().step_by((line / band).ceil().max(1.0) as usize) {
            ruler
                .ticks
                .push((index as f64, shortened(&names[index], &letters, room.depth, lines)?));
        }
        Ok(ruler)
    }
}

fn with_headroom(axis: &Axis, room: Room<'_>) -> [f64; 2] {
    let [low, high] = axis.span();
    if room.headroom == 0.0 || axis.quantity() == Quantity::Categories {
        return [low, high];
    }
    let is_padded =
        [low < 0.0 && axis.limits[0].is_none(), high != 0.0 && axis.limits[1].is_none()];
    let padded_ends = is_padded.iter().filter(|&&is_padded| is_padded).count() as f64;
    let share = room.headroom / (room.length - padded_ends * room.headroom).max(room.length / 2.0);
    let [below, above] = is_padded.map(|is_padded| if is_padded { share.min(0.5) } else { 0.0 });
    if axis.is_log {
        // The headroom is a share of the axis's length. In version 3 that runs from the power of
        // ten below the least value.
        let foot = if room.edition.has_telling_charts {
            shifted(1.0, numerals::exponent(low))
        } else {
            low
        };
        return [low, (high * libm::pow(high / foot, above)).min(PLOTTED * 1e9)];
    }
    [low - below * (high - low), high + above * (high - low)]
}

/// The ends of an axis with these steps, and the ticks between them.
fn trimmed(
    way: &Steps,
    [low, high]: [f64; 2],
    axis: &Axis,
    room: Room<'_>,
) -> ([f64; 2], Vec<f64>) {
    let within = |[low, high]: [f64; 2]| {
        Vec::from_iter(way.ticks.iter().copied().filter(|tick| (low..=high).contains(tick)))
    };
    let mut ends = [low, high];
    if axis.ends_on_ticks || within(ends).len() < 2 {
        let outermost =
            [way.ticks.first().map(|at| at.min(low)), way.ticks.last().map(|at| at.max(high))];
        // Where the values are printed, no tick is needed past the greatest.
        let stops_short =
            room.edition.has_telling_charts && room.headroom > 0.0 && within(ends).len() > 2;
        let growing_ends: &[usize] = if stops_short { &[0] } else { &[0, 1] };
        for &end in growing_ends {
            ends[end] = outermost[end].filter(|_| axis.limits[end].is_none()).unwrap_or(ends[end]);
        }
    }
    (ends, within(ends))
}
