use crate::project::*;

#[test]
fn each_command_writes_a_whole_report_that_is_the_same_every_time() {
    let project = Project::new().with("in/a.toml", line_to(4, 2)).with("in/bad.toml", "x");
    for command in ["render in -o out", "check in --golden gold", "compare in"] {
        let [first, second] = ["first"; 2].map(|folder| {
            let _ = std::fs::remove_dir_all(project.path(folder));
            project.run(&format!("{command} --report {folder}")).exits(2);
            let files = project.files(folder).into_iter();
            Vec::from_iter(files.map(|name| (project.read(&format!("{folder}/{name}")), name)))
        });
        assert!(first == second, "{command}");
        let names: Vec<_> = first.iter().map(|(_, name)| name.as_str()).collect();
        assert!(names[0].starts_with("images/a-"));
        assert!(names.ends_with(&["index.html", "junit.xml", "results.json", "summary.md"]));
    }
    assert_eq!(project.text("first/results.json"), project.run("compare in --format json").out);
}

#[test]
fn a_report_replaces_an_earlier_one_but_no_file_of_the_users() {
    let project = Project::new().with("a.toml", CANVAS).with("site/index.html", "mine");
    project.run("render a.toml --report site").refuses("a file of yours");
    assert_eq!(project.files(""), ["a.toml", "site/index.html"]);
    (0..2).for_each(|_| drop(project.run("render a.toml --report report").exits(0)));
}

#[cfg(unix)]
#[test]
fn names_stay_text_in_every_format() {
    let file = "in/<script>%0A::a,b|*c*\n::error::##[x].toml";
    let name = r"</pre><script>alert(1)</script>|%\n::warning::##[y]]]>\u001b[31m";
    let scene = |y| line_to(4, y).replace("edge", name);
    let project = Project::new().with(file, scene(2));
    project.run("check in --golden gold --update").exits(0);
    project.write(file, scene(5));
    let annotated = project.run("check in --golden gold --format github").exits(1).out;
    assert!(
        annotated.contains(",line=7,") && !annotated.split_once('\n').unwrap().1.contains("##[")
    );
    std::fs::remove_file(project.path("gold").join(&file[3..]).with_extension("shapes.json"))
        .unwrap();
    project.write("in/bad.toml", scene(5) + "width = 0");
    let run = project.run("check in --golden gold --report report --format github").exits(2);

    let log = run.out.clone() + &run.err;
    let (commands, plain): (Vec<_>, Vec<_>) = log.lines().partition(|l| l.trim().starts_with("::"));
    assert_eq!(commands.len(), 2, "{log}");
    assert!(commands[0].starts_with("::error file=in/bad.toml,line=8,col=9,title="));
    let escaped = "in/<script>%250A%3A%3Aa%2Cb|*c*%0A%3A%3Aerror%3A%3A##[x].toml";
    assert!(commands[1].starts_with(&format!("::error file={escaped},line=4,")), "{log}");
    assert!(plain.iter().all(|line| !line.contains("##[") && !line.contains('\x1b')), "{log}");

    let page = project.text("report/index.html");
    assert_eq!(page.matches("<script>").count(), 4, "the page's own");
    let summary = project.text("report/summary.md");
    assert!(!summary.contains("<script") && summary.contains(r"b\|\*c\*"), "{summary}");
    let mut rows = summary.lines().filter(|line| line.starts_with('|'));
    assert!(rows.all(|row| row.replace("\\|", "").matches('|').count() == 3), "{summary}");

    let xml = project.text("report/junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let find = |tag| document.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    assert_eq!(find("testcase").attribute("name").unwrap(), file.replace('\n', "\\n"));
    assert!(find("failure").text().unwrap().contains("<script>alert(1)</script>"));
    let results: serde_json::Value =
        serde_json::from_slice(&project.read("report/results.json")).unwrap();
    assert_eq!(results["scenes"][0]["scene"], file);
}

#[test]
fn very_many_failures_stay_within_githubs_limits() {
    let project = Project::new();
    let scene = CANVAS.to_owned() + &format!("[[line]]\nname = '{}'\n", "<".repeat(100)).repeat(20);
    (0..150).for_each(|number| project.write(&format!("in/{number}.toml"), &scene));
    let run = project.run("check in --golden gold --report report --format github").exits(2);
    assert_eq!(run.prints("2,991 more problems").out.matches("::error ").count(), 10);
    let summary = project.text("report/summary.md");
    assert!(summary.len() < 1 << 20 && summary.ends_with("more files: see index.html.\n"));
}
