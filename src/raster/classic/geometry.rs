//! Where a shape is, and the edges that its outline is made of.

use crate::base::{Bounds, Fault, Outline, Point, Segment, Vector};
use crate::raster::Algorithm;
use crate::raster::circle::Circle;
use crate::raster::curve::Curve;
use crate::raster::ellipse::Ellipse;
use crate::raster::filler::FillRule;
use crate::raster::line::Line;
use crate::raster::sector::Sector;

#[derive(Clone, Debug)]
pub enum Geometry {
    Line(Line),
    Circle(Circle),
    /// The radius is at most half the shorter side.
    Rect {
        bounds: Bounds,
        radius: i64,
    },
    Polyline(Box<[Point]>),
    Polygon(Box<[Point]>, FillRule),
    Ellipse(Ellipse),
    Arc(Circle, Box<Sector>),
    /// Less than a whole turn.
    Pie(Circle, Box<Sector>),
    /// Three or four control points.
    Bezier(Box<[Point]>),
    /// Of straight segments and cubics.
    Path(Box<Outline>, FillRule),
}

/// A part of an outline that a line or a circle algorithm draws.
#[derive(Clone, Copy, Debug)]
pub enum Edge {
    Straight(Line),
    Round(Circle, Sector),
}

impl Edge {
    pub fn length(self) -> f64 {
        match self {
            Self::Straight(line) => Vector::from(line.delta()).length(),
            Self::Round(circle, sector) => circle.radius as f64 * sector.sweep.to_radians(),
        }
    }
}

impl Geometry {
    /// A box around the centre line.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Line(line) => Bounds::spanning(line.from, line.to),
            Self::Circle(circle) | Self::Arc(circle, _) | Self::Pie(circle, _) => circle.bounds(),
            Self::Rect { bounds, .. } => *bounds,
            Self::Polyline(points) | Self::Polygon(points, _) | Self::Bezier(points) => {
                points.iter().copied().fold(Bounds::at(points[0]), Bounds::including)
            }
            Self::Ellipse(ellipse) => ellipse.bounds(),
            Self::Path(outline, _) => outline.hull().pixels(),
        }
    }

    /// The first and last pixel of an open shape.
    pub fn ends(&self) -> Option<[Point; 2]> {
        match self {
            Self::Line(line) => Some([line.from, line.to]),
            Self::Polyline(points) | Self::Bezier(points) => {
                Some([points[0], points[points.len() - 1]])
            }
            Self::Arc(circle, sector) => Some(arc_ends(*circle, **sector)),
            Self::Path(outline, _) => {
                // A `Close` has no end point, so a closed first or last subpath gives `None`.
                outline.subpaths().next()?.last()?.end()?;
                let ends = [outline.segments[0].end()?, outline.segments.last()?.end()?];
                Some(ends.map(Vector::nearest_pixel))
            }
            Self::Circle(_)
            | Self::Rect { .. }
            | Self::Polygon(..)
            | Self::Ellipse(_)
            | Self::Pie(..) => None,
        }
    }

    pub fn fill_rule(&self) -> FillRule {
        match self {
            Self::Polygon(_, rule) | Self::Path(_, rule) => *rule,
            _ => FillRule::NonZero,
        }
    }

    /// The outline with its points rounded. One that is a polyline or a polygon is drawn as that.
    pub fn of_outline(outline: &Outline, rule: FillRule, is_filled: bool) -> Self {
        let outline = outline.on_grid();
        let is_straight = |segment: &Segment| matches!(segment, Segment::Line(_) | Segment::Close);
        let points = || {
            outline.segments.iter().filter_map(Segment::end).map(Vector::nearest_pixel).collect()
        };
        match &outline.segments[1..] {
            rest if !rest.iter().all(is_straight) => Self::Path(outline.into(), rule),
            [_, .., Segment::Close] => Self::Polygon(points(), rule),
            [.., Segment::Line(_)] if !is_filled => Self::Polyline(points()),
            _ => Self::Path(outline.into(), rule),
        }
    }

    /// The straight and circular edges in order. Ellipses and Bézier curves are left out.
    pub fn edges(&self) -> Box<dyn Iterator<Item = Edge> + '_> {
        let straight = |(from, to): (&Point, &Point)| Edge::Straight(Line::new(*from, *to));
        let few = match self {
            Self::Polyline(points) => {
                return Box::new(points.iter().zip(&points[1..]).map(straight));
            }
            Self::Polygon(points, _) => {
                return Box::new(points.iter().zip(points.iter().cycle().skip(1)).map(straight));
            }
            Self::Path(outline, _) => return Box::new(outline.subpaths().flat_map(straight_edges)),
            Self::Line(line) => vec![Edge::Straight(*line)],
            Self::Circle(circle) => vec![Edge::Round(*circle, Sector::new(0.0, 360.0))],
            Self::Rect { bounds, radius } => rect_edges(*bounds, *radius),
            Self::Arc(circle, sector) => vec![Edge::Round(*circle, **sector)],
            Self::Pie(circle, sector) => {
                let [start, end] = arc_ends(*circle, **sector);
                let rim = Edge::Round(*circle, **sector);
                vec![straight((&circle.center, &start)), rim, straight((&end, &circle.center))]
            }
            Self::Ellipse(_) | Self::Bezier(_) => Vec::new(),
        };
        Box::new(few.into_iter())
    }

    /// Checks that `algorithm` can draw every edge.
    pub fn check_limits(&self, algorithm: Algorithm) -> Result<(), Fault> {
        if let Self::Ellipse(ellipse) = self {
            return algorithm.for_circles().check_limits(ellipse.radii);
        }
        self.edges().try_for_each(|edge| match edge {
            Edge::Straight(line) => algorithm.for_lines().check_limits(line),
            Edge::Round(Circle { radius, .. }, _) => {
                algorithm.for_circles().check_limits(Point::new(radius, radius))
            }
        })
    }
}

impl Sector {
    /// This part of `circle`, moved by `shift`.
    pub fn curve(self, circle: Circle, shift: Vector) -> Curve {
        let center = Vector::from(circle.center) + shift;
        Curve::circular(center, circle.radius as f64, self.start, self.sweep)
    }
}

fn straight_edges(subpath: &[Segment]) -> impl Iterator<Item = Edge> {
    let lines = Segment::with_starts(subpath)
        .filter(|(_, segment)| matches!(segment, Segment::Line(_) | Segment::Close));
    lines.filter_map(|(from, segment)| {
        let to = segment.end().or(subpath[0].end())?;
        Some(Edge::Straight(Line::new(from.nearest_pixel(), to.nearest_pixel())))
    })
}

fn arc_ends(circle: Circle, sector: Sector) -> [Point; 2] {
    sector.ends(circle.radius).map(|offset| circle.center + offset)
}

/// From the corner with the smallest coordinates, toward +x.
fn rect_edges(bounds: Bounds, radius: i64) -> Vec<Edge> {
    let Bounds { min, max } = bounds.grown(-radius);
    let centers = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y), min];
    let sides = [(0, -1, 270.0), (1, 0, 0.0), (0, 1, 90.0), (-1, 0, 180.0)];
    let mut edges = Vec::new();
    for (pair, (x, y, degrees)) in centers.windows(2).zip(sides) {
        let outward = Point::new(x, y) * radius;
        edges.push(Edge::Straight(Line::new(pair[0] + outward, pair[1] + outward)));
        if radius > 0 {
            let corner = Circle { center: pair[1], radius };
            edges.push(Edge::Round(corner, Sector::new(degrees, degrees + 90.0)));
        }
    }
    edges
}
