//! A shape with everything about it decided but its pixels.

use std::sync::Arc;

use smol_str::SmolStr;

use super::AnyPrimitive;
use crate::base::limits::{COORDINATE, GROUP_SCALE, SIZE};
use crate::base::{Color, Fault, Rect, Span, Transform, limits, quoted};
use crate::raster::Algorithm;
use crate::raster::bitmap::Bitmap;
use crate::raster::pen::Pen;
use crate::raster::text::Text;

/// The name of a kind of shape, such as `circle`, behind one pointer: figures come by the million.
#[derive(Clone, Copy, Debug)]
pub struct KindName(pub &'static &'static str);

impl KindName {
    pub fn as_str(self) -> &'static str {
        self.0
    }

    /// What messages and reports call a shape: ``circle `hub` ``, or `circle` if it has no name.
    pub fn label(self, name: Option<&str>) -> String {
        name.map_or_else(|| self.0.to_string(), |name| format!("{} {}", self.0, quoted(name)))
    }
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub kind: KindName,
    pub name: Option<Box<SmolStr>>,
    pub span: Option<Span>,
    /// The transforms of all the groups around it, combined.
    pub transform: Option<Arc<Transform>>,
    pub mark: Mark,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Drawn(Drawn),
    Text(Box<Label>),
    Picture(Box<Picture>),
    /// The marks of a box, a connector or a part of a chart, none of which has parts itself.
    Parts(Box<Parts>),
}

#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub marks: Vec<Mark>,
    /// Places in the scene that the strokes leave free, for labels.
    pub gaps: Vec<Rect>,
    /// What a chart takes of a fitted canvas or a stack, however little of it is painted.
    pub room: Option<Rect>,
}

#[derive(Clone, Debug)]
pub struct Drawn {
    pub primitive: AnyPrimitive,
    pub algorithm: Algorithm,
    pub stroke: Color,
    pub fill: Color,
    pub is_snapped: bool,
    /// `None` for `Pen::PLAIN`.
    pub pen: Option<Arc<Pen>>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub text: Text,
    /// Places the text's layout, whose origin is the anchor.
    pub placement: Transform,
    pub color: Color,
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub bitmap: Arc<Bitmap>,
    /// From the bitmap's top left corner to the picture's anchor, at its fitted size.
    pub fit: Transform,
    pub placement: Transform,
    /// Of its corners, clockwise from the top left, in the bitmap's pixels.
    pub radii: [f64; 4],
}

impl Picture {
    pub fn room(&self) -> Rect {
        self.bitmap.area().transformed(self.fit.then(self.placement))
    }
}

impl Drawn {
    pub fn pen(&self) -> &Pen {
        self.pen.as_deref().unwrap_or(&Pen::PLAIN)
    }
}

impl Figure {
    pub fn label(&self) -> String {
        self.kind.label(self.name())
    }

    pub fn name(&self) -> Option<&str> {
        self.name.as_deref().map(SmolStr::as_str)
    }

    pub fn transform(&self) -> Transform {
        self.transform.as_deref().copied().unwrap_or(Transform::IDENTITY)
    }

    /// An estimate of its memory. The sizes are constants, so that a limit is the same everywhere.
    pub fn bytes(&self) -> u64 {
        let heap = match &self.mark {
            Mark::Drawn(Drawn { primitive: AnyPrimitive::Shared(shape), pen, .. }) => {
                64 + 24 * shape.point_count() + pen.as_ref().map_or(0, |_| 80)
            }
            Mark::Drawn(drawn) => drawn.pen.as_ref().map_or(0, |_| 80),
            Mark::Text(label) => 200 + 24 * label.text.glyph_count(),
            Mark::Picture(_) => 144,
            Mark::Parts(_) => 1_500,
        };
        96 + heap as u64
    }

    /// What it paints, in order.
    pub fn marks(&self) -> &[Mark] {
        match &self.mark {
            Mark::Parts(parts) => &parts.marks,
            mark => std::slice::from_ref(mark),
        }
    }

    pub fn marks_mut(&mut self) -> &mut [Mark] {
        match &mut self.mark {
            Mark::Parts(parts) => &mut parts.marks,
            mark => std::slice::from_mut(mark),
        }
    }

    pub fn gaps(&self) -> &[Rect] {
        if let Mark::Parts(parts) = &self.mark { &parts.gaps } else { &[] }
    }

    pub fn room(&self) -> Option<Rect> {
        let Mark::Parts(parts) = &self.mark else { return None };
        Some(parts.room?.transformed(self.transform()))
    }

    pub fn drawn(&self) -> impl Iterator<Item = &Drawn> {
        self.marks().iter().filter_map(|mark| match mark {
            Mark::Drawn(drawn) => Some(drawn),
            _ => None,
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.marks().iter().filter_map(|mark| match mark {
            Mark::Text(label) => Some(&**label),
            _ => None,
        })
    }

    /// Switches to `algorithm` in each mark whose own algorithm is of the same family.
    pub fn set_algorithm(&mut self, algorithm: Algorithm) {
        for mark in self.marks_mut() {
            if let Mark::Drawn(drawn) = mark
                && drawn.algorithm.is_same_family(algorithm)
            {
                drawn.algorithm = algorithm;
            }
        }
    }

    /// Checks it again, once the layout has moved it or given it its marks.
    pub fn check(&self) -> Result<(), Fault> {
        self.check_range()?;
        self.check_limits(None)
    }

    /// Checks that its own algorithm, or `other` where that is of the same family, can draw it.
    pub fn check_limits(&self, other: Option<Algorithm>) -> Result<(), Fault> {
        for drawn in self.drawn() {
            let algorithm = other.unwrap_or(drawn.algorithm);
            if algorithm.has_a_limit() && algorithm.is_same_family(drawn.algorithm) {
                drawn.primitive.on_grid(self.transform(), false).check_limits(algorithm)?;
            }
        }
        Ok(())
    }

    /// Checks that its groups leave it within the limits.
    pub fn check_range(&self) -> Result<(), Fault> {
        if self.transform.is_none() && !matches!(self.mark, Mark::Parts(_)) {
            return Ok(());
        }
        let transform = self.transform();
        for mark in self.marks() {
            let (hull, size) = match mark {
                Mark::Drawn(drawn) => {
                    let pen = drawn.pen();
                    (drawn.primitive.outline().hull(), pen.width.max(pen.arrow_size / 4.0))
                }
                Mark::Text(label) => (Rect::at(label.placement.offset), label.text.size),
                Mark::Parts(_) => continue,
                Mark::Picture(picture) => (picture.room(), 0.0),
            };
            let Rect { min, max } = hull.transformed(transform);
            for at in [min.x, min.y, max.x, max.y] {
                limits::within(at, -COORDINATE, COORDINATE)
                    .map_err(|fault| fault.about("where it is put"))?;
            }
            limits::within(size * transform.largest_factor(), 0.0, SIZE)
                .map_err(|fault| fault.about("its width or size, scaled by its groups"))?;
        }
        Ok(())
    }
}

pub fn check_scale(transform: &Transform) -> Result<(), Fault> {
    limits::within(transform.largest_factor(), 0.0, GROUP_SCALE)
        .map_err(|fault| fault.about("its `scale`, times that of the groups around it"))?;
    Ok(())
}
