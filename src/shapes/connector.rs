//! `[[connector]]`

use std::sync::Arc;

use super::boxed::TEXT_COLOR;
use crate::base::{Fault, Vector};
use crate::format::{End, Form, Key, fields};
use crate::layout::diagram::{ConnectorPlan, Part, Route};
use crate::layout::style::{ARROW_SIZE, ARROWS, CORNER_RADIUS, JOIN, STRAIGHT, Usual};
use crate::layout::typeface::{TYPEFACE, WORDS};
use crate::layout::{Cascade, Definition, Role};
use crate::raster::pen::Arrow;
use crate::raster::text::Anchor;

static FROM: Key<End> = Key::own(
    &["from"],
    Form::PointOrName,
    "A point, or the name of a box, rect, circle or ellipse, perhaps with .top, .bottom, .left or .right.",
);
static TO: Key<End> = Key::own(&["to"], Form::PointOrName, "Where it ends, written as `from` is.");
static VIA: Key<Arc<[Vector]>> = Key::own(&["via"], Form::Points, "Points to pass, in order.");
static ROUTE: Key<Route> = Key::style(
    &["route"],
    Form::word::<Route>(),
    "The way that a connector takes. Default: straight.",
);
static BEND: Key<f64> = Key::style(
    &["bend"],
    Form::Number(-120.0, 120.0),
    "How far a curved connector sets off to its left, in degrees. Default: 30.",
);

pub static CONNECTOR: Definition = Definition {
    name: "connector",
    required: fields![FROM, TO],
    optional: &[
        fields![WORDS, ROUTE, BEND, VIA, CORNER_RADIUS, JOIN, TEXT_COLOR],
        STRAIGHT,
        ARROWS,
        TYPEFACE,
    ],
    point_counts: None,
    hints: &[("points", "use `via`"), ("fill", "use `color`")],
    role: Role::Diagram(plan),
};

fn plan(keys: &Cascade<'_>) -> Result<Part, Fault> {
    let routing = match (keys.own.get(&ROUTE), keys.own.get(&BEND)) {
        (Some(other), Some(bend)) if other != Route::Curve && bend != 0.0 => {
            let fault = Fault::new(
                format!("`bend` does not apply to the route `{other}`"),
                "use `route = \"curve\"`",
            );
            return Err(fault.at(keys.span_of(&BEND)));
        }
        (None, Some(_)) => Route::Curve,
        _ => keys.get(&ROUTE).unwrap_or(if keys.get(&BEND).is_some() {
            Route::Curve
        } else {
            Route::Straight
        }),
    };
    let usual = Usual { width: 2.0, arrow: Arrow::End, ..Usual::SMOOTH };
    let mut look =
        keys.look(usual, 12.0, Anchor::Center, if routing == Route::Elbow { 8.0 } else { 0.0 })?;
    if let Some(pen) = look.drawn.pen.as_mut().filter(|_| keys.get(&ARROW_SIZE).is_none()) {
        Arc::make_mut(pen).arrow_size = 5.0 + 3.0 * pen.width;
    }
    Ok(Part::Connector(ConnectorPlan {
        ends: [
            (keys.require(&FROM)?, keys.span_of(&FROM)),
            (keys.require(&TO)?, keys.span_of(&TO)),
        ],
        via: keys.get(&VIA).unwrap_or_default(),
        bend: keys.get(&BEND),
        routing,
        look,
    }))
}
