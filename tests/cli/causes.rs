//! `check` names the var, the cell, the row or the file that has changed.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use crate::project::*;

const CHECK: &str = "check in --golden gold";
const STORES: &str =
    "name,jan,feb,secret\nAsh,12,83,hidden-1\nElm,40,7,hidden-2\nOak,90,55,hidden-3\n";
const CARDS: &str = r#"version = 2
data.stores = "stores.csv"
output = { for = "store in stores", name = "{{ store.name }}" }
canvas = { width = 40, height = 140 }
vars.height = 130
vars.peak = "{{ stores | map(attribute='feb') | max }}"
vars.scale = "{{ height / peak }}"
vars.unused = 1
vars.unshown = "{{ store.secret | upper }}"
rect = [{ for = "m in ['jan', 'feb']", from = ["20 * loop.index0", 0], to = ["20 * loop.index", "scale * store[m]"], fill = "teal" }]
"#;

fn recorded() -> Project {
    let project = Project::new().with("in/stores.csv", STORES).with("in/cards.toml", CARDS);
    project.run(&format!("{CHECK} --update")).exits(0);
    project
}

fn causes(project: &Project, image: usize) -> serde_json::Value {
    project.run(&format!("{CHECK} --format json")).json()["scenes"][image]["causes"].clone()
}

#[test]
fn one_cell_is_told_once_with_the_count_of_its_failures() {
    let project = recorded().with("in/stores.csv", STORES.replace("83", "2400"));
    let run = project.run(&format!("{CHECK} --format github --report report")).exits(1);
    let run = run
        .prints("[Ash]\n    in/stores.csv:2, `feb` was 83, is 2400\n    This cause fails 3 images");
    assert_eq!(run.out.matches("::error file=in/stores.csv,line=2,").count(), 1, "{}", run.out);
    assert!(
        run.out.matches("::error").count() == 1 && !run.out.contains("`to` was"),
        "{}",
        run.out
    );
    assert!(project.text("report/summary.md").contains("<details>"));
    let cell = json!({ "kind": "cell", "name": "feb", "file": "in/stores.csv", "line": 2, "before": "83", "after": "2400" });
    assert_eq!(causes(&project, 2), json!([cell]));
}

#[test]
fn a_var_is_named_but_not_those_that_follow_from_it() {
    let edited = CARDS.replace("= 130", "= 120").replace("unused = 1", "unused = 2");
    let project = recorded().with("in/cards.toml", edited);
    project.run(CHECK).exits(1).prints("var `height` was 130, is 120 (in/cards.toml:5)");
    assert_eq!(column(&causes(&project, 0), "name"), json!(["height"]));
    recorded().run(&format!("{CHECK} --set height=99")).prints("var `height` was 130, is 99");
}

#[test]
fn a_record_has_no_cell_that_was_not_read() {
    let record = recorded().text("gold/cards/Elm.shapes.json");
    assert!(record.contains(r#""jan":"40""#) && record.contains(r#""feb":"83""#), "{record}");
    assert!(
        ["hidden", "secret", "Oak", r#""jan":"12""#].iter().all(|unread| !record.contains(unread))
    );
}

#[test]
fn rows_that_only_shift_are_no_cause() {
    let project = recorded().with("in/stores.csv", STORES.replace("Ash", "Fir,1,500,x\nAsh"));
    let row = json!({ "kind": "row", "name": "in/stores.csv", "file": "in/stores.csv", "line": 2, "before": null, "after": { "feb": "500" } });
    assert_eq!(causes(&project, 2), json!([row]));
}

#[test]
fn an_edited_cell_is_found_in_a_file_that_is_sorted_anew() {
    let scene = "version = 2\ndata.rows = 't.csv'\n\
                 text = [{ for = 'r in rows', at = [0, '20 * loop.index'], text = '{{ r.name }} {{ r.v }}' }]";
    let project =
        Project::new().with("in/s.toml", scene).with("in/t.csv", "name,v\nA,1\nB,2\nC,3\nD,4");
    project.run(&format!("{CHECK} --update")).exits(0);
    project.write("in/t.csv", "name,v\nD,4\nC,9\nB,2\nA,1");
    project.run(CHECK).prints("in/t.csv:3, `v` was 3, is 9\n    This image");
    project.write("in/t.csv", "name,v\nD,4\nC,3\nB,2\nA,1");
    project.run(CHECK).prints("in/t.csv has its rows in another order");
}

#[test]
fn an_edit_of_the_template_is_not_folded_away() {
    let project = recorded().with("in/cards.toml", CARDS.replace("teal", "red"));
    project.write("in/stores.csv", STORES.replace("83", "84"));
    project.run(CHECK).prints("`feb` was 83, is 84").prints("`fill` was");
}

#[test]
fn a_record_without_inputs_still_gives_the_edits() {
    let project = recorded().with("in/stores.csv", STORES.replace("12", "30"));
    let record = project.text("gold/cards/Ash.shapes.json");
    project.write(
        "gold/cards/Ash.shapes.json",
        record.split(",\"inputs\"").next().unwrap().to_owned() + "}",
    );
    project.run(CHECK).exits(1).prints("`to` was");
}

#[test]
fn a_picture_and_a_large_file_are_named() {
    let logo = |shade| png(image::RgbImage::from_pixel(2, 2, image::Rgb([shade; 3])));
    let rows = |last| format!("y\n{}{last}", "1\n".repeat(3000));
    let scene = "version = 2\ndata.rows = 't.csv'\nimage = [{ at = [\"rows | sum('y') % 9\", 0], file = 'logo.png' }]\n\
                 canvas = { width = 12, height = 4 }";
    let project = Project::new()
        .with("in/s.toml", scene)
        .with("in/logo.png", logo(0))
        .with("in/t.csv", rows(1));
    project.run(&format!("{CHECK} --update")).exits(0);
    assert!(project.read("gold/s.shapes.json").len() < 1000);
    let project = project.with("in/logo.png", logo(99)).with("in/t.csv", rows(2));
    project.run(CHECK).exits(1).prints("in/logo.png has changed").prints("in/t.csv has changed");
}

/// Widths of bars, which reach their cells and vars in different ways.
const WIDTHS: [&str; 7] = [
    "row.a",
    "row.b + pad",
    "row.a * 50 / peak",
    "twice + (rows | sum('b')) % 50",
    "rows | selectattr('g', 'eq', row.g) | map(attribute='a') | min",
    "(rows | sort(attribute='b') | last).a",
    "row.a if row.b > 25 else pad",
];

fn table(is_json: bool, rows: &[[u32; 2]]) -> String {
    let mut text = if is_json { String::new() } else { "g,a,b\n".to_owned() };
    for (index, [a, b]) in rows.iter().enumerate() {
        let group = index % 3;
        text += &match is_json {
            true => format!("{{\"g\": \"g{group}\", \"a\": {a}, \"b\": {b}}}\n"),
            false => format!("g{group},{a},{b}\n"),
        };
    }
    text
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn one_random_edit_is_the_one_cause_of_every_failure(
        widths in prop::sample::subsequence(&WIDTHS, 2..5),
        mut rows in prop::collection::vec([1..50_u32, 1..50], 2..20),
        (row, edited, is_json) in (any::<prop::sample::Index>(), 0..3_usize, any::<bool>()),
    ) {
        let file = if is_json { "t.jsonl" } else { "t.csv" };
        let bar = |(y, width)| format!("{{ from = [0, {y}], to = [\"{width}\", {y}] }},\n");
        let scene = format!(
            "version = 2\nvars.pad = 3\nvars.twice = '{{{{ 2 * pad }}}}'\ndata.rows = '{file}'\noutput.for = 'row in rows'\n\
             vars.peak = \"{{{{ rows | map(attribute='a') | max }}}}\"\ncanvas = {{ width = 120, height = 6 }}\n\
             line = [{{ from = [0, 5], to = ['pad + row.a + row.b', 5] }},\n{}]",
            String::from_iter(widths.iter().enumerate().map(bar)),
        );
        let project = Project::new().with("in/s.toml", &scene).with(&format!("in/{file}"), table(is_json, &rows));
        project.run(&format!("{CHECK} --update")).exits(0);

        let expected = if edited == 2 {
            project.write("in/s.toml", scene.replace("pad = 3", "pad = 5"));
            json!({ "kind": "var", "name": "pad", "file": "in/s.toml", "line": 2, "before": 3, "after": 5 })
        } else {
            let row = row.index(rows.len());
            let before = rows[row][edited];
            rows[row][edited] = (before + 20) % 60 + 1;
            project.write(&format!("in/{file}"), table(is_json, &rows));
            let [before, after] = [before, rows[row][edited]].map(|cell| if is_json { json!(cell) } else { json!(cell.to_string()) });
            let (name, line) = (["a", "b"][edited], row + if is_json { 1 } else { 2 });
            json!({ "kind": "cell", "name": name, "file": format!("in/{file}"), "line": line, "before": before, "after": after })
        };
        let results = project.run(&format!("{CHECK} --format json")).exits(1).json();
        for result in results["scenes"].as_array().unwrap().iter().filter(|result| result["passed"] == false) {
            prop_assert_eq!(&result["causes"], &json!([expected]), "{}", scene);
        }
    }
}
