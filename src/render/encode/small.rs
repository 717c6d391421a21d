//! `Compression::Small`: the narrowest palette that holds the colours, or else true colour.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use png::ColorType;

use super::chunks::{self, ChunkWriter};
use super::miniz::Miniz;
use crate::raster::framebuffer::{Image, Rows};

/// Level 7 makes typical diagrams 8% larger, and level 9 takes a quarter longer to save 2%.
type Thorough = Miniz<8>;
/// The rows are read twice. Up to this many pixels are kept for that, and more are painted again.
const MOST_KEPT_PIXELS: u64 = 1 << 22;

pub fn png(image: &dyn Rows) -> Vec<u8> {
    let format = image.format();
    let pixels = u64::from(format.width) * u64::from(format.height);
    let kept = (pixels <= MOST_KEPT_PIXELS).then(|| Image::of(image));
    let image = kept.as_ref().map_or(image, |kept| kept);
    if format.has_alpha { with_channels::<4>(image) } else { with_channels::<3>(image) }
}

fn with_channels<const N: usize>(image: &dyn Rows) -> Vec<u8> {
    let Some(palette) = palette::<N>(image) else { return chunks::true_color::<Thorough>(image) };
    let bits = match palette.len() {
        0..=2 => 1,
        3..=4 => 2,
        5..=16 => 4,
        _ => 8,
    };
    let mut writer = ChunkWriter::new(image.format(), ColorType::Indexed, bits);
    writer.chunk(b"PLTE", &Vec::from_iter(palette.iter().flat_map(|color| &color[..3]).copied()));
    if image.format().has_alpha {
        writer.chunk(b"tRNS", &Vec::from_iter(palette.iter().map(|color| color[N - 1])));
    }

    let (mut indices, mut packed) = (Vec::new(), Vec::new());
    writer.finish::<Thorough>(|write| {
        image.each_row(&mut |row| {
            indices.clear();
            for run in runs::<N>(row) {
                let index = palette.partition_point(|color| *color < run[0]);
                indices.resize(indices.len() + run.len(), index as u8);
            }
            pack(&indices, bits.into(), &mut packed);
            write(&packed);
            ControlFlow::Continue(())
        });
    })
}

fn runs<const N: usize>(row: &[u8]) -> impl Iterator<Item = &[[u8; N]]> {
    row.as_chunks().0.chunk_by(|a, b| a == b)
}

/// The image's colours in rising order, if there are at most 256.
fn palette<const N: usize>(image: &dyn Rows) -> Option<Vec<[u8; N]>> {
    let mut colors = BTreeSet::new();
    image.each_row(&mut |row| {
        colors.extend(runs::<N>(row).map(|run| run[0]));
        if colors.len() > 256 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (colors.len() <= 256).then(|| colors.into_iter().collect())
}

/// Packs indices of `bits` each, the first in a byte's highest bits.
fn pack(indices: &[u8], bits: usize, packed: &mut Vec<u8>) {
    packed.clear();
    packed.extend(indices.chunks(8 / bits).map(|group| {
        (1..).zip(group).fold(0, |byte, (place, index)| byte | index << (8 - place * bits))
    }));
}
