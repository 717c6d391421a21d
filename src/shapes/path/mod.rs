//! `[[path]]`

mod data;

use smol_str::SmolStr;

use super::common::{ARROWS, FILL, FILL_RULE, JOIN, STRAIGHT, Usual};
use super::{Definition, Primitive, Role, Shape, traced_on_grid};
use crate::classic::Geometry;
use crate::error::Fault;
use crate::geometry::{Outline, Segment, Transform};
use crate::keys::{Form, Key, fields};
use crate::layout::{Cascade, Mark};
use crate::raster::filler::FillRule;

static DATA: Key<SmolStr> = Key::own(&["d"], Form::Text, "SVG path data, as in \"M 0 0 L 10 5\".");

pub static PATH: Definition = Definition {
    name: "path",
    required: fields![DATA],
    optional: &[STRAIGHT, fields![FILL, FILL_RULE, JOIN], ARROWS],
    point_counts: None,
    hints: &[("points", "write them in `d`, or use a [[polyline]]")],
    role: Role::Mark(lay_out),
};

fn lay_out(keys: &Cascade<'_>) -> Result<Mark, Fault> {
    let text = keys.require(&DATA)?;
    let outline = data::parse(&text).map_err(|(offset, fault)| {
        fault.about("`d`").at(keys
            .span_of(&DATA)
            .map(|span| keys.sources.narrow(span, &text, offset..offset + 1)))
    })?;
    let ends = [outline.subpaths().next(), outline.subpaths().last()];
    let is_open = ends.into_iter().flatten().all(|subpath| subpath.last() != Some(&Segment::Close));
    if !is_open {
        keys.refuse_arrow("a closed path", "remove its `Z`")?;
    }
    keys.mark(
        Traced(outline, keys.get(&FILL_RULE).unwrap_or_default()),
        Usual { is_open, ..Usual::SMOOTH },
    )
}

/// Any outline at all.
#[derive(Debug)]
pub struct Traced(pub Outline, pub FillRule);

impl Primitive for Traced {
    fn outline(&self) -> Outline {
        self.0.clone()
    }

    fn on_grid(&self, transform: Transform, is_filled: bool) -> Geometry {
        traced_on_grid(self, transform, is_filled)
    }

    fn fill_rule(&self) -> FillRule {
        self.1
    }

    fn point_count(&self) -> usize {
        self.0.segments.len()
    }
}

impl Shape {
    /// SVG path data. It is drawn by `Smooth` unless it is given another algorithm.
    pub fn path(data: impl Into<String>) -> Self {
        Self::new(&PATH).with("d", data.into())
    }
}
