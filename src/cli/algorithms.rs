//! `rastrum algorithms`

use std::fmt::Display;

use crate::raster::About;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;

const LINE_WIDTH: usize = 80;
const INDENT: &str = "      ";

pub fn listing() -> String {
    let lines = family(LineAlgorithm::ALL, LineAlgorithm::about);
    let circles = family(CircleAlgorithm::ALL, CircleAlgorithm::about);
    format!(
        "Lines (also rectangles, polylines, polygons and paths)\n{lines}\n\
         Circles (also arcs and ellipses)\n{circles}\n\
         dx is a line's length along its longer axis, and dy along the other. A tie is\n\
         the true line passing exactly between two pixels. The circles of bresenham,\n\
         midpoint and direct take different steps to the same pixels.\n"
    )
}

fn family<A: Copy + Default + Display + PartialEq>(all: &[A], about: fn(A) -> About) -> String {
    let entry = |&algorithm: &A| {
        let mark = if algorithm == A::default() { " (default)" } else { "" };
        format!("  {algorithm}{mark}\n{}", wrapped(about(algorithm).rule))
    };
    all.iter().map(entry).collect()
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("{INDENT}{word}")),
        }
    }
    lines.join("\n") + "\n"
}
