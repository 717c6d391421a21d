//! Each fault is named, with its place and the way out.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rastrum::Scene;

use crate::project::*;

#[track_caller]
fn assert_fault(source: impl AsRef<[u8]>, place: (usize, usize), words: &str) {
    let error = Scene::parse(source).unwrap_err();
    let [fault] = error.diagnostics() else { panic!("not one fault:\n{error}") };
    let is_right =
        fault.line().zip(fault.column()) == Some(place) && error.to_string().contains(words);
    assert!(is_right, "no {words:?} at {place:?} in:\n{error}");
}

#[test]
fn an_error_shows_its_line_and_the_way_out() {
    let scene = format!("{CANVAS}[[circle]]\nname = \"hub\"\ncenter = [4, 4]\nraduis = 3\n");
    let project = Project::new().with("a.toml", scene);
    let expected = "error: circle `hub`: unknown key `raduis`\n --> a.toml:7:1\n  |\n\
                    7 | raduis = 3\n  | ^^^^^^\n  = help: did you mean `radius`?";
    for command in ["render", "validate", "compare"] {
        project.run(&format!("{command} a.toml")).refuses(expected);
    }
    let json = project.run("validate a.toml --format json").exits(2).json();
    assert_eq!(json["scenes"][0]["errors"][0]["line"], 7);
    assert_eq!(project.files(""), ["a.toml"]);
}

#[test]
fn faults_in_a_key_are_located() {
    for (key, column, words) in [
        ("algorithm = 'fast'", 13, "direct, dda, bresenham, bresenham-generalized, midpoint, wu"),
        ("algorithm = 'bresenhem'", 13, "did you mean `bresenham`?"),
        ("color = 'crimsn'", 9, "did you mean `crimson`?"),
        ("color = 'dc143c'", 9, "did you mean `#dc143c`?"),
        ("color = #dc143c", 9, "a colour needs quotes"),
        ("color = [0, 256, 0]", 13, "from 0 to 255"),
        ("color = “red”", 9, "smart quote"),
        ("width\u{a0}= 2", 6, "no-break space"),
        ("width = \"2\"", 9, "remove the quotes"),
        ("width = 0", 9, "from 0.05 to 10,000"),
        ("width = 0.5", 9, "from 1 to 10,000, or `algorithm = \"smooth\"`"),
        ("width = 1e6", 9, "to 10,000"),
        ("width = nan", 9, "not a finite number"),
        ("dash = [0, 0]", 8, "from 1 to"),
        ("fill = 'red'", 1, "does not apply"),
        ("style = 'bold'", 9, "[styles."),
        ("to = [1, 1]", 1, "give each key once"),
        ("```", 1, "code fence"),
        ("shape = 'cylinder'", 1, "a box has a `form`"),
        ("opacity = 0.5", 1, "give the colour an alpha"),
        ("stroke-width = 2", 1, "`width`"),
        ("style = 'dashed'", 9, "`dash = [6, 3]`"),
        ("circle = [{ center = [0, 0], radius = 1 }]", 1, "move it above the first header"),
    ] {
        assert_fault(line_to(4, 2) + key, (8, column), words);
    }
}

#[test]
fn faults_in_a_shape_are_located() {
    for (shape, place, words) in [
        ("[line]\nfrom = [0, 0]\nto = [1, 1]", (4, 1), "write [[line]]"),
        ("[[arrow]]", (4, 3), "a [[line]] with `arrow"),
        ("[[lines]]", (4, 3), "did you mean `line`?"),
        ("[[line]]\nfrom = [0, 0]", (4, 1), "`to` is missing"),
        ("[[line]]\nfrom = [0, 0]\nto = [1, 2, 3]", (6, 6), "two numbers"),
        ("[[line]]\nfrom = [0, 0]\nto = [1000000001, 0]", (6, 7), "1,000,000,000"),
        ("[[line]]\nfrom = [0, 0]\nto = [2e6, 0]\nalgorithm = 'dda'", (7, 13), "use `direct`"),
        ("[[circle]]\ncenter = [0, 0]\nradius = -1", (6, 10), "from 0 to"),
        ("[[polygon]]\npoints = [[0, 0], [1, 1]]", (5, 10), "3 or more"),
        ("[[text]]\nat = [0, 0]\ntext = 'a 漢'", (6, 8), "`漢` (U+6F22)"),
        ("[[text]]\nat = [0, 0]\ntext = '漢'", (6, 8), "font = \"file.ttf\""),
        ("[[text]]\nat = [0, 0]\ntext = 'a'\nsize = 1e9", (7, 8), "10,000"),
        ("scale = 17", (4, 9), "from 0.1 to 16"),
        ("[[path]]\nd = 'M 0 0 L 5 x'", (5, 16), "broken at `x`"),
        ("[[path]]\nd = 'M 0 0 H 5 Z'\narrow = 'end'", (6, 9), "no ends"),
        ("[[path]]\nd = 'M 0 0 H 5'\ndash = [0, 0]", (6, 8), "no length"),
        ("[[image]]\nat = [0, 0]\nfile = 'gone.png'", (6, 8), "no such file"),
        ("[[image]]\nat = [0, 0]\nfile = 'Cargo.toml'", (6, 8), "not a PNG"),
        ("[[text]]\nat = [0, 0]\ntext = 'unbreakable'\nmax_width = 20", (6, 8), "does not fit"),
        ("[[shape]]\nat = [0, 0]", (4, 1), "`kind` is missing"),
        ("[[shape]]\nkind = 'lnie'", (5, 8), "did you mean `line`?"),
        (
            "[[group]]\nscale = 1e6\nline = [{ from = [0, 0], to = [1e6, 0] }]",
            (6, 9),
            "where it is put",
        ),
        ("[[group]]\n[[group.line]]\nfrom = [0, 0]", (5, 1), "`to` is missing"),
    ] {
        assert_fault(format!("{CANVAS}{shape}"), place, words);
    }
}

#[test]
fn faults_in_a_file_are_located() {
    assert_fault("", (1, 1), "the file is empty");
    assert_fault("# nothing yet", (1, 1), "[canvas]");
    assert_fault(format!("```toml\n{CANVAS}```"), (1, 1), "code fence");
    assert_fault(b"[canvas]\n# caf\xe9", (2, 6), "legacy code page");
    assert_fault("version = 9\n[[hologram]]", (1, 11), "version");
    assert_fault("text = []\n[[text]]", (2, 3), "give all of them headers");
    assert_fault("name,size\na,1\n", (1, 5), "rows of data");
    assert_fault("[canvas]\nwidth = 9000\nheight = 9\nscale = 8", (4, 9), "at a scale of 8");
    assert_fault("line = [{ from = [0, 0], to = [1e9, 0] }]", (1, 1), "fitted to the drawing");
    assert_fault(format!("{}{}", "group = [{".repeat(65), "}]".repeat(65)), (1, 650), "64 deep");
    assert_fault("[canvas]\nwidth = 65536\nheight = 1", (2, 9), "65,535");
    assert_fault("[canvas]\nwidth = 65535\nheight = 65535", (1, 1), "268,435,456");
}

#[test]
fn an_oversized_file_is_refused_unread() {
    let project = Project::new();
    std::fs::File::create(project.path("a.toml")).unwrap().set_len((256 << 20) + 1).unwrap();
    project.run("validate a.toml").refuses("over the limit of 256 MiB");
}

#[test]
fn every_faulty_shape_is_reported_up_to_a_cap() {
    let source = CANVAS.to_owned() + &"[[circle]]\ncenter = [0, 0]\n".repeat(25);
    let error = Scene::parse(source).unwrap_err();
    let lines: Vec<_> = error.diagnostics().iter().flat_map(|fault| fault.line()).collect();
    assert_eq!(lines, Vec::from_iter((4..).step_by(2).take(20)));
    assert!(error.to_string().ends_with("... and 5 more in this scene"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_scene_is_drawn_or_refused_with_a_place(
        damage in prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index, u8)>(), 1..4),
    ) {
        let mut bytes = include_bytes!("../../scenes/strokes/arrows.toml").to_vec();
        for (at, from, noise) in damage {
            let byte = if noise % 3 == 0 { noise } else { *from.get(&bytes) };
            *at.get_mut(&mut bytes) = byte;
        }
        match Scene::parse(&bytes) {
            Ok(scene) => {
                let (image, toml) = (scene.render(), str::from_utf8(&bytes).unwrap().parse::<toml::Table>().unwrap());
                let width = toml.get("canvas").and_then(|canvas| canvas.get("width")?.as_integer());
                prop_assert!(width.is_none_or(|width| width == i64::from(image.width())));
            }
            Err(error) => prop_assert!(error.to_string().contains("--> <scene>:"), "{}", error),
        }
    }
}
