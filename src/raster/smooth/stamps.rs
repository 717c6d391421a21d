//! Fills a small closed shape once, and copies it wherever it recurs: boxes, bars and markers do.
//!
//! Such a shape is always drawn whole and near (0, 0), and then moved by whole pixels. So its
//! pixels do not depend on which of its copies a thread has met first.

use std::cell::RefCell;

use foldhash::HashMap;

use super::SmoothShape;
use crate::base::{Bounds, Point, Segment, Transform, Vector};
use crate::raster::filler::FillRule;
use crate::raster::{PixelSpan, Sink};

const MOST_SEGMENTS: usize = 12;
/// How far a stamp may reach from its shape's first point, in the image's pixels.
const MOST_REACH: f64 = 400.0;
/// The size at which a thread's cache is emptied.
const MOST_BYTES: usize = 1 << 20;

/// How far a stamp is moved when it is copied, and a box that holds it before the move.
#[derive(Clone, Copy)]
pub struct Stamping {
    shift: Point,
    reach: Bounds,
}

/// A `PixelSpan` near (0, 0), in a quarter of the space.
#[derive(Clone, Copy)]
struct StampSpan {
    y: i16,
    left: i16,
    right: i16,
    coverage: u8,
}

#[derive(Default)]
struct StampCache {
    stamps: HashMap<Vec<u64>, Vec<StampSpan>>,
    bytes: usize,
    /// The key of the shape being drawn. It is kept here so that a look-up allocates nothing.
    key: Vec<u64>,
}

impl SmoothShape {
    /// Moves the shape to near (0, 0), if it is small and simple enough to be stamped.
    pub(super) fn for_stamping(mut self) -> Self {
        let offset = self.mapping.placement.offset;
        let scale = self.mapping.magnification.x_axis.x;
        let is_plain =
            self.mapping.placement == Transform::translate(offset) && scale.fract() == 0.0;
        let segments = &self.outline.segments[..];
        let [Segment::Move(first), .., Segment::Close] = *segments else { return self };
        let is_decorated = self.pen.dash.is_some() || self.pen.head_count() > 0;
        if !is_plain || is_decorated || segments.len() > MOST_SEGMENTS {
            return self;
        }
        let distance = |at: Vector| (at.x - first.x).abs().max((at.y - first.y).abs());
        let furthest = segments.iter().map(|segment| match segment {
            Segment::Arc(arc) => distance(arc.bounds().min).max(distance(arc.bounds().max)),
            Segment::Cubic(points) => points.iter().copied().map(distance).fold(0.0, f64::max),
            other => other.end().map_or(0.0, distance),
        });
        let reach = (furthest.fold(0.0, f64::max) + self.pen.reach() + 4.0) * scale;
        if reach <= MOST_REACH {
            let home = (first + offset).nearest_pixel();
            self.outline = self.outline.transformed(Transform::translate(offset - home.into()));
            self.mapping.placement = Transform::IDENTITY;
            let reach = Bounds::at(Point::ZERO).grown(reach as i64);
            self.stamping = Some(Stamping { shift: home * scale as i64, reach });
        }
        self
    }

    /// From where `for_stamping` has moved it back to its place on the image.
    pub(super) fn stamp_shift(&self) -> Vector {
        self.stamping.map_or(Vector::ZERO, |stamping| stamping.shift.into())
    }

    /// Copies the fill by `rule`, or the stroke if there is no rule, drawing it first if need be.
    pub(super) fn stamp(
        &self,
        Stamping { shift, reach }: Stamping,
        rule: Option<FillRule>,
        clip: Bounds,
        sink: &mut impl Sink,
    ) {
        thread_local!(static CACHE: RefCell<StampCache> = RefCell::default());
        CACHE.with_borrow_mut(|cache| {
            self.write_key(rule, &mut cache.key);
            if !cache.stamps.contains_key(&cache.key) {
                cache.add(self.make_stamp(rule, reach));
            }
            let spans = &cache.stamps[&cache.key];
            let first = spans.partition_point(|span| i64::from(span.y) + shift.y < clip.min.y);
            for &StampSpan { y, left, right, coverage } in &spans[first..] {
                let y = i64::from(y) + shift.y;
                if y > clip.max.y {
                    break;
                }
                let (left, right) = (i64::from(left) + shift.x, i64::from(right) + shift.x);
                if left == right && (clip.min.x..=clip.max.x).contains(&left) {
                    sink.pixel(Point::new(left, y), coverage);
                } else {
                    PixelSpan { y, left, right, coverage }.send(clip, sink);
                }
            }
        });
    }

    fn make_stamp(&self, rule: Option<FillRule>, reach: Bounds) -> Vec<StampSpan> {
        let hull = self.outline.hull().grown(self.pen.reach() + 1.0);
        let near = hull.transformed(self.mapping.magnification).pixels().grown(1);
        let mut spans: Vec<PixelSpan> = Vec::with_capacity(256);
        self.draw(rule, near.intersection(reach), &mut spans);
        let narrow = |span: &PixelSpan| StampSpan {
            y: span.y as i16,
            left: span.left as i16,
            right: span.right as i16,
            coverage: span.coverage,
        };
        spans.iter().map(narrow).collect()
    }

    /// Writes the bits of everything that the stamp's pixels depend on.
    fn write_key(&self, rule: Option<FillRule>, key: &mut Vec<u64>) {
        let Transform { x_axis, offset, .. } = self.mapping.magnification;
        key.clear();
        let paint: u64 = rule.map_or(0, |rule| 1 + rule as u64);
        key.extend([paint, self.is_snapped.into(), self.pen.join as u64, self.pen.cap as u64]);
        let lengths = [self.pen.width, self.hiding_width, x_axis.x, offset.x, offset.y];
        key.extend(lengths.map(f64::to_bits));
        for segment in &self.outline.segments {
            let (tag, points): (u64, &[Vector]) = match segment {
                Segment::Move(to) => (0, std::slice::from_ref(to)),
                Segment::Line(to) => (1, std::slice::from_ref(to)),
                Segment::Cubic(points) => (2, &points[..]),
                Segment::Arc(arc) => {
                    (3, &[arc.center, arc.u, arc.v, Vector::new(arc.start, arc.sweep)])
                }
                Segment::Close => (4, &[]),
            };
            key.push(tag);
            key.extend(points.iter().flat_map(|at| [at.x.to_bits(), at.y.to_bits()]));
        }
    }
}

impl StampCache {
    fn add(&mut self, spans: Vec<StampSpan>) {
        if self.bytes > MOST_BYTES {
            self.stamps.clear();
            self.bytes = 0;
        }
        self.bytes +=
            size_of_val(&spans[..]) + size_of_val(&self.key[..]) + size_of::<[Vec<u64>; 2]>();
        self.stamps.insert(self.key.clone(), spans);
    }
}
