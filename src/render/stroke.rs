//! A shape's stroke: its outline with dashes and arrowheads, or its text.

use std::f64::consts::SQRT_2;

use super::{hairline, outline};
use crate::geometry::{Bounds, Region, Transform};
use crate::raster::arrow::{self, Head};
use crate::raster::circle::Circle;
use crate::raster::curve::Curve;
use crate::raster::dash::Dash;
use crate::raster::filler::{FillRule, Filler, Sampling};
use crate::raster::path::Path;
use crate::raster::pen::{Arrow, Pen};
use crate::raster::union::Union;
use crate::raster::{FULL, Sink, stroke};
use crate::scene::{Geometry, Item};

/// How far from a shape's centre line `pen` can paint.
pub fn reach(pen: &Pen) -> i64 {
    let head = if pen.arrow == Arrow::None { 0.0 } else { arrow::reach(pen.arrow_size) };
    pen.reach().max(head) as i64 + 3
}

pub fn draw(item: &Item, y_is_up: bool, clip: Bounds, sink: &mut impl Sink) {
    match (&item.geometry, &item.pen) {
        (Geometry::Line(line), None) => item.algorithm.for_lines().draw(*line, clip, sink),
        (Geometry::Circle(circle), None) => item.algorithm.for_circles().draw(*circle, clip, sink),
        (Geometry::Text(text), _) => {
            let upright = Transform::scale(1.0, if y_is_up { -1.0 } else { 1.0 });
            text.0.draw(upright.then(text.1), clip, sink);
        }
        _ => draw_parts(item, clip, sink),
    }
}

fn draw_parts(item: &Item, clip: Bounds, sink: &mut impl Sink) {
    let (pen, smooth) = (item.pen(), item.algorithm.is_smooth());
    let heads = heads(item);

    let shaft = shaft_pen(pen, &heads);
    let is_hairline = match smooth {
        // An anti-aliased curve has no algorithm of its own: it is a stroke one pixel wide.
        true => pen.is_hairline() && !matches!(item.geometry, Geometry::Bezier(_)),
        // A dot that is narrower than a pixel's diagonal can slip between the centres of pixels.
        false if pen.dash.as_ref().is_some_and(Dash::is_fine) => pen.width < SQRT_2,
        false => pen.is_hairline(),
    };
    let how = (clip, Sampling::classic(smooth), FillRule::NonZero);
    let trace = |filler: &mut Filler| {
        if !is_hairline {
            let trim = heads.each_ref().map(|head| head.as_ref().map_or(0.0, |head| head.trim));
            add_shaft(item, &shaft, trim, filler);
        }
        heads.iter().flatten().for_each(|head| filler.add(head.corners));
    };
    if !is_hairline && (smooth || pen.arrow == Arrow::None) {
        return Filler::fill_traced(how, &trace, sink);
    }

    let mut union = Union::new(clip);
    if is_hairline {
        hairline::draw(&item.geometry, item.algorithm, pen.dash.as_ref(), clip, &mut union);
    }
    if pen.arrow != Arrow::None {
        Filler::fill_traced(how, &trace, &mut union);
    }
    for (head, tip) in heads.iter().zip(item.geometry.ends().into_iter().flatten()) {
        // A sharp tip can slip between the centres of pixels.
        if head.is_some() && !smooth && clip.contains(tip) {
            union.pixel(tip, FULL);
        }
    }
    union.send(sink);
}

fn heads(item: &Item) -> [Option<Head>; 2] {
    let (size, count) = (item.pen().arrow_size, item.pen().head_count());
    [0, 1].map(|end| {
        let tip = item.geometry.ends().filter(|_| item.pen().heads()[end])?[end];
        let path = outline::stroke_path(item, Region::near(Bounds::at(tip), size + 1.0));
        Some(arrow::head(&path, end, size, count))
    })
}

/// Where the heads have shrunk, the shaft shrinks with them.
fn shaft_pen(pen: &Pen, heads: &[Option<Head>; 2]) -> Pen {
    let factor = heads.iter().flatten().next().map_or(1.0, |head| head.size / pen.arrow_size);
    Pen { width: (pen.width * factor).max(1.0), ..pen.clone() }
}

pub fn add_shaft(item: &Item, pen: &Pen, trim: [f64; 2], filler: &mut Filler) {
    let clip = filler.clip();
    match item.geometry {
        // A ring with no hole is a disc.
        Geometry::Circle(Circle { center, radius })
            if radius == 0 || (pen.dash.is_none() && 2.0 * radius as f64 <= pen.width) =>
        {
            let outer = radius as f64 + outline::ring_swell(item) + pen.width / 2.0;
            let mut disc = Path::new(Region::near(clip, 0.0), 0.0);
            disc.follow(Curve::circular(center.into(), outer, 0.0, 360.0), 0.0);
            filler.add(disc.vertices.iter().map(|vertex| vertex.at));
        }
        _ => {
            let path = outline::stroke_path(item, Region::near(clip, pen.reach()));
            stroke::stroke(&path, pen, trim, filler);
        }
    }
}
