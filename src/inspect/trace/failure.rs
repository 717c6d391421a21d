//! A routine's failing case as a figure.

use super::figure::{
    GraphPaper, INK, LABEL_SIZE, LEGEND_PITCH, LEGEND_SIZE, MARGIN, PALETTE, TITLE_SIZE,
    text_width, true_shape, xy,
};
use crate::base::{Color, Error, Point, Rect, Vector};
use crate::inspect::verify::{Failure, PixelFinding};
use crate::raster::Algorithm;
use crate::raster::filler::FillRule;
use crate::raster::line::LineAlgorithm;
use crate::raster::text::Anchor;
use crate::render::{Canvas, YAxis};
use crate::scene::Scene;
use crate::shapes::Shape;

const MOST_CELLS: [i64; 2] = [48, 36];

/// A missing pixel is hollow, so that it stands out without colour.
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
    let window = failure.window(MOST_CELLS).grown(1);
    let trace = failure.answer.case.trace(reference);
    let grid = GraphPaper::new(window, YAxis::Down)?;
    let title = format!("The {}, against {reference}", trace.subject());
    let (near, far) = (grid.corner, grid.far_corner());
    let width = (far.x + 1.5 * MARGIN + LEGEND_PITCH + text_width(7, LEGEND_SIZE))
        .max(MARGIN + text_width(title.len(), TITLE_SIZE) * 0.85);
    let height = (far.y + 2.0 * LABEL_SIZE).max(near.y + 3.0 * LEGEND_PITCH);
    let size = Vector::new(width, height) + Vector::new(MARGIN, MARGIN);

    let mut shapes = Vec::new();
    for y in window.min.y..=window.max.y {
        for at in (window.min.x..=window.max.x).map(|x| Point::new(x, y)) {
            if let Some(finding) = failure.finding(at) {
                shapes.push(mark(grid.center(at), grid.cell / 2.0 - 1.0, finding));
            }
        }
    }
    shapes.extend(true_shape(&grid, trace));
    // The true shape may run on past the grid, so all around it is painted over.
    let rims = [Rect { min: Vector::ZERO, max: size }, Rect { min: near, max: far }];
    let rims = rims.map(|Rect { min, max }| {
        format!("M{} {}H{}V{}H{}Z", min.x - 1.0, min.y - 1.0, max.x, max.y, min.x - 1.0)
    });
    let surround = Shape::path(rims.concat()).fill(Color::WHITE).fill_rule(FillRule::EvenOdd);
    shapes.push(surround.algorithm(LineAlgorithm::Smooth));
    shapes.extend(grid.rules_and_labels());
    shapes.push(Shape::text([MARGIN, MARGIN], &title).size(TITLE_SIZE).color(INK));
    let legend = [
        ("right", PixelFinding::Right),
        ("missing", PixelFinding::Missing),
        ("extra", PixelFinding::Extra),
    ];
    for (row, (name, finding)) in (0..).zip(legend) {
        let key =
            Vector::new(far.x + 1.5 * MARGIN + 11.0, near.y + 11.0 + LEGEND_PITCH * f64::from(row));
        shapes.push(mark(key, 11.0, finding));
        let label = Shape::text(xy(key + Vector::new(23.0, 0.0)), name);
        shapes.push(label.size(LEGEND_SIZE).anchor(Anchor::Left).color(INK));
    }

    let mut scene = Scene::new(Canvas::new(size.x as u32, size.y as u32))?;
    for shape in shapes {
        scene.add(shape)?;
    }
    Ok(scene)
}
