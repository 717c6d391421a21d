//! A group with a `zoom`. Its shapes are laid out as a scene of their own, and shown through a lens.

use std::sync::Arc;

use super::items::{self, Item};
use crate::base::limits::COORDINATE;
use crate::base::{Bounds, Budget, Color, Fault, Faults, Point, Remarks, Transform, Vector};
use crate::format::{Datum, Keys};
use crate::layout::Context;
use crate::layout::group::{FIRST_PIXEL, GRID, LAST_PIXEL, ZOOM};
use crate::render::{self, Canvas, Figure, Group, Identity, Lens};

/// Shows on light and on dark pixels alike.
const USUAL_GRID: Color = Color::rgba(160, 160, 160, 120);
/// Another algorithm, as `--line` chooses it, can reach this far past the shapes' own pixels.
const LEEWAY: i64 = 2;

pub struct Magnified {
    id: Identity,
    outer: Option<Arc<Transform>>,
    /// The index of its first item.
    start: usize,
    zoom: i64,
    grid: Option<Color>,
    corners: [Option<Point>; 2],
}

impl Magnified {
    /// The memory that it takes besides its shapes.
    pub const BYTES: u64 = 300;
    pub fn is_asked_for(keys: &Keys) -> Result<bool, Fault> {
        let zoom = keys.get(&ZOOM);
        let mut others = [&GRID.field, &FIRST_PIXEL.field, &LAST_PIXEL.field].into_iter();
        if zoom.is_none()
            && let Some(stray) = others.find_map(|field| keys.find(field))
        {
            let message = format!("`{}` is for a magnified group", stray.field.name());
            return Err(Fault::new(message, "add `zoom = 12`, or take the key away").at(stray.span));
        }
        if zoom == Some(1.0) && grid(keys).is_some() {
            let fault =
                Fault::new("`grid` has no room between pixels", "use a `zoom` of 2 or more");
            return Err(fault.at(keys.span_of(&GRID)));
        }
        Ok(zoom.is_some())
    }

    pub fn new(keys: &Keys, id: Identity, outer: Option<Arc<Transform>>, start: usize) -> Self {
        let zoom = keys.get(&ZOOM).unwrap_or(1.0) as i64;
        let corners =
            [&FIRST_PIXEL, &LAST_PIXEL].map(|key| keys.get(key).map(Vector::nearest_pixel));
        Self { id, outer, start, zoom, grid: grid(keys), corners }
    }

    /// Takes its items off the end of `items`. `None` if it has nothing to show.
    pub fn close(
        self,
        items: &mut Vec<Item>,
        context: &Context<'_>,
        budget: &mut Budget,
        remarks: &mut Remarks,
    ) -> Result<Option<Figure>, Faults> {
        let canvas = Canvas { size: [None; 2], ..context.canvas.clone() };
        let mut laid_out =
            items::lay_out(items.split_off(self.start), &canvas, context.sources, budget)?;
        remarks.append(&mut laid_out.remarks);
        remarks.warnings.append(&mut laid_out.diagram_warnings);
        let figures = laid_out.figures;
        let Some(window) = self.window(&figures) else { return Ok(None) };
        let clip = if self.corners == [None; 2] { window.grown(LEEWAY) } else { window };
        let lens = Lens { zoom: self.zoom, window, clip, grid: self.grid };
        let group =
            Group { figures, room: Some(lens.room()), lens: Some(lens), ..Group::default() };
        let figure = Figure::of_group(self.id, self.outer, group);
        figure.check_range().map_err(|fault| figure.id.blame(fault))?;
        Ok(Some(figure))
    }

    fn window(&self, figures: &[Figure]) -> Option<Bounds> {
        let window = match self.corners {
            [Some(from), Some(to)] => Bounds::spanning(from, to),
            [from, to] => {
                let covered = render::extend(None, figures)?;
                // With one corner given, the other is that of its shapes which is furthest from it.
                let Some(given) = from.or(to) else { return self.within_reach(covered) };
                let far = |given: i64, low: i64, high: i64| {
                    if given - low > high - given { low } else { high }
                };
                let x = far(given.x, covered.min.x, covered.max.x);
                Bounds::spanning(given, Point::new(x, far(given.y, covered.min.y, covered.max.y)))
            }
        };
        self.within_reach(window)
    }

    /// The squares of the pixels that lie further out are on no canvas.
    fn within_reach(&self, window: Bounds) -> Option<Bounds> {
        let within_reach = Bounds::at(Point::ZERO).grown(COORDINATE as i64 / self.zoom);
        Some(window.intersection(within_reach)).filter(|window| !window.is_empty())
    }
}

fn grid(keys: &Keys) -> Option<Color> {
    match keys.find(&GRID.field)?.datum {
        Datum::Flag(true) => Some(USUAL_GRID),
        Datum::Color(color) => color,
        _ => None,
    }
}
