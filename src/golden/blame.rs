//! Which shapes paint a set of pixels.

use crate::geometry::{Bounds, Point};
use crate::scene::{Item, Kind, Scene};

pub struct Blame {
    /// The shapes that paint most of the pixels, the one with most first.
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
    /// The `most` shapes with the largest counts, and how many more have any.
    pub fn leaders<'a>(
        counts: impl Iterator<Item = (&'a Item, u64)>,
        most: usize,
    ) -> (Vec<Self>, usize) {
        let mut counts: Vec<_> = counts.filter(|&(_, pixels)| pixels > 0).collect();
        counts.sort_by_key(|&(_, pixels)| std::cmp::Reverse(pixels));
        let leaders = counts.iter().take(most).map(|&(item, pixels)| Self {
            kind: item.kind,
            name: item.name.clone(),
            line: item.place.map(|place| place.line),
            pixels,
        });
        (leaders.collect(), counts.len().saturating_sub(most))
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
        let mut is_painted = vec![false; weights.len()];
        let counts = scene.items.iter().map(|item| {
            let mut pixels = 0;
            item.footprint(viewport.y_is_up, viewport.to_scene(area), &mut |at: Point, _: u8| {
                let cell = cell(viewport.to_canvas(at));
                pixels += u64::from(weights[cell]);
                is_painted[cell] = true;
            });
            (item, pixels)
        });
        let (culprits, unlisted) = Culprit::leaders(counts, Self::MOST_LISTED);

        let bare = weights.iter().zip(is_painted).filter(|(_, is_painted)| !is_painted);
        Self { culprits, unlisted, background_pixels: bare.map(|(&n, _)| u64::from(n)).sum() }
    }
}
