//! The text of an SVG file. Numbers are rounded and written by integers, so every machine agrees.

use std::collections::HashMap;
use std::fmt::{self, Write};

use crate::base::{Color, Outline, Segment, Transform, Vector, stable_hash};

/// A place is written to a hundredth of a pixel, and a factor to this many decimals.
const PLACE: u32 = 2;
const FACTOR: u32 = 8;

#[derive(Default, PartialEq)]
pub struct Markup(pub String);

impl Write for Markup {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_str(text)
    }
}

impl Markup {
    pub fn push(&mut self, text: &str) {
        self.0.push_str(text);
    }

    /// With at most so many decimals, and no zero that is not needed.
    #[inline]
    pub fn number(&mut self, number: f64, decimals: u32) {
        let mut unit = 10_u64.pow(decimals);
        let scaled = (number.abs() * unit as f64 + 0.5) as u64;
        let (whole, mut fraction) = (scaled / unit, scaled % unit);
        if number < 0.0 && scaled > 0 {
            self.0.push('-');
        }
        if whole > 0 || fraction == 0 {
            self.digits(whole);
        }
        if fraction > 0 {
            self.0.push('.');
        }
        while fraction > 0 {
            unit /= 10;
            self.digits(fraction / unit);
            fraction %= unit;
        }
    }

    /// A letter, and then a whole number. Pixels come by the million, and need no rounding.
    #[inline]
    pub fn whole(&mut self, letter: char, number: i64) {
        self.0.push(letter);
        if number < 0 {
            self.0.push('-');
        }
        self.digits(number.unsigned_abs());
    }

    fn digits(&mut self, number: u64) {
        if number >= 10 {
            self.digits(number / 10);
        }
        self.0.push(char::from(b'0' + (number % 10) as u8));
    }

    pub fn attribute(&mut self, name: &str, number: f64) {
        self.0.extend([" ", name, "=\""]);
        self.number(number, PLACE);
        self.0.push('"');
    }

    /// One of path data, with its numbers.
    pub fn command(&mut self, letter: char, numbers: &[f64]) {
        self.0.push(letter);
        self.list(numbers.iter().copied());
    }

    pub fn list(&mut self, numbers: impl Iterator<Item = f64>) {
        for (index, number) in numbers.enumerate() {
            if index > 0 {
                self.0.push(' ');
            }
            self.number(number, PLACE);
        }
    }

    /// The data of a path of lines and cubics.
    pub fn of_outline(outline: &Outline, transform: Transform) -> Self {
        let mut data = Self::default();
        for segment in &outline.segments {
            let Vector { x, y } = transform.point(segment.end().unwrap_or_default());
            match segment {
                Segment::Move(_) => data.command('M', &[x, y]),
                Segment::Line(_) => data.command('L', &[x, y]),
                Segment::Cubic(points) => data.cubic(**points, transform),
                Segment::Arc(arc) => {
                    arc.cubics().for_each(|[_, rest @ ..]| data.cubic(rest, transform))
                }
                Segment::Close => data.push("Z"),
            }
        }
        data
    }

    fn cubic(&mut self, points: [Vector; 3], transform: Transform) {
        let [a, b, c] = points.map(|at| transform.point(at));
        self.command('C', &[a.x, a.y, b.x, b.y, c.x, c.y]);
    }

    /// Starts a `path` element.
    pub fn path(&mut self, data: &Self) {
        self.0.extend(["<path d=\"", &data.0, "\""]);
    }

    pub fn transform(&mut self, Transform { x_axis, y_axis, offset }: Transform) {
        self.push(" transform=\"matrix(");
        for factor in [x_axis.x, x_axis.y, y_axis.x, y_axis.y] {
            self.number(factor, FACTOR);
            self.0.push(' ');
        }
        self.list([offset.x, offset.y].into_iter());
        self.push(")\"");
    }

    /// The attribute `fill` or `stroke`, with its opacity.
    pub fn paint(&mut self, name: &str, color: Color) {
        let [red, green, blue, alpha] = color.to_rgba();
        let _ = write!(self, " {name}=\"{}\"", Color::rgb(red, green, blue));
        if !color.is_opaque() {
            self.opacity(&format!("{name}-opacity"), f64::from(alpha) / 255.0);
        }
    }

    pub fn opacity(&mut self, name: &str, share: f64) {
        self.0.extend([" ", name, "=\""]);
        self.number(share, 3);
        self.0.push('"');
    }

    /// A user's text, which can never be markup. What XML cannot hold becomes a space.
    pub fn text(&mut self, text: &str) {
        for letter in text.chars() {
            match letter {
                '&' => self.push("&amp;"),
                '<' => self.push("&lt;"),
                '>' => self.push("&gt;"),
                '\u{fffe}' | '\u{ffff}' => self.push(" "),
                _ if letter.is_control() => self.push(" "),
                _ => self.0.push(letter),
            }
        }
    }

    /// Left out if it would be empty.
    pub fn element(&mut self, name: &str, attributes: &str, contents: &Self) {
        if !contents.0.is_empty() {
            self.0.extend(["<", name, attributes, ">\n", &contents.0, "</", name, ">\n"]);
        }
    }
}

#[derive(Default)]
pub struct Definitions {
    pub markup: Markup,
    /// The whole hash of each definition, by its shorter name.
    known: HashMap<String, u64>,
}

impl Definitions {
    /// Defines an element once, and returns its name. `rest` is all that follows its `id`.
    pub fn define(&mut self, element: &str, rest: &str) -> String {
        const LETTERS: &[u8; 52] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
        let (hash, mut name) = (stable_hash(rest.as_bytes()), String::new());
        for place in 0..6 {
            name.push(LETTERS[(hash / 52_u64.pow(place + 2) % 52) as usize].into());
        }
        while self.known.get(&name).is_some_and(|&other| other != hash) {
            name.push('_');
        }
        if self.known.insert(name.clone(), hash).is_none() {
            self.markup.0.extend(["<", element, " id=\"", &name, "\"", rest, "\n"]);
        }
        name
    }

    /// The attribute that clips an element to a path.
    pub fn clip_to(&mut self, data: &Markup) -> String {
        let name = self.define("clipPath", &format!("><path d=\"{}\"/></clipPath>", data.0));
        format!(" clip-path=\"url(#{name})\"")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_exact() {
        let mut markup = Markup::default();
        markup.list([0.0, -0.001, 0.05, -0.5, 10.0, 1234.567, 100.004].into_iter());
        assert_eq!(markup.0, "0 0 .05 -.5 10 1234.57 100");
    }
}
