//! Pictures, each embedded once.

use std::fmt::Write;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Svg;
use super::markup::Markup;
use crate::base::Transform;
use crate::raster::bitmap::Bitmap;
use crate::raster::framebuffer::{Image, PixelFormat};
use crate::render::encode::{self, Compression};
use crate::render::{Corners, Picture};

impl Svg<'_> {
    /// `transform` takes its bitmap to the image.
    pub(super) fn picture(
        &mut self,
        Picture { bitmap, radii, .. }: &Picture,
        transform: Transform,
    ) {
        let definitions = &mut self.definitions;
        let define = || definitions.define("image", &embedded(bitmap));
        let name = self.bitmaps.entry(Arc::as_ptr(bitmap).addr()).or_insert_with(define);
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
fn embedded(bitmap: &Bitmap) -> String {
    let [width, height] = [bitmap.size.x, bitmap.size.y].map(|side| side as u32);
    let (kind, data) = match &bitmap.jpeg {
        Some(jpeg) => ("jpeg", BASE64_STANDARD.encode(jpeg)),
        None => {
            let format = PixelFormat {
                width,
                height,
                has_alpha: bitmap.pixels.iter().any(|pixel| pixel[3] < 255),
            };
            let samples = bitmap.pixels.iter().flat_map(|pixel| &pixel[..format.channels()]);
            let image = Image::from_samples(format, samples.copied().collect());
            ("png", BASE64_STANDARD.encode(encode::png(&image, Compression::Small)))
        }
    };
    format!(
        " width=\"{width}\" height=\"{height}\" xlink:href=\"data:image/{kind};base64,{data}\"/>"
    )
}
