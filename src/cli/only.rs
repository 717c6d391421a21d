//! `--only GLOB`

use std::path::Path;

use glob::Pattern;
use unicode_normalization::UnicodeNormalization;

use super::sources::Source;
use crate::base::{Fault, nearest, quoted, slashed};

/// A file that could not be read stays, since it may have such an image.
pub fn pick(globs: &[String], sources: &mut Vec<Source>) {
    let patterns = Vec::from_iter(globs.iter().map(|glob| pattern(glob)));
    if !patterns.is_empty() {
        sources.retain(|source| {
            source.file.fault.is_some() || patterns.iter().any(|pattern| is_picked(pattern, source))
        });
    }
}

/// Checks that each pattern picks some image.
pub fn check(globs: &[String], sources: &[Source]) -> Result<(), Fault> {
    const MOST_TRIED: usize = 100_000;
    for glob in globs {
        let pattern = pattern(glob);
        if sources.iter().any(|source| is_picked(&pattern, source)) {
            continue;
        }
        let tried = sources.iter().take(MOST_TRIED);
        let names = Vec::from_iter(tried.filter_map(|source| names_of(source).into_iter().next()));
        // A template's images are not called as their file is, nor by their path.
        let file = glob.rsplit_once('/').map_or(&**glob, |parts| parts.0);
        let of_template =
            sources.iter().find(|one| one.file.name.with_extension("") == Path::new(file));
        let help = match (
            of_template.and_then(Source::image_name),
            nearest(glob, names.iter().map(String::as_str)),
        ) {
            (Some(name), _) => format!("give a name from its [output], such as {}", quoted(name)),
            (_, Some(name)) => format!("did you mean {}?", quoted(name)),
            _ => {
                let example = quoted(names.first().map_or("1", String::as_str));
                format!("give a name without .png, such as {example}")
            }
        };
        return Err(Fault::new(format!("--only {} matches no image", quoted(glob)), help));
    }
    Ok(())
}

fn is_picked(pattern: &Pattern, source: &Source) -> bool {
    names_of(source).iter().any(|name| pattern.matches(&String::from_iter(name.nfc())))
}

/// A scene with one image is called as its file is, by its own name or its path in the folder.
fn names_of(source: &Source) -> Vec<String> {
    if source.file.images.is_some() {
        return Vec::from_iter(source.image_name().map(ToString::to_string));
    }
    let path = source.file.name.with_extension("");
    path.file_name().map(Path::new).into_iter().chain([&*path]).map(slashed).collect()
}

/// A shell's pattern, in which `**` is `*`, `[^` is `[!`, and a `[` that is never closed is itself.
fn pattern(glob: &str) -> Pattern {
    let glob = String::from_iter(glob.nfc());
    let (mut text, mut rest) = (String::new(), glob.as_str());
    while let Some(letter) = rest.chars().next() {
        rest = &rest[letter.len_utf8()..];
        if letter == '[' {
            let (negation, members) =
                rest.strip_prefix(['!', '^']).map_or(("", rest), |set| ("!", set));
            // A `]` that comes first is a member.
            match members.match_indices(']').find(|&(at, _)| at > 0) {
                Some((end, _)) => {
                    text += &format!("[{negation}{}]", &members[..end]);
                    rest = &members[end + 1..];
                }
                None => text += "[[]",
            }
        } else if letter != '*' || !text.ends_with('*') {
            text.push(letter);
        }
    }
    Pattern::new(&text).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn patterns_are_a_shells() {
        let matches = |glob: &str, name: &str| super::pattern(glob).matches(name);
        for glob in ["zürich-1", "*", "z*-?", "*ü*i*", "z?rich-[0-3]", "[^a]*", "zu\u{308}rich-1**"]
        {
            assert!(matches(glob, "zürich-1"), "{glob}");
        }
        for glob in ["", "zürich", "*2", "?", "[!z]*", "zürich-[", "zürich-1?", "**/zürich-1"] {
            assert!(!matches(glob, "zürich-1"), "{glob}");
        }
        assert!(matches("a[*][[]b]", "a*[b]") && !matches("a[*]", "ab"));
        assert!(matches("é[*{a,b}", "é[/x{a,b}") && matches("[]", "[]") && matches("[!", "[!"));
        assert!(matches("a[^b", "a[^b") && matches("a[[^]", "a^") && !matches("a[[^]", "a!"));
    }
}
