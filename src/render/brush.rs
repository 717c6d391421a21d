//! Paints one figure: each of its marks in order, a fill and then a stroke.

use crate::base::{Bounds, Color, Point, Rect, Transform};
use crate::raster::union::Union;
use crate::raster::{FULL, Sink, classic};
use crate::render::Figure;
use crate::render::place::Placed;

/// A sink that can change its colour.
pub trait Brush: Sink + Sized {
    fn dip(&mut self, color: Color);

    fn stroke(&mut self, drawing: &classic::ClassicShape<'_>, clip: Bounds) {
        classic::stroke::draw(drawing, clip, self);
    }
}

impl Brush for Union {
    fn dip(&mut self, _: Color) {}
}

impl Figure {
    pub fn placed<'a>(
        &'a self,
        magnification: Option<&'a Transform>,
    ) -> impl Iterator<Item = Placed<'a>> {
        self.marks()
            .iter()
            .map(move |mark| Placed::new(mark, self.transform.as_deref(), magnification))
    }

    /// A box around every pixel that it can touch.
    pub fn reach(&self, magnification: Option<&Transform>) -> Option<Bounds> {
        self.placed(magnification).filter_map(|placed| placed.reach()).reduce(Bounds::union)
    }

    pub fn paint(&self, magnification: Option<&Transform>, clip: Bounds, brush: &mut impl Brush) {
        let in_pixels = |gap: &Rect| magnification.map_or(*gap, |&by| gap.transformed(by)).pixels();
        let gaps: Vec<_> = self.gaps().iter().map(in_pixels).collect();
        self.placed(magnification).for_each(|placed| placed.paint(clip, &gaps, brush));
    }

    /// Sends every pixel that it paints inside `clip`, each once and in reading order.
    pub fn footprint(&self, magnification: Option<&Transform>, clip: Bounds, sink: &mut impl Sink) {
        let visible = self.reach(magnification).map(|reach| reach.intersection(clip));
        let Some(clip) = visible.filter(|clip| !clip.is_empty()) else { return };
        let mut union = Union::new(clip);
        self.paint(magnification, clip, &mut union);
        union.send(sink);
    }
}

impl Placed<'_> {
    #[inline]
    fn paint(&self, clip: Bounds, gaps: &[Bounds], brush: &mut impl Brush) {
        let visible = self.reach().map(|reach| reach.intersection(clip));
        let Some(clip) = visible.filter(|clip| !clip.is_empty()) else { return };
        match self {
            Self::Classic(drawing) => {
                if dipped(brush, drawing.fill) {
                    classic::fill::draw(drawing, clip, brush);
                }
                if dipped(brush, drawing.stroke) {
                    around(gaps, clip, |part| brush.stroke(drawing, part));
                }
            }
            Self::Smooth(drawing, drawn, _) => {
                if dipped(brush, drawn.fill) {
                    drawing.fill(drawn.primitive.fill_rule(), clip, brush);
                }
                if dipped(brush, drawn.stroke) {
                    around(gaps, clip, |part| drawing.stroke(part, brush));
                }
            }
            Self::Text(label, transform) if dipped(brush, label.color) => {
                label.text.draw(*transform, clip, brush)
            }
            Self::Picture(bitmap, transform) => bitmap.draw(*transform, clip, |at, color| {
                brush.dip(color);
                brush.pixel(at, FULL);
            }),
            Self::Text(..) | Self::Nowhere => {}
        }
    }
}

/// Draws in the parts of `clip` that `gaps` leave. Clipping is exact, so they join without a seam.
#[inline]
fn around(gaps: &[Bounds], clip: Bounds, mut draw: impl FnMut(Bounds)) {
    if gaps.is_empty() {
        return draw(clip);
    }
    let without = |part: Bounds, gap: &Bounds| {
        let (Bounds { min, max }, gap) = (part, gap.intersection(part));
        if gap.is_empty() {
            return vec![part];
        }
        let above = Bounds { min, max: Point::new(max.x, gap.min.y - 1) };
        let below = Bounds { min: Point::new(min.x, gap.max.y + 1), max };
        let left =
            Bounds { min: Point::new(min.x, gap.min.y), max: Point::new(gap.min.x - 1, gap.max.y) };
        let right =
            Bounds { min: Point::new(gap.max.x + 1, gap.min.y), max: Point::new(max.x, gap.max.y) };
        [above, left, right, below].into_iter().filter(|part| !part.is_empty()).collect()
    };
    let cut =
        |parts: Vec<Bounds>, gap| parts.into_iter().flat_map(|part| without(part, gap)).collect();
    gaps.iter().fold(vec![clip], cut).into_iter().for_each(draw);
}

/// Whether there is anything to paint in this colour.
fn dipped(brush: &mut impl Brush, color: Color) -> bool {
    brush.dip(color);
    color.is_visible()
}
