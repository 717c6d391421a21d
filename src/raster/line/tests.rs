use std::collections::BTreeMap;

use proptest::prelude::*;

use super::Line;
use super::LineAlgorithm::{self, *};
use crate::base::{Bounds, Point};
use crate::raster::testing::{Plot, bounds, grid, point, seeded};

fn line(x0: i64, y0: i64, x1: i64, y1: i64) -> Line {
    Line::new(point(x0, y0), point(x1, y1))
}

fn clipped(algorithm: LineAlgorithm, line: Line, clip: Bounds) -> Plot {
    Plot::of(clip, |clip, plot| algorithm.draw(line, clip, plot))
}

fn whole(algorithm: LineAlgorithm, line: Line) -> Plot {
    clipped(algorithm, line, Bounds::EVERYTHING)
}

fn table(algorithm: LineAlgorithm, line: Line) -> (Vec<(i64, i64)>, Vec<i64>) {
    let steps: Vec<_> = algorithm.steps_in(line, Bounds::EVERYTHING).collect();
    let pixels = steps.iter().map(|step| (step.pixel.x, step.pixel.y)).collect();
    (pixels, steps.iter().filter_map(|step| Some(step.choice?.decision)).collect())
}

fn small_lines() -> impl Iterator<Item = Line> {
    grid(bounds(-14, -14, 14, 14)).map(|delta| Line::new(point(3, -2), point(3, -2) + delta))
}

/// The definitions with no loop: what one pixel gets, from the fraction where the line crosses.
fn defined_coverage(algorithm: LineAlgorithm, line: Line, at: Point) -> u8 {
    if !Bounds::spanning(line.from, line.to).contains(at) {
        return 0;
    }
    let turn = |p: Point| if line.is_steep() { p.transposed() } else { p };
    let (delta, offset) = (turn(line.delta()), turn(at - line.from));
    let run = i128::from(delta.x.abs().max(1));
    let height = i128::from(delta.y) * i128::from(offset.x.abs());
    let (floor, remainder) = (height.div_euclid(run), height.rem_euclid(run));
    if algorithm == Supercover {
        // The square's corners are not all on one side of the line.
        let [dx, dy, x, y] = [delta.x, delta.y, offset.x, offset.y].map(i128::from);
        let side = 2 * (dx * y - dy * x);
        return 255 * u8::from(side.abs() <= dx.abs() + dy.abs());
    }
    let tie_goes_up = match algorithm {
        BresenhamSorted => (delta.y < 0) == (delta.x >= 0),
        Bresenham => delta.y > 0,
        BresenhamGeneralized => delta.y < 0,
        Midpoint => (delta.y < 0) == (line.from.x <= line.to.x),
        _ => true,
    };
    let upper = match algorithm {
        Wu => ((510 * remainder + run) / (2 * run)) as u8,
        _ if 2 * remainder > run || (2 * remainder == run && tie_goes_up) => 255,
        _ => 0,
    };
    match i128::from(offset.y) - floor {
        0 => 255 - upper,
        1 => upper,
        _ => 0,
    }
}

fn defined(algorithm: LineAlgorithm, line: Line, clip: Bounds) -> BTreeMap<Point, u8> {
    let coverage = grid(clip).map(|at| (at, defined_coverage(algorithm, line, at)));
    coverage.filter(|&(_, coverage)| coverage > 0).collect()
}

const EXACT: [LineAlgorithm; 7] =
    [Direct, Bresenham, BresenhamGeneralized, Midpoint, Wu, BresenhamSorted, Supercover];

#[test]
fn the_worked_examples_of_courses_come_out() {
    let (pixels, p) = table(Bresenham, line(9, 18, 14, 22));
    assert_eq!(pixels, [(9, 18), (10, 19), (11, 20), (12, 20), (13, 21), (14, 22)]);
    assert_eq!(p[..5], [3, 1, -1, 7, 5]);

    let (pixels, e) = table(BresenhamGeneralized, line(0, 0, -8, -4));
    let ys = [0, 0, -1, -1, -2, -2, -3, -3, -4];
    assert_eq!(pixels, (0..9).map(|i| (-i, ys[i as usize])).collect::<Vec<_>>());
    assert_eq!(e[..8], [0, 8, 0, 8, 0, 8, 0, 8]);

    assert_eq!(table(BresenhamSorted, line(0, 0, -1, 2)).0, [(0, 0), (0, 1), (-1, 2)]);
    assert_eq!(table(Midpoint, line(0, 0, -1, 2)).0[1], (-1, 1));
    whole(Supercover, line(0, 0, 3, 1)).assert_looks_like("###. .###");

    let diagonal: Vec<_> = (1..=11).map(|x| (x, x + 6)).collect();
    assert_eq!(table(Dda, line(1, 7, 11, 17)).0, diagonal);
}

#[test]
fn each_algorithm_breaks_ties_its_own_way() {
    let (steps_early, steps_late) = ("#.... .##.. ...##", "##... ..##. ....#");
    for (algorithm, forward, backward) in [
        (Bresenham, steps_early, steps_late),
        (BresenhamGeneralized, steps_late, steps_early),
        (Midpoint, steps_late, steps_late),
        (Direct, steps_early, steps_early),
        (Dda, steps_early, steps_early),
    ] {
        whole(algorithm, line(0, 0, 4, 2)).assert_looks_like(forward);
        whole(algorithm, line(4, 2, 0, 0)).assert_looks_like(backward);
    }
}

#[test]
fn dda_keeps_its_drift() {
    whole(Dda, line(0, 0, 14, 1)).assert_looks_like("########....... ........#######");
    whole(Direct, line(0, 0, 14, 1)).assert_looks_like("#######........ .......########");
}

#[test]
fn dda_leaves_direct_only_at_ties() {
    for line in small_lines() {
        let (dda, direct) = (table(Dda, line).0, table(Direct, line).0);
        assert_eq!(dda.len(), direct.len());
        for (step, (a, b)) in dda.iter().zip(&direct).enumerate() {
            assert!(a == b || line.has_tie_at(step as i64), "{line:?} at step {step}");
        }
    }
}

#[test]
fn every_small_line_matches_its_definition() {
    for line in small_lines() {
        for algorithm in EXACT {
            let expected = defined(algorithm, line, Bounds::spanning(line.from, line.to));
            assert_eq!(whole(algorithm, line).pixels, expected, "{algorithm} {line:?}");
        }
    }
}

#[test]
fn the_stated_symmetries_hold() {
    for line in small_lines() {
        for algorithm in [Direct, Midpoint, Wu] {
            assert_eq!(whole(algorithm, line), whole(algorithm, line.reversed()));
        }
        assert_eq!(whole(Bresenham, line), whole(BresenhamGeneralized, line.reversed()));
        let transposed = Line::new(line.from.transposed(), line.to.transposed());
        for algorithm in [Direct, Dda, Bresenham, BresenhamGeneralized, Wu] {
            let pixels = whole(algorithm, transposed).pixels;
            let back: BTreeMap<_, _> = pixels.iter().map(|(at, &c)| (at.transposed(), c)).collect();
            assert_eq!(whole(algorithm, line).pixels, back, "{algorithm} {line:?}");
        }
    }
}

#[test]
fn a_point_is_one_full_pixel_and_a_level_line_one_row() {
    for algorithm in LineAlgorithm::stepping() {
        whole(algorithm, line(1, 1, 1, 1)).assert_looks_like("#");
        whole(algorithm, line(1, 10, 7, 10)).assert_looks_like("#######");
    }
}

#[test]
fn wu_shares_coverage_by_nearness() {
    let plot = whole(Wu, line(0, 0, 4, 1));
    assert_eq!([0, 1, 2, 3, 4].map(|x| plot.coverage(x, 1)), [0, 64, 128, 191, 255]);
    assert_eq!([0, 1, 2, 3, 4].map(|x| plot.coverage(x, 0)), [255, 191, 127, 64, 0]);
}

#[test]
fn a_line_across_a_corner_is_a_crop() {
    let (line, canvas) = (line(-100, 500, 400, -300), bounds(0, 0, 399, 199));
    for algorithm in LineAlgorithm::stepping() {
        assert_eq!(clipped(algorithm, line, canvas), whole(algorithm, line).cropped(canvas));
    }
}

#[test]
fn a_very_long_line_is_exact_and_skips_its_hidden_steps() {
    let (line, canvas) = (line(262, 23, 91_618_510, -54_756_195), bounds(0, 0, 479, 359));
    for algorithm in EXACT {
        for line in [line, line.reversed()] {
            assert_eq!(clipped(algorithm, line, canvas).pixels, defined(algorithm, line, canvas));
            assert!(algorithm.steps_in(line, canvas).count() < 80);
        }
    }
}

#[test]
fn only_dda_has_a_limit_on_length() {
    assert!(Dda.check_limits(line(0, 0, 5, -1_000_000)).is_ok());
    assert!(Dda.check_limits(line(0, 0, 5, -1_000_001)).unwrap_err().help.contains("direct"));
    assert!(Direct.check_limits(line(-1_000_000_000, 0, 1_000_000_000, 1)).is_ok());
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn clipped_equals_cropped(
        [x0, y0, x1, y1] in prop::array::uniform4(-40..40_i64),
        [left, top, right, bottom] in prop::array::uniform4(-25..25_i64),
    ) {
        let clip = Bounds::spanning(point(left, top), point(right, bottom));
        for algorithm in LineAlgorithm::stepping() {
            let line = line(x0, y0, x1, y1);
            prop_assert_eq!(clipped(algorithm, line, clip), whole(algorithm, line).cropped(clip));
        }
    }

    #[test]
    fn lines_at_the_limits_match_their_definition(
        [x0, y0, x1, y1] in prop::array::uniform4(
            prop_oneof![Just(-1_000_000_000), Just(1_000_000_000), -1_000_000_000..1_000_000_000_i64]
        ),
        thousandths in 0..=1000_i64,
    ) {
        let line = line(x0, y0, x1, y1);
        let on_line = line.exact(line.axes().dx * thousandths / 1000).nearest_pixel();
        let clip = Bounds::at(on_line).grown(4);
        for algorithm in EXACT {
            prop_assert_eq!(clipped(algorithm, line, clip).pixels, defined(algorithm, line, clip));
        }
    }
}
