//! Breaks a paragraph into lines, at the places that Unicode allows.

use unicode_linebreak::BreakOpportunity::Mandatory;
use unicode_linebreak::linebreaks;

use super::shape::{Paragraph, ShapedLine};
use crate::base::Fault;

pub struct Breaks<'a> {
    paragraph: &'a Paragraph<'a>,
    /// For each byte, the width of the unbroken text before it.
    widths: Vec<f64>,
    places: Vec<LineEnd>,
}

/// A byte at which a line can end.
struct LineEnd {
    at: usize,
    is_forced: bool,
}

impl<'a> Breaks<'a> {
    pub fn new(paragraph: &'a Paragraph<'a>) -> Result<Self, Fault> {
        let mut widths = vec![0.0; paragraph.text.len() + 1];
        for shaped in paragraph.shape(0..paragraph.text.len(), false)?.glyphs {
            widths[shaped.cluster + 1] += shaped.advance;
        }
        for index in 1..widths.len() {
            widths[index] += widths[index - 1];
        }
        let places =
            linebreaks(paragraph.text).map(|(at, how)| LineEnd { at, is_forced: how == Mandatory });
        Ok(Self { paragraph, widths, places: places.collect() })
    }

    /// Fills each line greedily. A word that is wider than `limit` gets a line of its own.
    pub fn lines(&self, limit: f64) -> Result<Vec<ShapedLine>, Fault> {
        let mut lines = Vec::new();
        let (mut start, mut ahead) = (0, &self.places[..]);
        while !ahead.is_empty() {
            let end_of = |place: usize| start + self.paragraph.text[start..place].trim_end().len();
            let fits = |place: usize| self.widths[end_of(place)] - self.widths[start] <= limit;
            let can_extend = |pair: &&[LineEnd]| !pair[0].is_forced && fits(pair[1].at);
            let mut count = 1 + ahead.windows(2).take_while(can_extend).count();
            // Shaped alone, a line can come out wider: it loses kerning, or gains a hyphen.
            let line = loop {
                let end = &ahead[count - 1];
                let line = self.paragraph.shape(start..end_of(end.at), !end.is_forced)?;
                if line.width <= limit || count == 1 {
                    break line;
                }
                count -= 1;
            };
            lines.push(line);
            (start, ahead) = (ahead[count - 1].at, &ahead[count..]);
        }
        if lines.is_empty() {
            lines.push(ShapedLine::default());
        }
        Ok(lines)
    }
}
