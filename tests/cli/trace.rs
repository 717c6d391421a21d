use serde_json::{Value, json};

use crate::project::*;

fn trace(arguments: &str) -> Run {
    Project::new().run(&format!("trace {arguments}"))
}

fn decisions_and_pixels(arguments: &str) -> (Value, Value) {
    let steps = &trace(&format!("{arguments} --format json")).exits(0).json()["steps"];
    let pixels = steps.as_array().unwrap().iter().map(|step| json!([step["x"], step["y"]]));
    (column(steps, "decision"), pixels.collect())
}

fn list(text: &str) -> Value {
    serde_json::from_str(&format!("[{text}]")).unwrap()
}

#[test]
fn the_examples_of_courses_come_out_value_for_value() {
    for (arguments, decisions, pixels) in [
        ("line 9,18 14,22", "3,1,-1,7,5,null", "[9,18],[10,19],[11,20],[12,20],[13,21],[14,22]"),
        (
            "line 0,0 -8,-4 --algorithm bresenham-generalized",
            "0,8,0,8,0,8,0,8,null",
            "[0,0],[-1,0],[-2,-1],[-3,-1],[-4,-2],[-5,-2],[-6,-3],[-7,-3],[-8,-4]",
        ),
        (
            "circle 0,0 8",
            "-14,-11,-6,-12,-3,-3,1,9,4,18,17,null",
            "[0,8],[1,8],[2,8],[3,7],[4,7],[5,6],[6,5],[7,4],[7,3],[8,2],[8,1],[8,0]",
        ),
    ] {
        assert_eq!(decisions_and_pixels(arguments), (list(decisions), list(pixels)));
    }
    let diagonal: Value = (1..=11).map(|x| json!([x, x + 6])).collect();
    assert_eq!(decisions_and_pixels("line 1,7 11,17 --algorithm dda").1, diagonal);
}

#[test]
fn each_algorithm_has_the_columns_that_suit_it() {
    for (arguments, header) in [
        ("line 0,0 5,2 -a direct", "exact x,exact y"),
        ("line 0,0 5,2 -a dda", "exact x,exact y"),
        ("line 0,0 5,2 -a bresenham", "p,move"),
        ("line 0,0 5,2 -a bresenham-generalized", "e,move"),
        ("line 0,0 5,2 -a midpoint", "d,move"),
        ("line 0,0 5,2 -a wu", "exact x,exact y,coverage,neighbour,its coverage"),
        ("circle 0,0 5 -a bresenham", "D,second test,move"),
        ("circle 0,0 5 -a midpoint", "d,move"),
        ("circle 0,0 5 -a direct", "exact y"),
        ("circle 0,0 5 -a andres", "d,move"),
        ("circle 0,0 5 -a wu", "exact y,coverage,neighbour,its coverage"),
    ] {
        let table = trace(&format!("{arguments} --format csv")).exits(0).out;
        assert_eq!(table.lines().next().unwrap(), format!("step,x,y,{header}"));
    }
    trace("line 9,18 14,22 --format markdown").prints("|    2 | 11 | 20 | -1 | horizontal |");
}

#[test]
fn drift_is_shown_with_the_digits_that_explain_it() {
    trace("line 0,0 14,1 -a dda --format csv").prints("\n7,7,0,7,0.4999999999999999\n");
}

#[test]
fn algorithms_side_by_side_are_marked_where_they_part() {
    trace("line 0,0 4,2 -a bresenham,midpoint").prints("They part at 2 steps, marked \"tie\"");
    trace("line 0,0 5,2 -a bresenham,midpoint").prints("the same pixel at every step");
    let partings = &trace("line 4,2 0,0 -a bresenham,direct --format json").json()["partings"];
    assert_eq!(partings[0], json!({ "step": 1, "cause": "tie", "pixels": [[3, 1], [3, 2]] }));
}

#[test]
fn an_algorithm_in_place_of_the_shape_is_shown_its_place() {
    trace("bresenham 2,3 11,7").exits(2).says("rastrum trace line 2,3 11,7 -a bresenham");
    trace("andres 0,0 8").exits(2).says("rastrum trace circle 0,0 8 -a andres");
}

#[test]
fn points_are_read_as_people_write_them() {
    let expected = trace("line -9,18 14,22").exits(0).out;
    for point in ["(-9,18)", "-9, 18", "(−9, 18)", "[-9.2, 17.5]"] {
        let run = Run::of(Project::new().command("trace line").args([point, "14,22"]));
        assert_eq!(run.out, expected, "{point}");
    }
    trace("circle 10").refuses("trace circle 0,0 10");
    trace("line 0,0 5,2 -a smooth").refuses("has no steps");
    trace("line 9 18").refuses("X,Y");
    trace("circle 0,0 -3").refuses("from 0 to");
    trace("line 0,0 2000000,1 -a dda").refuses("use `direct`");
}

/// Collecting these steps, or going on after the pipe has closed, would take minutes.
#[test]
fn a_very_long_trace_ends_quietly_on_a_closed_pipe() {
    for subject in ["line -1e9,0 1e9,7", "line 1e9,0 -1e9,7 -a midpoint,wu", "circle 0,0 1e9"] {
        for format in ["text", "markdown", "csv", "json"] {
            let run = Project::new().run_unread(&format!("trace {subject} --format {format}"));
            assert_eq!(run.exits(0).err, "");
        }
    }
}

#[test]
fn a_figure_has_a_cell_of_each_algorithms_colour_for_each_pixel() {
    let project = Project::new();
    project.run("trace line 0,0 4,2 -a bresenham,midpoint --png a.png").exits(0);
    let figure = project.image("a.png");
    // Cells are 56 pixels a side. The first algorithm shows at the rim, the second further in.
    let cells = |inset: u32, color: [u8; 3]| {
        let at =
            |(x, y): (u32, u32)| figure[(56 + 56 * (x + 1) + inset, 92 + 56 * (3 - y) + inset)];
        let all = (0..=4).flat_map(|x| (0..=2).map(move |y| (x, y)));
        all.filter(|&cell| at(cell).0 == color).collect::<Vec<_>>()
    };
    assert_eq!(cells(4, [86, 180, 233]), [(0, 0), (1, 1), (2, 1), (3, 2), (4, 2)]);
    assert_eq!(cells(40, [230, 159, 0]), [(0, 0), (1, 0), (2, 1), (3, 1), (4, 2)]);
    project.run("trace line 0,0 999,1 --png b.png").refuses("250 pixels a side");
}
