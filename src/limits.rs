//! The limits on input, each with the check that enforces it.

use crate::error::Fault;
use crate::geometry::round_half_up;

/// Keeps the product of two coordinate differences, doubled, inside an `i64`.
pub const COORDINATE: f64 = 1e9;
/// `dda` alone cannot skip the hidden part of a line.
pub const DDA_STEPS: i64 = 1_000_000;
pub const IMAGE_SIDE: u64 = 65_535;
pub const IMAGE_PIXELS: u64 = 1 << 28;
/// For a scene file and for a font file.
pub const FILE_BYTES: u64 = 256 << 20;
/// For a stroke's width, an arrowhead and the size of text.
pub const SIZE: f64 = 10_000.0;
pub const TEXT_CHARACTERS: usize = 100_000;

/// Checks that `value` is finite and from `min` to `max`.
pub fn within(value: f64, min: f64, max: f64) -> Result<f64, Fault> {
    if (min..=max).contains(&value) {
        return Ok(value);
    }
    let message = if !value.is_finite() {
        format!("{value} is not a finite number")
    } else if value.abs() < 1e15 {
        format!("{value} is out of range")
    } else {
        format!("{value:e} is out of range")
    };
    let (min, max) = (grouped(min as i64), grouped(max as i64));
    Err(Fault::new(message, format!("use a number within the limits: from {min} to {max}")))
}

pub fn coordinate(value: f64) -> Result<i64, Fault> {
    within(value, -COORDINATE, COORDINATE).map(round_half_up)
}

pub fn radius(value: f64) -> Result<i64, Fault> {
    within(value, 0.0, COORDINATE).map(round_half_up)
}

/// Checks the size of a canvas or an image before its memory is taken.
pub fn image_size(width: u64, height: u64) -> Result<(), Fault> {
    let sides = 1..=IMAGE_SIDE;
    if sides.contains(&width) && sides.contains(&height) && width * height <= IMAGE_PIXELS {
        return Ok(());
    }
    Err(Fault::new(
        format!("an image of {width}x{height} pixels is outside the limits"),
        format!(
            "keep each side from 1 to {} pixels, and the whole within {} (2^28)",
            grouped(IMAGE_SIDE as i64),
            grouped(IMAGE_PIXELS as i64)
        ),
    ))
}

/// A number with commas between its thousands.
pub fn grouped(number: i64) -> String {
    let digits = number.unsigned_abs().to_string();
    let mut text = String::from(if number < 0 { "-" } else { "" });
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_include_their_ends() {
        assert_eq!(coordinate(-1e9), Ok(-1_000_000_000));
        assert!(coordinate(1e9 + 1.0).is_err() && coordinate(f64::NAN).is_err());
        assert!(image_size(16_384, 16_384).is_ok() && image_size(65_535, 1).is_ok());
        assert!(image_size(16_385, 16_384).is_err() && image_size(65_536, 1).is_err());
        assert!(image_size(0, 1).is_err() && image_size(u64::MAX, u64::MAX).is_err());
    }

    #[test]
    fn thousands_are_grouped() {
        assert_eq!([0, 999, -1000, 1234567].map(grouped), ["0", "999", "-1,000", "1,234,567"]);
    }
}
