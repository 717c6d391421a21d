//! A pie or a donut, with the list of its slices.

use smol_str::SmolStr;

use super::frame::Page;
use super::keys::LegendPlace;
use super::lettering::{Spot, line_height, plain, shortened};
use super::plan::Series;
use super::plot::mark;
use super::values;
use crate::base::{EllipticArc, Fault, Outline, Rect, Vector};
use crate::raster::filler::FillRule;
use crate::raster::text::{Anchor, Text, Typesetting};
use crate::render::{Mark, Traced};

/// Half the space between two slices, in pixels.
const INSET: f64 = 0.75;
/// A ring is at least this many pixels thick, however large its hole is.
const THINNEST: f64 = 2.0;
/// The most of the free width that the list takes.
const MOST_SHARE: f64 = 0.6;

struct Ring {
    center: Vector,
    inner: f64,
    outer: f64,
}

/// What is written of a slice.
struct Words {
    name: SmolStr,
    value: String,
    share: String,
}

/// A share in whole percent, but for one that would then seem to be nothing or everything.
fn percent(share: f64) -> String {
    match 100.0 * share {
        percent @ (0.0 | 1.0..=99.0 | 100.0) => format!("{percent:.0}%"),
        ..0.1 => "<0.1%".to_owned(),
        99.9.. => ">99.9%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}

impl Page<'_> {
    pub fn pie(&mut self, pie: &Series) -> Result<Vec<Mark>, Fault> {
        let (chart, mut marks) = (self.chart, Vec::new());
        let (names, of_values) =
            (chart.axes[chart.base].category_labels()?, &chart.axes[1 - chart.base]);
        let numbers = Vec::from_iter(pie.points.iter().map(|slice| slice.value));
        let total: f64 = numbers.iter().sum();
        let mut all_words = Vec::new();
        for (slice, value) in pie.points.iter().zip(values::of_an_axis(of_values, &numbers)?) {
            let name = names[slice.at as usize].clone();
            all_words.push(Words { name, value, share: percent(slice.value / total) });
        }
        let is_listed = matches!(chart.legend, None | Some(LegendPlace::Right))
            && self.add_list(pie, &all_words)?;
        if !is_listed {
            let names = Vec::from_iter(all_words.iter().map(|words| &words.name).zip(0..));
            self.add_names(&names, chart.legend.unwrap_or(LegendPlace::Right))?;
        }

        let outer = (0.96 * self.free.size().x.min(self.free.size().y) / 2.0).floor();
        if outer < 2.0 * THINNEST {
            return Err(Fault::new(
                "its text leaves no room for the pie",
                "enlarge it with `from` and `to` or the canvas",
            ));
        }
        let ring = Ring {
            center: self.free.center(),
            inner: (pie.hole * outer).min(outer - THINNEST),
            outer,
        };
        let (mut start, mut labels) = (-90.0, Vec::new());
        for (index, (value, words)) in
            numbers.iter().zip(&all_words).enumerate().filter(|(_, (value, _))| **value > 0.0)
        {
            let (sweep, style) = (360.0 * value / total, self.palette.style(pie, index));
            marks.push(mark(&style, Traced(ring.slice(start, sweep), FillRule::EvenOdd)));
            let needs_its_value = pie.prints_values && !is_listed;
            let text =
                plain(if needs_its_value { &words.value } else { &words.share }, &chart.letters)?;
            let spot = Spot::level(ring.middle(start, sweep), Anchor::Center);
            if ring.holds(spot.frame(&text), start, sweep) {
                labels.extend(self.lettering.put(&text, spot, self.palette.ink_on(style.fill)));
            } else if needs_its_value {
                self.left_out.add(&words.value);
            }
            start += sweep;
        }
        marks.append(&mut labels);
        if pie.prints_values {
            let text =
                plain(&values::of_an_axis(of_values, &[total])?.concat(), &chart.title_letters)?;
            if text.frame.size().length() < 2.0 * ring.inner {
                marks.extend(self.lettering.put(
                    &text,
                    Spot::level(ring.center, Anchor::Center),
                    self.palette.title,
                ));
            }
        }
        Ok(marks)
    }

    /// Lists the slices beside the pie, with their values and shares in columns, if there is room.
    fn add_list(&mut self, pie: &Series, all_words: &[Words]) -> Result<bool, Fault> {
        let letters = &self.chart.letters;
        let (row, indent, between) =
            (line_height(letters)? + self.ems(0.4), self.ems(1.8), self.ems(1.0));
        let height = row * all_words.len() as f64;
        if height > self.free.size().y {
            return Ok(false);
        }
        let to_the_right = Typesetting { anchor: Anchor::Right, ..letters.clone() };
        let mut columns = Vec::<Vec<Text>>::new();
        if pie.prints_values {
            columns.push(
                all_words
                    .iter()
                    .map(|words| plain(&words.value, &to_the_right))
                    .collect::<Result<_, _>>()?,
            );
        }
        columns.push(
            all_words
                .iter()
                .map(|words| plain(&words.share, &to_the_right))
                .collect::<Result<_, _>>()?,
        );
        let width_of =
            |texts: &[Text]| texts.iter().map(|text| text.frame.size().x).fold(0.0, f64::max);
        let of_numbers: f64 = columns.iter().map(|column| between + width_of(column)).sum();
        let for_names = MOST_SHARE * self.free.size().x - indent - of_numbers;
        if for_names < self.ems(3.0) {
            return Ok(false);
        }
        let names: Vec<_> = all_words
            .iter()
            .map(|words| shortened(&words.name, letters, for_names, 1))
            .collect::<Result<_, _>>()?;

        // The pie and the list stand together in the middle.
        let width = indent + width_of(&names) + of_numbers;
        let diameter = self.free.size().y.min(self.free.size().x - width - between);
        let spare = self.free.size().x - width - between - diameter;
        let margin = ((spare - self.ems(1.5)).max(0.0) / 2.0).floor();
        let corner = Vector::new(
            self.free.max.x - margin - width,
            (self.free.center().y - height / 2.0).round(),
        );
        self.free.min.x += margin;
        self.free.max.x = self.free.min.x + diameter;
        for (index, name) in names.iter().enumerate() {
            let mut at = corner + Vector::new(0.0, row * (index as f64 + 0.5));
            self.add_swatch(index, at.nearest_pixel().into());
            at.x += indent;
            self.write(name, Spot::level(at, Anchor::Left), self.palette.text);
            at.x += width_of(&names);
            for column in &columns {
                at.x += between + width_of(column);
                self.write(&column[index], Spot::level(at, Anchor::Right), self.palette.text);
            }
        }
        Ok(true)
    }
}

impl Ring {
    fn arc(&self, radius: f64, start: f64, sweep: f64) -> EllipticArc {
        EllipticArc::upright(self.center, Vector::new(radius, radius), start, sweep)
    }

    /// Its straight sides are moved in by `INSET`, or by less where it is thin. Angles are in degrees.
    fn slice(&self, start: f64, sweep: f64) -> Outline {
        let mut outline = Outline::default();
        if sweep >= 360.0 {
            for radius in [self.outer, self.inner].into_iter().filter(|&radius| radius > 0.0) {
                outline.move_to(self.center + Vector::new(radius, 0.0));
                outline.arc(self.arc(radius, 0.0, 360.0));
                outline = outline.closed();
            }
            return outline;
        }
        let half_sine = Vector::heading((sweep / 2.0).min(90.0)).y;
        let inset = INSET.min(self.outer * half_sine / 4.0);
        // Near the centre, the sides that have been moved meet.
        let inner = self.inner.max(inset / half_sine.max(f64::MIN_POSITIVE));
        let trim =
            |radius: f64| libm::asin((inset / radius).min(1.0)).to_degrees().min(sweep / 2.0);
        outline.arc(self.arc(self.outer, start + trim(self.outer), sweep - 2.0 * trim(self.outer)));
        outline.arc(self.arc(inner, start + sweep - trim(inner), 2.0 * trim(inner) - sweep));
        outline.closed()
    }

    fn middle(&self, start: f64, sweep: f64) -> Vector {
        let radius = match self.inner {
            0.0 if sweep >= 360.0 => 0.0,
            inner => inner.midpoint(self.outer).max(0.66 * self.outer),
        };
        self.center + Vector::heading(start + sweep / 2.0) * radius
    }

    /// Whether a box lies wholly on a slice.
    fn holds(&self, frame: Rect, start: f64, sweep: f64) -> bool {
        frame.corners().into_iter().all(|corner| {
            let spoke = corner - self.center;
            (self.inner..=self.outer).contains(&spoke.length())
                && (spoke.degrees() - start).rem_euclid(360.0) <= sweep
        })
    }
}
