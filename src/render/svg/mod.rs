//! Writes figures as SVG: the same picture as their pixels, which stays sharp at any size.
//!
//! `smooth` shapes are `paths`, and whatever only has pixels is `runs` of them. `letters` are outlines
//! under an unseen layer of real text, and `pictures` are embedded. `markup` writes the numbers, and
//! names each definition by its contents, so that several images can stand in one page.

mod letters;
mod markup;
mod paths;
mod pictures;
mod runs;

use std::collections::HashMap;
use std::fmt::Write;

use markup::{Definitions, Markup};
use runs::{ByCoverage, Runs};

use super::place::Placed;
use super::{Figure, Painting};
use crate::base::{Bounds, Transform, Vector};

/// How every file starts.
pub const START: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" data-made-by=\"rastrum\"";

struct Svg<'a> {
    painting: &'a Painting<'a>,
    /// From the numbers of the image's pixels to the coordinates of the file.
    to_file: Transform,
    clip: Bounds,
    body: Markup,
    unseen_text: Markup,
    definitions: Definitions,
    pixels: ByCoverage,
    /// The names of the glyphs by their serials, and of the pictures by their addresses and reductions.
    glyphs: HashMap<u64, String>,
    bitmaps: HashMap<(usize, u32), String>,
}

pub fn write(painting: &Painting<'_>) -> Vec<u8> {
    let viewport = painting.viewport;
    let upright = Transform::scale(1.0, viewport.y_direction() as f64);
    let mut svg = Svg {
        painting,
        to_file: upright
            .then(Transform::translate(Vector::from(viewport.origin) + Vector::new(0.5, 0.5))),
        clip: viewport.clip(),
        body: Markup::default(),
        unseen_text: Markup::default(),
        definitions: Definitions::default(),
        pixels: ByCoverage::new(),
        glyphs: HashMap::new(),
        bitmaps: HashMap::new(),
    };
    for figure in painting.figures {
        svg.figure(figure);
    }

    let (width, height, mut head) = (viewport.width, viewport.height, Markup::default());
    let _ = writeln!(
        head,
        "{START} width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">"
    );
    head.element("defs", "", &svg.definitions.markup);
    if viewport.background.is_visible() {
        let _ = write!(head, "<rect width=\"{width}\" height=\"{height}\"");
        head.paint("fill", viewport.background);
        head.push("/>\n");
    }
    // The body can be very large, so it is not copied.
    let mut file = svg.body;
    file.element(
        "g",
        " fill-opacity=\"0\" font-family=\"DejaVu Sans,Verdana,sans-serif\"",
        &svg.unseen_text,
    );
    file.push("</svg>\n");
    file.0.insert_str(0, &head.0);
    file.0.into_bytes()
}

impl Svg<'_> {
    fn figure(&mut self, figure: &Figure) {
        let (magnification, clip) = (self.painting.viewport.magnification.as_ref(), self.clip);
        if figure.lens().is_some() {
            self.as_runs(|runs| figure.paint(magnification, clip, runs));
            return self
                .unseen_text_within(figure, magnification.copied().unwrap_or(Transform::IDENTITY));
        }
        let gaps = figure.gaps_in_pixels(magnification);
        for placed in figure.placed(magnification) {
            let Some(reach) = placed.reach().filter(|reach| !reach.intersection(clip).is_empty())
            else {
                continue;
            };
            match &placed {
                Placed::Smooth(shape, drawn, _)
                    if paths::can_be_viewed(shape, drawn, reach, clip) =>
                {
                    self.smooth(shape, drawn, reach.intersection(clip), &gaps);
                }
                Placed::Text(label, transform) => self.label(label, *transform),
                Placed::Picture(picture, transform) => self.picture(picture, *transform),
                _ => self.as_runs(|runs| placed.paint(clip, &gaps, runs)),
            }
        }
        for child in figure.children() {
            self.figure(child);
        }
    }

    fn as_runs(&mut self, paint: impl FnOnce(&mut Runs<'_>)) {
        let mut runs = Runs::new(self.painting.viewport, &mut self.body, &mut self.pixels);
        paint(&mut runs);
        runs.flush();
    }
}
