//! Templates: vars, loops, components, includes and limits.

use std::path::Path;

use crate::project::*;

fn template(body: &str) -> String {
    format!("version = 2\ncanvas = {{ width = 60, height = 40 }}\n{body}\n")
}

fn image(project: &Project, arguments: &str) -> Vec<u8> {
    project.run(&format!("render {arguments} -o -")).exits(0).bytes
}

#[test]
fn a_template_gives_the_bytes_of_the_scene_written_out() {
    let blank = image(&Project::new().with("a.toml", template("")), "a.toml");
    for (body, written_out) in [
        (
            "vars = { b = '{{ a * 2 }}', a = 5 }\ncircle = [{ center = ['b', '{{ b + 1 }}'], radius = 'a', fill = [255, 'b', 0] }]",
            "circle = [{ center = [10, 11], radius = 5, fill = [255, 10, 0] }]",
        ),
        (
            "line = [{ for = 'x in [5, 9, 13]', if = 'not loop.last', vars.y = '{{ loop.index * 9 }}', from = ['x', 0], to = '[x, y]' }]",
            "line = [{ from = [5, 0], to = [5, 9] }, { from = [9, 0], to = [9, 18] }]",
        ),
        (
            "text = [{ for = 'k, v in {\"b\": 1.0, \"a\": 2} if k', at = [0, '20 * loop.index0'], text = '{{ k }}={{ v }}', color = '{{ \"red\" if v > 1 }}' }]",
            "text = [{ at = [0, 0], text = 'b=1' }, { at = [0, 20], text = 'a=2', color = 'red' }]",
        ),
        (
            "polygon = [{ points = [[0, 30], { for = 'i in range(3)', at = ['i * 20', 'i * i'] }, [40, 30]] }]",
            "polygon = [{ points = [[0, 30], [0, 0], [20, 1], [40, 4], [40, 30]] }]",
        ),
        (
            "components.dot = { vars = { r = 2, d = '{{ 2 * r }}' }, circle = [{ center = ['d', 9], radius = 'r' }] }\ngroup = [{ use = 'dot' }, { use = 'dot', vars.r = 7, translate = [9, 0], color = 'red' }]",
            "circle = [{ center = [4, 9], radius = 2 }, { center = [23, 9], radius = 7, color = 'red' }]",
        ),
        (
            "components.rings = { if = 'n > 0', circle = [{ center = [20, 20], radius = '4 * n' }], group = [{ use = 'rings', vars.n = '{{ n - 1 }}' }] }\ngroup = [{ use = 'rings', vars.n = 2 }]",
            "circle = [{ center = [20, 20], radius = 8 }, { center = [20, 20], radius = 4 }]",
        ),
        (
            "components.row = { vars.n = 2, for = 'i in range(n)', circle = [{ center = ['9 * i', 9], radius = 3 }] }\ngroup = [{ use = 'row' }]",
            "circle = [{ center = [0, 9], radius = 3 }, { center = [9, 9], radius = 3 }]",
        ),
        (
            "shape = [{ for = 'k in [\"line\", \"rect\"]', kind = '{{ k }}', from = [2, 2], to = [30, 20] }]",
            "line = [{ from = [2, 2], to = [30, 20] }]\nrect = [{ from = [2, 2], to = [30, 20] }]",
        ),
    ] {
        let project =
            Project::new().with("a.toml", template(body)).with("b.toml", template(written_out));
        project.write("c.toml", project.run("expand a.toml").exits(0).bytes);
        let [a, b, c] = ["a.toml", "b.toml", "c.toml"].map(|scene| image(&project, scene));
        assert!(a == b && a == c && a != blank, "{body}");
    }
}

#[test]
fn every_shipped_template_is_short_and_expands_to_the_same_bytes() {
    let (project, folder) = (Project::new(), Path::new(ROOT).join("scenes/templates"));
    files_in(&folder)
        .iter()
        .for_each(|name| project.write(name, std::fs::read(folder.join(name)).unwrap()));
    for scene in [
        "cards.toml --only α*",
        "clocks.toml --only 17",
        "gauges.toml --only swap",
        "plot.toml",
        "themes.toml --only dark",
    ] {
        assert!(project.text(scene.split(' ').next().unwrap()).lines().count() <= 60);
        project.write("plain.toml", project.run(&format!("expand {scene}")).exits(0).bytes);
        assert!(image(&project, "plain.toml") == image(&project, scene), "{scene}");
    }
}

#[test]
fn data_and_set_values_are_never_evaluated() {
    let words = "{{ 1 / 0 }}\" }, { \\ '''";
    let project = Project::new()
        .with("a.toml", template("vars.v = 1\ndata.d = 'd.json'\ntext = [{ at = [0, 0], text = '{{ d[0] }}{{ v }}', size = 5 }]"))
        .with("d.json", serde_json::json!([words]).to_string());
    let plain = project.run("expand a.toml --set v={{v}}").exits(0).out;
    let scene: serde_json::Value = toml::from_str(&plain).unwrap();
    assert_eq!(column(&scene["shape"], "text"), serde_json::json!([format!("{words}{{{{v}}}}")]));
    project.write("b.toml", plain);
    assert!(image(&project, "b.toml") == image(&project, "a.toml --set v={{v}}"));
    project.run("expand a.toml --set v=[1,2.0]").prints("[1, 2]");
    project.run("render a.toml --set vv=1").refuses("did you mean `v`?");
    project.run("render b.toml --data d=d.json").refuses("unknown var or data `d`");
}

#[test]
fn includes_fill_in_what_the_scene_lacks() {
    let project = Project::new()
        .with("in/a.toml", template("include = ['lib/one.toml', 'lib/{{ which }}.toml']\nvars = { which = 'two', r = 9 }\nstyles.s.width = 3\ngroup = [{ use = 'dot' }]"))
        .with("in/lib/one.toml", "version = 2\nvars = { r = 1, x = 1 }\nstyles.s = { width = 1, color = 'red' }\ncomponents.dot.circle = [{ center = ['x', 20], radius = 'r', style = 's' }]")
        .with("in/lib/two.toml", "version = 2\nvars.x = 30\ndefaults.fill = 'gold'")
        .with("b.toml", template("circle = [{ center = [30, 20], radius = 9, width = 3, color = 'red', fill = 'gold' }]"));
    project.run("render in -o out").exits(0);
    assert_eq!(project.files("out"), ["a.png"]);
    assert!(project.read("out/a.png") == image(&project, "b.toml"));
    project.run("render in/lib/two.toml").refuses("this is a library");

    let run = project.run("render in --set r=-1").refuses("--> in/lib/one.toml:4:");
    run.says("in component `dot`, used at in/a.toml:6").says("included from in/a.toml:3");
    project.write("in/lib/two.toml", "version = 2\ninclude = 'one.toml'");
    project.write("in/lib/one.toml", "version = 2\ninclude = 'two.toml'");
    project.run("render in").refuses("two.toml -> one.toml -> two.toml");
}

#[test]
fn files_outside_the_root_are_refused_whether_they_exist_or_not() {
    let project = Project::new().with("secret.csv", "a\n1\n").with("secret.toml", "version = 2");
    for body in
        ["data.d = '../secret.csv'", "data.d = '../absent.csv'", "include = ['../secret.toml']"]
    {
        project.write("work/a.toml", template(body));
        let run = |more: &str| {
            Run::of(
                project
                    .command(&format!("validate a.toml{more}"))
                    .current_dir(project.path("work")),
            )
        };
        run("").refuses("lies outside");
        run(" --root ..").exits(if body.contains("absent") { 2 } else { 0 });
    }
}

#[test]
fn errors_have_their_place_and_the_way_out() {
    for (body, place, words) in [
        (
            "vars.width = 1\nline = [{ from = [0, 0], to = ['2 * widht', 0] }]",
            "4:37",
            "did you mean `width`?",
        ),
        (
            "line = [{ for = 'i in range(9)', from = [0, 0], to = ['1 / (i - 4)', 0] }]",
            "3:56",
            "`i` is `4`",
        ),
        (
            "line = [{ for = 'i in range(9)', from = [0, 0], to = ['j', 0] }]",
            "3:56",
            "8 more turns have",
        ),
        ("line = [{ for = 'i of rows' }]", "3:17", "row in rows"),
        ("line = [{ for = 'i in 5' }]", "3:23", "range(N)"),
        ("text = [{ at = [0, 0], text = 'a {{ b' }]", "3:34", "never closed"),
        ("text = [{ at = [0, 0], text = '{% if a %}' }]", "3:32", "no {% %} statements"),
        ("text = [{ at = [0, 0], text = '{{ 1 | uper }}' }]", "3:39", "did you mean `upper`?"),
        ("line = [{ if = '{{ 1 }} > 2' }]", "3:16", "always true"),
        ("vars = { a = '{{ b }}', b = '{{ a }}' }", "3:10", "a -> b -> a"),
        ("vars.my-size = 1", "3:6", "cannot be a name"),
        (
            "components.dot.vars.size = 1\ngroup = [{ use = 'dot', vars.szie = 2 }]",
            "4:30",
            "did you mean `size`?",
        ),
        ("components.dot = {}\ngroup = [{ use = 'dots' }]", "4:18", "did you mean `dot`?"),
        ("components = { a.use = 'b', b.use = 'a' }\ngroup = [{ use = 'a' }]", "3:", "a -> b -> a"),
        ("circle = [{ for = 'i in range(10 ** 9)' }]", "3:", "10,000,000 turns"),
        (
            "group = [{ for = 'i in range(3000)', line = [{ for = 'j in range(3000)' }] }]",
            "3:",
            "5,000,000 shapes",
        ),
        (
            "polyline = [{ points = { for = 'i in range(6000000)', at = [0, 0] } }]",
            "3:",
            "5,000,000 points",
        ),
        ("output.for = 'i in range(1000001)'", "3:", "1,000,000 images"),
    ] {
        Project::new()
            .with("a.toml", template(body))
            .run("validate a.toml")
            .refuses(words)
            .says(&format!("a.toml:{place}"));
    }
}

#[test]
fn version_1_has_no_templates_and_says_how_to_get_them() {
    for body in [
        "[vars]\na = 1",
        "[[line]]\nfor = 'i in range(2)'",
        "[[circle]]\nradius = '{{ r }}'",
        "[[group]]\nuse = 'a'",
    ] {
        Project::new()
            .with("a.toml", format!("{CANVAS}{body}"))
            .run("validate a.toml")
            .refuses("add `version = 2`");
    }
    let project = Project::new().with("a.toml", "text = [{ at = [0, 0], text = '{{ a }}' }]");
    project.run("expand a.toml").exits(0).prints("text = \"{{ a }}\"");
}
