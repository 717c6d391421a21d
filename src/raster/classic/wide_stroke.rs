//! Turns a path and a pen into contours for the filler.
//!
//! A contour goes out along one side of the path and back along the other. It is the sum of a
//! rectangle for each piece and a wedge for each join and cap, all wound the same way, so the
//! nonzero rule fills their union: no seams, and no pixel twice.

use crate::base::{Region, Vector};
use crate::raster::curve::Curve;
use crate::raster::filler::Filler;
use crate::raster::path::{self, Path, Vertex};
use crate::raster::pen::{Cap, Join, Pen, miter_fits};

/// Strokes `path`, less the lengths `trim` at its start and end that arrowheads take over.
pub fn stroke(path: &Path, pen: &Pen, trim: [f64; 2], filler: &mut Filler) {
    let mut stroker = GridStroker { pen, region: path.region, filler };
    if path.vertices.len() == 1 {
        // A path of no length has no direction for a butt cap, so it is a square or a disc.
        let cap = if pen.cap == Cap::Round { Cap::Round } else { Cap::Square };
        return stroker.open(&path.vertices, Vector::new(1.0, 0.0), [cap; 2]);
    }
    let Some(dash) = &pen.dash else {
        if path.is_closed {
            return stroker.closed(&path.vertices[1..]);
        }
        return stroker.stretch(path, (0.0, path.length()), trim);
    };
    let mut next = 0;
    for (enter, leave) in path.visible_stretches() {
        let last = dash.number_at(leave);
        for number in next.max(dash.number_at(enter))..=last {
            stroker.stretch(path, dash.nth(number), trim);
        }
        next = next.max(last + 1);
    }
}

/// Whether the stroke of a closed path has a corner that is cut off flat.
pub fn has_bevel(path: &Path, pen: &Pen) -> bool {
    let headings = path.vertices.windows(2).map(|piece| (piece[1].at - piece[0].at).unit());
    let mut turns = headings.clone().zip(headings.cycle().skip(1)).map(|(a, b)| a.dot(b));
    pen.join == Join::Bevel || (pen.join == Join::Miter && !turns.all(miter_fits))
}

struct GridStroker<'a> {
    pen: &'a Pen,
    region: Region,
    filler: &'a mut Filler,
}

impl GridStroker<'_> {
    fn half_width(&self) -> f64 {
        self.pen.width / 2.0
    }

    fn stretch(&mut self, path: &Path, (start, end): (f64, f64), trim: [f64; 2]) {
        let (from, to) = (start.max(trim[0]), end.min(path.length() - trim[1]));
        if from > to {
            return;
        }
        let mut vertices = path.stretch(from, to);
        if path.is_closed && end >= path.length() {
            // The last dash runs into the first, around the corner where the path began.
            path::push(&mut vertices, path.vertex_at(1.0 / 64.0));
        }
        let cap = |is_under_head: bool| if is_under_head { Cap::Butt } else { self.pen.cap };
        let start_cap = cap(start <= trim[0] && trim[0] > 0.0);
        let end_cap = cap(end >= path.length() - trim[1] && trim[1] > 0.0);
        self.open(&vertices, path.heading_at(from), [start_cap, end_cap]);
    }

    /// `heading` serves a stretch that is too short to have its own.
    fn open(&mut self, vertices: &[Vertex], heading: Vector, [start_cap, end_cap]: [Cap; 2]) {
        let (first, last) = (vertices[0].at, vertices[vertices.len() - 1].at);
        let (backward, forward) = match vertices {
            [_] => (-heading, heading),
            _ => ((first - vertices[1].at).unit(), (last - vertices[vertices.len() - 2].at).unit()),
        };
        for three in vertices.windows(3) {
            self.join(three[0].at, three[1], three[2].at);
        }
        self.cap(last, forward, end_cap);
        for three in vertices.windows(3).rev() {
            self.join(three[2].at, three[1], three[0].at);
        }
        self.cap(first, backward, start_cap);
        self.filler.close();
    }

    fn closed(&mut self, vertices: &[Vertex]) {
        let count = vertices.len();
        let around = |index: usize| {
            let (before, after) = ((index + count - 1) % count, (index + 1) % count);
            (vertices[before].at, vertices[index], vertices[after].at)
        };
        for (before, at, after) in (0..count).map(around) {
            self.join(before, at, after);
        }
        self.filler.close();
        for (before, at, after) in (0..count).rev().map(around) {
            self.join(after, at, before);
        }
        self.filler.close();
    }

    fn cap(&mut self, at: Vector, outward: Vector, cap: Cap) {
        let side = outward.normal() * self.half_width();
        self.filler.line_to(at + side);
        if cap == Cap::Round {
            self.round(at, side, 180.0);
        } else {
            // Even a butt cap reaches half a pixel out, because a line includes its end pixel.
            let end = at + outward * if cap == Cap::Square { self.half_width() } else { 0.5 };
            self.filler.line_to(end + side);
            self.filler.line_to(end - side);
        }
        self.filler.line_to(at - side);
    }

    fn join(&mut self, before: Vector, vertex: Vertex, after: Vector) {
        let (at, half) = (vertex.at, self.half_width());
        let (incoming, outgoing) = ((at - before).unit(), (after - at).unit());
        let (sin, cos) = (incoming.cross(outgoing), incoming.dot(outgoing));
        let (from, to) = (incoming.normal() * half, outgoing.normal() * half);
        let miter = || at + (from + to) * (1.0 / (1.0 + cos));

        if sin < 0.0 {
            // The inside of the turn. The two edges may meet only if both pieces are long enough.
            let room = (at - before).length().min((after - at).length()) / 2.0;
            if cos > 0.0 && half * -sin <= room * (1.0 + cos) {
                return self.filler.line_to(miter());
            }
            for corner in [at + from, at, at + to] {
                self.filler.line_to(corner);
            }
            if !vertex.is_corner {
                // Past a curve's centre the rectangles fan out, and would leave pinholes.
                self.filler.add([at, at + to, at + from]);
            }
            return;
        }

        let join = if vertex.is_corner { self.pen.join } else { Join::Round };
        let is_slight = cos > 0.9 && half * (1.0 - cos) <= 4.0 * self.region.tolerance;
        if is_slight || (join == Join::Miter && miter_fits(cos)) {
            return self.filler.line_to(miter());
        }
        self.filler.line_to(at + from);
        if join == Join::Round {
            self.round(at, from, Vector::new(cos, sin.abs()).degrees());
        }
        self.filler.line_to(at + to);
    }

    fn round(&mut self, center: Vector, from: Vector, sweep: f64) {
        let arc = Curve::circular(center, self.half_width(), from.degrees(), sweep);
        arc.flatten(self.region.grown(-self.pen.reach()), 1.0, |_, at| self.filler.line_to(at));
    }
}
