//! `[[text]]`

use std::path::Path;

use super::Shape;
use crate::base::{Fault, Transform};
use crate::format::fields;
use crate::layout::spans::SPANS;
use crate::layout::style::{AT, COLOR};
use crate::layout::typeface::{ANCHOR, ROTATE, TEXT_ALIGN, TYPEFACE};
use crate::layout::{Cascade, Definition, Role};
use crate::raster::text::{Anchor, TextAlign};
use crate::render::{Label, Mark};

pub static TEXT: Definition = Definition {
    name: "text",
    required: fields![AT, SPANS],
    optional: &[fields![COLOR, ANCHOR, ROTATE, TEXT_ALIGN], TYPEFACE],
    point_counts: None,
    hints: &[
        ("fill", "use `color`"),
        ("width", "use `max_width` to wrap it"),
        ("align", "`anchor` places a text, and `text_align` aligns its lines"),
    ],
    role: Role::Mark(lay_out),
};

pub const USUAL_SIZE: f64 = 16.0;

fn lay_out(keys: &Cascade<'_>) -> Result<Mark, Fault> {
    let (at, words) = (keys.position()?, keys.require_setting(&SPANS.field)?);
    let text =
        keys.spans(words, &keys.typesetting(USUAL_SIZE, keys.get(&ANCHOR).unwrap_or_default())?)?;
    let turn = Transform::rotate(keys.get(&ROTATE).unwrap_or(0.0));
    Ok(Mark::Text(Box::new(Label {
        text,
        placement: keys.upright.then(turn).then(Transform::translate(at)),
        color: keys.color(&COLOR).unwrap_or(keys.ink),
        follows_the_theme: keys.color(&COLOR).is_none(),
    })))
}

impl Shape {
    /// Text of one or more lines.
    pub fn text(at: [impl Into<f64>; 2], text: impl Into<String>) -> Self {
        Self::new(&TEXT).with("at", at).with("text", text.into())
    }

    /// Replaces the text of a text, a box or a connector with spans.
    ///
    /// ```
    /// use rastrum::{Canvas, Scene, Shape, TextPiece};
    ///
    /// let mut scene = Scene::new(Canvas::fitted(16))?;
    /// scene.add(Shape::text([0, 0], "").spans(["We ".into(), TextPiece::new("ship").bold(true)]))?;
    /// let written = r#"text = [{ at = [0, 0], text = ["We ", { text = "ship", bold = true }] }]"#;
    /// assert_eq!(scene.render(), Scene::parse(written)?.render());
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn spans(self, spans: impl IntoIterator<Item = super::TextPiece>) -> Self {
        self.with("text", Vec::from_iter(spans))
    }

    /// How the lines of a text, or the cells of a table, are aligned.
    pub fn text_align(self, align: TextAlign) -> Self {
        self.with("text_align", align.to_string())
    }

    /// The size of text: its em, in pixels.
    pub fn size(self, pixels: impl Into<f64>) -> Self {
        self.with("size", pixels.into())
    }

    /// The place on the box of a text or a picture that is put at its position.
    pub fn anchor(self, anchor: Anchor) -> Self {
        self.with("anchor", anchor.to_string())
    }

    /// Chooses a bold face of the built-in font.
    pub fn bold(self, bold: bool) -> Self {
        self.with("bold", bold)
    }

    /// Chooses a slanted face of the built-in font.
    pub fn italic(self, italic: bool) -> Self {
        self.with("italic", italic)
    }

    /// Chooses a monospaced face of the built-in font.
    pub fn mono(self, mono: bool) -> Self {
        self.with("mono", mono)
    }

    /// Turns a text or a group, in degrees from +x toward +y.
    pub fn rotate(self, degrees: impl Into<f64>) -> Self {
        self.with("rotate", degrees.into())
    }

    /// A font file, relative to the scene's file if it has one, else to the working directory.
    pub fn font(self, path: impl AsRef<Path>) -> Self {
        self.fonts([path])
    }

    /// Font files to try in order for each letter. The built-in font comes last.
    pub fn fonts(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let names = paths.into_iter().map(|path| path.as_ref().to_string_lossy().into_owned());
        self.with("font", Vec::from_iter(names))
    }

    /// Wraps text to this many pixels.
    pub fn max_width(self, pixels: impl Into<f64>) -> Self {
        self.with("max_width", pixels.into())
    }

    /// Shrinks text until it has no more lines than this.
    pub fn max_lines(self, count: u32) -> Self {
        self.with("max_lines", f64::from(count))
    }

    /// The distance from one line of text to the next, as a multiple of its size.
    pub fn line_height(self, multiple: impl Into<f64>) -> Self {
        self.with("line_height", multiple.into())
    }

    /// The least size to which text shrinks to fit.
    pub fn min_size(self, pixels: impl Into<f64>) -> Self {
        self.with("min_size", pixels.into())
    }
}
