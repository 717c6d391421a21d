use super::*;
use crate::base::Vector;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;

fn distance_to_segment(at: Point, from: Point, to: Point) -> f64 {
    let (along, offset) = (Vector::from(to - from), Vector::from(at - from));
    (offset - along * (offset.dot(along) / along.dot(along)).clamp(0.0, 1.0)).length()
}

#[test]
fn level_and_upright_strokes_have_their_width_and_lean_to_the_larger_coordinate() {
    for algorithm in LineAlgorithm::stepping() {
        for (width, low, high) in [(1, 5, 5), (2, 5, 6), (3, 4, 6), (4, 4, 7), (50, -19, 30)] {
            let level = bounds(0, low, 9, high);
            for (ends, expected) in [
                ("from = [0, 5], to = [9, 5]", level),
                ("from = [9, 5], to = [0, 5]", level),
                ("from = [5, 0], to = [5, 9]", level.transposed()),
                ("from = [5, 9], to = [5, 0]", level.transposed()),
            ] {
                let keys = format!("{ends}, width = {width}, algorithm = '{algorithm}'");
                let solid = grid(expected).map(|at| (at, 255)).collect();
                assert_eq!(stroked("line", &keys).pixels, solid, "{keys}");
            }
        }
    }
}

#[test]
fn a_slanted_stroke_is_measured_square_to_the_line() {
    for to in [point(100, 100), point(120, -50), point(-30, 110)] {
        let keys = format!("from = [0, 0], to = [{}, {}], width = 9, cap = 'round'", to.x, to.y);
        let hard = stroked("line", &keys);
        for at in grid(WINDOW) {
            let distance = distance_to_segment(at, Point::ZERO, to);
            if (distance - 4.5).abs() > 0.02 {
                assert_eq!(hard.pixels.contains_key(&at), distance < 4.5, "{at} of {keys}");
            }
        }
        let area = 9.0 * Vector::from(to).length() + std::f64::consts::PI * 4.5 * 4.5;
        assert!((stroked("line", &(keys + ", algorithm = 'wu'")).area() - area).abs() < 1.5);
    }
}

#[test]
fn a_wide_ring_is_solid() {
    for algorithm in CircleAlgorithm::stepping() {
        for radius in [10, 25, 26, 60] {
            let keys = format!(
                "center = [0, 0], radius = {radius}, width = 50, algorithm = '{algorithm}'"
            );
            let ring = stroked("circle", &keys);
            let arc = stroked("arc", &format!("{keys}, start = 0, end = 180"));
            for at in grid(WINDOW) {
                let off = (Vector::from(at).length() - f64::from(radius)).abs();
                assert!(off > 24.0 || ring.coverage(at.x, at.y) == 255, "{at} of {keys}");
                assert!(off > 24.0 || at.y < 1 || arc.coverage(at.x, at.y) == 255, "{at}, {keys}");
                assert!(off < 26.0 || radius < 25 || ring.coverage(at.x, at.y) == 0, "{at}");
            }
        }
    }
}

#[test]
fn corners_have_no_gaps_and_long_miters_become_bevels() {
    let corners = [point(-90, 0), point(60, 8), point(-80, 20), point(0, 90), point(0, -60)];
    let keys = "points = [[-90, 0], [60, 8], [-80, 20], [0, 90], [0, -60]], width = 15";
    let [miter, round, bevel] = ["miter", "round", "bevel"]
        .map(|join| stroked("polyline", &format!("{keys}, cap = 'round', join = '{join}'")));
    for at in grid(WINDOW) {
        let distances = corners.windows(2).map(|pair| distance_to_segment(at, pair[0], pair[1]));
        let distance = distances.fold(f64::MAX, f64::min);
        if (distance - 7.5).abs() > 0.02 {
            assert_eq!(round.pixels.contains_key(&at), distance < 7.5, "{at}");
        }
        assert!(bevel.coverage(at.x, at.y) <= miter.coverage(at.x, at.y), "{at}");
    }
    assert_eq!((extent(&miter).max.x, extent(&bevel).max.x), (60, 60));
    assert!(extent(&miter).max.y > extent(&round).max.y);
}

#[test]
fn joins_and_caps_look_as_named() {
    let corner = |more| stroked("polyline", &format!("points = [[0, 0], [4, 0], [4, 4]], {more}"));
    corner("width = 5")
        .assert_looks_like("####### ####### ####### ####### ####### ..##### ..#####");
    corner("width = 5, join = 'bevel'")
        .assert_looks_like("#####.. ######. ####### ####### ####### ..##### ..#####");
    let dash =
        |cap| stroked("line", &format!("from = [0, 0], to = [2, 0], width = 5, cap = {cap}"));
    dash("'butt'").assert_looks_like("### ### ### ### ###");
    dash("'round'").assert_looks_like(".#####. ####### ####### ####### .#####.");
    dash("'square'").assert_looks_like("####### ####### ####### ####### #######");
}

#[test]
fn translucent_strokes_have_one_shade() {
    for shape in [
        "line = [{ from = [-50, 0], to = [60, 30], width = 20, cap = 'round', arrow = 'both' }]",
        "line = [{ from = [-50, 0], to = [60, 30], arrow = 'both' }]",
        "line = [{ from = [-50, 0], to = [60, 30], width = 20, cap = 'round', dash = [5] }]",
        "polyline = [{ points = [[0, 0], [50, 50], [50, 0], [0, 50], [0, 0], [50, 50]] }]",
        "polyline = [{ points = [[0, 0], [50, 50], [50, 0], [0, 50]], width = 9 }]",
        "curve = [{ points = [[0, 0], [140, 90], [-90, 90], [50, 0]], width = 9 }]",
        "circle = [{ center = [0, 0], radius = 41 }]",
        "ellipse = [{ center = [0, 0], radii = [40, 7] }]",
        "rect = [{ from = [0, 0], to = [40, 30], corner_radius = 6 }]",
    ] {
        let image = scene(&format!("{shape}\ndefaults.color = '#00000080'")).render();
        assert_eq!(shades(&image), [[127; 3], [255; 3]].into(), "{shape}");
    }
}

#[test]
fn a_closed_wu_path_covers_each_corner_once() {
    for (kind, closing) in [("polygon", ""), ("polyline", ", [1, 3]")] {
        let keys = format!("points = [[1, 3], [3, 5], [5, 3], [3, 1]{closing}], algorithm = 'wu'");
        stroked(kind, &keys).assert_looks_like("..#.. .#.#. #...# .#.#. ..#..");
    }
}

#[test]
fn dashes_start_at_the_same_places_at_any_width_clipped_or_not() {
    for (width, start) in [(1, 0), (50, 0), (1, -999_999_996), (50, -999_999_996)] {
        let keys = format!("from = [{start}, 0], to = [1e9, 0], dash = [3, 3], width = {width}");
        for left in [0, 4, 37] {
            let plot = painted_in(bounds(left, 0, 99, 0), "line", &keys);
            let expected: Vec<_> = (left..=99).filter(|x| x % 6 < 3).map(|x| point(x, 0)).collect();
            assert_eq!(plot.points(), expected, "{keys}");
        }
    }
}

#[test]
fn a_thin_dashed_outline_lies_under_the_wide_one() {
    for (kind, keys) in [
        ("line", "from = [-70, -20], to = [90, 75]"),
        ("circle", "center = [0, 0], radius = 80"),
        ("ellipse", "center = [0, 0], radii = [100, 60]"),
        ("arc", "center = [0, 0], radius = 80, start = 33, end = 300"),
        ("rect", "from = [-80, -50], to = [80, 50], corner_radius = 20"),
        ("curve", "points = [[-90, 0], [0, 140], [90, 0]]"),
    ] {
        let [thin, wide] =
            [1, 9].map(|width| stroked(kind, &format!("{keys}, dash = [12, 9], width = {width}")));
        let solid = stroked(kind, keys).pixels.len() as f64;
        // A dash can end anywhere within a pixel.
        let is_under = |&at| grid(Bounds::at(at).grown(1)).any(|at| wide.pixels.contains_key(&at));
        assert!(thin.pixels.keys().all(is_under), "{kind}");
        assert!((thin.area() / solid - 12.0 / 21.0).abs() < 0.06, "{kind}");
    }
}

#[test]
fn arrowheads_are_equal_on_any_length_and_end_on_the_point() {
    for more in
        ["width = 1", "width = 3", "width = 2, algorithm = 'wu'", "width = 9, cap = 'round'"]
    {
        let arrow = |length: i32| {
            let keys = format!("from = [{}, 0], to = [0, 0], arrow = 'end', {more}", -length);
            painted("line", &keys).cropped(bounds(-40, -50, 50, 50))
        };
        assert_eq!(arrow(45), arrow(100_000), "{more}");
        assert!(arrow(45).coverage(0, 0) > 0 && extent(&arrow(45)).max.x == 0, "{more}");
        assert_eq!(extent(&arrow(34)).height(), extent(&arrow(45)).height(), "{more}");
    }
    stroked("line", "from = [0, 0], to = [9, 0], arrow = 'end', arrow_size = 6")
        .assert_looks_like("....#..... ....###... ########## ....###... ....#.....");
}

#[test]
fn a_polyline_has_the_pixels_of_its_lines() {
    for algorithm in LineAlgorithm::stepping() {
        let mut expected = std::collections::BTreeMap::new();
        for ends in ["[0, 0], to = [14, 1]", "[14, 1], to = [10, 9]", "[10, 9], to = [2, -3]"] {
            let keys = format!("from = {ends}, algorithm = '{algorithm}'");
            for (at, coverage) in stroked("line", &keys).pixels {
                expected.entry(at).and_modify(|old| *old = coverage.max(*old)).or_insert(coverage);
            }
        }
        let keys =
            format!("points = [[0, 0], [14, 1], [10, 9], [2, -3]], algorithm = '{algorithm}'");
        assert_eq!(stroked("polyline", &keys).pixels, expected, "{algorithm}");
    }
}

#[test]
fn arcs_and_round_ellipses_have_the_pixels_of_their_circle() {
    for (algorithm, r) in
        CircleAlgorithm::stepping().iter().flat_map(|a| [0, 1, 4, 23].map(|r| (a, r)))
    {
        let keys = format!("center = [0, 0], algorithm = '{algorithm}'");
        let circle = stroked("circle", &format!("{keys}, radius = {r}"));
        let arc = |angles| stroked("arc", &format!("{keys}, radius = {r}, {angles}")).pixels;
        assert_eq!(stroked("ellipse", &format!("{keys}, radii = [{r}, {r}]")), circle);
        assert_eq!(arc("start = 30, end = 390"), circle.pixels);
        assert_eq!(arc("start = 0, end = 90"), circle.cropped(bounds(0, 0, 99, 99)).pixels);
        assert_eq!(arc("start = 270, end = 90"), circle.cropped(bounds(0, -99, 99, 99)).pixels);
    }
}

#[test]
fn thin_ellipses_and_curves_are_unbroken_and_within_half_a_pixel() {
    let ellipse = |t: f64| Vector::new(37.0 * (6.3 * t).cos(), 5.0 * (6.3 * t).sin());
    let parabola = |t: f64| Vector::new(80.0 * t - 40.0, 240.0 * t * (1.0 - t));
    for (plot, curve) in [
        (stroked("ellipse", "center = [0, 0], radii = [37, 5]"), ellipse as fn(f64) -> Vector),
        (stroked("curve", "points = [[-40, 0], [0, 120], [40, 0]]"), parabola),
    ] {
        let samples: Vec<_> = (0..=4000).map(|step| curve(f64::from(step) / 4000.0)).collect();
        let pixels: Vec<Vector> = plot.points().into_iter().map(Vector::from).collect();
        let is_near = |at: &Vector, others: &[Vector], most| {
            others.iter().any(|&other| (*at - other).length() < most)
        };
        assert!(pixels.iter().all(|at| is_near(at, &samples, 0.53)));
        assert!(samples.iter().all(|at| is_near(at, &pixels, 0.9)));
    }
}

#[test]
fn huge_shapes_show_their_visible_part() {
    let clip = bounds(-20, -20, 20, 20);
    for (kind, keys, rows) in [
        ("circle", "center = [0, 1e9], radius = 1e9, width = 5", 5),
        ("arc", "center = [0, 1e9], radius = 1e9, start = 200, end = 340, width = 5", 5),
        ("ellipse", "center = [0, 5e8], radii = [1e9, 5e8]", 1),
        ("curve", "points = [[-1e9, 1e9], [0, -1e9], [1e9, 1e9]], width = 3", 3),
        ("rect", "from = [-1e9, 0], to = [1e9, 1e9], corner_radius = 1e8, width = 3", 3),
        ("line", "from = [-1e9, 0], to = [1e9, 0], width = 10000, dash = [1], cap = 'round'", 41),
    ] {
        let band = bounds(-20, -(rows / 2), 20, rows / 2);
        assert_eq!(painted_in(clip, kind, keys).points(), Vec::from_iter(grid(band)), "{keys}");
    }
}
