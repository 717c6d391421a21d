use std::fs;

use crate::project::*;

fn tree() -> Project {
    Project::new()
        .with("in/a.toml", line_to(4, 2))
        .with("in/deep/图 б.v2.TOML", line_to(9, 9))
        .with("in/notes.txt", "no scene")
}

#[test]
fn a_folder_is_mirrored_or_rendered_in_place() {
    let project = tree();
    let run = project.run("render in -o out").exits(0).says("Rendered 2 scenes to out");
    assert_eq!((run.out.as_str(), run.err.lines().count()), ("", 1));
    assert_eq!(project.files("out"), ["a.png", "deep/图 б.v2.png"]);

    project.run("render in").exits(0);
    assert_eq!(project.read("in/deep/图 б.v2.png"), project.read("out/deep/图 б.v2.png"));
}

#[test]
fn files_streams_and_the_library_give_the_same_bytes() {
    let project = tree();
    let expected = rastrum::Scene::parse(line_to(4, 2)).unwrap().render().to_png();
    project.run("render in/a.toml -o new/one.PNG").exits(0);
    assert_eq!(project.read("new/one.PNG"), expected);
    assert_eq!(project.run("render in/a.toml -o -").exits(0).bytes, expected);

    let scene = fs::File::open(project.path("in/a.toml")).unwrap();
    assert_eq!(Run::of(project.command("render -").stdin(scene)).exits(0).bytes, expected);
}

#[test]
fn the_number_of_jobs_changes_no_byte() {
    let shapes =
        (0..3000).map(|n| format!("[[circle]]\ncenter = [{n}, 700]\nradius = {}\n", n % 900));
    let scene = "[canvas]\nwidth = 1500\nheight = 1400\n".to_owned() + &shapes.collect::<String>();
    let project = Project::new().with("a.toml", scene);
    let [one, five] = [1, 5].map(|jobs| project.run(&format!("render a.toml -o - --jobs {jobs}")));
    assert!(one.exits(0).bytes == five.bytes);
}

#[test]
fn algorithms_are_overridden_by_family() {
    let shapes = "[[line]]\nfrom = [0, 0]\nto = [4, 2]\nalgorithm = 'L'\n\
                  [[circle]]\ncenter = [14, 5]\nradius = 4\nalgorithm = 'C'\n";
    let scene = |line, circle| CANVAS.to_owned() + &shapes.replace('L', line).replace('C', circle);
    let project = Project::new().with("a.toml", scene("wu", "wu"));
    for (options, line, circle) in
        [("--line Midpoint", "midpoint", "wu"), ("--circle andres", "wu", "andres")]
    {
        let expected = rastrum::Scene::parse(scene(line, circle)).unwrap().render().to_png();
        assert_eq!(project.run(&format!("render a.toml -o - {options}")).bytes, expected);
    }
    project.run("render a.toml --line andres").refuses("bresenham-generalized");
    project.write("a.toml", line_to(2_000_000, 1));
    project.run("render a.toml --line dda").refuses("a.toml:4:1").says("use `direct`");
}

#[test]
fn a_bad_scene_stops_no_other_and_keeps_its_old_image() {
    let project = tree().with("in/0.toml", "[canvas").with("out/0.png", "old");
    project.run("render in gone.toml -o out").refuses("Rendered 2 of 4 scenes").says("gone.toml");
    assert_eq!(project.files("out"), ["0.png", "a.png", "deep/图 б.v2.png"]);
    assert_eq!(project.text("out/0.png"), "old");
}

#[test]
fn clashes_are_refused_before_anything_is_written() {
    let project = tree().with("other/a.toml", line_to(1, 1)).with("scene.png", line_to(1, 1));
    fs::create_dir(project.path("empty")).unwrap();
    let before = project.files("");
    for (arguments, reason) in [
        ("in other -o out", "would have the same image"),
        ("in -o all.png", "cannot be written to one image"),
        ("in -o -", "cannot be written to one image"),
        ("in/a.toml -o a.jpg", "does not end in .png"),
        ("in/a.toml -o in/a.toml", "does not end in .png"),
        ("scene.png", "would replace an input"),
        ("scene.png -o in/../scene.png", "would replace an input"),
        ("empty", "has no scenes"),
        ("in --grid", "--zoom"),
        ("in --zoom 5000", "outside the limits"),
        ("in --shard 3/2", "K from 1 to N"),
    ] {
        project.run(&format!("render {arguments}")).refuses(reason);
        assert_eq!(project.files(""), before, "{arguments}");
    }
    assert_eq!(project.text("scene.png"), line_to(1, 1));
}

#[cfg(unix)]
#[test]
fn images_have_ordinary_permissions_and_links_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = tree().with("plain", "").with("real.png", "");
    let mode = |name| fs::metadata(project.path(name)).unwrap().permissions().mode() & 0o777;
    project.run("render in/a.toml -o a.png").exits(0);
    assert_eq!(mode("a.png"), mode("plain"));

    fs::set_permissions(project.path("real.png"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.png", project.path("link.png")).unwrap();
    project.run("render in/a.toml -o link.png").exits(0);
    assert_eq!((project.read("real.png"), mode("real.png")), (project.read("a.png"), 0o640));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let project = tree();
    for arguments in
        ["render in/a.toml -o -", "algorithms", "schema", "completions zsh", "compare in"]
    {
        assert!(!project.run_unread(arguments).exits(0).err.contains("error"), "{arguments}");
    }
}

#[test]
fn shards_split_a_tree_and_stay_put_when_it_grows() {
    let project = Project::new();
    let shards = |count: i32| {
        (0..count).for_each(|n| project.write(&format!("in/{n}.toml"), CANVAS));
        [1, 2, 3].map(|k| {
            project.run(&format!("render in -o {count}/{k} --shard {k}/3")).exits(0);
            project.files(&format!("{count}/{k}"))
        })
    };
    let (few, many) = (shards(20), shards(40));
    let mut all = many.concat();
    all.sort();
    all.dedup();
    assert_eq!((all.len(), many.concat().len()), (40, 40));
    for (few, many) in few.iter().zip(&many) {
        assert!(!few.is_empty() && few.iter().all(|name| many.contains(name)));
    }
}

#[test]
fn zoom_repeats_pixels_and_the_grid_rules_two_sides_of_each() {
    let project = tree();
    for options in ["plain.png", "zoom.png --zoom 4", "grid.png --zoom 4 --grid"] {
        project.run(&format!("render in/a.toml -o {options}")).exits(0);
    }
    let [plain, zoom, grid] = ["plain.png", "zoom.png", "grid.png"].map(|name| project.image(name));
    assert_eq!((zoom.dimensions(), grid.dimensions()), ((80, 40), (80, 40)));
    for (x, y, pixel) in zoom.enumerate_pixels() {
        assert_eq!(pixel, plain.get_pixel(x / 4, y / 4));
        assert_eq!(pixel != grid.get_pixel(x, y), x % 4 == 0 || y % 4 == 0);
    }
}

#[test]
fn small_files_have_the_same_pixels() {
    let project = tree();
    project.run("render in/a.toml -o fast.png --zoom 20").exits(0);
    project.run("render in/a.toml -o small.png --zoom 20 --compression small").exits(0);
    assert_eq!(project.image("fast.png"), project.image("small.png"));
    assert!(project.read("small.png").len() < project.read("fast.png").len() / 2);
}

#[test]
fn the_manual_page_has_every_command_with_its_options() {
    let project = Project::new();
    let page = project.run("manual").exits(0).out;
    let help = project.run("--help").out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = Vec::from_iter(listed.map_while(|line| line.split_whitespace().next()));
    assert!(commands.len() > 10);
    for command in commands.into_iter().filter(|&command| command != "help") {
        assert!(page.contains(&format!(".SH \"RASTRUM {}", command.to_uppercase())), "{command}");
    }
    assert!(page.contains("\\-\\-golden") && page.contains(".SH \"EXIT STATUS\""));
}

#[test]
fn listings_and_completions_name_every_algorithm() {
    let project = Project::new();
    for arguments in ["algorithms", "completions bash", "completions zsh", "completions fish"] {
        project.run(arguments).exits(0).prints("bresenham-generalized").prints("andres");
    }
}
