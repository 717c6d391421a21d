//! Fills a small closed shape once, and copies it wherever it recurs: boxes, bars and markers do.
//!
//! Such a shape is always drawn whole and near (0, 0), and then moved by whole pixels. So its
//! pixels do not depend on which of its copies a thread has met first.

use std::cell::RefCell;
use std::collections::HashMap;

use super::SmoothShape;
use crate::base::{Bounds, Point, Segment, Transform, Vector};
use crate::raster::filler::FillRule;
use crate::raster::{PixelSpan, Sink};

const MOST_SEGMENTS: usize = 12;
/// In the image's pixels, from a shape's first point.
const MOST_REACH: f64 = 400.0;
/// For each thread.
const MOST_BYTES: usize = 1 << 20;

/// Where a drawing is to be copied to, and a box that holds it before that.
#[derive(Clone, Copy)]
pub struct Stamping {
    shift: Point,
    reach: Bounds,
}

#[derive(Clone, Copy)]
struct Run {
    y: i16,
    left: i16,
    right: i16,
    coverage: u8,
}

#[derive(Default)]
struct Cache {
    stamps: HashMap<Vec<u64>, Vec<Run>>,
    bytes: usize,
    key: Vec<u64>,
}

impl SmoothShape {
    /// Moves it to near (0, 0), if it is to be copied from there.
    pub(super) fn for_stamping(mut self) -> Self {
        let (Transform { offset, .. }, scale) =
            (self.mapping.placement, self.mapping.magnification.x_axis.x);
        let is_plain =
            self.mapping.placement == Transform::translate(offset) && scale.fract() == 0.0;
        let segments = &self.outline.segments[..];
        let [Segment::Move(first), .., Segment::Close] = *segments else { return self };
        if !is_plain
            || segments.len() > MOST_SEGMENTS
            || self.pen.dash.is_some()
            || self.pen.head_count() > 0
        {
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
            self.stamping = Some(Stamping {
                shift: home * scale as i64,
                reach: Bounds::at(Point::ZERO).grown(reach as i64),
            });
        }
        self
    }

    /// Its fill by this `rule`, or else its stroke.
    pub(super) fn stamp(
        &self,
        Stamping { shift, reach }: Stamping,
        rule: Option<FillRule>,
        clip: Bounds,
        sink: &mut impl Sink,
    ) {
        thread_local!(static CACHE: RefCell<Cache> = RefCell::default());
        CACHE.with_borrow_mut(|cache| {
            self.write_key(rule, &mut cache.key);
            if !cache.stamps.contains_key(&cache.key) {
                cache.add(self.runs(rule, reach));
            }
            let runs = &cache.stamps[&cache.key];
            let first = runs.partition_point(|run| i64::from(run.y) + shift.y < clip.min.y);
            for &Run { y, left, right, coverage } in &runs[first..] {
                let [y, left, right] = [(y, shift.y), (left, shift.x), (right, shift.x)]
                    .map(|(at, by)| i64::from(at) + by);
                match left == right {
                    _ if y > clip.max.y => break,
                    true if (clip.min.x..=clip.max.x).contains(&left) => {
                        sink.pixel(Point::new(left, y), coverage)
                    }
                    _ => PixelSpan { y, left, right, coverage }.send(clip, sink),
                }
            }
        });
    }

    fn runs(&self, rule: Option<FillRule>, reach: Bounds) -> Vec<Run> {
        let near = self
            .outline
            .hull()
            .grown(self.pen.reach() + 1.0)
            .transformed(self.mapping.magnification)
            .pixels()
            .grown(1);
        let mut spans: Vec<PixelSpan> = Vec::with_capacity(256);
        self.draw(rule, near.intersection(reach), &mut spans);
        let run = |span: &PixelSpan| Run {
            y: span.y as i16,
            left: span.left as i16,
            right: span.right as i16,
            coverage: span.coverage,
        };
        spans.iter().map(run).collect()
    }

    /// The bits of everything that its pixels depend on.
    fn write_key(&self, rule: Option<FillRule>, key: &mut Vec<u64>) {
        let Transform { x_axis, offset, .. } = self.mapping.magnification;
        key.clear();
        key.extend([
            rule.map_or(0, |rule| 1 + rule as u64),
            self.is_snapped.into(),
            self.pen.join as u64,
            self.pen.cap as u64,
        ]);
        key.extend(
            [self.pen.width, self.hiding_width, x_axis.x, offset.x, offset.y].map(f64::to_bits),
        );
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

impl Cache {
    fn add(&mut self, runs: Vec<Run>) {
        if self.bytes > MOST_BYTES {
            self.stamps.clear();
            self.bytes = 0;
        }
        self.bytes +=
            size_of_val(&runs[..]) + size_of_val(&self.key[..]) + size_of::<[Vec<u64>; 2]>();
        self.stamps.insert(self.key.clone(), runs);
    }
}
