//! Decodes a JPEG.
use jpeg_decoder::{Decoder, PixelFormat};

use super::appearance;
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
        let color = |samples: &[u8]| match *samples {
            [red, green, blue] => [red, green, blue, 255],
            [cyan, magenta, yellow, black] => {
                let light =
                    |ink: u8| ((255 - u16::from(ink)) * (255 - u16::from(black)) / 255) as u8;
                [light(cyan), light(magenta), light(yellow), 255]
            }
            ref grey => [grey[0], grey[0], grey[0], 255],
        };

        let pixels = samples.chunks(channels).map(color).collect();
        let mut stored = Bitmap::new(Point::new(width as i64, height as i64), pixels);
        // Viewers disagree about CMYK.
        stored.jpeg = without_metadata(&self.bytes).filter(|_| channels < 4);
        Ok(appearance::shown(stored, decoder.exif_data(), decoder.icc_profile().as_deref()))
    }
}

/// A JPEG without its Exif, which can tell where a photo was taken, its profile, its comments, and
/// whatever follows its end.
fn without_metadata(bytes: &[u8]) -> Option<Vec<u8>> {
    const START_OF_SCAN: u8 = 0xda;
    const END: [u8; 2] = [0xff, 0xd9];
    let (mut kept, mut rest) = (bytes.get(..2)?.to_vec(), &bytes[2..]);
    loop {
        if rest.starts_with(&END) {
            kept.extend(END);
            return Some(kept);
        }
        let [0xff, marker, high, low, ..] = *rest else { return None };
        let (segment, after) =
            rest.split_at_checked(2 + usize::from(u16::from_be_bytes([high, low])))?;
        // JFIF's and Adobe's segments say how the colours are coded.
        if !matches!(marker, 0xe1..=0xed | 0xef | 0xfe) {
            kept.extend(segment);
        }
        rest = after;
        if marker == START_OF_SCAN {
            // Within a scan, 0xff is followed only by 0 or by a restart.
            let length = rest
                .windows(2)
                .position(|pair| pair[0] == 0xff && !matches!(pair[1], 0 | 0xd0..=0xd7 | 0xff))?;
            kept.extend(&rest[..length]);
            rest = &rest[length..];
        }
    }
}
