//! `smooth` shapes, as paths that the viewer fills and strokes.

use std::fmt::Write;

use super::Svg;
use super::markup::Markup;
use crate::base::{Bounds, Color, Transform};
use crate::raster::filler::FillRule;
use crate::raster::pen::{Cap, Join};
use crate::raster::smooth::{SmoothShape, Stroke};
use crate::render::Drawn;
use crate::render::brush::outside_gaps;

/// Viewers calculate in single precision, and so misplace what lies further than this from the image.
const FARTHEST: i64 = 100_000;
/// They also give up on dashes that are finer than this share of a shape.
const FINEST_DASH: f64 = 1e-4;

/// Whether a viewer can draw a shape of this `reach`. If not, its pixels are written.
pub fn can_be_viewed(shape: &SmoothShape, drawn: &Drawn, reach: Bounds, clip: Bounds) -> bool {
    let has_fine_dashes = drawn.pen().dash.as_ref().is_some_and(|dash| {
        dash.lengths().sum::<f64>() < FINEST_DASH * drawn.primitive.outline().hull().size().length()
    });
    let is_near = reach.intersection(clip.grown(FARTHEST)) == reach;
    is_near && (!drawn.stroke.is_visible() || (shape.has_a_plain_stroke() && !has_fine_dashes))
}

impl Svg<'_> {
    /// `visible` holds its pixels on the image, and its stroke leaves out the `gaps`.
    pub(super) fn smooth(
        &mut self,
        shape: &SmoothShape,
        drawn: &Drawn,
        visible: Bounds,
        gaps: &[Bounds],
    ) {
        let fill = drawn
            .fill
            .is_visible()
            .then(|| Markup::of_outline(&shape.filled_outline(), self.to_file));
        if !drawn.stroke.is_visible() {
            return self.fill(fill, drawn, None);
        }
        let stroke = shape.stroked_outline();
        let shaft = Markup::of_outline(
            &stroke.shaft,
            if stroke.stretch.is_some() { Transform::IDENTITY } else { self.to_file },
        );
        let clipping = self.clipping(visible, gaps);
        let has_heads = !stroke.heads.segments.is_empty();
        if fill.as_ref() == Some(&shaft)
            && clipping.is_empty()
            && !has_heads
            && stroke.stretch.is_none()
        {
            return self.fill(fill, drawn, Some(&stroke));
        }
        self.fill(fill, drawn, None);

        // A shaft and its heads are one shape, so they must not show through each other.
        let (is_grouped, mut color) =
            (!clipping.is_empty() || (has_heads && !drawn.stroke.is_opaque()), drawn.stroke);
        if is_grouped {
            let _ = write!(self.body, "<g{clipping}");
            if !color.is_opaque() {
                let [red, green, blue, alpha] = color.to_rgba();
                self.body.opacity("opacity", f64::from(alpha) / 255.0);
                color = Color::rgb(red, green, blue);
            }
            self.body.push(">");
        }
        if !shaft.0.is_empty() {
            self.body.path(&shaft);
            self.body.push(" fill=\"none\"");
            self.stroke(&stroke, color);
            self.body.push("/>\n");
        }
        if has_heads {
            self.body.path(&Markup::of_outline(&stroke.heads, self.to_file));
            self.body.paint("fill", color);
            self.body.push("/>\n");
        }
        if is_grouped {
            self.body.push("</g>\n");
        }
    }

    /// The attribute that keeps a stroke out of the gaps; empty if it comes near none.
    fn clipping(&mut self, visible: Bounds, gaps: &[Bounds]) -> String {
        if gaps.iter().all(|gap| gap.intersection(visible).is_empty()) {
            return String::new();
        }
        let mut parts = Vec::new();
        outside_gaps(gaps, visible, |part| parts.push(self.painting.viewport.image_pixels(part)));
        let mut data = Markup::default();
        data.pixels(parts.into_iter());
        self.definitions.clip_to(&data)
    }

    /// A `stroke` along the same path can share its element.
    fn fill(&mut self, data: Option<Markup>, drawn: &Drawn, stroke: Option<&Stroke>) {
        let Some(data) = data else { return };
        self.body.path(&data);
        self.body.paint("fill", drawn.fill);
        if drawn.primitive.fill_rule() == FillRule::EvenOdd {
            self.body.push(" fill-rule=\"evenodd\"");
        }
        if let Some(stroke) = stroke {
            self.stroke(stroke, drawn.stroke);
        }
        self.body.push("/>\n");
    }

    /// The attributes of a stroke. SVG's limit on miters is the same as ours.
    fn stroke(&mut self, Stroke { pen, stretch, dash_offset, .. }: &Stroke, color: Color) {
        let body = &mut self.body;
        body.paint("stroke", color);
        if pen.width != 1.0 {
            body.attribute("stroke-width", pen.width);
        }
        if pen.cap != Cap::Butt {
            let _ = write!(body, " stroke-linecap=\"{}\"", pen.cap);
        }
        if pen.join != Join::Miter {
            let _ = write!(body, " stroke-linejoin=\"{}\"", pen.join);
        }
        if let Some(dash) = &pen.dash {
            // An error in a dash adds up along the path, so it has more digits than a place.
            body.push(" stroke-dasharray=\"");
            for (index, length) in dash.lengths().enumerate() {
                body.push(if index > 0 { " " } else { "" });
                body.number(length, 5);
            }
            body.push("\"");
            if *dash_offset > 0.0 {
                body.attribute("stroke-dashoffset", *dash_offset);
            }
        }
        if let Some(stretch) = stretch {
            body.transform(stretch.then(self.to_file));
        }
    }
}
