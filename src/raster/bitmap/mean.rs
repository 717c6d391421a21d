//! The mean colour of a part of a picture.

use crate::base::Color;

/// Red, green and blue weighted by their alpha, so that an invisible colour tints nothing; and alpha.
#[derive(Clone, Copy, Default)]
pub struct Mean([f64; 4]);

impl Mean {
    pub fn add(&mut self, [red, green, blue, alpha]: [u8; 4], share: f64) {
        let weight = f64::from(alpha) * share;
        for (sum, channel) in self.0.iter_mut().zip([red, green, blue, 1]) {
            *sum += f64::from(channel) * weight;
        }
    }

    pub fn faded(self, share: f64) -> Self {
        Self(self.0.map(|sum| sum * share))
    }

    /// `None` if the alpha rounds to 0.
    pub fn color(self) -> Option<Color> {
        let [red, green, blue, alpha] = self.0;
        let [red, green, blue] = [red, green, blue].map(|sum| (sum / alpha + 0.5) as u8);
        (alpha >= 0.5).then(|| Color::rgba(red, green, blue, (alpha + 0.5) as u8))
    }

    /// Whether it would round to the same colour if this share of its area held any other colours.
    pub fn is_sure_within(self, share: f64) -> bool {
        let [red, green, blue, alpha] = self.0;
        let shifted = |by: f64| {
            let [red, green, blue] = [red, green, blue].map(|sum| sum + by * 255.0 * 255.0);
            Self([red, green, blue, alpha - by * 255.0]).color()
        };
        shifted(share) == shifted(-share)
    }
}
