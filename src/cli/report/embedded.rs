//! The images of a report that is one file.

use std::collections::{BTreeMap, HashMap};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

/// A browser still opens a page of this size at once. In the page the images take a third more.
const MOST_BYTES: usize = 18 << 20;

/// Keeps the images that come first by name, so that the choice does not depend on the threads.
#[derive(Default)]
pub struct Embedded {
    images: BTreeMap<(String, String), Vec<u8>>,
    bytes: usize,
    /// The first that did not fit. None after it is kept.
    ceiling: Option<(String, String)>,
}

impl Embedded {
    /// One image may not crowd out all the others.
    pub const MOST_FOR_ONE: usize = MOST_BYTES / 4;

    pub fn keep(&mut self, subject: String, file: String, png: Vec<u8>) {
        let key = (subject, file);
        if png.len() > Self::MOST_FOR_ONE
            || self.ceiling.as_ref().is_some_and(|ceiling| key >= *ceiling)
        {
            return;
        }
        self.bytes += png.len();
        self.images.insert(key, png);
        while self.bytes > MOST_BYTES
            && let Some((key, png)) = self.images.pop_last()
        {
            self.bytes -= png.len();
            self.ceiling = Some(key);
        }
    }

    /// The address of each image, by its file.
    pub fn addresses(&self) -> HashMap<&str, String> {
        let address = |png| format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png));
        self.images.iter().map(|((_, file), png)| (file.as_str(), address(png))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_images_are_kept_in_whatever_order_they_come() {
        for order in [[0, 1, 2, 3, 4, 5, 6], [6, 5, 4, 3, 2, 1, 0], [5, 0, 4, 1, 3, 2, 6]] {
            let mut embedded = Embedded::default();
            let large = Embedded::MOST_FOR_ONE;
            let sizes = [MOST_BYTES, large, large, large, 9, large, 1];
            for index in order {
                embedded.keep(index.to_string(), String::new(), vec![0; sizes[index]]);
            }
            assert_eq!(String::from_iter(embedded.images.keys().map(|key| key.0.as_str())), "1234");
        }
    }
}
