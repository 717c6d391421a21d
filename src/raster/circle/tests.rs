use std::collections::BTreeMap;

use proptest::prelude::*;

use super::CircleAlgorithm::{self, *};
use super::octant::integer_sqrt;
use super::{Circle, folded};
use crate::base::{Bounds, Point, Vector};
use crate::raster::testing::{Plot, bounds, grid, point, seeded};

fn centered(radius: i64) -> Circle {
    Circle { center: Point::ZERO, radius }
}

fn clipped(algorithm: CircleAlgorithm, radius: i64, clip: Bounds) -> Plot {
    Plot::of(clip, |clip, plot| algorithm.draw(centered(radius), clip, plot))
}

fn whole(algorithm: CircleAlgorithm, radius: i64) -> Plot {
    clipped(algorithm, radius, Bounds::EVERYTHING)
}

fn table(algorithm: CircleAlgorithm, radius: i64) -> (Vec<(i64, i64)>, Vec<i64>) {
    let quadrant = folded(Bounds::EVERYTHING, Point::ZERO);
    let steps: Vec<_> = algorithm.steps_in(radius, quadrant).collect();
    let pixels = steps.iter().map(|step| (step.pixel.x, step.pixel.y)).collect();
    (pixels, steps.iter().filter_map(|step| Some(step.choice?.decision)).collect())
}

/// The definitions with no loop and no integer root: what one pixel gets.
fn defined_coverage(algorithm: CircleAlgorithm, r: i64, at: Point) -> u8 {
    let (x, y) = (at.x.abs().min(at.y.abs()), at.x.abs().max(at.y.abs()));
    let rounds_to = |whole: i64, square: i64| {
        (whole == 0 || (2 * whole - 1).pow(2) <= 4 * square)
            && (0..(2 * whole + 1).pow(2)).contains(&(4 * square))
    };
    match algorithm {
        Andres => 255 * u8::from(rounds_to(r, x * x + y * y)),
        Wu if x > r => 0,
        Wu => {
            // root - y, in a form that keeps its digits at any radius
            let root = ((r * r - x * x) as f64).sqrt();
            let gap = (r * r - x * x - y * y) as f64 / (root + y as f64).max(1.0);
            (255.0 * (1.0 - gap.abs())).round().max(0.0) as u8
        }
        _ => 255 * u8::from(rounds_to(y, r * r - x * x)),
    }
}

fn defined(algorithm: CircleAlgorithm, r: i64, clip: Bounds) -> BTreeMap<Point, u8> {
    let coverage = grid(clip).map(|at| (at, defined_coverage(algorithm, r, at)));
    coverage.filter(|&(_, coverage)| coverage > 0).collect()
}

#[test]
fn the_worked_examples_of_courses_come_out() {
    let (pixels, d) = table(Bresenham, 8);
    let (xs, ys): (Vec<_>, Vec<_>) = pixels.into_iter().unzip();
    assert_eq!(xs, [0, 1, 2, 3, 4, 5, 6, 7, 7, 8, 8, 8]);
    assert_eq!(ys, [8, 8, 8, 7, 7, 6, 5, 4, 3, 2, 1, 0]);
    assert_eq!(d, [-14, -11, -6, -12, -3, -3, 1, 9, 4, 18, 17]);

    let (pixels, d) = table(Midpoint, 10);
    assert_eq!(pixels, [(0, 10), (1, 10), (2, 10), (3, 10), (4, 9), (5, 9), (6, 8), (7, 7)]);
    assert_eq!(d, [-9, -6, -1, 6, -3, 8, 5]);
}

/// `midpoint-ellipse` has only its walk for a definition.
const DEFINED: [CircleAlgorithm; 5] = [Bresenham, Midpoint, Direct, Andres, Wu];

#[test]
fn the_midpoint_ellipse_is_the_courses_own() {
    let steps =
        |a, b| Vec::from_iter(super::midpoint_ellipse::steps_for(point(a, b), Bounds::EVERYTHING));
    let values = Vec::from_iter(steps(8, 6).iter().flat_map(|step| Some(step.choice?.value())));
    assert_eq!(values.join(" "), "-332 -224 -44 208 -108 288 244 -23 361 297");

    let huge = [point(500_000, 499_999), point(500_000, 1)];
    for Point { x: a, y: b } in grid(bounds(0, 0, 40, 40)).chain(huge) {
        // The ellipse's function itself at each midpoint, in place of the running sums.
        let sign = |x: i64, y: i64| {
            let [a, b, x, y] = [a, b, x, y].map(i128::from);
            (b * b * x * x + a * a * y * y - 4 * a * a * b * b).signum()
        };
        let (mut x, mut y, mut expected) = (0, b, Vec::new());
        while b * b * x < a * a * y {
            expected.push(point(x, y));
            (x, y) = (x + 1, y - i64::from(sign(2 * x + 2, 2 * y - 1) >= 0));
        }
        while y > 0 {
            expected.push(point(x, y));
            (x, y) = (x + i64::from(sign(2 * x + 1, 2 * y - 2) <= 0), y - 1);
        }
        expected.extend((x..=a).map(|x| point(x, 0)));
        assert!(steps(a, b).iter().map(|step| step.pixel).eq(expected), "{a} by {b}");
    }
}

#[test]
fn small_circles_look_round() {
    for algorithm in CircleAlgorithm::stepping() {
        whole(algorithm, 0).assert_looks_like("#");
    }
    whole(Bresenham, 1).assert_looks_like(".#. #.# .#.");
    whole(Andres, 1).assert_looks_like("### #.# ###");
    whole(Midpoint, 3).assert_looks_like(
        "..###..
         .#...#.
         #.....#
         #.....#
         #.....#
         .#...#.
         ..###..",
    );
    whole(Wu, 3).assert_looks_like(
        ".++#++.
         +++.+++
         ++...++
         #.....#
         ++...++
         +++.+++
         .++#++.",
    );
}

#[test]
fn every_small_circle_matches_its_definition() {
    for r in 0..=90 {
        for algorithm in DEFINED {
            let expected = defined(algorithm, r, centered(r + 2).bounds());
            assert_eq!(whole(algorithm, r).pixels, expected, "{algorithm} at radius {r}");
        }
    }
}

#[test]
fn andres_circles_tile_the_plane() {
    let square = bounds(-20, -20, 20, 20);
    let plot = Plot::of(square, |clip, plot| {
        (0..30).for_each(|r| Andres.draw_dyn(centered(r), clip, plot));
    });
    assert_eq!(plot.pixels.len(), 41 * 41);
}

#[test]
fn a_fill_runs_from_the_outlines_leftmost_pixel_to_its_rightmost() {
    for r in 0..=40 {
        for algorithm in CircleAlgorithm::stepping() {
            let outline = whole(algorithm, r).points();
            let reach = |y| outline.iter().filter(|at| at.y == y).map(|at| at.x).max().unwrap();
            let rows: Vec<_> = (-r..=r).map(reach).collect();
            let inside = |at: &Point| at.x.abs() <= rows[(at.y + r) as usize];
            let expected: Vec<_> = grid(centered(r).bounds()).filter(inside).collect();
            let disc =
                Plot::of(Bounds::EVERYTHING, |clip, plot| algorithm.fill(centered(r), clip, plot));
            assert_eq!(disc.points(), expected, "{algorithm} at radius {r}");
        }
    }
}

#[test]
fn every_one_pixel_window_shows_its_pixel() {
    for r in 0..=30 {
        for algorithm in CircleAlgorithm::stepping() {
            let whole = whole(algorithm, r);
            for at in grid(bounds(-1, -1, r + 1, r + 1)) {
                let seen = clipped(algorithm, r, Bounds::at(at)).coverage(at.x, at.y);
                assert_eq!(seen, whole.coverage(at.x, at.y), "{algorithm} {r} {at}");
            }
        }
    }
}

#[test]
fn the_integer_root_is_exact_beside_large_squares() {
    for root in (1..2_000_000_000).step_by(9_999_991).chain([2_000_000_000]) {
        assert_eq!([root * root - 1, root * root].map(integer_sqrt), [root - 1, root]);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn clipped_equals_cropped(
        r in 0..45_i64,
        [left, top, right, bottom] in prop::array::uniform4(-50..50_i64),
    ) {
        let clip = Bounds::spanning(point(left, top), point(right, bottom));
        for algorithm in CircleAlgorithm::stepping() {
            prop_assert_eq!(clipped(algorithm, r, clip), whole(algorithm, r).cropped(clip));
        }
    }

    #[test]
    fn huge_circles_are_exact_and_skip_their_hidden_steps(
        r in prop_oneof![Just(1_000_000_000), 100..1_000_000_000_i64],
        degrees in prop_oneof![(0..8).prop_map(|eighth| f64::from(eighth) * 45.0), 0.0..360.0],
    ) {
        let clip = Bounds::at((Vector::heading(degrees) * r as f64).nearest_pixel()).grown(5);
        for algorithm in DEFINED {
            prop_assert_eq!(clipped(algorithm, r, clip).pixels, defined(algorithm, r, clip));
            let windows = algorithm.windows(r, folded(clip, Point::ZERO));
            prop_assert!(windows.flat_map(|window| algorithm.steps_in(r, window)).count() < 40);
        }
    }
}
