//! Sets a chart's text, and places it so that none overlaps, is crossed by a line or leaves the chart.

use unicode_segmentation::UnicodeSegmentation;

use crate::base::{Buckets, Color, Fault, Rect, Transform, Vector};
use crate::raster::text::{Anchor, Text, Typesetting};
use crate::render::{Label, Mark};

pub fn plain(words: &str, letters: &Typesetting) -> Result<Text, Fault> {
    Text::lay_out(&words.into(), letters)
}

pub fn line_height(letters: &Typesetting) -> Result<f64, Fault> {
    Ok(plain("0", letters)?.frame.size().y)
}

/// `None` if it does not fit whole.
pub fn wrapped(words: &str, letters: &Typesetting, width: f64, lines: usize) -> Option<Text> {
    let (max_width, max_lines, min_size) = (Some(width.max(1.0)), Some(lines), Some(letters.size));
    let setting = Typesetting { max_width, max_lines, min_size, ..letters.clone() };
    // An identifier such as `tests::slow_query` has no spaces, so it may break at its joints.
    let jointed = || {
        let mut text =
            plain(&words.replace("::", "::\u{200b}").replace('_', "_\u{200b}"), &setting)?;
        text.words = words.into();
        Ok::<_, Fault>(text)
    };
    plain(words, &setting).or_else(|_| jointed()).ok()
}

/// As `wrapped`, but a line may also end after a dot, and before a bracket or the hump of a name
/// such as `parseLargeFile`.
pub fn wrapped_as_code(
    words: &str,
    letters: &Typesetting,
    width: f64,
    lines: usize,
) -> Option<Text> {
    let (mut jointed, mut last) = (String::new(), ' ');
    for letter in words.chars() {
        let is_a_hump = last.is_lowercase() && letter.is_uppercase();
        if is_a_hump
            || matches!(letter, '[' | '<' | '(')
            || last == '/'
            || (last == '.' && letter.is_alphabetic())
        {
            jointed.push('\u{200b}');
        }
        jointed.push(letter);
        last = letter;
    }
    let mut text = wrapped(&jointed, letters, width, lines)?;
    text.words = words.into();
    Some(text)
}

/// Wrapped, and cut if that is not enough. The cut is in the middle, since long names such as paths
/// tend to differ at their ends.
pub fn shortened(
    words: &str,
    letters: &Typesetting,
    width: f64,
    lines: usize,
) -> Result<Text, Fault> {
    if let Some(whole) = wrapped(words, letters, width, lines) {
        return Ok(whole);
    }
    // A letter that no font has is a fault, and not a reason to cut.
    plain(words, letters)?;
    let words = words.replace(['\n', '\r'], " ");
    let parts = Vec::from_iter(words.graphemes(true));
    let (mut best, mut fitting, mut too_many) = (plain("…", letters)?, 0, parts.len());
    while fitting + 1 < too_many {
        let kept = fitting.midpoint(too_many);
        let (start, end) = (&parts[..kept - kept / 2], &parts[parts.len() - kept / 2..]);
        match wrapped(&format!("{}…{}", start.concat(), end.concat()), letters, width, lines) {
            Some(text) => (best, fitting) = (text, kept),
            None => too_many = kept,
        }
    }
    Ok(best)
}

/// Where a text goes: the place on its box that is put `at` a point, once it is turned.
#[derive(Clone, Copy)]
pub struct Spot {
    pub at: Vector,
    pub anchor: Anchor,
    pub is_turned: bool,
    /// Kept free of other texts, to its left and right.
    pub margin: f64,
}

impl Spot {
    pub fn level(at: Vector, anchor: Anchor) -> Self {
        Self { at, anchor, is_turned: false, margin: 0.0 }
    }
    fn placement(self, text: &Text) -> Transform {
        let turn = Transform::rotate(if self.is_turned { -90.0 } else { 0.0 });
        let (frame, leaning) = (text.frame.transformed(turn), self.anchor.leaning());
        let half = frame.size() * 0.5;
        let anchor = frame.center() + Vector::new(half.x * leaning.x, half.y * leaning.y);
        turn.then(Transform::translate((self.at - anchor).nearest_pixel().into()))
    }

    /// The box of a text's lines, if it is put here.
    pub fn frame(self, text: &Text) -> Rect {
        text.frame.transformed(self.placement(text))
    }

    /// Likewise, the box of its glyphs.
    pub fn ink(self, text: &Text) -> Rect {
        text.ink.unwrap_or(text.frame).transformed(self.placement(text))
    }

    /// The room that no other text may have.
    fn claim(self, text: &Text) -> Rect {
        let (frame, margin) = (self.frame(text), Vector::new(self.margin, 0.0));
        Rect::spanning(frame.min - margin, frame.max + margin)
    }
}

/// A straight piece of a line, a whisker or a rule.
struct Stroke {
    ends: [Vector; 2],
    half_width: f64,
}

pub struct Lettering {
    room: Rect,
    taken: Buckets<()>,
    strokes: Buckets<Stroke>,
    /// The texts that had no spot clear of strokes. Those must part for them.
    pub crossed: Vec<Rect>,
}

impl Lettering {
    pub fn within(room: Rect) -> Self {
        Self { room, taken: Buckets::default(), strokes: Buckets::default(), crossed: Vec::new() }
    }

    /// Tells it of a line that later texts should avoid.
    pub fn avoid(&mut self, points: &[Vector], width: f64) {
        for pair in points.windows(2) {
            let stroke = Stroke { ends: [pair[0], pair[1]], half_width: width / 2.0 };
            self.strokes.add(Rect::spanning(pair[0], pair[1]).grown(stroke.half_width), stroke);
        }
    }

    pub fn is_crossed(&self, text: &Text, spot: Spot) -> bool {
        let ink = spot.ink(text);
        self.strokes.near(ink).any(|(_, Stroke { ends, half_width })| {
            ink.grown(*half_width).crossing(ends[0], ends[1]).is_some()
        })
    }

    /// Whether it is within the room, and clear of other texts.
    pub fn is_free(&self, text: &Text, spot: Spot) -> bool {
        self.room.encloses(spot.frame(text).grown(-0.25))
            && self.taken.near(spot.claim(text).grown(-0.25)).next().is_none()
    }

    /// The first of some spots that is free and not crossed, or else the first that is free.
    pub fn best(&self, text: &Text, spots: &[Spot]) -> Option<Spot> {
        let mut free = spots.iter().copied().filter(|&spot| self.is_free(text, spot));
        free.clone().find(|&spot| !self.is_crossed(text, spot)).or_else(|| free.next())
    }

    /// Keeps later texts within `room`.
    pub fn confine(&mut self, room: Rect) {
        self.room = room;
    }

    /// `None` if the spot is taken, or outside.
    pub fn put(&mut self, text: &Text, spot: Spot, color: Color) -> Option<Mark> {
        if !self.is_free(text, spot) {
            return None;
        }
        if self.is_crossed(text, spot) {
            self.crossed.push(spot.ink(text).grown(1.5));
        }
        self.taken.add(spot.claim(text), ());
        let placement = spot.placement(text);
        Some(Label::mark(text.clone(), placement, color))
    }
}
