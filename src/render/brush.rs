//! Paints one figure: each of its marks in order, a fill and then a stroke, and then the figures within it.

use crate::base::{Bounds, Color, Point, Rect, Transform};
use crate::raster::union::Union;
use crate::raster::{FULL, Sink, classic};
use crate::render::place::{Placed, is_degenerate};
use crate::render::{Figure, Group};

/// A sink that can change its colour.
pub trait Brush: Sink + Sized {
    fn set_color(&mut self, color: Color);

    fn stroke(&mut self, drawing: &classic::ClassicShape<'_>, clip: Bounds) {
        classic::stroke::draw(drawing, clip, self);
    }
}

impl Brush for Union {
    fn set_color(&mut self, _: Color) {}
}

impl Figure {
    pub fn placed<'a>(
        &'a self,
        magnification: Option<&'a Transform>,
    ) -> impl Iterator<Item = Placed<'a>> {
        let groups = self.transform.as_deref();
        self.marks().iter().map(move |mark| Placed::new(mark, groups, magnification))
    }

    /// A box around every pixel that it can touch.
    pub fn reach(&self, magnification: Option<&Transform>) -> Option<Bounds> {
        let own =
            self.placed(magnification).filter_map(|placed| placed.reach()).reduce(Bounds::union);
        match self.group() {
            None => own,
            Some(Group { lens: Some(lens), .. }) => {
                self.to_image(magnification).map(|to_image| lens.reach(to_image))
            }
            Some(group) => {
                let within = group.figures.iter().filter_map(|child| child.reach(magnification));
                within.chain(own).reduce(Bounds::union)
            }
        }
    }

    /// `None` if its groups scale it to nothing.
    pub fn to_image(&self, magnification: Option<&Transform>) -> Option<Transform> {
        let to_scene = Some(self.transform()).filter(|groups| !is_degenerate(groups))?;
        Some(magnification.map_or(to_scene, |&by| to_scene.then(by)))
    }

    pub fn gaps_in_pixels(&self, magnification: Option<&Transform>) -> Vec<Bounds> {
        let in_pixels = |gap: &Rect| magnification.map_or(*gap, |&by| gap.transformed(by)).pixels();
        self.gaps().iter().map(in_pixels).collect()
    }

    pub fn paint(&self, magnification: Option<&Transform>, clip: Bounds, brush: &mut impl Brush) {
        let gaps = self.gaps_in_pixels(magnification);
        for placed in self.placed(magnification) {
            placed.paint(clip, &gaps, brush);
        }
        let Some(group) = self.group() else { return };
        if let Some((lens, to_image)) = group.lens.zip(self.to_image(magnification)) {
            lens.paint(&group.figures, to_image, clip, brush);
        }
        for child in self.unmagnified_children() {
            child.paint(magnification, clip, brush);
        }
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
    pub(super) fn paint(&self, clip: Bounds, gaps: &[Bounds], brush: &mut impl Brush) {
        let visible = self.reach().map(|reach| reach.intersection(clip));
        let Some(clip) = visible.filter(|clip| !clip.is_empty()) else { return };
        match self {
            Self::Classic(drawing) => {
                if load_color(brush, drawing.fill) {
                    classic::fill::draw(drawing, clip, brush);
                }
                if load_color(brush, drawing.stroke) {
                    outside_gaps(gaps, clip, |part| brush.stroke(drawing, part));
                }
            }
            Self::Smooth(drawing, drawn, _) => {
                if load_color(brush, drawn.fill) {
                    drawing.fill(drawn.primitive.fill_rule(), clip, brush);
                }
                if load_color(brush, drawn.stroke) {
                    outside_gaps(gaps, clip, |part| drawing.stroke(part, brush));
                }
            }
            Self::Text(label, transform) => {
                if load_color(brush, label.color) {
                    label.text.draw(*transform, clip, brush);
                }
                for part in &label.text.parts {
                    if load_color(brush, part.color.unwrap_or(label.color)) {
                        part.draw(*transform, clip, brush);
                    }
                }
            }
            Self::Picture(picture, transform) => {
                picture.bitmap.draw(*transform, picture.radii, clip, |at, color| {
                    brush.set_color(color);
                    brush.pixel(at, FULL);
                })
            }
            Self::Nowhere => {}
        }
    }
}

/// Draws in the parts of `clip` that `gaps` leave. Clipping is exact, so they join without a seam.
#[inline]
pub(super) fn outside_gaps(gaps: &[Bounds], clip: Bounds, mut draw: impl FnMut(Bounds)) {
    if gaps.is_empty() {
        return draw(clip);
    }
    let mut parts = vec![clip];
    for &gap in gaps.iter().filter(|gap| !gap.intersection(clip).is_empty()) {
        parts = parts.into_iter().flat_map(|part| subtract(part, gap)).collect();
    }
    for part in parts {
        draw(part);
    }
}

/// What is left of `area` without `gap`, as at most four boxes.
fn subtract(area: Bounds, gap: Bounds) -> Vec<Bounds> {
    let gap = gap.intersection(area);
    if gap.is_empty() {
        return vec![area];
    }
    let part = |[left, right]: [i64; 2], [top, bottom]: [i64; 2]| Bounds {
        min: Point::new(left, top),
        max: Point::new(right, bottom),
    };
    let above = part([area.min.x, area.max.x], [area.min.y, gap.min.y - 1]);
    let below = part([area.min.x, area.max.x], [gap.max.y + 1, area.max.y]);
    let left = part([area.min.x, gap.min.x - 1], [gap.min.y, gap.max.y]);
    let right = part([gap.max.x + 1, area.max.x], [gap.min.y, gap.max.y]);
    [above, left, right, below].into_iter().filter(|part| !part.is_empty()).collect()
}

/// Gives `brush` this colour, and returns whether painting with it would show.
fn load_color(brush: &mut impl Brush, color: Color) -> bool {
    brush.set_color(color);
    color.is_visible()
}
