//! A template with an `[output]`: every command takes each image as a scene.

use serde_json::json;

use crate::project::*;

const CARDS: &str = "version = 2
data.rows = 'rows.csv'
output = { for = 'row in rows', name = '{{ row.name }}', if = 'row.name != \"skip\"' }
canvas = { width = 20, height = 10 }
line = [{ from = [0, 0], to = ['row.x', 5] }]
";

fn cards(rows: &str) -> Project {
    Project::new().with("in/cards.toml", CARDS).with("in/rows.csv", format!("name,x\n{rows}"))
}

#[test]
fn each_row_is_an_image_in_a_folder_named_as_the_scene() {
    let project = cards("a,3\nskip,\nv1.2,9\nsub/c,4\n").with("b.toml", line_to(9, 5));
    project.run("render in/cards.toml b.toml").exits(0);
    assert_eq!(project.files("in/cards"), ["a.png", "sub/c.png", "v1.2.png"]);
    assert!(project.read("in/cards/v1.2.png") == project.read("b.png"));

    let scenes = &project.run("validate in --format json").exits(0).json()["scenes"];
    assert_eq!(column(scenes, "image"), json!(["a", "v1.2", "sub/c"]));
    assert_eq!(scenes[1]["scene"], "in/cards.toml");
    assert_eq!(
        project.run("compare in --format json").exits(0).json()["scenes"][2]["image"],
        "sub/c"
    );

    project.run("render in --only v* -o one.png").exits(0);
    assert!(project.read("one.png") == project.read("b.png"));
    project.run("render in --only v1.3").refuses("did you mean `v1.2`?");
    project.run("render in -o all.png").refuses("--only");
}

#[test]
fn shards_share_out_the_images_of_one_scene() {
    let project = cards(&String::from_iter((0..30).map(|row| format!("r{row},3\n"))));
    let counts = [1, 2].map(|part| {
        project.run(&format!("render in --shard {part}/2 -o out{part}")).exits(0);
        project.files(&format!("out{part}")).len()
    });
    assert!(counts[0] + counts[1] == 30 && counts.iter().all(|&count| count > 5), "{counts:?}");
}

#[test]
fn data_can_come_from_standard_input() {
    let project = cards("a,3\n").with("other", "{\"name\": \"piped\", \"x\": 2}\n");
    let stdin = std::fs::File::open(project.path("other")).unwrap();
    Run::of(project.command("render in --data rows=- -o out").stdin(stdin)).exits(0);
    assert_eq!(project.files("out"), ["cards/piped.png"]);
}

#[test]
fn a_bad_row_stops_no_other_and_a_fault_of_all_is_told_once() {
    let project = cards("a,3\nb,\n,4\nc,5\n");
    let run = project
        .run("render in -o out")
        .refuses("row 3 of in/rows.csv, column `x`: the cell is empty");
    run.says("`row` is row 4 of in/rows.csv").says("2 of 4");
    assert_eq!(project.files("out"), ["cards/a.png", "cards/c.png"]);

    let project = cards(&String::from_iter((0..40).map(|row| format!("r{row},3\n"))));
    project.write("in/cards.toml", CARDS.replace("row.x", "row.xx"));
    let run = project
        .run("validate in --format github")
        .refuses("did you mean `x`?")
        .says("40 images have this");
    assert_eq!((run.err.matches("error:").count(), run.out.matches("::error").count()), (1, 1));
}

#[test]
fn names_that_collide_or_leave_are_refused_before_anything_is_written() {
    for (rows, words) in [
        ("a,1\nb,1\na,2\n", "row 4 of"),
        ("é,1\nE\u{301},2\n", "one on some disks"),
        ("a,1\n../b,1\n", "would leave"),
        ("a,1\n/b,1\n", "would leave"),
        ("a,1\n..\\b,1\n", "would leave"),
    ] {
        let project = cards(rows);
        project.run("render in -o out").refuses(words);
        assert_eq!(project.files(""), ["in/cards.toml", "in/rows.csv"]);
    }
}

#[test]
fn a_row_that_went_is_an_orphan_but_unseen_rows_are_never_pruned() {
    let project = cards("a,3\nb,4\n");
    project.run("check in --golden g --update").exits(0);
    let goldens = project.files("g");
    project.run("check in --golden g --only a --prune").exits(0).prints("Nothing was pruned");
    for broken in ["", "name,x\n\"a,3\n", "name,x\na,3\n,4\n", "nom,x\na,3\n"] {
        project.write("in/rows.csv", broken);
        project.run("check in --golden g --prune").exits(2);
    }
    std::fs::remove_file(project.path("in/rows.csv")).unwrap();
    project.run("check in --golden g --prune").refuses("no such file");
    project.write("in/cards.toml", "version = 2");
    project.write("in/other.toml", CANVAS);
    project.run("check in --golden g --prune").exits(2);
    assert_eq!(project.files("g"), goldens);

    std::fs::remove_file(project.path("in/other.toml")).unwrap();
    project.write("in/cards.toml", CARDS);
    project.write("in/rows.csv", "name,x\na,3\n");
    project.run("check in --golden g").exits(1).prints("orphan  g/cards/b.png");
    project.run("check in --golden g --prune").exits(0);
    assert!(project.path("g/cards/a.png").exists() && !project.path("g/cards/b.png").exists());
}

#[test]
fn the_library_goes_on_past_a_bad_row() {
    let template = rastrum::Template::parse(CARDS)
        .set("rows", json!([{ "name": "a" }, { "name": "b", "x": 9 }]));
    let [bad, good] = <[_; 2]>::try_from(Vec::from_iter(template.scenes().unwrap())).unwrap();
    assert!(bad.unwrap_err().to_string().contains("row 1 of `rows`"));
    assert_eq!(good.unwrap().1.render(), rastrum::Scene::parse(line_to(9, 5)).unwrap().render());
    assert!(
        template.set("rose", 1).scenes().unwrap_err().to_string().contains("did you mean `rows`?")
    );
    let many = rastrum::Scene::parse("version = 2\noutput.for = 'i in range(2)'");
    assert!(many.unwrap_err().to_string().contains("`Template`"));
}
