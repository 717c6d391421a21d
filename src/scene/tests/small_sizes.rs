//! Shapes, dashes and paths at the small end, in every direction.

use proptest::prelude::*;

use super::*;
use crate::base::Vector;
use crate::raster::line::LineAlgorithm;
use crate::raster::testing::seeded;

/// How many groups of touching pixels there are.
fn pieces(plot: &Plot) -> usize {
    let (mut left, mut count) = (BTreeSet::from_iter(plot.points()), 0);
    while let Some(first) = left.pop_first() {
        let mut open = vec![first];
        while let Some(at) = open.pop() {
            open.extend(grid(Bounds::at(at).grown(1)).filter(|near| left.remove(near)));
        }
        count += 1;
    }
    count
}

/// The ink that one has and the other lacks, in pixels.
fn difference(a: &Plot, b: &Plot) -> f64 {
    let all = BTreeSet::from_iter(a.points().into_iter().chain(b.points()));
    all.iter()
        .map(|at| f64::from(a.coverage(at.x, at.y).abs_diff(b.coverage(at.x, at.y))) / 255.0)
        .sum()
}

fn directions() -> impl Iterator<Item = Vector> {
    (0..360).step_by(3).map(|degrees| Vector::heading(degrees.into()))
}

#[test]
fn a_dotted_diagonal_has_every_dot_evenly() {
    let dots = stroked("line", "from = [5, 5], to = [105, 105], dash = [1, 2]").points();
    // The line is 141.4 long, so dots start at 0, 3, ... 141.
    assert_eq!(dots.len(), 48);
    assert!(dots.windows(2).all(|pair| matches!(pair[1].x - pair[0].x, 2 | 3)));
}

#[test]
fn every_dash_and_gap_of_a_line_shows() {
    for (to, algorithm) in directions().zip(LineAlgorithm::stepping().into_iter().cycle()) {
        let to = (to * 120.0).nearest_pixel();
        let (length, steps) = (Vector::from(to).length(), to.x.abs().max(to.y.abs()) as f64);
        let keys = format!("from = [0, 0], to = [{}, {}], algorithm = '{algorithm}'", to.x, to.y);
        for (dash, expected) in [
            ("[1, 2]", length / 3.0),
            ("[5, 1]", length / 6.0),
            ("[1.2, 7]", length / 8.2),
            ("[1]", steps / 2.0),
            ("[4, 1, 1, 1]", steps * 2.0 / 7.0),
        ] {
            let found = pieces(&stroked("line", &format!("{keys}, dash = {dash}"))) as f64;
            assert!((found - expected).abs() <= 1.5, "{found} of {expected}: {keys}, {dash}");
        }
    }
}

#[test]
fn dots_on_curves_take_every_third_pixel() {
    for (kind, keys) in [
        ("circle", "center = [0, 0], radius = 77"),
        ("arc", "center = [0, 0], radius = 50, start = 33, end = 300"),
        ("ellipse", "center = [0, 0], radii = [100, 41]"),
        ("rect", "from = [-40, -30], to = [40, 30], corner_radius = 25"),
        ("curve", "points = [[-90, 0], [0, 140], [90, 0]]"),
    ] {
        let (solid, dots) = (stroked(kind, keys), stroked(kind, &format!("{keys}, dash = [1, 2]")));
        let is_near_a_dot =
            |&at| grid(Bounds::at(at).grown(2)).any(|at| dots.pixels.contains_key(&at));
        assert!(solid.pixels.keys().all(is_near_a_dot), "{kind}");
        assert!(pieces(&dots).abs_diff(solid.pixels.len() / 3) <= 3, "{kind}");
    }
}

#[test]
fn more_points_on_a_straight_path_hardly_turn_its_head() {
    for (heading, spacing) in directions().zip([1, 2, 3, 5].into_iter().cycle()) {
        let at = |step: i32| (heading * f64::from(step - 60)).nearest_pixel();
        let arrow = |stride: usize| {
            let points = Vec::from_iter((0..=60).step_by(stride).map(at).map(|at| [at.x, at.y]));
            let keys = format!("points = {points:?}, arrow = 'end', arrow_size = 20");
            stroked("polyline", &keys).cropped(Bounds::at(Point::ZERO).grown(22))
        };
        // The head has 150 pixels.
        assert!(difference(&arrow(spacing), &arrow(60)) < 20.0, "{heading:?}");
    }
}

#[test]
fn heads_shrink_to_stay_between_the_ends() {
    let bow = stroked("line", "from = [25, 12], to = [35, 12], width = 3, arrow = 'both'");
    assert_eq!((extent(&bow).min.x, extent(&bow).max.x), (25, 35));
    for (heading, length) in directions().zip((2..30).cycle()) {
        let to = (heading * f64::from(length)).nearest_pixel();
        for more in ["arrow = 'both', width = 3", "arrow = 'end', width = 9, algorithm = 'wu'"] {
            let arrow =
                stroked("line", &format!("from = [0, 0], to = [{}, {}], {more}", to.x, to.y));
            let along = |at: &Point| Vector::from(*at).dot(Vector::from(to).unit());
            let range = -1.25..Vector::from(to).length() + 1.25;
            assert!(arrow.pixels.keys().all(|at| range.contains(&along(at))), "{to}, {more}");
        }
    }
}

#[test]
fn an_arc_or_a_slice_of_no_angle_is_like_a_very_narrow_one() {
    for (start, more) in (0..360)
        .step_by(15)
        .zip(["", "cap = 'round'", "fill = 'red', color = 'red'"].iter().cycle())
    {
        let [none, narrow] = [0.0, 0.03].map(|sweep| {
            let angles = format!("start = {start}, end = {}", f64::from(start) + sweep);
            painted(
                "arc",
                &format!(
                    "center = [0, 0], radius = 64, {angles}, width = 16, algorithm = 'wu', {more}"
                ),
            )
        });
        assert!(difference(&none, &narrow) < 4.0, "{start}, {more}");
    }
}

#[test]
fn a_flat_shape_is_as_long_as_one_a_pixel_taller() {
    for more in
        ["width = 5", "width = 4", "width = 9, join = 'round'", "width = 5, algorithm = 'wu'"]
    {
        let rect =
            |x, y| extent(&stroked("rect", &format!("from = [5, 4], to = [{x}, {y}], {more}")));
        let flat = rect(20, 4);
        assert_eq!(Bounds { max: flat.max + point(0, 1), ..flat }, rect(20, 5), "{more}");
        assert_eq!(rect(4 + 1, 19).height(), flat.width(), "{more}");
        assert_eq!(
            (rect(5, 4).min, rect(5, 4).max + point(1, 1)),
            (rect(6, 5).min, rect(6, 5).max)
        );
    }
    let ellipse = |y| stroked("ellipse", &format!("center = [0, 0], radii = [50, {y}], width = 9"));
    assert_eq!(extent(&ellipse(0)).width(), extent(&ellipse(1)).width());
}

#[test]
fn a_fill_never_shows_past_a_sharp_tip() {
    for (heading, width) in directions().zip([2, 3, 4, 5].into_iter().cycle()) {
        let corners = [(-50.0, -3.0), (0.0, 0.0), (-50.0, 4.0)];
        let corners = corners.map(|(x, y)| (heading * x + heading.normal() * y).nearest_pixel());
        let points = corners.map(|at| [at.x, at.y]);
        for algorithm in ["wu", "bresenham"] {
            let keys = format!("points = {points:?}, width = {width}, algorithm = '{algorithm}'");
            let draw = |fill| {
                scene(&format!("polygon = [{{ {keys}, color = 'black', fill = '{fill}' }}]"))
                    .render()
            };
            let (filled, empty) = (draw("red"), draw("none"));
            for (x, y) in (147..=153).flat_map(|x| (147..=153).map(move |y| (x, y))) {
                assert_eq!(filled.pixel(x, y), empty.pixel(x, y), "({x}, {y}) of {keys}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Odd widths, since an even one leans to one side. Rounding to 1/256 may cost a shade.
    #[test]
    fn mirrored_shapes_have_mirrored_pixels(
        [a, b] in prop::array::uniform2(prop_oneof![0..3_i32, 0..60]),
        width in prop::sample::select(&[3, 9, 21][..]),
        join in prop::sample::select(&["miter", "round", "bevel"][..]),
    ) {
        let pen = format!("width = {width}, algorithm = 'wu'");
        for (kind, keys) in [
            ("ellipse", format!("center = [0, 0], radii = [{a}, {b}], {pen}")),
            ("rect", format!("from = [-{a}, -{b}], to = [{a}, {b}], join = '{join}', {pen}")),
            ("polygon", format!("points = [[-{a}, 0], [0, {b}], [{a}, 0], [0, -{b}]], join = '{join}', {pen}")),
        ] {
            let plot = stroked(kind, &keys);
            for (at, coverage) in &plot.pixels {
                let mirrored = [plot.coverage(-at.x, at.y), plot.coverage(at.x, -at.y)];
                prop_assert!(mirrored.iter().all(|other| other.abs_diff(*coverage) <= 17), "{} of {}", at, keys);
            }
        }
    }
}
