//! Stacks, and the corners, fonts and pictures of cards.

use std::fs;

use crate::layout::*;
use crate::project::*;

/// An image of pure colours as rows of their initials.
fn sketch(shapes: &str) -> String {
    let project =
        Project::new().with("s.toml", format!("version = 2\ncanvas.padding = 0\n{shapes}"));
    project.run("render s.toml").exits(0);
    let initial = |pixel: &image::Rgb<u8>| match pixel.0 {
        [255, 0, 0] => 'r',
        [0, 0, 255] => 'b',
        [255, 255, 255] => '.',
        _ => '?',
    };
    Vec::from_iter(project.image("s.png").rows().map(|row| String::from_iter(row.map(initial))))
        .join(" ")
}

#[test]
fn items_lie_end_to_end_wherever_they_were() {
    let rects = "rect = [{ from = [50, 9], to = [52, 11], fill = 'red' }, { from = [-7, 0], to = [-7, 0], fill = 'blue' }]";
    for (keys, expected) in [
        ("stack = 'right'", "rrrb rrr. rrr."),
        ("stack = 'right', gap = 1, align = 'center'", "rrr.. rrr.b rrr.."),
        ("stack = 'down', align = 'end'", "rrr rrr rrr ..b"),
    ] {
        for y_axis in ["down", "up"] {
            assert_eq!(
                sketch(&format!("canvas.y_axis = '{y_axis}'\ngroup = [{{ {keys}, {rects} }}]")),
                expected
            );
        }
    }
    let nested = format!(
        "group = [{{ stack = 'down', group = [{{ for = 'n in range(2)', stack = 'right', {rects} }}] }}]"
    );
    assert_eq!(sketch(&nested), "rrrb rrr. rrr. rrrb rrr. rrr.");
    let overlaid = "group = [{ stack = 'right', group = [{ for = 'n in range(2)', rect = [
        { from = [0, 0], to = [2, 0], fill = 'red' }, { from = [1, 0], to = [1, 0], fill = 'blue' }] }] }]";
    assert_eq!(sketch(overlaid), "rbrrbr");
}

#[test]
fn text_boxes_and_graphs_take_their_room() {
    let layout = Layout::of(
        "canvas = { width = 400, height = 400 }
        connector = [{ from = 'last', to = 'b' }]
        group = [{ stack = 'down', gap = 10, shape = [
          { kind = 'group', box = [{ name = 'a' }, { name = 'b' }], connector = [{ from = 'a', to = 'b' }] },
          { kind = 'text', text = \"one\\ntwo\\nthree\", size = 20, line_height = 2 },
          { kind = 'box', name = 'last' },
        ] }]",
    );
    let (text, [a, b, last]) =
        (layout.texts[0].bounds, ["a", "b", "last"].map(|name| layout.bounds(name)));
    assert_eq!([a[0], a[1], text[0], last[0]], [0.0; 4]);
    assert_eq!([text[1] - b[3], last[1] - text[3]], [10.0; 2]);
    // A line of this font is 24 pixels high.
    assert_eq!(text[3] - text[1], 24.0 + 2.0 * 40.0);
    Project::new()
        .with("s.toml", "group = [{ gap = 3 }]")
        .run("validate s.toml")
        .refuses("`gap` is for a stack");
}

#[test]
fn four_radii_go_clockwise_from_the_top_left() {
    for shape in [
        "rect = [{ from = [0, 0], to = [19, 19]",
        "box = [{ min_width = 20, min_height = 20, color = 'none'",
    ] {
        for y_axis in ["down", "up"] {
            let rows = sketch(&format!(
                "canvas.y_axis = '{y_axis}'\n{shape}, fill = 'red', corner_radius = [0, 9, 0, 0] }}]"
            ));
            let (top, bottom) = (rows.split(' ').next().unwrap(), rows.rsplit(' ').next().unwrap());
            assert!(top.starts_with('r') && top.ends_with('.') && !bottom.contains('.'), "{rows}");
        }
    }
}

#[test]
fn a_jpeg_is_turned_as_its_exif_says_and_rounded() {
    let jpeg = fs::read(format!("{ROOT}/scenes/templates/dusk.jpg")).unwrap();
    let tag = jpeg.windows(10).position(|bytes| bytes == [1, 18, 0, 3, 0, 0, 0, 1, 0, 6]).unwrap();
    let drawn = |way: u8, keys: &str| {
        let mut jpeg = jpeg.clone();
        jpeg[tag + 9] = way;
        let scene = format!(
            "canvas.padding = 0\ndefaults.corner_radius = 9\nimage = [{{ file = 'a.jpg', at = [0, 0], {keys} }}]"
        );
        let project = Project::new().with("a.jpg", jpeg).with("s.toml", scene);
        project.run("render s.toml").exits(0);
        project.image("s.png")
    };
    let stored = drawn(1, "");
    for way in 2..=8 {
        let mut expected = image::DynamicImage::from(stored.clone());
        expected.apply_orientation(image::metadata::Orientation::from_exif(way).unwrap());
        assert!(drawn(way, "") == expected.to_rgb8(), "{way}");
    }
    for (x, y, pixel) in drawn(1, "corner_radius = 80").enumerate_pixels() {
        let distance = (f64::from(x) - 79.5).hypot(f64::from(y) - 79.5);
        assert!(distance > 79.5 || pixel == stored.get_pixel(x, y));
        assert!(distance < 80.5 || pixel.0 == [255; 3]);
    }
    let cut = Project::new()
        .with("a.jpg", &jpeg[..900])
        .with("s.toml", "image = [{ file = 'a.jpg', at = [0, 0] }]");
    cut.run("validate s.toml").refuses("damaged or cut short");
}

#[test]
fn bold_and_italic_choose_among_the_files_of_a_font() {
    let project = Project::new()
        .with("r.ttf", dejavu::serif::regular())
        .with("b.ttf", dejavu::serif::bold())
        .with("i.ttf", dejavu::serif::italic());
    let drawn = |keys: &str| {
        project.write(
            "s.toml",
            format!("version = 2\ntext = [{{ at = [0, 0], text = 'Wig', {keys} }}]"),
        );
        project.write("plain.toml", project.run("expand s.toml").exits(0).out);
        project.run("render plain.toml").exits(0);
        project.image("plain.png")
    };
    let family = "font = { regular = 'r.ttf', bold = '{{ \"b\" }}.ttf', italic = 'i.ttf' }";
    for (face, file) in [("bold = false", "r"), ("bold = true", "b"), ("italic = true", "i")] {
        assert!(
            drawn(&format!("{family}, {face}")) == drawn(&format!("font = '{file}.ttf'")),
            "{face}"
        );
    }
}
