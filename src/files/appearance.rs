//! What a picture's file says about how to show its pixels: which way up, and in what colours.

use image::metadata::Orientation;

use crate::base::Point;
use crate::raster::bitmap::Bitmap;

/// The X, Y and Z of sRGB's red, green and blue, as an ICC profile gives them.
const SRGB: [(&[u8], [f64; 3]); 3] = [
    (b"rXYZ", [0.436, 0.222, 0.014]),
    (b"gXYZ", [0.385, 0.717, 0.097]),
    (b"bXYZ", [0.143, 0.061, 0.714]),
];
/// Profiles of sRGB differ from each other by less than this.
const TOLERANCE: f64 = 0.025;
/// A pixel whose channels are closer than this looks the same in any profile of RGB.
const NEARLY_GREY: u8 = 24;

/// A picture as it is stored, turned as its `exif` says. `profile` is only examined.
pub fn shown(mut bitmap: Bitmap, exif: Option<&[u8]>, profile: Option<&[u8]>) -> Bitmap {
    let way = exif.and_then(Orientation::from_exif_chunk).map_or(1, Orientation::to_exif);
    if way != 1 {
        bitmap = turned(&bitmap, way);
    }
    let has_a_hue = |&[red, green, blue, _]: &[u8; 4]| {
        red.max(green).max(blue) - red.min(green).min(blue) > NEARLY_GREY
    };
    bitmap.has_other_colors =
        profile.is_some_and(is_unlike_srgb) && bitmap.pixels.iter().any(has_a_hue);
    bitmap
}

/// Exif numbers the eight ways to mirror and transpose a picture.
fn turned(stored: &Bitmap, way: u8) -> Bitmap {
    let (is_transposed, mirrors_x, mirrors_y) =
        (way > 4, matches!(way, 2 | 3 | 7 | 8), matches!(way, 3 | 4 | 6 | 7));
    let Point { x: width, y: height } = stored.size;
    let size = if is_transposed { Point::new(height, width) } else { stored.size };
    let mut pixels = Vec::with_capacity(stored.pixels.len());
    for row in 0..size.y {
        for column in 0..size.x {
            let (x, y) = if is_transposed { (row, column) } else { (column, row) };
            let x = if mirrors_x { width - 1 - x } else { x };
            let y = if mirrors_y { height - 1 - y } else { y };
            pixels.push(stored.pixels[(y * width + x) as usize]);
        }
    }
    Bitmap::new(size, pixels)
}

/// Whether an ICC profile is for print, or has other primaries than sRGB.
fn is_unlike_srgb(profile: &[u8]) -> bool {
    const TAG_TABLE: usize = 132;
    let word = |at: usize| Some(i32::from_be_bytes(*profile.get(at..)?.first_chunk()?));
    if profile.get(16..20) == Some(b"CMYK") {
        return true;
    }
    let tags = word(TAG_TABLE - 4).unwrap_or(0).clamp(0, 200) as usize;
    for entry in (TAG_TABLE..).step_by(12).take(tags) {
        let primary = SRGB.iter().find(|(name, _)| profile.get(entry..entry + 4) == Some(name));
        let (Some((_, expected)), Some(start @ 0..)) = (primary, word(entry + 4)) else { continue };
        for (index, expected) in expected.iter().enumerate() {
            let found =
                word(start as usize + 8 + 4 * index).map(|fixed| f64::from(fixed) / 65_536.0);
            if found.is_some_and(|found| (found - expected).abs() > TOLERANCE) {
                return true;
            }
        }
    }
    false
}
