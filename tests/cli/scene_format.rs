//! Different ways to write and save one scene.

use rastrum::{Color, Scene};

use crate::project::*;

const SCENE: &str = "[canvas]\nwidth = 20\nheight = 10\n\n\
    [[line]]\nfrom = [1, 1]\nto = [17, 8]\ncolor = \"red\"\nalgorithm = \"dda\"\n\n\
    [[circle]]\ncenter = [9, 5]\nradius = 4\nfill = \"blue\"\n\n\
    [[text]]\nat = [0, -4]\ntext = \"\"\"é\nЖ\"\"\"\nsize = 8\n";

fn render(source: impl AsRef<[u8]>) -> rastrum::Image {
    Scene::parse(source).unwrap().render()
}

#[test]
fn every_way_of_saving_gives_the_same_image() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{}", SCENE.replace('\n', "\r\n"));
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SCENE, u16::to_le_bytes),
        SCENE.trim_end().replace(" = ", "\t=\t").into_bytes(),
    ] {
        assert_eq!(render(bytes), render(SCENE));
    }
}

#[test]
fn every_spelling_gives_the_same_image() {
    for (old, new) in [
        ("\"dda\"", "\"DDA\""),
        ("\"red\"", "\"Red\""),
        ("\"red\"", "'#F00'"),
        ("\"red\"", "\"RGB(255, 0, 0)\""),
        ("\"red\"", "[255, 0, 0]"),
        ("color", "colour"),
        ("center", "Centre"),
        ("[[circle]]", "[[ CIRCLE ]]"),
        ("[1, 1]", "[0.5, 1.49]"),
        ("radius = 4", "radius = 3.5"),
        ("[canvas]", "version = 1\n[canvas]"),
        ("[canvas]\nwidth = 20\nheight", "canvas.width = 20\ncanvas.height"),
    ] {
        assert!(SCENE.contains(old));
        assert_eq!(render(SCENE.replace(old, new)), render(SCENE), "{new}");
    }
    assert_eq!(render(SCENE.replace(CANVAS, "") + CANVAS), render(SCENE));
}

#[test]
fn shapes_are_painted_in_file_order_across_kinds() {
    let line = |y, color| format!("[[line]]\nfrom = [0, {y}]\nto = [19, {y}]\ncolor = '{color}'\n");
    let disc = "[[circle]]\ncenter = [5, 5]\nradius = 4\nfill = 'black'\n";
    let image = render([CANVAS, &line(4, "red"), disc, &line(6, "red")].concat());
    assert_eq!([4, 6].map(|y| image.pixel(5, y).unwrap()), [Color::BLACK, Color::rgb(255, 0, 0)]);

    let inline = "rect = [{ from = [0, 0], to = [9, 9], fill = 'black' }]\n\
                  circle = [{ center = [5, 5], radius = 0, color = 'white' }]\n";
    assert_eq!(render(inline.to_owned() + CANVAS).pixel(5, 5), Some(Color::WHITE));
}

#[test]
fn the_origin_and_the_axis_place_the_scene() {
    for (keys, [x, y]) in [
        ("", [2, 3]),
        ("origin = [10, 5]", [12, 8]),
        ("y_axis = 'up'", [2, 6]),
        ("y_axis = 'up'\norigin = [10, 5]", [12, 2]),
    ] {
        let image = render(format!("{CANVAS}{keys}\n[[circle]]\ncenter = [2, 3]\nradius = 0"));
        assert_eq!(image.pixel(x, y), Some(Color::BLACK), "{keys}");
    }
}

#[test]
fn a_shapes_key_wins_over_its_styles_and_that_over_the_defaults() {
    let color = |keys: &str| {
        let shared = "[defaults]\ncolor = '#010101'\nsize = 9\nfill = 'red'\n\
                      [styles.s]\ncolor = '#020202'\ncorner_radius = 3\n";
        let image = render(format!("{CANVAS}{shared}[[line]]\nfrom = [0, 0]\nto = [0, 0]\n{keys}"));
        image.pixel(0, 0).unwrap().to_rgba()[0]
    };
    assert_eq!(["", "style = 's'", "style = 's'\ncolor = '#030303'"].map(color), [1, 2, 3]);
}

#[test]
fn a_font_is_found_beside_its_scene() {
    let scene = |font: &str| format!("{CANVAS}[[text]]\nat = [0, -4]\ntext = 'Rg'\n{font}");
    let project = Project::new()
        .with("in/fonts/bold.ttf", dejavu::sans::bold())
        .with("in/fonts/cut.ttf", &dejavu::sans::bold()[..500])
        .with("in/a.toml", scene("font = 'fonts/bold.ttf'"));
    assert_eq!(project.run("render in/a.toml -o -").bytes, render(scene("bold = true")).to_png());

    for font in ["fonts/cut.ttf", "a.toml", "Arial"] {
        project.write("in/a.toml", scene(&format!("font = '{font}'")));
        project.run("render in/a.toml").refuses("in/a.toml:7:8").says(font);
    }
}
