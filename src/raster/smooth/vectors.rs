//! A smooth shape as outlines for a viewer to fill and stroke, with its edges where its pixels have them.

use super::{END, START, SmoothShape};
use crate::base::{EllipticArc, Outline, Segment, Transform, Vector};
use crate::raster::curve::{Curve, Metric, Ruler};
use crate::raster::dash::Dash;
use crate::raster::filler::PixelMapping;
use crate::raster::pen::{Cap, Pen};

/// A shape that may have more dashes than this leaves them to the viewer.
const MOST_OWN_DASHES: f64 = 5_000.0;

pub struct Stroke {
    /// Of lines and cubics. It stops where the heads take over.
    pub shaft: Outline,
    /// Takes the shaft and its pen to the image, if that stretches them.
    pub stretch: Option<Transform>,
    pub pen: Pen,
    /// How far into the dash pattern the shaft starts.
    pub dash_offset: f64,
    /// To be filled, on the image.
    pub heads: Outline,
}

impl SmoothShape {
    /// On the image, of lines and cubics.
    pub fn filled_outline(&self) -> Outline {
        let mapping = self.mapping_for(self.hiding_width, true);
        mapped(&self.outline.segments, |at| mapping.point(at) + self.stamp_shift())
    }

    /// Whether viewers stroke it as it is drawn here. They leave a hole where a stroke covers the
    /// centre of its curve, and drop what has no length. Each has one width and one start of its
    /// dashes for a whole path, which does not suit heads on some of its subpaths. Its cap under a
    /// head is avoided by stopping short, which could lose a dash.
    pub fn has_a_plain_stroke(&self) -> bool {
        let width = self.pen.width;
        let is_tight = |segment: &Segment| match segment {
            Segment::Arc(arc) => {
                arc.sweep.abs() > 90.0 && 2.0 * arc.u.length().min(arc.v.length()) < width
            }
            _ => false,
        };
        let is_plain = |subpath: &[Segment]| {
            let size = Outline { segments: subpath.to_vec() }.hull().size();
            let is_flat = subpath.last() == Some(&Segment::Close) && size.x.min(size.y) < 0.01;
            size.length() >= 0.01 && !is_flat && !subpath.iter().any(is_tight)
        };
        let has_capped_dashes = self.pen.dash.is_some() && self.pen.cap != Cap::Butt;
        let suits_heads = self.outline.subpaths().count() == 1 && !has_capped_dashes;
        self.outline.subpaths().all(is_plain) && (self.pen.head_count() == 0 || suits_heads)
    }

    /// For a shape that `has_a_plain_stroke`.
    pub fn stroked_outline(&self) -> Stroke {
        let mapping = self.mapping_for(self.pen.width, false);
        let whole = mapping.placement.then(mapping.magnification);
        let factor = whole.largest_factor();
        let stretch = (!whole.keeps_shapes()).then(|| {
            let shrink = Transform::scale(1.0 / factor, 1.0 / factor);
            Transform { offset: Vector::ZERO, ..shrink.then(whole) }
        });
        let back = stretch.map_or(Transform::IDENTITY, Transform::inverse);
        let (mut shaft, mut heads) = (Outline::default(), Outline::default());
        let (mut width, mut dash_offset) = (self.pen.width, 0.0);
        let has_crisp_ends = self.is_snapped && self.pen.cap == Cap::Butt;
        // Snapping changes a path's length, so a viewer would put its dashes elsewhere.
        let own_dash = self.pen.dash.as_ref().filter(|dash| {
            let most_dashes = self.outline.hull().size().length()
                * self.outline.segments.len() as f64
                / dash.shortest();
            self.is_snapped && dash.shortest() >= 1.0 && most_dashes < MOST_OWN_DASHES
        });
        for (subpath, has_head) in self.subpaths_with_heads() {
            let mut left_over = self.shaft(subpath, has_head, 0.02 / factor, |head| {
                let corners = head.into_iter().map(|at| mapping.point(at));
                heads.segments.extend(Outline::through(corners).closed().segments);
            });
            width = left_over.width;
            // A viewer puts a cap under a head too, so the shaft stops short by that.
            if self.pen.cap != Cap::Butt {
                left_over.kept[START] += if has_head[START] { width / 2.0 } else { 0.0 };
                left_over.kept[END] -= width / 2.0;
            }
            dash_offset = left_over.kept[START] * factor;
            for (kept, is_under_a_head) in
                stroked_parts(subpath, left_over.kept, has_head, own_dash)
            {
                let mut piece = mapped(&kept, |at| mapping.point(at) + self.stamp_shift());
                if has_crisp_ends && kept.last() != Some(&Segment::Close) {
                    self.make_ends_crisp(&mut piece, &kept, is_under_a_head, &mapping);
                }
                shaft.segments.extend(piece.transformed(back).segments);
            }
        }
        let mut pen = self.pen.scaled(factor);
        if own_dash.is_some() {
            pen.dash = None;
        }
        pen.width = self
            .snapped_width(width, &mapping)
            .filter(|_| stretch.is_none())
            .unwrap_or(width * factor);
        Stroke { shaft, stretch, pen, dash_offset, heads }
    }

    /// Moves each end that is straight and has no head onto a border between pixels.
    fn make_ends_crisp(
        &self,
        piece: &mut Outline,
        own: &[Segment],
        has_head: [bool; 2],
        mapping: &PixelMapping,
    ) {
        let crisp = |end: Vector, inner: Vector| {
            mapping.crisp_point(end, (end - inner).unit()) + self.stamp_shift()
        };
        if let ([Segment::Move(start), Segment::Line(next), ..], false) = (own, has_head[START]) {
            piece.segments[0] = Segment::Move(crisp(*start, *next));
        }
        if let ([.., before, Segment::Line(end)], false) = (own, has_head[END])
            && let (Some(before), Some(last)) = (before.end(), piece.segments.last_mut())
        {
            *last = Segment::Line(crisp(*end, before));
        }
    }

    /// The mean width of its straight edges, once those are snapped.
    fn snapped_width(&self, width: f64, mapping: &PixelMapping) -> Option<f64> {
        let (mut area, mut length) = (0.0, 0.0);
        for subpath in self.outline.subpaths().filter(|_| self.is_snapped) {
            for (from, segment) in Segment::with_starts(subpath) {
                let Segment::Line(to) = *segment else { continue };
                let aside = (to - from).unit().normal() * (width / 2.0);
                area += (to - from).length()
                    * (mapping.point(from + aside) - mapping.point(from - aside)).length();
                length += (to - from).length();
            }
        }
        (length > 0.0).then(|| area / length)
    }
}

fn mapped(segments: &[Segment], map: impl Fn(Vector) -> Vector) -> Outline {
    let mut outline = Outline::default();
    for segment in segments {
        match segment {
            Segment::Move(to) => outline.move_to(map(*to)),
            Segment::Line(to) => outline.line_to(map(*to)),
            Segment::Cubic(points) => {
                outline.cubic_to(map(points[0]), map(points[1]), map(points[2]))
            }
            Segment::Arc(arc) => {
                for [_, first, second, to] in arc.cubics() {
                    outline.cubic_to(map(first), map(second), map(to));
                }
            }
            Segment::Close => outline.segments.push(Segment::Close),
        }
    }
    outline
}

/// What is stroked of a subpath: the distances that are `kept`, cut by a `dash` if one is given. With
/// each part comes whether its start and its end lie under a head.
fn stroked_parts(
    subpath: &[Segment],
    kept: [f64; 2],
    has_head: [bool; 2],
    dash: Option<&Dash>,
) -> Vec<(Vec<Segment>, [bool; 2])> {
    let Some(dash) = dash else {
        let whole =
            if has_head == [false; 2] { subpath.to_vec() } else { stretch_of(subpath, kept) };
        return vec![(whole, has_head)];
    };
    let mut parts = Vec::new();
    for [start, end] in
        (0..).map(|number| dash.stretch(number)).filter(|&[_, end]| end > kept[START])
    {
        let part = stretch_of(subpath, [start.max(kept[START]), end.min(kept[END])]);
        if part.is_empty() {
            break;
        }
        parts.push((part, [start < kept[START], end > kept[END]]));
    }
    // A dash that comes round to the start of a closed subpath turns the corner there.
    let comes_round = |(last, _): &mut (Vec<Segment>, _)| {
        let ends = last.last().and_then(Segment::end).zip(subpath[0].end());
        subpath.last() == Some(&Segment::Close)
            && ends.is_some_and(|(end, start)| (end - start).length() < 1e-6)
    };
    if parts.len() > 1
        && let Some((mut joined, _)) = parts.pop_if(comes_round)
    {
        joined.extend_from_slice(&parts[0].0[1..]);
        parts[0].0 = joined;
    }
    parts
}

/// The part of a subpath between two distances along it.
fn stretch_of(subpath: &[Segment], [first, last]: [f64; 2]) -> Vec<Segment> {
    let (mut kept, mut travelled) = (Outline::default(), 0.0);
    for (from, segment) in Segment::with_starts(subpath).skip(1) {
        let to = segment.end().or(subpath[0].end()).unwrap_or(from);
        let measured = Curve::of(from, segment)
            .map(|curve| (Ruler::new(&curve, Metric::Length), curve.domain()));
        let distance_at = |share: f64| match &measured {
            Some((ruler, (start, end))) => ruler.distance(start + (end - start) * share),
            None => (to - from).length() * share,
        };
        let length = distance_at(1.0);
        let [start, end] = [first - travelled, last - travelled];
        travelled += length;
        if start >= length || end <= 0.0 || start >= end {
            continue;
        }
        let [start, end] = [start, end].map(|distance| share_at(distance, distance_at));
        let begin_at = |kept: &mut Outline, at: Vector| {
            if kept.segments.is_empty() {
                kept.move_to(at);
            }
        };
        match segment {
            Segment::Cubic(points) => {
                let whole = [from, points[0], points[1], points[2]];
                let [a, b, c, d] = [[start; 3], [start, start, end], [start, end, end], [end; 3]]
                    .map(|shares| blossom(whole, shares));
                begin_at(&mut kept, a);
                kept.cubic_to(b, c, d);
            }
            Segment::Arc(arc) => {
                kept.arc(EllipticArc {
                    start: arc.start + arc.sweep * start,
                    sweep: arc.sweep * (end - start),
                    ..**arc
                });
            }
            _ => {
                begin_at(&mut kept, from.toward(to, start));
                kept.line_to(from.toward(to, end));
            }
        }
    }
    kept.segments
}

/// The share of a segment at which it has gone a `distance`.
fn share_at(distance: f64, distance_at: impl Fn(f64) -> f64) -> f64 {
    let [mut low, mut high] = [0.0, 1.0];
    if distance <= 0.0 || distance >= distance_at(high) {
        return if distance <= 0.0 { low } else { high };
    }
    for _ in 0..30 {
        let middle = f64::midpoint(low, high);
        if distance_at(middle) < distance {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

/// De Casteljau's steps, each with a share of its own. That gives the control points of a part.
fn blossom([a, b, c, d]: [Vector; 4], [first, second, third]: [f64; 3]) -> Vector {
    let [ab, bc, cd] = [a.toward(b, first), b.toward(c, first), c.toward(d, first)];
    ab.toward(bc, second).toward(bc.toward(cd, second), third)
}
