//! Whole shapes, written as they are in a scene file.

mod fills;
mod properties;
mod small_sizes;
mod strokes;
mod text;

use std::collections::BTreeSet;

use super::*;
use crate::raster::testing::{Plot, bounds, grid, point};

const WINDOW: Bounds = Bounds::at(Point::ZERO).grown(150);

fn scene(shapes: &str) -> Scene {
    Scene::parse(format!("{shapes}\n[canvas]\nwidth = 301\nheight = 301\norigin = [150, 150]"))
        .unwrap()
}

fn item(kind: &str, keys: &str) -> Item {
    scene(&format!("{kind} = [{{ {keys} }}]")).items.remove(0)
}

/// The stroke alone. The plot fails on a pixel that is touched twice.
fn stroked(kind: &str, keys: &str) -> Plot {
    Plot::of(WINDOW, |clip, plot| stroke::draw(&item(kind, keys), false, clip, plot))
}

/// The fill and the stroke together.
fn painted(kind: &str, keys: &str) -> Plot {
    painted_in(WINDOW, kind, keys)
}

fn painted_in(clip: Bounds, kind: &str, keys: &str) -> Plot {
    Plot::of(clip, |clip, plot| item(kind, keys).footprint(false, clip, plot))
}

fn extent(plot: &Plot) -> Bounds {
    Bounds::around(plot.points()).unwrap()
}

fn shades(image: &Image) -> BTreeSet<[u8; 3]> {
    image.pixels().iter().copied().collect()
}
