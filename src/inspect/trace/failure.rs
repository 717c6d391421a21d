//! A routine's failing case as a figure.

use super::figure::{
    Grid, INK, LABEL_SIZE, LEGEND_PITCH, LEGEND_SIZE, MARGIN, PALETTE, TITLE_SIZE, ideal,
    text_width, xy,
};
use crate::base::{Color, Error, Point, Rect, Vector};
use crate::inspect::verify::{Failure, PixelFinding};
use crate::raster::Algorithm;
use crate::raster::line::LineAlgorithm;
use crate::raster::text::Anchor;
use crate::render::{Canvas, YAxis};
use crate::scene::Scene;
use crate::shapes::Shape;

const MOST_CELLS: [i64; 2] = [48, 36];

/// Shapes as well as colours tell the three apart.
fn mark(center: Vector, half: f64, finding: PixelFinding) -> Shape {
    let square = |half: f64| {
        Shape::rect([center.x - half, center.y - half], [center.x + half, center.y + half])
    };
    match finding {
        PixelFinding::Right => square(half).fill(PALETTE[0]),
        PixelFinding::Missing => square(half - 2.0).color(PALETTE[5]).width(3),
        PixelFinding::Extra => square(half).fill(PALETTE[1]),
    }
}

/// With y down, as on a display. Of a large case it shows the part where it first goes wrong.
pub fn failure_figure(failure: &Failure<'_>, reference: Algorithm) -> Result<Scene, Error> {
    let (window, trace) =
        (failure.window(MOST_CELLS).grown(1), failure.answer.case.trace(reference));
    let (grid, title) =
        (Grid::new(window, YAxis::Down)?, format!("The {}, against {reference}", trace.subject()));
    let (near, far) = (grid.corner, grid.far_corner());
    let width = (far.x + 1.5 * MARGIN + LEGEND_PITCH + text_width(7, LEGEND_SIZE))
        .max(MARGIN + text_width(title.len(), TITLE_SIZE) * 0.85);
    let size = Vector::new(width, (far.y + 2.0 * LABEL_SIZE).max(near.y + 3.0 * LEGEND_PITCH))
        + Vector::new(MARGIN, MARGIN);

    let pixels = (window.min.y..=window.max.y)
        .flat_map(|y| (window.min.x..=window.max.x).map(move |x| Point::new(x, y)));
    let mut shapes: Vec<_> = pixels
        .flat_map(|at| Some(mark(grid.center(at), grid.cell / 2.0 - 1.0, failure.finding(at)?)))
        .collect();
    shapes.extend(ideal(&grid, trace));
    // The true shape may run on past the grid, so all around it is painted over.
    let rims = [Rect { min: Vector::ZERO, max: size }, Rect { min: near, max: far }];
    let rims = rims.map(|Rect { min, max }| {
        format!("M{} {}H{}V{}H{}Z", min.x - 1.0, min.y - 1.0, max.x, max.y, min.x - 1.0)
    });
    shapes.push(
        Shape::path(rims.concat())
            .fill(Color::WHITE)
            .fill_rule(crate::raster::filler::FillRule::EvenOdd)
            .algorithm(LineAlgorithm::Smooth),
    );
    shapes.extend(grid.rules_and_labels());
    shapes.push(Shape::text([MARGIN, MARGIN], &title).size(TITLE_SIZE).color(INK));
    for (row, (name, finding)) in (0..).zip([
        ("right", PixelFinding::Right),
        ("missing", PixelFinding::Missing),
        ("extra", PixelFinding::Extra),
    ]) {
        let key =
            Vector::new(far.x + 1.5 * MARGIN + 11.0, near.y + 11.0 + LEGEND_PITCH * f64::from(row));
        shapes.push(mark(key, 11.0, finding));
        shapes.push(
            Shape::text(xy(key + Vector::new(23.0, 0.0)), name)
                .size(LEGEND_SIZE)
                .anchor(Anchor::Left)
                .color(INK),
        );
    }

    let mut scene = Scene::new(Canvas::new(size.x as u32, size.y as u32))?;
    shapes.into_iter().try_for_each(|shape| scene.add(shape))?;
    Ok(scene)
}
