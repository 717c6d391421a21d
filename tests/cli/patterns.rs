//! `*` and `?` in a PATH, which no shell has expanded.

use serde_json::json;

use crate::project::*;

fn with_scenes(names: &[&str]) -> Project {
    names.iter().fold(Project::new(), |project, name| project.with(name, line_to(5, 5)))
}

#[test]
fn a_pattern_names_what_a_shell_would() {
    let project = with_scenes(&[
        "in/b.toml",
        "in/ü.toml",
        "in/a[1].toml",
        "in/.hidden.toml",
        "in/x/c.toml",
        "in/y/d.toml",
    ]);
    for (pattern, scenes) in [
        ("in/*.toml", json!(["in/a[1].toml", "in/b.toml", "in/ü.toml"])),
        ("in/?.toml", json!(["in/b.toml", "in/ü.toml"])),
        ("in/a[1]*", json!(["in/a[1].toml"])),
        ("in/.h*", json!(["in/.hidden.toml"])),
        ("*/*/c.toml", json!(["in/x/c.toml"])),
        ("in/*/*.toml", json!(["in/x/c.toml", "in/y/d.toml"])),
        ("in/*/", json!(["in/x/c.toml", "in/y/d.toml"])),
    ] {
        let found = project.run(&format!("validate {pattern} --format json")).exits(0).json();
        assert_eq!(column(&found["scenes"], "scene"), scenes, "{pattern}");
    }
}

#[test]
fn every_command_with_paths_takes_one() {
    let project = with_scenes(&["in/a.toml", "in/b.toml"]);
    project.run("render in/*.toml -o out").exits(0);
    assert_eq!(project.files("out"), ["a.png", "b.png"]);
    project.run("check in/*.toml --golden out").exits(0).prints("2 match");
    project.run("compare in/*.toml").exits(0).prints("Compared 2 scenes");
}

#[test]
fn a_pattern_that_matches_nothing_or_has_two_stars_is_an_error() {
    let project = with_scenes(&["in/a.toml", "in/x/b.toml"]);
    project.run("render in/a.toml in/z*.toml -o out").refuses("no file matches");
    project.run("render in/**/*.toml -o out").refuses("name the folder");
    project.run("expand in/*.toml").refuses("name one file");
    project.run("render 'in/*.toml'").refuses("single quotes");
}

#[test]
fn files_from_several_folders_are_not_sent_to_the_goldens_of_one() {
    let project = with_scenes(&["in/x/a.toml", "in/y/b.toml"]);
    project.run("check in --golden golden --update").exits(0);
    let run = project.run("check in/*/*.toml --golden golden").exits(1).prints("name their folder");
    assert!(!run.out.contains("--golden golden/x"), "{}", run.out);
}

#[cfg(unix)]
#[test]
fn a_link_with_a_scenes_name_does_not_make_its_folder_trusted() {
    let project = Project::new().with("outside/a.toml", format!("{CANVAS}secret = 1"));
    let project = project.with_link("work/in/l.toml", "../../outside");
    let run = project.run_in("work", "validate in/*.toml").exits(2);
    assert!(!run.err.contains("secret") && !run.out.contains("secret"), "{}", run.err);
}

#[cfg(unix)]
#[test]
fn a_file_whose_name_looks_like_a_pattern_is_only_itself() {
    let project = with_scenes(&["why?.toml", "whyy.toml"]);
    let found = project.run("validate why?.toml --format json").exits(0).json();
    assert_eq!(column(&found["scenes"], "scene"), json!(["why?.toml"]));
}
