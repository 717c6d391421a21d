//! The one kind of path that every shape can be written as.

use super::{Transform, Vector};

/// Any number of subpaths, each of which begins with a `Move`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    pub segments: Vec<Segment>,
}

/// Curves are boxed, so that a path of a million straight segments stays small.
#[derive(Clone, Debug, PartialEq)]
pub enum Segment {
    Move(Vector),
    Line(Vector),
    /// Two control points, and the end.
    Cubic(Box<[Vector; 3]>),
    /// It starts where the segment before it ends.
    Arc(Box<Arc>),
    Close,
}

/// The points `center + u cos t + v sin t`, for t from `start` to `start + sweep` degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub center: Vector,
    pub u: Vector,
    pub v: Vector,
    pub start: f64,
    /// From -360 to 360.
    pub sweep: f64,
}

impl Arc {
    /// A part of an ellipse whose axes are horizontal and vertical.
    pub fn upright(center: Vector, radii: Vector, start: f64, sweep: f64) -> Self {
        Self { center, u: Vector::new(radii.x, 0.0), v: Vector::new(0.0, radii.y), start, sweep }
    }

    pub fn at(&self, degrees: f64) -> Vector {
        let heading = Vector::heading(degrees);
        self.center + (self.u * heading.x + self.v * heading.y)
    }

    pub fn ends(&self) -> [Vector; 2] {
        [self.start, self.start + self.sweep].map(|degrees| self.at(degrees))
    }
}

impl Outline {
    /// Straight segments through `points`.
    pub fn through(points: impl IntoIterator<Item = Vector>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().map(Segment::Move);
        Self { segments: first.into_iter().chain(points.map(Segment::Line)).collect() }
    }

    pub fn move_to(&mut self, to: Vector) {
        self.segments.push(Segment::Move(to));
    }

    pub fn line_to(&mut self, to: Vector) {
        self.segments.push(Segment::Line(to));
    }

    pub fn cubic_to(&mut self, first: Vector, second: Vector, to: Vector) {
        self.segments.push(Segment::Cubic(Box::new([first, second, to])));
    }

    /// Goes straight to the start of `arc`, or begins there if no subpath is open, and along it.
    pub fn arc(&mut self, arc: Arc) {
        let [start, _] = arc.ends();
        match self.segments.last().and_then(Segment::end) {
            None => self.move_to(start),
            Some(end) if end != start => self.line_to(start),
            Some(_) => {}
        }
        self.segments.push(Segment::Arc(Box::new(arc)));
    }

    pub fn closed(mut self) -> Self {
        self.segments.push(Segment::Close);
        self
    }

    pub fn transformed(mut self, transform: Transform) -> Self {
        for segment in &mut self.segments {
            match segment {
                Segment::Move(to) | Segment::Line(to) => *to = transform.point(*to),
                Segment::Cubic(points) => **points = points.map(|at| transform.point(at)),
                Segment::Arc(arc) => {
                    arc.center = transform.point(arc.center);
                    [arc.u, arc.v] = [arc.u, arc.v].map(|axis| transform.direction(axis));
                }
                Segment::Close => {}
            }
        }
        self
    }
}

impl Segment {
    /// Where it ends, which a `Close` does not know.
    pub fn end(&self) -> Option<Vector> {
        match self {
            Self::Move(to) | Self::Line(to) => Some(*to),
            Self::Cubic(points) => Some(points[2]),
            Self::Arc(arc) => Some(arc.ends()[1]),
            Self::Close => None,
        }
    }
}
