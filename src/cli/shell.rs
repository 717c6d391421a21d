//! Words for the commands that are printed for a user to paste into a POSIX shell.

use std::path::Path;

use crate::error::printable;

/// One word, and never an option.
pub fn path(path: &Path) -> String {
    let text = path.to_string_lossy();
    word(&if text.starts_with('-') { format!("./{text}") } else { text.into_owned() })
}

pub fn word(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "/._-+=,".contains(c)) {
        text.to_owned()
    } else if printable(text) == text {
        format!("'{}'", text.replace('\'', "'\\''"))
    } else {
        let byte = |byte: u8| match byte {
            b' '..=b'~' if byte != b'\'' && byte != b'\\' => char::from(byte).to_string(),
            _ => format!("\\x{byte:02x}"),
        };
        format!("$'{}'", text.bytes().map(byte).collect::<String>())
    }
}
