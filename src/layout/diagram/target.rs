//! A box or a shape as connectors see it.

use std::cell::OnceCell;

use crate::base::{Outline, Rect, Segment, Transform, Vector};
use crate::render::AnyPrimitive;

/// Right, down, left and up. A side is named by the direction in which it faces.
pub const WAYS: [Vector; 4] =
    [Vector::new(1.0, 0.0), Vector::new(0.0, 1.0), Vector::new(-1.0, 0.0), Vector::new(0.0, -1.0)];
pub const SIDES: [&str; 4] = ["right", "bottom", "left", "top"];

/// How far from a box an elbow passes, where no gap between cells decides that.
pub const CLEARANCE: f64 = 24.0;

/// A piece of the outer edge of a stroke: a point on it, and its outward normal.
type Edge = (Vector, Vector);

/// Its outline is convex.
pub struct Target {
    shape: AnyPrimitive,
    stroke_width: f64,
    to_view: Transform,
    /// Made when a connector first needs them: they would be most of a large diagram's memory.
    edges: OnceCell<Box<[Edge]>>,
    pub bounds: Rect,
    pub center: Vector,
    /// The lines along which elbows pass it.
    pub lanes: Rect,
    /// Whether elbows go round it. They enter a frame.
    pub is_solid: bool,
    pub is_in_a_cell: bool,
    /// Whether its sides are straight, so that an end can move along one and still meet it squarely.
    pub is_square: bool,
}

/// Points along an outline, close enough to stand for it.
pub fn flattened(outline: &Outline) -> Vec<Vector> {
    let mut points = Vec::new();
    for (from, segment) in Segment::with_starts(&outline.segments) {
        match segment {
            Segment::Arc(arc) => {
                let radius = arc.u.length().max(arc.v.length());
                let steps =
                    (arc.sweep.abs() / 90.0 * radius.sqrt().clamp(2.0, 64.0) * 2.0).ceil().max(1.0);
                points.extend(
                    (1..=steps as u32)
                        .map(|step| arc.at(arc.start + arc.sweep * f64::from(step) / steps)),
                );
            }
            Segment::Cubic(controls) => points.extend((1..=16).map(|step| {
                let (t, [b, c, d]) = (f64::from(step) / 16.0, **controls);
                let [ab, bc, cd] = [from.toward(b, t), b.toward(c, t), c.toward(d, t)];
                ab.toward(bc, t).toward(bc.toward(cd, t), t)
            })),
            other => points.extend(other.end()),
        }
    }
    points
}

/// The box around a shape without its stroke, and the outer edges of that stroke.
fn outer_edges(shape: &AnyPrimitive, stroke_width: f64, to_view: Transform) -> (Rect, Vec<Edge>) {
    let points =
        Vec::from_iter(flattened(&shape.outline()).into_iter().map(|at| to_view.point(at)));
    let inner = Rect::around(points.iter().copied()).unwrap_or(Rect::at(to_view.offset));
    let reach = stroke_width / 2.0 * to_view.mean_factor();
    let mut edges = Vec::with_capacity(points.len() + WAYS.len());
    for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
        if (to - from).length() > 1e-6 {
            let normal = (to - from).unit().normal();
            let normal =
                if normal.dot(from - inner.center()) < 0.0 { normal * -1.0 } else { normal };
            edges.push((from + normal * reach, normal));
        }
    }
    (inner, edges)
}

impl Target {
    pub fn new(shape: AnyPrimitive, stroke_width: f64, to_view: Transform) -> Self {
        let (inner, edges) = outer_edges(&shape, stroke_width, to_view);
        let bounds = inner.grown(stroke_width / 2.0 * to_view.mean_factor());
        Self {
            shape,
            stroke_width,
            to_view,
            edges: OnceCell::new(),
            bounds,
            center: inner.center(),
            lanes: bounds.grown(CLEARANCE),
            is_solid: true,
            is_in_a_cell: false,
            is_square: WAYS
                .iter()
                .all(|way| edges.iter().any(|edge| edge.1.dot(*way) > 1.0 - 1e-9)),
        }
    }

    fn edges(&self) -> &[Edge] {
        self.edges.get_or_init(|| {
            let (_, mut edges) = outer_edges(&self.shape, self.stroke_width, self.to_view);
            // The sides of its bounds also end a shape that has no area.
            let Rect { min, max } = self.bounds;
            edges.extend([max, max, min, min].into_iter().zip(WAYS));
            edges.into()
        })
    }

    /// Where the line from `inside` along `way` leaves it.
    pub fn exit(&self, inside: Vector, way: Vector) -> Vector {
        let facing = self.edges().iter().filter(|edge| edge.1.dot(way) > 1e-9);
        let distances = facing.map(|&(at, normal)| (at - inside).dot(normal) / normal.dot(way));
        inside + way * distances.reduce(f64::min).unwrap_or(0.0)
    }

    /// Whether a line passes through it, and does not only graze its stroke.
    pub fn is_crossed(&self, from: Vector, to: Vector) -> bool {
        const DEPTH: f64 = 3.0;
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for &(at, normal) in self.edges() {
            let [start, end] = [from, to].map(|point| (point - at).dot(normal) + DEPTH);
            match (start > 0.0, end > 0.0) {
                (true, true) => return false,
                (true, false) => enters = enters.max(start / (start - end)),
                (false, true) => leaves = leaves.min(start / (start - end)),
                (false, false) => {}
            }
        }
        enters < leaves
    }

    /// The side that a point of its outline belongs to.
    pub fn side_of(&self, at: Vector) -> usize {
        let (offset, size) = (at - self.center, self.bounds.size());
        let axis = usize::from(offset.y.abs() * size.x > offset.x.abs() * size.y);
        axis + 2 * usize::from(offset[axis] < 0.0)
    }

    /// Points along its outline, and the first again.
    pub fn rim(&self) -> Vec<Vector> {
        let own = outer_edges(&self.shape, self.stroke_width, self.to_view).1;
        own.iter().chain(own.first()).map(|edge| edge.0).collect()
    }

    /// How far from its middle an end can lie on a side that is crossed along `axis`.
    pub fn slack(&self, axis: usize) -> f64 {
        let half = self.bounds.size()[1 - axis] / 2.0;
        if self.is_square { (half - 7.0).max(half / 2.0) } else { half * 0.6 }
    }
}
