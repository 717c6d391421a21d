//! Bézier curves and elliptical arcs, and the straight pieces that stand in for them.

use crate::base::{EllipticArc, Rect, Region, Segment, Vector};

#[derive(Clone, Copy, Debug)]
pub enum Curve {
    /// A cubic, whose parameter runs from 0 to 1.
    Bezier([Vector; 4]),
    /// The parameter is the angle in degrees, rising from `start` to `end`.
    Arc { center: Vector, radii: Vector, start: f64, end: f64 },
    /// Any part of any ellipse, either way round. The parameter runs from 0 to 1.
    Elliptic(EllipticArc),
}

impl Curve {
    /// The curve of a segment that starts at `from`, unless it is straight.
    pub fn of(from: Vector, segment: &Segment) -> Option<Self> {
        match segment {
            Segment::Cubic(points) => Some(Self::Bezier([from, points[0], points[1], points[2]])),
            Segment::Arc(arc) => Some(Self::Elliptic(**arc)),
            Segment::Move(_) | Segment::Line(_) | Segment::Close => None,
        }
    }

    /// An arc of no length still has a direction, but a cubic has none.
    pub fn is_a_point(&self) -> bool {
        matches!(self, Self::Bezier(points) if *points == [points[0]; 4])
    }

    pub fn is_over_a_half_turn(&self) -> bool {
        matches!(self, Self::Elliptic(arc) if arc.sweep.abs() > 180.0)
    }

    /// The control points of the cubic that is this quadratic.
    pub fn raise(from: Vector, control: Vector, to: Vector) -> [Vector; 4] {
        [from, from.toward(control, 2.0 / 3.0), to.toward(control, 2.0 / 3.0), to]
    }

    /// The control points of a cubic, from those of a cubic or a quadratic.
    pub fn cubic(points: &[Vector]) -> [Vector; 4] {
        points.try_into().unwrap_or_else(|_| Self::raise(points[0], points[1], points[2]))
    }

    pub fn circular(center: Vector, radius: f64, start: f64, sweep: f64) -> Self {
        Self::Arc { center, radii: Vector::new(radius, radius), start, end: start + sweep }
    }

    pub fn moved(mut self, shift: Vector) -> Self {
        match &mut self {
            Self::Bezier(points) => *points = points.map(|at| at + shift),
            Self::Arc { center, .. } | Self::Elliptic(EllipticArc { center, .. }) => {
                *center = *center + shift;
            }
        }
        self
    }

    /// An arc with `extra` added to its radii.
    pub fn grown(mut self, extra: f64) -> Self {
        if let Self::Arc { radii, .. } = &mut self {
            *radii = *radii + Vector::new(extra, extra);
        }
        self
    }

    pub fn domain(&self) -> (f64, f64) {
        match *self {
            Self::Bezier(_) | Self::Elliptic(_) => (0.0, 1.0),
            Self::Arc { start, end, .. } => (start, end),
        }
    }

    pub fn at(&self, t: f64) -> Vector {
        match *self {
            Self::Bezier([.., end]) if t == 1.0 => end,
            Self::Bezier([a, b, c, d]) => {
                let (ab, bc, cd) = (a.toward(b, t), b.toward(c, t), c.toward(d, t));
                ab.toward(bc, t).toward(bc.toward(cd, t), t)
            }
            Self::Arc { center, radii, .. } => {
                let heading = Vector::heading(t);
                center + Vector::new(heading.x * radii.x, heading.y * radii.y)
            }
            Self::Elliptic(arc) => arc.at(arc.start + arc.sweep * t),
        }
    }

    /// The direction of travel, of length 1.
    pub fn heading(&self, t: f64) -> Vector {
        let direction = match *self {
            Self::Bezier([a, b, c, d]) => {
                let tangent = (b - a).toward(c - b, t).toward((c - b).toward(d - c, t), t);
                // The tangent vanishes where a control point lies on its end, so try chords next.
                let chords = [tangent, if t < 0.5 { c - a } else { d - b }, d - a];
                chords.into_iter().find(|&chord| chord != Vector::ZERO).unwrap_or(Vector::ZERO)
            }
            Self::Arc { center, radii, .. } => {
                EllipticArc::upright(center, radii, 0.0, 1.0).direction(t)
            }
            Self::Elliptic(arc) => arc.direction(arc.start + arc.sweep * t),
        };
        direction.unit()
    }

    fn hull(&self) -> Rect {
        match *self {
            Self::Bezier([a, b, c, d]) => Rect::spanning(a, b).including(c).including(d),
            Self::Arc { center, radii, .. } => Rect { min: center - radii, max: center + radii },
            Self::Elliptic(arc) => arc.bounds(),
        }
    }

    /// Upper bounds on the lengths of the first and second derivatives.
    fn speed_and_bend(&self) -> (f64, f64) {
        match *self {
            Self::Bezier([a, b, c, d]) => {
                let (first, middle, last) = (b - a, c - b, d - c);
                let leg = first.length().max(middle.length()).max(last.length());
                (3.0 * leg, 6.0 * (middle - first).length().max((last - middle).length()))
            }
            Self::Arc { radii, .. } => {
                let speed = radii.x.max(radii.y).to_radians();
                (speed, speed.to_radians())
            }
            Self::Elliptic(EllipticArc { u, v, sweep, .. }) => {
                let radius = (u.dot(u).max(v.dot(v)) + u.dot(v).abs()).sqrt();
                let turn = sweep.abs().to_radians();
                (radius * turn, radius * turn * turn)
            }
        }
    }

    /// Calls `emit` with the parameter and position of each corner, the ends included.
    ///
    /// The corners lie on a grid of parameters that depends on the curve alone. Far from `region`
    /// most are left out, which changes nothing inside it. A whole turn has at least `min_pieces`.
    pub fn flatten(&self, region: Region, min_pieces: f64, mut emit: impl FnMut(f64, Vector)) {
        let (speed, bend) = self.speed_and_bend();
        let needed =
            |period: f64| (period * (bend / (8.0 * region.tolerance)).sqrt()).max(min_pieces);
        let step = match self {
            Self::Bezier(_) => 1.0 / needed(1.0).ceil().max(1.0),
            Self::Elliptic(arc) => {
                let eighths = (arc.sweep.abs() / 45.0).ceil().max(1.0);
                1.0 / ((needed(1.0) / eighths).ceil().max(1.0) * eighths)
            }
            // A multiple of eight keeps a circle's symmetries.
            Self::Arc { .. } => 45.0 / (needed(360.0) / 8.0).ceil().max(1.0),
        };
        let (start, end) = self.domain();
        let (first, last) = ((start / step).floor() as i64, (end / step).ceil() as i64);
        let parameter = |index: i64| (index as f64 * step).clamp(start, end);
        let corner = |index: i64, t: f64| Corner { index, t, at: self.at(t) };
        // A stroke's edge along one piece depends on the pieces beside it.
        let region = region.grown(2.0 * speed * step);

        let mut from = corner(first, start);
        emit(from.t, from.at);
        if region.encloses(self.hull()) {
            for t in (first + 1..last).map(parameter) {
                emit(t, self.at(t));
            }
            return emit(end, self.at(end));
        }
        // Halve each piece for as long as the curve along it may reach the region.
        let mut ahead = vec![corner(last, end)];
        while let Some(&to) = ahead.last() {
            let deviation = bend * (to.t - from.t) * (to.t - from.t) / 8.0;
            let middle = from.index + (to.index - from.index) / 2;
            if middle > from.index && region.grown(deviation).crossing(from.at, to.at).is_some() {
                ahead.push(corner(middle, parameter(middle)));
            } else {
                emit(to.t, to.at);
                from = to;
                ahead.pop();
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Corner {
    index: i64,
    t: f64,
    at: Vector,
}

/// How distances along a path are measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Metric {
    Length,
    /// The pixels of a thin line: one for each along the longer axis.
    Steps,
}

impl Metric {
    pub fn of(self, offset: Vector) -> f64 {
        match self {
            Self::Length => offset.length(),
            Self::Steps => offset.x.abs().max(offset.y.abs()),
        }
    }
}

/// Distances along a curve. They come from a fixed table, so dashes never depend on the clip box.
pub struct Ruler {
    start: f64,
    end: f64,
    marks: Vec<f64>,
}

impl Ruler {
    const INTERVALS: u32 = 256;

    pub fn new(curve: &Curve, metric: Metric) -> Self {
        let (start, end) = curve.domain();
        let mut marks = vec![0.0];
        match curve {
            Curve::Arc { radii, .. } if radii.x == radii.y && metric == Metric::Length => {
                marks.push(radii.x * (end - start).to_radians());
            }
            Curve::Elliptic(EllipticArc { u, v, sweep, .. })
                if u.dot(*u) == v.dot(*v) && u.dot(*v) == 0.0 && metric == Metric::Length =>
            {
                marks.push(u.length() * sweep.abs().to_radians());
            }
            _ => {
                let (mut from, mut length) = (curve.at(start), 0.0);
                for mark in 1..=Self::INTERVALS {
                    let fraction = f64::from(mark) / f64::from(Self::INTERVALS);
                    let to = curve.at(start + (end - start) * fraction);
                    length += metric.of(to - from);
                    marks.push(length);
                    from = to;
                }
            }
        }
        Self { start, end, marks }
    }

    pub fn distance(&self, t: f64) -> f64 {
        if t <= self.start || self.end <= self.start {
            return 0.0;
        }
        let intervals = self.marks.len() - 1;
        let position = (t - self.start) / (self.end - self.start) * intervals as f64;
        let index = (position as usize).min(intervals - 1);
        self.marks[index] + (self.marks[index + 1] - self.marks[index]) * (position - index as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::bounds;

    fn corners(curve: Curve, region: Region) -> Vec<Vector> {
        let mut corners = Vec::new();
        curve.flatten(region, 1.0, |_, at| corners.push(at));
        corners
    }

    #[test]
    fn pieces_stay_within_the_tolerance() {
        let circle = Curve::circular(Vector::default(), 300.0, 0.0, 360.0);
        for pair in corners(circle, Region::near(bounds(0, 0, 0, 0), 400.0)).windows(2) {
            assert!((pair[0].length() - 300.0).abs() < 1e-9);
            assert!(300.0 - pair[0].toward(pair[1], 0.5).length() <= 1.0 / 64.0);
        }
    }

    #[test]
    fn a_huge_curve_has_few_corners_away_from_the_region() {
        let circle = Curve::circular(Vector::new(0.0, 1e9), 1e9, 0.0, 360.0);
        assert!(corners(circle, Region::near(bounds(0, 0, 999, 999), 0.0)).len() < 100);
    }

    #[test]
    fn a_ruler_measures_a_parabola() {
        // The length of y = x² from 0 to 1 is sqrt(5) / 2 + asinh(2) / 4.
        let expected = 100.0 * (5.0_f64.sqrt() / 2.0 + 2.0_f64.asinh() / 4.0);
        let [a, b, c] = [(0.0, 0.0), (50.0, 0.0), (100.0, 100.0)].map(|(x, y)| Vector::new(x, y));
        let ruler = Ruler::new(&Curve::Bezier(Curve::raise(a, b, c)), Metric::Length);
        assert!((ruler.distance(1.0) - expected).abs() < 1e-3);
    }
}
