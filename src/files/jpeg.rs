//! Decodes a JPEG, and turns it as its Exif says. Colour profiles are ignored.

use image::metadata::Orientation;
use jpeg_decoder::{Decoder, PixelFormat};

use crate::base::{Fault, Point};
use crate::raster::bitmap::Bitmap;

pub const SIGNATURE: [u8; 3] = [0xff, 0xd8, 0xff];

pub struct Jpeg {
    bytes: Vec<u8>,
    /// As it is stored, before it is turned.
    pub size: [u32; 2],
}

fn undecodable(error: jpeg_decoder::Error) -> Fault {
    let message = match error {
        jpeg_decoder::Error::Unsupported(_) => "this kind of JPEG cannot be read",
        _ => "the JPEG is damaged or cut short",
    };
    Fault::new(message, "save it again, as an ordinary JPEG or a PNG")
}

impl Jpeg {
    pub fn of_bytes(bytes: Vec<u8>) -> Result<Self, Fault> {
        let mut decoder = Decoder::new(&bytes[..]);
        decoder.read_info().map_err(undecodable)?;
        let size = decoder.info().map_or([0; 2], |info| [info.width, info.height].map(u32::from));
        Ok(Self { bytes, size })
    }

    pub fn bitmap(&self) -> Result<Bitmap, Fault> {
        let mut decoder = Decoder::new(&self.bytes[..]);
        let samples = decoder.decode().map_err(undecodable)?;
        let [width, height] = self.size.map(|side| side as usize);
        let channels = match decoder.info().map(|info| info.pixel_format) {
            Some(PixelFormat::L8) => 1,
            Some(PixelFormat::RGB24) => 3,
            Some(PixelFormat::CMYK32) => 4,
            _ => 0,
        };
        if samples.is_empty() || samples.len() != width * height * channels {
            return Err(Fault::new(
                "its samples do not have 8 bits",
                "save it as an ordinary JPEG or a PNG",
            ));
        }
        let color = |x: usize, y: usize| match samples[(y * width + x) * channels..][..channels] {
            [red, green, blue] => [red, green, blue, 255],
            [cyan, magenta, yellow, black] => {
                let light =
                    |ink: u8| ((255 - u16::from(ink)) * (255 - u16::from(black)) / 255) as u8;
                [light(cyan), light(magenta), light(yellow), 255]
            }
            ref grey => [grey[0], grey[0], grey[0], 255],
        };

        // Exif numbers the eight ways to mirror and transpose a picture.
        let way = decoder
            .exif_data()
            .and_then(Orientation::from_exif_chunk)
            .map_or(1, Orientation::to_exif);
        let (is_transposed, mirrors_x, mirrors_y) =
            (way > 4, matches!(way, 2 | 3 | 7 | 8), matches!(way, 3 | 4 | 6 | 7));
        let [columns, rows] = if is_transposed { [height, width] } else { [width, height] };
        let mut pixels = Vec::with_capacity(width * height);
        for row in 0..rows {
            for column in 0..columns {
                let (x, y) = if is_transposed { (row, column) } else { (column, row) };
                pixels.push(color(
                    if mirrors_x { width - 1 - x } else { x },
                    if mirrors_y { height - 1 - y } else { y },
                ));
            }
        }
        Ok(Bitmap::new(Point::new(columns as i64, rows as i64), pixels))
    }
}
