//! A shape's centre line as straight pieces, with the distance along it at each vertex.

use super::curve::{Curve, Metric, Ruler};
use crate::base::{Region, Segment, Vector};

/// Vertices closer than this give no reliable direction, and count as one.
pub const NEGLIGIBLE: f64 = 1.0 / 1024.0;

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub at: Vector,
    pub distance: f64,
    /// A corner of the shape, rather than a bend within a flattened curve.
    pub is_corner: bool,
}

/// Curves are followed closely only near `region`. A closed path ends with its first vertex.
#[derive(Clone)]
pub struct Path {
    pub vertices: Vec<Vertex>,
    pub is_closed: bool,
    pub region: Region,
    pub metric: Metric,
    min_pieces: f64,
}

impl Path {
    /// An empty path whose curves will be fine enough for a stroke of `width`.
    pub fn new(region: Region, width: f64) -> Self {
        // A wide stroke magnifies the angle between a piece and the curve's true direction.
        let min_pieces = (12.0 * width).min(1024.0);
        Self { vertices: Vec::new(), is_closed: false, region, metric: Metric::Length, min_pieces }
    }

    pub fn measured_in(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    pub fn line_to(&mut self, at: Vector) {
        let travelled = self.vertices.last().map_or(0.0, |last| self.metric.of(at - last.at));
        let distance = self.length() + travelled;
        push(&mut self.vertices, Vertex { at, distance, is_corner: true });
    }

    /// Goes straight to the start of `curve` and along it.
    ///
    /// An arc is drawn `swell` further out than it is measured, so its dashes keep their angles.
    pub fn follow(&mut self, curve: Curve, swell: f64) {
        let ruler = Ruler::new(&curve, self.metric);
        let mut start: Option<f64> = None;
        curve.grown(swell).flatten(self.region, self.min_pieces, |t, at| {
            if let Some(start) = start {
                let distance = start + ruler.distance(t);
                push(&mut self.vertices, Vertex { at, distance, is_corner: t == curve.domain().1 });
            } else {
                self.line_to(at);
                start = Some(self.length());
            }
        });
    }

    /// Follows a whole subpath, moved by `shift`.
    pub fn along(mut self, subpath: &[Segment], shift: Vector) -> Self {
        for (from, segment) in Segment::with_starts(subpath) {
            match (Curve::of(from, segment), segment.end()) {
                (Some(curve), _) => self.follow(curve.moved(shift), 0.0),
                (None, Some(to)) => self.line_to(to + shift),
                (None, None) => self.close(),
            }
        }
        self
    }

    pub fn close(&mut self) {
        self.line_to(self.vertices[0].at);
        self.is_closed = true;
    }

    pub fn length(&self) -> f64 {
        self.vertices.last().map_or(0.0, |last| last.distance)
    }

    /// The index of the vertex that begins the piece at `distance`.
    fn piece_at(&self, distance: f64) -> usize {
        let passed = self.vertices.partition_point(|vertex| vertex.distance <= distance);
        passed.min(self.vertices.len() - 1).saturating_sub(1)
    }

    fn ends_of(&self, piece: usize) -> (Vertex, Vertex) {
        (self.vertices[piece], self.vertices[(piece + 1).min(self.vertices.len() - 1)])
    }

    pub fn vertex_at(&self, distance: f64) -> Vertex {
        let (from, to) = self.ends_of(self.piece_at(distance));
        if distance >= to.distance {
            return to;
        }
        let fraction = (distance - from.distance) / (to.distance - from.distance);
        Vertex { at: from.at.toward(to.at, fraction), distance, is_corner: false }
    }

    pub fn heading_at(&self, distance: f64) -> Vector {
        let (from, to) = self.ends_of(self.piece_at(distance));
        (to.at - from.at).unit()
    }

    /// The vertices of the stretch between two distances: at least one.
    pub fn stretch(&self, from: f64, to: f64) -> Vec<Vertex> {
        let mut stretch = vec![self.vertex_at(from)];
        let between = &self.vertices[self.piece_at(from) + 1..=self.piece_at(to)];
        for &vertex in between.iter().chain([&self.vertex_at(to)]) {
            push(&mut stretch, vertex);
        }
        stretch
    }

    /// For each piece that enters the region, in order, the distances between which it is inside.
    pub fn visible_stretches(&self) -> impl Iterator<Item = (f64, f64)> {
        self.vertices.windows(2).filter_map(|piece| {
            let (enter, leave) = self.region.crossing(piece[0].at, piece[1].at)?;
            let length = piece[1].distance - piece[0].distance;
            Some((piece[0].distance + length * enter, piece[0].distance + length * leave))
        })
    }
}

/// Adds a vertex. Where two coincide, prefer a corner: its position never depends on the region.
pub fn push(vertices: &mut Vec<Vertex>, vertex: Vertex) {
    match vertices.last_mut() {
        Some(last) if (vertex.at - last.at).length() < NEGLIGIBLE => {
            if vertex.is_corner && !last.is_corner {
                *last = vertex;
            }
        }
        _ => vertices.push(vertex),
    }
}
