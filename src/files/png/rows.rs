//! Decodes a PNG a row at a time. Gamma and colour profiles are ignored.

use png::{BitDepth, Decoder, DecodingError, Reader, Transformations};

use super::scanline::{PixelLayout, Scanline};
use super::{Input, Png, damaged, unreadable};
use crate::base::{Error, Fault, Point};
use crate::files::appearance;
use crate::raster::bitmap::Bitmap;
use crate::raster::framebuffer::{Image, PixelFormat};

/// An interlaced file has no row whole before its end, so it is decoded once for each strip of
/// this many bytes.
const STRIP_BYTES: usize = 128 << 20;
/// Adam7: each pass's first column and row, and its steps between columns and between rows.
const PASSES: [[usize; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];

pub struct RowReader<'a> {
    png: &'a Png,
    reader: Reader<Box<dyn Input + 'a>>,
    layout: PixelLayout,
    next: usize,
    strip: Vec<u8>,
}

impl Image {
    /// Decodes any PNG. Samples of 16 bits are rounded to 8, and gamma and profiles are ignored.
    ///
    /// ```
    /// use rastrum::{Image, Scene};
    ///
    /// let image = Scene::parse("circle = [{ center = [0, 0], radius = 9 }]")?.render();
    /// assert_eq!(Image::from_png(image.to_png())?, image);
    /// assert!(Image::from_png(b"GIF89a").is_err());
    /// # Ok::<(), rastrum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the bytes are no PNG, or one that is damaged or larger than a canvas can be.
    pub fn from_png(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Ok(Png::of_bytes(bytes.as_ref().to_vec())?.image()?)
    }
}

impl Png {
    pub fn rows(&self) -> Result<RowReader<'_>, Fault> {
        let reader = self.reader()?;
        let (color, depth) = reader.output_color_type();
        let layout = PixelLayout { channels: color.samples(), is_wide: depth == BitDepth::Sixteen };
        Ok(RowReader { png: self, reader, layout, next: 0, strip: Vec::new() })
    }

    pub fn bitmap(&self) -> Result<Bitmap, Fault> {
        let ([width, height], mut rows) = (self.size.map(|side| side as usize), self.rows()?);
        let mut pixels = Vec::with_capacity(width * height);
        for _ in 0..height {
            let row = rows.read()?;
            pixels.extend((0..width).map(|x| row.at(x).to_color().to_rgba()));
        }
        let stored = Bitmap::new(Point::new(width as i64, height as i64), pixels);
        // The reader of rows skips the profile. One that is damaged is as good as none.
        let header = Decoder::new(self.input().map_err(unreadable)?).read_info().ok();
        let info = header.as_ref().map(Reader::info);
        let exif = info.and_then(|info| info.exif_metadata.as_deref());
        Ok(appearance::shown(stored, exif, info.and_then(|info| info.icc_profile.as_deref())))
    }

    fn image(&self) -> Result<Image, Fault> {
        let (mut rows, [width, height]) = (self.rows()?, self.size);
        let format = PixelFormat { width, height, has_alpha: rows.has_alpha() };
        let mut samples = Vec::new();
        for _ in 0..height {
            let row = rows.read()?;
            for x in 0..width as usize {
                samples.extend(&row.at(x).to_color().to_rgba()[..format.channels()]);
            }
        }
        Ok(Image::from_samples(format, samples))
    }

    fn reader(&self) -> Result<Reader<Box<dyn Input + '_>>, Fault> {
        let mut decoder = Decoder::new(self.input().map_err(unreadable)?);
        decoder.set_transformations(Transformations::EXPAND);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let reader =
            decoder.read_info().map_err(|error| explained(error, "its header is not valid"))?;
        if reader.info().size() != self.size.into() {
            return Err(damaged("it changed while it was read"));
        }
        Ok(reader)
    }
}

impl RowReader<'_> {
    pub fn has_alpha(&self) -> bool {
        self.layout.channels.is_multiple_of(2)
    }

    /// The next row; there are as many as the file is high.
    pub fn read(&mut self) -> Result<Scanline<'_>, Fault> {
        let (y, layout) = (self.next, self.layout);
        self.next += 1;
        if !self.reader.info().interlaced {
            return next_data(&mut self.reader).map(|bytes| Scanline { layout, bytes });
        }
        let row_bytes = self.png.size[0] as usize * layout.pixel_bytes();
        let rows = STRIP_BYTES / row_bytes;
        if y % rows == 0 {
            self.decode_strip(y..(y + rows).min(self.png.size[1] as usize))?;
        }
        Ok(Scanline { layout, bytes: &self.strip[y % rows * row_bytes..][..row_bytes] })
    }

    fn decode_strip(&mut self, rows: std::ops::Range<usize>) -> Result<(), Fault> {
        let [width, height] = self.png.size.map(|side| side as usize);
        let size = self.layout.pixel_bytes();
        self.strip.resize(rows.len() * width * size, 0);
        self.reader = self.png.reader()?;
        for [left, top, across, down] in PASSES.into_iter().filter(|pass| pass[0] < width) {
            for y in (top..height).step_by(down) {
                let pixels = next_data(&mut self.reader)?.chunks(size);
                if rows.contains(&y) {
                    let row = self.strip[(y - rows.start) * width * size..].chunks_mut(size);
                    for (to, from) in row.skip(left).step_by(across).zip(pixels) {
                        to.copy_from_slice(from);
                    }
                }
            }
        }
        Ok(())
    }
}

fn next_data<'a>(reader: &'a mut Reader<Box<dyn Input + '_>>) -> Result<&'a [u8], Fault> {
    const HOW: &str = "its pixels cannot be decoded";
    let row = reader.next_row().map_err(|error| explained(error, HOW))?;
    Ok(row.ok_or_else(|| damaged(HOW))?.data())
}

/// Says `how` the file is damaged, since the decoder's own messages are meant for programmers.
fn explained(error: DecodingError, how: &str) -> Fault {
    match error {
        DecodingError::IoError(error) => unreadable(error),
        _ => damaged(how),
    }
}
