//! `verify`, with routines in awk and the shell.

#![cfg(unix)]

use serde_json::json;

use crate::project::*;

/// The line of `direct`, but for what `LAST` and `MORE` are replaced with.
const LINE: &str = r#"function abs(v) { return v < 0 ? -v : v }
{ n = abs($3 - $1) > abs($4 - $2) ? abs($3 - $1) : abs($4 - $2); d = n ? n : 1
  for (i = 0; i <= LAST; i++) printf "(%d, %d) ", $1 + ($3 - $1) * i / d + 0.5, $2 + ($4 - $2) * i / d + 0.5
  print MORE }"#;

fn with_line(last: &str, more: &str) -> Project {
    Project::new().with("line.awk", LINE.replace("LAST", last).replace("MORE", more))
}

#[test]
fn a_right_routine_matches_and_a_pixel_drawn_twice_is_only_noted() {
    let project = with_line("n", "$1, $2");
    project
        .run("verify line -- awk -f line.awk")
        .exits(0)
        .prints("equals direct in all")
        .prints("twice");
    project
        .run("verify line -a midpoint -- awk -f line.awk")
        .exits(1)
        .prints("only at ties")
        .prints("It equals direct");
    project.run("verify line -a midpoint --ties any -- awk -f line.awk").exits(0);
    project.run("verify line -a wu -- awk -f line.awk").refuses("hard-edged");
}

#[test]
fn the_nearest_algorithm_is_that_with_the_simplest_failures() {
    // Bresenham's line, whose ties go the other way where it is steep and dx < 0.
    let routine = r#"function abs(v) { return v < 0 ? -v : v }
    { dx = abs($3 - $1); dy = abs($4 - $2); sx = $3 < $1 ? -1 : 1; sy = $4 < $2 ? -1 : 1
      steep = dy > dx; long = steep ? dy : dx; short = steep ? dx : dy; p = 2 * short - long; x = $1; y = $2
      for (i = 0; i <= long; i++) {
        printf "(%d, %d) ", x, y
        if (p > 0 || p == 0 && !(steep && sx < 0)) { if (steep) x += sx; else y += sy; p -= 2 * long }
        if (steep) y += sy; else x += sx
        p += 2 * short }
      print "" }"#;
    let run = Project::new().with("line.awk", routine).run("verify line -- awk -f line.awk");
    run.exits(1).prints("nearest to bresenham,").prints("A close second is");
}

#[test]
fn a_wrong_routine_gets_its_smallest_case_in_every_form() {
    let project = with_line("n - (n > 0)", "\"\"");
    let run = project.run("verify line --png case.png --report report -- awk -f line.awk").exits(1);
    run.prints("0 # -\n")
        .prints("rastrum trace line 0,0 1,0 --algorithm direct")
        .prints("last pixel");
    assert!(
        project.image("case.png").width() > 200
            && project.text("report/junit.xml").contains("<failure")
    );

    let found = project.run("verify line --format json -- awk -f line.awk").exits(1).json();
    assert_eq!(
        [&found["status"], &found["matches"], &found["nearest"]],
        [&json!("differ"), &json!([]), &json!("direct")]
    );
    assert_eq!(
        [&found["smallest"]["case"], &found["smallest"]["missing"]],
        [&json!([0, 0, 1, 0]), &json!([[1, 0]])]
    );
    project.run("verify line --format github -- awk -f line.awk").prints("::error file=line.awk");
}

#[test]
fn a_routine_that_fails_stalls_or_babbles_is_an_error_with_its_case() {
    for (script, words) in [
        (
            "read a; echo 0 0; echo my last words >&2; exit 3",
            &["failed", "the case was", "my last words"][..],
        ),
        ("echo 0 0", &["stopped before", "the case was"]),
        ("exec sleep 30", &["no answer for", "`0 0 0 0`"]),
        ("exec yes noise 3>&1 >&2", &["no answer for", "stderr: noise"]),
        ("exec yes 1 2", &["more lines than"]),
        ("while :; do printf '1 2 1 2 1 2 1 2 1 2 1 2 1 2 1 2 '; done", &["endless", "`0 0 0 0`"]),
        ("echo 1 2 3", &["odd count", "`1 2 3`"]),
        ("cat; exit 1", &["after its last answer"]),
    ] {
        let timeout = if words[0] == "no answer for" { 0.5 } else { 60.0 };
        let run = Project::new()
            .with("routine.sh", script)
            .run(&format!("verify line --timeout {timeout} -- sh routine.sh"));
        words.iter().fold(run.exits(2), |run, words| run.says(words));
    }
    let run = Project::new().run("verify circle --format json -- ./absent").refuses("cannot start");
    assert_eq!(run.json()["status"], "error");
}
