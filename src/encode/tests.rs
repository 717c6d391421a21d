use super::*;

fn with_colors(count: u32) -> Image {
    let mut image = Image::new(37, 23);
    for (index, pixel) in (0_u32..).zip(image.pixels_mut()) {
        let [low, high, ..] = (index / 2 % count).to_le_bytes();
        *pixel = [low, high, 9];
    }
    image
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
        fingerprint(&pattern(700, 500).encoded(Compression::Small)),
        fingerprint(&with_colors(11).encoded(Compression::Small)),
    ];
    assert_eq!(
        found,
        [(444554, 18446158975843934305), (411214, 9929069938732637428), (234, 3409293776628056427)],
        "\nThe same pixels now encode to other bytes, which would fail every user's goldens.\n\
         A setting in src/encode has changed, or one of the crates pinned in Cargo.toml has.\n\
         Undo that change. Do not update these numbers or the goldens.\n"
    );
}

#[test]
fn the_direct_compressor_writes_the_bytes_that_image_does() {
    assert!(*BACK_END_IS_PINNED, "a dependency has switched flate2 to another back end");
    for image in [pattern(1, 1), pattern(1500, 900), pattern(65_535, 9), Image::new(900, 900)] {
        let mut direct = Vec::new();
        chunks::write_rgb(&image, FAST_LEVEL, &mut direct).unwrap();
        assert!(direct == image.to_png(), "{image:?}");
    }
}

#[test]
fn files_are_lossless_and_hold_nothing_but_pixels() {
    for (colors, bits) in [(1, 1), (2, 1), (3, 2), (5, 4), (16, 4), (17, 8), (256, 8), (257, 8)] {
        let image = with_colors(colors);
        let (fast, small) = (image.to_png(), image.encoded(Compression::Small));
        for png in [&fast, &small] {
            assert_eq!(image::load_from_memory(png).unwrap().to_rgb8().as_raw(), image.as_bytes());
        }
        assert_eq!(
            (chunk_names(&fast), &fast[24..26]),
            (vec!["IHDR", "IDAT", "IEND"], &[8, 2][..])
        );
        assert_eq!((small[24], chunk_names(&small).contains(&"PLTE")), (bits, colors <= 256));
    }
}

#[test]
fn a_writer_that_fails_on_the_last_byte_is_reported() {
    for compression in [Compression::Fast, Compression::Small] {
        let image = with_colors(3);
        let mut room = vec![0; image.encoded(compression).len() - 1];
        let error = image.write_png(&mut room[..], compression).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
