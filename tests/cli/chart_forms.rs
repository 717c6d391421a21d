//! Whiskers, floating bars, bins, pies and heat maps, held against their ticks and their data.

use proptest::prelude::*;
use rastrum::{Aggregate, Axis, Canvas, Scene, SeriesForm, Shape, Sort};

use crate::charts::{by_the_labels, charted, layout_of, numbers, red_pixels, words};
use crate::layout::*;
use crate::project::*;

fn table(rows: impl Iterator<Item = String>, header: &str) -> String {
    format!("{header}\n{}\n", Vec::from_iter(rows).join("\n"))
}

fn in_version(project: Project, version: u32) -> Project {
    project.write(
        "s.toml",
        project.text("s.toml").replace("version = 2", &format!("version = {version}")),
    );
    project
}

/// The number that a label says, and the worth of its last digit.
fn read(label: &str) -> (f64, f64) {
    let (digits, unit) = label.split_once(' ').unwrap_or((label, ""));
    let sizes = [
        ("", 1.0),
        ("ns", 1e-9),
        ("µs", 1e-6),
        ("ms", 1e-3),
        ("s", 1.0),
        ("min", 60.0),
        ("h", 3600.0),
        ("d", 86_400.0),
    ];
    let size = sizes.iter().find(|size| size.0 == unit).expect(label).1;
    let (mantissa, power) = digits.split_once('e').unwrap_or((digits, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |parts| parts.1.len() as i32);
    let last_digit = 10_f64.powi(power.parse::<i32>().unwrap() - decimals);
    (digits.replace(',', "").parse::<f64>().unwrap() * size, last_digit * size)
}

fn pixels_of(project: &Project, color: [u8; 3]) -> Vec<[f64; 2]> {
    project.run("render s.toml").exits(0);
    let image = project.image("s.png");
    let own = image.enumerate_pixels().filter(|pixel| pixel.2.0 == color);
    own.map(|(x, y, _)| [x, y].map(|at| f64::from(at) + 0.5)).collect()
}

fn extent(pixels: &[[f64; 2]], axis: usize) -> [f64; 2] {
    pixels
        .iter()
        .fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at[axis]), high.max(at[axis])])
}

#[test]
fn every_form_expands_to_the_same_bytes() {
    let csv = "k,day,v,e,t\nb,2026-01-01,4,1,5 ms\na,2026-01-02,7,,1 s\nb,2026-01-03,,2,NA\nc,2026-01-05,2,1,9 ms";
    for keys in [
        "x = 'day', y = 'v', error = 'e'",
        "x = 'k', y = 't', aggregate = 'sum', sort = 'descending', values = true",
        "y = 'k', low = 'day', high = 'row.day + 2', by = 'k'",
        "x = 'v', bins = 3",
        "x = 'k', aggregate = 'count', form = 'pie', hole = 0.5",
        "x = 'day', y = 'k', shade = 't', form = 'heat'",
    ] {
        for version in [2, 3] {
            let project =
                in_version(charted(csv, &format!("series = [{{ rows = 't', {keys} }}]")), version);
            project.write("plain.toml", project.run("expand s.toml").exits(0).out);
            project.run("render s.toml plain.toml").exits(0);
            assert!(project.image("s.png") == project.image("plain.png"), "{keys}");
            project.write("t.csv", "k,day,v,e,t\n");
            assert_eq!(words(&project), ["No data"]);
        }
    }
}

#[test]
fn keys_that_would_do_nothing_are_refused() {
    for (keys, message) in [
        ("x = 'k', low = 'v', high = 'v', aggregate = 'sum'", "cannot be added up"),
        ("x = '[row.v]', y = 'v'", "a list in each row"),
        ("x = 'k', y = 'v', hole = 0.5", "form = \"pie\""),
        ("x = 'k', y = 'row.v - 2', form = 'pie'", "is negative"),
        ("x = 'k', y = 'k', form = 'heat'", "`shade` is missing"),
        ("x = 'k', bins = 4", "axes.x.scale"),
        ("x = 'v', y = 'v', bins = 4", "what to make of `y`"),
        ("x = 'v', y = 'v', sort = 'ascending'", "axes.x.scale"),
        ("x = 'k', y = 'v', error = 'v', aggregate = 'sum'", "cannot be aggregated"),
    ] {
        charted("k,v\na,1\nb,3", &format!("series = [{{ rows = 't', {keys} }}]"))
            .run("validate s.toml")
            .refuses(message);
    }
}

#[test]
fn a_heat_map_keeps_the_room_of_empty_hours_and_days() {
    let csv = "t\n2026-03-05T07:00\n2026-03-02T10:00\n2026-03-02T11:00\n2026-03-03T06:30";
    let keys = "legend = 'none'\nseries = [{ rows = 't', form = 'heat', x = \"row.t | date('%H')\", y = \"row.t | date('%a')\", aggregate = 'count' }]";
    assert_eq!(words(&charted(csv, keys)).join(" "), "Mon Tue Wed Thu 06 07 08 09 10 11");
}

#[test]
fn bins_count_only_what_lies_within_the_limits() {
    let keys = "axes = { x = { max = 90, show = false }, y.show = false }\nseries = [{ rows = 't', x = 'v', bins = 5, values = true }]";
    let project = charted("v\n1\n2\n50\n85\n95\n99", keys);
    assert_eq!(words(&project), ["2", "1", "1"]);
    project.run("validate s.toml").exits(0).says("leave out 2 rows");
}

#[test]
fn a_chart_from_code_is_that_of_its_file() {
    let file = "version = 3\ncanvas = { width = 300, height = 200 }\n[[chart]]\naxes.y = { unit = 's', ticks = [{ at = 2, text = 'two' }] }
        series = [{ form = 'bar', points = [['a', 1], ['b', 3], ['a', 4]], aggregate = 'sum', sort = 'ascending' }]\nrule = [{ y = 2 }]";
    let bars = Shape::series(SeriesForm::Bar, [("a", 1), ("b", 3), ("a", 4)]);
    let chart = Shape::chart([
        bars.clone().aggregate(Aggregate::Sum).sort(Sort::Ascending),
        Shape::y_rule(2),
    ]);
    let mut scene = Scene::new(Canvas::new(300, 200).version(3)).unwrap();
    scene.add(chart.axis(Axis::y().unit("s").named_ticks([(2, "two")]))).unwrap();
    assert!(scene.render().to_png() == Scene::parse(file).unwrap().render().to_png());
    assert!(scene.add(bars).unwrap_err().to_string().contains("Shape::chart"));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn whiskers_bands_and_floating_bars_end_where_the_ticks_say(low in -50..50, below in 1..40, above in 1..40) {
        let [low, value, high] = [low, low + below, low + below + above].map(f64::from);
        let csv = format!("x,v,low,high\n1,{value},{low},{high}\n2,{value},{low},{high}");
        for keys in ["y = 'v', form = 'dots', width = 0.1", "y = 'v', fill = 'red'", "form = 'bar'"] {
            let project = charted(&csv, &format!("series = [{{ rows = 't', x = 'x', low = 'low', high = 'high', color = 'red', {keys} }}]"));
            let (layout, [top, bottom]) = (layout_of(&project), extent(&red_pixels(&project), 1));
            prop_assert!((top - by_the_labels(&layout, 1, false, high)).abs() <= 2.0, "{}", keys);
            prop_assert!((bottom - by_the_labels(&layout, 1, false, low)).abs() <= 2.0, "{}", keys);
        }
    }

    #[test]
    fn no_label_misstates_its_value(values in numbers(), noise in 0..1000, version in 2..=3_u32, is_timed: bool) {
        let values = Vec::from_iter(values.iter().map(|value| value * (1.0 + f64::from(noise) / 7001.0)));
        let csv = table(values.iter().enumerate().map(|(row, value)| format!("r{row},{value:e}")), "k,v");
        let unit = if is_timed { ", unit = 's'" } else { "" };
        let keys = format!("to = [1200, 400]\naxes = {{ x = {{ show = false{unit} }}, y.show = false }}\nseries = [{{ rows = 't', y = 'k', x = 'v', values = true }}]");
        let labels = words(&in_version(charted(&csv, &keys), version));
        prop_assert_eq!(labels.len(), values.len());
        for (label, value) in labels.iter().zip(values) {
            let (said, last_digit) = read(label);
            prop_assert!((said - value).abs() <= last_digit * 0.51 + value.abs() * 1e-14, "{} for {}", label, value);
        }
    }

    #[test]
    fn bins_hold_what_lies_between_their_edges(values in prop::collection::vec(0..400, 2..60), bins in 2..12) {
        let csv = table(values.iter().map(|value| format!("{}", f64::from(*value) / 4.0 + 0.1)), "v");
        let keys = format!("axes.y.show = false\nseries = [{{ rows = 't', x = 'v', bins = {bins}, values = true, color = 'red' }}]");
        let project = charted(&csv, &keys);
        let (layout, red) = (layout_of(&project), red_pixels(&project));
        let (axis, mut total) = (extent(&red, 1)[1], 0);
        let columns = std::collections::HashSet::<_>::from_iter(red.iter().map(|at| at[0] as i64));
        for label in layout.texts.iter().filter(|text| text.bounds[3] < axis) {
            let center = middle(label.bounds)[0] as i64;
            let edge = |step: i64| (1..).map(|far| center + step * far).find(|x| !columns.contains(x)).unwrap() as f64;
            let places = values.iter().map(|value| by_the_labels(&layout, 0, false, f64::from(*value) / 4.0 + 0.1));
            let within = |slack: f64| places.clone().filter(|x| (edge(-1) - slack..=edge(1) + slack).contains(x)).count();
            let count: usize = label.text.parse().unwrap();
            prop_assert!((within(-2.0)..=within(2.0)).contains(&count));
            total += count;
        }
        prop_assert_eq!(total, values.len());
    }

    #[test]
    fn each_slice_has_its_share_of_the_ring(values in prop::collection::vec(1..100, 1..4), hole in 0..7) {
        let csv = table(values.iter().enumerate().map(|(row, value)| format!("r{row},{value}")), "k,v");
        let keys = format!("colors = ['red', 'lime', 'blue']\nseries = [{{ rows = 't', x = 'k', y = 'v', form = 'pie', hole = 0.{hole} }}]");
        let project = charted(&csv, &keys);
        let areas = [[255, 0, 0], [0, 255, 0], [0, 0, 255]].map(|color| pixels_of(&project, color).len() as f64);
        let (labels, total) = (words(&project), f64::from(values.iter().sum::<i32>()));
        for (row, &value) in values.iter().enumerate() {
            let share = f64::from(value) / total;
            prop_assert!((areas[row] / areas.iter().sum::<f64>() - share).abs() < 0.012);
            let said: f64 = labels[2 * row + 1].trim_end_matches('%').parse().unwrap();
            prop_assert!((said - 100.0 * share).abs() <= 0.5);
        }
    }

    #[test]
    fn each_tile_is_at_its_names_in_the_shade_of_its_value(shades in prop::collection::vec(0..=255, 6)) {
        let csv = table(shades.iter().enumerate().map(|(at, shade)| format!("c{},r{},{shade}", at % 3, at / 3)), "x,y,v");
        let keys = "colors = ['black', 'red']\naxes.shade = { min = 0, max = 255 }\nseries = [{ rows = 't', x = 'x', y = 'y', shade = 'v', form = 'heat' }]";
        let project = charted(&csv, keys);
        project.run("render s.toml").exits(0);
        let (layout, image) = (layout_of(&project), project.image("s.png"));
        for (at, &shade) in shades.iter().enumerate() {
            let (x, y) = (middle(layout.text(&format!("c{}", at % 3)))[0], middle(layout.text(&format!("r{}", at / 3)))[1]);
            prop_assert_eq!(image[(x as u32, y as u32)].0, [shade as u8, 0, 0]);
        }
    }

    #[test]
    fn no_line_or_whisker_crosses_a_text(
        values in prop::collection::vec(1..100, 4..16),
        form in prop::sample::select(&["line", "dots", "step"][..]),
        version in 2..=3_u32,
    ) {
        let csv = table(values.iter().enumerate().map(|(row, value)| format!("{},s{},{value}", row / 2, row % 2)), "x,s,v");
        let keys = format!("legend = 'none'\nrule = [{{ y = 50, text = 'limit', color = '#ff0001' }}]
            series = [{{ rows = 't', x = 'x', y = 'v', by = 's', error = 9, form = '{form}', values = true, color = 'red' }}]");
        let project = in_version(charted(&csv, &keys), version);
        let (layout, red) = (layout_of(&project), red_pixels(&project));
        prop_assert_eq!(layout.flaws(), Vec::<String>::new());
        // A line's box is taller than its digits.
        for text in &layout.texts {
            let [left, top, right, bottom] = text.bounds;
            let on_it = red.iter().filter(|&&[x, y]| encloses([left + 1.0, top + 4.0, right - 1.0, bottom - 4.0], [x, y, x, y]));
            prop_assert_eq!(on_it.count(), 0, "{}", &text.text);
        }
    }
}
