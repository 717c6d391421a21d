use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;
use crate::base::Color;
use crate::raster::testing::{bounds, grid, point, seeded};
use crate::render::Canvas;
use crate::scene::Scene;
use crate::shapes::Shape;

/// The coverage of each pixel of a rendered shape, read back from white on black.
fn drawn(shape: Shape) -> BTreeMap<Point, u8> {
    let mut scene =
        Scene::new(Canvas::new(81, 81).origin([40, 40]).background(Color::BLACK)).unwrap();
    scene.add(shape.color(Color::WHITE)).unwrap();
    let image = scene.render();
    let coverage =
        |at: Point| image.pixel((at.x + 40) as u32, (at.y + 40) as u32).unwrap().to_rgb()[0];
    grid(bounds(-40, -40, 40, 40))
        .map(|at| (at, coverage(at)))
        .filter(|pixel| pixel.1 > 0)
        .collect()
}

fn assert_traced_as_drawn(trace: Trace, shape: Shape) {
    let mut traced: Vec<_> = trace.pixels().collect();
    traced.sort();
    assert_eq!(traced, Vec::from_iter(drawn(shape.algorithm(trace.algorithm()))), "{trace:?}");
}

#[test]
fn drift_away_from_a_tie_is_called_drift() {
    let parting = |row: StepRow| row.parting.filter(|&cause| cause != Parting::Tie);
    let line = Line::new(point(0, 0), point(999_999, 777_778));
    let traces = [LineAlgorithm::Dda, LineAlgorithm::Direct].map(|a| Trace::Line(line, a));
    assert_eq!(side_by_side(&traces).find_map(parting), Some(Parting::Drift));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn traced_pixels_are_the_drawn_ones(
        [x0, y0, x1, y1] in prop::array::uniform4(-20..20_i32),
        radius in 0..20_i32,
    ) {
        let (from, to) = (point(x0.into(), y0.into()), point(x1.into(), y1.into()));
        for algorithm in LineAlgorithm::stepping() {
            let trace = Trace::Line(Line::new(from, to), algorithm);
            assert_traced_as_drawn(trace, Shape::line([x0, y0], [x1, y1]));
        }
        for algorithm in CircleAlgorithm::stepping() {
            let trace = Trace::Circle(Circle { center: from, radius: radius.into() }, algorithm);
            assert_traced_as_drawn(trace, Shape::circle([x0, y0], radius));
        }
    }

    #[test]
    fn side_by_side_keeps_every_step_and_short_lines_part_only_at_ties(
        [x0, y0, x1, y1] in prop::array::uniform4(-20..20_i64),
    ) {
        let line = Line::new(point(x0, y0), point(x1, y1));
        let traces: Vec<_> = LineAlgorithm::stepping().iter().filter(|&&a| a != LineAlgorithm::Supercover).map(|&a| Trace::Line(line, a)).collect();
        let rows: Vec<_> = side_by_side(&traces).collect();
        for (column, trace) in traces.iter().enumerate() {
            let mut shown: Vec<_> = rows.iter().map(|row| row.steps[column].unwrap()).collect();
            if trace.runs_backward() {
                shown.reverse();
            }
            prop_assert_eq!(shown, trace.steps().collect::<Vec<_>>());
        }
        for (index, row) in (0..).zip(rows) {
            prop_assert_eq!(row.parting, line.has_tie_at(index).then_some(Parting::Tie));
        }
    }
}
