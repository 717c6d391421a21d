//! SVG path data to an outline.

use svgtypes::{PathParser, PathSegment};

use crate::base::limits::COORDINATE;
use crate::base::{EllipticArc, Fault, Outline, Segment, Transform, Vector, limits, quoted};
use crate::raster::curve::Curve;

const HELP: &str =
    "start with M, and give each of M L H V C S Q T A Z its numbers, as in \"M 0 0 L 10 5\"";

/// A fault comes with its offset in `text`.
pub fn parse(text: &str) -> Result<Outline, (usize, Fault)> {
    let mut pen = Tracer::default();
    for segment in PathParser::from(text) {
        pen.follow(segment.map_err(|error| broken(text, &error))?).map_err(|fault| (0, fault))?;
    }
    pen.drop_idle_move();
    if pen.outline.segments.is_empty() {
        return Err((0, Fault::new("the path data draws nothing", HELP)));
    }
    let hull = pen.outline.hull();
    [hull.min, hull.max].into_iter().try_for_each(checked).map_err(|fault| (0, fault))?;
    Ok(pen.outline)
}

fn broken(text: &str, error: &svgtypes::Error) -> (usize, Fault) {
    use svgtypes::Error::{InvalidChar, InvalidNumber, InvalidString, UnexpectedData};
    let found = match error {
        UnexpectedData(position)
        | InvalidNumber(position)
        | InvalidChar(_, position)
        | InvalidString(_, position) => text.char_indices().nth(position.saturating_sub(1)),
        _ => None,
    };
    match found {
        Some((offset, _)) => {
            let near: String = text[offset..].chars().take(12).collect();
            (offset, Fault::new(format!("the path data is broken at {}", quoted(&near)), HELP))
        }
        None => (
            text.floor_char_boundary(text.len().saturating_sub(1)),
            Fault::new("the path data ends before its last command does", HELP),
        ),
    }
}

fn checked(at: Vector) -> Result<(), Fault> {
    limits::within(at.x, -COORDINATE, COORDINATE)?;
    limits::within(at.y, -COORDINATE, COORDINATE)?;
    Ok(())
}

#[derive(Default)]
struct Tracer {
    outline: Outline,
    at: Vector,
    start: Vector,
    /// The control point that an `S` would mirror, and the one that a `T` would.
    cubic_control: Option<Vector>,
    quadratic_control: Option<Vector>,
}

impl Tracer {
    fn follow(&mut self, segment: PathSegment) -> Result<(), Fault> {
        let from = self.at;
        let cubic_control = self.cubic_control.take();
        let quadratic_control = self.quadratic_control.take();
        let point =
            |x: f64, y: f64| Vector::new(x, y) + if segment.is_abs() { Vector::ZERO } else { from };
        let mirrored =
            |control: Option<Vector>| control.map_or(from, |control| from + (from - control));
        if self.outline.segments.last() == Some(&Segment::Close) {
            self.outline.move_to(from);
        }
        match segment {
            PathSegment::MoveTo { x, y, .. } => {
                self.drop_idle_move();
                self.start = point(x, y);
                self.outline.move_to(self.start);
            }
            PathSegment::LineTo { x, y, .. } => self.outline.line_to(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => {
                self.outline.line_to(Vector::new(point(x, 0.0).x, from.y))
            }
            PathSegment::VerticalLineTo { y, .. } => {
                self.outline.line_to(Vector::new(from.x, point(0.0, y).y))
            }
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                self.cubic(point(x1, y1), point(x2, y2), point(x, y))?
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                self.cubic(mirrored(cubic_control), point(x2, y2), point(x, y))?
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                self.quadratic(point(x1, y1), point(x, y))?
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                self.quadratic(mirrored(quadratic_control), point(x, y))?
            }
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                let (radii, to) = (Vector::new(rx.abs(), ry.abs()), point(x, y));
                [radii, to, Vector::new(x_axis_rotation, 0.0)].into_iter().try_for_each(checked)?;
                match arc([from, to], radii, x_axis_rotation, large_arc, sweep) {
                    Some(arc) => self.outline.segments.push(Segment::Arc(arc.into())),
                    None => self.outline.line_to(to),
                }
                self.at = to;
                return Ok(());
            }
            PathSegment::ClosePath { .. } => self.outline.segments.push(Segment::Close),
        }
        self.at = self.outline.segments.last().and_then(Segment::end).unwrap_or(self.start);
        checked(self.at)
    }

    /// A subpath of nothing but its start draws nothing, and must not take an arrowhead.
    fn drop_idle_move(&mut self) {
        self.outline.segments.pop_if(|last| matches!(last, Segment::Move(_)));
    }

    fn cubic(&mut self, first: Vector, second: Vector, to: Vector) -> Result<(), Fault> {
        self.outline.cubic_to(first, second, to);
        self.cubic_control = Some(second);
        checked(first).and(checked(second))
    }

    fn quadratic(&mut self, control: Vector, to: Vector) -> Result<(), Fault> {
        let [_, first, second, _] = Curve::raise(self.at, control, to);
        self.outline.cubic_to(first, second, to);
        self.quadratic_control = Some(control);
        checked(control)
    }
}

/// SVG's arc between two points, or `None` where that is a straight line. It is worked out where
/// the ellipse is the unit circle.
fn arc(
    [from, to]: [Vector; 2],
    radii: Vector,
    turn: f64,
    is_large: bool,
    toward_y: bool,
) -> Option<EllipticArc> {
    let shape = Transform::scale(radii.x, radii.y).then(Transform::rotate(turn));
    let half_chord = shape.inverse().direction((to - from) * 0.5);
    let length = half_chord.length();
    if !(1e-12..1e12).contains(&length) {
        return None;
    }
    // Radii that cannot span the chord grow until they do.
    let growth = length.max(1.0);
    let (half_chord, length) = (half_chord * (1.0 / growth), length / growth);
    let rise = (1.0 - length * length).max(0.0).sqrt();
    let center = half_chord.unit().normal() * if is_large == toward_y { rise } else { -rise };
    let small = 2.0 * Vector::new(rise, length).degrees();
    Some(EllipticArc {
        center: from.toward(to, 0.5) + shape.direction(center) * growth,
        u: shape.x_axis * growth,
        v: shape.y_axis * growth,
        start: (-half_chord - center).degrees(),
        sweep: if is_large { 360.0 - small } else { small } * if toward_y { 1.0 } else { -1.0 },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_forms_mean_the_long_ones() {
        for (short, long) in [
            ("m1 2 3 4h5v-1zl1 1", "M1 2 L4 6 L9 6 L9 5 Z M1 2 L2 3"),
            ("M0 0c0 3 3 6 6 6s6-3 6-6", "M0 0 C0 3 3 6 6 6 C9 6 12 3 12 0"),
            ("M0 0q3 6 6 0t6 0", "M0 0 C2 4 4 4 6 0 C8 -4 10 -4 12 0"),
            ("M9 9M0 0A0 5 0 0 0 4 4", "M0 0 L4 4"),
        ] {
            assert_eq!(parse(short), parse(long), "{short}");
        }
    }

    #[test]
    fn the_flags_choose_among_the_four_arcs() {
        for (flags, center, sweep) in [
            ("0 1", (0.0, 10.0), 90.0),
            ("0 0", (10.0, 0.0), -90.0),
            ("1 1", (10.0, 0.0), 270.0),
            ("1 0", (0.0, 10.0), -270.0),
        ] {
            let outline = parse(&format!("M0 0 A10 10 30 {flags} 10 10")).unwrap();
            let Segment::Arc(arc) = &outline.segments[1] else { panic!() };
            let errors = [
                arc.center - Vector::new(center.0, center.1),
                arc.ends()[0],
                arc.ends()[1] - Vector::new(10.0, 10.0),
            ];
            assert!(
                errors.iter().all(|error| error.length() < 1e-9)
                    && (arc.sweep - sweep).abs() < 1e-9,
                "{arc:?}"
            );
        }
    }

    #[test]
    fn broken_data_is_located() {
        for (text, offset) in
            [("L 1 2", 0), ("M 0 0 L 5 x 7", 10), ("M 0 0 L 5", 8), ("", 0), ("M0 0L1e99 0", 0)]
        {
            assert_eq!(parse(text).unwrap_err().0, offset, "{text}");
        }
    }
}
