//! The schema, held against the parser by an independent validator.

use std::path::Path;

use crate::project::*;

fn validator() -> impl Fn(&str) -> Result<(), String> {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("scene.json", Project::new().run("schema").exits(0).json()).unwrap();
    let index = compiler.compile("scene.json", &mut schemas).unwrap();
    move |scene| {
        let scene: serde_json::Value = toml::from_str(scene).unwrap();
        schemas.validate(&scene, index).map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn every_shipped_scene_is_valid() {
    let (validate, folder) = (validator(), Path::new(ROOT).join("scenes"));
    let mut scenes = files_in(&folder);
    scenes.retain(|name| name.ends_with(".toml"));
    assert!(scenes.len() > 30);
    for name in scenes {
        assert_eq!(
            validate(&std::fs::read_to_string(folder.join(&name)).unwrap()),
            Ok(()),
            "{name}"
        );
    }
}

#[test]
fn the_schema_and_the_parser_agree() {
    let validate = validator();
    for (shape, is_valid) in [
        (
            "circle = [{ centre = [1, 1.5], radius = 2, colour = [1, 2, 3], algorithm = 'WU' }]",
            true,
        ),
        ("circle = [{ center = [1, 1], raduis = 2 }]", false),
        ("circle = [{ radius = 2 }]", false),
        ("circle = [{ center = [1, 1], radius = -2 }]", false),
        ("circle = [{ center = [1, 1], radius = 2, algorithm = 'dda' }]", false),
        ("circle = [{ center = [1, 1], radius = 2, arrow = 'end' }]", false),
        ("curve = [{ points = [[0, 0], [1, 1]] }]", false),
        ("styles.a = { arrow = 'end', algorithm = 'andres' }", true),
        (
            "shape = [{ kind = 'group', scale = [1, 2], width = 2, shape = [{ kind = 'path', d = 'M0 0h1' }] }]",
            true,
        ),
        ("shape = [{ kind = 'circle', from = [0, 0], to = [1, 1] }]", false),
        ("group = [{ line = [{ from = [0, 0] }] }]", false),
        ("styles.a = { radius = 1 }", false),
        ("version = 9", false),
    ] {
        let scene = format!("{shape}\n{CANVAS}");
        let verdicts = [validate(&scene).is_ok(), rastrum::Scene::parse(&scene).is_ok()];
        assert_eq!(verdicts, [is_valid; 2], "{shape}");
    }
}
