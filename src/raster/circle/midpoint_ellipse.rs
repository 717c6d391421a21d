//! The midpoint ellipse of graphics courses, in two regions.
//!
//! One quadrant from (0, ry). Region 1 steps along x while the curve is flatter than 45 degrees,
//! and region 2 along y. Where that stops short of a flat tip, the last row is completed. p is kept
//! in quarters, so that it is whole. Where the regions meet has no closed form, so a clipped
//! ellipse is walked from its start, and `check_limits` limits its size.

use super::octant::{DIAGONAL, HORIZONTAL, VERTICAL};
use crate::base::limits::MIDPOINT_ELLIPSE_RADIUS;
use crate::base::{Bounds, Fault, Point, grouped};
use crate::raster::{About, Choice, Step};

pub const ABOUT: About = About {
    rule: "For ellipses too. One quadrant from (0, ry). Region 1, while ry^2 x < rx^2 y: p < 0 is \
           horizontal, else diagonal. Region 2: p > 0 is vertical, else diagonal. A flat tip's row \
           is completed.",
    decision: Some("p"),
    is_anti_aliased: false,
};

pub fn check_limits(radii: Point) -> Result<(), Fault> {
    if radii.x.max(radii.y) <= MIDPOINT_ELLIPSE_RADIUS {
        return Ok(());
    }
    let [radius, limit] = [radii.x.max(radii.y), MIDPOINT_ELLIPSE_RADIUS].map(grouped);
    let message =
        format!("a radius of {radius} is over the limit of {limit} for `midpoint-ellipse`");
    Err(Fault::new(message, "use `midpoint`, which draws the same shape without walking all of it"))
}

pub fn setup(r: i64) -> crate::raster::Setup {
    setup_for(Point::new(r, r))
}

pub fn setup_for(radii: Point) -> crate::raster::Setup {
    let first = |region| {
        let mut choices = steps_for(radii, Bounds::EVERYTHING).flat_map(|step| step.choice);
        choices.find(|choice| choice.region == Some(region)).map(|choice| choice.value())
    };
    let starts = [
        ("p1 = ry^2 - rx^2 ry + rx^2 / 4", 1),
        ("p2 = ry^2 (x + 1/2)^2 + rx^2 (y - 1)^2 - rx^2 ry^2", 2),
    ];
    let mut setup = vec![("rx", radii.x.to_string()), ("ry", radii.y.to_string())];
    setup.extend(starts.into_iter().flat_map(|(formula, region)| Some((formula, first(region)?))));
    setup
}

pub fn steps(r: i64, window: Bounds) -> impl Iterator<Item = Step> {
    steps_for(Point::new(r, r), window)
}

pub fn steps_for(radii: Point, window: Bounds) -> impl Iterator<Item = Step> {
    let (a2, b2) = (radii.x * radii.x, radii.y * radii.y);
    // Four times the ellipse's function, at (x / 2, y / 2). It is small near the curve.
    let function = move |x: i64, y: i64| {
        let [a2, b2, x, y] = [a2, b2, x, y].map(i128::from);
        (b2 * x * x + a2 * y * y - 4 * a2 * b2) as i64
    };
    let mut next = Some(Point::new(0, radii.y));
    let (mut region, mut p) = (1, function(2, 2 * radii.y - 1));

    let all = std::iter::from_fn(move || {
        let here @ Point { x, y } = next?;
        if y == 0 {
            next = (x < radii.x).then_some(here + HORIZONTAL);
            return Some(Step::at(here));
        }
        if region == 1 && b2 * x >= a2 * y {
            (region, p) = (2, function(2 * x + 1, 2 * y - 2));
        }
        let (movement, change) = match region {
            1 if p < 0 => (HORIZONTAL, b2 * (2 * x + 3)),
            1 => (DIAGONAL, b2 * (2 * x + 3) - a2 * (2 * y - 2)),
            _ if p > 0 => (VERTICAL, -a2 * (2 * y - 3)),
            _ => (DIAGONAL, b2 * (2 * x + 2) - a2 * (2 * y - 3)),
        };
        let choice = Choice { decision: p, second_test: None, region: Some(region), movement };
        (next, p) = (Some(here + movement), p + 4 * change);
        Some(Step { choice: Some(choice), ..Step::at(here) })
    });
    all.take_while(move |step| step.pixel.x <= window.max.x && step.pixel.y >= window.min.y)
        .filter(move |step| window.contains(step.pixel))
}
