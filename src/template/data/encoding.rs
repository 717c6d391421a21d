//! A data file's bytes to text. Unlike a scene, it may be in the code page that Excel writes.

use crate::base::Fault;
use crate::files::decode;

/// Bytes 0x80 to 0x9F of Windows-1252. The rest are as in Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// Western words have few accents in a row, but Cyrillic, Greek and Asian ones have nothing else.
const FOREIGN_RUN: usize = 4;

pub fn text(bytes: Vec<u8>) -> Result<String, Fault> {
    let resave = "save it as CSV in UTF-8";
    if [&b"PK\x03\x04"[..], b"\xd0\xcf\x11\xe0"].iter().any(|magic| bytes.starts_with(magic)) {
        let help = "save it as CSV, with File > Save As, and name that file";
        return Err(Fault::new("this is a workbook (.xlsx, .xls or .ods)", help));
    }
    let is_marked =
        [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"].iter().any(|mark| bytes.starts_with(mark));
    if is_marked || bytes.contains(&0) || str::from_utf8(&bytes).is_ok() {
        let text = decode::text(bytes).ok().filter(|text| !text.contains('\0'));
        return text.ok_or_else(|| Fault::new("this is not text, or it is damaged", resave));
    }
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        let beyond_ascii = chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        (valid + beyond_ascii, invalid + chunk.invalid().len())
    });
    if valid >= invalid {
        return Err(Fault::new("the file mixes UTF-8 with another encoding", resave));
    }
    if bytes.windows(FOREIGN_RUN).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        return Err(Fault::new("the file is in neither Unicode nor Windows-1252", resave));
    }
    let special = |byte: u8| WINDOWS_1252.chars().nth(byte.checked_sub(0x80)?.into());
    Ok(bytes.into_iter().map(|byte| special(byte).unwrap_or(byte.into())).collect())
}
