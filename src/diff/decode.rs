//! Reads PNG files from anywhere, and says what is wrong with those that are not.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use image::ImageDecoder;
use image::codecs::png::PngDecoder;

use super::Pixels;
use crate::error::{Fault, printable};
use crate::limits;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const RESTORE: &str = "restore the file, or write it again";
/// Room for the chunks that are not pixels.
const METADATA_BYTES: u64 = 64 << 20;

/// The bytes of a PNG file. Its header is checked first, so a wrong file is never read whole.
pub fn read_png(path: &Path) -> Result<Vec<u8>, Fault> {
    let unreadable = |error: std::io::Error| Fault::io("read the image", &error);
    let mut file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::with_capacity(64);
    (&mut file).take(64).read_to_end(&mut bytes).map_err(unreadable)?;

    // No encoder needs more than nine bytes for a pixel of eight.
    let most = 9 * pixel_count(&bytes)? + METADATA_BYTES;
    bytes.reserve(file.metadata().map_or(0, |metadata| metadata.len().min(most)) as usize);
    if file.take(most).read_to_end(&mut bytes).map_err(unreadable)? as u64 == most {
        return Err(Fault::new("the file is far larger than its pixels can need", RESTORE));
    }
    Ok(bytes)
}

fn pixel_count(head: &[u8]) -> Result<u64, Fault> {
    if head.starts_with(b"version https://git-lfs") {
        let help = "run `git lfs pull`; in GitHub Actions, check out with `lfs: true`";
        return Err(Fault::new("the file is a Git LFS pointer, not the image", help));
    }
    if !head.starts_with(&SIGNATURE[..head.len().min(SIGNATURE.len())]) {
        return Err(if head.starts_with(&SIGNATURE[..4]) {
            let help = "mark images with `*.png binary` in .gitattributes, and restore the file";
            Fault::new("the PNG is damaged: its line endings were converted", help)
        } else {
            Fault::new("the file is not a PNG image", "name a PNG file, or convert this one")
        });
    }
    let side = |at: usize| Some(u64::from(u32::from_be_bytes(*head.get(at..)?.first_chunk()?)));
    let (width, height) = side(16).zip(side(20)).ok_or_else(cut_short)?;
    limits::image_size(width, height)?;
    Ok(width * height)
}

fn cut_short() -> Fault {
    Fault::new("the PNG is cut short", RESTORE)
}

/// A decoder stops at the last pixel, and would not miss the end of the file.
fn reaches_its_end(png: &[u8]) -> Option<()> {
    let mut rest = png.get(SIGNATURE.len()..)?;
    loop {
        let length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let (chunk, after) = rest.split_at_checked(length.checked_add(12)?)?;
        if &chunk[4..8] == b"IEND" {
            return Some(());
        }
        rest = after;
    }
}

impl Pixels<'static> {
    /// Decodes what `read_png` gave. Gamma and colour profiles are ignored.
    pub fn decode(png: &[u8]) -> Result<Self, Fault> {
        reaches_its_end(png).ok_or_else(cut_short)?;
        let damaged = |error: image::ImageError| {
            Fault::new(format!("the PNG is damaged: {}", printable(&error.to_string())), RESTORE)
        };
        let decoder = PngDecoder::with_limits(Cursor::new(png), image::Limits::default());
        let decoder = decoder.map_err(damaged)?;
        let (size, layout) = (decoder.dimensions().into(), decoder.color_type());
        let mut bytes = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut bytes).map_err(damaged)?;
        Ok(Self { size, layout, bytes: bytes.into() })
    }
}
