//! One-pixel curves with hard edges.
//!
//! Wherever the path crosses a column or a row of pixel centres, the nearest pixel is drawn. That
//! leaves no gaps, and on a straight stretch it gives the pixels of a `direct` line. Some pixels
//! are sent twice, so the sink must merge them.

use super::curve::Metric;
use super::path::Path;
use super::{FULL, Sink};
use crate::base::{Bounds, Vector};

/// Draws the pixels at whose distance along the path `is_drawn` holds.
pub fn draw(path: &Path, is_drawn: impl Fn(f64) -> bool, clip: Bounds, sink: &mut impl Sink) {
    let mut plot = |at: Vector, distance: f64| {
        let pixel = at.nearest_pixel();
        if clip.contains(pixel) && is_drawn(distance) {
            sink.pixel(pixel, FULL);
        }
    };
    for end in [0.0, path.length()] {
        plot(path.vertex_at(end).at, end);
    }
    for piece in path.vertices.windows(2) {
        let (from, to) = (piece[0], piece[1]);
        let mut plot_at = |fraction: f64| {
            let distance = from.distance + (to.distance - from.distance) * fraction;
            plot(from.at.toward(to.at, fraction), distance);
        };
        // When dashes count pixels, use only the longer axis: a second crossing could fill a gap.
        let is_counted = path.metric == Metric::Steps;
        let is_steep = (to.at.y - from.at.y).abs() > (to.at.x - from.at.x).abs();
        if !is_counted || !is_steep {
            crossings(from.at.x, to.at.x, clip.min.x, clip.max.x).for_each(&mut plot_at);
        }
        if !is_counted || is_steep {
            crossings(from.at.y, to.at.y, clip.min.y, clip.max.y).for_each(&mut plot_at);
        }
    }
}

/// The fractions of the way from `from` to `to` at which the whole numbers in `min..=max` lie.
fn crossings(from: f64, to: f64, min: i64, max: i64) -> impl Iterator<Item = f64> {
    let (first, last) = (from.min(to).ceil() as i64, from.max(to).floor() as i64);
    let wholes = if from == to { 0..0 } else { first.max(min)..last.min(max) + 1 };
    wholes.map(move |whole| (whole as f64 - from) / (to - from))
}
