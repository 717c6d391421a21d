//! Words for the commands that are printed for a user to paste.
//!
//! A command from a Linux job is often pasted on Windows, so it takes the quotes that `sh`, cmd.exe
//! and PowerShell all read alike. Where there are none, it takes those of this system's shell.

use std::path::Path;

use crate::base::printable;

/// Deletes the files that follow it.
pub const REMOVE: &str = if cfg!(windows) { "del" } else { "rm" };

/// One word, and never an option.
pub fn path(path: &Path) -> String {
    let text = path.to_string_lossy();
    word(&if text.starts_with('-') { format!("./{text}") } else { text.into_owned() })
}

pub fn option(name: &str, value: &str) -> String {
    let joint = if value.starts_with('-') { '=' } else { ' ' };
    format!("--{name}{joint}{}", word(value))
}

fn word(text: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "/._-+=".contains(letter);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else if cfg!(windows) {
        for_cmd(text)
    } else if printable(text) != text {
        with_escapes(text)
    } else if text.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", text.replace('\'', "'\\''"))
    } else {
        format!("\"{text}\"")
    }
}

/// For control characters, as bash and zsh read them.
fn with_escapes(text: &str) -> String {
    let mut word = "$'".to_owned();
    for byte in text.bytes() {
        if (b' '..=b'~').contains(&byte) && byte != b'\'' && byte != b'\\' {
            word.push(byte.into());
        } else {
            word += &format!("\\x{byte:02x}");
        }
    }
    word + "'"
}

/// A quote is doubled, and so are the backslashes before one. A `%` can only be escaped outside
/// the quotes.
fn for_cmd(text: &str) -> String {
    let mut word = "\"".to_owned();
    let before_a_quote = |word: &mut String| {
        let backslashes = word.len() - word.trim_end_matches('\\').len();
        word.push_str(&"\\".repeat(backslashes));
    };
    for letter in printable(text).chars() {
        if letter == '"' || letter == '%' {
            before_a_quote(&mut word);
            word += if letter == '"' { "\"\"" } else { "\"^%\"" };
        } else {
            word.push(letter);
        }
    }
    before_a_quote(&mut word);
    word + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cmd_gets_its_own_escapes() {
        assert_eq!(for_cmd(r#"a "b" c\"#), r#""a ""b"" c\\""#);
        assert_eq!(for_cmd(r"x\y %PATH%"), r#""x\y "^%"PATH"^%"""#);
    }

    #[cfg(unix)]
    #[test]
    fn sh_reads_every_word_back() {
        for text in ["", "a b", "it's", "$HOME `x` !1", "a\\b \"c\"", "[*]?", "1,2;~#&"] {
            let script = format!("printf %s {}", word(text));
            let printed = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
            assert_eq!(printed.stdout, text.as_bytes());
        }
        assert_eq!(word("two words"), "\"two words\"");
    }
}
