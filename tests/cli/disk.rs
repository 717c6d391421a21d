//! No command loses a file of the user's, or shows one from outside its roots.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::time::UNIX_EPOCH;

use image::{Rgb, RgbImage};
use serde_json::json;

use crate::project::*;

const SECRET: &str = "hunter2";

fn photo() -> Vec<u8> {
    png(RgbImage::from_pixel(20, 10, Rgb([0xc0, 0xff, 0xee])))
}

fn drawing(file: &str) -> String {
    format!("{CANVAS}[[image]]\nat = [0, 0]\nfile = '{file}'\n")
}

fn contents(project: &Project, folder: &str) -> Vec<Vec<u8>> {
    project.files(folder).iter().map(|name| project.read(&format!("{folder}/{name}"))).collect()
}

#[test]
fn a_picture_of_one_scene_is_never_the_image_of_another() {
    let template = |keys: &str| format!("version = 2\n{keys}\n{CANVAS}");
    for card in [
        drawing("logo.png"),
        drawing("./sub/../link.png"),
        drawing("logo.png") + "misspelt = 1",
        format!("{CANVAS}[[group]]\nshape = [{{ kind = 'image', \"\\u0046ILE\" = 'logo.png' }}]"),
        template("vars.it = 'logo'\nimage = [{ at = [0, 0], file = '{{ it }}.png' }]"),
        template("include = 'sub/lib.toml'\ngroup = [{ for = 'it in [\"logo\"]', use = 'mark' }]"),
    ] {
        let library =
            "version = 2\ncomponents.mark.image = [{ at = [0, 0], file = '../{{ it }}.png' }]";
        let project = (Project::new().with("card.toml", &card).with("logo.toml", CANVAS))
            .with("logo.png", photo())
            .with("sub/lib.toml", library)
            .with_link("link.png", "logo.png");
        let before = project.files("");
        for options in ["-j 1", "-j 4", "--only logo", "--shard 1/1"] {
            project.run(&format!("render . {options}")).refuses("would replace an input");
        }
        let shards = [1, 2, 3].map(|part| project.run(&format!("render . --shard {part}/3 -o .")));
        assert!(shards.iter().any(|run| run.err.contains("would replace an input")), "{card}");
        assert!(project.read("logo.png") == photo(), "{card}");
        assert!(project.files("").len() <= before.len() + 1);
    }
}

#[test]
fn a_row_never_writes_the_picture_of_another_even_if_it_is_absent() {
    let scene = "version = 2\noutput.for = 'i in [1, 2]'\n\
                 image = [{ if = 'i == 2', at = [0, 0], file = 'a/{{ i - 1 }}.png' }]\n";
    let project = Project::new().with("a.toml", format!("{scene}{CANVAS}"));
    for options in ["-j 1", "-j 2", "--only 1"] {
        project.run(&format!("render a.toml {options}")).refuses("would replace an input");
    }
    assert_eq!(project.files(""), ["a.toml"]);
}

#[test]
fn an_input_among_the_goldens_is_no_orphan_and_is_not_updated() {
    let project =
        Project::new().with("in/a.toml", drawing("../gold/b.png")).with("in/b.toml", CANVAS);
    project.run("check in/b.toml --golden gold --update").exits(0);
    let picture = project.read("gold/b.png");
    project.write("in/b.toml", line_to(3, 3));
    project.run("check in --golden gold --update").refuses("would replace an input");
    fs::remove_file(project.path("in/b.toml")).unwrap();
    assert!(!project.run("check in --golden gold --prune").exits(0).out.contains("orphan"));
    assert!(project.read("gold/b.png") == picture);
}

#[test]
fn only_what_rastrum_made_is_pruned() {
    let clear = format!("{CANVAS}background = 'none'\n[[circle]]\ncenter = [9, 5]\nradius = 4");
    let project = Project::new().with("in/a.toml", CANVAS).with("old.toml", clear);
    project.run("check in --golden gold --update").exits(0);
    project.run("render old.toml -o gold/fast.png").exits(0);
    project.run("render old.toml -o gold/small.png --compression small").exits(0);
    project.write("gold/optimized.png", png(project.image("gold/a.png")));
    project.write("in/optimized.toml", CANVAS);
    project.run("check in --golden gold --pixels --update --record").exits(1);
    fs::remove_file(project.path("in/optimized.toml")).unwrap();
    project.write("gold/fast.shapes.json", "{\"mine\": true}");
    project.write("gold/photo.png", photo());
    let stale = project.read("gold/a.shapes.json");
    let project =
        project.with("gold/photo.shapes.json", &stale).with_link("gold/link.png", "photo.png");

    let run = project.run("check in --golden gold --prune").exits(1).prints("3 pruned, 2 orphan");
    assert!(!run.prints("--prune leaves it").out.contains("accept them"));
    let kept = [
        "a.png",
        "a.shapes.json",
        "fast.shapes.json",
        "link.png",
        "photo.png",
        "photo.shapes.json",
    ];
    assert_eq!(project.files("gold"), kept);
}

#[test]
fn a_report_removes_only_what_it_listed_and_replaces_only_its_own() {
    let shot = "docs/images/shot-202612190930.dark.png";
    let project =
        Project::new().with("a.toml", CANVAS).with("docs/.rastrum-README", "").with(shot, photo());
    for (name, mine) in [
        ("results.json", "{\"scenes\": []}"),
        (
            "results.json",
            "{\n  \"scenes\": [\n    {\n      \"scene\": \"one\",\n      \"status\": \"cut\"\n}]}",
        ),
        ("summary.md", "## rastrum notes"),
        ("junit.xml", "<testsuites/>"),
    ] {
        project.run("render a.toml --report docs").exits(0);
        let name = format!("docs/{name}");
        project.write(&name, mine);
        project.run("render a.toml --report docs").refuses("a file of yours").says(&name);
        assert_eq!(project.text(&name), mine);
        fs::remove_file(project.path(&name)).unwrap();
    }
    project.run(&format!("diff a.png {shot} --report docs")).exits(1);
    for command in ["compare a.toml", "check a.toml --golden .", "render a.toml"] {
        project.run(&format!("{command} --report docs")).exits(0);
        assert!(project.path(shot).exists() && project.path("docs/.rastrum-README").exists());
    }
    assert_eq!(project.files("docs/images").len(), 3);

    // Committed results may be all that a fresh clone has of a report.
    project.write("only/results.json", project.run("compare a.toml --format json").out);
    project.run("compare a.toml --report only").exits(0);
    project.write("b.toml", format!("version = 2\ndata.last = 'only/results.json'\n{CANVAS}"));
    project.run("compare b.toml --report only").refuses("would replace an input");
}

#[test]
fn a_derived_path_is_not_written_through_a_link_that_leaves_the_roots() {
    let project = (Project::new().with("work/in/a.toml", CANVAS).with("far/a.png", photo()))
        .with("work/notes.txt", "mine")
        .with_link("work/in/a.png", "../../far/a.png")
        .with_link("work/gold/a.png", "../../far/a.png")
        .with_link("work/tree/in", "../../far")
        .with_link("work/report/images", "../../far")
        .with_link("work/out/a.png", "../notes.txt")
        .with_link("work/linked", "../far");
    for (command, link) in [
        ("render in", "`in/a.png`"),
        ("check in --golden gold --update", "`gold/a.png`"),
        ("render . -o tree", "`tree/in`"),
        ("render in -o fine --report report", "`report/images`"),
    ] {
        project.run_in("work", command).refuses(link).says("--root");
    }
    project.run_in("work", "render in -o out").refuses("another kind of file");
    assert!(contents(&project, "far") == [photo()] && project.text("work/notes.txt") == "mine");

    for command in ["render in --root ../far", "render in -o linked", "render in -o gold/a.png"] {
        project.write("far/a.png", photo());
        project.run_in("work", command).exits(0);
        assert!(project.read("far/a.png") != photo() && project.path("work/in/a.png").is_symlink());
    }
}

#[test]
fn no_name_of_a_scene_leads_out_of_the_output_folder() {
    let template = format!("version = 2\noutput.for = 'i in [1]'\n{CANVAS}");
    for name in ["in/...toml", "in/..toml"] {
        let project = Project::new().with(name, &template);
        project.run("render in -o out/deep").refuses("rename the file");
        assert_eq!(project.files(""), [name]);
    }
    let project = Project::new().with("in/...toml", CANVAS);
    project.run("render in -o out").exits(0);
    assert_eq!(project.files("out"), ["...png"]);
}

#[test]
fn linked_inputs_keep_their_status_but_are_neither_copied_nor_quoted() {
    let named = |x| {
        line_to(x, 5).replace("edge", SECRET) + &format!("[[text]]\nat = [9, 0]\ntext = '{SECRET}'")
    };
    let project = (Project::new().with("work/in/a.toml", CANVAS).with("far/photo.png", photo()))
        .with("far/keys", format!("{SECRET} = '{SECRET}\n"))
        .with("far/c.toml", named(9))
        .with_link("work/gold/a.png", "../../far/photo.png")
        .with("far/other.png", photo())
        .with_link("work/gold/old.png", "../../far/other.png")
        .with_link("work/in/b.toml", "../../far/keys")
        .with_link("work/in/c.toml", "../../far/c.toml");
    project.run_in("work", "check in/c.toml --golden gold --update").exits(0);
    project.write("far/c.toml", named(12));

    let check = "check in --golden gold --format json --report report";
    let run = project.run_in("work", check).refuses("--root").says("in/b.toml:1:");
    let statuses = json!(["pixels-differ", "error", "pixels-differ", "orphan"]);
    assert_eq!(column(&run.json()["scenes"], "status"), statuses);
    project.run_in("work", "diff gold in --report diffs").exits(1);
    let [report, diffs] = ["work/report", "work/diffs"].map(|folder| contents(&project, folder));
    for bytes in report.into_iter().chain(diffs).chain([run.err.into(), run.bytes]) {
        let text = String::from_utf8_lossy(&bytes);
        assert!(bytes != photo() && !text.contains(SECRET) && !text.contains("c0ffee"), "{text}");
    }
    assert!(!project.path("work/gold/c.shapes.json").exists());

    project.run_in("work", &format!("{check} --root ../far")).refuses(SECRET).prints("#c0ffee");
    assert!(contents(&project, "work/report").contains(&photo()));
}

#[test]
fn an_output_with_the_right_bytes_only_gets_a_new_time() {
    let project = Project::new().with("a.toml", CANVAS);
    let names = ["a.png", "report/index.html", "report/results.json"];
    let inodes = || names.map(|name| project.path(name).metadata().unwrap().ino());
    project.run("render a.toml --report report").exits(0);
    let before = inodes();
    for name in names {
        fs::File::open(project.path(name)).unwrap().set_modified(UNIX_EPOCH).unwrap();
    }
    project.run("render a.toml --report report").exits(0);
    assert_eq!(inodes(), before);
    let modified = |name| project.path(name).metadata().unwrap().modified().unwrap();
    assert!(names.into_iter().all(|name| modified(name) >= modified("a.toml")));
}

#[test]
fn a_name_that_windows_refuses_gets_a_warning() {
    let scene = "version = 2\noutput = { for = \"n in ['con', '09:30', 'Why?', 'fine']\", name = '{{ n }}' }\n";
    let project = Project::new()
        .with("a.toml", format!("{scene}{CANVAS}"))
        .with("aux.toml", CANVAS)
        .with("nul.toml", CANVAS);
    let run = project
        .run("render . -o out")
        .exits(0)
        .says("a.toml:2:")
        .says("`./aux.toml`: Windows")
        .says("`./nul.toml`");
    run.says("keeps the name `con` for a device").says("no `:`").says("no `?`");
    assert_eq!(project.files("out").len(), 6);
    project.run("render a.toml --only con --strict -o one.png").exits(0);
}

#[test]
fn an_update_renews_a_damaged_or_stale_record_but_spares_a_file_of_the_users() {
    let project = Project::new().with("in/a.toml", CANVAS);
    let update = || project.run("check in --golden gold --update").exits(0);
    update();
    let stale = project.text("gold/a.shapes.json");
    project.write("in/a.toml", line_to(4, 4));
    update();
    let record = project.text("gold/a.shapes.json");
    let conflict = format!("<<<<<<< HEAD\n{stale}=======\n{record}>>>>>>> other\n");
    for damaged in [&stale, &conflict, &record[..60], ""] {
        project.write("gold/a.shapes.json", damaged);
        update();
        assert_eq!(project.text("gold/a.shapes.json"), record);
    }
    project.write("gold/a.shapes.json", "[1]");
    project.write("in/a.toml", CANVAS);
    update().says("this file of yours");
    assert_eq!(project.text("gold/a.shapes.json"), "[1]");
}

#[test]
fn files_that_only_share_a_name_or_a_key_with_a_scene_are_no_scenes() {
    let project = (Project::new().with("config.toml", "[server]\nport = 1"))
        .with("in/config.toml", CANVAS)
        .with("in/theme.toml", "version = 2\n[vars]\ncanvas = { width = 9 }\n")
        .with("in/theme/dark.toml", CANVAS);
    for y in [1, 2] {
        project.write("in/config.toml", line_to(9, y));
        project.run("check in --golden gold --update").exits(0).prints("Checked 2 scenes");
    }
}

#[test]
fn the_command_for_one_image_has_only_what_its_scene_declares() {
    let scene = |var: &str| {
        format!(
            "version = 2\nvars.{var} = 'x'\ntext = [{{ at = [0, 0], text = '{{{{ {var} }}}}' }}]"
        )
    };
    let project = Project::new().with("in/my a.toml", scene("a")).with("in/b.toml", scene("b"));
    let mut check = project.command("check in --golden gold --report report --set b=2 --set");
    Run::of(check.arg("a=one two")).exits(1);
    let command = r#"check "in/my a.toml" --golden gold --set "a=one two" --update"#;
    assert!(project.text("report/summary.md").contains(&format!("<pre>rastrum {command}</pre>")));
    let script = format!("{} {command}", env!("CARGO_BIN_EXE_rastrum"));
    Run::of(std::process::Command::new("sh").args(["-c", &script]).current_dir(project.path("")))
        .exits(0);
    Run::of(&mut check).exits(1).prints("1 match, 1 missing");
}

#[test]
fn a_template_with_a_fault_still_protects_what_may_be_its_pictures() {
    let scene = "version = 2\ndata.rows = 'rows.csv'\noutput.for = 'row in rows'\n\
                 image = [{ at = [0, 0], file = '{{ row.logo }}.png' }]\n";
    for (scene, rows) in [
        (&*(drawing("logo.png") + "[broken"), ""),
        (scene, ""),
        (scene, "mark\nlogo"),
        (&format!("{scene}[broken"), "logo\nlogo"),
    ] {
        let project = (Project::new().with("a.toml", scene).with("rows.csv", rows))
            .with("logo.toml", CANVAS)
            .with("logo.png", photo())
            .with("other.toml", CANVAS);
        for command in ["render .", "render .", "check . --golden . --update"] {
            let run = project.run(command).refuses("`./a.toml` may use it as a picture");
            assert!(project.read("logo.png") == photo() && !run.err.contains("other.png"));
        }
    }
}

#[test]
fn a_linked_folder_gets_no_command_and_no_copy_of_its_pictures() {
    let project =
        (Project::new().with("far/a.toml", drawing("photo.png")).with("far/photo.png", photo()))
            .with("work/in/sub/b.toml", CANVAS)
            .with("work/empty.py", "")
            .with("work/in/c.toml", CANVAS)
            .with_link("work/gold/c.shapes.json", "../empty.py")
            .with_link("work/in/linked", "../../far")
            .with_link("work/gold/sub", "../../far");
    project
        .run_in("work", "check in/c.toml --golden gold --update")
        .exits(0)
        .says("another kind of file");
    project.run_in("work", "check in --golden gold --report report").exits(1).prints("2 missing");
    assert!(!project.text("work/report/summary.md").contains("only this"));
    assert!(project.files("work/report/images").iter().all(|name| name.starts_with("b-")));
    assert_eq!(project.text("work/empty.py"), "");
}
