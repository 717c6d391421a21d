//! Routines with a planted bug of each pattern.

use super::*;
use crate::raster::circle::Circle;
use crate::raster::testing::point;

/// The textbook's loop, with room for a bug in how the error is kept.
fn bresenham(line: Line, keep: impl Fn(i64) -> i64) -> Vec<Point> {
    let axes = line.axes();
    let (mut at, mut error) = (line.from, keep(2 * axes.dy - axes.dx));
    let step = |_| {
        let here = at;
        at += if error >= 0 { axes.major + axes.minor } else { axes.major };
        error = keep(error + 2 * axes.dy - if error >= 0 { 2 * axes.dx } else { 0 });
        here
    };
    (0..=axes.dx).map(step).collect()
}

fn right(line: Line) -> Vec<Point> {
    bresenham(line, |error| error)
}

fn patterns(
    cases: Vec<Case>,
    wanted: Option<Algorithm>,
    routine: impl Fn(Case) -> Vec<Point>,
) -> (Vec<&'static str>, String) {
    let answers: Vec<_> = cases.into_iter().map(|case| Answer::new(case, routine(case))).collect();
    let found = Verification::of(&answers, wanted, false);
    let (names, texts): (_, Vec<_>) =
        found.patterns().into_iter().map(|one| (one.name, one.text)).unzip();
    (names, found.headline() + &texts.concat())
}

#[test]
fn each_planted_bug_in_a_line_is_named() {
    type Planted = (fn(Line) -> Vec<Point>, &'static [&'static str], &'static str);
    let planted: [Planted; 11] = [
        (right, &[], "equals bresenham in all"),
        (
            |line| right(line)[..line.axes().dx as usize].into(),
            &["last-pixel"],
            "nearest to bresenham,",
        ),
        (|line| right(line)[1..].into(), &["first-pixel"], ""),
        (
            |line| {
                if line.is_steep() { bresenham(line, |error| error.min(-1)) } else { right(line) }
            },
            &["octants", "reversed"],
            "1, 2, 5, 6",
        ),
        (
            |line| {
                if line.delta().x == 0 && line.is_steep() { vec![line.from] } else { right(line) }
            },
            &["direction", "reversed"],
            "vertical lines",
        ),
        (
            |line| {
                right(if line.from.y < line.to.y && line.delta().x < 0 {
                    line.reversed()
                } else {
                    line
                })
            },
            &["ties", "octants"],
            "",
        ),
        (|line| bresenham(line, |error| (error as i8).into()), &["length"], "a length of 66 on"),
        (
            |line| right(line).into_iter().map(|at| point((at.x as i8).into(), at.y)).collect(),
            &["position", "gaps"],
            "reaches 1",
        ),
        (
            |line| {
                right(line)
                    .into_iter()
                    .filter(|&at| (at - line.from).x.abs() != 2 || at == line.to)
                    .collect()
            },
            &["reversed", "gaps"],
            "",
        ),
        (
            |line| right(line).into_iter().map(|at| at + point(1, 1)).collect(),
            &["shifted"],
            "(1, 1)",
        ),
        (|line| right(line).into_iter().map(Point::transposed).collect(), &["swapped"], ""),
    ];
    for (routine, expected, words) in planted {
        let of_case = |case| if let Case::Line(line) = case { routine(line) } else { Vec::new() };
        let wanted = (!words.contains(" to ") && !expected.is_empty())
            .then_some(LineAlgorithm::Bresenham.into());
        let (names, text) = patterns(cases::lines(USUAL_RANGE), wanted, of_case);
        assert!(names == expected && text.contains(words), "{expected:?}: {names:?} {text}");
    }
}

#[test]
fn each_planted_bug_in_a_circle_is_named() {
    type Planted = (fn(Point, i64) -> bool, i64, &'static [&'static str]);
    let planted: [Planted; 6] = [
        (|_, _| true, 0, &[]),
        (|_, _| true, 1, &["radius"]),
        (|at, _| at.x.abs() != at.y.abs(), 0, &["diagonals", "gaps"]),
        (|at, _| at.x != 0 && at.y != 0, 0, &["axes", "gaps"]),
        (|at, _| !(0 < at.y && at.y < at.x), 0, &["octants", "gaps"]),
        (|_, radius| radius < 64, 0, &["length"]),
    ];
    for (is_drawn, growth, expected) in planted {
        let routine = |case| {
            let Case::Circle(Circle { center, radius }) = case else { return Vec::new() };
            let all = Case::Circle(Circle { center, radius: radius + growth })
                .pixels(CircleAlgorithm::Direct.into());
            all.into_iter().filter(|&at| is_drawn(at - center, radius)).collect()
        };
        let wanted = Some(CircleAlgorithm::Midpoint.into());
        let (names, _) = patterns(cases::circles(USUAL_RANGE), wanted, routine);
        assert_eq!(names, expected);
    }
}

#[test]
fn a_tie_may_go_either_way_but_not_both_or_neither() {
    let case = Case::Line(Line::new(point(0, 0), point(2, 1)));
    let fails = |middle: &[Point]| {
        let answer = Answer::new(case, [&[point(0, 0), point(2, 1)], middle].concat());
        answer.against(LineAlgorithm::Bresenham.into(), true).is_some()
    };
    let [low, high] = [point(1, 0), point(1, 1)];
    assert_eq!(
        [fails(&[low]), fails(&[high]), fails(&[low, high]), fails(&[]), fails(&[point(1, 2)])],
        [false, false, true, true, true]
    );
}

#[test]
fn cases_keep_to_their_range_and_grow() {
    for range @ [low, high] in
        [[0, 255], [-5, 3], [7, 7], [-900, -100], [-1_000_000_000, 1_000_000_000]]
    {
        for (cases, reach) in
            [(cases::lines(range), high - low), (cases::circles(range), (high - low) / 2)]
        {
            let area = crate::raster::testing::bounds(low, low, high, high);
            assert!(cases.iter().all(|case| area.encloses(case.bounds())));
            assert!(cases.is_sorted_by_key(|case| case.size()));
            assert!(cases[0].size() == 0 && cases[cases.len() - 1].size() >= reach.min(32_768));
        }
    }
}
