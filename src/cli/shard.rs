//! `--shard K/N`

use std::fmt;
use std::str::FromStr;

use super::sources::Source;
use crate::base::{slashed, stable_hash};

/// One of several parts of a tree. A scene's part depends on its name alone, so adding or removing
/// scenes moves no other.
#[derive(Clone, Copy)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// A path that could not be searched fails in every shard.
    pub fn holds(self, source: &Source) -> bool {
        let image = source.image_name().map(|image| format!("/{image}"));
        let name = slashed(&source.file.name) + &image.unwrap_or_default();
        source.is_broken() || stable_hash(name.as_bytes()) % self.count == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        numbers
            .filter(|(number, count)| (1..=*count).contains(number))
            .map(|(number, count)| Self { number, count })
            .ok_or("write K/N with K from 1 to N, as in 2/4")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
