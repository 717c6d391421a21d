//! Patterns of names, as a shell has them: `*`, `?`, and sets such as `[a-c]` or `[!x]`.

use unicode_normalization::UnicodeNormalization;

pub fn matches(glob: &str, name: &str) -> bool {
    let [glob, name] = [glob, name].map(|text| Vec::from_iter(text.nfc()));
    // Only the latest star ever needs to take more, so the time is at most quadratic.
    let (mut at, mut star) = ((0, 0), None);
    while at.1 < name.len() {
        if glob.get(at.0) == Some(&'*') {
            at.0 += 1;
            star = Some(at);
        } else if let Some(length) = step(&glob[at.0..], name[at.1]) {
            at = (at.0 + length, at.1 + 1);
        } else if let Some(retry) = &mut star {
            retry.1 += 1;
            at = *retry;
        } else {
            return false;
        }
    }
    glob[at.0..].iter().all(|&rest| rest == '*')
}

/// The length of the first part of `glob`, if it stands for `letter`.
fn step(glob: &[char], letter: char) -> Option<usize> {
    let close = glob.iter().skip(2).position(|&one| one == ']').map(|offset| offset + 2);
    match (glob.first()?, close) {
        ('[', Some(close)) => {
            let is_negated = matches!(glob[1], '!' | '^');
            let set = &glob[1 + usize::from(is_negated)..close];
            let is_in_range =
                |three: &[char]| three[1] == '-' && (three[0]..=three[2]).contains(&letter);
            ((set.contains(&letter) || set.windows(3).any(is_in_range)) != is_negated)
                .then_some(close + 1)
        }
        (&first, _) => (first == '?' || first == letter).then_some(1),
    }
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn patterns_are_a_shells() {
        for glob in ["zürich-1", "*", "z*-?", "*ü*i*", "z?rich-[0-3]", "[!a]*", "zu\u{308}rich-1**"]
        {
            assert!(matches(glob, "zürich-1"), "{glob}");
        }
        for glob in ["", "zürich", "*2", "?", "[!z]*", "zürich-[", "zürich-1?"] {
            assert!(!matches(glob, "zürich-1"), "{glob}");
        }
        assert!(matches("a[*][[]b]", "a*[b]") && !matches("a[*]", "ab"));
    }
}
