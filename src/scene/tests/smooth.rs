//! `smooth` against the true shapes, by sampling each pixel finely.

use proptest::prelude::*;

use super::*;
use crate::base::Vector;
use crate::raster::testing::seeded;

const NEAR: Bounds = Bounds::at(Point::ZERO).grown(14);

fn smooth(kind: &str, keys: &str) -> Plot {
    painted(kind, &format!("{keys}, algorithm = 'smooth'"))
}

/// `depth` is how far a place lies inside the shape; its size need only be right near 0.
#[track_caller]
fn assert_covers(kind: &str, keys: &str, depth: impl Fn(Vector) -> f64) {
    // A lattice that no edge lines up with.
    let sample = |index: u32| {
        Vector::new(
            (f64::from(index) + 0.5) / 610.0 - 0.5,
            (f64::from(index * 377 % 610) + 0.5) / 610.0 - 0.5,
        )
    };
    let plot = smooth(kind, &format!("{keys}, snap = false"));
    for at in grid(NEAR) {
        let share = match depth(at.into()) {
            depth if depth.abs() > 0.75 => f64::from(depth > 0.0),
            _ => {
                (0..610).filter(|&index| depth(Vector::from(at) + sample(index)) >= 0.0).count()
                    as f64
                    / 610.0
            }
        };
        let found = f64::from(plot.coverage(at.x, at.y)) / 255.0;
        assert!((found - share).abs() <= 1.0 / 16.0, "{at} has {found}, not {share}: {keys}");
    }
}

fn distance(at: Vector, path: &[Vector]) -> f64 {
    let to_piece = |piece: &[Vector]| {
        let (along, offset) = (piece[1] - piece[0], at - piece[0]);
        (offset - along * (offset.dot(along) / along.dot(along).max(1e-30)).clamp(0.0, 1.0))
            .length()
    };
    path.windows(2).map(to_piece).fold(f64::MAX, f64::min)
}

fn sampled(curve: impl Fn(f64) -> Vector) -> Vec<Vector> {
    (0..=96).map(|step| curve(f64::from(step) / 96.0)).collect()
}

fn place() -> impl Strategy<Value = Vector> {
    (-10.0..10.0, -10.0..10.0).prop_map(|(x, y)| Vector::new(x, y))
}

fn width() -> impl Strategy<Value = f64> {
    prop_oneof![0.05..1.0, 1.0..9.0]
}

fn listed(points: &[Vector]) -> String {
    format!("{:?}", Vec::from_iter(points.iter().map(|at| [at.x, at.y])))
}

#[test]
fn boxy_shapes_are_crisp_and_bars_tile() {
    let solid = |area| grid(area).map(|at| (at, 255)).collect();
    assert_eq!(
        smooth("rect", "from = [0, 0], to = [10, 4], fill = 'red'").pixels,
        solid(bounds(0, 0, 9, 3))
    );
    assert_eq!(
        smooth("rect", "from = [10, 0.3], to = [12.7, 4.6], fill = 'red'").pixels,
        solid(bounds(10, 1, 12, 4))
    );
    assert_eq!(smooth("line", "from = [0, 5], to = [9, 5]").pixels, solid(bounds(0, 5, 8, 5)));
    assert_eq!(
        smooth("line", "from = [5, 9], to = [5, 0], width = 2").pixels,
        solid(bounds(4, 0, 5, 8))
    );
    smooth("rect", "from = [0, 0], to = [7, 3], dash = [2, 1]")
        .pixels
        .values()
        .for_each(|&shade| assert_eq!(shade, 255));
    smooth("path", "d = 'M0 0h4v3h3', width = 1")
        .assert_looks_like("#####.. ....#.. ....#.. ....###");

    let rounded = smooth("rect", "from = [0.3, 0.3], to = [30, 20], corner_radius = 6, width = 2");
    assert_eq!([-1, 0, 1, 2].map(|y| rounded.coverage(15, y)), [0, 255, 255, 0]);
    let thin = smooth("line", "from = [0, 0.4], to = [9, 0.4], width = 0.25");
    assert_eq!((extent(&thin).height(), thin.coverage(3, 0)), (1, 64));
}

#[test]
fn without_snap_or_on_a_slant_edges_stay_where_they_are() {
    assert_eq!(
        smooth("rect", "from = [0, 0], to = [10, 4], fill = 'red', snap = false").coverage(0, 0),
        64
    );
    assert_eq!(
        smooth("polygon", "points = [[0, 0], [10, 0], [0, 9]], fill = 'red'").coverage(3, 0),
        128
    );
    assert_eq!(
        smooth("arc", "center = [0, 0], radius = 9, start = 0, end = 90, fill = 'red'")
            .coverage(3, 0),
        128
    );
}

#[test]
fn dashes_of_no_length_are_dots() {
    let keys = "from = [-12, -9], to = [12, 9], width = 5, cap = 'round', dash = [0, 12]";
    let centers =
        [0.0, 12.0, 24.0].map(|along| Vector::new(-12.0, -9.0) + Vector::new(0.8, 0.6) * along);
    assert_covers("line", keys, |at| {
        2.5 - centers.iter().map(|&center| (at - center).length()).fold(f64::MAX, f64::min)
    });
}

#[test]
fn a_closed_path_of_one_point_is_a_dot() {
    assert_covers("path", "d = 'M20 20 Z', width = 8, cap = 'round'", |at| {
        4.0 - (at - Vector::new(20.0, 20.0)).length()
    });
}

#[test]
fn a_miter_is_whole_also_where_a_closed_path_began() {
    for dash in ["[]", "[100, 1]"] {
        let keys = format!("points = [[0, -9], [9, 0], [0, 9], [-9, 0]], width = 3, dash = {dash}");
        assert_covers("polygon", &keys, |at| {
            1.5 - (at.x.abs() + at.y.abs() - 9.0).abs() / 2.0_f64.sqrt()
        });
    }
}

#[test]
fn shapes_of_no_size_are_like_very_small_ones() {
    for (kind, keys) in [
        ("line", "from = [0, 0], to = [N, 0]"),
        ("polyline", "points = [[0, 0], [N, 0], [N, 0]]"),
        ("curve", "points = [[0, 0], [N, 0], [N, 0]]"),
        ("rect", "from = [0, 0], to = [9, N]"),
        ("rect", "from = [0, 0], to = [N, N]"),
        ("circle", "center = [0, 0], radius = N"),
        ("ellipse", "center = [0, 0], radii = [9, N]"),
        ("arc", "center = [0, 0], radius = 9, start = 0, end = N"),
        ("arc", "center = [0, 0], radius = N, start = 0, end = 100"),
    ] {
        for cap in ["butt", "round", "square"] {
            let area = |size| {
                smooth(
                    kind,
                    &format!("{}, width = 6, cap = '{cap}', snap = false", keys.replace('N', size)),
                )
                .area()
            };
            assert!(
                (area("0") - area("0.01")).abs() < 1.0,
                "{keys}, {cap}: {} and {}",
                area("0"),
                area("0.01")
            );
        }
    }
}

#[test]
fn more_points_on_a_straight_path_change_nothing_that_shows() {
    let points = Vec::from_iter(
        (0..=5000)
            .map(|step| Vector::new(-10.0, -4.0) + Vector::new(0.004, 0.0017) * f64::from(step)),
    );
    let keys = format!("points = {}, width = 5, cap = 'round'", listed(&points));
    assert_covers("polyline", &keys, |at| 2.5 - distance(at, &[points[0], points[5000]]));
}

#[test]
fn every_head_touches_its_end_and_does_not_pass_it() {
    for (head, algorithm) in ["triangle", "open", "dot", "diamond"]
        .iter()
        .flat_map(|head| ["smooth", "wu", "midpoint"].map(|a| (head, a)))
    {
        for heading in (0..360).step_by(25).map(|degrees| Vector::heading(degrees.into())) {
            let from = (heading * -60.0).nearest_pixel();
            let keys = format!(
                "from = [{}, {}], to = [0, 0], width = 3, arrow = 'end', arrow_head = '{head}', algorithm = '{algorithm}'",
                from.x, from.y
            );
            let plot = painted("line", &keys);
            let furthest = |way: Vector| {
                plot.pixels.keys().map(|&at| Vector::from(at).dot(way)).fold(f64::MIN, f64::max)
            };
            assert!((-1.0..1.25).contains(&furthest(heading)), "{keys}");
            assert!(
                furthest(heading.normal()) >= 4.0 && furthest(-heading.normal()) >= 4.0,
                "{keys}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_round_stroke_is_all_within_half_its_width(points in prop::collection::vec(place(), 2..6), width in width()) {
        let keys = format!("points = {}, width = {width}, cap = 'round', join = 'round'", listed(&points));
        assert_covers("polyline", &keys, |at| width / 2.0 - distance(at, &points));
    }

    #[test]
    fn so_is_that_of_a_curve_however_tight([a, b, c, d] in prop::array::uniform4(place()), width in width()) {
        let path = sampled(|t| a * (1.0 - t).powi(3) + b * (3.0 * t * (1.0 - t).powi(2)) + c * (3.0 * t * t * (1.0 - t)) + d * t.powi(3));
        let keys = format!("points = {}, width = {width}, cap = 'round'", listed(&[a, b, c, d]));
        assert_covers("curve", &keys, |at| width / 2.0 - distance(at, &path));
    }

    #[test]
    fn ellipses_are_true(a in 0.2..11.0_f64, b in 0.2..11.0_f64, width in width()) {
        let path = sampled(|t| Vector::new(a * (std::f64::consts::TAU * t).cos(), b * (std::f64::consts::TAU * t).sin()));
        let keys = format!("center = [0, 0], radii = [{a}, {b}]");
        assert_covers("ellipse", &format!("{keys}, width = {width}"), |at| width / 2.0 - distance(at, &path));
        let sign = |at: Vector| (1.0 - (at.x / a).hypot(at.y / b)).signum();
        assert_covers("ellipse", &format!("{keys}, fill = 'red'"), |at| sign(at) * distance(at, &path));
    }

    #[test]
    fn butt_caps_and_dashes_end_on_their_points([from, to] in prop::array::uniform2(place()), width in width()) {
        let (heading, length) = ((to - from).unit(), (to - from).length());
        let keys = format!("from = {:?}, to = {:?}, width = {width}, dash = [3.5, 2]", [from.x, from.y], [to.x, to.y]);
        assert_covers("line", &keys, |at| {
            let (along, across) = ((at - from).dot(heading), (at - from).cross(heading));
            let in_dash = 1.75 - ((along + 1.0).rem_euclid(5.5) - 2.75).abs();
            in_dash.min(along).min(length - along).min(width / 2.0 - across.abs())
        });
    }

    #[test]
    fn an_arc_ends_square_to_its_circle(radius in 5.0..9.0_f64, start in 0.0..360.0, sweep in 1.0..179.0, width in width()) {
        let keys = format!("center = [0, 0], radius = {radius}, start = {start}, end = {}, width = {width}", start + sweep);
        assert_covers("arc", &keys, |at| {
            let within_rays = Vector::heading(start).cross(at).min(at.cross(Vector::heading(start + sweep)));
            within_rays.min(width / 2.0 - (at.length() - radius).abs())
        });
    }

    #[test]
    fn a_fill_is_the_inside_by_its_rule(points in prop::collection::vec(place(), 3..7), even_odd: bool) {
        let closed = [&points[..], &points[..1]].concat();
        let keys = format!("points = {}, fill = 'red', fill_rule = '{}'", listed(&points), if even_odd { "evenodd" } else { "nonzero" });
        assert_covers("polygon", &keys, |at| {
            let swept: f64 = closed.windows(2).map(|side| (side[0] - at).cross(side[1] - at).atan2((side[0] - at).dot(side[1] - at))).sum();
            let turns = (swept / std::f64::consts::TAU).round() as i32;
            distance(at, &closed) * if turns % 2 != 0 || (turns != 0 && !even_odd) { 1.0 } else { -1.0 }
        });
    }
}
