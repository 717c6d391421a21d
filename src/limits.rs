//! The limits on input, each with the check that enforces it.

use crate::error::Fault;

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
/// For the width of a `smooth` stroke.
pub const THINNEST: f64 = 0.05;
/// For a canvas: the least and the most.
pub const SCALES: [f64; 2] = [0.1, 16.0];
/// For a group, together with those around it.
pub const GROUP_SCALE: f64 = 1e6;
/// For groups, components and includes.
pub const NESTING: usize = 64;
/// For one picture, and for all that are held at once.
pub const PICTURE_PIXELS: [u64; 2] = [1 << 26, 1 << 28];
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
    let [min, max] = [min, max]
        .map(|end| if end.fract() == 0.0 { grouped(end as i64) } else { end.to_string() });
    Err(Fault::new(message, format!("use a number within the limits: from {min} to {max}")))
}

pub fn too_deep() -> Fault {
    Fault::new(
        format!("this is nested more than {NESTING} deep"),
        "nest fewer groups, components and includes",
    )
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
        assert_eq!(within(-1e9, -COORDINATE, COORDINATE), Ok(-1e9));
        assert!([1e9 + 1.0, f64::NAN].iter().all(|&past| within(past, 0.0, COORDINATE).is_err()));
        assert!(image_size(16_384, 16_384).is_ok() && image_size(65_535, 1).is_ok());
        assert!(image_size(16_385, 16_384).is_err() && image_size(65_536, 1).is_err());
        assert!(image_size(0, 1).is_err() && image_size(u64::MAX, u64::MAX).is_err());
    }

    #[test]
    fn thousands_are_grouped() {
        assert_eq!([0, 999, -1000, 1234567].map(grouped), ["0", "999", "-1,000", "1,234,567"]);
    }
}
