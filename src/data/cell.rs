//! A cell: its spelling, the meaning that its column gives it, and what to say if it has none.

use std::sync::Arc;

use super::column::{Doubt, Meaning};
use super::reads::{self, Store};
use super::sheet::Sheet;
use super::units::Measure;
use super::{is_missing_marker, numerals};
use crate::base::{Fault, quoted};
use crate::format::amounts::Amount;
use crate::format::dates::Moment;

/// A number holds this many digits exactly.
const EXACT_DIGITS: usize = 15;

#[derive(Clone, Debug)]
pub struct Cell {
    pub(super) sheet: Arc<Sheet>,
    pub(super) row: u32,
    pub(super) column: u32,
}

impl Cell {
    pub fn text(&self) -> &str {
        if self.sheet.source.name.is_some() {
            let store = || Store::Sheet(self.sheet.clone());
            reads::note_cell(Arc::as_ptr(&self.sheet).addr(), store, (self.row, self.column));
        }
        self.sheet.text_at(self.row, self.column)
    }

    pub fn meaning(&self) -> Meaning {
        self.sheet.column(self.column).meaning(self.text())
    }

    /// What it is worth in a column of durations or sizes.
    pub fn amount(&self) -> Option<Amount> {
        self.sheet.column(self.column).amount(self.text())
    }

    /// Likewise, whatever the other cells of its column are.
    pub fn amount_alone(&self) -> Option<Amount> {
        self.sheet.column(self.column).amount_of_any(self.text())
    }

    /// The unit that it is written with, as in `9 kg` or `$5`.
    pub fn unit(&self) -> Option<&str> {
        Measure::unit_name(self.text())
    }

    /// What a text such as `'9 kg'` or `'31/03/2026'` means when it is compared with this cell.
    pub fn meaning_beside(&self, text: &str) -> Option<Meaning> {
        let column = self.sheet.column(self.column);
        let unit = |text| Measure::of(text).map(|measure| measure.unit);
        let is_alike = column.has_dates_or_units() && unit(text) == unit(self.text());
        is_alike.then(|| column.meaning(text))
    }

    pub fn is_in_a_column_of_text(&self) -> bool {
        !self.is_quoted() && self.sheet.column(self.column).is_of_text()
    }

    /// Equal for the cells of one column.
    pub fn column_id(&self) -> (usize, u32) {
        (Arc::as_ptr(&self.sheet).addr(), self.column)
    }

    /// Whether two numbers are equal only if they are spelt alike. A file spells one number in one
    /// way, so within a column `1.1` and `1.10` are two versions, and `007` and `7` two codes.
    pub fn is_told_by_spelling_from(&self, other: &Self) -> bool {
        let [unit, other_unit] = [self, other].map(|cell| Some(Measure::of(cell.text())?.unit));
        let [own_text, other_text] =
            [self, other].map(|cell| without_zero_fraction(cell.text().trim()));
        (self.column_id() == other.column_id() && own_text != other_text)
            || self.is_too_long_for_a_number()
            || other.is_too_long_for_a_number()
            || (unit.is_some() && other_unit.is_some() && unit != other_unit)
    }

    pub fn is_too_long_for_a_number(&self) -> bool {
        self.text().bytes().filter(u8::is_ascii_digit).count() > EXACT_DIGITS
    }

    pub fn is_empty(&self) -> bool {
        self.text().trim().is_empty()
    }

    pub fn is_missing(&self) -> bool {
        self.is_empty()
            || (is_missing_marker(self.text()) && matches!(self.meaning(), Meaning::Missing))
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Meaning::Number(number) = self.meaning() { Some(number) } else { None }
    }

    /// Its number, if it has no unit. One with a unit is also a text, to which others can be added.
    pub fn as_bare_number(&self) -> Option<f64> {
        let ends_in_a_digit = self.text().trim_end().ends_with(|last: char| last.is_ascii_digit());
        self.as_number().filter(|_| ends_in_a_digit && Measure::of(self.text()).is_none())
    }

    /// The number of `text`, if that has this cell's digits without its unit.
    pub fn number_without_unit(&self, text: &str) -> Option<f64> {
        let unsigned = |text: &str| text.trim().trim_start_matches(['-', '+']).trim().to_owned();
        Measure::of(self.text()).filter(|measure| unsigned(measure.digits) == unsigned(text))?;
        let size = self.as_number()?.abs();
        Some(if text.trim().starts_with('-') { 0.0 - size } else { size })
    }

    /// Whether it is a string of JSON or TOML.
    pub fn is_quoted(&self) -> bool {
        self.sheet.source.name.is_none()
    }

    /// Whether it would mislead to order it as text.
    pub fn looks_numeric(&self) -> bool {
        self.is_missing()
            || numerals::readings(self.text()) != [None; 2]
            || Measure::of(self.text()).is_some_and(|measure| measure.unit.is_common())
    }

    pub fn as_flag(&self) -> Option<bool> {
        let is_any = |words: [&str; 2]| {
            words.iter().any(|word| word.eq_ignore_ascii_case(self.text().trim()))
        };
        match self.as_bare_number() {
            Some(number) => Some(number != 0.0),
            None if is_any(["true", "yes"]) => Some(true),
            None => is_any(["false", "no"]).then_some(false),
        }
    }

    /// `No` is also a name and a country, so only `FALSE` counts as a spreadsheet's false.
    pub fn is_true(&self) -> bool {
        !self.is_empty()
            && self.as_bare_number() != Some(0.0)
            && !self.text().trim().eq_ignore_ascii_case("false")
    }

    pub fn number(&self) -> Result<f64, Fault> {
        match self.meaning() {
            Meaning::Number(number) => Ok(number),
            Meaning::Date(_) => Err(self.fault("is a date, not a number", DAYS_HELP)),
            Meaning::Text if let Some(amount) = self.amount() => {
                let help = format!("convert it with `| {}`", amount.dimension.filter());
                Err(self.is_not("a number", &help))
            }
            _ => Err(self.is_not(
                "a number",
                "correct it, give a fallback with `| float(0)`, or drop it from a list with \
                 `| select('number')`; join texts with `~`",
            )),
        }
    }

    pub fn date(&self) -> Result<Moment, Fault> {
        match self.meaning() {
            Meaning::Date(moment) => Ok(moment),
            _ => Moment::of(self.text()).ok_or_else(|| self.is_not("a date", DATE_HELP)),
        }
    }

    /// Why it is not what is `wanted`. `help` is for a cell that is neither missing nor in doubt.
    fn is_not(&self, wanted: &str, help: &str) -> Fault {
        match self.meaning() {
            Meaning::Doubt(doubt) => self.explain(doubt),
            _ if self.is_missing() => self.is_needed(),
            _ => self.fault(&format!("is not {wanted}"), help),
        }
    }

    /// The fault of a text in a column of numbers or dates.
    pub fn is_stray(&self) -> Fault {
        self.fault("stands among numbers or dates", "correct it, or leave it empty for a gap")
    }

    /// The fault of a missing cell.
    pub fn is_needed(&self) -> Fault {
        let help = "fill it in, give a fallback with `| default(0)`, skip the row with \
                    `if ... is not missing`, or drop it from a list with `| reject('missing')`";
        if self.is_empty() {
            return Fault::new(format!("{}: the cell is empty", self.place()), help);
        }
        self.fault("is a missing value", help)
    }

    pub fn explain(&self, doubt: Doubt) -> Fault {
        let example = |row: u32| {
            let number = self.sheet.origin(row).row;
            format!("row {number} has {}", quoted(self.sheet.text_at(row, self.column)))
        };
        let both = |[one, other]: [u32; 2]| format!("{}, and {}", example(one), example(other));
        match doubt {
            Doubt::Decimal([small, large]) => self.fault(
                &format!("could be {small} or {large}"),
                "say which in [data], with `decimal = \".\"` or `decimal = \",\"`",
            ),
            Doubt::DayOrMonth => self.fault(
                "could have its day or its month first",
                "say which in [data], with `dates = \"dmy\"` or `dates = \"mdy\"`",
            ),
            Doubt::Units(rows) => {
                let help = match self.sheet.column(self.column).dimension {
                    Some(dimension) => format!("convert each with `| {}`", dimension.filter()),
                    None => "give every cell one unit".to_owned(),
                };
                Fault::new(
                    format!("{}: the units are mixed: {}", self.place(), both(rows)),
                    help + ", or treat the cells as text with `| string`",
                )
            }
            Doubt::BothOrders(rows) => Fault::new(
                format!("{}: the day comes first and second: {}", self.place(), both(rows)),
                "write all the dates in one way; 2026-03-31 is never in doubt",
            ),
        }
    }

    fn place(&self) -> String {
        let column = quoted(&self.sheet.name_of(self.column));
        format!("{}, column {column}", self.sheet.origin(self.row))
    }

    fn fault(&self, what: &str, help: &str) -> Fault {
        Fault::new(format!("{}: {} {what}", self.place(), quoted(self.text())), help)
    }
}

/// `10.0` is ten, even as a version.
fn without_zero_fraction(text: &str) -> &str {
    text.trim_end_matches('0').strip_suffix('.').unwrap_or(text)
}

pub const DAYS_HELP: &str = "subtract another date to get days, as in `- '2026-01-01'`";
pub const DATE_HELP: &str = "write it as 2026-03-31, 31 Mar 2026 or March 31, 2026";
