//! Pictures, each embedded once.

use std::fmt::Write;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Svg;
use super::markup::Markup;
use crate::base::{Bounds, Point, Transform, Vector};
use crate::raster::bitmap::Bitmap;
use crate::raster::framebuffer::{Image, PixelFormat};
use crate::render::encode::{self, Compression};
use crate::render::{Corners, Picture};

/// A picture keeps at least this many pixels for each of the image's, along each side.
const SHARPEST: f64 = 3.0;

impl Svg<'_> {
    /// `transform` takes its bitmap to the image.
    pub(super) fn picture(
        &mut self,
        Picture { bitmap, radii, .. }: &Picture,
        transform: Transform,
    ) {
        let definitions = &mut self.definitions;
        let reduction = ((1.0 / (SHARPEST * transform.largest_factor())) as u32).max(1);
        let define = || definitions.define("image", &embedded(bitmap, reduction));
        let name =
            self.bitmaps.entry((Arc::as_ptr(bitmap).addr(), reduction)).or_insert_with(define);
        let _ = write!(self.body, "<use xlink:href=\"#{name}\"");
        self.body.transform(transform.then(self.to_file));
        if *radii != [0.0; 4] {
            let outline = Corners(*radii).about(bitmap.area()).outline();
            self.body.push(
                &self.definitions.clip_to(&Markup::of_outline(&outline, Transform::IDENTITY)),
            );
        }
        // An enlarged picture shows its pixels as squares.
        if transform.mean_factor() > 1.0 {
            self.body
                .push(" image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\"");
        }
        self.body.push("/>\n");
    }
}

/// The attributes of its `image`. Nothing of its file but the pixels gets there.
fn embedded(bitmap: &Bitmap, reduction: u32) -> String {
    let [width, height] = [bitmap.size.x, bitmap.size.y].map(|side| side as u32);
    let (kind, data) = match (&bitmap.jpeg, reduction) {
        (Some(jpeg), 1) => ("jpeg", BASE64_STANDARD.encode(jpeg)),
        (None, 1) => ("png", BASE64_STANDARD.encode(png([width, height], &bitmap.pixels))),
        _ => {
            let [columns, rows] = [width, height].map(|side| side.div_ceil(reduction));
            let shrunk = Transform::scale(
                f64::from(columns) / f64::from(width),
                f64::from(rows) / f64::from(height),
            );
            let area = Bounds {
                min: Point::ZERO,
                max: Point::new(i64::from(columns) - 1, i64::from(rows) - 1),
            };
            let mut pixels = vec![[0; 4]; columns as usize * rows as usize];
            bitmap.draw(
                shrunk.then(Transform::translate(Vector::new(-0.5, -0.5))),
                [0.0; 4],
                area,
                |at, color| {
                    pixels[(at.y * area.width() + at.x) as usize] = color.to_rgba();
                },
            );
            ("png", BASE64_STANDARD.encode(png([columns, rows], &pixels)))
        }
    };
    format!(
        " width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\" xlink:href=\"data:image/{kind};base64,{data}\"/>"
    )
}

fn png([width, height]: [u32; 2], pixels: &[[u8; 4]]) -> Vec<u8> {
    let format =
        PixelFormat { width, height, has_alpha: pixels.iter().any(|pixel| pixel[3] < 255) };
    let samples = pixels.iter().flat_map(|pixel| &pixel[..format.channels()]);
    encode::png(&Image::from_samples(format, samples.copied().collect()), Compression::Small)
}
