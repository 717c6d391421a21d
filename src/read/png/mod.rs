//! Reads PNG files from anywhere, and says what is wrong with those that are not.

mod rows;
mod scanline;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

pub use scanline::{Sample, Scanline};

use crate::error::{Error, Fault};
use crate::files;
use crate::limits;

pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const RESTORE: &str = "restore the file, or write it again";

/// A file whose chunks are whole. It stays on the disk, and is read again whenever it is needed.
pub struct Png {
    pub size: [u32; 2],
    pub is_animated: bool,
    path: PathBuf,
    /// For one that is no regular file.
    bytes: Option<Vec<u8>>,
}

pub trait Input: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> Input for T {}

impl Png {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let is_stream = path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir());
        let bytes = is_stream.then(|| files::read(path)).transpose()?;
        let mut png = Self { size: [0; 2], is_animated: false, path: path.to_owned(), bytes };
        (png.size, png.is_animated) =
            survey(png.input().map_err(|error| Fault::io_at("read the image", path, &error))?)?;
        Ok(png)
    }

    /// For a file that is found rather than named, where a pipe could be waited on for ever.
    pub fn open_file(path: &Path) -> Result<Self, Error> {
        let opened = match path.metadata() {
            Ok(file) if !file.is_file() => {
                Err(Fault::new("this is not a regular file", "remove it"))
            }
            _ => Self::open(path),
        };
        opened.map_err(|fault| fault.in_file(path))
    }

    /// For what the encoder has just written.
    pub fn encoded(bytes: Vec<u8>) -> Self {
        let size = size_in(&bytes).unwrap_or_default();
        Self { size, is_animated: false, path: PathBuf::new(), bytes: Some(bytes) }
    }

    pub fn input(&self) -> io::Result<Box<dyn Input + '_>> {
        Ok(match &self.bytes {
            Some(bytes) => Box::new(Cursor::new(bytes)),
            None => Box::new(BufReader::with_capacity(1 << 16, File::open(&self.path)?)),
        })
    }

    pub fn copy_to(&self, out: &mut dyn io::Write) -> io::Result<()> {
        match &self.bytes {
            Some(bytes) => out.write_all(bytes),
            None => io::copy(&mut self.input()?, out).map(drop),
        }
    }

    /// A fault of this file.
    pub fn error(&self, fault: Fault) -> Error {
        fault.in_file(&self.path)
    }

    /// Whether `other` holds exactly the bytes of this file.
    pub fn is_copied_in(&self, other: impl Read) -> io::Result<bool> {
        let (mut own, mut other) = (self.input()?, BufReader::with_capacity(1 << 16, other));
        loop {
            let (a, b) = (own.fill_buf()?, other.fill_buf()?);
            let count = a.len().min(b.len());
            if count == 0 || a[..count] != b[..count] {
                return Ok(a.is_empty() && b.is_empty());
            }
            own.consume(count);
            other.consume(count);
        }
    }
}

fn size_in(head: &[u8]) -> Option<[u32; 2]> {
    let side = |at: usize| Some(u32::from_be_bytes(*head.get(at..)?.first_chunk()?));
    Some([side(16)?, side(20)?])
}

/// The size, and whether there are later frames. A decoder stops at the last pixel, and would not
/// miss the end of the file.
fn survey(mut input: Box<dyn Input + '_>) -> Result<([u32; 2], bool), Fault> {
    let mut head = Vec::new();
    (&mut input).take(64).read_to_end(&mut head).map_err(unreadable)?;
    check_signature(&head)?;
    let size = size_in(&head).ok_or_else(cut_short)?;
    limits::image_size(size[0].into(), size[1].into())?;

    input.seek(io::SeekFrom::Start(SIGNATURE.len() as u64)).map_err(unreadable)?;
    let mut is_animated = false;
    loop {
        let (length, name) = (u32::from_be_bytes(word(&mut input)?), word(&mut input)?);
        let (mut checksum, mut data) = (crc32fast::Hasher::new(), (&mut input).take(length.into()));
        checksum.update(&name);
        while let block @ [_, ..] = data.fill_buf().map_err(unreadable)? {
            checksum.update(block);
            let count = block.len();
            data.consume(count);
        }
        // Decoders pass over a damaged chunk that is not needed, whose name starts in lower case.
        if checksum.finalize().to_be_bytes() != word(&mut input)? && name[0].is_ascii_uppercase() {
            return Err(damaged(&format!(
                "the checksum of its {} chunk is wrong",
                name.escape_ascii()
            )));
        }
        is_animated |= &name == b"fdAT";
        if &name == b"IEND" {
            return Ok((size, is_animated));
        }
    }
}

fn word(input: &mut impl Read) -> Result<[u8; 4], Fault> {
    let mut bytes = [0; 4];
    input.read_exact(&mut bytes).map(|()| bytes).map_err(unreadable)
}

fn check_signature(head: &[u8]) -> Result<(), Fault> {
    if head.starts_with(b"version https://git-lfs") {
        let help = "run `git lfs pull`; in GitHub Actions, check out with `lfs: true`";
        Err(Fault::new("the file is a Git LFS pointer, not the image", help))
    } else if head.starts_with(&SIGNATURE[..head.len().min(SIGNATURE.len())]) {
        Ok(())
    } else if head.starts_with(&SIGNATURE[..4]) {
        let help = "mark images with `*.png binary` in .gitattributes, and restore the file";
        Err(Fault::new("the PNG is damaged: its line endings were converted", help))
    } else {
        Err(Fault::new("the file is not a PNG image", "name a PNG file, or convert this one"))
    }
}

fn unreadable(error: io::Error) -> Fault {
    if error.kind() == io::ErrorKind::UnexpectedEof {
        cut_short()
    } else {
        Fault::io("read the image", &error)
    }
}

fn cut_short() -> Fault {
    Fault::new("the PNG is cut short", RESTORE)
}

fn damaged(how: &str) -> Fault {
    Fault::new(format!("the PNG is damaged: {how}"), RESTORE)
}
