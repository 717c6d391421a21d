//! Numbers that carry a unit: `$1,200`, `45%`, `9 kg`.

use super::numerals::{self, Mark};
use crate::format::amounts::Measuring;

const CURRENCY_SIGNS: [char; 14] =
    ['$', '£', '€', '¥', '₹', '₩', '₽', '₺', '₪', '₫', '฿', '₴', '₦', '₱'];
const CURRENCY_CODES: &str = "USD EUR GBP CHF JPY CAD AUD NZD CNY INR SEK NOK DKK PLN CZK HUF BRL \
    MXN ZAR kr kr. Kr Fr. Rs Rs. Rp RM zł Kč Ft";
/// A column of two different endings is text, as with `9a` and `9b`, unless they are among these.
const COMMON_UNITS: &str = "% ‰ ° °C °F mg g kg t lb oz mm cm m km in ft mi ml cl l L m² km² ha \
    month year km/h m/s mph px k K M G bn";
/// These are common too, with or without a prefix such as k or M.
const SCALED_UNITS: &str = "b bit bps bit/s b/s B/s iB/s Hz W Wh J V op ops/s FLOPS";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit<'a> {
    /// Only a currency can stand first: `Q1` and `Room 12` are names.
    before: &'a str,
    after: &'a str,
}

pub struct Measure<'a> {
    pub unit: Unit<'a>,
    pub digits: &'a str,
    /// Whether a minus stands before the currency, or brackets around it as in accounts.
    is_negated: bool,
}

impl<'a> Measure<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let text = text.trim();
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let negated = bracketed.or(text.strip_prefix(['-', '\u{2212}']));
        let rest = negated.unwrap_or(text.strip_prefix('+').unwrap_or(text));

        let first_digit = rest.find(|letter: char| letter.is_ascii_digit())?;
        let start = match rest[..first_digit].trim_end_matches(['-', '\u{2212}']) {
            // `Rs.` ends in a point, and so does the `$.` of `$.50`.
            before if is_currency(before.trim()) => before.len(),
            before => before.trim_end_matches(['.', '-']).len(),
        };
        let end = rest.rfind(|letter: char| letter.is_ascii_digit())? + 1;
        // `1 day` and `3 days` have one unit, but `m` and `ms` are two.
        let after = rest[end..].trim();
        let is_a_plural =
            |word: &&str| word.chars().count() > 1 && !word.ends_with('/') && !word.ends_with("bp");
        let singular = after.strip_suffix('s').filter(is_a_plural);
        let unit = Unit { before: rest[..start].trim(), after: singular.unwrap_or(after) };
        let measure = Self { unit, digits: &rest[start..end], is_negated: negated.is_some() };
        let is_sound = unit.is_plausible() && (bracketed.is_none() || unit.is_money());
        (is_sound && measure.readings() != [None; 2]).then_some(measure)
    }

    /// Its unit as it is written, which is a currency if that stands first.
    pub fn unit_name(text: &'a str) -> Option<&'a str> {
        let Unit { before, .. } = Self::of(text)?.unit;
        let after = text.rsplit(|letter: char| letter.is_ascii_digit()).next()?;
        Some(if before.is_empty() { after.trim().trim_end_matches(')') } else { before })
    }

    /// As `numerals::readings`.
    pub fn readings(&self) -> [Option<f64>; 2] {
        let signed = |number: f64| if self.is_negated { 0.0 - number } else { number };
        numerals::readings(self.digits).map(|reading| reading.map(signed))
    }

    /// The decimal mark that goes with its currency, where the digits leave a doubt.
    pub fn customary_mark(&self) -> Option<Mark> {
        let Unit { before, after } = self.unit;
        let has_comma = self.digits.contains(',');
        if matches!(before, "$" | "£" | "¥" | "₹") || (is_currency(before) && has_comma) {
            Some(Mark::Point)
        } else if (after == "€" || before == "R$") && !has_comma {
            Some(Mark::Comma)
        } else {
            None
        }
    }
}

impl Unit<'_> {
    fn is_plausible(self) -> bool {
        let is_of_a_unit = |letter: char| letter.is_alphabetic() || "%‰°/²³".contains(letter);
        let is_word = self.after.len() <= 16 && self.after.chars().all(is_of_a_unit);
        let has_a_part = !self.before.is_empty() || !self.after.is_empty();
        has_a_part
            && (self.before.is_empty() || is_currency(self.before))
            && (is_word || is_currency(self.after))
    }

    fn is_money(self) -> bool {
        is_currency(self.before) || is_currency(self.after)
    }

    pub fn is_common(self) -> bool {
        let is_in = |units: &str, name: &str| units.split(' ').any(|unit| unit == name);
        // `ms/op` is as common as `ms`, but `9d` is more likely a name than days.
        let counted = self.after.split('/').next().filter(|&name| name != "d");
        self.is_money()
            || is_in(COMMON_UNITS, self.after)
            || is_in(
                SCALED_UNITS,
                self.after.trim_start_matches(['µ', 'm', 'k', 'K', 'M', 'G', 'T']),
            ) && self.after != "b"
            || counted.and_then(Measuring::named).is_some()
    }

    /// What it is worth, if it is one of time or size.
    pub fn measuring(self) -> Option<Measuring> {
        Measuring::named(self.after).filter(|_| self.before.is_empty())
    }

    pub fn may_be_metres(self) -> bool {
        self.after == "m"
    }
}

/// A sign can follow the letters of a country, as in `US$`.
fn is_currency(text: &str) -> bool {
    match text.strip_suffix(CURRENCY_SIGNS) {
        Some(country) => {
            country.len() <= 2 && country.bytes().all(|byte| byte.is_ascii_uppercase())
        }
        None => text.len() > 1 && CURRENCY_CODES.split(' ').any(|code| code == text),
    }
}
