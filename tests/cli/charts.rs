//! Charts, judged by their pixels and by the places of their texts.

use proptest::prelude::*;

use crate::layout::*;
use crate::project::*;

const RED: [u8; 3] = [255, 0, 0];

pub fn charted(csv: &str, keys: &str) -> Project {
    Project::new()
        .with("t.csv", csv)
        .with("s.toml", format!("version = 2\ndata.t = 't.csv'\n[[chart]]\n{keys}"))
}

pub fn layout_of(project: &Project) -> Layout {
    serde_json::from_str(&project.run("layout s.toml").exits(0).out).unwrap()
}

pub fn words(project: &Project) -> Vec<String> {
    layout_of(project).texts.into_iter().map(|text| text.text).collect()
}

/// The centres of the pixels that are wholly red.
pub fn red_pixels(project: &Project) -> Vec<[f64; 2]> {
    project.run("render s.toml").exits(0);
    let image = project.image("s.png");
    let red = image.enumerate_pixels().filter(|pixel| pixel.2.0 == RED);
    red.map(|(x, y, _)| [x, y].map(|at| f64::from(at) + 0.5)).collect()
}

/// Where the numeric labels of an axis say that a value is. Those of x are the lowest texts.
pub fn by_the_labels(layout: &Layout, axis: usize, is_log: bool, value: f64) -> f64 {
    let lowest = layout.texts.iter().map(|text| text.bounds[1]).fold(0.0, f64::max);
    let own = layout.texts.iter().filter(|text| (text.bounds[1] == lowest) == (axis == 0));
    let ticks = own.filter_map(|text| {
        Some((text.text.replace(',', "").parse::<f64>().ok()?, middle(text.bounds)[axis]))
    });
    let ticks = Vec::from_iter(ticks);
    let ((first, start), (last, end)) = (ticks[0], ticks[ticks.len() - 1]);
    let spread = |number: f64| if is_log { number.ln() } else { number };
    start + (end - start) * (spread(value) - spread(first)) / (spread(last) - spread(first))
}

#[test]
fn ticks_are_round_numbers_and_calendar_steps() {
    for (points, more, expected) in [
        ("[0, 3], [4, 18]", "", "2 4 6 8 10 12 14 16 18 | 0 1 2 3 4"),
        ("[2020, 0], [2022, 0.3]", "", "0 0.05 0.10 0.15 0.20 0.25 0.30 | 2020 2021 2022"),
        ("['a', 1], ['b c', 1e5]", "axes.y.scale = 'log'", "1 10 100 1,000 10,000 100,000 | a b c"),
        ("['2026-01-01', 0], ['2026-04-01', 1]", "", "0 1 | Jan 2026 Feb 2026 Mar 2026 Apr 2026"),
        ("['2025-12-30', 0], ['2026-01-02', 1]", "", "0 1 | 30 Dec\n2025 31 Dec 1 Jan\n2026 2 Jan"),
        ("['1700-06-01', 0], ['2020-06-01', 1]", "", "0 1 | 1750 1800 1850 1900 1950 2000"),
        ("[0, 93.6], [1, 93.9]", "axes.y.format = '%.0f%%'", "93% 94% | 0 1"),
        ("['2026-03-09', 0], ['2026-03-20', 1]", "axes.x.format = '%b'", "0 1 | Mar Apr"),
        ("['2026-03-09T09:13:20', 1]", "axes.y.show = false", "09:13:20\n9 Mar 2026"),
        (
            "[1, 5], [2, 40]",
            "axes.y = { ticks = [0, 25, 50], format = '%d%%' }",
            "0% 25% 50% | 1 2",
        ),
    ] {
        let project = charted("a\n1", &format!("{more}\nseries = [{{ points = [{points}] }}]"));
        assert_eq!(words(&project).join(" "), expected.replace("| ", ""));
    }
}

#[test]
fn bars_start_at_zero_and_stack() {
    let csv = "k,a,b\nx,30,50";
    let project = charted(
        csv,
        "stacked = true\nlegend = 'none'\ncolors = ['blue', 'red']\nseries = [{ rows = 't', x = 'k', y = ['a', 'b'], form = 'bar' }]",
    );
    let (layout, ys) =
        (layout_of(&project), Vec::from_iter(red_pixels(&project).iter().map(|at| at[1])));
    for (edge, value) in [(ys[0], 80.0), (ys[ys.len() - 1], 30.0)] {
        assert!((edge - by_the_labels(&layout, 1, false, value)).abs() <= 1.5, "{value}");
    }
    let level = charted(csv, "series = [{ rows = 't', y = 'k', x = 'b', color = 'red' }]");
    let (layout, xs) =
        (layout_of(&level), Vec::from_iter(red_pixels(&level).iter().map(|at| at[0])));
    for (edge, value) in [(xs[0], 0.0), (xs[xs.len() - 1], 50.0)] {
        assert!((edge - by_the_labels(&layout, 0, false, value)).abs() <= 1.5, "{value}");
    }
}

#[test]
fn a_gap_is_empty_a_lone_point_shows_and_a_limit_clips() {
    let project = charted(
        "x,y\n4,\n0,5\n1,5\n2,NA\n3,7\n5,5\n6,90",
        "axes.y.max = 10\nseries = [{ rows = 't', x = 'x', y = 'y', color = 'red', width = 3 }]",
    );
    let (layout, red) = (layout_of(&project), red_pixels(&project));
    let is_drawn_at =
        |x: f64| red.iter().any(|at| (at[0] - by_the_labels(&layout, 0, false, x)).abs() < 1.0);
    assert_eq!(
        [0.5, 2.0, 3.0, 4.0, 5.03, 5.5].map(is_drawn_at),
        [true, false, true, false, true, false]
    );
    assert!(red[0][1] > by_the_labels(&layout, 1, false, 10.0) - 2.0);
}

#[test]
fn a_clipped_line_keeps_its_slope() {
    let keys = "axes = { x.max = 10, y.max = 10 }\nseries = [{ points = [[0, 0], [1e8, 5e7]], color = 'red' }]";
    let project = charted("a\n1", keys);
    let (layout, [x, y]) = (layout_of(&project), red_pixels(&project)[0]);
    assert!((x - by_the_labels(&layout, 0, false, 10.0)).abs() < 5.0);
    assert!((y - by_the_labels(&layout, 1, false, 5.0)).abs() < 2.0);
}

#[test]
fn commits_stay_names_in_any_slice() {
    let csv = "commit,ms\nabc1234,1\ndef5678,1\nfed4321,1\n2345678,1\n1234567,2";
    let project = charted(csv, "series = [{ rows = 't[-2:]', x = 'commit', y = 'ms' }]");
    assert_eq!(words(&project), ["1", "2", "2345678", "1234567"]);
}

#[test]
fn a_spike_among_many_rows_is_kept() {
    let rows = String::from_iter(
        (0..30_000).map(|x| format!("{x},{}\n", if x == 12_345 { 100 } else { x % 3 })),
    );
    let project = charted(
        &format!("x,y\n{rows}"),
        "series = [{ rows = 't', x = 'x', y = 'y', color = 'red' }]",
    );
    let (layout, [x, y]) = (layout_of(&project), red_pixels(&project)[0]);
    assert!((x - by_the_labels(&layout, 0, false, 12_345.0)).abs() < 2.0);
    assert!((y - by_the_labels(&layout, 1, false, 100.0)).abs() < 2.0);
}

#[test]
fn no_rows_are_said_and_bad_rows_are_named() {
    let series = "series = [{ rows = 't', x = 'x', y = 'y' }]";
    assert_eq!(
        words(&charted("x,y\n", &format!("title = 'Runs'\n{series}\nrule = [{{ y = 1 }}]"))),
        ["Runs", "No data"]
    );
    for (csv, keys, message) in [
        (
            "x,y\n1,2\n2,0",
            "axes.y.scale = 'log'",
            "row 3 of t.csv, column `y`: a log axis cannot show 0",
        ),
        ("x,y\n1,2\n2,3\n3,slow", "", "row 4 of t.csv, column `y`: `slow` stands among numbers"),
        (
            "x,y\n1,2\n2,timeout\n3,crash",
            "",
            "row 3 of t.csv, column `y`: `timeout` stands among numbers",
        ),
        ("x,y\n1,2\n2,", "rule = [{ y = 't[1].y' }]", "rule: its value is missing"),
        ("x,z\n1,2", "", "unknown column `y`"),
        ("x,y\n1,2\n,3", "", "row 3 of t.csv, column `x`: it is missing"),
        ("x,y\n1,2", "axes.x.min = '2026-01-01'", "but x has numbers"),
        ("x,y\n1,2", "axes.y = { min = 5, max = 5 }", "`min` is not below `max`"),
        ("x,y\n1,2", "axes.y.format = '{:.1f}'", "has no field"),
        ("x,y\n1,2", "axes.z.title = 'z'", "unknown axis"),
        ("x,y\n1,2", "to = [20, 20]", "no room for the data"),
    ] {
        charted(csv, &format!("{keys}\n{series}")).run("validate s.toml").refuses(message);
    }
    charted("x,y\na,1\na,2", "series = [{ rows = 't', x = 'x', y = 'y', form = 'bar' }]")
        .run("validate s.toml")
        .refuses("two bars at `a`");
}

#[test]
fn a_chart_expands_to_the_same_bytes_and_a_failure_names_its_series() {
    let csv = "commit,job,ms\nabc,lint,1e15\n1234567,test,4\nfed,lint,\nfed,test,{{ 1 }}";
    let keys = "axes.y.title = '{{ 1 + 1 }}'\nseries = [{ rows = 't', x = 'commit', y = 'ms', by = 'job' }]\nrule = [{ x = 'fed' }]";
    let project = charted(&csv.replace("{{ 1 }}", "5"), keys);
    project.write("plain.toml", project.run("expand s.toml").exits(0).out);
    project.run("render s.toml plain.toml").exits(0);
    assert!(project.image("s.png") == project.image("plain.png"));
    assert_eq!(project.image("s.png").dimensions(), (640, 400));
    assert!(words(&project).join(" ").ends_with("abc 1234567 fed"));

    project.run("check s.toml --golden golden --update --record").exits(0);
    project.write("t.csv", csv.replace("{{ 1 }}", "5e14"));
    project.run("check s.toml --golden golden").exits(1).prints("series that changed: `test`");
}

#[test]
fn the_ink_suits_the_card_behind() {
    let darkest_and_lightest = |fill: &str| {
        let scene = format!(
            "rect = [{{ from = [0, 0], to = [639, 399], fill = '{fill}' }}]\nchart = [{{ title = 'Title' }}]"
        );
        let project = Project::new().with("s.toml", scene);
        project.run("render s.toml").exits(0);
        let greens = Vec::from_iter(project.image("s.png").pixels().map(|pixel| pixel[1]));
        [greens.iter().min(), greens.iter().max()].map(|green| *green.unwrap())
    };
    assert!(darkest_and_lightest("#222")[1] > 220 && darkest_and_lightest("#eee")[0] < 40);
}

pub fn numbers() -> impl Strategy<Value = Vec<f64>> {
    let sizes = prop::sample::select(&[1e-9, 1e-3, 1.0, 1e4, 1e15][..]);
    let offsets = prop::sample::select(&[0.0, 0.0, -50.0, 1e5][..]);
    let digits = prop_oneof![prop::collection::vec(1..100, 1..12), Just(vec![7; 3])];
    (sizes, offsets, digits).prop_map(|(size, offset, digits)| {
        digits.into_iter().map(|digit| (f64::from(digit) + offset) * size).collect()
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_dot_is_where_the_labels_say(xs in numbers(), ys in numbers(), is_log: bool) {
        let points = Vec::from_iter(xs.into_iter().zip(ys));
        let is_log = is_log && points.iter().all(|point| point.1 > 0.0);
        let rows = String::from_iter(points.iter().map(|(x, y)| format!("{x:e},{y:e}\n")));
        let scale = if is_log { "log" } else { "linear" };
        let project = charted(&format!("x,y\n{rows}"), &format!("axes.y.scale = '{scale}'\nseries = [{{ rows = 't', x = 'x', y = 'y', form = 'dots', color = 'red' }}]"));
        let (layout, red) = (layout_of(&project), red_pixels(&project));
        let wanted = Vec::from_iter(points.iter().map(|&(x, y)| [by_the_labels(&layout, 0, false, x), by_the_labels(&layout, 1, is_log, y)]));
        let are_within = |a: &[f64; 2], b: &[f64; 2], most: f64| (a[0] - b[0]).hypot(a[1] - b[1]) < most;
        prop_assert!(wanted.iter().all(|at| red.iter().any(|pixel| are_within(at, pixel, 1.0))));
        prop_assert!(red.iter().all(|pixel| wanted.iter().any(|at| are_within(at, pixel, 5.0))));
    }

    #[test]
    fn texts_stay_apart_and_inside_and_ticks_differ(
        values in numbers(),
        base in 0..6_usize,
        count in prop::sample::select(&[1, 2, 3, 20][..]),
        form in prop::sample::select(&["line", "step", "area", "bar", "dots"][..]),
        legend in prop::sample::select(&["top", "right", "bottom"][..]),
        [width, height] in prop::sample::select(&[[640, 400], [320, 220], [1200, 240], [300, 700]][..]),
        [is_stacked, has_values]: [bool; 2],
    ) {
        let place = |row: usize| match base {
            0 => format!("2026-03-31T23:59:{:02}", 59 - row * 5),
            1 => format!("{}-05-17", 1500 + row * 47),
            2 => format!("2026-01-{:02}T{row:02}:30", 1 + row / 3),
            3 => format!("{}", row * 1000),
            _ => format!("The rather long name of category {row}"),
        };
        let mut csv = "at,series,value\n".to_owned();
        for (row, value) in values.iter().enumerate() {
            csv.extend((0..count).map(|series| format!("{},series {series},{value:e}\n", place(row))));
        }
        let [x, y] = if base == 5 { ["value", "at"] } else { ["at", "value"] };
        let chart = |has_values: bool| charted(&csv, &format!(
            "to = [{width}, {height}]\ntitle = 'A title that is rather long for a small chart'\nlegend = '{legend}'\nstacked = {is_stacked}
             axes = {{ x.title = 'Across', y.title = 'Upward' }}
             series = [{{ rows = 't', x = '{x}', y = '{y}', by = 'series', form = '{form}', values = {has_values} }}]"
        ));
        let layout = layout_of(&chart(has_values));
        prop_assert_eq!(layout.flaws(), Vec::<String>::new());
        let room = [15.9, 15.9, layout.width - 15.9, layout.height - 15.9];
        prop_assert!(layout.texts.iter().all(|text| encloses(room, text.bounds)));

        let texts = layout_of(&chart(false)).texts;
        let ticks = Vec::from_iter(texts.iter().skip_while(|text| text.text != "Upward").skip(1));
        prop_assert!(ticks.len() >= 3, "{:?}", Vec::from_iter(texts.iter().map(|text| &text.text)));
        for (index, one) in ticks.iter().enumerate() {
            let is_in_line = |other: &Text| other.bounds[1] == one.bounds[1] || other.bounds[2] == one.bounds[2];
            prop_assert!(!ticks[..index].iter().any(|other| other.text == one.text && is_in_line(other)), "{}", one.text);
        }
    }
}
