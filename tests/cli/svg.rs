//! Where SVG is written, and what is in it. `tests/python` has viewers draw it.

use rastrum::Scene;

use crate::project::*;

const SCENE: &str = "box = [{ text = 'aa <b> & \"c\"' }, { text = 'a' }]";

#[test]
fn a_name_or_an_option_chooses_the_format() {
    let project = Project::new().with("in/a.toml", SCENE).with("in/b.dot", "digraph { a -> b }");
    project.write(
        "in/c.toml",
        "version = 2\noutput.for = 'n in [1, 2]'\ntext = [{ at = [0, 0], text = '{{ n }}' }]",
    );
    project.run("render in --dot --to svg -o out --report report").exits(0);
    assert_eq!(project.files("out"), ["a.svg", "b.svg", "c/1.svg", "c/2.svg"]);
    project.run("render in/a.toml -o named.SVG").exits(0);
    project.run("render in/a.toml --to svg").exits(0);
    let mut from_code = Vec::new();
    Scene::parse(SCENE).unwrap().write_svg(&mut from_code).unwrap();
    let printed = project.run("render in/a.toml --to svg -o -").exits(0).out.into_bytes();
    for bytes in [project.read("named.SVG"), project.read("in/a.svg"), printed, from_code] {
        assert!(bytes == project.read("out/a.svg"));
    }
    for shard in ["1/2", "2/2"] {
        project.run(&format!("render in --dot --to svg -o shards --shard {shard}")).exits(0);
    }
    assert_eq!(project.files("shards"), project.files("out"));
    project.run("render in/a.toml --to svg -o a.png").refuses("--to asks for svg");
    project.run("render in/a.toml -o a.svg --zoom 2").refuses("--zoom is for PNG");
}

#[test]
fn text_stays_text_and_each_letter_is_defined_once() {
    let secret = "\ntext = [{ at = [0, 0], text = 'secret', color = 'none' }, { at = [0, 0], text = ['a', { text = 'pin', color = 'none' }] }]";
    let svg = Project::new()
        .with("a.toml", SCENE.to_owned() + secret)
        .run("render a.toml --to svg -o -")
        .exits(0)
        .out;
    let document = roxmltree::Document::parse(&svg).unwrap();
    let all =
        |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!(Vec::from_iter(all("text").flat_map(|node| node.text())), ["aa <b> & \"c\"", "a"]);
    assert_eq!(all("path").filter(|node| node.has_attribute("id")).count(), "a<b>&\"c".len());
    assert_eq!(all("use").count(), "aa<b>&\"c\"aa".len());
}

#[test]
fn an_input_is_not_replaced() {
    let scene = "version = 2\ndata.rows = { file = 'a.svg', format = 'csv' }\nbox = [{ text = '{{ rows[0].n }}' }]";
    let project = Project::new().with("a.toml", scene).with("a.svg", "n\n1");
    project.run("render a.toml --to svg").exits(2);
    project.write("b.toml", "version = 2\ninclude = ['{{ 1 }}.svg'] broken");
    project.write("a.toml", SCENE);
    project.run("render . --to svg").exits(2);
    assert_eq!(project.text("a.svg"), "n\n1");
}
