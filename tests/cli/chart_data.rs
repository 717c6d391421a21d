//! What a chart makes of the columns that CI writes, judged by its labels.

use crate::charts::{charted, layout_of, red_pixels, words};
use crate::layout::{middle, overlap};
use crate::project::*;

const XY: &str = "series = [{ rows = 't', x = 'x', y = 'y' }]";
const BARS: &str = "series = [{ rows = 't', x = 'x', y = 'y', form = 'bar', values = true }]";

/// Its texts, but for those of the axis of values.
fn texts(csv: &str, keys: &str) -> String {
    words(&charted(csv, &format!("axes.y.show = false\n{keys}"))).join("|")
}

#[test]
fn places_that_only_look_like_numbers_are_categories() {
    for (places, expected) in [
        ("3.9 3.10 3.11", "3.9|3.10|3.11"),
        ("3.11 3.10 3.9", "3.9|3.10|3.11"),
        ("3.10 3.11 3.12 3.9", "3.9|3.10|3.11|3.12"),
        ("3.8 3.9 3.11", "3.8|3.9|3.11"),
        ("1.10 1.9 1.9.1", "1.9|1.9.1|1.10"),
        ("8123456 a3f9c1d", "8123456|a3f9c1d"),
        ("1MB 1KB 64KB", "1KB|64KB|1MB"),
        ("100Mbps 1Gbps", "100Mbps|1Gbps"),
        ("23:00:00 00:00:00", "23:00:00|00:00:00"),
        // These are decimals.
        ("0.10 0.5 0.25", "0.10|0.15|0.20|0.25|0.30|0.35|0.40|0.45|0.50"),
        ("0.5 0.25 0.1", "0.10|0.15|0.20|0.25|0.30|0.35|0.40|0.45|0.50"),
    ] {
        let rows = String::from_iter(places.split(' ').map(|x| format!("{x},1\n")));
        assert_eq!(texts(&format!("x,y\n{rows}"), XY), expected);
    }
}

#[test]
fn a_stated_scale_wins_and_a_doubtful_guess_names_it() {
    for (csv, scale, expected) in [
        ("x,y\n8123456,1\n1234567,2", "category", "8123456|1234567"),
        ("x,y\n20251231,1\n20260101,2", "time", "31 Dec\n2025|1 Jan\n2026"),
        ("x,y\n1767139200,1\n1767225600,2", "time", "31 Dec\n2025|1 Jan\n2026"),
        ("x,y\n1767139200000,1\n1767225600000,2", "time", "31 Dec\n2025|1 Jan\n2026"),
        ("x,y\n3 Mar 2026,1\n9 Mar 2026,2", "category", "3 Mar 2026|9 Mar 2026"),
    ] {
        let keys = format!("axes.x.scale = '{scale}'\n{XY}");
        assert_eq!(texts(csv, &keys), expected);
        charted(csv, &keys).run("validate s.toml --strict").exits(0);
    }
    assert!(
        texts("x,y\n3.9,1\n3.10,2", &format!("axes.x.scale = 'linear'\n{XY}"))
            .starts_with("3.1|3.2")
    );
    charted("x,y\n20251231,1\n20260101,2", XY)
        .run("validate s.toml --strict")
        .refuses("axes.x.scale");
    charted("x,y\n1,1\n2,2\ntotal,3", XY).run("validate s.toml").refuses("axes.x.scale");
    charted("x,y\n1,4:10\n2,3:55", XY).run("validate s.toml --strict").refuses("axes.y.scale");
    charted("y\na\nb", "series = [{ rows = 't', y = 'y' }]")
        .run("validate s.toml")
        .refuses("no values to plot");
}

#[test]
fn durations_sizes_and_quoted_numbers_are_the_values() {
    assert_eq!(texts("x,y\n1,00:04:30\n2,00:01:10", BARS), "1|2|4.5 min|70 s");
    assert_eq!(texts("x,y\na,900 µs\nb,20 ms\nc,1m30s", BARS), "a|b|c|900 µs|20 ms|90 s");
    assert_eq!(texts("x,y\na,4m30s\nb,50s\nc,45s", BARS), "a|b|c|4.5 min|50 s|45 s");
    assert_eq!(texts("x,y\n1,00:01:00\n2,00:00:40\n4,00:00:30", BARS), "1|2|3|4|60 s|40 s|30 s");
    assert_eq!(
        texts("x,y\n3.9,900 µs\n3.10,20 ms\n3.11,50 s", BARS),
        "3.9|3.10|3.11|900 µs|20 ms|50 s"
    );
    // Here the times are in order and the numbers are not, so the times are the names.
    assert!(texts("x,y\n120,09:00:00\n450,10:00:00\n300,11:00:00", BARS).ends_with("|120|450|300"));
    assert_eq!(texts("x,y\na,64KB\nb,3.5 GB", BARS), "a|b|64 kB|3.5 GB");
    assert_eq!(texts("x,y\na,1500 ms", &format!("axes.y.unit = 's'\n{BARS}")), "a|1.5 s");
    assert_eq!(texts("x,y\na,4:30", &format!("axes.y.unit = 's'\n{BARS}")), "a|4.5 min");
    let json = r#"[{ "x": 1, "y": "12.5" }, { "x": 2, "y": "13.5" }, { "x": 3, "y": NaN }]"#;
    let project = charted("", &format!("axes.y.show = false\n{BARS}")).with("t.json", json);
    project.write("s.toml", project.text("s.toml").replace("t.csv", "t.json"));
    assert_eq!(words(&project).join("|"), "1|2|12.5|13.5");
}

#[test]
fn units_that_disagree_are_a_warning() {
    for (csv, keys) in [
        ("x,y\na,5 MB\nb,2 KB", "axes.y.unit = 's'"),
        ("x,y\na,900 µs\nb,20 ms", "axes.y.format = '%.1f ms'"),
    ] {
        charted(csv, &format!("{keys}\n{XY}"))
            .run("validate s.toml --strict")
            .refuses("axes.y.unit");
    }
    let bad_day = charted("x,y\n20251231,1\n20251232,2", &format!("axes.x.scale = 'time'\n{XY}"));
    bad_day.run("validate s.toml").refuses("20251232 is not a date");
}

#[test]
fn ticks_are_written_in_their_unit_or_as_they_are_named() {
    for (axis, top, expected) in [
        ("unit = 'ns'", "150", "0|50 ns|100 ns|150 ns"),
        ("unit = 's'", "240", "0|1 min|2 min|3 min|4 min"),
        ("unit = 'B'", "3.5e9", "0|1 GB|2 GB|3 GB|4 GB"),
        ("unit = 'ops'", "3000", "0|1k ops|2k ops|3k ops"),
        ("unit = 'ms', max = '2 s'", "5", "0|0.5 s|1.0 s|1.5 s|2.0 s"),
        ("ticks = [0, 'pi', { at = 5, text = 'five' }]", "4", "0|3.142|five"),
    ] {
        let keys = format!("to = [300, 170]\naxes = {{ x.show = false, y = {{ {axis} }} }}\n{XY}");
        assert_eq!(words(&charted(&format!("x,y\n1,0\n2,{top}"), &keys)).join("|"), expected);
    }
}

#[test]
fn each_bar_has_its_own_label() {
    for (places, expected) in [
        ("1 16 256 4096 65536", "1|16|256|4,096|65,536"),
        ("2025-11-30 2025-12-31 2026-01-31", "Nov 2025|Dec 2025|Jan 2026"),
        ("2023-12-31 2024-12-31 2025-12-31", "2023|2024|2025"),
    ] {
        let rows = String::from_iter(places.split(' ').map(|x| format!("{x},1\n")));
        let keys = "axes.y.show = false\nseries = [{ rows = 't', x = 'x', y = 'y', form = 'bar', color = 'red' }]";
        let project = charted(&format!("x,y\n{rows}"), keys);
        assert_eq!(words(&project).join("|"), expected);
        let red = red_pixels(&project);
        for label in layout_of(&project).texts {
            let is_red_at = |aside: f64| {
                red.iter().any(|at| (at[0] - middle(label.bounds)[0] - aside).abs() < 1.0)
            };
            assert!(is_red_at(-30.0) && is_red_at(30.0), "{}", label.text);
        }
    }
}

#[test]
fn no_value_misleads() {
    assert_eq!(texts("x,y\na,1428627663\nb,12399.99", BARS), "a|b|1,428,627,663|12,399.99");
    assert_eq!(texts("x,y\na,10\na,5", &format!("stacked = true\n{BARS}")), "a|15");
    assert_eq!(texts("x,y\na,900\nb,5", &format!("axes.y.max = 60\n{BARS}")), "a|b|900|5");
    // The bar that is cut has a break in it.
    let cut = charted(
        "x,y\na,900",
        "axes.y.max = 60\nseries = [{ rows = 't', x = 'x', y = 'y', form = 'bar', color = 'red' }]",
    );
    let column = Vec::from_iter(red_pixels(&cut).into_iter().filter(|at| at[0] == 330.5));
    assert_eq!(column.windows(2).filter(|pair| pair[1][1] - pair[0][1] > 2.0).count(), 1);
}

#[test]
fn crowded_millions_keep_the_digits_in_which_they_differ() {
    let rows = String::from_iter((1..=6).map(|row| format!("r{row},10000{row}00\n")));
    let project = charted(&format!("x,y\n{rows}"), BARS);
    project.write("s.toml", project.text("s.toml").replace("version = 2", "version = 3"));
    assert!(words(&project).contains(&"10,000,600".to_owned()));
}

#[test]
fn a_format_or_a_unit_keeps_a_name_true() {
    for (places, keys, expected) in [
        ("3.9 3.10 3.11", "format = 'v%s'", "v3.9|v3.10|v3.11"),
        ("02134 10001", "unit = ''", "02134|10,001"),
        ("0.25 2", "format = '%d'", "0.25|2"),
        ("1000 1536 1073741824", "unit = 'B'", "1 kB|1.5 KiB|1 GiB"),
    ] {
        let rows = String::from_iter(places.split(' ').map(|x| format!("{x},1\n")));
        let keys = format!("axes.x = {{ scale = 'category', {keys} }}\n{XY}");
        assert_eq!(texts(&format!("x,y\n{rows}"), &keys), expected);
    }
}

#[test]
fn sizes_in_order_name_the_bars_of_long_results() {
    let csv = "x,y\n310456,512 KB\n250123,1.5 MB\n425123,4 MB";
    assert!(texts(csv, BARS).ends_with("310,456|250,123|425,123"), "{}", texts(csv, BARS));
}

#[test]
fn months_are_labelled_past_their_bars() {
    let csv = "x,y\n2026-01-31,3\n2026-02-28,4";
    let keys =
        "axes.x.min = '2025-11-01'\nseries = [{ rows = 't', x = 'x', y = 'y', form = 'bar' }]";
    assert_eq!(texts(csv, keys), "Nov 2025|Dec 2025|Jan 2026|Feb 2026");
}

#[test]
fn categories_agree_with_every_series_and_a_space_makes_no_other() {
    let csv = "x,s,y\nJan,a,1\nFeb,a,1\nJun,a,1\nJan,b,1\nFeb,b ,1\nMar,b,1\nJun,b,1";
    assert_eq!(
        texts(csv, "series = [{ rows = 't', x = 'x', y = 'y', by = 's' }]"),
        "a|b|Jan|Feb|Mar|Jun"
    );
    let ranges = "series = [{ points = [['0-17', 5], ['18', 7], ['65+', 1]], form = 'bar' }]";
    assert_eq!(texts("a\n1", ranges), "0-17|18|65+");
}

#[test]
fn a_sawtooth_is_a_warning_and_bridge_levels_it() {
    let csv = "x,s,y\n0,a,5\n2,b,3\n10,a,5\n12,b,3\n20,a,5\n22,b,3";
    let stack = |more: &str| {
        charted(
            csv,
            &format!(
                "stacked = true\nlegend = 'none'\ncolors = ['blue', 'red']\nseries = [{{ rows = 't', x = 'x', y = 'y', by = 's', {more} }}]"
            ),
        )
    };
    stack("form = 'area'").run("validate s.toml --strict").refuses("bridge = true");
    let red = red_pixels(&stack("bridge = true"));
    assert!(red.len() > 500 && red[red.len() - 1][1] - red[0][1] <= 2.0);
}

#[test]
fn a_rule_s_label_keeps_clear_and_a_dot_may_lack_its_place() {
    let keys = "series = [{ points = [[0, 0], [9, 10.3], [10, 10.3]], color = 'red' }]\nrule = [{ y = 10, text = 'budget' }]";
    let project = charted("a\n1", keys);
    let label = layout_of(&project).text("budget");
    assert!(!red_pixels(&project).iter().any(|&[x, y]| overlap(label, [x, y, x, y])));
    let dots =
        charted("x,y\n1,2\n,3", "series = [{ rows = 't', x = 'x', y = 'y', form = 'dots' }]");
    dots.run("validate s.toml --strict").exits(0).says("1 row left out");
}

#[test]
fn version_3_takes_titles_units_and_precision_from_the_data() {
    let in_version_3 = |csv: &str, keys: &str| {
        let project = charted(csv, keys);
        project.write("s.toml", project.text("s.toml").replace("version = 2", "version = 3"));
        words(&project).join("|")
    };
    let keys = "to = [300, 170]\nseries = [{ rows = 't', x = 'file', y = 'lines_covered', form = 'bar', values = true }]";
    assert_eq!(
        in_version_3("file,lines_covered\na,97%\nb,33.3333%", keys),
        "lines covered|0%|50%|100%|a|b|97.0%|33.3%"
    );
}

#[test]
fn paths_expressions_and_tables_give_columns() {
    let json = r#"{ "a.py": { "stats": { "hit": 3, "all": 4 } }, "b.py": { "stats": { "hit": 1, "all": 2 } } }"#;
    let scene = |y: &str| {
        format!(
            "version = 2\ndata.t = 't.json'\nvars.whole = 100\n[[chart]]\naxes.y.show = false\nseries = [{{ rows = 't', x = 'key', y = '{y}', values = true }}]"
        )
    };
    let project = |y: &str| Project::new().with("t.json", json).with("s.toml", scene(y));
    assert_eq!(words(&project("stats.hit")).join("|"), "a.py|b.py|3|1");
    assert_eq!(
        words(&project("whole * row.stats.hit / row.stats.all")).join("|"),
        "a.py|b.py|75|50"
    );
    project("stats.hits").run("validate s.toml").refuses("did you mean `hit`");
}

#[test]
fn mixed_units_sort_by_amount_and_convert_by_filter() {
    let text = |data: &str, csv: &str, expression: &str| {
        let scene = format!(
            "version = 2\ndata.t = {{ file = 't.csv'{data} }}\ntext = [{{ at = [0, 0], text = \"{{{{ {expression} }}}}\" }}]"
        );
        Project::new().with("t.csv", csv).with("s.toml", scene)
    };
    let sorted = "t | map(attribute='a') | sort | join('|')";
    for (data, csv, expression, expected) in [
        ("", "a\n20 ms\n900 µs\n5 ms", sorted, "900 µs|5 ms|20 ms"),
        ("", "a\n2 minutes\n90 seconds\n1m5s", sorted, "1m5s|90 seconds|2 minutes"),
        ("", "a\n1 MiB\n64KB", "t | map(attribute='a') | map('bytes') | sum", "1112576"),
        ("", "a\n900 µs\n2 s", "t | selectattr('a', 'gt', '1 ms') | length", "1"),
        ("", "a,b\n1.459 €,0.19", "t[0].a * 1", "1.459"),
        (
            "",
            "a,b\nTue Mar 3 14:30:00 2026 +0100,Tue Mar  3 13:30:00 UTC 2026",
            "t[0].a - t[0].b",
            "0",
        ),
        ("", "a,b\n9999-12-31,x", "t[0].a | date('%d %b %Y')", "31 Dec 9999"),
        (", first_year = 1930", "a,b\n7/21/62,x", "t[0].a | date('%Y')", "1962"),
    ] {
        assert_eq!(words(&text(data, csv, expression)), [expected]);
    }
    text("", "a\n20 ms\n900 µs", "t[0].a * 2").run("validate s.toml").refuses("| seconds");
    text("", "a\n20 Mbps\n1 Gbps", sorted).run("validate s.toml").refuses("units are mixed");
    text("", "a,b\n7/21/62,x", "t[0].a")
        .run("validate s.toml --strict")
        .exits(0)
        .says("first_year");
    text("", "a,b\n2009-10,x\n2010-11,y", "t[0].a")
        .run("validate s.toml --strict")
        .exits(0)
        .says("season");
}
