//! Turns chords into the contours of a stroke, as they come.
//!
//! The contours are the sum of a quadrilateral for each chord and a wedge for each join and cap,
//! all wound the same way, so the nonzero rule fills their union. Both edges are extended at
//! once, the right one backwards, so nothing is kept but the last chord.

use super::chords::{Chord, Flattening, PathPoint};
use crate::base::{Point, Region, Vector};
use crate::raster::filler::Filler;
use crate::raster::pen::{Cap, Join, Pen, miter_fits};

/// The stroke's two edges, as the sign of their offset along `Vector::normal`.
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

pub struct ChordStroker<'a> {
    pen: &'a Pen,
    /// Half the stroke's width.
    half: f64,
    has_crisp_ends: bool,
    filler: &'a mut Filler,
    visible: Region,
    /// The latest chord of the current stretch. Its far corners are not made yet.
    last: Option<Chord>,
    /// The latest corner of the left edge and of the right.
    left: Point,
    right: Point,
    /// Where a closed subpath's stroke began.
    seam: Option<PathPoint>,
}

impl<'a> ChordStroker<'a> {
    pub fn new(pen: &'a Pen, width: f64, has_crisp_ends: bool, filler: &'a mut Filler) -> Self {
        let half = width / 2.0;
        let visible = filler.region(0.0);
        let [left, right] = [Point::ZERO; 2];
        Self { pen, half, has_crisp_ends, filler, visible, last: None, left, right, seam: None }
    }

    /// How finely to follow curves for this stroke, wherever it can show.
    pub fn flattening(&self, is_measured: bool) -> Flattening {
        let region = self.visible.grown(self.pen.reach());
        Flattening { region, half_width: self.half, is_measured }
    }

    /// Continues the current stretch of stroke, or begins one.
    pub fn add(&mut self, chord: Chord, beginning: Ending) {
        match self.last.replace(chord) {
            Some(last) => self.join(&last, &chord),
            None => self.begin(chord.from, beginning),
        }
        if !chord.is_straight {
            self.unfold(&chord);
        }
    }

    /// Ends the current stretch, if there is one.
    pub fn end(&mut self, ending: Ending) {
        let Some(last) = self.last.take() else { return };
        let (left, right) = (self.left, self.right);
        let [cap_left, cap_right] = self.cap(last.to.at, last.to.heading, ending);
        self.filler.side(left, cap_left);
        self.filler.side(cap_right, right);
    }

    /// Ends the subpath.
    pub fn finish(&mut self) {
        let Some(seam) = self.seam.take() else { return self.end(Ending::Cap) };
        let closing = Chord { from: seam, to: seam, is_straight: false, is_after_corner: true };
        self.add(closing, Ending::Cap);
        self.end(Ending::Seam);
    }

    fn begin(&mut self, point: PathPoint, ending: Ending) {
        let [right, left] = self.cap(point.at, -point.heading, ending);
        (self.left, self.right) = (left, right);
        if ending == Ending::Seam {
            self.seam = Some(point);
        }
    }

    /// Draws a cap as a new left edge, and returns its first corner and its last.
    fn cap(&mut self, at: Vector, outward: Vector, ending: Ending) -> [Point; 2] {
        let cap = if ending == Ending::Cap { self.pen.cap } else { Cap::Butt };
        let across = outward.normal();
        let middle = if cap == Cap::Square { at + outward * self.half } else { at };
        let is_crisp = self.has_crisp_ends && ending == Ending::Cap && cap != Cap::Round;
        let [first, last] = [LEFT, RIGHT].map(|side| {
            let at = middle + across * (side * self.half);
            if is_crisp { self.filler.crisp_corner(at, outward) } else { self.filler.corner(at) }
        });
        self.left = first;
        if cap == Cap::Round {
            self.round(LEFT, at, [across, outward]);
            self.round(LEFT, at, [outward, -across]);
        }
        self.filler.side(self.left, last);
        [first, last]
    }

    fn join(&mut self, last: &Chord, next: &Chord) {
        let at = next.from.at;
        let (incoming, outgoing) = (last.to.heading, next.from.heading);
        let (sin, cos) = (incoming.cross(outgoing), incoming.dot(outgoing));
        let (from, to) = (incoming.normal(), outgoing.normal());
        let are_straight = last.is_straight && next.is_straight;
        // A turn too slight to show needs no join.
        if cos > 0.0 && (self.half * sin).abs() < self.visible.tolerance / 8.0 {
            for side in [LEFT, RIGHT] {
                self.extend(side, last.to.at + from * (side * self.half));
                if (at, incoming) != (last.to.at, outgoing) {
                    self.extend(side, at + to * (side * self.half));
                }
            }
            return;
        }

        let outer = if sin >= 0.0 { LEFT } else { RIGHT };
        let [start, end] = [from, to].map(|normal| normal * (outer * self.half));
        let miter = (start + end) * (1.0 / (1.0 + cos));
        // On the inside the two edges may meet only if both chords are long enough.
        let length = |chord: &Chord| (chord.to.at - chord.from.at).length();
        if are_straight
            && cos > -0.99
            && 2.0 * self.half * sin.abs() <= length(last).min(length(next)) * (1.0 + cos)
        {
            self.extend(-outer, at - miter);
        } else {
            for corner in [at - start, at, at - end] {
                self.extend(-outer, corner);
            }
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
            self.round(outer, at, [from * outer, middle]);
            self.round(outer, at, [middle, to * outer]);
        }
        self.extend(outer, at + end);
    }

    /// Adds a corner to one edge. The right edge's sides point backwards, so the contour closes.
    fn extend(&mut self, side: f64, to: Vector) {
        let to = self.filler.corner(to);
        if side == LEFT {
            self.filler.side(self.left, to);
            self.left = to;
        } else {
            self.filler.side(to, self.right);
            self.right = to;
        }
    }

    /// Extends an edge round `center` between two directions, at most a quarter turn apart.
    fn round(&mut self, side: f64, center: Vector, [from, to]: [Vector; 2]) {
        let sum = from + to;
        let end = center + to * self.half;
        let straying = self.half * (1.0 - sum.length() / 2.0);
        let is_hidden =
            || self.visible.grown(straying).crossing(center + from * self.half, end).is_none();
        if straying <= self.visible.tolerance || (straying > 1.0 && is_hidden()) {
            return self.extend(side, end);
        }
        self.round(side, center, [from, sum.unit()]);
        self.round(side, center, [sum.unit(), to]);
    }

    /// Past the centre of a tight bend a chord's quadrilateral crosses itself, and its far
    /// triangle winds backwards. Adding that triangle twice turns it round.
    fn unfold(&mut self, chord: &Chord) {
        let Chord { from, to, .. } = *chord;
        let sin = from.heading.cross(to.heading);
        let inner = if sin >= 0.0 { RIGHT } else { LEFT };
        let (from_inward, to_inward) = (from.heading.normal() * inner, to.heading.normal() * inner);
        let [a, b] = [from.at + from_inward * self.half, to.at + to_inward * self.half];
        if sin == 0.0 || (b - a).dot(from.heading + to.heading) >= 0.0 {
            return;
        }
        let radius = (to.at - from.at).cross(to_inward) / from_inward.cross(to_inward);
        let center = from.at + from_inward * radius.clamp(0.0, self.half);
        let triangle =
            if (a - center).cross(b - center) > 0.0 { [center, a, b] } else { [center, b, a] };
        self.filler.add(triangle);
        self.filler.add(triangle);
    }
}
