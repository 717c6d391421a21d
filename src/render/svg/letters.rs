//! Text as outlines, which look the same whatever fonts a viewer has, and as real text that is not seen.

use super::Svg;
use super::markup::Markup;
use crate::base::{Color, Outline, Transform, Vector};
use crate::raster::text::{ContourPart, Glyph, Text};
use crate::render::place::Placed;
use crate::render::{Figure, Label};

/// Every glyph is defined at this size, which is that of most fonts' own units.
const EM: f64 = 2048.0;

impl Svg<'_> {
    /// `transform` takes its layout to the image.
    pub(super) fn label(&mut self, label: &Label, transform: Transform) {
        let to_file = transform.then(self.to_file);
        self.glyphs(&label.text, label.color, to_file);
        for part in &label.text.parts {
            let color = part.color.unwrap_or(label.color);
            self.glyphs(&part.text, color, to_file);
            for line in part.underlines.iter().filter(|_| color.is_visible()) {
                self.body
                    .path(&Markup::of_outline(&Outline::through(line.corners()).closed(), to_file));
                self.body.paint("fill", color);
                self.body.push("/>\n");
            }
        }
        self.unseen(label, to_file);
    }

    fn glyphs(&mut self, text: &Text, color: Color, to_file: Transform) {
        let Some((_, first)) = text.glyphs().next().filter(|_| color.is_visible()) else { return };
        let unit = text.size / EM;
        self.body.push("<g");
        self.body
            .transform(Transform { offset: first, ..Transform::scale(unit, -unit) }.then(to_file));
        self.body.paint("fill", color);
        self.body.push(">");
        for (glyph, origin) in text.glyphs() {
            let definitions = &mut self.definitions;
            let define = || definitions.define("path", &format!(" d=\"{}\"/>", outline(glyph).0));
            let name = self.glyphs.entry(glyph.serial).or_insert_with(define);
            self.body.0.extend(["<use xlink:href=\"#", name, "\""]);
            for (axis, units) in
                [("x", (origin.x - first.x) / unit), ("y", (first.y - origin.y) / unit)]
            {
                if units.round() != 0.0 {
                    self.body.attribute(axis, units.round());
                }
            }
            self.body.push("/>");
        }
        self.body.push("</g>\n");
    }

    /// A line of real text for each of its paragraphs, over its glyphs. If a part has no colour, there is none.
    fn unseen(&mut self, label: &Label, to_file: Transform) {
        let Label { text, color, .. } = label;
        if !color.is_visible()
            || text.parts.iter().any(|part| part.color.is_some_and(|own| !own.is_visible()))
        {
            return;
        }
        let (out, lines) = (&mut self.unseen_text, Vec::from_iter(text.words.lines()));
        let (size, longest) =
            (text.frame.size(), lines.iter().map(|line| line.chars().count()).max().unwrap_or(1));
        let pitch = size.y / lines.len() as f64;
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            let start =
                text.frame.min + Vector::new(0.0, pitch * (index as f64 + 0.5) + 0.35 * text.size);
            out.push("<text");
            if to_file == Transform::translate(to_file.offset) {
                out.attribute("x", start.x + to_file.offset.x);
                out.attribute("y", start.y + to_file.offset.y);
            } else {
                out.transform(Transform::translate(start).then(to_file));
            }
            out.attribute("font-size", text.size);
            out.attribute(
                "textLength",
                (size.x * line.chars().count() as f64 / longest as f64).ceil(),
            );
            out.push(">");
            out.text(line);
            out.push("</text>\n");
        }
    }

    /// The letters in a lens are only pixels, but they can be found too.
    pub(super) fn unseen_text_within(&mut self, figure: &Figure, to_image: Transform) {
        let Some(lens) = figure.lens() else { return };
        let zoomed = Transform::scale(lens.zoom as f64, lens.zoom as f64)
            .then(figure.transform())
            .then(to_image);
        let mut within = Vec::from_iter(figure.children().iter().rev());
        while let Some(child) = within.pop() {
            for placed in child.placed(None).filter(|placed| {
                placed.reach().is_some_and(|reach| reach.intersection(lens.clip.grown(1)) == reach)
            }) {
                if let Placed::Text(label, transform) = placed {
                    self.unseen(label, transform.then(zoomed).then(self.to_file));
                }
            }
            self.unseen_text_within(child, zoomed);
            within.extend(child.unmagnified_children().iter().rev());
        }
    }
}

/// The data of its path. TrueType's curves are quadratic, and are shorter when written so.
fn outline(glyph: &Glyph) -> Markup {
    let (mut data, scale) = (Markup::default(), EM / glyph.units_per_em);
    for contour in &glyph.contours {
        for (index, part) in contour.iter().enumerate() {
            match *part {
                ContourPart::Corner(at) => {
                    data.command(if index == 0 { 'M' } else { 'L' }, &[at.x * scale, at.y * scale])
                }
                ContourPart::Cubic(points) => {
                    let [from, first, second, to] = points.map(|at| at * scale);
                    let control = from.toward(first, 1.5);
                    if (control - to.toward(second, 1.5)).length() < 0.01 {
                        data.command('Q', &[control.x, control.y, to.x, to.y]);
                    } else {
                        data.command('C', &[first.x, first.y, second.x, second.y, to.x, to.y]);
                    }
                }
            }
        }
        data.push("Z");
    }
    data
}
