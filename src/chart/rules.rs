//! The lines across a plot, and their labels.

use super::frame::Page;
use super::lettering::{Spot, plain};
use super::plan::Rule;
use super::plot::{Plot, mark};
use crate::base::{Color, Fault, Vector};
use crate::raster::text::Anchor;
use crate::render::{Drawn, Ends, Mark, Rounded};

/// The places that a label tries, as shares of the way from the rule's far end to its axis.
const PLACES: [f64; 11] = [0.0, 0.1, 0.2, 0.4, 0.6, 0.8, 0.3, 0.5, 0.7, 0.85, 0.9];

impl Page<'_> {
    /// The line of each rule.
    pub fn rules(&mut self, plot: &Plot) -> Vec<Vec<Mark>> {
        let (chart, mut all) = (self.chart, Vec::new());
        for rule in &chart.rules {
            let ends = plot.across(rule.axis, rule.value);
            let style = Drawn { stroke: self.color_of(rule), ..rule.style.drawn.clone() };
            let is_shown = plot.clip().contains(ends[0]);
            if is_shown {
                self.avoid(&ends, &style);
            }
            all.push(Vec::from_iter(is_shown.then(|| mark(&style, Ends(ends)))));
        }
        all
    }

    pub fn label_rules(&mut self, all: &mut [Vec<Mark>], plot: &Plot) -> Result<(), Fault> {
        for (rule, marks) in self.chart.rules.iter().zip(all).filter(|(_, marks)| !marks.is_empty())
        {
            marks.extend(self.label(rule, plot)?);
        }
        Ok(())
    }

    fn color_of(&self, rule: &Rule) -> Color {
        rule.style.color.unwrap_or(self.palette.text)
    }

    /// Clear of lines and bars if it can be, and else on a plate that covers the bars.
    fn label(&mut self, rule: &Rule, plot: &Plot) -> Result<Vec<Mark>, Fault> {
        let Some(words) = &rule.style.text else { return Ok(Vec::new()) };
        let (text, [start, end]) =
            (plain(words, &self.chart.letters)?, plot.across(rule.axis, rule.value));
        let (beside, anchors) = match rule.axis {
            0 => (Vector::new(4.0, 0.0), [Anchor::TopLeft, Anchor::TopRight]),
            _ => (Vector::new(0.0, -2.0), [Anchor::BottomRight, Anchor::TopRight]),
        };
        let mut spots = Vec::new();
        for at in PLACES.map(|share| end.toward(start, share)) {
            spots.extend([
                Spot::level(at + beside, anchors[0]),
                Spot::level(at - beside, anchors[1]),
            ]);
        }
        let is_on_a_bar = |spot: Spot| self.bar_fills.near(spot.ink(&text)).next().is_some();
        let off_bars = Vec::from_iter(spots.iter().copied().filter(|&spot| !is_on_a_bar(spot)));
        let Some(spot) =
            self.lettering.best(&text, &off_bars).or_else(|| self.lettering.best(&text, &spots))
        else {
            self.left_out.add(words);
            return Ok(Vec::new());
        };
        let mut marks = Vec::new();
        if is_on_a_bar(spot) {
            let plate = Drawn {
                stroke: Color::NONE,
                fill: self.palette.paper,
                ..self.chart.hairline.clone()
            };
            marks.push(mark(&plate, Rounded { rect: spot.ink(&text).grown(2.0), radius: 2.0 }));
        }
        marks.extend(self.lettering.put(&text, spot, self.color_of(rule)));
        Ok(marks)
    }
}
