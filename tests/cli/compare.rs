use serde_json::json;

use crate::project::*;

fn with_ties() -> Project {
    Project::new().with("a.toml", line_to(4, 2) + "[[circle]]\ncenter = [14, 5]\nradius = 1\n")
}

#[test]
fn the_figures_of_a_small_line_are_those_worked_by_hand() {
    let run = with_ties().run("compare a.toml --line bresenham,midpoint,wu --format json");
    let scene = &run.exits(0).json()["scenes"][0];
    let pair = &scene["pairs"][0];
    assert_eq!([&pair["primitive"], &pair["a"], &pair["b"]], ["line", "bresenham", "midpoint"]);
    assert_eq!(column(&scene["pairs"], "differing_pixels"), json!([4, 4, 4]));
    assert_eq!(pair["shapes"][0]["name"], "edge");

    let algorithms = &scene["algorithms"];
    assert_eq!(column(algorithms, "pixels"), json!([5, 5, 7]));
    assert_eq!(column(algorithms, "lines_changed_when_reversed"), json!([1, 0, 0]));
    // Two of five steps are half a pixel off, which is 1 / sqrt(5) square to the line.
    for figures in algorithms.as_array().unwrap() {
        let [max, mean] = ["max_error", "mean_error"].map(|key| figures[key].as_f64().unwrap());
        assert!((max - 0.2_f64.sqrt()).abs() < 1e-8 && (mean - 0.4 * max).abs() < 1e-8);
    }
}

#[test]
fn the_figures_of_a_small_circle_are_those_worked_by_hand() {
    let run = with_ties().run("compare a.toml --circle midpoint,andres --format json");
    let scene = &run.exits(0).json()["scenes"][0];
    assert_eq!(column(&scene["algorithms"], "pixels"), json!([4, 8]));
    // `andres` adds the four corners, sqrt(2) from the centre.
    assert_eq!(column(&scene["algorithms"], "max_error"), json!([0.0, 0.414213562]));
    assert_eq!(column(&scene["pairs"], "differing_pixels"), json!([4]));
}

#[test]
fn all_algorithms_take_part_unless_some_are_named() {
    let project = with_ties();
    let [one, two] = [1, 2].map(|jobs| project.run(&format!("compare . --format json -j {jobs}")));
    assert_eq!(one.out, two.out);
    let count = |key: &str| one.json()["scenes"][0][key].as_array().unwrap().len();
    assert_eq!((count("algorithms"), count("pairs")), (11, 15 + 10));

    assert!(!one.out.contains("pixels_per_second"));
    project.run("compare . --line dda --time --format json").exits(0).prints("pixels_per_second");
}

#[test]
fn agreement_is_said_plainly() {
    (with_ties().run("compare a.toml --circle bresenham,midpoint,direct").exits(0))
        .prints("The circles of bresenham, midpoint and direct agree on every pixel.");
}

#[test]
fn having_nothing_to_compare_is_not_called_agreement() {
    let project = Project::new().with("a.toml", line_to(4, 2));
    for (options, finding) in
        [("--line dda", "name two"), ("--circle wu,andres", "nothing to draw")]
    {
        let run = project.run(&format!("compare a.toml {options}")).exits(0).prints(finding);
        assert!(!run.out.contains("every pixel"));
    }
}

#[test]
fn a_tree_lists_the_scenes_that_differ() {
    let project = with_ties().with("b.toml", line_to(5, 2));
    let run = project.run("compare a.toml b.toml --line bresenham,midpoint").exits(0);
    let listed = "scenes that differ most  pixels\n  a.toml                        4\n\n";
    run.prints(listed).prints("Compared 2 scenes: the algorithms differ in 1 scene.");
}

#[test]
fn max_diff_is_a_gate() {
    let project = with_ties();
    project.run("compare a.toml --line bresenham,midpoint --max-diff 4").exits(0);
    project.run("compare a.toml --line bresenham,midpoint --max-diff 3").exits(1).prints("over 3");
    project.run("compare a.toml --line dda --max-diff 3").refuses("no pair");
}

#[test]
fn a_line_too_long_for_dda_is_never_skipped_in_silence() {
    let project = Project::new().with("a.toml", line_to(2_000_000, 1));
    project.run("compare a.toml").exits(0).prints("Left dda out of a.toml");
    project.run("compare a.toml --line dda,direct").refuses("a.toml:4:1");
}

#[test]
fn smooth_is_measured_when_it_is_named() {
    let run =
        with_ties().run("compare a.toml --line all --circle smooth,wu --format json").exits(0);
    let algorithms = run.json()["scenes"][0]["algorithms"].as_array().unwrap().clone();
    let smooth = Vec::from_iter(algorithms.iter().filter(|one| one["name"] == "smooth"));
    assert_eq!(smooth.len(), 2);
    assert!(smooth.iter().all(|one| (0.1..0.5).contains(&one["mean_error"].as_f64().unwrap())));
}
