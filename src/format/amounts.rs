//! Durations and sizes as tools print them: `900 µs`, `4m10s`, `00:04:10`, `1.5 MiB`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Time,
    Size,
}

/// A duration in seconds, or a size in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Amount {
    pub value: f64,
    pub dimension: Dimension,
}

/// A unit is `times / per` seconds or bytes. Both are whole, so that 900 µs is exactly 0.0009.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measuring {
    pub dimension: Dimension,
    times: f64,
    per: f64,
}

/// The spellings of each unit of time, with its `times` and `per`.
const TIMES: [(&str, f64, f64); 9] = [
    ("ps", 1.0, 1e12),
    ("ns nsec nanosecond nanoseconds", 1.0, 1e9),
    ("us µs μs usec microsecond microseconds", 1.0, 1e6),
    ("ms msec millisecond milliseconds", 1.0, 1e3),
    ("s sec secs second seconds", 1.0, 1.0),
    ("m min mins minute minutes", 60.0, 1.0),
    ("h hr hrs hour hours", 3_600.0, 1.0),
    ("d day days", 86_400.0, 1.0),
    ("wk week weeks", 604_800.0, 1.0),
];

impl Measuring {
    pub fn named(name: &str) -> Option<Self> {
        let is_in = |spellings: &str| spellings.split(' ').any(|spelling| spelling == name);
        if let Some(&(_, times, per)) = TIMES.iter().find(|(spellings, ..)| is_in(spellings)) {
            return Some(Self { dimension: Dimension::Time, times, per });
        }
        let size = |times: f64| Some(Self { dimension: Dimension::Size, times, per: 1.0 });
        if is_in("B byte bytes Bytes") {
            return size(1.0);
        }
        let (prefix, rest) = name.split_at_checked(1)?;
        let steps = 1 + "KMGTP".find(&prefix.to_ascii_uppercase())? as u32;
        match rest {
            "B" => size(1000_u64.pow(steps) as f64),
            "iB" | "i" => size(1024_u64.pow(steps) as f64),
            _ => None,
        }
    }

    pub fn amount(self, count: f64) -> Amount {
        Amount { value: count * self.times / self.per, dimension: self.dimension }
    }

    /// How many of this unit make so many seconds or bytes.
    pub fn count(self, value: f64) -> f64 {
        value * self.per / self.times
    }
}

impl Dimension {
    /// The unit of an `Amount`.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Time => "s",
            Self::Size => "B",
        }
    }

    /// The filter that gives its amounts as numbers.
    pub fn filter(self) -> &'static str {
        match self {
            Self::Time => "seconds",
            Self::Size => "bytes",
        }
    }
}

impl Amount {
    /// The decimal mark is a point. `4:10` is none, since it may be hours or minutes.
    pub fn of(text: &str) -> Option<Self> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let size = match unsigned.matches(':').count() {
            _ if unsigned.starts_with("PT") => in_parts(&unsigned[2..].to_ascii_lowercase())?,
            0 => in_parts(unsigned)?,
            1 if !unsigned.contains('.') => return None,
            _ => Self::of_clock(unsigned)?,
        };
        let value = if text.starts_with('-') { 0.0 - size.value } else { size.value };
        value.is_finite().then_some(Self { value, ..size })
    }

    /// `H:MM:SS` or `M:SS`, perhaps after days as in `2 days, 1:00:00`.
    pub fn of_clock(text: &str) -> Option<Self> {
        let (days, clock) = text.trim().rsplit_once(' ').unwrap_or(("0d", text.trim()));
        let days = in_parts(days.trim_end_matches(',')).filter(Self::is_a_duration)?;
        let mut parts = clock.split(':');
        let mut seconds = decimal(parts.next()?)?;
        for part in parts {
            let has_two_digits = part.find('.').unwrap_or(part.len()) == 2;
            seconds = 60.0 * seconds + decimal(part).filter(|&n| has_two_digits && n < 60.0)?;
        }
        let is_sound = (1..=2).contains(&clock.matches(':').count()) && seconds.is_finite();
        is_sound.then_some(Self { value: days.value + seconds, dimension: Dimension::Time })
    }

    fn is_a_duration(&self) -> bool {
        self.dimension == Dimension::Time
    }
}

fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))
}

/// Numbers that each have a unit. Only durations have several, from the longest unit down.
fn in_parts(mut text: &str) -> Option<Amount> {
    let mut sum: Option<(Amount, Measuring)> = None;
    while !text.is_empty() {
        let (digits, rest) = text.split_at(text.find(char::is_alphabetic)?);
        let (name, rest) =
            rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        let unit = Measuring::named(name)?;
        let mut amount = unit.amount(decimal(digits.trim_end())?);
        if let Some((earlier, longer)) = sum {
            let is_shorter = unit.amount(1.0).value < longer.amount(1.0).value;
            if !(is_shorter && amount.is_a_duration() && earlier.is_a_duration()) {
                return None;
            }
            amount.value += earlier.value;
        }
        sum = Some((amount, unit));
        text = rest.trim_start();
    }
    Some(sum?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_and_sizes_have_their_true_amounts() {
        for (text, value) in [
            ("900 µs", 0.0009),
            ("4m10s", 250.0),
            ("1h 2m 3.5s", 3723.5),
            ("0m1.234s", 1.234),
            ("00:04:10", 250.0),
            ("1:02.50", 62.5),
            ("2 days, 1:00:00", 176_400.0),
            ("PT4M10S", 250.0),
            ("-2 minutes", -120.0),
            ("64KB", 64_000.0),
            ("1.5 MiB", 1_572_864.0),
        ] {
            assert_eq!(Amount::of(text).map(|amount| amount.value), Some(value), "{text}");
        }
        for text in ["", "12", "4:10", "1s2m", "1KB 2B", "9 kg", "1:99:00", "PT", "ms", "3d4"] {
            assert_eq!(Amount::of(text), None, "{text}");
        }
    }
}
