//! Every file that a scene reads comes through here, and is remembered.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::png::Png;
use super::{FileId, Span, TextFile};
use crate::error::{Diagnostic, Error, Fault, Faults, printable, quoted};
use crate::files;
use crate::limits::{PICTURE_PIXELS, grouped};
use crate::raster::bitmap::Bitmap;
use crate::text::Font;

/// Pictures that no scene holds any more are kept for the next, up to this many pixels.
const SPARE_PIXELS: usize = 1 << 22;

#[derive(Debug, Default)]
pub struct Loader {
    /// A folder that files may lie below, besides the working directory and the scene's own.
    root: Option<PathBuf>,
    /// Whether its scenes keep their shapes' keys, for a golden's record.
    pub describes: bool,
    /// The scene's own comes first.
    texts: Mutex<Vec<Arc<TextFile>>>,
    fonts: Mutex<BTreeMap<PathBuf, Result<Font, Fault>>>,
    pictures: Mutex<Pictures>,
    asked_for: Mutex<BTreeSet<PathBuf>>,
    really_read: Mutex<BTreeSet<PathBuf>>,
    /// Where each included file is named.
    included_at: Mutex<BTreeMap<FileId, Span>>,
}

#[derive(Debug, Default)]
struct Pictures {
    held: BTreeMap<PathBuf, Weak<Bitmap>>,
    recent: Vec<Arc<Bitmap>>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Loader {
    pub fn new(root: Option<&Path>, describes: bool) -> Self {
        Self { root: root.map(Path::to_owned), describes, ..Self::default() }
    }

    /// Keeps a text, so that faults can point into it.
    pub fn add(&self, path: Option<&Path>, text: String) -> Arc<TextFile> {
        let mut texts = lock(&self.texts);
        let id = FileId(NonZeroU32::MIN.saturating_add(texts.len() as u32));
        let file = Arc::new(TextFile::new(id, path, text));
        texts.push(file.clone());
        file
    }

    pub fn file_of(&self, span: Span) -> Arc<TextFile> {
        lock(&self.texts)[span.file.0.get() as usize - 1].clone()
    }

    /// The bytes `within` the text that is written at `span`, or all of it if escapes hide them.
    pub fn narrow(&self, span: Span, text: &str, within: Range<usize>) -> Span {
        let (file, start) = (self.file_of(span), span.range().start);
        let found = file.text[span.range()].find(text).filter(|_| !text.is_empty());
        found.map_or(span, |offset| {
            file.span(start + offset + within.start..start + offset + within.end)
        })
    }

    /// Every file besides the scene's own that has been asked for, whether it could be read or not.
    #[cfg(feature = "cli")]
    pub fn inputs(&self) -> Vec<PathBuf> {
        lock(&self.asked_for).iter().cloned().collect()
    }

    /// Whether `path` is one of those, by any name.
    #[cfg(feature = "cli")]
    pub fn has_read(&self, path: &Path) -> bool {
        let has_any = !lock(&self.really_read).is_empty();
        has_any && path.canonicalize().is_ok_and(|real| lock(&self.really_read).contains(&real))
    }

    /// Frees the memory of the texts. A fault that is found after this has no excerpt.
    #[cfg(feature = "cli")]
    pub fn forget_texts(&self) {
        for file in lock(&self.texts).iter_mut() {
            *file = Arc::new(TextFile::new(file.id, file.path.as_deref(), String::new()));
        }
    }

    pub fn note_include(&self, file: FileId, named_at: Span) {
        lock(&self.included_at).insert(file, named_at);
    }

    /// As in `scene.toml:12`.
    pub fn place_of(&self, span: Span) -> String {
        let file = self.file_of(span);
        let name = file.path.as_deref().map_or("<scene>".to_owned(), files::slashed);
        format!("{name}:{}", file.place(span.range().start).line)
    }

    /// `name` is relative to the file in which it is written, or else to the scene's.
    pub fn path_of(&self, name: &str, written_at: Option<Span>) -> PathBuf {
        let file = written_at
            .map(|span| self.file_of(span))
            .or_else(|| lock(&self.texts).first().cloned());
        file.map_or_else(|| name.into(), |file| file.folder().join(name))
    }

    /// Notes `path` as an input, and checks that it is a file.
    pub fn ask_for(&self, path: &Path, help: &str) -> Result<(), Fault> {
        if lock(&self.asked_for).insert(path.to_owned()) {
            lock(&self.really_read).extend(path.canonicalize());
        }
        // Opening a pipe or a device could wait for ever.
        if path.is_file() {
            Ok(())
        } else {
            Err(files::dangling_link(path)
                .unwrap_or_else(|| Fault::new("there is no such file", help)))
        }
    }

    /// Likewise, for a file whose contents can show in the image. A scene from a stranger must not
    /// draw a secret into an artifact, nor learn whether one exists.
    pub fn ask_within_roots(&self, path: &Path) -> Result<(), Fault> {
        let roots = [Some(PathBuf::new()), Some(self.path_of("", None)), self.root.clone()];
        let mut roots =
            roots.into_iter().flatten().flat_map(|root| Path::new(".").join(root).canonicalize());
        let real =
            Path::new(".").join(path).ancestors().find_map(|known| known.canonicalize().ok());
        if !real.is_some_and(|real| roots.any(|root| real.starts_with(root))) {
            let help = "move it below one of them, or allow its folder with --root DIR";
            return Err(Fault::new(
                "it lies outside the working directory and the scene's folder",
                help,
            ));
        }
        self.ask_for(path, "give its path relative to the file that names it")
    }

    pub fn font(&self, name: &str, written_at: Option<Span>) -> Result<Font, Fault> {
        let load = |path: &PathBuf| {
            let help =
                "give the path of a font file, relative to the scene; system fonts are not used";
            let font = self
                .ask_for(path, help)
                .and_then(|()| files::read(path))
                .and_then(Font::from_bytes);
            font.map_err(|fault| fault.about_file("font", path))
        };
        let path = self.path_of(name, written_at);
        let font = lock(&self.fonts).entry(path).or_insert_with_key(load).clone();
        font.map_err(|fault| fault.at(written_at))
    }

    pub fn picture(&self, name: &str, written_at: Option<Span>) -> Result<Arc<Bitmap>, Fault> {
        let path = self.path_of(name, written_at);
        if let Some(known) = lock(&self.pictures).held.get(&path).and_then(Weak::upgrade) {
            return Ok(known);
        }
        let opened = self.ask_within_roots(&path).and_then(|()| Png::open(&path));
        let decoded = opened.and_then(|png| lock(&self.pictures).decode(&path, &png));
        decoded.map_err(|fault| fault.about_file("picture", &path).at(written_at))
    }

    /// Gives a fault its file, line and excerpt.
    pub fn diagnose(&self, mut fault: Fault) -> Diagnostic {
        let includer = |span: &Span| lock(&self.included_at).get(&span.file).copied();
        let chain = std::iter::successors(fault.span, includer).skip(1);
        fault
            .notes
            .extend(chain.map(|span| format!("included from {}", printable(&self.place_of(span)))));
        match fault.span {
            Some(span) => Diagnostic::in_text(fault, &self.file_of(span), span.range()),
            None => Diagnostic::new(fault),
        }
    }

    pub fn error(&self, faults: impl Into<Faults>) -> Error {
        faults.into().into_error(|fault| self.diagnose(fault))
    }
}

impl Pictures {
    fn decode(&mut self, path: &Path, png: &Png) -> Result<Arc<Bitmap>, Fault> {
        if self.recent.iter().map(|bitmap| bitmap.pixels.len()).sum::<usize>() > SPARE_PIXELS
            || self.recent.len() > 256
        {
            self.recent.clear();
            self.held.retain(|_, bitmap| bitmap.strong_count() > 0);
        }
        let own = u64::from(png.size[0]) * u64::from(png.size[1]);
        let others =
            self.held.values().flat_map(Weak::upgrade).map(|bitmap| bitmap.pixels.len() as u64);
        if own > PICTURE_PIXELS[0] || own + others.sum::<u64>() > PICTURE_PIXELS[1] {
            let [one, all] = PICTURE_PIXELS.map(|pixels| grouped(pixels as i64));
            let help = format!(
                "scale it down: a picture can have {one} pixels, and those of a scene {all}"
            );
            return Err(Fault::new(
                format!("{}x{} pixels are too many", png.size[0], png.size[1]),
                help,
            ));
        }
        let bitmap = Arc::new(png.bitmap()?);
        self.held.insert(path.to_owned(), Arc::downgrade(&bitmap));
        self.recent.push(bitmap.clone());
        Ok(bitmap)
    }
}

impl Fault {
    /// Names the file, as in ``font `a.ttf`: ...``.
    pub fn about_file(self, noun: &str, path: &Path) -> Self {
        self.about(&format!("{noun} {}", quoted(&path.to_string_lossy())))
    }
}
