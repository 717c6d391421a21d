//! What the images of one scene file share, and the fonts and pictures of one image.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::Access;
use super::cache::Cache;
use super::jpeg::Jpeg;
use super::png::Png;
use crate::base::limits::{LARGE_PICTURE_PIXELS, PICTURE_PIXELS};
use crate::base::{Fault, SourceMap, Span, become_large, grouped, limits, lock};
use crate::raster::bitmap::Bitmap;
use crate::raster::text::Font;

#[derive(Debug, Default)]
pub struct Loader {
    pub sources: SourceMap,
    pub access: Arc<Access>,
    /// The scale that its scenes will be given. One that is too large at its own is loaded at this.
    pub fallback_scale: Option<f64>,
    fonts: Mutex<Cache<Font>>,
    pictures: Mutex<Cache<Bitmap>>,
    /// The fonts and pictures that have been read, with their checksums once those are asked for.
    checksums: Mutex<BTreeMap<PathBuf, Option<u32>>>,
}

impl Loader {
    pub fn new(sources: SourceMap, access: Arc<Access>) -> Self {
        Self { sources, access, ..Self::default() }
    }

    /// The checksum of a font or a picture; `None` if no image has read it.
    pub fn hash_of_read(&self, path: &Path) -> Option<u32> {
        let mut checksums = lock(&self.checksums);
        let checksum = checksums.get_mut(path)?;
        if checksum.is_none() {
            *checksum = Some(crc32fast::hash(&super::read(path).ok()?));
        }
        *checksum
    }

    fn note_read(&self, path: &Path) {
        lock(&self.checksums).entry(path.to_owned()).or_default();
    }
}

/// The fonts and pictures of one image. The limit on pictures is counted here, so that it does not
/// depend on which other images are in memory.
pub struct Assets<'a> {
    loader: &'a Loader,
    fonts: Mutex<BTreeMap<PathBuf, Result<Arc<Font>, Fault>>>,
    pictures: Mutex<Pictures>,
}

#[derive(Default)]
struct Pictures {
    by_path: BTreeMap<PathBuf, Arc<Bitmap>>,
    pixels: u64,
}

impl<'a> Assets<'a> {
    pub fn new(loader: &'a Loader) -> Self {
        Self { loader, fonts: Mutex::default(), pictures: Mutex::default() }
    }

    pub fn font(&self, name: &str, written_at: Option<Span>) -> Result<Font, Fault> {
        let path = self.loader.sources.path_of(name, written_at);
        match lock(&self.fonts).entry(path).or_insert_with_key(|path| self.read_font(path)) {
            Ok(font) => Ok(Font::clone(font)),
            Err(fault) => Err(fault.clone().at(written_at)),
        }
    }

    fn read_font(&self, path: &Path) -> Result<Arc<Font>, Fault> {
        let font = lock(&self.loader.fonts).find_or_read(path, || {
            let bytes = self.loader.access.font(path)?;
            self.loader.note_read(path);
            let size = bytes.len();
            Ok((Font::from_bytes(bytes)?, size))
        });
        font.map_err(|fault| fault.about_file("font", path))
    }

    /// It may wait for other images, so it must not be called in work that threads share.
    pub fn picture(&self, name: &str, written_at: Option<Span>) -> Result<Arc<Bitmap>, Fault> {
        let path = self.loader.sources.path_of(name, written_at);
        let mut pictures = lock(&self.pictures);
        if let Some(known) = pictures.by_path.get(&path) {
            return Ok(known.clone());
        }
        let bitmap = self
            .read_picture(&path, pictures.pixels)
            .map_err(|fault| fault.about_file("picture", &path).at(written_at))?;
        pictures.pixels += bitmap.pixels.len() as u64;
        pictures.by_path.insert(path, bitmap.clone());
        Ok(bitmap)
    }

    /// The middle of a picture, with the proportions of `size`. It counts as another picture.
    pub fn cropped_picture(
        &self,
        name: &str,
        size: crate::base::Vector,
        written_at: Option<Span>,
    ) -> Result<Arc<Bitmap>, Fault> {
        let whole = self.picture(name, written_at)?;
        let factor = (whole.size.x as f64 / size.x).min(whole.size.y as f64 / size.y);
        let kept = (size * factor).nearest_pixel();
        let [width, height] = [kept.x.clamp(1, whole.size.x), kept.y.clamp(1, whole.size.y)];
        // No file can lie below another, so this names none.
        let key = self.loader.sources.path_of(name, written_at).join(format!("{width}x{height}"));
        let mut pictures = lock(&self.pictures);
        if let Some(known) = pictures.by_path.get(&key) {
            return Ok(known.clone());
        }
        pictures.pixels = check_pixels([width as u32, height as u32], pictures.pixels)
            .map_err(|fault| fault.at(written_at))?;
        let (left, top) = ((whole.size.x - width) / 2, (whole.size.y - height) / 2);
        let mut pixels = Vec::with_capacity((width * height) as usize);
        for row in
            whole.pixels.chunks(whole.size.x as usize).skip(top as usize).take(height as usize)
        {
            pixels.extend_from_slice(&row[left as usize..][..width as usize]);
        }
        let mut bitmap = Bitmap::new(crate::base::Point::new(width, height), pixels);
        bitmap.has_other_colors = whole.has_other_colors;
        let bitmap = Arc::new(bitmap);
        pictures.by_path.insert(key, bitmap.clone());
        Ok(bitmap)
    }

    /// `earlier` counts the pixels of the image's other pictures.
    fn read_picture(&self, path: &Path, earlier: u64) -> Result<Arc<Bitmap>, Fault> {
        let known = lock(&self.loader.pictures).find(path);
        if let Some(bitmap) = known {
            check_pixels([bitmap.size.x as u32, bitmap.size.y as u32], earlier)?;
            return Ok(bitmap);
        }
        let file = self.loader.access.picture(path)?;
        self.loader.note_read(path);
        if check_pixels(file.size(), earlier)? > LARGE_PICTURE_PIXELS {
            become_large();
        }
        lock(&self.loader.pictures).find_or_read(path, || {
            let bitmap = file.bitmap()?;
            let size = size_of_val(&bitmap.pixels[..]);
            Ok((bitmap, size))
        })
    }
}

/// A picture whose header has been read.
pub enum PictureFile {
    Png(Png),
    Jpeg(Jpeg),
}

impl PictureFile {
    fn size(&self) -> [u32; 2] {
        match self {
            Self::Png(png) => png.size,
            Self::Jpeg(jpeg) => jpeg.size,
        }
    }

    fn bitmap(&self) -> Result<Bitmap, Fault> {
        match self {
            Self::Png(png) => png.bitmap(),
            Self::Jpeg(jpeg) => jpeg.bitmap(),
        }
    }
}

/// The pixels of an image's pictures with one more of this size.
fn check_pixels([width, height]: [u32; 2], earlier: u64) -> Result<u64, Fault> {
    let own = u64::from(width) * u64::from(height);
    if own <= PICTURE_PIXELS && own + earlier <= limits::ALL_PICTURES_PIXELS {
        return Ok(own + earlier);
    }
    let [one, all] = [PICTURE_PIXELS, limits::ALL_PICTURES_PIXELS].map(|most| grouped(most as i64));
    Err(Fault::new(
        format!("{width}x{height} pixels are too many"),
        format!("scale it down: a picture can have {one} pixels, and those of an image {all}"),
    ))
}
