//! A file's bytes to text. UTF-8 and UTF-16 are decoded; a legacy code page is never guessed.

use crate::base::{Fault, TextFile};
use crate::files;

const RESAVE: &str = "save the file as UTF-8";

pub fn text(mut bytes: Vec<u8>) -> Result<String, Fault> {
    files::check_size(bytes.len() as u64)?;
    match &bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => {
            let help = "name a .toml scene; to compare two images use `rastrum diff`";
            Err(Fault::new("this is a PNG image, not a scene", help))
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(Fault::new("the file is in UTF-32", RESAVE))
        }
        [0xef, 0xbb, 0xbf, ..] => {
            // An editor that does not know the byte-order mark adds one at each save.
            let marks = bytes.chunks(3).take_while(|mark| mark == b"\xef\xbb\xbf").count();
            bytes.drain(..3 * marks);
            utf8(bytes)
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Text starts with an ASCII character and never holds a zero, so these can only be UTF-16.
        [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, Fault> {
    String::from_utf8(bytes).map_err(|error| {
        let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
        let message = format!(
            "the file is not UTF-8: byte 0x{:02X} suggests a legacy code page such as Windows-1252",
            bytes[at]
        );
        let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(at + 256)]);
        let range = at..at + char::REPLACEMENT_CHARACTER.len_utf8();
        Fault::new(message, RESAVE).quoting(&TextFile::alone(None, shown.into_owned()), range)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut characters = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    let text: String = std::iter::from_fn(|| characters.next_if(Result::is_ok)?.ok()).collect();
    if characters.next().is_none() && odd_byte.is_empty() {
        return Ok(text.trim_start_matches('\u{feff}').to_owned());
    }
    let fault = Fault::new("the file is UTF-16, but is damaged or cut short here", RESAVE);
    let end = text.len();
    Err(fault.quoting(&TextFile::alone(None, text), end..end))
}
