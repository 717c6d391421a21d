//! The tables within a chart: how they are found, and what they expand to.

use super::expression::Scope;
use super::node::{Content, Listed, ParsedShape, ShapeNode};
use super::series::{self, AxisReading};
use crate::base::{Fault, Faults, Span, limits, unknown};
use crate::chart::keys::{AXES, ROWS};
use crate::format::{Entry, Keys, Table};
use crate::layout::{ChartRole, PlainShape, Role};
use crate::shapes;

pub fn is_part(key: &str) -> bool {
    ["axes", "series", "rule"].iter().any(|part| part.eq_ignore_ascii_case(key))
}

/// The axes, series and rules of a chart's table.
pub fn read_parts(
    table: &Table,
    faults: &mut Faults,
    mut read: impl FnMut(Listed<'_>) -> Result<ShapeNode, Faults>,
) -> Vec<ShapeNode> {
    let kind =
        |name: &str| shapes::chart_parts().find(|kind| kind.name().eq_ignore_ascii_case(name));
    let mut nodes = Vec::new();
    for Entry { key, value, .. } in table.0.iter().filter(|entry| is_part(&entry.key)) {
        if let Some(kind) = kind(key) {
            for item in value.items().iter() {
                nodes.extend(faults.keep(read(Listed::of(kind, item))));
            }
            continue;
        }
        let Some(axes) = faults.keep(value.require_table("axes.y = { title = \"ms\" }")) else {
            continue;
        };
        for axis in &axes.0 {
            match kind(&format!("axes.{}", axis.key)) {
                Some(kind) => nodes.extend(faults.keep(read(Listed::of(kind, &axis.value)))),
                None => faults.add(unknown("axis", &axis.key, &AXES).at(axis.key_span)),
            }
        }
    }
    nodes
}

impl ParsedShape {
    /// The parts of a chart in a plain scene.
    pub(super) fn plain_parts(&self) -> Vec<PlainShape> {
        let mut parts = Vec::new();
        for node in &self.children {
            if let Content::Known(part) = &node.content {
                parts.push(PlainShape {
                    kind: part.kind,
                    keys: part.slots.fixed.clone(),
                    span: Some(node.span),
                });
            }
        }
        parts
    }

    /// The parts of a chart in a template, with their loops unrolled and their rows read.
    pub(super) fn expanded_parts(
        &self,
        span: Span,
        scope: &mut Scope<'_>,
    ) -> Result<Vec<PlainShape>, Fault> {
        let (mut parts, mut allowed, mut points) = (Vec::new(), limits::SERIES, limits::POINTS);
        let mut axes = <[AxisReading; 3]>::default();
        // The axes say how the columns are read, so they come first.
        let is_an_axis = |node: &&ShapeNode| matches!(&node.content, Content::Known(part) if part.kind.is_an_axis());
        let (of_axes, others): (Vec<_>, Vec<_>) = self.children.iter().partition(is_an_axis);
        for node in of_axes.into_iter().chain(others) {
            let Content::Known(part) = &node.content else { continue };
            let mut expand = |scope: &mut Scope<'_>| {
                let keys = part.slots.evaluate(scope)?.into_owned();
                if let Role::Chart(ChartRole::Axis(direction)) = part.kind.definition().role {
                    axes[direction] = AxisReading::of(&keys);
                }
                let all = match part.slots.pattern(&ROWS.field) {
                    Some(rows) => {
                        series::of_rows(&rows.evaluate(scope)?, rows.span, &keys, &mut axes, scope)?
                    }
                    None => vec![keys],
                };
                for keys in all {
                    allowed.take(1)?;
                    points.take(keys.0.iter().map(|setting| setting.datum.point_count()).sum())?;
                    parts.push(PlainShape { kind: part.kind, keys, span: Some(node.span) });
                }
                Ok(())
            };
            let expanded = match &node.control {
                Some(control) => control.run(scope, &mut expand),
                None => expand(scope),
            };
            expanded.map_err(|fault| part.label(fault, &part.slots.fixed).at(node.span))?;
        }
        for (reading, kind) in axes.iter().zip(shapes::chart_parts()) {
            if let Some(axis) = parts.iter_mut().find(|part| part.kind.name() == kind.name()) {
                reading.complete(&mut axis.keys, kind.name(), span, scope);
                continue;
            }
            let mut keys = Keys::default();
            reading.complete(&mut keys, kind.name(), span, scope);
            parts.extend((!keys.0.is_empty()).then_some(PlainShape {
                kind,
                keys,
                span: Some(span),
            }));
        }
        Ok(parts)
    }
}
