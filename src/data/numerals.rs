//! Numbers as spreadsheets write them, with either decimal mark and with grouped thousands.

/// A decimal mark, in the order of `readings`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// What a text is worth if its decimal mark is a point, and if it is a comma.
pub fn readings(text: &str) -> [Option<f64>; 2] {
    let text = text.trim();
    if !text.ends_with(|last: char| last.is_ascii_digit()) {
        return [None; 2];
    }
    if let Some(plain) = Plain::of(text) {
        return plain.readings();
    }
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return [text.parse().ok().filter(|number: &f64| number.is_finite()); 2];
    }
    if let Ok(number) = text.parse::<f64>()
        && text.rsplit_once('.').is_some_and(|(_, fraction)| fraction.len() != 3)
        && !text.contains(['e', 'E'])
    {
        // The commonest case, which cannot be a grouped thousand.
        return [Some(number + 0.0).filter(|number| number.is_finite()), None];
    }
    [read(text, '.', ','), read(text, ',', '.')]
}

/// A number as programs write it: perhaps a minus, digits, and perhaps a point with more digits.
/// Long files are full of these, so they are read in one pass.
#[derive(Clone, Copy)]
pub struct Plain {
    /// With its sign, and without its point.
    digits: f64,
    decimals: usize,
    /// Whether the point may group thousands, as in `1.234`.
    may_be_grouped: bool,
}

impl Plain {
    /// So many digits are exact, and then one division rounds as parsing does.
    const MOST_DIGITS: usize = 15;

    pub fn of(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
        if unsigned.len() > Self::MOST_DIGITS || !unsigned.last()?.is_ascii_digit() {
            return None;
        }
        let (mut digits, mut point) = (0_i64, None);
        for (place, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
                b'.' if point.is_none() && place > 0 => point = Some(place),
                _ => return None,
            }
        }
        let decimals = point.map_or(0, |place| unsigned.len() - place - 1);
        Some(Self {
            digits: if text.starts_with('-') { -digits } else { digits } as f64,
            decimals,
            may_be_grouped: decimals == 3 && unsigned.len() <= 7 && unsigned[0] != b'0',
        })
    }

    pub fn with_a_point(self) -> f64 {
        self.digits / 10_i64.pow(self.decimals as u32) as f64
    }

    pub fn readings(self) -> [Option<f64>; 2] {
        let with_a_comma = (self.decimals == 0 || self.may_be_grouped).then_some(self.digits);
        [Some(self.with_a_point()), with_a_comma]
    }
}

fn read(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let unsigned = text.strip_prefix(['-', '\u{2212}', '+']).unwrap_or(text);
    let sign = if text.starts_with(['-', '\u{2212}']) { "-" } else { "" };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let is_grouped = match &groups[..] {
        // India has two digits in all groups but the last.
        [first, between @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && [2, 3].iter().any(|&size| between.iter().all(|group| group.len() == size))
        }
        _ => true,
    };
    let whole = groups.concat();
    let are_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let number =
        (is_grouped && are_digits).then(|| format!("{sign}{whole}.{fraction}e{exponent}"))?;
    number.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| number + 0.0)
}

/// Which decimal marks some cells have shown beyond doubt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence([bool; 2]);

impl Evidence {
    pub fn note(&mut self, text: &str) {
        // A point can show a decimal comma only where there are several, or a comma too.
        let marks =
            text.bytes().map(|byte| usize::from(byte == b'.') + 2 * usize::from(byte == b','));
        let may_tell_more = marks.sum::<usize>() > usize::from(self.0[0]);
        match may_tell_more.then(|| Plain::of(text).map_or_else(|| readings(text), Plain::readings))
        {
            Some([Some(_), None]) => self.0[0] = true,
            Some([None, Some(_)]) => self.0[1] = true,
            _ => {}
        }
    }

    /// The decimal mark for a cell such as `1,234` in this column. `customary` goes with its
    /// currency, and `usual` with the file's separator. Other columns may hold versions or dates, so they
    /// never overrule either of those alone.
    pub fn decide(
        self,
        customary: Option<Mark>,
        file: Self,
        usual: Mark,
        cell: &str,
    ) -> Option<Mark> {
        let written = if cell.contains(',') { Mark::Comma } else { Mark::Point };
        let only = |evidence: Self| match evidence.0 {
            [true, false] => Some(Mark::Point),
            [false, true] => Some(Mark::Comma),
            _ => None,
        };
        match only(file) {
            _ if self.0 != [false; 2] => only(self),
            Some(mark) if mark == usual => Some(mark),
            _ if customary.is_some() => customary,
            Some(mark) => Some(mark).filter(|&mark| mark == written),
            None => Some(usual).filter(|&mark| mark == written),
        }
    }
}
