//! What can be drawn, but is probably not what was meant.

use super::Scene;
use crate::base::{Diagnostic, Fault, Rect, Transform, quoted};
use crate::render::place::Placed;
use crate::render::{Figure, Label, Mark};

const MOST_LISTED: usize = 20;
/// A glyph may pass the canvas's edge by this many pixels, which only lightens a shade.
const OVERHANG: f64 = 0.25;

fn with_other_colors(figure: &Figure) -> Option<Fault> {
    let Mark::Picture(picture) = &figure.mark else { return None };
    let message = "its colour profile is not sRGB and is ignored, so its colours are off";
    let help = "convert it to sRGB, as with `magick in.jpg -profile sRGB.icc out.jpg`";
    picture.bitmap.has_other_colors.then(|| figure.id.blame(Fault::new(message, help)))
}

impl Scene {
    /// The first few things that are probably mistakes, such as text that the canvas cuts off.
    /// Before them come notes on the lines of its data that are not taken as rows, and on flaws that a
    /// later version of the format mends.
    ///
    /// ```
    /// use rastrum::{Canvas, Scene, Shape};
    ///
    /// let mut scene = Scene::new(Canvas::new(40, 20))?;
    /// scene.add(Shape::text([2, 2], "Far too long"))?;
    /// assert!(scene.warnings()[0].message().contains("cut off"));
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let figures = self
            .figures
            .iter()
            .flat_map(|figure| [figure].into_iter().chain(figure.unmagnified_children()));
        let with_text = figures.filter(|figure| figure.labels().next().is_some());
        let cut_off = with_text.flat_map(|figure| self.cut_off(figure));
        let of_diagram = self.remarks.warnings.iter().chain(&self.diagram_warnings).cloned();
        let of_data = self
            .remarks
            .notes
            .iter()
            .chain(&self.diagram_note)
            .map(|note| self.loader.sources.diagnose(note.clone()).into_note());
        let of_shapes = of_diagram
            .chain(cut_off)
            .chain(self.figures.iter().filter_map(with_other_colors))
            .take(MOST_LISTED)
            .map(|fault| fault.noting(|| self.notes.clone()))
            .map(|fault| self.loader.sources.diagnose(fault).into_warning());
        of_data.take(MOST_LISTED).chain(of_shapes).collect()
    }

    fn cut_off<'a>(&'a self, figure: &'a Figure) -> impl Iterator<Item = Fault> {
        figure.placed(self.viewport.magnification.as_ref()).filter_map(|placed| {
            let Placed::Text(label, transform) = placed else { return None };
            let (side, pixels) = self.worst_side(label, transform)?;
            let message =
                format!("{} is cut off at the {side} of the canvas", quoted(&label.text.words));
            let help = format!(
                "move it in by {pixels}, wrap or shrink it with `max_width`, or enlarge the canvas"
            );
            Some(figure.id.blame(Fault::new(message, help)))
        })
    }

    /// The side that the text passes furthest, and by how many of the scene's pixels.
    fn worst_side(&self, label: &Label, transform: Transform) -> Option<(&'static str, f64)> {
        if !label.color.is_visible() {
            return None;
        }
        let canvas = self.viewport.clip().squares();
        let scale = self.canvas.scale;
        let inks = label.text.glyph_inks();
        let Rect { min, max } = inks.map(|ink| ink.transformed(transform)).reduce(Rect::union)?;
        let [low, high] = if self.viewport.y_is_up { ["bottom", "top"] } else { ["top", "bottom"] };
        let sides = [
            ("left", canvas.min.x - min.x),
            (low, canvas.min.y - min.y),
            (high, max.y - canvas.max.y),
            ("right", max.x - canvas.max.x),
        ];
        let (side, pixels) = sides.into_iter().max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        (pixels > OVERHANG * scale.max(1.0)).then_some((side, (pixels / scale).ceil()))
    }
}
