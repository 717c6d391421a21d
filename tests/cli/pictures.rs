//! `[[image]]`, scale and transparency, through the command.

use image::{Rgb, Rgba, RgbaImage};

use crate::project::*;

/// Red, invisible green; blue, half-visible black.
fn with_picture(keys: &str) -> Project {
    let pixels = [[255, 0, 0, 255], [0, 255, 0, 0], [0, 0, 255, 255], [0, 0, 0, 128]];
    let picture = RgbaImage::from_fn(2, 2, |x, y| Rgba(pixels[(2 * y + x) as usize]));
    Project::new()
        .with("in/p.png", png(picture))
        .with("in/a.toml", format!("{CANVAS}[[image]]\nfile = 'p.png'\n{keys}"))
}

fn drawn(project: &Project) -> image::RgbImage {
    project.run("render in/a.toml -o a.png").exits(0);
    project.image("a.png")
}

#[test]
fn a_picture_is_placed_by_its_anchor_with_its_alpha() {
    for keys in
        ["at = [3, 4]", "at = [4, 5]\nanchor = 'bottom-right'", "at = [3.4, 3.6]\nfit = [2, 9]"]
    {
        let image = drawn(&with_picture(keys));
        let found = [(3, 4), (4, 4), (3, 5), (4, 5), (2, 4)].map(|at| image[at].0);
        assert_eq!(found, [[255, 0, 0], [255; 3], [0, 0, 255], [127; 3], [255; 3]], "{keys}");
    }
}

#[test]
fn a_fitted_picture_keeps_its_proportions_and_no_invisible_colour() {
    let large = drawn(&with_picture("at = [0, 0]\nfit = [19, 8]"));
    assert_eq!([(3, 3), (7, 7), (8, 7)].map(|at| large[at].0), [[255, 0, 0], [127; 3], [255; 3]]);
    // The mean of red, white, blue and grey.
    assert_eq!(drawn(&with_picture("at = [0, 0]\nfit = [1, 1]"))[(0, 0)], Rgb([159, 95, 159]));
}

#[test]
fn a_picture_is_neither_overwritten_nor_taken_from_outside() {
    let project = with_picture("at = [0, 0]");
    project.run("render in/a.toml -o in/p.png").refuses("would replace an input");

    project.write("work/b.toml", format!("{CANVAS}[[image]]\nat = [0, 0]\nfile = '../in/p.png'"));
    let run = |options: &str| {
        Run::of(
            project.command(&format!("validate b.toml{options}")).current_dir(project.path("work")),
        )
    };
    run("").refuses("--root DIR").says("b.toml:6:8");
    run(" --root ../in").exits(0);
}

#[test]
fn the_scale_option_wins_over_the_canvas() {
    let project = Project::new().with("a.toml", format!("{CANVAS}scale = 3"));
    for (options, size) in [("", (60, 30)), (" --scale 0.5", (10, 5)), (" --scale 1", (20, 10))] {
        project.run(&format!("render a.toml{options}")).exits(0);
        assert_eq!(project.image("a.png").dimensions(), size);
    }
    project.run("render a.toml --scale 17").refuses("from 0.1 to 16");
}

#[test]
fn check_sees_a_change_in_alpha_alone() {
    let scene = |alpha| {
        format!(
            "{CANVAS}background = 'none'\n[[rect]]\nfrom = [1, 1]\nto = [2, 1]\nfill = '#000000{alpha}'"
        )
    };
    let project = Project::new().with("in/a.toml", scene("80"));
    project.run("check in --golden gold --update --zoom 2 --compression small").exits(0);
    project.run("check in --golden gold --pixels --zoom 2").exits(0);
    project.write("in/a.toml", scene("81"));
    project
        .run("check in --golden gold --zoom 2")
        .exits(1)
        .prints("8 pixels differ")
        .prints("#00000080 in the golden");
}

/// A PNG of a red and a blue pixel, with one more chunk after its header.
fn red_and_blue_with(name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let mut file = png(image::RgbImage::from_raw(2, 1, vec![255, 0, 0, 0, 0, 255]).unwrap());
    let chunk = [name, data].concat();
    let whole =
        [&(data.len() as u32).to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes()]
            .concat();
    file.splice(33..33, whole);
    file
}

#[test]
fn a_png_is_turned_by_its_exif_and_a_foreign_profile_is_a_warning() {
    let project = Project::new()
        .with("a.toml", "canvas.padding = 0\nimage = [{ at = [0, 0], file = 'p.png' }]");
    // One tag: the orientation 6, a quarter turn clockwise.
    project.write(
        "p.png",
        red_and_blue_with(
            b"eXIf",
            b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0",
        ),
    );
    project.run("render a.toml --strict").exits(0);
    assert_eq!(
        (project.image("a.png").dimensions(), project.image("a.png")[(0, 0)].0),
        ((1, 2), [255, 0, 0])
    );

    // The reds of sRGB and of Adobe RGB.
    for (red, status) in [([0.4361, 0.2225, 0.0139], 0), ([0.6097, 0.3111, 0.0195], 2)] {
        let mut profile =
            [&[0; 128][..], b"\0\0\0\x01rXYZ\0\0\0\x90\0\0\0\x14XYZ \0\0\0\0"].concat();
        profile.extend(red.iter().flat_map(|value| ((value * 65_536.0) as i32).to_be_bytes()));
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(&profile, 1);
        project.write("p.png", red_and_blue_with(b"iCCP", &[&b"p\0\0"[..], &packed].concat()));
        project.run("validate a.toml --strict").exits(status);
    }
}
