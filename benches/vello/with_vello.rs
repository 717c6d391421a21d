//! Draws a workload with `vello_cpu` and `png` at its fastest, a scene a core: with_vello IN OUT

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use serde::Deserialize;
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};
use toml::Spanned;
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{Affine, BezPath, Cap, Circle, Line, PathEl, Rect, Shape, Stroke};
use vello_cpu::peniko::{Blob, FontData};
use vello_cpu::{Glyph, Pixmap, RenderContext, Resources};

type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;
type Pair = (f64, f64);

const TOLERANCE: f64 = 0.1;

#[derive(Deserialize)]
struct Canvas {
    width: u16,
    height: u16,
}

#[derive(Deserialize)]
struct Scene {
    canvas: Canvas,
    #[serde(default)]
    line: Vec<Spanned<Keys>>,
    #[serde(default)]
    circle: Vec<Spanned<Keys>>,
    #[serde(default)]
    rect: Vec<Spanned<Keys>>,
    #[serde(default)]
    polyline: Vec<Spanned<Keys>>,
    #[serde(default)]
    text: Vec<Spanned<Keys>>,
}

/// Which of them a shape has tells its kind.
#[derive(Deserialize)]
struct Keys {
    from: Option<Pair>,
    to: Option<Pair>,
    center: Option<Pair>,
    at: Option<Pair>,
    radius: Option<f64>,
    corner_radius: Option<f64>,
    points: Option<Vec<Pair>>,
    text: Option<String>,
    size: Option<f32>,
    width: Option<f64>,
    color: Option<String>,
    fill: Option<String>,
}

impl Keys {
    fn outline(&self) -> BezPath {
        match (self.from.zip(self.to), self.corner_radius, self.center.zip(self.radius)) {
            (Some((from, to)), Some(radius), _) => {
                Rect::from_points(from, to).to_rounded_rect(radius).to_path(TOLERANCE)
            }
            (Some((from, to)), None, _) => Line::new(from, to).to_path(TOLERANCE),
            (.., Some((center, radius))) => Circle::new(center, radius).to_path(TOLERANCE),
            _ => {
                (self.points.iter().flatten().enumerate())
                    .map(|(index, &at)| {
                        if index == 0 {
                            PathEl::MoveTo(at.into())
                        } else {
                            PathEl::LineTo(at.into())
                        }
                    })
                    .collect()
            }
        }
    }

    /// Centred on `at`, without kerning.
    fn glyphs(&self, words: &str, size: f32) -> Outcome<Vec<Glyph>> {
        let font = FontRef::new(dejavu::sans::regular())?;
        let (letters, metrics) =
            (font.charmap(), font.glyph_metrics(Size::new(size), LocationRef::default()));
        let ((x, y), mut width) = (self.at.unwrap_or_default(), 0.0);
        let place = |id| {
            let glyph = Glyph { id: u32::from(id), x: x as f32 + width, y: y as f32 + size / 3.0 };
            width += metrics.advance_width(id).unwrap_or(0.0);
            glyph
        };
        let mut glyphs: Vec<_> =
            words.chars().flat_map(|letter| letters.map(letter)).map(place).collect();
        glyphs.iter_mut().for_each(|glyph| glyph.x -= width / 2.0);
        Ok(glyphs)
    }
}

fn color(hex: &str) -> Outcome<AlphaColor<Srgb>> {
    let [_, red, green, blue] = u32::from_str_radix(&hex[1..], 16)?.to_be_bytes();
    Ok(AlphaColor::from_rgb8(red, green, blue))
}

fn draw(scene: &Scene, font: &FontData, resources: &mut Resources) -> Outcome<Pixmap> {
    let Canvas { width, height } = scene.canvas;
    let mut shapes: Vec<_> =
        [&scene.line, &scene.circle, &scene.rect, &scene.polyline, &scene.text]
            .into_iter()
            .flatten()
            .collect();
    shapes.sort_by_key(|shape| shape.span().start);

    let mut context = RenderContext::new(width, height);
    context.set_paint(AlphaColor::<Srgb>::WHITE);
    context.fill_rect(&Rect::from_origin_size((0.0, 0.0), (f64::from(width), f64::from(height))));
    context.set_transform(Affine::translate((0.5, 0.5)));
    for keys in shapes.into_iter().map(Spanned::get_ref) {
        if let Some((words, size)) = keys.text.as_ref().zip(keys.size) {
            context.set_paint(AlphaColor::<Srgb>::BLACK);
            let run = context.glyph_run(resources, font).font_size(size).hint(false);
            run.fill_glyphs(keys.glyphs(words, size)?.into_iter())
                .map_err(|error| format!("{error:?}"))?;
            continue;
        }
        let outline = keys.outline();
        if let Some(fill) = &keys.fill {
            context.set_paint(color(fill)?);
            context.fill_path(&outline);
        }
        if let Some(stroke) = &keys.color {
            context.set_paint(color(stroke)?);
            context.set_stroke(Stroke::new(keys.width.unwrap_or(1.0)).with_caps(Cap::Butt));
            context.stroke_path(&outline);
        }
    }
    context.flush();
    let mut pixels = Pixmap::new(width, height);
    context.render(&mut pixels, resources);
    Ok(pixels)
}

fn save(pixels: &Pixmap, path: &Path) -> Outcome {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width().into(), pixels.height().into());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fastest);
    encoder.write_header()?.write_image_data(pixels.data_as_u8_slice())?;
    Ok(fs::write(path, bytes)?)
}

fn main() -> Outcome {
    let folders: Vec<PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let [input, output] = &folders[..] else { return Err("usage: with_vello IN OUT".into()) };
    let font = FontData::new(Blob::new(Arc::new(dejavu::sans::regular())), 0);
    let mut files: Vec<_> = fs::read_dir(input)?.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.par_iter().try_for_each_init(Resources::new, |resources, file| {
        let pixels = draw(&toml::from_str(&fs::read_to_string(file)?)?, &font, resources)?;
        save(&pixels, &output.join(file.strip_prefix(input)?).with_extension("png"))
    })
}
