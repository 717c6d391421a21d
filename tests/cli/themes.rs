//! `theme`, `--theme` and `--background`.

use std::path::Path;

use crate::layout::Text;
use crate::project::*;

const DARK_PAGE: [u8; 3] = [0x0d, 0x11, 0x17];

/// As WCAG defines it.
fn luminance(color: [f64; 3]) -> f64 {
    let linear = color.map(|channel| match channel / 255.0 {
        share @ ..0.04045 => share / 12.92,
        share => ((share + 0.055) / 1.055).powf(2.4),
    });
    0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]
}

/// At three times the size, the stems of letters have whole pixels of their colour.
#[test]
fn shipped_graphs_tables_and_charts_are_readable_on_a_dark_page() {
    let scenes = [
        "examples/architecture",
        "examples/classes",
        "examples/flowchart",
        "examples/platform",
        "examples/services",
        "examples/state-machine",
        "shapes/tables",
        "templates/schema",
        "templates/dependencies",
        "templates/history",
        "charts/band",
        "charts/dashboard",
        "charts/histogram",
        "charts/hyperfine",
    ];
    // The scenes give these their colours.
    let colored = ["budget"];
    for scene in scenes {
        for background in ["#0d1117", "none"] {
            let (project, path) =
                (Project::new(), Path::new(ROOT).join(format!("scenes/{scene}.toml")));
            let run = |arguments: &str| {
                Run::of(
                    project
                        .command(&format!(
                            "{arguments} --scale 3 --theme dark --background {background}"
                        ))
                        .arg(&path),
                )
                .exits(0)
            };
            run("render -o a.png");
            let texts: Vec<Text> =
                serde_json::from_value(run("layout").json()["texts"].take()).unwrap();
            let image = image::open(project.path("a.png")).unwrap().into_rgba8();
            for text in texts.iter().filter(|text| !colored.contains(&text.text.as_str())) {
                let [left, top, right, bottom] = text.bounds.map(|at| at as u32);
                let mut shades = Vec::new();
                for (x, y) in (left..right).flat_map(|x| (top..bottom).map(move |y| (x, y))) {
                    let (pixel, alpha) = (image[(x, y)], f64::from(image[(x, y)][3]) / 255.0);
                    shades.push(
                        luminance([0, 1, 2].map(|at| {
                            alpha * f64::from(pixel[at]) + (1.0 - alpha) * f64::from(DARK_PAGE[at])
                        })) + 0.05,
                    );
                }
                shades.sort_by(f64::total_cmp);
                let (least, ground, most) =
                    (shades[0], shades[shades.len() / 2], shades[shades.len() - 1]);
                assert!((most / ground).max(ground / least) >= 4.5, "{scene}: {}", text.text);
            }
        }
    }
}

#[test]
fn only_what_has_no_colour_follows_the_theme() {
    let scene = "canvas = { width = 60, height = 30 }
        line = [{ from = [0, 0], to = [0, 0] }, { from = [1, 0], to = [1, 0], color = 'black' }]
        rect = [{ from = [30, 0], to = [59, 29], fill = 'gold' }]
        text = [{ at = [4, 2], text = '█' }, { at = [34, 2], text = '█' }]";
    let project = Project::new()
        .with("a.toml", scene)
        .with("b.toml", scene.replace("30 }", "30, theme = 'dark' }"));
    let colors = |arguments: &str| {
        project.run(&format!("render {arguments} -o out.png")).exits(0);
        [(2, 0), (0, 0), (1, 0), (9, 10), (39, 10)].map(|at| project.image("out.png")[at].0)
    };
    let (black, white) = ([0; 3], [255; 3]);
    assert_eq!(colors("b.toml"), [DARK_PAGE, white, black, white, black]);
    assert_eq!(colors("a.toml --theme dark"), colors("b.toml"));
    assert_eq!(colors("b.toml --theme light"), [white, black, black, black, black]);
    assert_eq!(colors("b.toml --background white"), colors("a.toml"));
    project.write("plain.toml", project.run("expand a.toml --theme dark").exits(0).out);
    assert_eq!(colors("plain.toml"), colors("b.toml"));
    project.run("check a.toml --golden golden --theme dark").exits(1).prints("--theme dark");
}

#[test]
fn dot_is_darkened_with_its_points() {
    let project = Project::new().with("a.dot", "digraph { bgcolor=white; a [shape=point] }");
    project.write("b.dot", "digraph { a [color=black, fontcolor=black] }");
    project.write("c.dot", "digraph { a [fontcolor=navy] }");
    assert!(!project.run("render b.dot --theme dark --to svg -o -").out.contains("#000000"));
    project.run("validate c.dot --theme dark --strict").exits(0).says("can hardly be seen");
    project.run("render a.dot --theme dark").exits(0);
    assert!(project.image("a.png").pixels().any(|pixel| pixel.0 == [0; 3]));
    project.run("render a.dot --theme dark --background #0d1117").exits(0);
    let image = project.image("a.png");
    assert_eq!(
        [image[(0, 0)].0, image[(image.width() / 2, image.height() / 2)].0],
        [DARK_PAGE, [255; 3]]
    );
}
