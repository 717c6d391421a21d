//! The area in which the data is drawn, and the order of drawing.
//!
//! A series is worked out with x along its base and y along its values, and transposed for horizontal bars.

use super::frame::Page;
use super::keys::SeriesForm;
use super::points::Point;
use super::ruler::Ruler;
use crate::base::{Fault, Rect, Vector};
use crate::raster::Algorithm;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;
use crate::render::{Drawn, Mark, Oval, Primitive};

pub struct Plot {
    /// Through the centres of its outermost pixels.
    pub rect: Rect,
    pub rulers: [Ruler; 2],
    /// Whether y starts at the top, as a list of categories does.
    pub runs_down: bool,
}

impl Plot {
    pub fn place(&self, direction: usize, value: f64) -> f64 {
        let [low, high] = [self.rect.min[direction], self.rect.max[direction]];
        let pixels = if direction == 1 && !self.runs_down { [high, low] } else { [low, high] };
        self.rulers[direction].place(value, pixels)
    }

    /// The line across the plot at a value, from that value's axis.
    pub fn across(&self, direction: usize, value: f64) -> [Vector; 2] {
        let (Rect { min, max }, at) = (self.rect, self.place(direction, value).round());
        match direction {
            0 => [Vector::new(at, max.y), Vector::new(at, min.y)],
            _ => [Vector::new(min.x, at), Vector::new(max.x, at)],
        }
    }

    /// With a little more, for a value that is rounded just past an end.
    pub fn clip(&self) -> Rect {
        self.rect.grown(0.01)
    }

    /// The nearest place within it.
    pub fn clamped(&self, at: Vector) -> Vector {
        let Rect { min, max } = self.clip();
        Vector::new(at.x.clamp(min.x, max.x), at.y.clamp(min.y, max.y))
    }
}

pub fn mark(style: &Drawn, primitive: impl Primitive + 'static) -> Mark {
    Mark::Drawn(Drawn { primitive: primitive.into_any(), ..style.clone() })
}

pub fn dot(style: &Drawn, center: Vector, radius: f64) -> Mark {
    let algorithm = Algorithm::Circle(match style.algorithm {
        Algorithm::Line(LineAlgorithm::Smooth) => CircleAlgorithm::Smooth,
        Algorithm::Line(LineAlgorithm::Wu) => CircleAlgorithm::Wu,
        _ => CircleAlgorithm::Bresenham,
    });
    mark(
        &Drawn { algorithm, pen: None, ..style.clone() },
        Oval { center, radii: Vector::new(radius, radius) },
    )
}

impl Page<'_> {
    /// The marks of each series, and then of each rule. Texts come last, to keep clear of all lines.
    pub fn add_data(&mut self, plot: &Plot) -> Result<Vec<Vec<Mark>>, Fault> {
        let chart = self.chart;
        self.lettering.confine(self.free);
        let (mut all, slots) = (Vec::new(), self.slots(plot));
        for (index, series) in chart.series.iter().enumerate() {
            let style = self.palette.style(series, index);
            all.push(match series.form {
                SeriesForm::Bar => self.bars(series, slots[index], &style, plot),
                SeriesForm::Dots => self.dots_with_whiskers(series, &style, plot),
                _ => self.lines(series, &style, plot),
            });
        }
        let mut rules = self.rules(plot);
        // A value has few spots and a rule's label many, so from version 3 the values choose first.
        if !chart.edition.has_telling_charts {
            self.label_rules(&mut rules, plot)?;
        }
        for (index, marks) in all.iter_mut().enumerate() {
            marks.extend(self.put_values(index, slots[index], plot)?);
        }
        if chart.edition.has_telling_charts {
            self.label_rules(&mut rules, plot)?;
        }
        all.append(&mut rules);
        Ok(all)
    }

    /// A place along the base and a value, as pixels along each.
    pub fn pixels(&self, plot: &Plot, at: f64, value: f64) -> Vector {
        Vector::new(plot.place(self.chart.base, at), plot.place(1 - self.chart.base, value))
    }

    pub fn on_page(&self, at: Vector) -> Vector {
        if self.chart.base == 1 { at.transposed() } else { at }
    }

    pub fn end_of(&self, point: &Point, plot: &Plot) -> Vector {
        self.on_page(self.pixels(plot, point.at, point.end()))
    }

    /// Keeps later texts off a line.
    pub fn avoid(&mut self, points: &[Vector], style: &Drawn) {
        if self.has_text_among_data && style.stroke.is_visible() {
            self.lettering.avoid(points, style.pen().width);
        }
    }
}
