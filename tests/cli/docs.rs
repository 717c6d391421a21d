//! The README and the docs, held against the product.

use std::fs;
use std::path::{Path, PathBuf};

use crate::project::*;

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs =
        files_in(&Path::new(ROOT).join("docs")).into_iter().map(|name| format!("docs/{name}"));
    let names = docs.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]);
    names.map(|name| (Path::new(ROOT).join(&name), read(&name)))
}

/// Every stretch of `text` between `open` and the next `close`.
fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).map(move |rest| rest.split_once(close).unwrap().0)
}

#[test]
fn commands_give_the_output_and_the_figures_that_are_shown() {
    let project = Project::new();
    project.write("scenes/lines/dda.toml", read("scenes/lines/dda.toml"));
    for (_, page) in pages() {
        for block in between(&page, "```console\n$ rastrum ", "```") {
            let (command, shown) = block.split_once('\n').unwrap();
            assert_eq!(project.run(command).exits(0).out, shown, "rastrum {command}");
        }
        for command in between(&page, "<!-- rastrum ", " -->") {
            project.run(command).exits(0);
        }
    }
    let figures = project.files("docs/images");
    assert_eq!(figures.len(), 9);
    for name in figures.iter().map(|name| format!("docs/images/{name}")) {
        let is_current = project.read(&name) == fs::read(Path::new(ROOT).join(&name)).unwrap();
        assert!(is_current, "{name} is out of date: run its command from the project's root");
    }
}

#[test]
fn the_readmes_commands_succeed() {
    let project = Project::new();
    for folder in ["scenes", "tests/golden"] {
        for name in files_in(&Path::new(ROOT).join(folder)) {
            let name = format!("{folder}/{name}");
            project.write(&name, fs::read(Path::new(ROOT).join(&name)).unwrap());
        }
    }
    let readme = read("README.md");
    let commands = between(&readme, "| `rastrum ", "`")
        .filter(|line| !line.contains("--watch") && !line.contains("verify"));
    let commands: Vec<_> = commands.chain(between(&readme, "cargo run -- ", "\n")).collect();
    assert_eq!(commands.len(), 5);
    for command in commands {
        project.run(command).exits(0);
    }
}

#[test]
fn scenes_are_valid_and_the_readme_shows_its_pictures_scene() {
    for (_, page) in pages() {
        let project = Project::new().with("gauges.csv", read("scenes/templates/gauges.csv"));
        project.write("schema.csv", read("scenes/templates/schema.csv"));
        project.write("hyperfine.json", read("scenes/charts/hyperfine.json"));
        project.write("runs.csv", read("scenes/templates/runs.csv"));
        project.write("build.dot", "digraph { app -> lib; test -> lib }");
        project.write("dependencies.csv", read("scenes/templates/dependencies.csv"));
        for data in between(&page, "```csv\n", "```") {
            project.write("teams.csv", data);
            project.write("sales.csv", data);
        }
        for scene in between(&page, "```toml\n", "```") {
            project.write("scene.toml", scene);
            project.run("validate scene.toml --strict").exits(0);
        }
    }
    for scene in [
        "scenes/examples/algorithms.toml",
        "scenes/templates/gauges.toml",
        "scenes/examples/services.toml",
        "scenes/templates/history.toml",
    ] {
        assert!(read("README.md").contains(read(scene).split_once('\n').unwrap().1), "{scene}");
    }
}

/// The part of a page in `docs` from a heading to the next; with no heading, the part before any.
fn section(page: &str, heading: &str) -> String {
    let page = read(&format!("docs/{page}.md"));
    let found =
        page.split("\n## ").find(|section| heading.is_empty() || section.starts_with(heading));
    found.expect(heading).to_owned()
}

/// Where a reader looks for the keys of a table: its own passage, and those that it refers to.
fn passages_about(table: &str) -> Vec<String> {
    let overview = section("shapes", "");
    let (every_shape, rows) = overview.split_once("\n| ").unwrap();
    let row = rows.lines().find(|row| row.starts_with(&format!("| `[[{table}]]`"))).unwrap_or("");
    let mut passages = vec![row.to_owned(), every_shape.to_owned()];
    passages.extend([section("scenes", "Paint order"), section("generating", "Vars")]);
    let (strokes, text) = (section("shapes", "Strokes"), section("text", ""));
    let diagram = [section("diagrams", ""), strokes.clone(), text.clone()];
    match table {
        "canvas" => return vec![section("scenes", "Canvas")],
        "output" => return vec![section("generating", "Output")],
        "text" => passages.push(text),
        "box" => passages.extend([&diagram[..], &[section("diagrams", "Boxes")]].concat()),
        "connector" => passages.extend([&diagram[..], &[section("diagrams", "Conn")]].concat()),
        "group" => passages.extend([
            section("shapes", "Groups"),
            section("shapes", "Magnified"),
            section("generating", "Comp"),
            section("cards", "Stacks"),
        ]),
        "chart" => passages.push(section("charts", "")),
        "series" => passages.extend([section("charts", "Series"), strokes]),
        "rule" => passages.push(section("charts", "Rules")),
        "axes.x" | "axes.y" | "axes.shade" => return vec![section("charts", "Axes")],
        _ if row.contains("arrows") => passages.push(strokes),
        _ => {}
    }
    passages
}

#[test]
fn every_key_is_documented_with_its_table() {
    let schema = Project::new().run("schema").json();
    let tables = ["properties", "definitions"].map(|part| schema[part].as_object().unwrap());
    let mut undocumented = Vec::new();
    let mut seen = 0;
    for (table, about) in tables.into_iter().flatten() {
        // These hold only keys of other tables.
        if table.starts_with("plain-") || table == "defaults" {
            continue;
        }
        let passages = passages_about(table).concat();
        for key in about["properties"].as_object().into_iter().flat_map(|keys| keys.keys()) {
            let is_passed_down = table == "group"
                && (schema["properties"]["defaults"]["properties"].get(key).is_some()
                    || tables[1].contains_key(key));
            let key = key.replace("colour", "color").replace("centre", "center");
            if !is_passed_down && !passages.contains(&format!("`{key}`")) {
                undocumented.push(format!("{table}.{key}"));
            }
            seen += 1;
        }
    }
    assert!(seen > 200 && undocumented.is_empty(), "{undocumented:?}");
}

#[test]
fn links_lead_somewhere() {
    for (path, page) in pages() {
        // The links in an example of HTML are the reader's own.
        let example = between(&page, "```html", "```").collect::<String>();
        let page = page.replace(&example, "");
        for link in between(&page, "](", ")").chain(between(&page, "src=\"", "\"")) {
            if link.starts_with("https://") {
                continue;
            }
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = fs::read(path.parent().unwrap().join(file)).expect(link);
            let text = String::from_utf8_lossy(&target).to_lowercase().replace(['`', ','], "");
            let has_heading = text.contains(&format!("# {}\n", heading.replace('-', " ")));
            assert!(heading.is_empty() || has_heading, "{link}");
        }
    }
}
