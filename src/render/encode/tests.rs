use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::*;
use crate::raster::framebuffer::PixelFormat;

fn image_of<const N: usize>(width: u32, height: u32, pixel: impl Fn(u32) -> [u8; N]) -> Image {
    let samples = (0..width * height).flat_map(pixel).collect();
    Image::from_samples(PixelFormat { width, height, has_alpha: N == 4 }, samples)
}

/// Runs, repeats and noise, on which compressors disagree.
fn pattern(width: u32, height: u32) -> Image {
    image_of(width, height, |index| {
        let [_, noise, more_noise, run] = (index / 3).wrapping_mul(2_654_435_761).to_le_bytes();
        if run < 96 { [noise, more_noise, index as u8 % 7] } else { [run & 0xc0; 3] }
    })
}

fn with_colors(count: u32) -> Image {
    image_of(37, 23, |index| [(index / 2 % count) as u8, ((index / 2 % count) >> 8) as u8, 9])
}

fn fingerprint(bytes: &[u8]) -> (usize, u64) {
    let hash =
        bytes.iter().fold(0_u64, |hash, &byte| hash.wrapping_mul(1_000_003) ^ u64::from(byte));
    (bytes.len(), hash)
}

fn chunk_names(png: &[u8]) -> Vec<&str> {
    let (mut names, mut rest) = (Vec::new(), &png[8..]);
    while let Some(length) = rest.first_chunk() {
        names.push(str::from_utf8(&rest[4..8]).unwrap());
        rest = &rest[12 + u32::from_be_bytes(*length) as usize..];
    }
    names
}

#[test]
fn the_encoders_output_has_not_moved() {
    let found = [
        fingerprint(&pattern(700, 500).to_png()),
        fingerprint(&png(&pattern(700, 500), Compression::Small)),
        fingerprint(&png(&with_colors(11), Compression::Small)),
    ];
    assert_eq!(
        found,
        [(444554, 18446158975843934305), (411214, 9929069938732637428), (234, 3409293776628056427)],
        "\nThe same pixels now encode to other bytes, which would fail every user's goldens.\n\
         A setting in src/render/encode has changed, or one of the crates pinned in Cargo.toml has.\n\
         Undo that change. Do not update these numbers or the goldens.\n"
    );
}

#[test]
fn the_direct_compressor_writes_the_bytes_that_image_does() {
    let translucent =
        image_of(300, 300, |index| (index / 7).wrapping_mul(0x0103_0507).to_le_bytes());
    let black = image_of(900, 900, |_| [0; 3]);
    for image in [pattern(1, 1), pattern(1500, 900), pattern(65_535, 9), black, translucent] {
        let mut samples = Vec::new();
        (0..image.height() as usize).for_each(|y| samples.extend(image.row(y, &mut Vec::new())));
        let mut theirs = Vec::new();
        let layout = image.alpha().map_or(ExtendedColorType::Rgb8, |_| ExtendedColorType::Rgba8);
        let level = CompressionType::Level(1);
        let encoder = PngEncoder::new_with_quality(&mut theirs, level, FilterType::NoFilter);
        encoder.write_image(&samples, image.width(), image.height(), layout).unwrap();
        assert!(theirs == image.to_png(), "{image:?}");
    }
}

#[test]
fn alpha_is_kept_in_a_palette_too() {
    for colors in [3, 300] {
        let pixel = |index: u32| [9, (index % colors / 256) as u8, 7, (index % colors) as u8];
        let small = png(&image_of(40, 40, pixel), Compression::Small);
        let decoded = image::load_from_memory(&small).unwrap().to_rgba8().into_raw();
        assert_eq!(decoded, Vec::from_iter((0..1600).flat_map(pixel)));
        assert_eq!(chunk_names(&small).contains(&"tRNS"), colors == 3);
    }
}

#[test]
fn files_are_lossless_and_hold_nothing_but_pixels() {
    for (colors, bits) in [(1, 1), (2, 1), (3, 2), (5, 4), (16, 4), (17, 8), (256, 8), (257, 8)] {
        let image = with_colors(colors);
        let (fast, small) = (image.to_png(), png(&image, Compression::Small));
        for png in [&fast, &small] {
            assert_eq!(image::load_from_memory(png).unwrap().to_rgb8().as_raw(), image.as_bytes());
        }
        assert_eq!(chunk_names(&fast), ["IHDR", "IDAT", "IEND"]);
        assert_eq!(fast[24..26], [8, 2]);
        assert_eq!((small[24], chunk_names(&small).contains(&"PLTE")), (bits, colors <= 256));
    }
}

#[test]
fn a_writer_that_fails_on_the_last_byte_is_reported() {
    for compression in [Compression::Fast, Compression::Small] {
        let image = with_colors(3);
        let mut room = vec![0; png(&image, compression).len() - 1];
        let error = image.write_png(&mut room[..], compression).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
