//! A chart's colours, on a light or a dark ground.

use std::sync::Arc;

use super::keys::{SHADES, SeriesForm};
use super::plan::{Chart, Series};
use crate::base::Color;
use crate::raster::FULL;
use crate::raster::dash::Dash;
use crate::raster::pen::Pen;
use crate::render::Drawn;

const fn hex(rgb: u32) -> Color {
    Color::rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

/// The first six are Okabe and Ito's, which colour-blind readers can tell apart; then Paul Tol's.
const ON_LIGHT: [u32; 10] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0x999933, 0x882255,
    0x888888,
];
/// The same hues, lighter.
const ON_DARK: [u32; 10] = [
    0x56b4e9, 0xf0b030, 0x20c090, 0xe090c0, 0xf0e442, 0xf07030, 0x9088f0, 0xb0e0e0, 0xd05080,
    0xaaaaaa,
];
/// The shades of a heat map, from the least: ColorBrewer's YlGnBu on light, and viridis on dark.
const RAMP_ON_LIGHT: [u32; 6] = [0xedf8b1, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x2c7fb8, 0x253494];
const RAMP_ON_DARK: [u32; 5] = [0x443983, 0x31688e, 0x21918c, 0x5ec962, 0xfde725];
/// For shades on both sides of zero: ColorBrewer's RdBu.
const DIVERGING: [u32; 5] = [0x2166ac, 0x92c5de, 0xf0f0f0, 0xf4a582, 0xb2182b];
/// Lines that have run through the colours differ by these.
const DASHES: [&[f64]; 3] = [&[], &[6.0, 3.0], &[2.0, 2.0]];

pub struct Palette {
    pub title: Color,
    pub text: Color,
    pub axis: Color,
    pub grid: Color,
    /// Like what is behind the chart, for a label that must cover bars.
    pub paper: Color,
    series: Vec<Color>,
    ramp: Vec<Color>,
    /// Whether it has several histograms, which must show through each other.
    has_overlays: bool,
}

impl Palette {
    pub fn of(chart: &Chart, is_dark: bool) -> Self {
        let (title, text) = if is_dark { (0xf1f5f9, 0xcbd5e1) } else { (0x111827, 0x4b5563) };
        let text = if chart.edition.has_telling_charts && !is_dark { 0x374151 } else { text };
        let [title, text] = [title, text].map(|usual| chart.text_color.unwrap_or(hex(usual)));
        let usual = if is_dark { ON_DARK } else { ON_LIGHT }.map(hex);
        let series = match of_outcomes(chart) {
            _ if !chart.colors.is_empty() => chart.colors.to_vec(),
            Some(colors) if chart.edition.has_telling_charts => colors,
            _ => usual.to_vec(),
        };
        let ramp = match chart.axes[SHADES].extent {
            _ if chart.colors.len() > 1 => chart.colors.to_vec(),
            _ if let [only] = chart.colors[..] => vec![faded(only, 0.12), only],
            Some([low, high]) if low < 0.0 && high > 0.0 => DIVERGING.map(hex).to_vec(),
            _ if is_dark => RAMP_ON_DARK.map(hex).to_vec(),
            _ => RAMP_ON_LIGHT.map(hex).to_vec(),
        };
        let paper = if is_dark { Color::DARK_PAGE } else { Color::WHITE };
        let has_overlays =
            chart.bars().filter(|bars| bars.is_binned && !bars.is_stacked).count() > 1;
        Self {
            title,
            text,
            axis: faded(text, 0.6),
            grid: faded(text, 0.15),
            paper,
            series,
            ramp,
            has_overlays,
        }
    }

    /// The colour of a heat map, from 0 for the least to 1.
    pub fn shade(&self, share: f64) -> Color {
        let place = share.clamp(0.0, 1.0) * (self.ramp.len() - 1) as f64;
        let index = (place as usize).min(self.ramp.len() - 2);
        let [from, to] = [index, index + 1].map(|stop| self.ramp[stop].to_rgba().map(f64::from));
        let [red, green, blue, alpha] = [0, 1, 2, 3].map(|channel| {
            (from[channel] + (to[channel] - from[channel]) * (place - index as f64)).round() as u8
        });
        Color::rgba(red, green, blue, alpha)
    }

    /// Black or white, whichever reads on a fill.
    pub fn ink_on(&self, fill: Color) -> Color {
        let [red, green, blue] = fill.over(self.paper.to_rgb(), FULL);
        if Color::rgb(red, green, blue).is_dark() { Color::WHITE } else { Color::BLACK }
    }

    /// The stroke and the fill of the series at `index`.
    pub fn style(&self, series: &Series, index: usize) -> Drawn {
        let (own, mut drawn) = (&series.style, series.style.drawn.clone());
        let chosen = own.color.filter(|color| color.is_visible()).or(own.fill);
        let color = chosen.unwrap_or(self.series[index % self.series.len()]);
        let round = if chosen.is_some() { 0 } else { index / self.series.len() % DASHES.len() };
        let strength = [1.0, 0.55, 0.3][round];
        (drawn.stroke, drawn.fill) = match series.form {
            SeriesForm::Line | SeriesForm::Step => (own.color.unwrap_or(color), Color::NONE),
            SeriesForm::Area => {
                let share = if series.is_stacked { 0.75 } else { 0.2 };
                (own.color.unwrap_or(color), own.fill.unwrap_or(faded(color, share * strength)))
            }
            // As with any shape, it takes both keys to give a fill an outline.
            SeriesForm::Bar | SeriesForm::Dots | SeriesForm::Pie | SeriesForm::Heat => (
                own.fill.and(own.color).unwrap_or(Color::NONE),
                match own.fill {
                    Some(fill) => fill,
                    None if self.has_overlays => faded(own.color.unwrap_or(color), 0.6 * strength),
                    None => own.color.unwrap_or(faded(color, strength)),
                },
            ),
        };
        if round > 0 && drawn.pen().dash.is_none() {
            drawn.pen =
                Some(Arc::new(Pen { dash: Dash::new(DASHES[round]), ..drawn.pen().clone() }));
        }
        drawn
    }
}

/// If each series or slice is named for an outcome of CI, their customary colours.
fn of_outcomes(chart: &Chart) -> Option<Vec<Color>> {
    const OUTCOMES: [(&str, u32); 5] = [
        ("pass passed success succeeded ok", 0x009e73),
        ("fail failed failure failures", 0xe0303a),
        ("skip skipped ignored", 0x999999),
        ("cancelled canceled flaky xfailed", 0xe69f00),
        ("error errors timeout timed_out", 0xb0408a),
    ];
    let names = match chart.only(SeriesForm::Pie) {
        Some(pie) => Vec::from_iter(
            pie.points
                .iter()
                .map(|slice| chart.axes[chart.base].known.categories.get(slice.at as usize)),
        ),
        None => Vec::from_iter(chart.series.iter().map(|series| series.style.text.as_ref())),
    };
    let mut colors = Vec::new();
    for name in names {
        let name = name?.trim().to_lowercase();
        let &(_, color) =
            OUTCOMES.iter().find(|(words, _)| words.split(' ').any(|word| word == name))?;
        if colors.contains(&hex(color)) {
            return None;
        }
        colors.push(hex(color));
    }
    Some(colors).filter(|colors| !colors.is_empty())
}

pub fn faded(color: Color, share: f64) -> Color {
    let [red, green, blue, alpha] = color.to_rgba();
    Color::rgba(red, green, blue, (f64::from(alpha) * share).round() as u8)
}
