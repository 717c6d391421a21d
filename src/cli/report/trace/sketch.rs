//! A small shape in characters, two to a pixel so that it comes out square.

use std::collections::HashMap;

use crate::base::{Bounds, Point};
use crate::inspect::trace::Trace;
use crate::render::YAxis;

/// With its labels, this many pixels fit a terminal of 80 columns.
const MOST_PIXELS: i64 = 35;
const SHADES: [&str; 4] = ["░░", "▒▒", "▓▓", "██"];

/// `None` if the shape is too large.
pub fn sketch(trace: Trace, y_axis: YAxis) -> Option<String> {
    let bounds @ Bounds { min, max } = trace.bounds();
    if bounds.width().max(bounds.height()) > MOST_PIXELS {
        return None;
    }
    let pixels: HashMap<Point, u8> = trace.pixels().collect();
    let margin = min.y.to_string().len().max(max.y.to_string().len());
    let row = |y: i64| {
        let cell =
            |x| pixels.get(&Point::new(x, y)).map_or(" ·", |&c| SHADES[usize::from(c / 64)]);
        format!("{y:>margin$} {}", (min.x..=max.x).map(cell).collect::<String>())
    };
    let mut rows: Vec<_> = (min.y..=max.y).map(row).collect();
    if y_axis == YAxis::Up {
        rows.reverse();
    }
    let footer = format!("{:margin$} x from {} to {}", "", min.x, max.x);
    Some(format!("{}\n{}\n{footer}\n", trace.algorithm(), rows.join("\n")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::line::{Line, LineAlgorithm};

    #[test]
    fn a_small_line_is_sketched_and_a_large_one_is_not() {
        let to =
            |x, y| Trace::Line(Line::new(Point::ZERO, Point::new(x, y)), LineAlgorithm::Direct);
        let expected = "direct\n1  · ·████\n0 ████ · ·\n  x from 0 to 3\n";
        assert_eq!(sketch(to(3, 1), YAxis::Up).unwrap(), expected);
        assert_eq!(sketch(to(300, 1), YAxis::Up), None);
    }
}
