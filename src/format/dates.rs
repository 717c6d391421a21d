//! Dates as people write them. No clock, locale or system time zone is read.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::Offset;

use crate::base::{Fault, printable};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// The zones that `date` and mail print, with their hours from UTC. CST is that of North America.
const ZONES: [(&str, i8); 20] = [
    ("Z", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 1),
    ("BST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("JST", 9),
    ("AEST", 10),
    ("EDT", -4),
    ("EST", -5),
    ("CDT", -5),
    ("CST", -6),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
];
/// Two digits are a year from this to 99 years later, as in POSIX.
pub const FIRST_YEAR: i16 = 1969;
const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
const SECONDS_A_DAY: f64 = 86_400.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A date, perhaps with a time. Without an offset it counts as UTC.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    local: DateTime,
    offset: Option<Offset>,
}

/// What a text says about a date.
#[derive(Clone, Copy)]
pub enum WrittenDate {
    Sure(Moment),
    /// The first day of a month that is named alone.
    Month(Moment),
    /// `03/04/2026`, with its day first and with its month first. At least one is a date.
    Figures([Option<Moment>; 2]),
}

impl WrittenDate {
    pub fn of(text: &str) -> Option<Self> {
        Self::with_years_from(text, FIRST_YEAR)
    }

    /// `first_year` is the earliest that two digits can mean.
    pub fn with_years_from(text: &str, first_year: i16) -> Option<Self> {
        let year_of = |word: &str| year_of(word, first_year);
        let text = text.trim();
        if !(6..=48).contains(&text.len()) || text.bytes().filter(u8::is_ascii_digit).count() < 3 {
            return None;
        }
        let reordered = with_the_year_before_the_time(text);
        let (day, time, offset) = split_time(reordered.as_deref().unwrap_or(text))?;
        let moment = |year: i16, month: i8, day: i8| {
            Some(Moment { local: Date::new(year, month, day).ok()?.to_datetime(time), offset })
        };
        let words = day.split([' ', ',', '/', '.', '-']).filter(|word| !word.is_empty());
        let words: Vec<_> = words.skip_while(|word| position(&WEEKDAYS, word).is_some()).collect();
        // In figures there is one kind of separator, and nothing else.
        let separator =
            ['-', '/', '.'].into_iter().find(|&one| day.split(one).eq(words.iter().copied()));
        match words[..] {
            [month, day, year] | [day, month, year] if position(&MONTHS, month).is_some() => {
                let day = day.trim_end_matches(['s', 't', 'n', 'd', 'r', 'h']);
                moment(year_of(year)?, position(&MONTHS, month)?, small(day)?).map(Self::Sure)
            }
            [year, month, day] if year.len() == 4 && separator.is_some() => {
                moment(year_of(year)?, small(month)?, small(day)?).map(Self::Sure)
            }
            // `1.2.30` is more likely a version.
            [first, second, year] if separator.is_some_and(|one| one == '/' || year.len() == 4) => {
                let (first, second, year) = (small(first)?, small(second)?, year_of(year)?);
                let readings = [moment(year, second, first), moment(year, first, second)];
                readings.iter().any(Option::is_some).then_some(Self::Figures(readings))
            }
            [year, month] if separator == Some('-') && (year.len(), month.len()) == (4, 2) => {
                moment(year_of(year)?, small(month)?, 1).map(Self::Month)
            }
            [month, year] if year.len() == 4 => {
                moment(year_of(year)?, position(&MONTHS, month)?, 1).map(Self::Month)
            }
            _ => None,
        }
    }
}

/// The place, from 1, of an English name or of its first three or more letters.
fn position(names: &[&str], word: &str) -> Option<i8> {
    let is_start =
        |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    names.iter().position(is_start).filter(|_| word.len() >= 3).map(|index| index as i8 + 1)
}

/// For the name of a month or a weekday: how many of those there are, and its place from 1.
pub fn place_in_the_calendar(name: &str) -> Option<(i8, i8)> {
    position(&MONTHS, name)
        .map(|place| (12, place))
        .or(position(&WEEKDAYS, name).map(|place| (7, place)))
}

/// A number of one or two digits.
fn small(word: &str) -> Option<i8> {
    let is_digits = word.len() <= 2 && word.bytes().all(|byte| byte.is_ascii_digit());
    word.parse().ok().filter(|_| is_digits)
}

fn year_of(word: &str, first_year: i16) -> Option<i16> {
    match (word.len(), word.parse().ok()?) {
        (4, year @ 1000..) => Some(year),
        (2, year) => Some(first_year + (year - first_year).rem_euclid(100)),
        _ => None,
    }
}

/// `git log` and `date` print the year after the time: `Tue Mar 3 14:30:00 2026 +0100`.
fn with_the_year_before_the_time(text: &str) -> Option<String> {
    if !text.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return None;
    }
    let mut words = Vec::from_iter(text.split_whitespace());
    let time = words.iter().position(|word| word.contains(':'))?;
    let is_a_year = |word: &&str| word.len() == 4 && word.bytes().all(|byte| byte.is_ascii_digit());
    let year = time + words[time..].iter().position(is_a_year)?;
    words[time..=year].rotate_right(1);
    Some(words.join(" "))
}

/// The date's part of a text, its time or else midnight, and its offset.
fn split_time(text: &str) -> Option<(&str, Time, Option<Offset>)> {
    let Some(colon) = text.find(':') else { return Some((text, Time::midnight(), None)) };
    let day = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let rest = &text[day.len()..];
    let is_of_the_clock = |letter: char| letter.is_ascii_digit() || ":.,".contains(letter);
    let (clock, zone) =
        rest.split_at(rest.find(|letter| !is_of_the_clock(letter)).unwrap_or(rest.len()));
    let zone = zone.trim().to_ascii_uppercase();

    let (hour, minutes) = clock.split_once(':')?;
    let (hour, zone) = match (small(hour)?, zone.split_at_checked(2)) {
        (hour @ 1..=12, Some(("AM", zone))) => (hour % 12, zone),
        (hour @ 1..=12, Some(("PM", zone))) => (hour % 12 + 12, zone),
        (hour, _) => (hour, zone.as_str()),
    };
    let time = format!("{hour:02}:{minutes}").parse().ok()?;
    // Go prints both the offset and the zone's name.
    let offset = match zone.split_whitespace().collect::<Vec<_>>()[..] {
        [] => None,
        [name] if let Some(&(_, hours)) = ZONES.iter().find(|zone| zone.0 == name) => {
            Some(Offset::constant(hours))
        }
        [signed] => Some(offset_of(signed)?),
        [signed, name] if name.bytes().all(|byte| byte.is_ascii_uppercase()) => {
            Some(offset_of(signed)?)
        }
        _ => return None,
    };
    Some((day.trim_end_matches(['T', 't', ' ', ',']), time, offset))
}

/// `+01:00`, `+0100` or `+01`.
fn offset_of(text: &str) -> Option<Offset> {
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let (hours, minutes) = digits.split_at_checked(2)?;
    let minutes = if minutes.is_empty() { 0 } else { small(minutes)? };
    let seconds = 3600 * i32::from(small(hours)?) + 60 * i32::from(minutes);
    Offset::from_seconds(if text.starts_with('-') { -seconds } else { seconds }).ok()
}

impl Moment {
    /// The date of a text that can mean only one.
    pub fn of(text: &str) -> Option<Self> {
        if let WrittenDate::Sure(moment) = WrittenDate::of(text)? { Some(moment) } else { None }
    }

    pub fn of_unix(seconds: f64) -> Result<Self, Fault> {
        Self { local: EPOCH, offset: Some(Offset::UTC) }.plus_seconds(seconds)
    }

    /// `months` counts from January of the year 0.
    pub fn start_of_month(months: i64) -> Option<Self> {
        let year = i16::try_from(months.div_euclid(12)).ok().filter(|&year| year > 0)?;
        let date = Date::new(year, months.rem_euclid(12) as i8 + 1, 1).ok()?;
        Some(Self { local: date.to_datetime(Time::midnight()), offset: None })
    }

    /// Unix seconds, to the millisecond.
    pub fn unix(self) -> f64 {
        self.instant().as_millis() as f64 / 1000.0
    }

    /// The day of the month, from 1.
    pub fn day(self) -> i8 {
        self.local.day()
    }

    /// The months since January of the year 0.
    pub fn months(self) -> i64 {
        12 * i64::from(self.local.year()) + i64::from(self.local.month()) - 1
    }

    /// The day that eight digits name, as in `20251230`.
    pub fn of_digits(number: f64) -> Option<Self> {
        let digits = Some(number as i32)
            .filter(|_| number.fract() == 0.0 && (1e7..3e7).contains(&number))?;
        let date =
            Date::new((digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8);
        Some(Self { local: date.ok()?.to_datetime(Time::midnight()), offset: None })
    }

    /// The time since 1970, by which dates compare.
    pub fn instant(self) -> SignedDuration {
        let offset = self.offset.map_or(0, Offset::seconds);
        self.local.duration_since(EPOCH) - SignedDuration::from_secs(offset.into())
    }

    pub fn days_since(self, earlier: Self) -> f64 {
        (self.instant() - earlier.instant()).as_secs_f64() / SECONDS_A_DAY
    }

    pub fn plus_days(self, days: f64) -> Result<Self, Fault> {
        self.plus_seconds(days * SECONDS_A_DAY)
    }

    /// To the millisecond, so that a third of a day is eight hours.
    fn plus_seconds(self, seconds: f64) -> Result<Self, Fault> {
        let step = SignedDuration::from_millis((seconds * 1000.0).round() as i64);
        let local = self.local.checked_add(step).ok().filter(|local| local.year() > 0);
        let help = "check the number; if it counts milliseconds, divide it by 1000";
        let outside = || Fault::new("the date is outside the years 1 to 9999", help);
        Ok(Self { local: local.ok_or_else(outside)?, ..self })
    }

    /// With the codes of `strftime`, at the offset that it was written with.
    pub fn format(self, pattern: &str) -> Result<String, Fault> {
        let offset = self.offset.unwrap_or(Offset::UTC);
        // The last days of the year 9999 are too late to be given a zone.
        let mut parts = BrokenDownTime::from(self.local);
        parts.set_offset(Some(offset));
        if let Ok(zoned) = self.local.to_zoned_datetime(offset.to_time_zone()) {
            parts = BrokenDownTime::from(&zoned);
        }
        let config = Config::new().custom(PosixCustom::new());
        parts.to_string_with_config(&config, pattern).map_err(|error: jiff::Error| {
            let help = "use the codes of strftime, as in `date('%-d %b %Y')`, and %% for %";
            Fault::new(format!("`date` cannot print this: {}", printable(&error.to_string())), help)
        })
    }
}

/// ISO 8601.
impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset.map(Offset::seconds) {
            None if self.local.time() == Time::midnight() => {
                write!(formatter, "{}", self.local.date())
            }
            None => write!(formatter, "{}", self.local),
            Some(0) => write!(formatter, "{}Z", self.local),
            Some(seconds) => {
                let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
                write!(formatter, "{}{sign}{:02}:{:02}", self.local, minutes / 60, minutes % 60)
            }
        }
    }
}
