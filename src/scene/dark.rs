//! What the dark theme does once all is laid out, and so the ground under each text is known.

use crate::base::{Color, Fault, Vector, counted};
use crate::render::{Canvas, Figure, Ground, Mark, Theme};

/// A colour with less contrast than this can hardly be seen.
const LEAST_CONTRAST: f64 = 1.6;

/// A text with no colour of its own is light, but for where it lies on a light fill. Returns a note
/// if colours that the scene gives are lost on the dark. The `figures` are painted over the `earlier` ones.
pub fn suit_to_the_ground(
    earlier: &[Figure],
    figures: &mut [Figure],
    canvas: &Canvas,
) -> Option<Fault> {
    if canvas.theme != Theme::Dark {
        return None;
    }
    let mut ground = Ground::new(canvas);
    for (place, figure) in earlier.iter().enumerate() {
        ground.add(place, figure);
    }
    let (mut first_lost, mut lost) = (None, 0);
    for (place, figure) in (earlier.len()..).zip(figures) {
        ground.add(place, figure);
        let to_scene = figure.transform();
        let below = |at: Vector| ground.color_at(to_scene.point(at), place + 1);
        if let Mark::Text(label) = &mut figure.mark
            && label.follows_the_theme
        {
            label.color = if below(label.middle()).is_dark() { Color::WHITE } else { Color::BLACK };
        }
        let is_lost = |color: Color, at: Vector| {
            let below = below(at);
            color.is_opaque() && below.is_dark() && color.contrast(below) < LEAST_CONTRAST
        };
        let mut lines = figure.drawn().filter(|_| figure.id.kind.as_str() == "connector");
        if figure.labels().any(|label| is_lost(label.color, label.middle()))
            || lines.any(|line| is_lost(line.stroke, line.primitive.outline().hull().center()))
        {
            first_lost.get_or_insert_with(|| figure.id.clone());
            lost += 1;
        }
    }
    let message = format!(
        "its colour can hardly be seen on the dark page; that holds for {}",
        counted(lost, "shape")
    );
    Some(first_lost?.blame(Fault::new(
        message,
        "take the colour away, or keep the scene on `--background white`",
    )))
}
