//! A shape's stroke: its outline with dashes and arrowheads.

use std::f64::consts::SQRT_2;

use super::{ClassicShape, Geometry, hairline, outline};
use crate::base::{Bounds, Region};
use crate::raster::arrow::Head;
use crate::raster::circle::Circle;
use crate::raster::classic::wide_stroke;
use crate::raster::curve::Curve;
use crate::raster::dash::Dash;
use crate::raster::filler::{FillRule, Filler};
use crate::raster::path::Path;
use crate::raster::pen::{Arrow, Cap, Join, Pen};
use crate::raster::union::Union;
use crate::raster::{FULL, Sink, arrow};

pub fn draw(drawing: &ClassicShape<'_>, clip: Bounds, sink: &mut impl Sink) {
    let is_plain = drawing.pen.is_none() && drawing.magnification.is_none();
    match drawing.geometry {
        Geometry::Line(line) if is_plain => drawing.algorithm.for_lines().draw(line, clip, sink),
        Geometry::Circle(circle) if is_plain => {
            drawing.algorithm.for_circles().draw(circle, clip, sink)
        }
        _ => draw_parts(drawing, clip, sink),
    }
}

fn draw_parts(drawing: &ClassicShape<'_>, clip: Bounds, sink: &mut impl Sink) {
    let (pen, heads, is_hairline) = (drawing.pen(), heads(drawing), is_hairline(drawing));
    let trace = |filler: &mut Filler| {
        if !is_hairline {
            let trim = heads.each_ref().map(|head| head.as_ref().map_or(0.0, |head| head.trim));
            add_shaft(drawing, &as_squares(drawing, &shaft_pen(pen, &heads)), trim, filler);
        }
        heads.iter().flatten().for_each(|head| filler.add(head.contour.iter().copied()));
    };
    // A sharp tip can slip between the centres of pixels.
    let needs_tips =
        pen.arrow != Arrow::None && !drawing.is_anti_aliased() && drawing.magnification.is_none();
    if !is_hairline && !needs_tips {
        return drawing.fill_traced(FillRule::NonZero, clip, &trace, sink);
    }

    let mut union = Union::new(clip);
    if is_hairline {
        hairline::draw(&drawing.geometry, drawing.algorithm, pen.dash.as_ref(), clip, &mut union);
    }
    if pen.arrow != Arrow::None {
        drawing.fill_traced(FillRule::NonZero, clip, &trace, &mut union);
    }
    for (head, tip) in heads.iter().zip(drawing.geometry.ends().into_iter().flatten()) {
        if needs_tips && head.is_some() && clip.contains(tip) {
            union.pixel(tip, FULL);
        }
    }
    union.send(sink);
}

/// Whether an algorithm chooses the pixels, rather than the filler.
fn is_hairline(drawing: &ClassicShape<'_>) -> bool {
    let pen = drawing.pen();
    match drawing.is_anti_aliased() {
        _ if drawing.magnification.is_some() => false,
        // An anti-aliased curve has no algorithm of its own: it is a stroke one pixel wide.
        true => {
            pen.is_hairline()
                && !matches!(drawing.geometry, Geometry::Bezier(_) | Geometry::Path(..))
        }
        // A dot that is narrower than a pixel's diagonal can slip between the centres of pixels.
        false if pen.dash.as_ref().is_some_and(Dash::is_fine) => pen.width < SQRT_2,
        false => pen.is_hairline(),
    }
}

/// On a scaled canvas, the pen that looks as this one does with each pixel a square.
pub(super) fn as_squares(drawing: &ClassicShape<'_>, pen: &Pen) -> Pen {
    let mut pen = pen.clone();
    let Some(magnification) = drawing.magnification else { return pen };
    if pen.is_hairline() {
        let is_boxy = matches!(drawing.geometry, Geometry::Rect { .. });
        (pen.cap, pen.join) = (Cap::Butt, if is_boxy { Join::Miter } else { Join::Round });
    }
    if !drawing.is_anti_aliased() {
        // Anything thinner would slip between the centres of pixels.
        pen.width = pen.width.max(1.0 / magnification.x_axis.x);
    }
    pen
}

fn heads(drawing: &ClassicShape<'_>) -> [Option<Head>; 2] {
    let pen = drawing.pen();
    [0, 1].map(|end| {
        let tip = drawing.geometry.ends().filter(|_| pen.heads()[end])?[end];
        let paths = outline::stroke_paths(
            drawing,
            pen,
            Region::near(Bounds::at(tip), pen.arrow_size + 1.0),
        );
        let count = if paths.len() == 1 { pen.head_count() } else { 1 };
        Some(arrow::head(&paths[end * (paths.len() - 1)], end, pen, count, 0.5))
    })
}

/// Where the heads have shrunk, the shaft shrinks with them.
fn shaft_pen(pen: &Pen, heads: &[Option<Head>; 2]) -> Pen {
    let factor = heads.iter().flatten().next().map_or(1.0, |head| head.size / pen.arrow_size);
    Pen { width: (pen.width * factor).max(1.0), ..pen.clone() }
}

pub(super) fn add_shaft(
    drawing: &ClassicShape<'_>,
    pen: &Pen,
    trim: [f64; 2],
    filler: &mut Filler,
) {
    match drawing.geometry {
        // A ring with no hole is a disc.
        Geometry::Circle(Circle { center, radius })
            if radius == 0 || (pen.dash.is_none() && 2.0 * radius as f64 <= pen.width) =>
        {
            let outer = radius as f64 + outline::ring_swell(drawing, pen) + pen.width / 2.0;
            let mut disc = Path::new(filler.region(0.0), 0.0);
            disc.follow(Curve::circular(center.into(), outer, 0.0, 360.0), 0.0);
            filler.add(disc.vertices.iter().map(|vertex| vertex.at));
        }
        _ => {
            let paths = outline::stroke_paths(drawing, pen, filler.region(pen.reach()));
            for (index, path) in paths.iter().enumerate() {
                let is_end = [index == 0, index + 1 == paths.len()];
                wide_stroke::stroke(
                    path,
                    pen,
                    [0, 1].map(|end| if is_end[end] { trim[end] } else { 0.0 }),
                    filler,
                );
            }
        }
    }
}
