//! `[[path]]`, whose key `d` is parsed by `data`.

mod data;

use smol_str::SmolStr;

use crate::base::{Fault, Segment};
use crate::format::{Form, Key, fields};
use crate::layout::style::{ARROWS, FILL, FILL_RULE, JOIN, STRAIGHT, Usual};
use crate::layout::{Cascade, Definition, Role};
use crate::render::{Mark, Traced};
use crate::shapes::Shape;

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
        let narrow = |span| keys.sources.narrow(span, &text, offset..offset + 1);
        fault.about("`d`").at(keys.span_of(&DATA).map(narrow))
    })?;
    let ends = [outline.subpaths().next(), outline.subpaths().last()];
    let is_open = ends.into_iter().flatten().all(|subpath| subpath.last() != Some(&Segment::Close));
    if !is_open {
        keys.refuse_arrow("a closed path", "remove its `Z`")?;
    }
    let traced = Traced(outline, keys.get(&FILL_RULE).unwrap_or_default());
    keys.mark(traced, Usual { is_open, ..Usual::SMOOTH })
}

impl Shape {
    /// SVG path data. It is drawn by `Smooth` unless it is given another algorithm.
    pub fn path(data: impl Into<String>) -> Self {
        Self::new(&PATH).with("d", data.into())
    }
}
