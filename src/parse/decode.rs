//! A file's bytes to text. What the file marks is decoded; nothing is guessed.

use std::borrow::Cow;

use crate::error::{Diagnostic, Error, Fault, Place};
use crate::files;

const RESAVE: &str = "save the file as UTF-8";

pub fn text(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    files::check_size(bytes.len() as u64)?;
    let text = match bytes {
        [0x89, b'P', b'N', b'G', ..] => {
            let help = "name a .toml scene; to compare two images use `rastrum diff`";
            return Err(Fault::new("this is a PNG image, not a scene", help).into());
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Fault::new("the file is in UTF-32", RESAVE).into());
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest)?.into(),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        // TOML starts with an ASCII character and never holds a zero, so these can only be UTF-16.
        [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => Cow::Borrowed(utf8(bytes)?),
    };
    if text.trim_start().is_empty() {
        let help = "a scene needs at least a [canvas] table with `width` and `height`";
        return Err(
            Diagnostic::new(Fault::new("the file is empty", help), Some(Place::START)).into()
        );
    }
    Ok(text)
}

fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    str::from_utf8(bytes).map_err(|error| {
        let at = error.valid_up_to();
        let message = format!(
            "the file is not UTF-8: byte 0x{:02X} suggests a legacy code page such as Windows-1252",
            bytes[at]
        );
        let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(at + 256)]);
        let span = at..at + char::REPLACEMENT_CHARACTER.len_utf8();
        Diagnostic::in_source(Fault::new(message, RESAVE), &shown, span).into()
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut characters = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    let text: String = std::iter::from_fn(|| characters.next_if(Result::is_ok)?.ok()).collect();
    if characters.next().is_none() && odd_byte.is_empty() {
        return Ok(text);
    }
    let fault = Fault::new("the file is UTF-16, but is damaged or cut short here", RESAVE);
    Err(Diagnostic::in_source(fault, &text, text.len()..text.len()).into())
}
