//! What a search passes over, where output may go, and what is left behind.

use crate::project::*;

#[test]
fn other_programs_toml_is_passed_over_unless_it_is_named() {
    let cargo = "[package]\nname = 'canvas'\nversion = '1.0.0'\n[lints.rust]\n[[test]]\nname = 'a'\n[patch.x]";
    let project = (Project::new().with("a.toml", CANVAS).with("Cargo.toml", cargo))
        .with(".taplo.toml", "include = ['*.toml']\n[formatting]")
        .with(".venv/lib/pyproject.toml", "[project]\nversion = '1'");
    project.run("validate .").exits(0).says("passed over 3 TOML files").says("Validated 1 scene");
    project.run("validate Cargo.toml").refuses("unknown table");
    for near_miss in
        ["[cnavas]\nwidth = 9", "[[lnie]]\nfrom = [0, 0]", "width = 9\nheight = 9", "[defaults]"]
    {
        project.write("b.toml", near_miss);
        project.run("validate .").refuses("b.toml");
    }
}

#[test]
fn names_that_differ_only_in_case_are_refused_or_warned_of() {
    let project = Project::new().with("a/Logo.toml", CANVAS).with("b/logo.toml", CANVAS);
    let run =
        project.run("render a/Logo.toml b/logo.toml -o out").says("would have the same image");
    run.exits(if project.path("a/logo.toml").exists() { 2 } else { 0 });
}

#[cfg(unix)]
#[test]
fn odd_paths_get_their_real_cause() {
    let project = Project::new().with("a.toml", CANVAS);
    for link in ["link.toml", "link.png", "folder"] {
        std::os::unix::fs::symlink("gone", project.path(link)).unwrap();
    }
    for (arguments, cause) in [
        ("render a.toml -o /dev/stdout", "-o -"),
        ("render link.toml -o x.png", "a link to `gone`"),
        ("render a.toml -o link.png", "a link to `gone`"),
        ("render a.toml -o folder", "a link to `gone`"),
        ("diff link.png link.png", "a link to `gone`"),
        ("validate scenes/*.toml", "no file matches"),
    ] {
        project.run(arguments).refuses(cause);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;

    let project = Project::new();
    (0..3000).for_each(|number| project.write(&format!("in/{number}.toml"), CANVAS));
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let mut child = project
            .command(&format!("render in -o {name} --watch -j 8"))
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap();
        while project.files(name).len() < 20 && child.try_wait().unwrap().is_none() {}
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert!(project.files(name).iter().all(|file| file.ends_with(".png")));
    }
}

#[test]
fn a_report_that_is_used_again_keeps_only_this_runs_images() {
    let project = Project::new().with("a.toml", CANVAS).with("b.toml", CANVAS);
    project.run("render a.toml --report report").exits(0);
    project.write("report/images/mine.png", "");
    project.run("render b.toml --report report").exits(0);
    let images = project.files("report/images");
    assert!(
        images.len() == 3 && images[..2].iter().all(|name| name.starts_with("b-")),
        "{images:?}"
    );
}

#[test]
fn annotations_have_the_path_from_the_workspace() {
    let project = Project::new().with("docs/scenes/a.toml", "[canvas");
    let mut command = project.command("validate ./scenes --format github");
    command.current_dir(project.path("docs"));
    Run::of(&mut command).prints("::error file=scenes/a.toml,");
    Run::of(command.env("GITHUB_WORKSPACE", project.path("")))
        .prints("::error file=docs/scenes/a.toml,");
}

#[test]
fn text_that_is_cut_off_is_a_warning_or_with_strict_an_error() {
    let project = Project::new()
        .with("a.toml", format!("{CANVAS}[[text]]\nat = [2, 0]\ntext = 'Too long'\nsize = 8"));
    project
        .run("render a.toml --strict")
        .refuses("error: text: `Too long` is cut off at the right");
    assert_eq!(project.files(""), ["a.toml"]);
    project
        .run("render a.toml")
        .exits(0)
        .says("warning: text: `Too long` is cut off")
        .says("a.toml:4:1");
    let json = project.run("validate a.toml --format json").exits(0).json();
    assert_eq!(json["scenes"][0]["warnings"][0]["line"], 4);
    project.run("validate a.toml --format github").exits(0).prints("::warning file=a.toml,line=4");
}
