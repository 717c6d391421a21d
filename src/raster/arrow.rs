//! Arrowheads: triangles whose size never depends on the length of their path.

use super::path::Path;
use crate::geometry::Vector;

/// Half the base over the length. With 3/8 no pixel centre lies on the edge of a level head, so
/// both halves come out alike.
const SLOPE: f64 = 3.0 / 8.0;
/// The shaft ends this far into the head, as a share of its length.
const SHAFT_OVERLAP: f64 = 0.2;

pub struct Head {
    pub corners: [Vector; 3],
    /// How much of the path the head takes over from the shaft.
    pub trim: f64,
}

pub fn default_size(width: f64) -> f64 {
    7.0 + 3.0 * width
}

/// How far from its tip a head can reach.
pub fn reach(size: f64) -> f64 {
    size * (1.0 + SLOPE)
}

/// The head at the start (`end` is 0) or the end (1) of a path that is exact near that end.
///
/// It points along the last `size` pixels, or the last straight edge if that is shorter, so that
/// it sits squarely on a curve.
pub fn head(path: &Path, end: usize, size: f64) -> Head {
    let tip_distance = [0.0, path.length()][end];
    let to_corners = path.vertices.iter().filter(|vertex| vertex.is_corner);
    let to_corners = to_corners.map(|corner| (corner.distance - tip_distance).abs());
    let run = to_corners.filter(|&distance| distance > 0.0).fold(size, f64::min).min(path.length());

    let tip = path.vertex_at(tip_distance).at;
    let heading = (tip - path.vertex_at([run, tip_distance - run][end]).at).unit();
    // Like a butt cap, the tip reaches the far side of the end pixel.
    let tip = tip + heading * 0.5;
    let (base, side) = (tip - heading * size, heading.normal() * (size * SLOPE));
    Head { corners: [base + side, tip, base - side], trim: run.min(size * (1.0 - SHAFT_OVERLAP)) }
}
