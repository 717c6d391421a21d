//! What the layout is given: a scene's settings, and its plain shapes in order.

use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::Kind;
use crate::base::{Edition, Fault, Faults, Span};
use crate::format::Keys;

/// The top level of a scene, apart from its shapes.
#[derive(Default)]
pub struct Settings {
    pub canvas: Option<(Keys, Span)>,
    pub styles: BTreeMap<SmolStr, Keys>,
    pub defaults: Keys,
    pub edition: Edition,
}

impl Settings {
    /// Puts `keys` in the place of the canvas's own. A canvas that is not written is at `start`.
    pub fn override_canvas(&mut self, keys: &Keys, start: Span) {
        for setting in &keys.0 {
            let (own, _) = self.canvas.get_or_insert((Keys::default(), start));
            own.0.retain(|old| old.field != setting.field);
            own.0.push(setting.clone());
        }
    }
}

/// A chart, or a table within one.
pub struct PlainShape {
    pub kind: Kind,
    pub keys: Keys,
    pub span: Option<Span>,
}

/// Lists the loops and components that produced a shape, as notes for a fault.
pub type Trail<'a> = dyn Fn() -> Vec<String> + 'a;

/// Takes plain shapes in paint order.
pub trait Receiver {
    /// Starts a group. If that fails, its shapes and its `close` do not follow.
    fn open(&mut self, keys: &Keys, span: Option<Span>) -> Result<(), Fault>;

    fn close(&mut self) -> Result<(), Faults>;

    /// Whether it has refused a shape for a limit, and takes no more.
    fn is_full(&self) -> bool {
        false
    }

    /// `parts` are its axes, series and rules.
    fn chart(
        &mut self,
        chart: &PlainShape,
        parts: &[PlainShape],
        trail: &Trail<'_>,
    ) -> Result<(), Fault>;

    fn shape(
        &mut self,
        kind: Kind,
        keys: &Keys,
        span: Option<Span>,
        trail: &Trail<'_>,
    ) -> Result<(), Fault>;
}
