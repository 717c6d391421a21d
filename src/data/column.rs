//! Gives a column its type, from all its cells, and so each cell its meaning.
//!
//! Equality, order, keys and arithmetic all take their values from `Column::meaning`.

use super::numerals::{self, Evidence, Mark};
use super::units::Measure;
use crate::format::amounts::{Amount, Dimension};
use crate::format::dates::{DateOrder, Moment, WrittenDate};

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Number(f64),
    Date(Moment),
    Text,
    /// Text in a column of numbers or dates.
    Stray,
    Missing,
    Doubt(Doubt),
}

/// Why a cell cannot be given a value. Rows are given by their index.
#[derive(Clone, Copy, Debug)]
pub enum Doubt {
    /// `1,234`, with both its readings.
    Decimal([f64; 2]),
    /// Two rows with different units.
    Units([u32; 2]),
    /// No row shows whether the day or the month is first.
    DayOrMonth,
    /// A row with its day first, and one with its month first.
    BothOrders([u32; 2]),
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Text,
    /// Every cell is missing.
    Blank,
    Numbers,
    /// Numbers with a unit: the row that shows it, and one that has another.
    Measures {
        example: u32,
        rival: Option<u32>,
    },
    Dates(Result<DateOrder, Doubt>),
}

/// What holds for all the columns of a file.
#[derive(Clone, Copy, Debug)]
pub struct Conventions {
    /// As `[data]` gives them.
    pub decimal: Option<Mark>,
    pub dates: Option<DateOrder>,
    pub has_no_dates: bool,
    pub first_year: i16,
    /// The decimal mark that goes with the file's separator.
    pub usual_mark: Mark,
    pub evidence: Evidence,
}

#[derive(Debug)]
pub struct Column {
    kind: Kind,
    /// Set if it is of durations or of sizes, in whatever units.
    pub dimension: Option<Dimension>,
    evidence: Evidence,
    conventions: Conventions,
}

pub fn is_missing_marker(text: &str) -> bool {
    const MARKERS: [&str; 11] =
        ["", "NA", "N/A", "NaN", "null", "-", "#N/A", "..", "...", "–", "—"];
    let text = text.trim();
    MARKERS.iter().any(|marker| marker.eq_ignore_ascii_case(text))
}

/// Whether a text by itself looks like a number or a date.
pub fn is_value(text: &str) -> bool {
    numerals::readings(text) != [None; 2]
        || Measure::of(text).is_some_and(|measure| measure.unit.is_common())
        || WrittenDate::of(text).is_some()
}

/// What the cells of a column have shown so far. Rows are given by their index.
#[derive(Default)]
struct Tally<'a> {
    numbers: usize,
    measures: usize,
    /// Of `measures`, those whose unit is a common one.
    common_measures: usize,
    dates: usize,
    words: usize,
    evidence: Evidence,
    first_measure: Option<(u32, Measure<'a>)>,
    other_unit: Option<u32>,
    /// A number with no unit, other than 0, which needs none.
    bare_number: Option<u32>,
    day_first: Option<u32>,
    month_first: Option<u32>,
    /// `1999-00` shows that `2000-01` is no month.
    has_a_season: bool,
    durations: usize,
    sizes: usize,
}

impl<'a> Tally<'a> {
    fn add(&mut self, row: u32, text: &'a str, conventions: Conventions) {
        let [with_point, with_comma] = numerals::readings(text);
        if let Some(number) = with_point.or(with_comma) {
            self.numbers += 1;
            self.evidence.note(text);
            self.bare_number = self.bare_number.or((number != 0.0).then_some(row));
        } else if let Some(date) = conventions.date(text) {
            self.dates += 1;
            match date {
                WrittenDate::Figures([Some(_), None]) => _ = self.day_first.get_or_insert(row),
                WrittenDate::Figures([None, Some(_)]) => _ = self.month_first.get_or_insert(row),
                _ => {}
            }
        } else if let Some(measure) = Measure::of(text) {
            self.measures += 1;
            self.common_measures += usize::from(measure.unit.is_common());
            self.evidence.note(measure.digits);
            let unit = measure.unit;
            self.count(unit.measuring().map(|unit| unit.dimension));
            if self.first_measure.get_or_insert((row, measure)).1.unit != unit {
                self.other_unit.get_or_insert(row);
            }
        } else if !is_missing_marker(text) {
            self.words += 1;
            self.count(Amount::of(text).map(|amount| amount.dimension));
            let is_digits = |part: &str, count| part.len() == count && part.parse::<u16>().is_ok();
            let parts = text.trim().split_once('-');
            self.has_a_season |=
                parts.is_some_and(|(year, next)| is_digits(year, 4) && is_digits(next, 2));
        }
    }

    fn count(&mut self, dimension: Option<Dimension>) {
        self.durations += usize::from(dimension == Some(Dimension::Time));
        self.sizes += usize::from(dimension == Some(Dimension::Size));
    }

    /// Words may stand among amounts, as `timeout` does, but no number that cannot be compared.
    fn dimension(&self) -> Option<Dimension> {
        let amounts = self.durations.max(self.sizes);
        let has_only_m = self.other_unit.is_none()
            && amounts == self.measures
            && self.first_measure.as_ref().is_some_and(|(_, first)| first.unit.may_be_metres());
        let is_sound = amounts >= self.measures
            && 2 * amounts > self.measures + self.dates + self.words
            && self.durations.min(self.sizes) == 0
            && self.bare_number.is_none();
        let dimension = if self.sizes > 0 { Dimension::Size } else { Dimension::Time };
        (is_sound && !has_only_m).then_some(dimension)
    }

    /// The type of most of its cells.
    fn kind(&self, given: Option<DateOrder>) -> Kind {
        let all = self.numbers + self.measures + self.dates + self.words;
        if 2 * self.dates > all && !self.has_a_season {
            return Kind::Dates(match (given, self.day_first, self.month_first) {
                (Some(order), ..) => Ok(order),
                (_, Some(_), None) => Ok(DateOrder::DayFirst),
                (_, None, Some(_)) => Ok(DateOrder::MonthFirst),
                (_, Some(one), Some(other)) => Err(Doubt::BothOrders([one, other])),
                (_, None, None) => Err(Doubt::DayOrMonth),
            });
        }
        if let Some((example, _)) = self.first_measure
            && (2 * (self.numbers + self.measures) > all || 2 * self.common_measures == all)
        {
            let rival = self.other_unit.or(self.bare_number);
            // `9a`, `9b` and `10` are names, but `9 kg` and `900 g` are meant as weights.
            if rival.is_none() || self.common_measures == self.measures {
                return Kind::Measures { example, rival };
            }
        }
        match self.numbers {
            _ if all == 0 => Kind::Blank,
            numbers if 2 * numbers >= all => Kind::Numbers,
            _ => Kind::Text,
        }
    }
}

impl Conventions {
    fn date(self, text: &str) -> Option<WrittenDate> {
        WrittenDate::with_years_from(text, self.first_year).filter(|_| !self.has_no_dates)
    }
}

impl Column {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, conventions: Conventions) -> Self {
        let mut tally = Tally::default();
        for (row, text) in cells.enumerate() {
            tally.add(row as u32, text, conventions);
        }
        let (kind, dimension) = (tally.kind(conventions.dates), tally.dimension());
        Self { kind, dimension, evidence: tally.evidence, conventions }
    }

    pub fn is_of_text(&self) -> bool {
        matches!(self.kind, Kind::Text)
    }

    /// Whether its cells are dates, or numbers with a unit.
    pub fn has_dates_or_units(&self) -> bool {
        matches!(self.kind, Kind::Measures { .. } | Kind::Dates(_))
    }

    pub fn has_values(&self) -> bool {
        !matches!(self.kind, Kind::Text | Kind::Blank) || self.dimension.is_some()
    }

    /// What a cell is worth in a column of durations or sizes.
    pub fn amount(&self, text: &str) -> Option<Amount> {
        self.dimension.and_then(|_| self.amount_of_any(text))
    }

    /// Likewise in any column, whose decimal mark it has.
    pub fn amount_of_any(&self, text: &str) -> Option<Amount> {
        let Some(measure) = Measure::of(text) else { return Amount::of(text) };
        match self.number(measure.digits, measure.readings(), None) {
            Meaning::Number(count) => Some(measure.unit.measuring()?.amount(count)),
            _ => None,
        }
    }

    pub fn meaning(&self, text: &str) -> Meaning {
        // A plain number is one in any column.
        let readings = numerals::readings(text);
        if readings != [None; 2] {
            return self.number(text, readings, None);
        }
        match self.kind {
            Kind::Text if self.dimension.is_none() => Meaning::Text,
            _ if is_missing_marker(text) => Meaning::Missing,
            Kind::Text => Meaning::Text,
            Kind::Blank | Kind::Numbers => Meaning::Stray,
            Kind::Measures { example, rival } => match (Measure::of(text), rival) {
                (None, _) => Meaning::Stray,
                (Some(_), Some(rival)) => Meaning::Doubt(Doubt::Units([example, rival])),
                (Some(measure), None) => {
                    self.number(measure.digits, measure.readings(), measure.customary_mark())
                }
            },
            Kind::Dates(order) => date(self.conventions.date(text), order),
        }
    }

    fn number(&self, digits: &str, readings: [Option<f64>; 2], customary: Option<Mark>) -> Meaning {
        let Conventions { decimal, usual_mark, evidence, .. } = self.conventions;
        let mark = match (decimal, readings) {
            (Some(mark), _) => mark,
            (None, [Some(a), Some(b)]) if a != b => {
                match self.evidence.decide(customary, evidence, usual_mark, digits) {
                    Some(mark) => mark,
                    None => return Meaning::Doubt(Doubt::Decimal([a.min(b), a.max(b)])),
                }
            }
            (None, [Some(_), _]) => Mark::Point,
            (None, [None, _]) => Mark::Comma,
        };
        readings[mark as usize].map_or(Meaning::Stray, Meaning::Number)
    }
}

fn date(written: Option<WrittenDate>, order: Result<DateOrder, Doubt>) -> Meaning {
    match (written, order) {
        (None, _) => Meaning::Stray,
        (Some(WrittenDate::Sure(moment) | WrittenDate::Month(moment)), _) => Meaning::Date(moment),
        (Some(WrittenDate::Figures(readings)), Ok(order)) => {
            readings[order as usize].map_or(Meaning::Stray, Meaning::Date)
        }
        (Some(WrittenDate::Figures([Some(a), Some(b)])), _) if a.instant() == b.instant() => {
            Meaning::Date(a)
        }
        (Some(WrittenDate::Figures(_)), Err(doubt)) => Meaning::Doubt(doubt),
    }
}
