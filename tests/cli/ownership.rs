//! No command overwrites or removes a golden of another scene, or of one that it cannot see.

use std::fs;

use serde_json::json;

use crate::project::*;

fn accepted(scenes: &[&str]) -> Project {
    let project = Project::new();
    (1..)
        .zip(scenes)
        .for_each(|(y, name)| project.write(&format!("in/{name}.toml"), line_to(9, y)));
    project.run("check in --golden gold --update").exits(0);
    project
}

fn goldens(project: &Project) -> Vec<(Vec<u8>, String)> {
    project
        .files("gold")
        .into_iter()
        .map(|name| (project.read(&format!("gold/{name}")), name))
        .collect()
}

#[test]
fn a_scene_never_takes_the_golden_of_its_namesake() {
    for scenes in [&["a", "sub/a"][..], &["a"], &["a", "b", "sub/c"]] {
        let project = accepted(scenes).with("in/sub/a.toml", line_to(3, 3));
        let before = goldens(&project);
        for path in ["in/sub/a.toml", "in/sub", "in/sub/../sub"] {
            let run =
                project.run(&format!("check {path} --golden gold")).exits(1).prints("larger tree");
            assert!(!run.out.contains("--update"));
            project.run(&format!("check {path} --golden gold --update --prune")).refuses("a.toml");
        }
        Run::of(
            project
                .command("check a.toml --golden ../../gold --update")
                .current_dir(project.path("in/sub")),
        )
        .exits(2);
        assert!(goldens(&project) == before);

        for y in [4, 5] {
            project.write("in/sub/a.toml", line_to(3, y));
            project.run("check in/sub --golden gold/sub --update").exits(0);
        }
    }
}

#[test]
fn a_scene_that_was_moved_up_leaves_an_orphan() {
    let project = accepted(&["a", "b", "c"]);
    for name in ["b", "c"] {
        fs::rename(project.path(&format!("in/{name}.toml")), project.path(&format!("{name}.toml")))
            .unwrap();
    }
    project.run("check in --golden gold --prune").exits(0).prints("2 pruned");
}

#[cfg(unix)]
#[test]
fn a_link_whose_folder_is_absent_prunes_nothing() {
    let project = accepted(&["a"]).with("mounted/b.toml", CANVAS);
    std::os::unix::fs::symlink("../mounted", project.path("in/linked")).unwrap();
    std::os::unix::fs::symlink("nowhere", project.path("in/notes")).unwrap();
    project.run("check in --golden gold --update").exits(0);
    let before = goldens(&project);
    fs::remove_dir_all(project.path("mounted")).unwrap();
    project.run("check in --golden gold --prune").refuses("linked` is a link to `../mounted`");
    assert!(goldens(&project) == before);
}

#[test]
fn a_scene_that_was_emptied_is_an_error_and_keeps_its_golden() {
    let project = accepted(&["a", "b"]).with("in/b.toml", "");
    project.run("check in --golden gold --prune --update").refuses("the file is empty");
    assert!(project.path("gold/b.png").exists());
}

#[test]
fn accents_match_composed_or_not_and_macos_metadata_is_passed_over() {
    let project = accepted(&["caf\u{e9}/\u{e9}"]).with("gold/._a.png", "");
    fs::remove_dir_all(project.path("in")).unwrap();
    project.write("in/cafe\u{301}/e\u{301}.toml", line_to(9, 1));
    let run = project.run("check in --golden gold --format json").exits(0);
    assert_eq!(column(&run.json()["scenes"], "status"), json!(["match"]));
}

#[test]
fn an_update_says_why_it_replaces_a_damaged_golden() {
    let project = accepted(&["a"]).with("gold/a.png", "junk");
    project.run("check in --golden gold").refuses("--update");
    let run = project
        .run("check in --golden gold --update")
        .exits(0)
        .prints("could not be read: the file is not a PNG");
    assert!(!run.out.contains("no golden"));
}

#[test]
fn a_whole_tree_never_prunes_the_goldens_of_a_part() {
    let project = accepted(&["a", "sub/b"]);
    let before = goldens(&project);
    project
        .run("check in --golden gold/sub --update --prune")
        .refuses("smaller tree")
        .says("--golden gold;");
    assert!(goldens(&project) == before);
}
