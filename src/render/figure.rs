//! The tree of figures: shapes with everything about them decided but their pixels.
//!
//! A scene's group that only moves its shapes leaves no node. Its transform goes into each figure,
//! as a frame can be painted among the shapes of another group.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{AnyPrimitive, Lens};
use crate::base::limits::{COORDINATE, GROUP_SCALE, SIZE};
use crate::base::{Color, Fault, Rect, Span, Transform, Vector, limits, quoted};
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

/// Which shape of the scene a figure is.
#[derive(Clone, Debug)]
pub struct Identity {
    pub kind: KindName,
    pub name: Option<Box<SmolStr>>,
    pub span: Option<Span>,
    /// Its place among the shapes as they are written, which frames do not keep in the paint order.
    pub number: u32,
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub id: Identity,
    /// To the coordinates of the scene, or of the pixels of the nearest lens around it.
    pub transform: Option<Arc<Transform>>,
    pub mark: Mark,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Drawn(Drawn),
    Text(Box<Label>),
    Picture(Box<Picture>),
    Group(Box<Group>),
}

/// A figure of several parts, such as a box, a chart or a magnified group.
#[derive(Clone, Debug, Default)]
pub struct Group {
    /// Its own marks, none of which is a group.
    pub marks: Vec<Mark>,
    /// Painted over those: the parts that have identities of their own, as a chart's series do.
    pub figures: Vec<Figure>,
    /// Places in the scene that are clipped out of its own strokes, for labels.
    pub gaps: Vec<Rect>,
    /// What it takes of a fitted canvas or a stack, however little of that is painted.
    pub room: Option<Rect>,
    /// Clips and magnifies the pixels of its `figures`.
    pub lens: Option<Lens>,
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
    /// Whether it is a text of its own, to which the scene gives no colour.
    pub follows_the_theme: bool,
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

impl Label {
    pub fn middle(&self) -> Vector {
        self.placement.point(self.text.frame.center())
    }
    pub fn mark(text: Text, placement: Transform, color: Color) -> Mark {
        Mark::Text(Box::new(Self { text, placement, color, follows_the_theme: false }))
    }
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

impl Identity {
    pub fn label(&self) -> String {
        self.kind.label(self.name())
    }

    pub fn name(&self) -> Option<&str> {
        self.name.as_deref().map(SmolStr::as_str)
    }

    /// Makes a fault this shape's.
    pub fn blame(&self, fault: Fault) -> Fault {
        fault.about(&self.label()).at(self.span)
    }
}

impl Mark {
    /// An estimate of what it holds on the heap.
    fn heap_bytes(&self) -> u64 {
        match self {
            Self::Drawn(drawn) => {
                let points = match &drawn.primitive {
                    AnyPrimitive::Shared(shape) => 64 + 24 * shape.point_count() as u64,
                    _ => 0,
                };
                points + if drawn.pen.is_some() { 80 } else { 0 }
            }
            Self::Text(label) => 200 + 24 * label.text.glyph_count() as u64,
            Self::Picture(_) => 144,
            Self::Group(group) => {
                let marks: u64 = group.marks.iter().map(|mark| 64 + mark.heap_bytes()).sum();
                200 + marks + group.figures.iter().map(Figure::bytes).sum::<u64>()
            }
        }
    }
}

impl Figure {
    pub fn of_group(id: Identity, transform: Option<Arc<Transform>>, group: Group) -> Self {
        Self { id, transform, mark: Mark::Group(Box::new(group)) }
    }

    pub fn transform(&self) -> Transform {
        self.transform.as_deref().copied().unwrap_or(Transform::IDENTITY)
    }

    /// An estimate of its memory. The sizes are constants, so that a limit is the same everywhere.
    pub fn bytes(&self) -> u64 {
        96 + self.mark.heap_bytes()
    }

    pub fn group(&self) -> Option<&Group> {
        if let Mark::Group(group) = &self.mark { Some(group) } else { None }
    }

    pub fn lens(&self) -> Option<&Lens> {
        self.group()?.lens.as_ref()
    }

    pub fn children(&self) -> &[Self] {
        self.group().map_or(&[], |group| &group.figures)
    }

    /// Those that have the same coordinates as it has.
    pub fn unmagnified_children(&self) -> &[Self] {
        if self.lens().is_some() { &[] } else { self.children() }
    }

    /// Visits it and every figure within it.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        if let Mark::Group(group) = &mut self.mark {
            for child in &mut group.figures {
                child.visit_mut(visit);
            }
        }
    }

    /// Adds a figure for each identity in it, in paint order. Each paints only that shape's pixels.
    pub fn split(&self, alone: &mut Vec<Self>) {
        let Some(group) = self.group() else { return alone.push(self.clone()) };
        let (marks, gaps) = (group.marks.clone(), group.gaps.clone());
        let own = Group { marks, gaps, figures: Vec::new(), ..*group };
        let own = Self::of_group(self.id.clone(), self.transform.clone(), own);
        let mut within = Vec::new();
        for child in &group.figures {
            child.split(&mut within);
        }
        let Some(lens) = group.lens else {
            alone.push(own);
            return alone.append(&mut within);
        };
        for child in within {
            let (id, lens) = (child.id.clone(), Some(Lens { grid: None, ..lens }));
            let magnified = Group { figures: vec![child], lens, ..Group::default() };
            alone.push(Self::of_group(id, self.transform.clone(), magnified));
        }
        alone.push(own);
    }

    /// What it paints itself, in order.
    pub fn marks(&self) -> &[Mark] {
        match &self.mark {
            Mark::Group(group) => &group.marks,
            mark => std::slice::from_ref(mark),
        }
    }

    pub fn marks_mut(&mut self) -> &mut [Mark] {
        match &mut self.mark {
            Mark::Group(group) => &mut group.marks,
            mark => std::slice::from_mut(mark),
        }
    }

    pub fn gaps(&self) -> &[Rect] {
        self.group().map_or(&[], |group| &group.gaps)
    }

    pub fn room(&self) -> Option<Rect> {
        Some(self.group()?.room?.transformed(self.transform()))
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
        self.visit_mut(&mut |figure| {
            for mark in figure.marks_mut() {
                if let Mark::Drawn(drawn) = mark
                    && drawn.algorithm.is_same_family(algorithm)
                {
                    drawn.algorithm = algorithm;
                }
            }
        });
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
        for child in self.children() {
            child.check_limits(other)?;
        }
        Ok(())
    }

    /// Checks that its groups leave it within the limits.
    pub fn check_range(&self) -> Result<(), Fault> {
        if self.transform.is_none() && self.group().is_none() {
            return Ok(());
        }
        let transform = self.transform();
        if let Some(lens) = self.lens() {
            return lens.check(transform);
        }
        for child in self.children() {
            child.check_range()?;
        }
        for mark in self.marks() {
            let (hull, size) = match mark {
                Mark::Drawn(drawn) => {
                    let pen = drawn.pen();
                    (drawn.primitive.outline().hull(), pen.width.max(pen.arrow_size / 4.0))
                }
                Mark::Text(label) => (Rect::at(label.placement.offset), label.text.size),
                Mark::Group(_) => continue,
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
