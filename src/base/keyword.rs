//! Values that users choose by name, and the help for a name that is not known.

use crate::base::{Fault, printable, quoted};

/// A value with a name in scene files and on the command line.
pub trait Keyword: Copy + 'static {
    /// What a message calls this kind of value.
    const NOUN: &'static str;
    const ALL: &'static [Self];
    /// For each of `ALL`: its name, and then other spellings that are accepted.
    const SPELLINGS: &'static [&'static [&'static str]];

    fn name(self) -> &'static str;

    /// Finds a value by any of its spellings, in any letter case.
    fn find(name: &str) -> Option<Self> {
        let is_name = |spelling: &&str| spelling.eq_ignore_ascii_case(name);
        let index = Self::SPELLINGS.iter().position(|spellings| spellings.iter().any(is_name))?;
        Some(Self::ALL[index])
    }

    fn named(name: &str) -> Result<Self, Fault> {
        Self::find(name).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|value| value.name()).collect();
            unknown(Self::NOUN, name, &known)
        })
    }
}

/// Declares an enum and its [`Keyword`] names together.
macro_rules! keywords {
    (
        $(#[$meta:meta])*
        $visibility:vis enum $name:ident as $noun:literal {
            $($(#[$variant_meta:meta])* $variant:ident = $($spelling:literal)|+,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $visibility enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $crate::base::Keyword for $name {
            const NOUN: &'static str = $noun;
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const SPELLINGS: &'static [&'static [&'static str]] = &[$(&[$($spelling),+]),+];

            fn name(self) -> &'static str {
                Self::SPELLINGS[self as usize][0]
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                formatter.pad($crate::base::Keyword::name(*self))
            }
        }

        impl ::std::str::FromStr for $name {
            type Err = $crate::base::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                Ok(<Self as $crate::base::Keyword>::named(name)?)
            }
        }
    };
}
pub(crate) use keywords;

/// The fault of a name that is not among `known`: it suggests the nearest and lists them all.
pub fn unknown(noun: &str, name: &str, known: &[&str]) -> Fault {
    let list = printable(&known.join(", "));
    let help = match nearest(name, known.iter().copied()) {
        Some(nearest) => format!("did you mean {}? The choices are: {list}", quoted(nearest)),
        None => format!("use one of: {list}"),
    };
    Fault::new(format!("unknown {noun} {}", quoted(name)), help)
}

/// The candidate that `name` most likely misspells, if any is close.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
    let length = |word: &str| word.chars().count();
    candidates
        .filter(|candidate| candidate.len() <= 64)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, candidate)| edits <= length(&name).max(length(candidate)).div_ceil(3))
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_close_names_are_suggested() {
        let suggest = |name| nearest(name, ["center", "radius", "color"].into_iter());
        assert_eq!(suggest("raduis"), Some("radius"));
        assert_eq!(suggest("COLR"), Some("color"));
        assert_eq!(suggest("opacity"), None);
        assert_eq!(suggest("ｗｉｄｔｈ"), None);
    }
}
