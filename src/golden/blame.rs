//! Which shapes paint a set of pixels.

use crate::geometry::{Bounds, Point};
use crate::scene::{Item, Kind, Scene};

pub struct Blame {
    /// First the shape that is uppermost on most of the pixels: a label, not the box behind it.
    pub culprits: Vec<Culprit>,
    pub unlisted: usize,
    /// How many of the pixels no shape paints.
    pub background_pixels: u64,
}

/// A shape, and its share of some differing pixels.
#[derive(Clone)]
pub struct Culprit {
    pub kind: Kind,
    pub name: Option<Box<str>>,
    pub line: Option<u32>,
    pub pixels: u64,
}

impl Culprit {
    pub fn new(item: &Item, pixels: u64) -> Self {
        let line = item.place.map(|place| place.line);
        Self { kind: item.kind, name: item.name.clone(), line, pixels }
    }
}

impl Blame {
    const MOST_LISTED: usize = 10;

    /// `differing` are pixels of the scene's image magnified by `zoom`, all inside `bounds`.
    pub fn of(
        scene: &Scene,
        zoom: u32,
        bounds: Bounds,
        differing: impl Iterator<Item = Point>,
    ) -> Self {
        let unzoomed = |at: Point| Point::new(at.x / i64::from(zoom), at.y / i64::from(zoom));
        let area = Bounds { min: unzoomed(bounds.min), max: unzoomed(bounds.max) };
        let cell = |at: Point| ((at.y - area.min.y) * area.width() + at.x - area.min.x) as usize;
        let mut weights = vec![0_u32; (area.width() * area.height()) as usize];
        differing.for_each(|at| weights[cell(unzoomed(at))] += 1);

        let viewport = scene.viewport;
        // Layer 0 is the background, and the shapes follow.
        let mut uppermost = vec![0_u32; weights.len()];
        let mut shares = vec![Share::default(); 1 + scene.items.len()];
        for (layer, item) in (1..).zip(&scene.items) {
            item.footprint(viewport.y_is_up, viewport.to_scene(area), &mut |at: Point, _: u8| {
                let cell = cell(viewport.to_canvas(at));
                shares[layer as usize].pixels += u64::from(weights[cell]);
                uppermost[cell] = layer;
            });
        }
        for (layer, weight) in uppermost.into_iter().zip(weights) {
            shares[layer as usize].uppermost += u64::from(weight);
        }
        let background_pixels = shares.remove(0).uppermost;

        let mut ranked: Vec<_> =
            scene.items.iter().zip(shares).filter(|(_, s)| s.pixels > 0).collect();
        ranked.sort_by_key(|(_, share)| share.uppermost);
        let leaders = ranked.iter().rev().take(Self::MOST_LISTED);
        Self {
            culprits: leaders.map(|(item, share)| Culprit::new(item, share.pixels)).collect(),
            unlisted: ranked.len().saturating_sub(Self::MOST_LISTED),
            background_pixels,
        }
    }
}

/// How many of the pixels a shape paints, and on how many of them it is painted last.
#[derive(Clone, Default)]
struct Share {
    pixels: u64,
    uppermost: u64,
}
