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
