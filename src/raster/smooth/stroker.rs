//! Turns pieces into the contours of a stroke, as they come.
//!
//! The contours are the sum of a quadrilateral for each piece and a wedge for each join and cap,
//! all wound the same way, so the nonzero rule fills their union. Both edges are extended at
//! once, the right one backwards, so nothing is kept but the last piece.

use super::pieces::{Node, Piece};
use crate::base::{Point, Region, Vector};
use crate::raster::filler::Filler;
use crate::raster::pen::{Cap, Join, Pen, miter_fits};

/// The edge on the side of `Vector::normal`, and the other.
const LEFT: f64 = 1.0;
const RIGHT: f64 = -1.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The pen's cap.
    Cap,
    /// Flat, where an arrowhead takes over.
    UnderHead,
    /// The start of a closed subpath, which its end may come round to join.
    Seam,
}

pub struct Stroker<'a> {
    pen: &'a Pen,
    half: f64,
    has_crisp_ends: bool,
    filler: &'a mut Filler,
    visible: Region,
    /// The latest piece of the stretch in hand. Its far corners are not made yet.
    last: Option<Piece>,
    /// The latest corner of the left edge and of the right.
    edges: [Point; 2],
    seam: Option<Node>,
}

impl<'a> Stroker<'a> {
    pub fn new(pen: &'a Pen, width: f64, has_crisp_ends: bool, filler: &'a mut Filler) -> Self {
        let (half, visible) = (width / 2.0, filler.region(0.0));
        Self {
            pen,
            half,
            has_crisp_ends,
            filler,
            visible,
            last: None,
            edges: [Point::ZERO; 2],
            seam: None,
        }
    }

    pub fn half_width(&self) -> f64 {
        self.half
    }

    /// Where the centre line can be for the stroke to show.
    pub fn reach(&self) -> Region {
        self.visible.grown(self.pen.reach())
    }

    /// Goes on with the stretch in hand, or begins one.
    pub fn add(&mut self, piece: Piece, beginning: Ending) {
        match self.last.replace(piece) {
            Some(last) => self.join(&last, &piece),
            None => self.begin(piece.ends[0], beginning),
        }
        if !piece.is_straight {
            self.unfold(&piece);
        }
    }

    /// Ends the stretch in hand, if there is one.
    pub fn end(&mut self, ending: Ending) {
        let Some(last) = self.last.take() else { return };
        let corners = self.cap(last.ends[1].at, last.ends[1].heading, ending);
        self.filler.side(self.edges[0], corners[0]);
        self.filler.side(corners[1], self.edges[1]);
    }

    /// Ends the subpath.
    pub fn finish(&mut self) {
        let Some(seam) = self.seam.take() else { return self.end(Ending::Cap) };
        let closing = Piece { ends: [seam; 2], is_straight: false, is_after_corner: true };
        self.add(closing, Ending::Cap);
        self.end(Ending::Seam);
    }

    fn begin(&mut self, node: Node, ending: Ending) {
        let [right, left] = self.cap(node.at, -node.heading, ending);
        self.edges = [left, right];
        if ending == Ending::Seam {
            self.seam = Some(node);
        }
    }

    /// Makes the sides of a cap, and returns its first corner and its last.
    fn cap(&mut self, at: Vector, outward: Vector, ending: Ending) -> [Point; 2] {
        let (cap, across) =
            (if ending == Ending::Cap { self.pen.cap } else { Cap::Butt }, outward.normal());
        let middle = if cap == Cap::Square { at + outward * self.half } else { at };
        let is_crisp = self.has_crisp_ends && ending == Ending::Cap && cap != Cap::Round;
        let corners = [LEFT, RIGHT].map(|side| match middle + across * (side * self.half) {
            corner if is_crisp => self.filler.crisp_corner(corner, outward),
            corner => self.filler.corner(corner),
        });
        let mut latest = corners[0];
        if cap == Cap::Round {
            self.round(at, [across, outward], &mut latest, LEFT);
            self.round(at, [outward, -across], &mut latest, LEFT);
        }
        self.filler.side(latest, corners[1]);
        corners
    }

    fn join(&mut self, last: &Piece, next: &Piece) {
        let (at, incoming, outgoing) =
            (next.ends[0].at, last.ends[1].heading, next.ends[0].heading);
        let (sin, cos) = (incoming.cross(outgoing), incoming.dot(outgoing));
        let (from, to) = (incoming.normal(), outgoing.normal());
        let are_straight = last.is_straight && next.is_straight;
        if cos > 0.0 && (self.half * sin).abs() < self.visible.tolerance / 8.0 {
            for side in [LEFT, RIGHT] {
                self.extend(side, last.ends[1].at + from * (side * self.half));
                if (at, incoming) != (last.ends[1].at, outgoing) {
                    self.extend(side, at + to * (side * self.half));
                }
            }
            return;
        }

        let outer = if sin >= 0.0 { LEFT } else { RIGHT };
        let [start, end] = [from, to].map(|normal| normal * (outer * self.half));
        let miter = (start + end) * (1.0 / (1.0 + cos));
        // On the inside the two edges may meet only if both pieces are long enough.
        let length = |piece: &Piece| (piece.ends[1].at - piece.ends[0].at).length();
        if are_straight
            && cos > -0.99
            && 2.0 * self.half * sin.abs() <= length(last).min(length(next)) * (1.0 + cos)
        {
            self.extend(-outer, at - miter);
        } else {
            [at - start, at, at - end].into_iter().for_each(|corner| self.extend(-outer, corner));
        }

        let join = if next.is_after_corner { self.pen.join } else { Join::Round };
        let is_mitered = join == Join::Miter && miter_fits(cos);
        if is_mitered && are_straight {
            return self.extend(outer, at + miter);
        }
        self.extend(outer, at + start);
        if is_mitered {
            self.extend(outer, at + miter);
        } else if join == Join::Round {
            let middle =
                if cos > 0.0 { ((from + to) * outer).unit() } else { (incoming - outgoing).unit() };
            let mut latest = self.edges[usize::from(outer == RIGHT)];
            self.round(at, [from * outer, middle], &mut latest, outer);
            self.round(at, [middle, to * outer], &mut latest, outer);
            self.edges[usize::from(outer == RIGHT)] = latest;
        }
        self.extend(outer, at + end);
    }

    fn extend(&mut self, side: f64, to: Vector) {
        let mut latest = self.edges[usize::from(side == RIGHT)];
        self.step(&mut latest, to, side);
        self.edges[usize::from(side == RIGHT)] = latest;
    }

    fn step(&mut self, latest: &mut Point, to: Vector, side: f64) {
        let to = self.filler.corner(to);
        let from = std::mem::replace(latest, to);
        if side == LEFT { self.filler.side(from, to) } else { self.filler.side(to, from) }
    }

    /// Goes round `center` between two directions, at most a quarter turn apart.
    fn round(&mut self, center: Vector, [from, to]: [Vector; 2], latest: &mut Point, side: f64) {
        let (sum, end) = (from + to, center + to * self.half);
        let straying = self.half * (1.0 - sum.length() / 2.0);
        let is_hidden =
            || self.visible.grown(straying).crossing(center + from * self.half, end).is_none();
        if straying <= self.visible.tolerance || (straying > 1.0 && is_hidden()) {
            return self.step(latest, end, side);
        }
        self.round(center, [from, sum.unit()], latest, side);
        self.round(center, [sum.unit(), to], latest, side);
    }

    /// Past the centre of a tight bend a piece's quadrilateral crosses itself, and its far
    /// triangle winds backwards. Adding that triangle twice turns it round.
    fn unfold(&mut self, piece: &Piece) {
        let [from, to] = piece.ends;
        let sin = from.heading.cross(to.heading);
        let inward =
            [from, to].map(|node| node.heading.normal() * if sin >= 0.0 { RIGHT } else { LEFT });
        let [a, b] = [from.at + inward[0] * self.half, to.at + inward[1] * self.half];
        if sin == 0.0 || (b - a).dot(from.heading + to.heading) >= 0.0 {
            return;
        }
        let radius = (to.at - from.at).cross(inward[1]) / inward[0].cross(inward[1]);
        let center = from.at + inward[0] * radius.clamp(0.0, self.half);
        let triangle =
            if (a - center).cross(b - center) > 0.0 { [center, a, b] } else { [center, b, a] };
        (0..2).for_each(|_| self.filler.add(triangle));
    }
}
