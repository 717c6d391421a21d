//! Compares two PNG files row by row.

use std::ops::ControlFlow;

use super::{Difference, Tally};
use crate::base::{Error, Fault, Point, counted};
use crate::files;
use crate::files::png::{Png, Scanline};

pub enum Verdict {
    Match,
    /// The files differ, but their pixels do not.
    BytesDiffer,
    PixelsDiffer(Difference),
    /// The widths and heights of the first image and the second.
    SizeDiffers([[u32; 2]; 2]),
}

impl Verdict {
    /// Decodes both files whole, so that damage is never passed over. Each differing pixel goes to `mark`.
    pub fn of([a, b]: [&Png; 2], mut mark: impl FnMut(Point)) -> Result<Self, Error> {
        if a.size != b.size {
            check_decodes(a)?;
            check_decodes(b)?;
            return Ok(Self::SizeDiffers([a.size, b.size]));
        }
        let is_copy = b.input().and_then(|bytes| files::have_equal_bytes(a.input()?, bytes));
        if is_copy.map_err(|error| b.error(Fault::io("read the image", &error)))? {
            return check_decodes(a).map(|()| Self::Match);
        }
        let mut tally = Tally::default();
        each_row_pair([a, b], |rows| {
            tally.add_row(rows, &mut mark);
            ControlFlow::Continue(())
        })?;
        if let Some(difference) = tally.found {
            return Ok(Self::PixelsDiffer(difference));
        }
        if let Some(animated) = [a, b].into_iter().find(|png| png.is_animated) {
            let message = "the PNG is animated, and only first frames can be compared";
            let help = "save each frame as a PNG of its own, and compare those";
            return Err(animated.error(Fault::new(message, help)));
        }
        Ok(Self::BytesDiffer)
    }

    pub fn status(&self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::BytesDiffer => "bytes-differ",
            Self::PixelsDiffer(_) => "pixels-differ",
            Self::SizeDiffers(_) => "size-differs",
        }
    }

    /// Forgets the colour of the first or the second image, which may not be quoted.
    pub fn withhold(&mut self, image: usize) {
        if let Self::PixelsDiffer(difference) = self {
            difference.colors[image] = None;
        }
    }

    pub fn has_equal_pixels(&self) -> bool {
        matches!(self, Self::Match | Self::BytesDiffer)
    }

    /// The two names say where each image is, after the word "in".
    pub fn describe(&self, [a, b]: [&str; 2]) -> Vec<String> {
        match *self {
            Self::Match => Vec::new(),
            Self::BytesDiffer => vec!["The pixels are equal, but the bytes are not.".to_owned()],
            Self::SizeDiffers([[width, height], [new_width, new_height]]) => {
                vec![format!(
                    "The size is {width}x{height} in {a}, and {new_width}x{new_height} in {b}."
                )]
            }
            Self::PixelsDiffer(Difference { count, bounds, first, colors }) => {
                let pixels = counted(count, "pixel");
                let verb = if count == 1 { "differs" } else { "differ" };
                let [old, new] = colors
                    .map(|color| color.map_or("a colour".to_owned(), |color| color.to_string()));
                vec![
                    format!("{pixels} {verb}, within {} to {}.", bounds.min, bounds.max),
                    format!("The first is {first}: {old} in {a}, {new} in {b}."),
                ]
            }
        }
    }

    pub fn difference(&self) -> Option<&Difference> {
        if let Self::PixelsDiffer(difference) = self { Some(difference) } else { None }
    }
}

fn check_decodes(png: &Png) -> Result<(), Error> {
    let read =
        png.rows().and_then(|mut rows| (0..png.size[1]).try_for_each(|_| rows.read().map(drop)));
    read.map_err(|fault| png.error(fault))
}

pub(super) fn each_row_pair(
    [a, b]: [&Png; 2],
    mut visit: impl FnMut([Scanline<'_>; 2]) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (error_in_a, error_in_b) = (|fault| a.error(fault), |fault| b.error(fault));
    let (mut first, mut second) = (a.rows().map_err(error_in_a)?, b.rows().map_err(error_in_b)?);
    for _ in 0..a.size[1] {
        if visit([first.read().map_err(error_in_a)?, second.read().map_err(error_in_b)?]).is_break()
        {
            break;
        }
    }
    Ok(())
}
