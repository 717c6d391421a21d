use image::{ImageBuffer, Rgb, RgbImage, Rgba, RgbaImage};
use serde_json::json;

use crate::project::*;

fn white() -> RgbImage {
    RgbImage::from_pixel(2, 2, Rgb([255; 3]))
}

/// A grey PNG with these header fields and this data, which encoders do not all offer.
fn handmade(side: u32, is_interlaced: bool, data: &[u8]) -> Vec<u8> {
    let (mut file, mut info) = (Vec::new(), png::Info::with_size(side, side));
    info.interlaced = is_interlaced;
    let mut writer = png::Encoder::with_info(&mut file, info).unwrap().write_header().unwrap();
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(data, 6);
    writer.write_chunk(png::chunk::IDAT, &packed).unwrap();
    drop(writer);
    file
}

#[test]
fn any_layout_is_compared_by_its_pixels() {
    let mut marked = white();
    marked.put_pixel(1, 0, Rgb([7; 3]));
    let nearly_white = ImageBuffer::from_pixel(2, 2, Rgb([65_535_u16, 65_534, 65_535]));
    for (a, b, status, pixels, exit) in [
        (white(), png(white()), "match", json!(0), 0),
        // Adam7 gives a 2x2 image as (0, 0), then (1, 0), then the second row.
        (
            marked.clone(),
            handmade(2, true, &[0, 255, 0, 7, 0, 255, 255]),
            "bytes-differ",
            json!(0),
            0,
        ),
        (white(), png(marked), "pixels-differ", json!(1), 1),
        (white(), png(nearly_white), "pixels-differ", json!(4), 1),
        (
            white(),
            png(RgbaImage::from_pixel(2, 2, Rgba([255, 255, 255, 254]))),
            "pixels-differ",
            json!(4),
            1,
        ),
        (white(), handmade(1, false, &[0, 255]), "size-differs", json!(null), 1),
    ] {
        let project = Project::new().with("a.png", png(a)).with("b.png", b);
        let found = project.run("diff a.png b.png --format json").exits(exit).json();
        assert_eq!((&found["status"], &found["differing_pixels"]), (&json!(status), &pixels));
    }
}

#[test]
fn the_difference_image_marks_the_pixels_and_replaces_no_input() {
    let mut other = white();
    other.put_pixel(0, 1, Rgb([0; 3]));
    let project = Project::new().with("a.png", png(white())).with("b.png", png(other));
    project.run("diff a.png b.png -o d.png").exits(1).prints("1 pixel differs");
    let marks: Vec<_> =
        project.image("d.png").pixels().map(|&at| at == Rgb([255, 0, 255])).collect();
    assert_eq!(marks, [false, false, true, false]);
    project.run("diff a.png b.png -o ./a.png").refuses("would replace an input");
}

#[test]
fn a_difference_is_found_in_every_column() {
    let plain = RgbImage::new(70, 70);
    let diagonal = RgbImage::from_fn(70, 70, |x, y| Rgb([0, 0, u8::from(x == y)]));
    let project = Project::new().with("a.png", png(plain)).with("b.png", png(diagonal));
    project.run("diff a.png b.png").exits(1).prints("70 pixels differ, within (0, 0) to (69, 69)");
}

#[test]
fn broken_and_oversized_files_are_named() {
    for (file, reason) in [
        (handmade(60_000, false, &[]), "outside the limits"),
        (handmade(2, false, &[0, 255]), "damaged"),
        (b"GIF89a".to_vec(), "not a PNG"),
    ] {
        let project = Project::new().with("a.png", png(white())).with("b.png", file);
        project.run("diff a.png b.png").refuses(reason).says("b.png");
        project.run("diff b.png b.png").refuses(reason);
    }
}

#[test]
fn an_interlaced_file_has_the_pixels_of_its_passes() {
    let passes = [
        [0, 0, 8, 8],
        [4, 0, 8, 8],
        [0, 4, 4, 8],
        [2, 0, 4, 4],
        [0, 2, 2, 4],
        [1, 0, 2, 2],
        [0, 1, 1, 2],
    ];
    for side in [1, 3, 13] {
        let mut data = Vec::new();
        for [left, top, across, down] in passes.into_iter().filter(|pass| pass[0] < side) {
            for y in (top..side).step_by(down) {
                data.extend(
                    [0].into_iter().chain((left..side).step_by(across).map(|x| (13 * y + x) as u8)),
                );
            }
        }
        let plain =
            RgbImage::from_fn(side as u32, side as u32, |x, y| Rgb([(13 * y + x) as u8; 3]));
        let project = Project::new()
            .with("a.png", png(plain))
            .with("b.png", handmade(side as u32, true, &data));
        project.run("diff a.png b.png").exits(0);
    }
}

#[test]
fn animations_that_differ_later_are_never_called_equal() {
    let animation = |last: u8| {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 1, 1);
        encoder.set_animated(2, 0).unwrap();
        let mut writer = encoder.write_header().unwrap();
        [255, last].iter().for_each(|&shade| writer.write_image_data(&[shade]).unwrap());
        drop(writer);
        file
    };
    let project = Project::new().with("a.png", animation(1)).with("b.png", animation(2));
    project.run("diff a.png b.png").refuses("animated");
    project.run("diff a.png a.png").exits(0);
}

#[test]
fn a_wrong_checksum_is_said_in_plain_words() {
    let mut damaged = png(white());
    let in_data = damaged.len() - 18;
    damaged[in_data] ^= 1;
    let project = Project::new().with("a.png", png(white())).with("b.png", damaged);
    project.run("diff a.png b.png").refuses("the checksum of its IDAT chunk is wrong\n");
}

#[test]
fn two_folders_are_compared_by_name() {
    let grey = |width, shade| image::RgbImage::from_pixel(width, 2, [shade; 3].into());
    let project = Project::new();
    for (name, a, b) in
        [("same", (2, 9), (2, 9)), ("sub/pixels", (2, 9), (2, 8)), ("size", (2, 9), (3, 9))]
    {
        project.write(&format!("a/{name}.png"), png(grey(a.0, a.1)));
        project.write(&format!("b/{name}.png"), png(grey(b.0, b.1)));
    }
    project.write("a/gone.png", png(grey(1, 0)));
    project.write("b/new.png", png(grey(1, 0)));
    let scenes =
        &project.run("diff a b --format json --report b/report -o out").exits(1).json()["scenes"];
    let statuses =
        serde_json::json!(["orphan", "missing", "match", "size-differs", "pixels-differ"]);
    assert_eq!((column(scenes, "status"), &scenes[4]["differing_pixels"]), (statuses, &4.into()));
    assert_eq!(project.files("out"), ["sub/pixels.png"]);
    let run = project.run("diff a b --report b/report").exits(1).prints("Compared 5 images");
    assert!(
        !run.out.contains("--update") && !project.text("b/report/index.html").contains("--update")
    );

    project.run("diff a a").exits(0);
    project.run("diff a b/same.png").refuses("two images, or two folders");
    project.run("diff a absent").refuses("absent");
    project.run("diff a b -o a").refuses("among the inputs");
    project.write("b/same.png", "damaged");
    project.run("diff a b").refuses("not a PNG").prints("1 error");
}
