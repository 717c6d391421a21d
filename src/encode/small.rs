//! `Compression::Small`: the narrowest palette that holds the colours, or else RGB.

use std::collections::BTreeSet;
use std::io::{self, Write};

use png::BitDepth;

use super::chunks::{self, Rows};
use crate::framebuffer::Image;

/// Level 7 makes typical diagrams 8% larger, and level 9 takes a quarter longer to save 2%.
const LEVEL: u8 = 8;

pub fn write(image: &Image, writer: impl Write) -> io::Result<()> {
    let Some(palette) = palette(image) else {
        return chunks::write_rgb(image, LEVEL, writer);
    };
    let depth = match palette.len() {
        0..=2 => BitDepth::One,
        3..=4 => BitDepth::Two,
        5..=16 => BitDepth::Four,
        _ => BitDepth::Eight,
    };

    let mut rows = Rows::new(LEVEL);
    let (mut indices, mut packed) = (Vec::new(), Vec::new());
    for row in image.pixels().chunks(image.width() as usize) {
        indices.clear();
        for run in row.chunk_by(|a, b| a == b) {
            let index = palette.partition_point(|color| *color < run[0]);
            indices.resize(indices.len() + run.len(), index as u8);
        }
        pack(&indices, depth as usize, &mut packed);
        rows.push(&packed)?;
    }

    let mut encoder = png::Encoder::new(writer, image.width(), image.height());
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(depth);
    encoder.set_palette(palette.as_flattened());
    rows.write(encoder)
}

/// The image's colours in rising order, if there are at most 256.
fn palette(image: &Image) -> Option<Vec<[u8; 3]>> {
    let mut colors = BTreeSet::new();
    for run in image.pixels().chunk_by(|a, b| a == b) {
        if colors.insert(run[0]) && colors.len() > 256 {
            return None;
        }
    }
    Some(colors.into_iter().collect())
}

/// Packs indices of `bits` each, the first in a byte's highest bits.
fn pack(indices: &[u8], bits: usize, packed: &mut Vec<u8>) {
    packed.clear();
    packed.extend(indices.chunks(8 / bits).map(|group| {
        (1..).zip(group).fold(0, |byte, (place, index)| byte | index << (8 - place * bits))
    }));
}
